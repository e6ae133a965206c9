"""Membership in a grammar: the one place that chooses a parser."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import Protocol

from cflang.core.budget import OutOfBudget
from cflang.core.errors import LimitError
from cflang.core.grammar.simplify import trimmed
from cflang.core.grammar.value import Grammar
from cflang.core.limits import limit
from cflang.core.parsing.chart import Chart, Stuck
from cflang.core.parsing.forest import Forest
from cflang.core.parsing.linear import LinearParse, driver_for
from cflang.core.parsing.tree import Tree
from cflang.core.words import Word

_LONG = 500
_STEPS_IN_A_MOVE = 4


class Parse(Protocol):
    """What a parser has found out about a word."""

    @property
    def accepted(self) -> bool: ...

    def tree(self) -> Tree:
        """A tree of an accepted word."""

    def trees(self) -> Iterator[Tree]:
        """Every tree once, even of infinitely many, beginning with `tree`."""

    def count(self) -> int | float:
        """The number of trees, which may be infinite."""

    def stuck(self) -> Stuck:
        """Where a rejected word goes wrong."""


class ChartParse:
    def __init__(self, grammar: Grammar, word: Word) -> None:
        self._chart = Chart(trimmed(grammar), word)
        self.accepted = self._chart.accepted

    @cached_property
    def forest(self) -> Forest:
        return Forest(self._chart)

    def tree(self) -> Tree:
        return next(self.trees())

    def trees(self) -> Iterator[Tree]:
        return self.forest.trees()

    def count(self) -> int | float:
        return self.forest.count()

    def stuck(self) -> Stuck:
        return self._chart.stuck()


def _earley(grammar: Grammar, word: Word, spare: int) -> Parse | None:
    """Earley's parse, unless it needs so many moves more than a word with few living items would."""
    from cflang.core.parsing.earley import EarleyParse

    with suppress(OutOfBudget, LimitError):
        return EarleyParse(grammar, word, spare, rate=min(30 + grammar.size // 4, 200))
    return None


def _patience(size: int, length: int) -> int:
    """The moves to spend on finding out that a word is dense: about a tenth of the chart's time, as measured."""
    if size > 20 * length:  # numbering the dots would take longer than the chart
        return 0
    return 30 * size + (max(size, 12) * length) ** 2 // 300_000


def parse(grammar: Grammar, word: Word) -> Parse:
    """The chart takes short words, and long ones in which most parts have a tree. Its memory is quadratic.

    The other long words are parsed in linear time: by an LR table if that pays, or else by Earley's parser.
    The choice depends only on the grammar, the word and the limits, and so does the first tree.
    """
    trim, length = trimmed(grammar), len(word)
    if length < _LONG or not trim.rules:
        return ChartParse(grammar, word)
    if driver := driver_for(trim, length):
        return LinearParse(driver, word)
    most = limit("work") // _STEPS_IN_A_MOVE
    spare = min(_patience(trim.size, length), most)
    if spare and (parsed := _earley(trim, word, spare)):
        return parsed
    try:
        return ChartParse(grammar, word)
    except LimitError:
        if spare < most and (parsed := _earley(trim, word, most)):
            return parsed
        raise
