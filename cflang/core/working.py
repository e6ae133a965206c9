"""The working of an algorithm, as data for `steps` to show."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from cflang.core.language import Language

T = TypeVar("T", covariant=True)


@dataclass(frozen=True)
class Form:
    """A string of variables and terminals."""

    symbols: Sequence[object]


@dataclass(frozen=True)
class SetOf:
    items: Sequence[object]


@dataclass(frozen=True)
class Step:
    """One pass: what it does, a table of what it did, and the value it left.

    A cell is text, a number, a variable, a rule, a move, a `Form`, a `SetOf`, or a list of these in a row.
    The rows are put together only when somebody looks.
    """

    title: str
    why: str = ""
    columns: Sequence[str] = ()
    rows: Callable[[], Iterable[Sequence[object]]] = tuple
    result: Language | None = None


@dataclass(frozen=True)
class Worked(Generic[T]):
    value: T
    steps: Sequence[Step] = ()

    def after(self, *earlier: Step) -> Worked[T]:
        return Worked(self.value, (*earlier, *self.steps))
