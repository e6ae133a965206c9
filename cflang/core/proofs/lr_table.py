"""A grammar is unambiguous if it, or its reversal, has an LR(1) table without conflicts."""

from __future__ import annotations

from cflang.core.grammar.constructions import reverse
from cflang.core.grammar.value import Grammar
from cflang.core.parsing.linear import conflict_free
from cflang.core.parsing.lr import Method
from cflang.core.verdict import Proof


class LRTable(Proof):
    method = "lr_table"
    of_reversal: bool
    kind: Method
    states: int


def units_for(grammar: Grammar) -> int:
    """Enough for the tables of the programming languages that were tried, up to an SQL of 3,000 rules."""
    return max(400_000, 1500 * grammar.size)


def prove(grammar: Grammar, units: int) -> LRTable | None:
    for of_reversal, variant in ((False, grammar), (True, reverse(grammar).value)):
        if automaton := conflict_free(variant, units):
            return LRTable(of_reversal, automaton.method, len(automaton.goto))
    return None
