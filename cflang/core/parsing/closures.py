"""The closure of a set of LR items, worked out once for all the lookaheads that the items may have.

The items that a closure adds for one variable share their lookaheads, so a set of items has a few slots of
lookaheads: one for each variable that it expects, and then one for each item of its kernel.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from cflang.core.grammar.value import Rule, Symbol
from cflang.core.graphs import bits, search
from cflang.core.limits import Meter
from cflang.core.parsing.lookahead import Lookahead

Item = tuple[int, int]  # a rule's number, and the position of the dot
Kernel = tuple[Item, ...]


class Move(NamedTuple):
    """The items that a symbol leads to, each with the slot whose lookaheads it takes along."""

    kernel: Kernel
    slots: tuple[int, ...]


class Source(NamedTuple):
    """Lookaheads that are there in any case, and the places of the others that they are joined by."""

    own: int
    inherited: Sequence[int]


def _gathered(sources: Iterable[Source], masks: Sequence[int]) -> list[int]:
    found = []
    for mask, inherited in sources:
        for place in inherited:
            mask |= masks[place]
        found.append(mask)
    return found


class Prediction(NamedTuple):
    """What a closure adds to any kernel that has these variables after its dots."""

    items: dict[Item, int]
    moves: dict[Symbol, Move]
    complete: dict[int, int]
    sources: Sequence[Source]  # of each slot, from the lookaheads of the variables after the dots


class Closure(NamedTuple):
    kernel: dict[Item, int]  # each with its slot
    prediction: Prediction
    moves: dict[Symbol, Move]
    complete: dict[int, int]  # the rules whose dot is at the end, each with its slot
    sources: Sequence[Source]  # of each variable after a dot of the kernel, from the kernel's lookaheads

    def slots(self, of_kernel: list[int]) -> list[int]:
        return _gathered(self.prediction.sources, _gathered(self.sources, of_kernel)) + of_kernel


class Closures:
    def __init__(self, rules: Sequence[Rule], sets: Lookahead, meter: Meter) -> None:
        self._rules, self._meter, self._width = rules, meter, len(sets.terminals)
        self._tails = [sets.tails(body) for _, body in rules]
        self._numbers: dict[Symbol, list[int]] = {}
        # For A → Bβ: B, with FIRST(β) and whether β is nullable.
        self._corners: dict[Symbol, dict[Symbol, tuple[int, bool]]] = {}
        for number, (head, body) in enumerate(rules):
            self._numbers.setdefault(head, []).append(number)
            if body and not isinstance(body[0], str):
                corners = self._corners.setdefault(head, {})
                first, vanishes = self._tails[number][1]
                others, one_vanishes = corners.get(body[0], (0, False))
                corners[body[0]] = first | others, vanishes or one_vanishes
        self._predictions: dict[tuple[Symbol, ...], Prediction] = {}
        self._closures: dict[Kernel, Closure] = {}

    def _sorted_out(self, items: dict[Item, int]) -> tuple[dict[Symbol, Move], dict[int, int]]:
        moved: dict[Symbol, dict[Item, int]] = {}
        complete = {}
        for (number, dot), slot in items.items():
            body = self._rules[number].body
            if dot < len(body):
                moved.setdefault(body[dot], {})[number, dot + 1] = slot
            else:
                complete[number] = slot
        self._meter.add(8 * len(items))
        return {symbol: Move(tuple(to), tuple(to.values())) for symbol, to in moved.items()}, complete

    def _sources(self, awaited: Sequence[Symbol], expected: Iterable[Symbol]) -> list[Source]:
        """A bit beyond the terminals stands in for the lookaheads of each awaited variable."""
        masks = dict.fromkeys(expected, 0)
        masks.update((variable, 1 << self._width + place) for place, variable in enumerate(awaited))
        pending = list(masks)
        for variable in pending:
            for corner, (first, vanishes) in self._corners.get(variable, {}).items():
                ahead = first | masks[variable] if vanishes else first
                if ahead & ~masks[corner]:
                    masks[corner] |= ahead
                    pending.append(corner)
        self._meter.add(5 * len(pending))
        terminals = (1 << self._width) - 1
        return [Source(mask & terminals, tuple(bits(mask >> self._width))) for mask in masks.values()]

    def _prediction(self, awaited: tuple[Symbol, ...]) -> Prediction:
        if awaited not in self._predictions:
            expected = search(awaited, lambda variable: self._corners.get(variable, ()))
            items = {
                (number, 0): slot
                for slot, variable in enumerate(expected)
                for number in self._numbers.get(variable, ())
            }
            moves, complete = self._sorted_out(items)
            self._predictions[awaited] = Prediction(items, moves, complete, self._sources(awaited, expected))
        return self._predictions[awaited]

    def _closure(self, kernel: Kernel) -> Closure:
        awaited: dict[Symbol, Source] = {}
        for place, (number, dot) in enumerate(kernel):
            body = self._rules[number].body
            if dot < len(body) and not isinstance(body[dot], str):
                first, vanishes = self._tails[number][dot + 1]
                own, inherited = awaited.get(body[dot], (0, ()))
                awaited[body[dot]] = Source(own | first, (*inherited, place) if vanishes else inherited)
        prediction = self._prediction(tuple(awaited))
        items = {item: slot for slot, item in enumerate(kernel, len(prediction.sources))}
        moves, complete = self._sorted_out(items)
        for symbol, move in moves.items():
            if more := prediction.moves.get(symbol):
                moves[symbol] = Move(move.kernel + more.kernel, move.slots + more.slots)
        # The kernel's symbols come first, since this order gives the states their numbers.
        moves = moves | prediction.moves | moves
        return Closure(items, prediction, moves, complete | prediction.complete, list(awaited.values()))

    def of(self, kernel: Kernel) -> Closure:
        if kernel not in self._closures:
            self._closures[kernel] = self._closure(kernel)
        return self._closures[kernel]
