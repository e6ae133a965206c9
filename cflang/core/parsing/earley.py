"""Earley's parser, for long words in which few items are alive at a time: then it is linear in time and memory.

Set j holds the items that have read up to word[j] and can take it. `items.py` says what one completion does.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from heapq import heappop, heappush
from math import inf
from typing import Generic, TypeVar

from cflang.core.budget import OutOfBudget
from cflang.core.grammar.value import Grammar
from cflang.core.graphs import bits
from cflang.core.limits import check, limit, refusal
from cflang.core.parsing import packed
from cflang.core.parsing.chart import Stuck
from cflang.core.parsing.items import ANY, HERE, Core, Items
from cflang.core.parsing.lookahead import END
from cflang.core.parsing.packed import NOTHING, Count, Part
from cflang.core.parsing.tree import Tree
from cflang.core.progress import Stage, stage
from cflang.core.words import Word

V = TypeVar("V")

_NEW_MOVES = 12  # working out moves takes about as long as making so many
_SET_BYTES = 140
_MOVE_BYTES = 80  # in a packed forest


class _Set(Generic[V]):
    """An Earley set with a value for each item. It is freed when no living item began at it."""

    __slots__ = ("core", "origins", "position", "values")

    def __init__(self, position: int, core: Core, origins: Sequence[_Set[V]], values: list[V]) -> None:
        self.position, self.core, self.origins, self.values = position, core, origins, values


class EarleyParse:
    """The grammar must be trim. Raises `OutOfBudget` on passing `spare` moves and `rate` more for each symbol read."""

    def __init__(self, grammar: Grammar, word: Word, spare: int, rate: int) -> None:
        check("memory", len(word) * _SET_BYTES >> 20, f"the chart for a word of {len(word):,} symbols")
        self._items, self._word = Items(grammar), word
        self._stuck: Stuck | None = None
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
        credit = spare

        def next_set(read: int, ahead: int) -> dict[tuple[int, int], None]:
            nonlocal credit
            waiting: dict[tuple[int, int], None] = {}
            completed = [(read, len(cores) - 1)]
            seen = set()
            for symbol, start in completed:
                try:
                    waits, completes, work = cores[start].moves[symbol, ahead]
                except KeyError:
                    waits, completes, work = items.moves(cores[start], symbol, ahead)
                    credit -= _NEW_MOVES + len(cores[start].dots) // 4 + 3 * work
                credit -= work
                if credit < 0:
                    raise OutOfBudget
                began = origins[start]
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
            waiting = next_set(read, ahead)
            if not waiting:
                self._stuck = self._stuck_at(place - 1, [dot for dot, _ in next_set(read, ANY)])
                return
            dots, starts = zip(*waiting)
            cores.append(known.get(dots) or items.core(dots))
            origins.append((*starts, place))
            read = terminal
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
        last = _Set(0, items.core((items.first_dot,)), [], [nothing])
        last.origins = [last]
        read, value = items.begin, nothing
        for (terminal, ahead), name in zip(self._symbols(), (*self._word, END)):
            waiting: dict[tuple[int, _Set[V]], V] = {}
            completed = {(read, last): value}
            # Shorter spans first, and tails last, so that a value is whole before it is used.
            agenda = [(0, read, last)]
            while agenda:
                _, symbol, start = heappop(agenda)
                value = completed.pop((symbol, start))
                waits, completes, _ = start.core.moves.get((symbol, ahead)) or items.moves(
                    start.core, symbol, ahead
                )
                for moves, found in (waits, waiting), (completes, completed):
                    for target, item, around in moves:
                        if item == HERE:
                            origin, way = start, extend(nothing, around, value)
                        else:
                            origin, way = start.origins[item], extend(start.values[item], around, value)
                        key = target, origin
                        if key in found:
                            found[key] = either(found[key], way)
                        else:
                            found[key] = way
                            if found is completed:
                                heappush(agenda, (-origin.position, target, origin))
            dots, origins = zip(*waiting)
            last = _Set(last.position + 1, items.core(dots), origins, list(waiting.values()))
            read, value = terminal, leaf(name)
            progress.done = last.position - 1
        return last.values[0]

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
