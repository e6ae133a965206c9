"""A left-corner parser that starts in the middle of a sentential form, and has no input: it lists what it could read.

Its stack holds the rules that it has begun, outermost first. Nothing is assumed about what is around the
outermost: when that is complete, the parser may climb to any place where its head stands.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

from cflang.core.budget import Budget
from cflang.core.grammar.contexts import places_of
from cflang.core.grammar.lengths import least_lengths
from cflang.core.grammar.value import Body, Grammar, Rule, Symbol, Variable
from cflang.core.graphs import search
from cflang.core.parsing.lookahead import END, lookahead


class Rest:
    """What is left of a begun rule. Rules with the same head and the same symbols to come share one."""

    __slots__ = ("awaited", "first", "head", "length", "onward")

    def __init__(self, head: Variable, awaited: Symbol, onward: Rest | None, length: int, first: int) -> None:
        self.head, self.awaited, self.onward = head, awaited, onward  # a complete rule has no `onward`
        self.length = length  # of the shortest word that completes it
        self.first = first  # the terminals that it can begin with


Stack = tuple[Rest, ...]


class Parser(NamedTuple):
    """It has just recognised a left corner of what the top of its stack awaits, or with None moved that on."""

    stack: Stack
    recognised: Symbol | None

    @property
    def root(self) -> Symbol:
        """The head of its outermost rule. Only on the way to its prospects has a parser none."""
        return self.stack[0].head

    @property
    def to_come(self) -> int:
        """The fewest symbols that complete its rules, apart from the variables that it is in the middle of."""
        rests = [rest.onward or rest for rest in self.stack]
        if self.recognised is None:
            rests[-1] = self.stack[-1]
        return sum(rest.length for rest in rests)


class Prospects(NamedTuple):
    """Where a parser can get without reading."""

    waiting: Mapping[Symbol, Sequence[Stack]]
    roots: Sequence[Variable]  # the variables that can span all that it has read
    inside: int  # the terminals that it can read next without a climb
    ahead: int  # and those with one too


class Corners:
    """For a trim grammar, with the rule S' → S that an LR automaton adds."""

    def __init__(self, grammar: Grammar, top: Rule, budget: Budget) -> None:
        self._budget, self.sets, self._least = budget, lookahead(grammar), least_lengths(grammar)
        self._follow = {top.head: self.sets.bit[END], **self.sets.follow}
        self._rests: dict[tuple[Variable, Body], Rest] = {}
        self._direct: dict[Symbol, dict[Symbol, None]] = {}
        self._places = places_of(grammar)
        self._begins: dict[Symbol, list[tuple[Rule, int]]] = {}  # the places with nothing but ε before them
        for rule in (top, *grammar.rules):
            for at, symbol in enumerate(rule.body):
                self._direct.setdefault(rule.head, {})[symbol] = None
                self._begins.setdefault(symbol, []).append((rule, at))
                if symbol not in self.sets.nullable:
                    break
        self._corners: dict[Symbol, Mapping[Symbol, object]] = {}
        self._projections: dict[tuple[Symbol | None, Symbol], list[Rest]] = {}
        self._climbs: dict[Variable, list[tuple[Body, Rest]]] = {}
        self._prospects: dict[Parser, Prospects] = {}

    def length(self, symbol: Symbol) -> int:
        return 1 if isinstance(symbol, str) else self._least[symbol]

    def first(self, symbol: Symbol) -> int:
        return self.sets.first.get(symbol, 0)

    def rest(self, head: Variable, body: Body) -> Rest:
        if (head, body) not in self._rests:
            rest = self._rests.setdefault((head, ()), Rest(head, END, None, 0, 0))
            self._budget.spend(len(body) * (5 + len(body) // 8))
            for at in reversed(range(len(body))):
                symbol = body[at]
                first = self.first(symbol) | (rest.first if symbol in self.sets.nullable else 0)
                longer = Rest(head, symbol, rest, rest.length + self.length(symbol), first)
                rest = self._rests.setdefault((head, body[at:]), longer)
        return self._rests[head, body]

    def ahead(self, rest: Rest) -> int:
        """The terminals that may come next."""
        return rest.first if rest.length else rest.first | self._follow[rest.head]

    def of(self, goal: Symbol) -> Mapping[Symbol, object]:
        """The symbols that it can begin with, itself included."""
        if goal not in self._corners:
            self._corners[goal] = search([goal], lambda symbol: self._direct.get(symbol, ()))
            self._budget.spend(2 * len(self._corners[goal]))
        return self._corners[goal]

    def highest_shared(self, goal: Symbol, other: Symbol) -> list[Symbol]:
        """The first corners of `other` on the ways down from `goal`."""
        shared = self.of(other)
        met = search([goal], lambda symbol: () if symbol in shared else self._direct.get(symbol, ()))
        self._budget.spend(3 * len(met))
        return [symbol for symbol in met if symbol in shared]

    def climbs(self, root: Variable) -> list[tuple[Body, Rest]]:
        """The places of the variable that have symbols before them: those symbols, and the rest of the rule."""
        if root not in self._climbs:
            self._climbs[root] = [
                (body[:at], self.rest(head, body[at + 1 :]))
                for (head, body), at in self._places.get(root, ())
                if at
            ]
        return self._climbs[root]

    def _projected(self, goal: Symbol | None, corner: Symbol) -> list[Rest]:
        """The rules that begin with the corner, on the way up to the goal if there is one."""
        if (goal, corner) not in self._projections:
            places = self._begins.get(corner, ())
            self._budget.spend(2 * len(places))
            self._projections[goal, corner] = [
                self.rest(head, body[at + 1 :])
                for (head, body), at in places
                # Without a goal, even symbols that vanish have to be found on the left: that is a climb.
                if (at == 0 if goal is None else head in self.of(goal))
            ]
        return self._projections[goal, corner]

    def _pushed(self, below: Stack, rest: Rest) -> Stack:
        """The rules A → α • A of a right-recursive list all end together, so one stands for them all."""
        ends_list = rest.awaited == rest.head and rest.onward and not rest.onward.onward
        if ends_list and below[-1:] == (rest,) and not self._projected(rest.head, rest.head):
            return below
        return (*below, rest)

    def prospects(self, parser: Parser) -> Prospects:
        if parser not in self._prospects:
            self._prospects[parser] = self._explored(parser)
        return self._prospects[parser]

    def _explored(self, parser: Parser) -> Prospects:
        waiting: dict[Symbol, dict[Stack, None]] = {}
        roots: list[Variable] = []

        def moved_on(below: Stack, rest: Rest) -> list[Parser]:
            while rest.onward:
                waiting.setdefault(rest.awaited, {})[self._pushed(below, rest)] = None
                if rest.awaited not in self.sets.nullable:
                    return []
                rest = rest.onward
            return [Parser(below, rest.head)]

        def onward(parser: Parser) -> list[Parser]:
            stack, recognised = parser
            if recognised is None:
                return moved_on(stack[:-1], stack[-1])
            goal = stack[-1].awaited if stack else None
            found = [each for rest in self._projected(goal, recognised) for each in moved_on(stack, rest)]
            if not stack and isinstance(recognised, Variable):
                roots.append(recognised)
            elif recognised == goal and (rest := stack[-1].onward):
                found += moved_on(stack[:-1], rest)
            return found

        self._budget.spend(10 * len(search([parser], onward)) + 5 * sum(map(len, waiting.values())))
        inside = reduce(or_, map(self.first, waiting), 0)
        ahead = reduce(or_, map(self._follow.__getitem__, roots), inside)
        return Prospects({goal: list(stacks) for goal, stacks in waiting.items()}, roots, inside, ahead)
