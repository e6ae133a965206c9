"""Work that is laid out as a table, in plain text, Markdown, LaTeX or CSV."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import product

from cflang.syntax.tokens import Text
from cflang.syntax.work.markup import Symbols

_BAR = r"[|│┃║]"
_DIVIDERS = (_BAR, ",", ";", "  +")
_MOST_TITLES = 4  # lines above the header


def _unquoted(cell: Text, symbols: Symbols) -> Text:
    """A spreadsheet puts quotes around a cell, and a student around a terminal."""
    cell = cell.stripped()
    if re.fullmatch(r'"[^"]*"', cell.chars) and not symbols.spell(cell.chars):
        return cell.part(1, len(cell.chars) - 1).stripped()
    return cell


def cells_of(line: Text, symbols: Symbols, divider: str = _BAR) -> list[Text]:
    """Of a row, which may have a frame."""
    line = line.stripped()
    kept_whole = "" if divider == _BAR else r'"[^"]*"|\{[^{}]*\}|'
    marks = re.finditer(f"{kept_whole}(?P<divider>{divider})", symbols.masked(line.chars))
    cells = line.cut([mark.span() for mark in marks if mark["divider"]])
    if divider == _BAR and len(cells) > 2 and not cells[0].chars and not cells[-1].chars:
        cells = cells[1:-1]
    return [_unquoted(cell, symbols) for cell in cells]


def _places(header: Sequence[Text], titles: Sequence[str]) -> list[int]:
    matching = (
        [at for at, cell in enumerate(header) if re.match(title, cell.chars, re.IGNORECASE)]
        for title in titles
    )
    return [places[0] for places in matching if places]


def columns(lines: Sequence[Text], symbols: Symbols, *titles: str) -> list[list[Text]] | None:
    """Of a table whose header has a cell for each of these patterns, the cells under those in each row."""
    for at, divider in product(range(min(len(lines) - 1, _MOST_TITLES + 1)), _DIVIDERS):
        header = cells_of(lines[at], symbols, divider)
        places = _places(header, titles)
        if len(header) > 1 and len(set(places)) == len(titles):
            rows = [cells_of(line, symbols, divider) for line in lines[at + 1 :]]
            rows = [row for row in rows if any(cell.chars for cell in row)]
            if rows and all(len(row) == len(header) for row in rows):
                return [[row[place] for place in places] for row in rows]
    return None
