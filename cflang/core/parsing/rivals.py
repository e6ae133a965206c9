"""Two parsers that take the two actions of an LR conflict, and then read the same symbols.

Two trees of one word are such a pair, from the first step at which their LR parses differ. Until then the parses had
the same stack, so when the rivals climb to rules that began further left, they must find the same symbols there.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, product
from typing import NamedTuple

from cflang.core.budget import Budget
from cflang.core.grammar.simplify import trimmed
from cflang.core.grammar.value import Body, Symbol
from cflang.core.parsing.closures import Item
from cflang.core.parsing.corners import Corners, Parser, Stack
from cflang.core.parsing.lr import Conflict, LRAutomaton

Fork = tuple[Item, Item]  # two items that call for different actions; the second is complete
# For each parser, the symbols on the left that it has taken in and the other has not yet.
Lead = tuple[Body, Body]


class Pair(NamedTuple):
    parsers: tuple[Parser, Parser]
    lead: Lead | None  # None where the left has been forgotten


def forks(automaton: LRAutomaton, conflict: Conflict) -> Iterator[Fork]:
    items = [automaton.items_of(conflict.state, conflict.terminal, action) for action in conflict.actions]
    for one, other in combinations(items, 2):
        yield from product(one, other)


def all_forks(automaton: LRAutomaton) -> Sequence[Fork]:
    return list(
        dict.fromkeys(fork for conflict in automaton.conflicts for fork in forks(automaton, conflict))
    )


def _lead(one: Body, other: Body) -> Lead | None:
    """Two strings that end at the same place, without what they share. None if they disagree."""
    shared = min(len(one), len(other))
    if shared and one[-shared:] != other[-shared:]:
        return None
    return one[: len(one) - shared], other[: len(other) - shared]


class Rivals:
    def __init__(self, automaton: LRAutomaton, budget: Budget) -> None:
        self._automaton, self._budget = automaton, budget
        self.grammar, top = trimmed(automaton.grammar), automaton.rules[0]
        self.corners = Corners(self.grammar, top, budget)
        self._useful = {top, *self.grammar.rules}
        self._awaiting: dict[Symbol, set[int]] = {top.head: {0}}
        for state, row in enumerate(automaton.goto):
            for symbol in row:
                if not isinstance(symbol, str):
                    self._awaiting.setdefault(symbol, set()).add(state)
        self._nests: dict[tuple[Symbol, Body, Symbol], bool] = {}

    def _can_nest(self, outer: Symbol, lead: Body, inner: Symbol) -> bool:
        """Whether some stack can go on with `outer`, and after these symbols more with `inner`."""
        if (outer, lead, inner) not in self._nests:
            goto, states = self._automaton.goto, self._awaiting[outer]
            for symbol in lead:
                self._budget.spend(1 + len(states) // 3)
                states = {goto[state][symbol] for state in states if symbol in goto[state]}
            self._nests[outer, lead, inner] = not states.isdisjoint(self._awaiting[inner])
        return self._nests[outer, lead, inner]

    def _fit(self, one: Symbol, other: Symbol, lead: Lead | None) -> bool:
        if lead is None:
            return True
        return self._can_nest(one, lead[0], other) if lead[0] else self._can_nest(other, lead[1], one)

    def start(self, fork: Fork) -> tuple[Pair, Body] | None:
        """With the symbols before the dots. None if one of the rules is in no tree."""
        rules = [(self._automaton.rules[number], dot) for number, dot in fork]
        if not self._useful.issuperset(rule for rule, _ in rules):
            return None
        one, other = (rule.body[:dot] for rule, dot in rules)
        first, second = (Parser((self.corners.rest(head, body[dot:]),), None) for (head, body), dot in rules)
        return Pair((first, second), _lead(one, other)), max(one, other, key=len)

    def meetings(self, pair: Pair) -> Iterator[tuple[Stack, Stack]]:
        """The stacks, reached without reading or climbing, that can go on with the same terminal."""
        one, other = map(self.corners.prospects, pair.parsers)
        first = self.corners.first
        for goal, stacks in one.waiting.items():
            if not (wanted := first(goal) & other.inside):
                continue
            self._budget.spend(len(other.waiting))
            for other_goal, other_stacks in other.waiting.items():
                if wanted & first(other_goal):
                    self._budget.spend(3 * len(stacks) * len(other_stacks))
                    for stack, other_stack in product(stacks, other_stacks):
                        if self._fit(stack[0].head, other_stack[0].head, pair.lead):
                            yield stack, other_stack

    def _climbs(self, pair: Pair, is_first: bool) -> Iterator[tuple[Pair, Body]]:
        """Those of the first parser. If both have to climb, it is enough that the one who is behind goes first."""
        (climber, other), lead = pair
        goes_first = lead is None or bool(lead[1]) or (is_first and not lead[0])
        theirs = self.corners.prospects(other)
        ahead = theirs.ahead if goes_first else theirs.inside
        for root in self.corners.prospects(climber).roots:
            self._budget.spend(2 + 2 * len(self.corners.climbs(root)))
            for left, rest in self.corners.climbs(root):
                if not self.corners.ahead(rest) & ahead:
                    continue
                parsers = Parser((rest,), None), other
                if lead is None:
                    yield Pair(parsers, None), left
                elif (onward := _lead(left + lead[0], lead[1])) and self._fit(rest.head, other.root, onward):
                    yield Pair(parsers, onward), left[: max(0, len(left) - len(lead[1]))]

    def climbs(self, pair: Pair) -> Iterator[tuple[Pair, Body]]:
        """One parser goes on in a rule that began further left. Each comes with the symbols that are new there."""
        yield from self._climbs(pair, True)
        for swapped, new in self._climbs(_swapped(pair), False):
            yield _swapped(swapped), new


def _swapped(pair: Pair) -> Pair:
    return Pair(pair.parsers[::-1], pair.lead and pair.lead[::-1])
