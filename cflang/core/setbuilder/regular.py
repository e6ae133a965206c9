"""Finite automata for the conditions on one word that are regular, and for a superset of a set-builder."""

from __future__ import annotations

from collections.abc import Mapping
from functools import reduce

from cflang.core.automata import regex
from cflang.core.automata.finite import DFA, explore
from cflang.core.language import Language
from cflang.core.languages import operations
from cflang.core.languages.convert import is_regular_value, to_regex
from cflang.core.setbuilder.linear import Beyond, Linear, linear
from cflang.core.setbuilder.terms import Term, spell_out, term, tester
from cflang.core.setbuilder.value import SetBuilder


def weights_of(builder: SetBuilder, sums: Linear) -> Mapping[str, int]:
    """What each symbol adds to a sum of counts and the length."""
    if any(len(part) != 1 for part, _ in builder.counts.values()):
        raise Beyond
    each, counts = sum(times for name, times in sums.items() if name[:1] == "|"), builder.counts.items()
    return {
        a: each + sum(sums.get(name, 0) for name, (part, _) in counts if part == (a,))
        for a in builder.alphabet
    }


def _counter(builder: SetBuilder, fact: Term) -> DFA:
    """For a count against a number: the state is its remainder, or the count itself until it is too large to matter."""
    numbers = [side for side in fact.args if side.kind == "number"]
    [side] = [side for side in fact.args if side.kind != "number"] if len(numbers) == 1 else [term("unknown")]
    modulus = side.args[1].args[0] if side.kind == "%" and side.args[1].kind == "number" else 0
    sums = linear(side.args[0] if modulus else side)
    weights, start = weights_of(builder, sums), sums.get("", 0)
    if not modulus and min(weights.values(), default=0) < 0:
        raise Beyond
    holds = tester(Term(fact.kind, tuple(term("name", "x") if each is side else each for each in fact.args)))

    def reduced(value: int) -> int:
        return int(value % modulus if modulus else min(value, numbers[0].args[0] + 1))

    def moves(value: int) -> list[tuple[str, int]]:
        return [(a, reduced(value + weight)) for a, weight in weights.items()]

    return explore(DFA, reduced(start), moves, lambda x: bool(holds({"x": (x, x)}, None)), builder.alphabet)[
        0
    ]


def regular_condition(builder: SetBuilder, condition: Term) -> Language:
    """The words that meet it, in a set-builder whose pattern is its one word variable."""
    kind, args = condition
    anything = regex.star(regex.union(*map(regex.symbol, builder.alphabet)))
    if kind in ("and", "or"):
        join = operations.intersect if kind == "and" else operations.union
        parts = [regular_condition(builder, part) for part in args] or [anything]
        return reduce(lambda a, b: join(a, b).value, parts)
    if kind == "not":
        return operations.complement(regular_condition(builder, args[0]), builder.alphabet).value
    if kind in ("<", "≤", "="):
        return _counter(builder, condition)
    if kind in ("prime", "square") or args[0] != builder.pattern:
        raise Beyond
    if kind == "in":
        language: Language = args[1]
        if not is_regular_value(language):
            raise Beyond
        return language
    if args[1].leaves("word") or args[1].leaves("name") or (word := spell_out(args[1], {}, {})) is None:
        raise Beyond
    before, after = [anything] * (kind in ("contains", "ends")), [anything] * (kind in ("contains", "starts"))
    return regex.concat(*before, regex.of_words([word]), *after)


def pattern_superset(builder: SetBuilder, pattern: Term) -> regex.Regex:
    """With no condition, and a star for each exponent."""
    kind, args = pattern
    if kind == "symbol":
        return regex.symbol(args[0])
    if kind == "word":
        domain = builder.domains[args[0]]
        return (
            to_regex(domain).value
            if is_regular_value(domain)
            else regex.star(regex.union(*map(regex.symbol, domain.alphabet)))
        )
    if kind == "seq":
        return regex.concat(*(pattern_superset(builder, part) for part in args))
    inner = pattern_superset(builder, args[0])
    return regex.star(inner) if kind == "repeat" else regex.rebuild(inner, mirrored=True)
