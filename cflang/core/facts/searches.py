"""Facts about the questions that no algorithm decides, and the steps of the searches for witnesses."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

from cflang.core.facts import AboutSearches, Unfinished
from cflang.core.record import Record
from cflang.core.verdict import Proof
from cflang.core.words import Word
from cflang.core.working import StepRecord


class Side(Record):
    """A side of a comparison. A name is empty unless the user wrote just a name there."""

    position: Literal["left", "right"]
    name: str
    other_name: str


class Statement(Record):
    """What a comparison of languages is to show."""


class Equal(Statement):
    left: Side
    right: Side


class Includes(Statement):
    smaller: Side
    larger: Side


class Empty(Statement):
    pass


class Apart(Statement):
    pass


class Universal(Statement):
    alphabet: Sequence[str]


class Proved(AboutSearches):
    statement: Statement
    proof: Proof


class HoldsUpTo(AboutSearches):
    statement: Statement
    length: int


class Refuted(AboutSearches):
    """`reached` is None for the first witness, and otherwise the length up to which there is none."""

    statement: Statement
    word: Word
    alphabet: Sequence[str]
    reached: int | None
    only_in: tuple[Side, Side] | None = None  # the side that has the word, and the one that lacks it


class Unsettled(Unfinished):
    statement: Statement
    reached: int


class TwoTrees(AboutSearches):
    """`reached` is None for the first such word, and otherwise the length up to which there is none."""

    word: Word
    alphabet: Sequence[str]
    reached: int | None


class OneTreeUpTo(AboutSearches):
    length: int


class Unambiguous(AboutSearches):
    proof: Proof


class AmbiguityOpen(Unfinished):
    reached: int


class ComparedByLength(StepRecord):
    """The step of comparing the sets of words of each length."""


class SearchedByLength(StepRecord):
    """The step of looking for a word with two trees among those of each length."""


class TriedSuspects(StepRecord):
    """The step of looking for a word with two trees where the proofs of unambiguity fail."""


class Counted(StepRecord):
    """The step of counting words."""

    by: Literal["trees", "trees of any grammar", "sets", "longest word"]


class NotMended(Unfinished):
    most_edits: int
