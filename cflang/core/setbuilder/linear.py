"""The conditions of a set-builder as linear equations and inequalities, where they are that."""

from __future__ import annotations

from itertools import islice, product

from cflang.core.setbuilder.terms import Term, term

Linear = dict[str, int]  # the coefficient of each name, and under "" the constant


class Beyond(Exception):
    """The set-builder is not of this simple kind."""


def _sum(*parts: tuple[int, Linear]) -> Linear:
    total: Linear = {}
    for factor, part in parts:
        for name, coefficient in part.items():
            total[name] = total.get(name, 0) + factor * coefficient
    return {name: coefficient for name, coefficient in total.items() if coefficient}


def linear(number: Term) -> Linear:
    kind, args = number
    if kind == "number":
        return _sum((args[0], {"": 1}))
    if kind == "name":
        return {args[0]: 1}
    if kind in ("+", "−"):
        return _sum((1, linear(args[0])), (1 if kind == "+" else -1, linear(args[1])))
    for constant, other in (args, args[::-1]) if kind == "*" else ():
        if constant.kind == "number":
            return _sum((constant.args[0], linear(other)))
    raise Beyond


def cases(condition: Term, holds: bool = True) -> list[list[tuple[Linear, bool]]]:
    """A disjunction of conjunctions of (e, True) for e = 0 and (e, False) for e ≥ 0."""
    kind, args = condition
    if kind == "not":
        return cases(args[0], not holds)
    if kind in ("and", "or"):
        parts = [cases(part, holds) for part in args]
        if (kind == "or") == holds:
            return [case for part in parts for case in part]
        joined = [[fact for case in choice for fact in case] for choice in islice(product(*parts), 33)]
        if len(joined) > 32:
            raise Beyond
        return joined
    if kind not in ("<", "≤", "="):
        raise Beyond
    if kind == "=" and args[0].kind == "%" and args[1].kind == args[0].args[1].kind == "number":
        whole, modulus = linear(args[0].args[0]), args[0].args[1].args[0]
        if min(whole.values(), default=0) < 0 or not 0 < modulus <= 32:
            raise Beyond
        # e % m = r just if e = m·k + r, for a new counter k.
        remainders = (r for r in range(modulus) if (r == args[1].args[0]) == holds)
        return [[(_sum((1, whole), (-1, {f"%{args[0]}": modulus, "": r})), True)] for r in remainders]
    if not holds:
        reverse = term("≤" if kind == "<" else "<", args[1], args[0])
        return cases(term("or", reverse, term("<", *args)) if kind == "=" else reverse)
    return [[(_sum((1, linear(args[1])), (-1, linear(args[0])), (-(kind == "<"), {"": 1})), kind == "=")]]


def solved(facts: list[tuple[Linear, bool]], exponents: list[Linear]) -> list[Linear] | None:
    """The exponents in counters that are free to be 0, 1, 2, …; None if the facts cannot hold."""
    while facts:
        for at, (fact, exact) in enumerate(facts):
            signs = {coefficient > 0 for coefficient in fact.values()}
            if not fact or (not exact and False not in signs):
                del facts[at]
                break
            if "" in fact and len(signs) == 1:
                return None
            sides = [fact, _sum((-1, fact))] if exact else [fact]
            positives = [(side, [name for name, c in side.items() if c > 0]) for side in sides]
            if solvable := [
                (side, names[0])
                for side, names in positives
                if names[:1] != [""] and [side[n] for n in names] == [1]
            ]:
                side, name = solvable[0]
                # side = name − rest, so name becomes rest, plus itself as slack in an inequality.
                change = _sum((-1, side), (int(not exact), {name: 1}))
                del facts[at]
                facts = [(_sum((1, other), (other.get(name, 0), change)), e) for other, e in facts]
                exponents = [_sum((1, each), (each.get(name, 0), change)) for each in exponents]
                break
        else:
            raise Beyond
    return list(exponents)
