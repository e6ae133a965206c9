"""The CYK table as courses draw it."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from cflang.core.grammar.chomsky import in_cnf
from cflang.core.grammar.value import Grammar, Rule, Variable
from cflang.core.graphs import bits
from cflang.core.limits import check
from cflang.core.parsing.chart import Chart
from cflang.core.parsing.forest import Forest
from cflang.core.words import Word


def cell_name(k: int, i: int) -> str:
    """The positions, counted from 1, of the k + 1 symbols from i on."""
    return f"{i + 1}–{i + k + 1}" if k else str(i + 1)


class CykTable:
    """The table of a word. A grammar in CNF is used as written, useless variables and all."""

    def __init__(self, grammar: Grammar, word: Word) -> None:
        check("items", len(word) * (len(word) + 1) // 2, f"the CYK table of {len(word):,} symbols")
        self.grammar = in_cnf(grammar)
        self.converted = self.grammar is not grammar
        self.word = word
        self._chart = Chart(self.grammar, word)
        self.accepted = self._chart.accepted

    @cached_property
    def cells(self) -> list[list[list[Variable]]]:
        """cells[k][i] has, sorted, the variables that derive the k + 1 symbols from position i."""
        size, variables = len(self.word), self.grammar.variables
        cells: list[list[list[Variable]]] = [[[] for _ in range(size - k)] for k in range(size)]
        for start, row in enumerate(self._chart.rows):
            for variable, ends in sorted(
                (variables[s], ends) for s, ends in row.items() if s < len(variables)
            ):
                for end in bits(ends):
                    cells[end - start - 1][start].append(variable)
        return cells

    @cached_property
    def one_parse(self) -> frozenset[tuple[int, int, Variable]]:
        """The entries (k, i, variable) that one parse tree uses."""
        nodes = Forest(self._chart).spans()
        return frozenset((end - start - 1, start, self.grammar.variables[s]) for s, start, end in nodes)

    def reasons(self, k: int, start: int, variable: Variable) -> Iterator[tuple[int, Rule]]:
        """Each rule that puts the variable in a cell, with the length of its left part."""
        number, end = self._chart.binary.number, start + k + 1
        for rule in self.grammar.rules_of[variable]:
            if len(rule.body) == 2:
                left, right = (number[symbol] for symbol in rule.body)
                for middle in range(start + 1, end):
                    if self._chart.derives(left, start, middle) and self._chart.derives(right, middle, end):
                        yield middle - start, rule
            elif k == 0 and rule.body == (self.word[start],):
                yield 1, rule
