"""Finding the variables of two grammars that have the same rules up to renaming."""

from __future__ import annotations

from cflang.core.budget import Budget
from cflang.core.grammar.constructions import union
from cflang.core.grammar.value import Grammar, Symbol, Variable


def side_by_side(
    first: Grammar, second: Grammar, budget: Budget
) -> tuple[Grammar, tuple[Variable, Variable]]:
    """One grammar with the rules of both, and the two starts in it.

    Variables are merged by refining a partition until those of a class have the same bodies, class for
    class. They then derive the same words, by induction on the height of a tree.
    """
    joint = union(first, second).value
    variables = joint.variables[1:]
    kind: dict[Symbol, object] = {**{t: t for t in joint.alphabet}, **dict.fromkeys(variables, 0)}
    count = 0
    while True:
        budget.spend(3 * joint.size)
        classes: dict[object, list[Variable]] = {}
        for variable in variables:
            bodies = frozenset(tuple(map(kind.__getitem__, body)) for _, body in joint.rules_of[variable])
            classes.setdefault((kind[variable], bodies), []).append(variable)
        if len(classes) == count:
            break
        count = len(classes)
        kind.update(
            (variable, number) for number, members in enumerate(classes.values()) for variable in members
        )
    leader = {variable: members[0] for members in classes.values() for variable in members}
    left, right = (leader[symbol] for _, [symbol] in joint.rules[:2] if isinstance(symbol, Variable))
    return Grammar(left, joint.rules[2:]).renamed(leader), (left, right)
