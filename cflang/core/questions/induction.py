"""Proofs of inclusion by induction on derivatives (after Madhavan, Mayer, Gulwani and Kuncak, 2015).

A claim says that the words of one sentential form are among those of several others. It is proved by
taking off the first symbol, or reduced to claims about its parts. Tests on short words only choose which
claims to try, so they can lose a proof but never make a false one.

The proof is sound by induction on the length of a word: only a claim whose first symbol is being taken
off may be assumed, so every cycle of claims passes to shorter words.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cflang.core.budget import Budget
from cflang.core.grammar.leftrec import remove_left_recursion
from cflang.core.grammar.simplify import trimmed
from cflang.core.grammar.value import Grammar
from cflang.core.questions.forms import Form, FormAlgebra, Forms, ordered
from cflang.core.questions.renaming import side_by_side
from cflang.core.working import Form as Shown
from cflang.core.working import Step

Claim = tuple[Form, Forms]


class Inference(NamedTuple):
    rule: str
    premises: Sequence[Claim]


_BY_FIRST_SYMBOL = "take off the first symbol"


class _Prover:
    def __init__(self, algebra: FormAlgebra, margin: int) -> None:
        self.algebra, self.margin = algebra, margin
        # In the order they were entered, so that all that rests on a failed assumption can be taken back.
        self.proved: dict[Claim, Inference] = {}
        self._failed: dict[Claim, int] = {}
        self._tested: dict[Claim, bool] = {}
        self._narrowed: dict[Claim, Claim] = {}

    def plausible(self, form: Form, forms: Forms) -> bool:
        self.algebra.budget.spend(3)
        if (form, forms) not in self._tested:
            self._tested[form, forms] = self.algebra.seems_within(form, forms, self.margin)
        return self._tested[form, forms]

    def narrowed(self, form: Form, forms: Forms) -> Claim:
        """A stronger claim, without the forms that seem not to be needed."""
        if (form, forms) not in self._narrowed:
            kept = next(
                ((one,) for one in (form, *forms) if one in forms and self.plausible(form, (one,))), forms
            )
            for other in reversed(kept[1:] and kept):
                fewer = tuple(each for each in kept if each != other)
                kept = fewer if self.plausible(form, fewer) else kept
            self._narrowed[form, forms] = form, kept
        return self._narrowed[form, forms]

    def _splits(self, form: Form, forms: Forms) -> Iterator[Inference]:
        """αβ ⊆ PQ from α ⊆ P and β ⊆ Q, where the right side has all of PQ."""
        cuts = [(other[:at], other[at:]) for other in forms for at in range(len(other) + 1)]
        blocks: dict[tuple[Forms, Forms], None] = {
            (ordered(p for p, q in cuts if q == end), (end,)): None for _, end in cuts
        }
        blocks |= {((front,), ordered(q for p, q in cuts if p == front)): None for front, _ in cuts}
        found = [
            (form[:at], fronts, form[at:], ends)
            for at in range(1, len(form))
            for fronts, ends in blocks
            if self.plausible(form[at:], ends) and self.plausible(form[:at], fronts)
        ]
        for front, fronts, end, ends in sorted(found, key=lambda cut: cut[2] not in cut[3])[:2]:
            yield Inference(
                "split both sides in two", [self.narrowed(front, fronts), self.narrowed(end, ends)]
            )

    def _exchange(self, form: Form, forms: Forms) -> Iterator[Inference]:
        """Aγ ⊆ F from γ ⊆ R and AR ⊆ F, where R is what F has left after a shortest word of A."""
        first, rest = form[:1], form[1:]
        remains = self.algebra.after(forms, self.algebra.shortest(first[0]))
        remains = tuple(each for each in remains[:12] if self.plausible(first + each, forms))
        if rest not in remains and self.plausible(rest, remains):
            tail = self.narrowed(rest, remains)
            yield Inference(
                "replace the tail", [*(self.narrowed(first + each, forms) for each in tail[1]), tail]
            )

    def _by_first_symbol(self, form: Form, forms: Forms) -> Inference | None:
        algebra = self.algebra
        if algebra.vanishes(form) and not any(map(algebra.vanishes, forms)):
            return None
        claims = [
            (rest, algebra.after(forms, [a]))
            for a, rests in algebra.derivatives(form).items()
            for rest in rests
        ]
        if not all(self.plausible(*claim) for claim in claims):
            return None
        return Inference(_BY_FIRST_SYMBOL, list(dict.fromkeys(self.narrowed(*claim) for claim in claims)))

    def _inferences(self, form: Form, forms: Forms, may_exchange: bool) -> Iterator[Inference]:
        if len(form) > 1:
            yield from self._splits(form, forms)
            if may_exchange and form[0] < len(self.algebra.bodies):
                yield from self._exchange(form, forms)
        if inference := self._by_first_symbol(form, forms):
            yield inference

    def prove(self, claim: Claim, depth: int, may_exchange: bool = True) -> bool:
        if claim[0] in claim[1] or claim in self.proved:
            return True
        self.algebra.budget.spend(40)
        if depth <= self._failed.get(claim, 0):
            return False
        for inference in self._inferences(*claim, may_exchange):
            mark = len(self.proved)
            if inference.rule == _BY_FIRST_SYMBOL:
                self.proved[claim] = inference
            fresh = inference.rule != "replace the tail"
            if all(
                self.prove(each, depth - 1, fresh or each is inference.premises[-1])
                for each in inference.premises
            ):
                self.proved.setdefault(claim, inference)
                return True
            while len(self.proved) > mark:
                self.proved.popitem()
        self._failed[claim] = depth
        return False


def _table(prover: _Prover, goal: Claim) -> Iterator[Sequence[object]]:
    number, queue = {goal: 1}, [goal]
    for claim in queue:
        rule, premises = prover.proved.get(claim) or Inference("the same form", [])
        needed = [each for each in premises if each[0] not in each[1]]
        for premise in needed:
            if premise not in number:
                number[premise] = len(number) + 1
                queue.append(premise)
        right = [piece for form in claim[1] for piece in (" ∪ ", Shown(prover.algebra.decode(form)))][1:]
        uses = ", ".join(str(number[each]) for each in needed)
        yield (
            number[claim],
            [Shown(prover.algebra.decode(claim[0])), " ⊆ ", right],
            rule,
            uses or "nothing more",
        )


def prove_inclusion(first: Grammar, second: Grammar, budget: Budget, margin: int = 6) -> list[Step] | None:
    """The steps of a proof that the first language is within the second. Neither may be empty."""
    first, second = (trimmed(remove_left_recursion(trimmed(grammar)).value) for grammar in (first, second))
    joint, starts = side_by_side(first, second, budget)
    prover = _Prover(FormAlgebra(joint, budget), margin)
    left, right = (prover.algebra.encode((start,)) for start in starts)
    goal = left, (right,)
    if not prover.plausible(*goal) or not any(prover.prove(goal, depth) for depth in (6, 12, 20, 40, 80)):
        return None
    why = (
        "Left recursion is removed, and variables with the same rules are merged. "
        f"The starts are {starts[0]} and {starts[1]}."
    )
    how = "A claim holds for a word if those it needs hold. Every cycle of claims takes off a symbol, so by "
    how += "induction on the length all of them hold for all words."
    return [
        Step("Put the grammars side by side", why, result=joint),
        Step("Prove the claims together", how, ("", "claim", "by", "needs"), lambda: _table(prover, goal)),
    ]
