"""Newton's method for a grammar whose concatenation commutes, as it does for lengths and for counts of letters."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Protocol, TypeVar

from cflang.core.budget import Budget
from cflang.core.grammar.value import Grammar, Symbol, Variable

T = TypeVar("T")


class Arithmetic(Protocol[T]):
    """On sets of numbers or vectors: `add` gives all the sums of a member of each, and `star` all sums of members."""

    budget: Budget
    nothing: T

    def union(self, a: T, b: T) -> T: ...

    def add(self, a: T, b: T) -> T: ...

    def total(self, parts: Iterable[T]) -> T: ...

    def star(self, a: T) -> T: ...


def newton_round(
    ops: Arithmetic[T], grammar: Grammar, component: Sequence[Variable], known: Mapping[Symbol, T]
) -> dict[Variable, T]:
    """The least X with X = slopes · X + values, both taken at what is known, by elimination and Arden's rule."""
    values = dict.fromkeys(component, ops.nothing)
    slopes: dict[Variable, dict[Variable, T]] = {variable: {} for variable in component}
    for head, body in (rule for variable in component for rule in grammar.rules_of[variable]):
        values[head] = ops.union(values[head], ops.total(known[symbol] for symbol in body))
        for at, symbol in enumerate(body):
            if isinstance(symbol, Variable) and symbol in slopes:
                rest = ops.total(known[other] for other in body[:at] + body[at + 1 :])
                slopes[head][symbol] = ops.union(slopes[head].get(symbol, ops.nothing), rest)
    for pivot, row in slopes.items():
        loop = ops.star(row.pop(pivot, ops.nothing))
        values[pivot] = ops.add(loop, values[pivot])
        row.update({other: ops.add(loop, slope) for other, slope in row.items()})
        ops.budget.spend(len(slopes))
        for variable, other_row in slopes.items():
            if (factor := other_row.pop(pivot, None)) is not None:
                values[variable] = ops.union(values[variable], ops.add(factor, values[pivot]))
                for other, slope in row.items():
                    other_row[other] = ops.union(other_row.get(other, ops.nothing), ops.add(factor, slope))
    return values
