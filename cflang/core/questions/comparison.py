"""Comparing two languages: a search for the first difference, and proofs that there is none."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from cflang.core.budget import Budget, OutOfBudget
from cflang.core.enumeration.layers import Layers
from cflang.core.language import Language
from cflang.core.languages.wordsets import room_for
from cflang.core.limits import limit
from cflang.core.progress import stage
from cflang.core.proofs.claims import (
    USUAL_UNITS,
    Counterexample,
    Established,
    Finding,
    Gap,
    SomeCounterexample,
    Within,
)
from cflang.core.proofs.inclusion import MOST_CLAIMS, settle
from cflang.core.questions.probing import Only, Probes
from cflang.core.verdict import Proof
from cflang.core.words import Word, shortlex

_EXAMPLES = 5


class BothInclusions(Proof):
    method = "both_inclusions"
    forth: Established
    back: Established

    @property
    def parts(self) -> tuple[Proof, ...]:
        return self.forth, self.back


class Comparison(NamedTuple):
    """With `holds` false, `only` has some words of only the left and only the right side.

    `reached` is the length up to which all words were compared without a difference.
    """

    holds: bool | None
    reached: int
    only: Only = ((), ())
    is_first: bool = True
    proof: Proof | None = None
    halves: Mapping[int, Established] = {}  # of an unknown: 0 for left ⊆ right, and 1 for the converse
    gaps: Sequence[Gap] = ()  # what the provers lacked for the other sides

    @property
    def witness(self) -> Word:
        return min((*self.only[0], *self.only[1]), key=shortlex)


class _Search:
    def __init__(self, sides: Sequence[tuple[Language, Language]]) -> None:
        self.sides, self.budget = sides, Budget()
        self.layers = Layers(sides[0], self.budget)
        self.only: tuple[list[Word], list[Word]] = [], []
        self.reached = -1

    def _look(self, length: int) -> None:
        store, at = self.layers.store, self.layers.at
        with room_for(length):
            nodes = [
                (mine := at(one, length)) and store.minus(mine, at(other, length))
                for one, other in self.sides
            ]
        for words, node in zip(self.only, nodes):
            words += islice(store.words(node), _EXAMPLES - len(words))

    def up_to(self, last: int) -> None:
        with stage("comparing by length", "symbols") as progress:
            while self.reached < last and not any(self.only):
                progress.done = self.reached + 1
                self._look(self.reached + 1)
                if not any(self.only):
                    self.reached += 1

    def within(self, last: int, units: int) -> None:
        self.budget.left = units
        with suppress(OutOfBudget):
            self.up_to(last)

    def more_examples(self, last: int | None) -> None:
        self.budget.left = 100_000
        with suppress(OutOfBudget):
            for length in range(self.reached + 2, self.reached + 10):
                if last is None or length <= last:
                    self._look(length)


class _Side(NamedTuple):
    """What the provers made of one inclusion."""

    finding: Finding | None
    gaps: Sequence[Gap]

    @staticmethod
    def of(smaller: Language, larger: Language, effort: int, are_large: bool) -> _Side:
        gaps: list[Gap] = []
        # Each claim about a large grammar takes long, and there is one for each of its variables.
        claims = min(2 * effort, MOST_CLAIMS) if are_large else MOST_CLAIMS
        with stage("looking for a proof"):
            finding = settle(Within(smaller, larger), USUAL_UNITS * effort, gaps.append, claims)
        return _Side(finding, () if finding else gaps)

    def words(self, upto: int | None) -> list[Word]:
        """The earliest that is known to be against it, if there is one."""
        known = (
            each
            for each in (self.finding, *self.gaps)
            if isinstance(each, Counterexample | SomeCounterexample)
        )
        return sorted((each.word for each in known if upto is None or len(each.word) <= upto), key=shortlex)[
            :1
        ]


def _whole(findings: Sequence[Finding | None]) -> Proof | None:
    match findings:
        case [Established() as proof]:
            return proof
        case [Established() as forth, Established() as back]:
            return BothInclusions(forth, back)
    return None


def _refuted(search: _Search, upto: int | None) -> Comparison:
    search.more_examples(upto)
    return Comparison(False, search.reached, search.only)


def _settled(sides: Sequence[_Side], only: Only, reached: int, last: int) -> Comparison:
    if any(only):
        return Comparison(False, reached, only)
    return Comparison(True, last, proof=_whole([side.finding for side in sides]))


def _unknown(reached: int, sides: Sequence[_Side]) -> Comparison:
    halves = {at: side.finding for at, side in enumerate(sides) if isinstance(side.finding, Established)}
    return Comparison(None, reached, halves=halves, gaps=[gap for side in sides for gap in side.gaps])


def _searched_on(search: _Search, only: Only, last: int, upto: int | None, units: int) -> Comparison | None:
    """A no, with the first witness if that is within reach, or else with those that are known."""
    last = min([last, *map(len, (*only[0], *only[1]))])
    if upto is not None and not any(only):
        with search.budget.up_to_the_limit(f"comparing all words up to length {upto}"):
            search.up_to(last)
    else:
        search.within(last, units)
    if any(search.only):
        return _refuted(search, upto)
    return Comparison(False, search.reached, only, is_first=False) if any(only) else None


def compare(
    left: Language, right: Language, both_ways: bool, upto: int | None, effort: int = 1
) -> Comparison:
    """Is left ⊆ right, or with `both_ways` left = right? With `upto` the answer is never unknown.

    A short search comes first, then the provers, then a long search. Between grammars, words are also picked to be
    tried: a few before the provers if the grammars are large, and many after them.
    """
    pairs = [(left, right), (right, left)] if both_ways else [(left, right)]
    search, last = _Search(pairs), 2000 * effort if upto is None else upto
    search.within(min(last, 12) if upto is None else last, 300_000)
    if any(search.only):
        return _refuted(search, upto)
    if search.reached >= last:
        return Comparison(True, last)
    probes, units = Probes(pairs, upto), 2_000_000 * effort if upto is None else limit("work")
    sides: list[_Side] = []
    if not any(only := probes.quickly(effort)):
        sides = [_Side.of(*pair, effort, probes.are_large) for pair in pairs]
        only = sides[0].words(upto), sides[1].words(upto) if both_ways else []
        if all(side.finding for side in sides):
            return _settled(sides, only, search.reached, last)
    if not any(only):
        only = probes.thoroughly([bool(side.finding) for side in sides], effort)
    if probes.are_large and any(only):
        units = 1_000_000 * effort
    if refuted := _searched_on(search, only, last, upto, units):
        return refuted
    return _unknown(search.reached, sides) if upto is None else Comparison(True, search.reached)
