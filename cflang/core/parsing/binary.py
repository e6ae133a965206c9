"""A grammar in numbered rules of at most two symbols (Lange and Leiß, 2009).

Unlike the CNF it keeps ε-rules and unit rules, so it is linear in size and has the same trees.
"""

from __future__ import annotations

from cflang.core.grammar.analysis import nullable
from cflang.core.grammar.value import Grammar, Symbol
from cflang.core.language import derived

Pair = tuple[int, ...]


class Binary:
    """Symbols are numbers: the variables, then the terminals, then one for each tail of a long body."""

    def __init__(self, grammar: Grammar) -> None:
        self.symbols: list[Symbol] = [*grammar.variables, *grammar.alphabet]
        self.number = number = {symbol: index for index, symbol in enumerate(self.symbols)}
        self.bodies: list[list[Pair]] = [[] for _ in self.symbols]
        # For each nullable symbol, a body whose tree for ε is finite.
        self.empty_body: dict[int, Pair] = {}
        empty_rules = {entry.rule for entry in nullable(grammar).values()}
        self.nullable = {number[variable] for variable in nullable(grammar)}
        tails: dict[Pair, int] = {}
        for rule in grammar.rules:
            body = [number[symbol] for symbol in rule.body]
            while len(body) > 2:
                tail = body[-2], body[-1]
                if tail not in tails:
                    tails[tail] = len(self.bodies)
                    self.bodies.append([tail])
                    if self.nullable.issuperset(tail):
                        self.nullable.add(tails[tail])
                        self.empty_body[tails[tail]] = tail
                body[-2:] = [tails[tail]]
            self.bodies[number[rule.head]].append(tuple(body))
            if empty_rules and rule in empty_rules:
                self.empty_body[number[rule.head]] = tuple(body)
        self._index()

    def _index(self) -> None:
        # by_left[B][C] lists the A with A → BC. lifts[B] lists the A that span whatever B spans.
        by_left: dict[int, dict[int | None, list[int]]] = {}
        self.lifts: dict[int, list[int]] = {}
        for head, bodies in enumerate(self.bodies):
            for body in bodies:
                if len(body) == 1:
                    self.lifts.setdefault(body[0], []).append(head)
                elif body:
                    left, right = body
                    by_left.setdefault(left, {}).setdefault(right, []).append(head)
                    if right in self.nullable:
                        self.lifts.setdefault(left, []).append(head)
                    if left in self.nullable:
                        self.lifts.setdefault(right, []).append(head)
        self.seconds = {right for partners in by_left.values() for right in partners}
        for symbol, heads in self.lifts.items():
            if others := [head for head in heads if head != symbol]:
                by_left.setdefault(symbol, {})[None] = others
        # Both for the chart's inner loop, where a lift is a rule whose second symbol is None.
        self.uses = {symbol: list(partners.items()) for symbol, partners in by_left.items()}


@derived
def binary(grammar: Grammar) -> Binary:
    return Binary(grammar)
