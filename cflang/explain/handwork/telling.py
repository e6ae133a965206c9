"""What is said about a slip."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from cflang.explain.inline import form
from cflang.render.document import text_of


class Telling(NamedTuple):
    """`what` and `where` go to students in grading, so only `mend` may quote a rule or a move that they did not write."""

    kind: str
    what: str
    mend: str = ""
    where: str = ""


def brief(symbols: Sequence[object], most: int = 40) -> str:
    """A form for a sentence, with the middle of a long one left out."""
    if len(symbols) > most:
        return f"{brief(symbols[: most // 3])} … {brief(symbols[-(most // 3) :])}"
    return text_of(form(symbols))


def in_one(count: int, noun: str) -> str:
    return f"{'two' if count == 2 else 'several'} {noun}s in one"
