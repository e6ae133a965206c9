"""A grammar for a set-builder whose counters nest like brackets, so that the provers can take it.

The condition is cut into cases, and each comparison is solved for one counter, until the counters are free.
Then a^n X b^n is the rule A → aAb | X.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice, permutations, product

from cflang.core.errors import CflangError
from cflang.core.grammar.constructions import substitute
from cflang.core.grammar.value import Body, Grammar, Rule, Variable
from cflang.core.language import derived
from cflang.core.languages.convert import is_regular_value, small_automaton, to_grammar
from cflang.core.names import Namer
from cflang.core.setbuilder.terms import Term, spell_out, term
from cflang.core.setbuilder.value import SetBuilder
from cflang.core.words import Word

Linear = dict[str, int]  # the coefficient of each counter, and under "" the constant
Block = tuple[
    str, Word | bool
]  # a counter with the word it repeats; a word variable with whether it is mirrored


class _Beyond(Exception):
    """The set-builder is not of this simple kind."""


def _sum(*parts: tuple[int, Linear]) -> Linear:
    total: Linear = {}
    for factor, part in parts:
        for name, coefficient in part.items():
            total[name] = total.get(name, 0) + factor * coefficient
    return {name: coefficient for name, coefficient in total.items() if coefficient}


def _linear(number: Term) -> Linear:
    kind, args = number
    if kind == "number":
        return _sum((args[0], {"": 1}))
    if kind == "name" and args[0][0] not in "|#":
        return {args[0]: 1}
    if kind in ("+", "−"):
        return _sum((1, _linear(args[0])), (1 if kind == "+" else -1, _linear(args[1])))
    for constant, other in (args, args[::-1]) if kind == "*" else ():
        if constant.kind == "number":
            return _sum((constant.args[0], _linear(other)))
    raise _Beyond


def _cases(condition: Term, holds: bool = True) -> list[list[tuple[Linear, bool]]]:
    """A disjunction of conjunctions of (e, True) for e = 0 and (e, False) for e ≥ 0."""
    kind, args = condition
    if kind == "not":
        return _cases(args[0], not holds)
    if kind in ("and", "or"):
        parts = [_cases(part, holds) for part in args]
        if (kind == "or") == holds:
            return [case for part in parts for case in part]
        cases = [[fact for case in choice for fact in case] for choice in islice(product(*parts), 33)]
        if len(cases) > 32:
            raise _Beyond
        return cases
    if kind not in ("<", "≤", "="):
        raise _Beyond
    if not holds:
        reverse = term("≤" if kind == "<" else "<", args[1], args[0])
        return _cases(term("or", reverse, term("<", *args)) if kind == "=" else reverse)
    return [[(_sum((1, _linear(args[1])), (-1, _linear(args[0])), (-(kind == "<"), {"": 1})), kind == "=")]]


def _solved(facts: list[tuple[Linear, bool]], exponents: list[Linear]) -> list[Linear] | None:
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
            raise _Beyond
    return list(exponents)


def _items(pattern: Term) -> Iterator[tuple[Word, Linear] | Block]:
    for item in pattern.args if pattern.kind == "seq" else [pattern]:
        inner, times = item.args if item.kind == "repeat" else (item, term("number", 1))
        if item.kind == "word" or (item.kind == "mirror" and item.args[0].kind == "word"):
            yield item.leaves("word")[0], item.kind == "mirror"
        elif inner.leaves("word") or inner.leaves("name") or (word := spell_out(inner, {}, {})) is None:
            raise _Beyond
        else:
            yield word, _linear(times)


class _Assembly:
    def __init__(self, builder: SetBuilder) -> None:
        self.builder, self.namer = builder, Namer(builder.alphabet)
        self.start = Variable(self.namer.fresh("S"))
        self.rules: list[Rule] = []
        self.domains: dict[str, Grammar | Word] = {}

    def body(self, blocks: Sequence[Block]) -> Body:
        """The blocks must nest."""
        if not blocks:
            return ()
        (name, opening), names = blocks[0], [name for name, _ in blocks]
        close = names.index(name, 1) if name and name in names[1:] else 0
        inside, rest, closing = self.body(blocks[1:close]), self.body(blocks[close + 1 :]), blocks[close][1]
        if isinstance(opening, tuple) and not name:
            return (*opening, *rest)
        variable = Variable(self.namer.numbered("A"))
        if isinstance(opening, tuple) and isinstance(closing, tuple):
            self.rules += [
                Rule(variable, (*opening, variable, *(closing if close else ()))),
                Rule(variable, inside),
            ]
        elif not opening and not close:
            self.domains[variable.name] = to_grammar(self.builder.domains[name]).value
            return (variable.name, *rest)
        elif not opening and closing and is_regular_value(domain := self.builder.domains[name]):
            nfa = small_automaton(domain)
            at = {q: variable if q == nfa.start else Variable(self.namer.numbered("A")) for q in nfa.states}
            self.rules += [Rule(at[p], (a, at[q], a)) for p, a, q in nfa.edges]
            self.rules += [Rule(at[q], inside) for q in nfa.states if q in nfa.finals]
        else:
            raise _Beyond
        return (variable, *rest)


def _nests(blocks: Sequence[Block]) -> bool:
    names, open_names = [name for name, _ in blocks if name], list[str]()
    for name in names:
        if names.count(name) > 1:
            open_names = open_names[:-1] if open_names[-1:] == [name] else [*open_names, name]
    return not open_names and all(names.count(name) <= 2 for name in names)


@derived
def nested_grammar(builder: SetBuilder) -> Grammar | None:
    try:
        if builder.domains.keys() - builder.pattern.leaves("word"):
            return None
        items = list(_items(builder.pattern))
        exponents = [second for _, second in items if isinstance(second, dict)]
        assembly = _Assembly(builder)
        for facts in _cases(builder.condition):
            if (free := _solved([*facts, *((exponent, False) for exponent in exponents)], exponents)) is None:
                continue
            orders: list[list[Sequence[Block]]] = []  # a^(n+m) may be a^n a^m or a^m a^n
            for first, second in items:
                if isinstance(first, tuple):
                    exponent = free.pop(0)
                    if len(exponent) > 5 or max(exponent.values(), default=0) > 200:
                        return None
                    constant = [("", first * exponent.get("", 0))]
                    parts = [(name, first * times) for name, times in exponent.items() if name]
                    orders.append([[*constant, *order] for order in permutations(parts)])
                elif not isinstance(second, dict):
                    orders.append([[(first, second)]])
            rows = ([block for part in choice for block in part] for choice in islice(product(*orders), 500))
            if (blocks := next(filter(_nests, rows), None)) is None:
                return None
            assembly.rules.insert(0, Rule(assembly.start, assembly.body(blocks)))
        return substitute(Grammar(assembly.start, assembly.rules), assembly.domains).value
    except (_Beyond, CflangError):
        return None
