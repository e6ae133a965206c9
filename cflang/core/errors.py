"""Errors that are the user's to mend, and the places they point at."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple


class Place(NamedTuple):
    """A stretch of a named text."""

    file: str
    source: str
    start: int
    end: int

    @staticmethod
    def whole(source: str, file: str = "<input>") -> Place:
        return Place(file, source, 0, len(source))

    @property
    def text(self) -> str:
        return self.source[self.start : self.end]

    @property
    def line(self) -> int:
        return self.source.count("\n", 0, self.start) + 1

    @property
    def column(self) -> int:
        return self.start - self.source.rfind("\n", 0, self.start)

    def at(self, start: int, end: int) -> Place:
        """A part of this stretch, counted from its start."""
        return Place(self.file, self.source, self.start + start, self.start + end)

    def to(self, other: Place) -> Place:
        return Place(self.file, self.source, self.start, other.end)


class CflangError(Exception):
    """A fault in a script, a file or a call. `hint` is the likely mend."""

    status = 2

    def __init__(self, message: str, hint: str = "", place: Place | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.hint = hint
        self.place = place

    def at(self, place: Place) -> CflangError:
        """This error, placed unless something closer to the cause has placed it already."""
        self.place = self.place or place
        return self

    def __str__(self) -> str:
        where = f"{self.place.file}:{self.place.line}:{self.place.column}: " if self.place else ""
        return where + self.message + (f" ({self.hint})" if self.hint else "")


class LimitError(CflangError):
    """The work asked for would pass one of the limits."""

    status = 3


class Unreadable(CflangError):
    """Work that was done by hand cannot be read."""


class Unavailable(CflangError):
    """An answer, or a name whose binding failed, has no value. With `undecided`, a limit was the cause."""

    def __init__(self, message: str, undecided: bool = False) -> None:
        super().__init__(message)
        self.undecided = undecided


class UnfinishedError(CflangError):
    """The text ends in the middle of a statement, so the shell asks for another line."""


def nearest(name: str, known: Iterable[str]) -> str | None:
    """The known name that `name` is most likely a slip for."""
    from difflib import get_close_matches

    folded = {candidate.lower(): candidate for candidate in known}
    matches = get_close_matches(name.lower()[:100], folded, n=1, cutoff=0.66)
    return folded[matches[0]] if matches else None
