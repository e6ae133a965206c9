"""The grammar that words are tried on."""

from __future__ import annotations

from cflang.core.budget import Budget
from cflang.core.grammar.simplify import trimmed
from cflang.core.grammar.value import Grammar
from cflang.core.parsing.chart import Chart
from cflang.core.words import Word


class Judge:
    """It parses each word once, and charges for that."""

    def __init__(self, grammar: Grammar, budget: Budget) -> None:
        self._grammar, self.budget = trimmed(grammar), budget
        self._derivers: dict[Word, int] = {}

    def derivers(self, word: Word) -> int:
        """The variables that derive the word, as bits. The lowest is the start's."""
        self.budget.spend(5 + len(word) // 4)
        if word not in self._derivers:
            self.budget.spend(len(word) ** 2 // 4)
            chart, variables = Chart(self._grammar, word), len(self._grammar.variables)
            candidates = chart.rows[0] if word else chart.binary.nullable
            self._derivers[word] = sum(
                1 << symbol
                for symbol in candidates
                if symbol < variables and chart.derives(symbol, 0, len(word))
            )
            self.budget.spend(20 + 4 * sum(map(len, chart.rows)))
        return self._derivers[word]

    def has(self, word: Word) -> bool:
        return bool(self.derivers(word) & 1)
