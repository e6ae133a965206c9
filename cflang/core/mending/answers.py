"""A grammar or a machine as parts that can be dropped and added."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from cflang.core.automata.finite import NFA
from cflang.core.automata.pda import PDA, Move
from cflang.core.budget import Budget
from cflang.core.grammar.value import Grammar, Rule
from cflang.core.language import Language
from cflang.core.record import Record
from cflang.core.words import Word, edit_distance

S = TypeVar("S")


class Final(Record):
    """That a state is final."""

    state: str


Written = Grammar | PDA | NFA
Part = Rule | Move | Final
Parts = tuple[Part, ...]


class Answer(ABC):
    """Whatever is made from it keeps its start, and has no new variable or stack symbol."""

    original: Language
    parts: Parts

    @abstractmethod
    def made_of(self, parts: Parts) -> Language: ...

    @abstractmethod
    def used_for(self, parts: Parts, word: Word) -> list[Part]:
        """In the order of one derivation or run of the word."""

    @abstractmethod
    def part_at(self, word: Word, position: int) -> Part | None:
        """The one that gives this symbol of a word, or at the word's end, the last one."""

    @abstractmethod
    def using(self, part: Part) -> Language:
        """The words that have a tree or a run with this part."""

    @abstractmethod
    def distance(self, old: Part, new: Part) -> int | None:
        """How much differs. None if the new part is no change of the old, but another one altogether."""

    @abstractmethod
    def variants(self, part: Part) -> Iterator[Part]:
        """What the part may be a slip for."""

    @abstractmethod
    def additions(
        self, parts: Parts, word: Word, is_safe: Callable[[Part], bool], budget: Budget
    ) -> Iterator[Part]:
        """Parts that may bring in a missing word, the simplest first.

        `is_safe` tells of one that was given whether it was tried, and brought in no wrong word.
        """

    def may_work(self, parts: Parts, needed: Word | None, barred: Sequence[Word], budget: Budget) -> bool:
        """A test on a few words, where that is quicker than finding all the short ones."""
        return True


def slips_of(row: tuple[S, ...], symbols: Sequence[S]) -> Iterator[tuple[S, ...]]:
    """The row with a symbol replaced, left out or put in, with two swapped, or backwards."""
    for at in range(len(row)):
        yield from ((*row[:at], symbol, *row[at + 1 :]) for symbol in symbols if symbol != row[at])
    yield from (row[:at] + row[at + 1 :] for at in range(len(row)))
    for at in range(len(row) + 1):
        yield from ((*row[:at], symbol, *row[at:]) for symbol in symbols)
    yield from ((*row[:at], row[at + 1], row[at], *row[at + 2 :]) for at in range(len(row) - 1))
    yield row[::-1]


def apart(old: tuple[S, ...], new: tuple[S, ...]) -> int:
    """The edit distance, but for a row that is only in another order."""
    return 1 if old != new and Counter(old) == Counter(new) else edit_distance(old, new)
