"""A grammar for a set-builder whose counters nest like brackets, so that the provers can take it.

The condition is cut into cases, and each comparison is solved for one counter, until the counters are free.
Then a^n X b^n is the rule A → aAb | X.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice, permutations, product

from cflang.core.budget import attempt
from cflang.core.grammar.constructions import substitute
from cflang.core.grammar.lengths import Cycle, is_empty, longest_or_cycle
from cflang.core.grammar.value import Body, Grammar, Rule, Variable
from cflang.core.language import derived
from cflang.core.languages.convert import is_regular_value, small_automaton, to_grammar
from cflang.core.names import Namer
from cflang.core.setbuilder.filters import filter_grammar
from cflang.core.setbuilder.linear import Beyond, Linear, cases, linear, solved
from cflang.core.setbuilder.terms import Term, spell_out, term
from cflang.core.setbuilder.value import SetBuilder
from cflang.core.words import Word

# A counter with the word it repeats, or a word variable with whether it is mirrored.
Block = tuple[str, Word | bool]


def _items(pattern: Term) -> Iterator[tuple[Word, Linear] | Block]:
    parts = pattern.args if pattern.kind == "seq" else [pattern]
    for item in (inner for part in parts for inner in (part.args if part.kind == "seq" else [part])):
        inner, times = item.args if item.kind == "repeat" else (item, term("number", 1))
        if item.kind == "word" or (item.kind == "mirror" and item.args[0].kind == "word"):
            yield item.leaves("word")[0], item.kind == "mirror"
        elif inner.leaves("word") or inner.leaves("name") or (word := spell_out(inner, {}, {})) is None:
            raise Beyond
        else:
            yield word, linear(times)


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
            raise Beyond
        return (variable, *rest)


def _nests(blocks: Sequence[Block]) -> bool:
    names, open_names = [name for name, _ in blocks if name], list[str]()
    for name in names:
        if names.count(name) > 1:
            open_names = open_names[:-1] if open_names[-1:] == [name] else [*open_names, name]
    return not open_names and all(names.count(name) <= 2 for name in names)


@derived
def nested_grammar(builder: SetBuilder) -> Grammar | None:
    with suppress(Beyond), attempt(2_000_000):
        if builder.domains.keys() - builder.pattern.leaves("word"):
            return None
        if builder.pattern.kind == "word" and builder.condition.conjuncts():
            return filter_grammar(builder)
        if any(name[0] in "|#" for name in builder.pattern.leaves("name") + builder.condition.leaves("name")):
            return None
        items = list(_items(builder.pattern))
        exponents = [second for _, second in items if isinstance(second, dict)]
        assembly = _Assembly(builder)
        for facts in cases(builder.condition):
            if (free := solved([*facts, *((exponent, False) for exponent in exponents)], exponents)) is None:
                continue
            orders: list[list[Sequence[Block]]] = []  # a^(n+m) may be a^n a^m or a^m a^n
            for first, second in items:
                if isinstance(first, tuple):
                    exponent = free.pop(0)
                    if len(exponent) > 5 or max(exponent.values(), default=0) > 20_000:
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
    return None


def grows_freely(builder: SetBuilder) -> bool:
    """Whether some counter can grow without end and lengthen the word, or some word variable can."""
    domains = [to_grammar(domain).value for domain in builder.domains.values() if is_regular_value(domain)]
    if builder.domains:
        shown = builder.domains.keys() == set(builder.pattern.leaves("word")) and len(domains) == len(
            builder.domains
        )
        free = not builder.condition.conjuncts() and all(t.kind != "repeat" for t in builder.pattern.walk())
        return (
            shown
            and free
            and not any(map(is_empty, domains))
            and any(isinstance(longest_or_cycle(d), Cycle) for d in domains)
        )
    with suppress(Beyond):
        blocks = [(word, times) for word, times in _items(builder.pattern) if isinstance(times, dict)]
        exponents = [times for _, times in blocks]
        for facts in cases(builder.condition):
            values = solved([*facts, *((exponent, False) for exponent in exponents)], exponents) or []
            if any(word and any(times) for (word, _), times in zip(blocks, values)):
                return True
    return False
