"""How far a long computation has got. The core only keeps the count; a terminal looks at it now and then."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager


class Stage:
    """`done` counts `unit`s, out of `total` if that is known."""

    def __init__(self, what: str, unit: str, total: int | None) -> None:
        self.what, self.unit, self.total, self.done = what, unit, total, 0


# Not a context variable, since another thread reads it.
_stages: list[Stage] = []


@contextmanager
def stage(what: str, unit: str = "", total: int | None = None) -> Iterator[Stage]:
    _stages.append(begun := Stage(what, unit, total))
    try:
        yield begun
    finally:
        _stages.remove(begun)


def current() -> Stage | None:
    """The outermost stage: those inside it come and go too fast to read."""
    return next(iter(_stages[:1]), None)
