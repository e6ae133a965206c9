"""Grammars over one letter, whose languages are all regular (Parikh).

Lengths commute, so Newton's method reaches the least solution in a few rounds (Hopkins and Kozen, 1999).
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from math import gcd, lcm
from typing import NamedTuple

from cflang.core.automata.finite import DFA, Edge
from cflang.core.budget import Budget
from cflang.core.grammar.lengths import dependencies
from cflang.core.grammar.simplify import trimmed
from cflang.core.grammar.value import Grammar, Symbol
from cflang.core.graphs import bits, components
from cflang.core.languages.newton import newton_round
from cflang.core.limits import check


class Lengths(NamedTuple):
    """A set of numbers that repeats with `period` from `start` on; `mask` holds those below start + period."""

    start: int
    period: int
    mask: int

    def below(self, end: int) -> int:
        tail, size = self.mask >> self.start, self.period
        while size < end - self.start:
            tail, size = tail | tail << size, 2 * size
        return (self.mask | tail << self.start) & ((1 << end) - 1)


NONE, ZERO, ONE = Lengths(0, 1, 0), Lengths(1, 1, 1), Lengths(2, 1, 2)


class _Arithmetic:
    def __init__(self, budget: Budget) -> None:
        self.budget, self.nothing = budget, NONE

    def _least(self, start: int, period: int, mask: int) -> Lengths:
        """The one shortest form, so that equal sets are equal."""
        text = format(mask, f"0{start + period}b")[::-1]
        period = (text[start:] * 2).index(text[start:], 1)
        mask &= (1 << start + period) - 1
        start = ((mask ^ mask >> period) & ((1 << start) - 1)).bit_length()
        return Lengths(start, period, mask & ((1 << start + period) - 1))

    def _room(self, end: int) -> int:
        check("states", end, "this automaton")
        self.budget.spend(30 + end // 16)
        return end

    def union(self, a: Lengths, b: Lengths) -> Lengths:
        start, period = max(a.start, b.start), lcm(a.period, b.period)
        end = self._room(start + period)
        return self._least(start, period, a.below(end) | b.below(end))

    def add(self, a: Lengths, b: Lengths) -> Lengths:
        if not a.mask or not b.mask:
            return NONE
        period = lcm(a.period, b.period)
        start = a.start + b.start + period
        end = self._room(start + period)
        few, many = sorted((a.below(end), b.below(end)), key=int.bit_count)
        self.budget.spend(few.bit_count() * (1 + end // 2000))
        total = reduce(lambda total, shift: total | many << shift, bits(few), 0)
        return self._least(start, period, total & ((1 << end) - 1))

    def total(self, parts: Iterable[Lengths]) -> Lengths:
        return reduce(self.add, parts, ZERO)

    def star(self, a: Lengths) -> Lengths:
        """Sums of members: double until nothing changes, starting with all multiples of the least one."""
        members = [n for n in bits(a.below(a.start + 2 * a.period)) if n]
        if not members or gcd(*members) == members[0]:
            return Lengths(0, members[0], 1) if members else ZERO
        sums = self.add(Lengths(0, members[0], 1), self.union(a, ZERO))
        while (doubled := self.add(sums, sums)) != sums:
            sums = doubled
        return sums


def unary_automaton(original: Grammar, budget: Budget) -> DFA:
    """The DFA of a grammar whose words use at most one terminal."""
    grammar, ops = trimmed(original), _Arithmetic(budget)
    known: dict[Symbol, Lengths] = {
        **dict.fromkeys(grammar.variables, NONE),
        **dict.fromkeys(grammar.alphabet, ONE),
    }
    for component in components(grammar.variables, dependencies(grammar)):
        while not (better := newton_round(ops, grammar, component, known)).items() <= known.items():
            known.update(better.items())
    start, period, mask = known[grammar.start]
    states = [f"q{n}" for n in range(start + period)]
    edges = [Edge(p, a, q) for p, q in zip(states, [*states[1:], states[start]]) for a in grammar.alphabet]
    return DFA("q0", (states[n] for n in bits(mask)), edges, original.alphabet)
