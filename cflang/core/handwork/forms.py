"""α ⇒* β for sentential forms, by parsing β in a grammar whose words are the forms that α derives."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from cflang.core.grammar.value import Body, Grammar, Rule, Symbol, Variable
from cflang.core.handwork.chains import Order
from cflang.core.limits import Meter
from cflang.core.names import Namer
from cflang.core.parsing.forest import Children, Node
from cflang.core.parsing.membership import ChartParse
from cflang.core.parsing.tree import Tree

_TREES_TRIED = 12  # for a short derivation


class Rewrite(NamedTuple):
    """A rule, applied to the symbol at an index of a form."""

    at: int
    rule: Rule

    def applied(self, form: Body) -> Body:
        return form[: self.at] + self.rule.body + form[self.at + 1 :]


class FormStuck(NamedTuple):
    """The longest prefix of β that some form of α has, and what may follow it."""

    length: int
    expected: Sequence[Symbol]
    may_end: bool


class Derives:
    """Whether α derives β, in any order or by leftmost or rightmost steps only. Cubic in the length of β.

    A variable that stays in β is a terminal here. A copy of each variable derives its forms; with an order, the
    variable itself derives its words, for the part of a form that must be finished first.
    """

    def __init__(self, grammar: Grammar, source: Body, target: Body, order: Order | None = None) -> None:
        symbols = dict.fromkeys((*grammar.variables, *grammar.alphabet, *source, *target))
        namer, variables = Namer(map(str, symbols)), [s for s in symbols if isinstance(s, Variable)]
        self._order, self._top = order, Variable(namer.fresh("top"))
        self._kept: dict[Symbol, str] = {s: s if isinstance(s, str) else namer.fresh(s.name) for s in symbols}
        self._copy = {variable: Variable(namer.fresh(variable.name)) for variable in variables}
        self._meant: dict[Symbol, Symbol] = {name: symbol for symbol, name in self._kept.items()}
        self._meant |= {copy: variable for variable, copy in self._copy.items()}
        self._stays = dict.fromkeys(Rule(self._copy[each], (self._kept[each],)) for each in variables)
        rules = [Rule(self._top, body) for body in self._unfinished(source)]
        rules += self._stays
        rules += (
            Rule(self._copy[head], each) for head, body in grammar.rules for each in self._unfinished(body)
        )
        rules += grammar.rules if order else ()
        self._parse = ChartParse(Grammar(self._top, rules), tuple(self._kept[symbol] for symbol in target))
        self.holds = self._parse.accepted

    def _unfinished(self, body: Body) -> Iterator[Body]:
        """The body with copies for the variables that may be left unfinished."""
        places = [(at, self._copy[s]) for at, s in enumerate(body) if isinstance(s, Variable)]
        if not self._order or not places:
            yield tuple(self._copy[s] if isinstance(s, Variable) else s for s in body)
            return
        kept = tuple(self._kept[symbol] for symbol in body)
        before, after = (body, kept) if self._order == "left" else (kept, body)
        for at, copy in places:
            yield (*before[:at], copy, *after[at + 1 :])

    def _rewrites(self, tree: Tree) -> list[Rewrite]:
        """From left to right."""
        rewrites, at = [], 0
        for node in tree.walk():
            if isinstance(node, str):
                at += 1
            elif node is not tree and node.rule not in self._stays:
                head, *body = (self._meant.get(symbol, symbol) for symbol in (node.head, *node.rule.body))
                assert isinstance(head, Variable)
                rewrites.append(Rewrite(at, Rule(head, tuple(body))))
        return rewrites

    def rewrites(self) -> list[Rewrite]:
        """A short derivation, which need not keep the order."""
        return min(map(self._rewrites, islice(self._parse.forest.trees(), _TREES_TRIED)), key=len)

    def stuck(self) -> FormStuck:
        length, expected, may_end = self._parse.stuck()
        return FormStuck(length, [self._meant[name] for name in expected], may_end)

    def _steps_at(self, node: Node, children: Children) -> int:
        symbols = self._parse.forest.chart.binary.symbols
        if node[0] >= len(symbols) or not isinstance(head := symbols[node[0]], Variable) or head == self._top:
            return 0
        body = tuple(symbols[child[0]] for child in children if child[0] < len(symbols))
        return 0 if len(children) == 1 and Rule(head, body) in self._stays else 1

    def in_steps(self, count: int) -> bool:
        """Whether a derivation has just so many. Each node of the forest gets its numbers of steps, as bits."""
        forest, meter = self._parse.forest, Meter("work", "counting the steps of this derivation")
        meter.add(count)
        ways: dict[Node, list[Children]] = {}
        pending = [forest.root]
        while pending:
            if (node := pending.pop()) not in ways:
                ways[node] = list(forest.alternatives(node)) or [()]
                meter.add(len(ways[node]))
                pending += (child for children in ways[node] for child in children)
        counts, grown = dict.fromkeys(ways, 0), True
        while grown:
            grown = False
            for node in reversed(ways):
                for children in ways[node]:
                    meter.add(4 + count)
                    total = 1 << self._steps_at(node, children)
                    for child in children:
                        total = _sums(total, counts[child])
                    if new := total & ((2 << count) - 1) & ~counts[node]:
                        counts[node] |= new
                        grown = True
        return bool(counts[forest.root] >> count)


def _sums(first: int, second: int) -> int:
    """Of two sets of numbers, as bits."""
    total = 0
    while first:
        lowest = first & -first
        total |= second * lowest
        first ^= lowest
    return total


def forms_along(source: Body, rewrites: Sequence[Rewrite]) -> list[Body]:
    forms, meter = [source], Meter("length", "the forms of this derivation together")
    for rewrite in rewrites:
        forms.append(rewrite.applied(forms[-1]))
        meter.add(len(forms[-1]))
    return forms
