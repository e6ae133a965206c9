"""The conflicts of a large LR table by their causes, each with input on which it comes up."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from itertools import count
from math import inf
from typing import NamedTuple

from cflang.core.grammar.lengths import first_words, least_lengths
from cflang.core.grammar.value import Body, Symbol
from cflang.core.parsing.closures import Item
from cflang.core.parsing.counterexamples import Counterexamples, Unifying
from cflang.core.parsing.lookahead import END
from cflang.core.parsing.lr import Conflict, LRAutomaton, lr_automaton
from cflang.core.parsing.rivals import forks
from cflang.core.words import Word

_FOR_ONE = 400_000  # units of the search for an ambiguity; after many vain ones each gets less
_FOR_ALL = 3_000_000
_AT_LEAST = 8_000


class Cause(NamedTuple):
    """Conflicts between the same items, the nearest first."""

    items: Sequence[Item]  # one for each action
    conflicts: Sequence[Conflict]


class Example(NamedTuple):
    """For the first conflict of a cause."""

    reaching: Word | None  # input that leads to its state
    right: Sequence[Word | None]  # for each action, input after which it is right with that terminal next
    ambiguity: Unifying | None


def causes(automaton: LRAutomaton) -> list[Cause]:
    alike: dict[tuple[Item, ...], list[Conflict]] = {}
    for conflict in sorted(automaton.conflicts, key=automaton.distance):
        state, terminal, actions = conflict
        items = [min(automaton.items_of(state, terminal, action)) for action in actions]
        shifts = int(actions[0].kind == "shift")
        alike.setdefault((*items[:shifts], *sorted(items[shifts:])), []).append(conflict)
    return [Cause(*pair) for pair in alike.items()]


class _Prefixes:
    """A merged state has the lookaheads of all the ways to it, so not every way suits every lookahead."""

    def __init__(self, automaton: LRAutomaton) -> None:
        self._automaton, self._least = automaton, least_lengths(automaton.grammar)
        self._sources: dict[int, list[int]] = {}
        for state, row in enumerate(automaton.goto):
            for target in row.values():
                self._sources.setdefault(target, []).append(state)

    def _length(self, symbols: Body) -> float:
        return sum(1 if isinstance(s, str) else self._least.get(s, inf) for s in symbols)

    def _origins(self, state: int, steps: int) -> Sequence[int]:
        """The states so many symbols down the stack."""
        states = [state]
        for _ in range(steps):
            states = list(dict.fromkeys(source for each in states for source in self._sources.get(each, ())))
        return states

    def to_reduce(self, state: int, item: Item, terminal: str) -> Word | None:
        """Go back out through rules that end here, to one in which the terminal comes next. Shortest first."""
        automaton, order = self._automaton, count()
        heap: list[tuple[float, int, int, Symbol, Body]] = []
        seen: set[tuple[int, Symbol]] = set()

        def leave(state: int, item: Item, inside: Body) -> None:
            head, body = automaton.rules[item[0]]
            symbols = body[: item[1]] + inside
            for origin in self._origins(state, item[1]):
                length = automaton.length_to(origin) + self._length(symbols)
                if length < inf and (origin, head) not in seen:
                    heappush(heap, (length, next(order), origin, head, symbols))

        leave(state, item, ())
        while heap:
            *_, origin, head, symbols = heappop(heap)
            if (origin, head) in seen:
                continue
            seen.add((origin, head))
            is_whole = head == automaton.rules[0].head
            follows = is_whole and terminal == END
            for number, dot in () if is_whole else automaton.closures[origin].moves[head].kernel:
                first, vanishes = automaton.sets.tails(automaton.rules[number].body[dot:])[0]
                follows = follows or bool(first & automaton.sets.bit[terminal])
                if vanishes:
                    leave(origin, (number, dot - 1), symbols)
            if follows:
                return (automaton.input_reaching(origin) or ()) + first_words(automaton.grammar)(symbols)
        return None


def examples(automaton: LRAutomaton, of: Sequence[Cause]) -> Iterator[Example]:
    """They are found as they are asked for."""
    prefixes, left = _Prefixes(automaton), _FOR_ALL
    search = Counterexamples(lr_automaton(automaton.grammar, "lalr"))
    for items, (conflict, *_) in of:
        state, terminal, _ = conflict
        reaching = automaton.input_reaching(state)
        right = [
            reaching
            if dot < len(automaton.rules[number].body)
            else prefixes.to_reduce(state, (number, dot), terminal)
            for number, dot in items
        ]
        units = max(min(_FOR_ONE, left // 4), _AT_LEAST)
        ambiguity = search.search(forks(automaton, conflict), units)
        left -= units - search.budget.left
        yield Example(reaching, right, ambiguity)
