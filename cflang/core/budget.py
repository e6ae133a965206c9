"""Budgets for searches that may end in unknown. They count work, so that an answer is the same on any machine."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from cflang.core.errors import LimitError
from cflang.core.limits import at_most, limit, refusal


class OutOfBudget(Exception):
    pass


class Budget:
    """A unit is one step of the limit `work`: a fraction of a microsecond."""

    def __init__(self, units: int = 0) -> None:
        self.left = units

    def spend(self, units: int) -> None:
        self.left -= units
        if self.left < 0:
            raise OutOfBudget

    def lengths(self, first: int, last: int) -> Iterator[int]:
        """For a search that must do them all. Longer words cost no less, so it gives up once they cannot fit."""
        began = self.left
        for done, length in enumerate(range(first, last + 1)):
            if done >= 64 and (began - self.left) * (last - length) > self.left * done:
                raise OutOfBudget
            yield length

    @contextmanager
    def up_to_the_limit(self, what: str) -> Iterator[None]:
        """For a search that must finish, or else be refused."""
        self.left = limit("work")
        try:
            yield
        except OutOfBudget:
            raise refusal("work", what) from None


@contextmanager
def attempt(units: int) -> Iterator[Budget]:
    """Try something that may be given up; constructions inside get limits in proportion."""
    try:
        with at_most(work=units, rules=units // 20, states=units // 100, length=units):
            yield Budget(units)
    except (OutOfBudget, LimitError, RecursionError):
        return
