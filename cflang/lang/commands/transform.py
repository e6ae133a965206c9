"""Commands that give another grammar for the same language, or for the parts of its words."""

from __future__ import annotations

from collections.abc import Callable

from cflang.core.grammar import chomsky, greibach, leftrec, simplify
from cflang.core.grammar.epsilon import drop_epsilon, remove_epsilon
from cflang.core.grammar.leftfactor import left_factor
from cflang.core.grammar.passes import in_turn
from cflang.core.grammar.precedence import with_ranks_of
from cflang.core.grammar.units import remove_units
from cflang.core.grammar.value import Grammar, Rule
from cflang.core.language import Language
from cflang.core.working import Worked
from cflang.explain.inline import comment
from cflang.lang.table import GRAMMAR, LANGUAGE, Call, choice, command
from cflang.lang.values import Outcome, Replay
from cflang.phrases import listed

EPSILON = choice("epsilon", "keep ε in the language, or drop it", "keep", "drop")


def _rewritten(grammar: Grammar, worked: Worked[Grammar], remark: str = "") -> Outcome:
    evidence = (lambda: [comment(remark)]) if remark else None
    return Outcome(worked.value, evidence, worked.steps, replay=Replay("passes", grammar))


def _outcome(grammar: Grammar, worked: Worked[Grammar], already: str) -> Outcome:
    if worked.value == grammar:
        return _rewritten(grammar, worked, f"Nothing changed: the grammar {already}.")
    if not worked.value.rules:
        return _rewritten(grammar, worked, "No rules are left: the language is empty.")
    return _rewritten(grammar, worked)


def _then(grammar: Grammar, epsilon: str, transform: Callable[[Grammar], Worked[Grammar]]) -> Worked[Grammar]:
    return in_turn(grammar, drop_epsilon, transform) if epsilon == "drop" else transform(grammar)


@command("trim", GRAMMAR, EPSILON, example="steps trim grammar <S -> AB | a; A -> b; B -> bB>")
def trim(_: Call, grammar: Grammar, epsilon: str) -> Outcome:
    """Remove the variables that are not generating, then those that are not reachable."""
    worked = _then(grammar, epsilon, simplify.trim)
    ranked = Worked(with_ranks_of(grammar, worked.value), worked.steps)
    return _outcome(grammar, ranked, "has no useless variables")


@command("noeps", GRAMMAR, EPSILON, example="steps noeps grammar <S -> aSbS | ε>")
def noeps(_: Call, grammar: Grammar, epsilon: str) -> Outcome:
    """Remove the ε-rules.

    If ε is in the language, one rule S → ε stays, at a start that stands in no body.
    """
    worked = remove_epsilon(grammar, keep_epsilon=epsilon == "keep")
    if Rule(worked.value.start, ()) in worked.value.rules:
        why = "The start keeps an ε-rule, because ε is in the language; epsilon=drop removes it."
        return _rewritten(grammar, worked, why)
    return _outcome(grammar, worked, "has no ε-rules")


@command(
    "nounit", GRAMMAR, EPSILON, example="steps nounit grammar <E -> E+T | T; T -> T*F | F; F -> (E) | a>"
)
def nounit(_: Call, grammar: Grammar, epsilon: str) -> Outcome:
    """Remove the unit rules A → B."""
    return _outcome(grammar, _then(grammar, epsilon, remove_units), "has no unit rules")


@command("cnf", GRAMMAR, EPSILON, example="steps cnf grammar <S -> aSb | ε>")
def cnf(_: Call, grammar: Grammar, epsilon: str) -> Outcome:
    """Chomsky normal form: every rule is A → BC or A → a.

    If ε is in the language, a start that stands in no body has S → ε. The result is at most quadratic in size.
    """
    return _outcome(grammar, chomsky.cnf(grammar, epsilon == "keep"), "is in Chomsky normal form")


@command("gnf", GRAMMAR, EPSILON, example="gnf grammar <E -> E+a | a>")
def gnf(_: Call, grammar: Grammar, epsilon: str) -> Outcome:
    """Greibach normal form: every body is a terminal followed by variables.

    If ε is in the language, a start that stands in no body has S → ε.
    """
    return _outcome(grammar, greibach.gnf(grammar, epsilon == "keep"), "is in Greibach normal form")


@command("noleftrec", GRAMMAR, EPSILON, example="steps noleftrec grammar <E -> E+T | T; T -> (E) | a>")
def noleftrec(_: Call, grammar: Grammar, epsilon: str) -> Outcome:
    """Remove left recursion: direct, indirect, or hidden behind nullable variables."""
    return _outcome(grammar, _then(grammar, epsilon, leftrec.remove_left_recursion), "has no left recursion")


@command(
    "leftfactor",
    GRAMMAR,
    EPSILON,
    choice("inline", "whether to factor through the variables with which bodies start", "no", "yes"),
    example="leftfactor grammar <S -> iEtS | iEtSeS | a; E -> b>",
)
def leftfactor(call: Call, grammar: Grammar, epsilon: str, inline: str) -> Outcome:
    """Factor out the prefixes that bodies of one variable share.

    With inline=yes, where two bodies can start with the same terminal, their first variables are replaced by their
    bodies until that shows. This need not end, and a note names the variables for which it was given up.
    """
    if inline == "no":
        return _outcome(grammar, _then(grammar, epsilon, left_factor), "has no bodies that start alike")
    from cflang.core.parsing.inlining import FactoredThrough, left_factor_through

    worked = _then(grammar, epsilon, left_factor_through)
    [step] = [each for each in worked.steps if isinstance(each, FactoredThrough)]
    if step.endless:
        call.note(
            f"inlining found no end for {listed(step.endless)}, so bodies there may still start with the same terminal"
        )
    if step.recursive:
        call.note(f"left-recursive, so not inlined: {listed(step.recursive)}; use `noleftrec` first")
    if step.endless or step.recursive:
        return _rewritten(grammar, worked)
    return _outcome(grammar, worked, "has no bodies that can start with the same terminal")


@command("prefixes", LANGUAGE, example="steps prefixes grammar <S -> aSb | ε>")
def prefixes(call: Call, language: Language) -> Outcome:
    """The prefixes of the words of a language, from ε to the whole word.

    The result is a finite set for a finite set, an automaton for a regular value, and otherwise a grammar. To cut off
    only the words of a regular language R, write L / R.
    """
    from cflang.lang.quotients import parts

    return parts(call, language, "prefix")


@command("suffixes", LANGUAGE, example='suffixes {"abc"}')
def suffixes(call: Call, language: Language) -> Outcome:
    """The suffixes of the words of a language, from ε to the whole word.

    The result is of the same kind as that of `prefixes`.
    """
    from cflang.lang.quotients import parts

    return parts(call, language, "suffix")
