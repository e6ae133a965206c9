"""Membership in a grammar: the one place that chooses a parser."""

from __future__ import annotations

from functools import cached_property
from typing import Protocol

from cflang.core.grammar.simplify import trimmed
from cflang.core.grammar.value import Grammar
from cflang.core.parsing.chart import Chart, Stuck
from cflang.core.parsing.forest import Forest
from cflang.core.parsing.linear import LinearParse, driver_for
from cflang.core.parsing.tree import Tree
from cflang.core.words import Word


class Parse(Protocol):
    """What a parser has found out about a word."""

    @property
    def accepted(self) -> bool: ...

    def tree(self) -> Tree:
        """A tree of an accepted word."""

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
        return next(self.forest.trees())

    def stuck(self) -> Stuck:
        return self._chart.stuck()


def parse(grammar: Grammar, word: Word) -> Parse:
    """By an LR table where the grammar has one and the word is long, and by the chart otherwise."""
    driver = driver_for(trimmed(grammar), len(word))
    return LinearParse(driver, word) if driver else ChartParse(grammar, word)
