"""CYK on bit rows, for any grammar.

For each symbol and start position, one integer holds the set of positions where it can end. Starts are
filled from right to left, so for A → BC the row of A gains the rows of C at all the ends of B.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import reduce
from operator import or_
from typing import NamedTuple

from cflang.core.errors import CflangError
from cflang.core.grammar.value import Grammar
from cflang.core.graphs import bits, search
from cflang.core.limits import limit, refusal
from cflang.core.parsing.binary import binary
from cflang.core.progress import Stage, stage
from cflang.core.words import Word

# How many rows `_Column.follow` takes one at a time, hoping for a short cut, before it takes all the rest.
_PATIENCE = 24
_SHORT = 200  # such a word is over before anyone could read its progress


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


def _counted(positions: Iterable[int], progress: Stage) -> Iterator[int]:
    for position in positions:
        yield position
        progress.done += 1


class Chart:
    """Which symbol derives which part of a word: cubic time at worst, and empty cells cost nothing."""

    def __init__(self, grammar: Grammar, word: Word) -> None:
        self.binary = binary(grammar)
        self.word = word
        # rows[i][X] has bit j set if X derives word[i:j], for i < j.
        self.rows: list[dict[int, int]] = [{}] * (len(word) + 1)
        self._room = (limit("memory") << 20) // (150 + len(word) // 4)  # in entries of rows
        starts = range(len(word) - 1, -1, -1)
        if len(word) < _SHORT:
            self._fill(starts)
        else:
            self._check_room()
            with stage("parsing", "symbols", len(word)) as progress:
                self._fill(_counted(starts, progress))

    def _check_room(self) -> None:
        """Refuse at once if the symbols that span single terminals are too many already."""
        number, lifts = self.binary.number, self.binary.lifts
        entries = sum(
            times * len(search([number[terminal]], lambda symbol: lifts.get(symbol, ())))
            for terminal, times in Counter(self.word).items()
            if terminal in number
        )
        if entries > self._room:
            raise self._refusal()

    def _refusal(self) -> CflangError:
        return refusal("memory", f"the chart for a word of {len(self.word):,} symbols")

    def _fill(self, positions: Iterable[int]) -> None:
        number, uses, seconds = self.binary.number, self.binary.uses, self.binary.seconds
        columns: dict[int, _Column] = {}
        room = self._room
        for start in positions:
            if (terminal := number.get(self.word[start])) is None:
                continue
            here = 1 << start
            row = self.rows[start] = {terminal: 2 * here}
            # The ends that have yet to be passed on.
            pending = {terminal: 2 * here} if terminal in uses else {}
            queue = [*pending]
            for symbol in queue:
                new = pending.pop(symbol)
                for second, heads in uses[symbol]:
                    if second is None:
                        found = new
                    elif (column := columns.get(second)) is None or not (starts := new & column.starts):
                        continue
                    elif starts & (starts - 1):
                        found = column.follow(row[symbol] & column.starts)
                    else:
                        found = column.rows[starts.bit_length() - 1]
                    for head in heads:
                        if head not in row:
                            gained = row[head] = found
                        elif gained := found & ~row[head]:
                            row[head] |= gained
                        else:
                            continue
                        if head in pending:
                            pending[head] |= gained
                        elif head in uses:
                            pending[head] = gained
                            queue.append(head)
            for symbol in row:
                if symbol in seconds:
                    column = columns.get(symbol) or columns.setdefault(symbol, _Column())
                    column.rows[start] = ends = row[symbol]
                    column.starts |= here
                    column.reach = column.later[start] = column.reach | ends
            room -= len(row)
            if room < 0:
                raise self._refusal()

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
