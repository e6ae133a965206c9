"""CYK on bit rows, for any grammar.

For each symbol and start position, one integer holds the set of positions where it can end. Starts are
filled from right to left, so for A → BC the row of A gains the rows of C at all the ends of B.
"""

from __future__ import annotations

from functools import reduce
from operator import or_
from typing import NamedTuple

from cflang.core.grammar.value import Grammar
from cflang.core.graphs import bits
from cflang.core.limits import limit, refusal
from cflang.core.parsing.binary import binary
from cflang.core.words import Word

# How many rows `_Column.follow` takes one at a time, hoping for a short cut, before it takes all the rest.
_PATIENCE = 24


class _Column:
    """The finished rows of one symbol."""

    __slots__ = ("known", "later", "reach", "rows", "starts")

    def __init__(self) -> None:
        self.rows: dict[int, int] = {}
        self.starts = 0
        self.reach = 0
        self.later: dict[int, int] = {}  # the union of the rows from each start on
        self.known: dict[int, int] = {}  # what `follow` gave for recent sets of starts

    def follow(self, starts: int) -> int:
        """The union of the rows at these starts.

        Dense charts repeat themselves, so the loop mostly stops after a few rows: either it has met the
        remaining starts before, or no later row has anything to add.
        """
        rows, known = self.rows, self.known
        taken: list[tuple[int, int]] = []
        union = rest = 0
        while starts:
            if starts in known:
                rest = known[starts]
                break
            if len(taken) == _PATIENCE:
                rest = known[starts] = reduce(or_, map(rows.__getitem__, bits(starts)))
                break
            lowest = starts & -starts
            start = lowest.bit_length() - 1
            if union | self.later[start] == union:
                return union
            union |= rows[start]
            taken.append((starts, rows[start]))
            starts ^= lowest
        if len(known) > 2048:
            known.clear()
        for starts, row in reversed(taken):
            rest = known[starts] = rest | row
        return rest


class Stuck(NamedTuple):
    """The longest prefix of a word that some word of the language has, and what may follow it."""

    length: int
    expected: tuple[str, ...]
    may_end: bool


class Chart:
    """Which symbol derives which part of a word: cubic time at worst, and empty cells cost nothing."""

    def __init__(self, grammar: Grammar, word: Word) -> None:
        self.binary = binary(grammar)
        self.word = word
        # rows[i][X] has bit j set if X derives word[i:j], for i < j.
        self.rows: list[dict[int, int]] = [{}] * (len(word) + 1)
        self._fill()

    def _fill(self) -> None:
        number, by_left, lifts = self.binary.number, self.binary.by_left, self.binary.lifts
        seconds = self.binary.seconds
        columns: dict[int, _Column] = {}
        room = limit("memory") << 20
        for start in range(len(self.word) - 1, -1, -1):
            if self.word[start] not in number:
                continue
            row = self.rows[start] = {number[self.word[start]]: 2 << start}
            pending = row.copy()
            while pending:
                symbol = next(iter(pending))
                new = pending.pop(symbol)
                for head in lifts.get(symbol, ()):
                    old = row.get(head, 0)
                    if (ends := old | new) != old:
                        row[head] = ends
                        pending[head] = pending.get(head, 0) | (ends ^ old)
                partners = by_left.get(symbol)
                if not partners:
                    continue
                for second in partners if len(partners) < 8 else partners.keys() & columns.keys():
                    column = columns.get(second)
                    if column is None or not (starts := new & column.starts):
                        continue
                    if starts.bit_count() == 1:
                        found = column.rows[starts.bit_length() - 1]
                    else:
                        found = column.follow(row[symbol] & column.starts)
                    for head in partners[second]:
                        old = row.get(head, 0)
                        if (ends := old | found) != old:
                            row[head] = ends
                            pending[head] = pending.get(head, 0) | (ends ^ old)
            here = 1 << start
            for symbol in seconds.intersection(row):
                column = columns.get(symbol) or columns.setdefault(symbol, _Column())
                column.rows[start] = row[symbol]
                column.starts |= here
                column.reach = column.later[start] = column.reach | row[symbol]
            room -= len(row) * (150 + len(self.word) // 4)
            if room < 0:
                raise refusal("memory", f"the chart for a word of {len(self.word):,} symbols")

    def derives(self, symbol: int, start: int, end: int) -> bool:
        if start == end:
            return symbol in self.binary.nullable
        return bool(self.rows[start].get(symbol, 0) >> end & 1)

    @property
    def accepted(self) -> bool:
        return self.derives(0, 0, len(self.word))

    def stuck(self) -> Stuck:
        """Where the word goes wrong, by predicting from left to right. The grammar must be trim."""
        bodies, optional, symbols = self.binary.bodies, self.binary.nullable, self.binary.symbols
        whole = self.rows[0].get(0, 0) | (0 in optional)
        awaited = {0: 1}  # the positions where each symbol may begin, after a complete left sibling
        position, horizon = 0, whole | 1
        while True:
            here, row = 1 << position, self.rows[position]
            predicted = [symbol for symbol, positions in awaited.items() if positions & here]
            seen = set(predicted)
            for symbol in predicted:
                for body in bodies[symbol]:
                    for child in body if body and body[0] in optional else body[:1]:
                        if child not in seen:
                            seen.add(child)
                            predicted.append(child)
                    if len(body) == 2 and body[0] in row:
                        awaited[body[1]] = awaited.get(body[1], 0) | row[body[0]]
                        horizon |= row[body[0]]
            if horizon >> position == 1:
                names = (symbols[symbol] for symbol in seen if symbol < len(symbols))
                expected = sorted(name for name in names if isinstance(name, str))
                return Stuck(position, tuple(expected), bool(whole & here))
            position += 1
