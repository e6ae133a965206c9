"""Earley's parser, for long words in which few items are alive at a time: then it is linear in time and memory.

Set j holds the items that have read up to word[j] and can take it. `items.py` says what one completion does.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property
from heapq import heappop, heappush
from math import inf
from typing import TypeVar

from cflang.core.budget import OutOfBudget
from cflang.core.grammar.value import Grammar
from cflang.core.graphs import bits
from cflang.core.limits import check, limit, refusal
from cflang.core.parsing import packed
from cflang.core.parsing.chart import Stuck
from cflang.core.parsing.items import ANY, Core, Items
from cflang.core.parsing.lookahead import END
from cflang.core.parsing.packed import NOTHING, Count, Part
from cflang.core.parsing.tree import Tree
from cflang.core.progress import Stage, stage
from cflang.core.words import Word

V = TypeVar("V")

_NEW_MOVES = 12  # working out moves takes about as long as making so many
_NEW_MOVE_BYTES = 150
_SET_BYTES = 100
_MOVE_BYTES = 80  # in a packed forest


class EarleyParse:
    """The grammar must be trim. Raises `OutOfBudget` on passing `spare` moves and `rate` more for each symbol read."""

    def __init__(self, grammar: Grammar, word: Word, spare: int, rate: int) -> None:
        self._items, self._word = Items(grammar), word
        self._stuck: Stuck | None = None
        self._last_use = [0] * (len(word) + 1)  # for each set, the last one that is made from it
        with stage("parsing", "symbols", len(word)) as progress:
            self._recognise(spare, rate, progress)
        self.accepted = self._stuck is None

    def _symbols(self) -> Iterator[tuple[int, int]]:
        """Each terminal, and then the end, as a number and as a set. One that the grammar lacks is in no set."""
        items = self._items
        codes = {name: (items.number[name], items.first[items.number[name]]) for name in items.terminals}
        end = codes.pop(END)
        for name in self._word:
            yield codes.get(name, (0, 0))
        yield end

    def _recognise(self, spare: int, rate: int, progress: Stage) -> None:
        items, known = self._items, self._items.cores
        # The sets, from the one before ⊢. Each list of origins ends with the set's own place, for HERE.
        cores = [items.core((items.first_dot,))]
        origins: list[tuple[int, ...]] = [(0, 0)]
        last_use = self._last_use
        credit, room = spare, limit("memory") << 20

        def next_set(place: int, read: int, ahead: int) -> dict[tuple[int, int], None]:
            nonlocal credit, room
            waiting: dict[tuple[int, int], None] = {}
            completed = [(read, place - 1)]
            seen = set()
            for symbol, start in completed:
                try:
                    waits, completes, work = cores[start].moves[symbol, ahead]
                except KeyError:
                    waits, completes, work = items.moves(cores[start], symbol, ahead)
                    credit -= _NEW_MOVES + len(cores[start].dots) // 4 + 3 * work
                    room -= _NEW_MOVE_BYTES * (2 + work)
                credit -= work
                if credit < 0:
                    raise OutOfBudget
                began, last_use[start] = origins[start], place
                for dot, item, _ in waits:
                    waiting[dot, began[item]] = None
                for head, item, _ in completes:
                    found = head, began[item]
                    if found not in seen:
                        seen.add(found)
                        completed.append(found)
            return waiting

        read = items.begin
        for place, (terminal, ahead) in enumerate(self._symbols(), 1):
            credit += rate
            progress.done = place - 1
            waiting = next_set(place, read, ahead)
            if not waiting:
                self._stuck = self._stuck_at(place - 1, [dot for dot, _ in next_set(place, read, ANY)])
                return
            dots, starts = zip(*waiting)
            cores.append(known.get(dots) or items.core(dots))
            origins.append((*starts, place))
            read = terminal
            room -= _SET_BYTES + 8 * len(dots)
            if room < 0:
                raise refusal("memory", f"the chart for a word of {len(self._word):,} symbols")
        self._moves_made = spare + rate * len(cores) - credit

    def _stuck_at(self, length: int, dots: list[int]) -> Stuck:
        items, possible = self._items, 0
        for dot in dots:
            possible |= items.first[items.awaited[dot] or 0]
        expected = [items.terminals[number] for number in bits(possible)]
        return Stuck(length, tuple(name for name in expected if name != END), END in expected)

    def stuck(self) -> Stuck:
        assert self._stuck
        return self._stuck

    def _evaluate(
        self,
        progress: Stage,
        nothing: V,
        leaf: Callable[[str], V],
        extend: Callable[[V, tuple[Part, Part], V], V],
        either: Callable[[V, V], V],
    ) -> V:
        """Parse an accepted word again, with a value for each item that sums up all the ways to reach it.

        `extend` gives the value of an item that moves over a symbol, and `either` joins two ways.
        """
        items = self._items
        sets: dict[int, tuple[Core, tuple[int, ...], list[V]]] = {
            0: (items.core((items.first_dot,)), (0, 0), [nothing, nothing])
        }
        read, value = items.begin, nothing
        for place, ((terminal, ahead), name) in enumerate(zip(self._symbols(), (*self._word, END)), 1):
            progress.done = place - 1
            waiting: dict[tuple[int, int], V] = {}
            completed = {(read, place - 1): value}
            # Shorter spans first, and tails last, so that a value is whole before it is used.
            agenda = [(1 - place, read)]
            while agenda:
                negated, symbol = heappop(agenda)
                value = completed[symbol, -negated]
                core, origins, values = sets[-negated]
                waits, completes, _ = core.moves.get((symbol, ahead)) or items.moves(core, symbol, ahead)
                for dot, item, around in waits:
                    way, found = extend(values[item], around, value), (dot, origins[item])
                    waiting[found] = either(waiting[found], way) if found in waiting else way
                for head, item, around in completes:
                    way, found = extend(values[item], around, value), (head, origins[item])
                    if found in completed:
                        completed[found] = either(completed[found], way)
                    else:
                        completed[found] = way
                        heappush(agenda, (-origins[item], head))
            # Counts may have thousands of digits, so none is kept longer than it is needed.
            for _, start in completed:
                if self._last_use[start] == place:
                    sets.pop(start, None)
            dots, starts = zip(*waiting)
            sets[place] = items.core(dots), (*starts, place), [*waiting.values(), nothing]
            read, value = terminal, leaf(name)
        [whole] = waiting.values()
        return whole

    def count(self) -> Count:
        if not self.accepted:
            return 0
        one_way: Count = 1
        known: dict[int, Count] = {}
        most = limit("length") * 10 // 3  # bits

        def extend(left: Count, around: tuple[Part, Part], right: Count) -> Count:
            ways = known.get(id(around)) or packed.count(around, known)
            if type(left) is float or type(ways) is float or type(right) is float:
                return inf
            product = int(left * ways * right)
            if product.bit_length() > most:
                raise refusal("length", "the number of these trees")
            return product

        def either(one: Count, other: Count) -> Count:
            return inf if inf in (one, other) else one + other

        with stage("counting the trees", "symbols", len(self._word)) as progress:
            return self._evaluate(progress, one_way, lambda _: one_way, extend, either)

    @cached_property
    def _forest(self) -> Part:
        size = self._moves_made * _MOVE_BYTES + len(self._word) * _SET_BYTES
        check("memory", size >> 20, f"the trees of a word of {len(self._word):,} symbols")

        def extend(left: Part, around: tuple[Part, Part], right: Part) -> Part:
            return left, around[0], right, around[1]

        def either(one: Part, other: Part) -> Part:
            return [one, other]

        with stage("finding the trees", "symbols", len(self._word)) as progress:
            return self._evaluate(progress, NOTHING, str, extend, either)

    def trees(self) -> Iterator[Tree]:
        return packed.trees(self._forest) if self.accepted else iter(())

    def tree(self) -> Tree:
        return next(self.trees())
