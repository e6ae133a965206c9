"""A CYK table as a student writes it."""

from __future__ import annotations

import re
from collections.abc import Sequence

from cflang.core.errors import CflangError
from cflang.core.grammar.value import Variable
from cflang.core.phrases import counted
from cflang.core.words import split


def cells_of_row(text: str) -> list[str]:
    """Cells stand between bars, or in braces, or apart by blanks."""
    text = text.strip()
    if "|" in text:
        return [cell.strip() for cell in text.removeprefix("|").removesuffix("|").split("|")]
    return re.findall(r"\{[^{}]*\}|[^\s{},]+(?: *, *[^\s{},]+)*", text)


def rows_of_text(text: str) -> list[list[str]]:
    lines = (
        line for line in text.split("\n") if not re.fullmatch(r"\s*(?:#.*|```\w*)?|[|: ]*-{3}[-|: ]*", line)
    )
    return [cells_of_row(line) for line in lines]


def _cell(text: str, names: Sequence[str]) -> set[Variable]:
    if text.strip("{ }") in ("", "-", "–", "—", "∅", "Ø", "ø", "0", "ε", "."):
        return set()
    if text.strip() in names:
        return {Variable(text.strip())}
    chunks = re.findall(r"(?:\[[^\]]*\]|[^\s,{}])+", text)
    return {Variable(name) for chunk in chunks for name in split(chunk, names, whole=True)}


def read_cells(
    rows: Sequence[Sequence[str]], size: int, names: Sequence[str], matrix: bool
) -> list[list[set[Variable]]]:
    """cells[k][i], from rows by length in either order, or from the rows of an upper-triangular matrix."""
    shape, wanted = [len(row) for row in rows], list(range(size, 0, -1))
    if not matrix and shape == wanted[::-1]:
        rows = rows[::-1]
    elif shape == [size] * size:  # a square, whose unused half must be blank
        if not matrix and size > 1 and any(_cell(cell, names) for cell in rows[-1][1:]):
            rows = rows[::-1]
        unused = [row[:i] if matrix else row[size - i :] for i, row in enumerate(rows)]
        if any(_cell(cell, names) for row in unused for cell in row):
            raise CflangError("this table has entries outside its triangle", "is it in the other layout?")
        rows = [row[i:] if matrix else row[: size - i] for i, row in enumerate(rows)]
    elif shape != wanted:
        found = f"this one has rows of {', '.join(map(str, shape[:20])) or 'no'} cells"
        raise CflangError(
            f"the table of {counted(size, 'symbol')} has rows of {size} cells down to 1, but {found}",
            "write - for an empty cell",
        )
    return [
        [_cell(rows[i][k] if matrix else rows[k][i], names) for i in range(size - k)] for k in range(size)
    ]
