"""The answer to a question."""

from __future__ import annotations

from dataclasses import dataclass, replace

from cflang.core.words import Word


@dataclass(frozen=True)
class Verdict:
    """Yes and no are proved; `None` is unknown. The reason states a fact, so it also serves the negation.

    `upto` is the bound of a bounded question, or the length that an unknown has reached.
    """

    value: bool | None
    reason: str
    witness: Word | None = None
    upto: int | None = None

    def negated(self) -> Verdict:
        return self if self.value is None else replace(self, value=not self.value)

    @property
    def answer(self) -> str:
        return {True: "yes", False: "no", None: "unknown"}[self.value]
