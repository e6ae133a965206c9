"""Checking a CYK table that was filled by hand."""

from __future__ import annotations

from collections.abc import Sequence, Set
from typing import NamedTuple

from cflang.core.grammar.value import Variable
from cflang.core.parsing.cyk import CykTable

Cells = Sequence[Sequence[Set[Variable]]]  # cells[k][i] is for the k + 1 symbols from position i


class Mistake(NamedTuple):
    """`implied` is what the method gives from the shorter cells as they were written."""

    k: int
    i: int
    written: Set[Variable]
    right: Set[Variable]
    implied: Set[Variable]

    @property
    def follows(self) -> bool:
        """Whether each wrong entry is what the earlier cells lead to."""
        return self.written ^ self.right <= self.implied ^ self.right


def mistakes(table: CykTable, cells: Cells) -> list[Mistake]:
    """The wrong cells, shortest parts first."""

    def implied(k: int, i: int) -> set[Variable]:
        if not k:
            return set(table.cells[0][i])
        halves = [(cells[j][i], cells[k - j - 1][i + j + 1]) for j in range(k)]
        pairs = ((head, body) for head, body in table.grammar.rules if len(body) == 2)
        return {head for head, (b, c) in pairs if any(b in left and c in right for left, right in halves)}

    return [
        Mistake(k, i, cells[k][i], set(right), implied(k, i))
        for k, row in enumerate(table.cells)
        for i, right in enumerate(row)
        if cells[k][i] != set(right)
    ]
