"""Budgets for searches that may end in unknown. They count work, so that an answer is the same on any machine."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from math import log, pow

from cflang.core.errors import LimitError
from cflang.core.limits import at_most, limit, refusal
from cflang.core.progress import stage


class OutOfBudget(Exception):
    pass


def _at_least(costs: Sequence[int], length: int, last: int) -> float:
    """What the lengths after this one will cost, if the last three costs grow on no faster than a polynomial."""
    if len(costs) < 3 or costs[2] < 50_000 or not 0 < costs[0] < costs[1] < costs[2] < 10 * costs[0]:
        return 0
    degree = min(log(costs[2] / costs[0]) / log(length / max(length - 2, 1)), 20)
    return sum(
        costs[2] * pow(later / length, degree) for later in range(length + 1, min(last, 4 * length) + 1)
    )


class Budget:
    """A unit is one step of the limit `work`: a fraction of a microsecond."""

    def __init__(self, units: int = 0) -> None:
        self.left = units

    def spend(self, units: int) -> None:
        self.left -= units
        if self.left < 0:
            raise OutOfBudget

    def lengths(self, first: int, last: int, are_steep: bool = False) -> Iterator[int]:
        """For a search that must do them all. Longer words cost no less, so it gives up once they cannot fit.

        In a programming language each length costs about twice the one before, which shows much sooner.
        """
        began, costs = self.left, list[int]()
        with stage("going through the lengths", "symbols", last) as progress:
            for done, length in enumerate(range(first, last + 1)):
                if done >= 64 and (began - self.left) * (last - length) > self.left * done:
                    raise OutOfBudget
                if are_steep and _at_least(costs[-3:], length - 1, last) > self.left:
                    raise OutOfBudget
                progress.done, before = length, self.left
                yield length
                costs.append(before - self.left)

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
