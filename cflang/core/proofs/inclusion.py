"""Settling L ⊆ M and L ∩ M = ∅ for all words, by trying the methods in turn."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from importlib import import_module

from cflang.core.enumeration.simplification import simplified
from cflang.core.language import Decidable
from cflang.core.languages.convert import is_regular_value
from cflang.core.proofs import conversion, short_words
from cflang.core.proofs.claims import Claim, Disjoint, Finding, Gap, Goal, Prover

# A method is named by its module and its function, and imported when it is first tried: most claims need few.
# Within each list the cheap ones come first.
Methods = Sequence[str]

IDENTITIES: Methods = ("reflexivity.prove", "truth_table.prove_identity", "substitution.prove_identity")
AS_WRITTEN: Methods = (
    "each_word.prove_listed",
    "letter_counts.prove_as_written",
    "count_bounds.prove",
    "count_cases.prove",
    "length_induction.prove",
    "by_shape.prove_as_written",
)
WITHOUT_GRAMMARS: Methods = (
    "pattern.prove",
    "each_word.prove",
    "instances.prove",
    "instances.prove_by_exceptions",
    "letter_counts.prove",
    "set_laws.prove",
)
WITHIN_REGULAR: Methods = ("regular_inclusion.decide",)
BETWEEN_GRAMMARS: Methods = (
    "empty_language.prove",
    "same_rules.prove",
    "regular_inclusion.prove_by_shape",
    "each_word.prove",
    "length_induction.prove_regular",
    "letter_counts.prove",
    "folding.prove",
    "rule_induction.prove",
    "brackets.prove",
    "cases.prove_within_one",
    "cases.prove_each",
    "wildcards.prove",
    "folding.prove_with_lag",
    "derivatives.prove",
    "guessed_language.prove",
    "deterministic_complement.prove",
    "regular_inclusion.prove_by_guess",
    "by_shape.prove",
    "substitution.prove_by_variables",
)
APART_WITHOUT_GRAMMARS: Methods = ("set_laws.prove_disjoint",)
APART_AS_GRAMMARS: Methods = (
    "regular_separation.prove",
    "count_separation.prove",
    "folding.prove_disjoint",
    "letter_counts.prove",
    "cases.prove_each",
)
BY_OPERANDS: Methods = (
    "wildcards.prove_as_written",
    "guessed_language.prove_operands",
    "truth_table.prove",
    "substitution.prove_by_operands",
)

MOST_CLAIMS = 40  # that one question may put to all the methods
_DEEPEST = 6


def prover(method: str) -> Prover:
    module, function = method.split(".")
    found: Prover = getattr(import_module(f"cflang.core.proofs.{module}"), function)
    return found


def _has_grammars(goal: Goal) -> bool:
    return not isinstance(goal.left, Decidable) and not isinstance(goal.right, Decidable)


def _methods(goal: Goal) -> Methods:
    has_grammars = _has_grammars(goal)
    if isinstance(goal.claim, Disjoint):
        return APART_AS_GRAMMARS if has_grammars else APART_WITHOUT_GRAMMARS
    if not has_grammars:
        return WITHOUT_GRAMMARS
    return WITHIN_REGULAR if is_regular_value(goal.right) else BETWEEN_GRAMMARS


def stages(goal: Goal) -> Iterator[tuple[Goal, Methods]]:
    """The goal with its sides in one form after another, each with the methods that take that form."""
    yield goal, IDENTITIES
    yield goal, AS_WRITTEN
    simple = goal._replace(left=simplified(goal.left), right=simplified(goal.right))
    yield simple, _methods(simple)
    if not _has_grammars(simple) and (converted := conversion.with_grammars(simple)):
        yield converted, _methods(converted)
    yield goal, BY_OPERANDS


def _by_any_method(given: Goal) -> Finding | None:
    for goal, methods in stages(given):
        for method in methods:
            if finding := prover(method)(goal):
                return conversion.noted(goal, finding)
    return None


class _Inquiry:
    """The claims that one question leads to. Each is tried once, and none may rest on itself."""

    def __init__(self, most_claims: int) -> None:
        self._most_claims = most_claims
        self._findings: dict[Claim, Finding | None] = {}
        self._tried = self._depth = 0

    def settle(self, claim: Claim, units: int, report: Callable[[Gap], None]) -> Finding | None:
        self._findings[claim] = None
        self._tried += 1
        self._depth += 1
        try:
            goal = Goal(claim, claim.left, claim.right, units, self._premise, report)
            self._findings[claim] = _by_any_method(goal)
        finally:
            self._depth -= 1
        return self._findings[claim]

    def _premise(self, claim: Claim, units: int) -> Finding | None:
        """Methods try many that are false, and short words dispose of those cheaply."""
        if claim in self._findings:
            return self._findings[claim]
        if self._most_claims < MOST_CLAIMS and self._tried >= self._most_claims:
            return None  # in large grammars even the short words are dear
        if counterexample := short_words.against(claim):
            self._findings[claim] = counterexample
            return counterexample
        if self._tried >= self._most_claims or self._depth >= _DEEPEST:
            return None
        return self.settle(claim, units * 3 // 4, _unheard)


def _unheard(_: Gap) -> None:
    """What a premise lacks may be about languages that the user has never seen."""


def settle(
    claim: Claim, units: int, report: Callable[[Gap], None] = _unheard, most_claims: int = MOST_CLAIMS
) -> Finding | None:
    """None if neither a proof nor a counterexample is found. `units` is the budget of each method."""
    return _Inquiry(most_claims).settle(claim, units, report)
