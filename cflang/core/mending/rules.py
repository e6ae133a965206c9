"""A grammar as an answer, and the rules that it may lack.

A missing word needs the missing rule. At its lowest use, the body derives a piece of the word by the old rules alone.
So, but for variables that vanish, the body is a path through the word's chart.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from heapq import heappop, heappush
from itertools import count, islice

from cflang.core.budget import Budget
from cflang.core.grammar.analysis import nullable
from cflang.core.grammar.value import Body, Grammar, Rule, Symbol, Variable
from cflang.core.graphs import bits
from cflang.core.mending.answers import Answer, Part, Parts, apart, slips_of
from cflang.core.parsing.chart import Chart
from cflang.core.parsing.membership import parse
from cflang.core.parsing.tree import Tree
from cflang.core.words import Word

Spans = dict[int, int]  # for each start, the ends as bits

_LONGEST_BODY, _MOST_PATHS = 12, 600
_UNCALLED = 2  # a rule that the word would need more than once waits as if it were so much longer


def _gaps(chart: Chart, budget: Budget) -> dict[Symbol, Spans]:
    """Where each variable stands in a tree of the word that is complete but for that variable."""
    pending, seen = [(0, 0, len(chart.word))], {(0, 0, len(chart.word))}
    gaps: dict[Symbol, Spans] = {}
    for symbol, start, end in pending:
        if symbol < len(chart.binary.symbols):
            spans = gaps.setdefault(chart.binary.symbols[symbol], {})
            spans[start] = spans.get(start, 0) | 1 << end
        for body in chart.binary.bodies[symbol]:
            budget.spend(2 * (1 + end - start))
            below = [(body[0], start, end)] if len(body) == 1 else []
            for middle in range(start, end + 1) if len(body) == 2 else ():
                if chart.derives(body[0], start, middle):
                    below.append((body[1], middle, end))
                if chart.derives(body[1], middle, end):
                    below.append((body[0], start, middle))
            pending += [node for node in dict.fromkeys(below) if node not in seen]
            seen.update(below)
    return gaps


def _paths(chart: Chart, budget: Budget) -> Iterator[dict[Body, Spans]]:
    """For each length from 0, the bodies whose symbols each derive some letters of the word, and where."""
    symbols = chart.binary.symbols
    edges: list[dict[Symbol, int]] = [
        {symbols[symbol]: ends for symbol, ends in row.items() if symbol < len(symbols)} for row in chart.rows
    ]
    for at, terminal in enumerate(chart.word):
        edges[at][terminal] = 2 << at
    paths: dict[Body, Spans] = {(): {at: 1 << at for at in range(len(edges))}}
    while paths:
        yield paths
        longer: dict[Body, Spans] = {}
        for body, spans in islice(paths.items(), _MOST_PATHS):
            for start, middles in spans.items():
                for middle in bits(middles):
                    budget.spend(2 + 3 * len(edges[middle]))
                    for symbol, ends in edges[middle].items():
                        onward = longer.setdefault((*body, symbol), {})
                        onward[start] = onward.get(start, 0) | ends
        paths = longer


def _padded(rule: Rule, vanishing: Sequence[Variable]) -> Iterator[Rule]:
    for at in range(len(rule.body) + 1):
        yield from (Rule(rule.head, (*rule.body[:at], variable, *rule.body[at:])) for variable in vanishing)


class GrammarAnswer(Answer):
    original: Grammar

    def __init__(self, grammar: Grammar, alphabet: Sequence[str]) -> None:
        self.original, self.parts = grammar, grammar.rules
        self._symbols: list[Symbol] = [*grammar.variables, *alphabet]

    def made_of(self, parts: Parts) -> Grammar:
        return self.original.with_rules(part for part in parts if isinstance(part, Rule))

    def used_for(self, parts: Parts, word: Word) -> list[Part]:
        return [*parse(self.made_of(parts), word).tree().rules()]

    def part_at(self, word: Word, position: int) -> Part | None:
        tree = parse(self.original, word).tree()
        pending: list[tuple[Tree | str, Tree]] = [(tree, tree)]
        while pending:
            node, parent = pending.pop()
            if isinstance(node, Tree):
                pending += [(child, node) for child in reversed(node.children)]
            elif (position := position - 1) < 0:
                return parent.rule
        return tree.rules()[-1]

    def using(self, part: Part) -> Grammar:
        """The copy of a variable is for the trees that have the rule."""
        assert isinstance(part, Rule)
        grammar, namer = self.original, self.original.namer()
        copy = {variable: Variable(namer.primed(variable.name)) for variable in grammar.variables}
        passing_on = (
            Rule(copy[head], (*body[:at], copy[symbol], *body[at + 1 :]))
            for head, body in grammar.rules
            for at, symbol in enumerate(body)
            if isinstance(symbol, Variable)
        )
        return Grammar(copy[grammar.start], [Rule(copy[part.head], part.body), *passing_on, *grammar.rules])

    def distance(self, old: Part, new: Part) -> int | None:
        assert isinstance(old, Rule) and isinstance(new, Rule)
        if old.head == new.head:
            return apart(old.body, new.body)
        return 2 if old.body == new.body else None

    def variants(self, part: Part) -> Iterator[Part]:
        assert isinstance(part, Rule)
        yield from (Rule(part.head, body) for body in slips_of(part.body, self._symbols))
        yield from (Rule(head, part.body) for head in self.original.variables)

    def additions(
        self, parts: Parts, word: Word, is_safe: Callable[[Part], bool], budget: Budget
    ) -> Iterator[Part]:
        """A variable that vanishes only adds words, so it is put only into rules that are safe."""
        grammar = self.made_of(parts)
        chart, vanishing = Chart(grammar, word), list(nullable(grammar))
        gaps, paths = _gaps(chart, budget), _paths(chart, budget)
        waiting: list[tuple[int, int, Rule]] = []
        seen, order = set[Rule](), count()
        for length in range(_LONGEST_BODY + 1):
            for body, spans in next(paths, {}).items():
                for head in self.original.variables:
                    budget.spend(4 + len(spans))
                    fits = any(ends & gaps.get(head, {}).get(start, 0) for start, ends in spans.items())
                    heappush(waiting, (length if fits else length + _UNCALLED, next(order), Rule(head, body)))
            while waiting and waiting[0][0] <= length:
                rank, _, rule = heappop(waiting)
                if rule not in seen:
                    seen.add(rule)
                    yield rule
                    for padded in _padded(rule, vanishing) if is_safe(rule) else ():
                        heappush(waiting, (rank + 1, next(order), padded))
