"""What marking gives: plain data, which passes between processes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from cflang.core.words import Word

# `review` is no verdict on the answer: the question was unknown, or passed a limit. `unusable` is for an answer
# that is missing, broken or of the wrong kind.
Status = Literal["right", "wrong", "review", "unusable"]


class Check(NamedTuple):
    label: str
    points: float
    question: str


class Mark(NamedTuple):
    status: Status
    feedback: str
    witness: Word | None = None


class Marked(NamedTuple):
    """A submission, with a mark for each check of the sheet and the notes on how its files were read."""

    name: str
    checks: Sequence[Check]
    marks: Sequence[Mark]
    notes: Sequence[str]
    answers: Mapping[str, str]  # as they were read
    files: Sequence[str] = ()
    unused: Sequence[str] = ()  # the files that no answer came from

    @property
    def earned(self) -> list[float]:
        return [check.points if mark.status == "right" else 0 for check, mark in zip(self.checks, self.marks)]

    @property
    def score(self) -> float:
        return round(sum(self.earned), 6)

    @property
    def max_score(self) -> float:
        return round(sum(check.points for check in self.checks), 6)

    @property
    def to_review(self) -> list[str]:
        return [check.label for check, mark in zip(self.checks, self.marks) if mark.status == "review"]
