"""What derivations and computations share: lines joined by arrows, each judged against the one before it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise
from typing import Generic, Literal, NamedTuple, TypeVar

from cflang.core.record import Record

Order = Literal["left", "right"]
Skips = Literal["all", "some", "none"]  # with "some", at least one step must be shown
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
    """Its step `follows` an earlier mistake, if it starts from a wrong line. It is `astray` if it is one itself."""

    line: Line[T]
    by: Sequence[By]
    slip: Slip | None
    follows: bool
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


class Skipped(Slip):
    """The arrow is right, but the steps were asked for."""

    misleads = False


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

    def _made_by(self, before: T, line: Line[T]) -> Sequence[By] | Slip:
        if line.arrow.least == 0 and before == line.item:
            return ()
        return NotTheSame() if line.arrow == SAME else self.step(before, line.item, line.arrow)

    def _recovers(self, earlier: Judged[T, By], wrong: Judged[T, By], line: Line[T]) -> bool:
        """Whether the line would be right after the right one, so that only the one between is miswritten."""
        is_lone_mistake = (
            wrong.slip is not None and wrong.slip.misleads and (earlier.follows or not earlier.slip)
        )
        if not is_lone_mistake or not wrong.line.arrow == line.arrow == ONE_STEP:
            return False
        return earlier.line.item != line.item and not isinstance(
            self.step(earlier.line.item, line.item, Arrow(2)), Slip
        )

    def _judged(self, lines: Sequence[Line[T]]) -> list[Judged[T, By]]:
        slip = self.beginning(lines[0].item)
        judged: list[Judged[T, By]] = [Judged(lines[0], (), slip, False, bool(slip))]
        for line in lines[1:]:
            before = judged[-1]
            found = self._made_by(before.line.item, line)
            if not isinstance(found, Slip):
                judged.append(Judged(line, found, None, before.astray, before.astray))
            elif len(judged) > 1 and self._recovers(judged[-2], before, line):
                judged.append(Judged(line, (), found, True, judged[-2].astray))
            else:
                judged.append(Judged(line, (), found, False, before.astray or found.misleads))
        return judged

    def _wrong_ending(self, judged: Sequence[Judged[T, By]], why: Slip) -> Mistake:
        last = judged[-1].line
        if self.can_finish(last.item):
            return Mistake(last.step + 1, StopsShort(why))
        if judged[-1].astray:
            return Mistake(last.step, why, follows=True)
        lines = [each.line for each in judged if not each.astray]
        turn = bisect_left(lines, True, key=lambda line: not self.can_finish(line.item))
        return Mistake(lines[turn].step, DeadEnd(why)) if turn else Mistake(last.step, NoWayAtAll(why))

    def _is_backwards(self, lines: Sequence[Line[T]]) -> bool:
        if len(lines) == 1 or self.beginning(lines[-1].item) or self.ending(lines[0].item):
            return False
        steps = (self.step(line.item, before.item, line.arrow) for before, line in pairwise(lines))
        return not any(isinstance(found, Slip) and found.misleads for found in steps)

    def _without_skips(self, judged: Sequence[Judged[T, By]], skips: Skips) -> Sequence[Judged[T, By]]:
        steps = [
            (before.line.item, each)
            for before, each in pairwise(judged)
            if before.line.item != each.line.item
        ]
        skipping = [
            each
            for before, each in steps
            if not each.slip and isinstance(self.step(before, each.line.item, ONE_STEP), Slip)
        ]
        if skips == "some" and len(skipping) < len(steps):
            return judged
        return [each._replace(slip=Skipped(), follows=False) if each in skipping else each for each in judged]

    def check(self, lines: Sequence[Line[T]], skips: Skips = "all") -> Chain[T, By]:
        """The wrong steps in their order, and then a wrong ending."""
        if self.beginning(lines[0].item) and self._is_backwards(lines):
            return Chain([], [Mistake(0, Backwards())])
        judged = self._judged(lines) if skips == "all" else self._without_skips(self._judged(lines), skips)
        mistakes = [Mistake(each.line.step, each.slip, each.follows) for each in judged if each.slip]
        if why := self.ending(lines[-1].item):
            mistakes.append(self._wrong_ending(judged, why))
        return Chain(judged, mistakes)
