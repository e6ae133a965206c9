"""What all films share. They are sent whole, so that stepping never waits for the engine."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from cflang.core.errors import CflangError
from cflang.explain.inline import symbol_span
from cflang.render.document import Line
from cflang.render.glyphs import visible

Film = dict[str, Any]
Frame = dict[str, Any]
MOST_FRAMES = 5000


def spans(line: Line) -> list[list[str]]:
    """A line as pairs of a text and a role. The page puts each text into a text node."""
    return [[visible(text), role] for text, role in line]


def symbol_texts(symbols: Iterable[str]) -> list[str]:
    return [visible(symbol_span(symbol).text) for symbol in symbols]


def check_size(what: str, amount: int, unit: str, most: int = MOST_FRAMES) -> None:
    if amount > most:
        message = f"{what} has {amount:,} {unit}, and the page steps through at most {most:,}"
        raise CflangError(message, "try a smaller example")
