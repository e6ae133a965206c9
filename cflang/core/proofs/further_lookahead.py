"""A grammar is unambiguous if after each LALR(1) conflict the rest of the input rules out one of the actions.

The rivals of the conflict read terminals together. They forget all but the top of their stacks, which lets them read
more than they could and leaves finitely many pairs. If no pair reaches the end of the input, no word has two trees.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from cflang.core.budget import Budget, attempt
from cflang.core.graphs import search
from cflang.core.parsing.corners import Parser, Stack
from cflang.core.parsing.lr import LRAutomaton
from cflang.core.parsing.rivals import Fork, Pair, Rivals, all_forks
from cflang.core.verdict import Proof

_DEPTH = 3  # the rules that a stack remembers
_LEAD = 6  # and the symbols on the left
_COUNTED = 8


class Settled(NamedTuple):
    fork: Fork
    within: int | None  # so many symbols of lookahead are enough; None if that is more than a few


class FurtherLookahead(Proof):
    method = "further_lookahead"
    automaton: LRAutomaton
    forks: Sequence[Settled]


class _BothGoOn(Exception):
    pass


class _Race:
    def __init__(self, automaton: LRAutomaton, budget: Budget) -> None:
        self.rivals, self._budget, self._top = Rivals(automaton, budget), budget, automaton.rules[0].head
        self.climbs, self.reads = cache(self._climbs), cache(self._reads)

    def _climbs(self, pair: Pair) -> list[Pair]:
        one, other = (self.rivals.corners.prospects(parser).roots for parser in pair.parsers)
        if pair.parsers[0] == pair.parsers[1] or (self._top in one and self._top in other):
            raise _BothGoOn
        found = []
        for climbed, _ in self.rivals.climbs(pair):
            is_short = climbed.lead and max(map(len, climbed.lead)) <= _LEAD
            found.append(climbed if is_short else Pair(climbed.parsers, None))
        self._budget.spend(30 + 15 * len(found))
        return found

    def _after(self, pair: Pair, stack: Stack, other: Stack) -> list[Pair]:
        corners = self.rivals.corners
        shared = corners.sets.members(corners.first(stack[-1].awaited) & corners.first(other[-1].awaited))
        self._budget.spend(15 * len(shared))
        lead = pair.lead if max(len(stack), len(other)) <= _DEPTH else None
        return [Pair((Parser(stack[-_DEPTH:], t), Parser(other[-_DEPTH:], t)), lead) for t in shared]

    def _reads(self, pair: Pair) -> list[Pair]:
        return [each for stacks in self.rivals.meetings(pair) for each in self._after(pair, *stacks)]

    def lookahead(self, start: Pair) -> int | None:
        """It raises if the rivals may never part."""
        self._budget.spend(3 * len(search([start], lambda pair: self.climbs(pair) + self.reads(pair))))
        alive = [start]
        for symbols in range(1, _COUNTED + 1):
            alive = [each for pair in search(alive, self.climbs) for each in self.reads(pair)]
            self._budget.spend(3 * len(alive))
            if not alive:
                return symbols
        return None


def prove(automaton: LRAutomaton, units: int) -> FurtherLookahead | None:
    """From the LALR(1) automaton of a trim grammar."""
    with attempt(units) as budget:
        race = _Race(automaton, budget)
        starts = ((fork, race.rivals.start(fork)) for fork in all_forks(automaton))
        try:
            settled = [Settled(fork, race.lookahead(start[0])) for fork, start in starts if start]
        except _BothGoOn:
            return None
        return FurtherLookahead(automaton, settled)
    return None
