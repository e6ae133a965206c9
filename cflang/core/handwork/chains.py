"""What derivations and computations share: lines joined by arrows, each judged against the one before it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise
from typing import Generic, Literal, NamedTuple, TypeVar

from cflang.core.record import Record

Order = Literal["left", "right"]
T = TypeVar("T")  # a form, or a configuration
By = TypeVar("By")  # a rule, or a move


class Slip(Record):
    """What is wrong. One that `misleads` leaves a line that the lines before it do not lead to."""

    misleads = True


class Mistake(NamedTuple):
    """One that `follows` is what an earlier mistake leads to."""

    step: int
    slip: Slip
    follows: bool = False


class Arrow(NamedTuple):
    """It stands for `least` steps, or with `or_more` for at least so many. An = stands for none."""

    least: int = 1
    or_more: bool = False
    order: Order | None = None


ONE_STEP, SAME = Arrow(), Arrow(0)


class Line(NamedTuple, Generic[T]):
    """`step` is the number of arrows before it, where an = is none."""

    step: int
    arrow: Arrow
    item: T


class Judged(NamedTuple, Generic[T, By]):
    """A line is `astray` if it rests on a misleading mistake."""

    line: Line[T]
    by: Sequence[By]
    slip: Slip | None
    astray: bool


class Chain(NamedTuple, Generic[T, By]):
    lines: Sequence[Judged[T, By]]
    mistakes: Sequence[Mistake]


class NothingChanges(Slip):
    misleads = False


class NotTheSame(Slip):
    """An = stands between different lines."""


class WrongCount(Slip):
    """The line can be reached, but not in the number of steps that the arrow gives."""

    misleads = False
    arrow: Arrow


class Backwards(Slip):
    """The work is right when it is read from its end."""


class StopsShort(Slip):
    """More steps would finish it. `why` is what the last line lacks."""

    why: Slip


class DeadEnd(Slip):
    """The step is allowed, but no way leads on from it to the goal."""

    why: Slip


class NoWayAtAll(Slip):
    """The word is not in the language."""

    why: Slip


class Judge(ABC, Generic[T, By]):
    @abstractmethod
    def beginning(self, first: T) -> Slip | None: ...

    @abstractmethod
    def step(self, before: T, after: T, arrow: Arrow) -> Sequence[By] | Slip:
        """What it is made by, or what is wrong with it."""

    @abstractmethod
    def ending(self, last: T) -> Slip | None: ...

    @abstractmethod
    def can_finish(self, item: T) -> bool: ...

    def _judged(self, lines: Sequence[Line[T]]) -> list[Judged[T, By]]:
        slip = self.beginning(lines[0].item)
        judged: list[Judged[T, By]] = [Judged(lines[0], (), slip, False)]
        astray = bool(slip)
        for before, line in pairwise(lines):
            found: Sequence[By] | Slip
            if line.arrow.least == 0 and before.item == line.item:
                found = ()
            elif line.arrow == SAME:
                found = NotTheSame()
            else:
                found = self.step(before.item, line.item, line.arrow)
            if isinstance(found, Slip):
                judged.append(Judged(line, (), found, astray))
                astray = astray or found.misleads
            else:
                judged.append(Judged(line, found, None, astray))
        return judged

    def _wrong_ending(self, lines: Sequence[Line[T]], why: Slip, astray: bool) -> Mistake:
        last = lines[-1]
        if self.can_finish(last.item):
            return Mistake(last.step + 1, StopsShort(why))
        if astray:
            return Mistake(last.step, why, follows=True)
        turn = bisect_left(lines, True, key=lambda line: not self.can_finish(line.item))
        return Mistake(lines[turn].step, DeadEnd(why)) if turn else Mistake(last.step, NoWayAtAll(why))

    def _is_backwards(self, lines: Sequence[Line[T]]) -> bool:
        if len(lines) == 1 or self.beginning(lines[-1].item) or self.ending(lines[0].item):
            return False
        steps = (self.step(line.item, before.item, line.arrow) for before, line in pairwise(lines))
        return not any(isinstance(found, Slip) and found.misleads for found in steps)

    def check(self, lines: Sequence[Line[T]]) -> Chain[T, By]:
        """The wrong steps in their order, and then a wrong ending."""
        if self.beginning(lines[0].item) and self._is_backwards(lines):
            return Chain([], [Mistake(0, Backwards())])
        judged = self._judged(lines)
        mistakes = [Mistake(each.line.step, each.slip) for each in judged if each.slip]
        if why := self.ending(lines[-1].item):
            mistakes.append(self._wrong_ending(lines, why, any(m.slip.misleads for m in mistakes)))
        return Chain(judged, mistakes)
