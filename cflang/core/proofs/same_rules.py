"""Inclusion between grammars that have the same rules up to renaming, as written or in a normal form."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Literal

from cflang.core.budget import Budget, attempt
from cflang.core.grammar.chomsky import in_cnf
from cflang.core.grammar.greibach import gnf
from cflang.core.grammar.simplify import inlined, trimmed
from cflang.core.grammar.value import Grammar, Symbol, Variable
from cflang.core.names import Namer
from cflang.core.proofs.claims import Established, Goal

Shape = Literal["trim", "inlined", "cnf", "gnf"]


class SameRules(Established):
    """The grammars of the two sides in one shape. With `has_more`, the right has the left's rules and others."""

    method = "same_rules"
    shape: Shape
    left: Grammar
    right: Grammar
    has_more: bool


def _classes(joint: Grammar, budget: Budget) -> list[list[Variable]]:
    """Refine a partition of the variables until those of a class have the same bodies, class for class."""
    variables = joint.variables
    kind: dict[Symbol, object] = {**{t: t for t in joint.alphabet}, **dict.fromkeys(variables, 0)}
    count = 0
    while True:
        budget.spend(3 * joint.size)
        classes: dict[object, list[Variable]] = {}
        for variable in variables:
            bodies = frozenset(tuple(map(kind.__getitem__, body)) for _, body in joint.rules_of[variable])
            classes.setdefault((kind[variable], bodies), []).append(variable)
        if len(classes) == count:
            return list(classes.values())
        count = len(classes)
        for number, members in enumerate(classes.values()):
            kind.update(dict.fromkeys(members, number))


def merged(grammar: Grammar, budget: Budget) -> tuple[Grammar, Mapping[Variable, Variable]]:
    """With one variable for each class. They derive the same words, by induction on the height of a tree."""
    leader = {variable: members[0] for members in _classes(grammar, budget) for variable in members}
    return grammar.renamed(leader), leader


def side_by_side(
    first: Grammar, second: Grammar, budget: Budget
) -> tuple[Grammar, tuple[Variable, Variable]]:
    """One grammar with the rules of both, like variables merged, and the two starts in it.

    It is the same in either order, so that the two halves of an equality use the same names.
    """
    if (first.size, repr(first)) > (second.size, repr(second)):
        joint, (right, left) = side_by_side(second, first, budget)
        return joint, (left, right)
    letters = {*first.alphabet, *second.alphabet}
    namer = Namer([*letters, *map(str, first.variables), *map(str, second.variables)])
    first, second = (
        grammar.renamed({v: Variable(namer.primed(v.name)) for v in grammar.variables if v.name in taken})
        for grammar, taken in ((first, letters), (second, letters | set(map(str, first.variables))))
    )
    joint, leader = merged(first.with_rules([*first.rules, *second.rules]), budget)
    return joint, (leader[first.start], leader.get(second.start, second.start))


def _shapes(grammar: Grammar) -> Iterator[tuple[Shape, Grammar]]:
    yield "trim", trimmed(grammar)
    yield "inlined", inlined(grammar)
    yield "cnf", trimmed(in_cnf(grammar))
    yield "gnf", trimmed(gnf(grammar).value)


def _are_alike(left: Grammar, right: Grammar, budget: Budget) -> bool:
    if left == right:
        return True
    _, (one, other) = side_by_side(left, right, budget)
    return one == other


def prove(goal: Goal) -> SameRules | None:
    lefts, rights = map(_shapes, goal.grammars)
    # Matching the rules as written takes a round for each level of the grammar, however large that is.
    with attempt(max(goal.units, 100 * sum(grammar.size for grammar in goal.grammars))) as budget:
        for (shape, left), (_, right) in zip(lefts, rights):
            if _are_alike(left, right, budget):
                return SameRules(goal.claim, shape, left, right, has_more=False)
            if left.start == right.start and set(left.rules) <= set(right.rules):
                return SameRules(goal.claim, shape, left, right, has_more=True)
    return None
