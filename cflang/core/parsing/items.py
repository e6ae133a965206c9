"""The dotted rules of Earley's parser, and what completing a symbol does to a set of them.

All that does not depend on positions is worked out here, once, when a word first needs it:

- Predicted items are never listed. A set holds only items that have read something, and implies the others.
- Nullable symbols are stepped over (Aycock and Horspool, 2002), so a completed symbol spans at least one terminal.
- A chain of rules that each span the same part of the word, such as E → T → F, is climbed in one move.
- An item is kept only if the next terminal suits it, by FIRST and FOLLOW.
- Right recursion leaves no chain of items behind (after Leo, 1991). A → α • B becomes the tail A/B, "an A that
  lacks only a B". If that A could do nothing but finish a tail T/A, the two become T/B at once.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from cflang.core.grammar.analysis import nullable
from cflang.core.grammar.value import Grammar, Symbol
from cflang.core.graphs import components
from cflang.core.parsing.lookahead import END, lookahead
from cflang.core.parsing.packed import Join, Part

ANY = -1  # as a set of terminals
HERE = -1  # for a rule that was predicted at a set: the parser puts one more entry after those of the items

# What a move gives; the item of the set that it advances; and what the tree gains before and after the symbol.
Move = tuple[int, int, tuple[Part, Part]]


class Moves(NamedTuple):
    """The dots that wait for the next terminal, and the variables and tails that are completed in turn."""

    waits: list[Move]
    completes: list[Move]
    work: int


class Core:
    """An Earley set without its origins. A long word has few different ones."""

    __slots__ = ("dots", "moves", "predicted")

    def __init__(self, dots: tuple[int, ...], predicted: int) -> None:
        self.dots = dots
        self.predicted = predicted  # a set of variables
        self.moves: dict[tuple[int, int], Moves] = {}  # by the completed symbol and the next terminal


class Opening(NamedTuple):
    """A rule that can begin with some symbol and go on: the dot after that symbol, and the tree before it."""

    head: int
    dot: int
    first: int
    before: Part


class Climb(NamedTuple):
    """The symbols that span whatever one symbol spans, with the ways up to each, and the rules that they open."""

    ways_up: dict[int, list[Part]]
    openings: list[Opening]


class Items:
    """Symbols and dots are numbers, and the dots of a rule are consecutive. The grammar must be trim.

    Sets are integers. The rule above the start is ⊤ → ⊢ S ⊣, so that no item has read nothing.
    """

    def __init__(self, grammar: Grammar) -> None:
        sets = lookahead(grammar)
        symbols: list[Symbol] = [*grammar.variables, *grammar.alphabet, END]
        self.number = {symbol: index for index, symbol in enumerate(symbols)}
        self.begin, top = len(symbols), len(symbols) + 1
        self.terminals = sets.terminals
        self.first = [sets.first.get(symbol, 0) for symbol in symbols[:-1]] + [sets.bit[END], 0, 0]
        self._follow = [sets.follow.get(variable, 0) for variable in grammar.variables]
        self._empty = self._empty_trees(grammar)
        # Dots are numbered after the symbols, since a tail is both a dot and something to complete.
        self._head: list[int] = [top] * (top + 1)
        self.awaited: list[int | None] = [None] * (top + 1)
        self.first_dot = self._add_dots(top, [self.begin, 0, self.number[END]])
        self._opened_by: dict[int, list[Opening]] = {}
        self._spanned_by: dict[int, list[tuple[int, Part]]] = {}
        self._corners: dict[int, list[int]] = {}
        last_dots: dict[int, list[int]] = {}
        for rule in grammar.rules:
            head, body = self.number[rule.head], [self.number[symbol] for symbol in rule.body]
            dot = self._add_dots(head, body)
            self._index(head, body, dot, Join(rule.head, len(body)))
            if body:
                last_dots.setdefault(head, []).append(dot + len(body) - 1)
        self._right_recursive = self._recursive_among(last_dots)
        self._predicts = self._predictions()
        self._tails: dict[tuple[int, int], int] = {}
        self._tail_dots: set[int] = set()
        self._climbs: dict[int, Climb] = {}
        self.cores: dict[tuple[int, ...], Core] = {}

    def _empty_trees(self, grammar: Grammar) -> dict[int, list[Part]]:
        """The trees of ε for each nullable variable. The rule that showed it nullable comes first."""
        marked = nullable(grammar)
        empty: dict[int, list[Part]] = {self.number[variable]: [] for variable in marked}
        for variable, mark in marked.items():
            for rule in sorted(grammar.rules_of[variable], key=lambda rule: rule != mark.rule):
                if all(symbol in marked for symbol in rule.body):
                    children = [empty[self.number[symbol]] for symbol in rule.body]
                    empty[self.number[variable]].append((Join(variable, len(children)), *children))
        return empty

    def _add_dots(self, head: int, body: list[int]) -> int:
        dot = len(self.awaited)
        self.awaited += [*body, None]
        self._head += [head] * (len(body) + 1)
        return dot

    def _index(self, head: int, body: list[int], dot: int, join: Join) -> None:
        """File the rule under each symbol that can be its first to read anything."""
        before: Part = join
        for at, symbol in enumerate(body):
            self._corners.setdefault(head, []).append(symbol)
            first = 0
            for later in body[at + 1 :]:
                first |= self.first[later]
                if later not in self._empty:
                    break
            else:
                others = [self._empty[other] for other in body[:at] + body[at + 1 :]]
                step: Part = (Join(join.head, len(body), hole=at), *others) if others else join
                self._spanned_by.setdefault(symbol, []).append((head, step))
            if first:
                self._opened_by.setdefault(symbol, []).append(Opening(head, dot + at + 1, first, before))
            if symbol not in self._empty:
                break
            before = (before, self._empty[symbol])

    def _recursive_among(self, last_dots: dict[int, list[int]]) -> dict[int, int]:
        """The dots A → α • B where B can end in A, each with its B."""
        last = {
            dot: symbol
            for dots in last_dots.values()
            for dot in dots
            if (symbol := self.awaited[dot]) is not None
        }
        groups = components(last_dots, lambda head: [last[dot] for dot in last_dots.get(head, ())])
        group_of = {symbol: number for number, group in enumerate(groups) for symbol in group}
        return {dot: symbol for dot, symbol in last.items() if group_of[symbol] == group_of[self._head[dot]]}

    def _predictions(self) -> dict[int | None, int]:
        """For each variable, the set of those that are predicted with it."""
        predicts: dict[int | None, int] = {}
        for group in components(self._corners, lambda head: self._corners.get(head, ())):
            found = 0
            for head in group:
                for corner in self._corners.get(head, ()):
                    found |= 1 << head | predicts.get(corner, 0)
            predicts.update(dict.fromkeys(group, found))
        return predicts

    def core(self, dots: tuple[int, ...]) -> Core:
        if dots not in self.cores:
            predicted = 0
            for dot in dots:
                predicted |= self._predicts.get(self.awaited[dot], 0)
            self.cores[dots] = Core(dots, predicted)
        return self.cores[dots]

    def _climb(self, symbol: int) -> Climb:
        if symbol not in self._climbs:
            ways_up: dict[int, list[Part]] = {symbol: [()]}
            openings = []
            queue = [symbol]
            for lower in queue:
                for head, step in self._spanned_by.get(lower, ()):
                    if head not in ways_up:
                        ways_up[head] = []
                        queue.append(head)
                    ways_up[head].append((step, ways_up[lower]))
                for head, dot, first, before in self._opened_by.get(lower, ()):
                    openings.append(Opening(head, dot, first, (before, ways_up[lower])))
            self._climbs[symbol] = Climb(ways_up, openings)
        return self._climbs[symbol]

    def _tail(self, head: int, lacking: int) -> int:
        if (head, lacking) not in self._tails:
            self._tails[head, lacking] = self._add_dots(head, [lacking])
            self._tail_dots.add(self._tails[head, lacking])
        return self._tails[head, lacking]

    def _stops(self, dot: int, ahead: int) -> Iterator[tuple[int, Part]]:
        """Where a dot can rest before a terminal of `ahead`, with the empty trees that it steps over to get there."""
        skipped: Part = ()
        while (symbol := self.awaited[dot]) is not None:
            if self.first[symbol] & ahead:
                yield dot, skipped
            if symbol not in self._empty:
                return
            dot, skipped = dot + 1, (skipped, self._empty[symbol])
        if self._follow[self._head[dot]] & ahead:
            yield dot, skipped

    def moves(self, core: Core, symbol: int, ahead: int) -> Moves:
        """What follows if the symbol spans from a set with this core to just before a terminal of `ahead`."""
        waits: list[Move] = []
        completes: list[Move] = []
        if symbol in self._tail_dots:
            waits = self._shortened(core, symbol)
        else:
            ways_up, openings = self._climb(symbol)
            advanced: list[tuple[int, int, Part]] = [
                (dot + 1, item, ways_up[awaited])
                for item, dot in enumerate(core.dots)
                if (awaited := self.awaited[dot]) in ways_up
            ]
            for head, dot, first, before in openings:
                if first & ahead and core.predicted >> head & 1:
                    advanced.append((dot, HERE, before))
            for start, item, before in advanced:
                for dot, after in self._stops(start, ahead):
                    if dot in self._right_recursive:
                        tail = self._tail(self._head[dot], self._right_recursive[dot])
                        completes.append((tail, item, (before, after)))
                    elif self.awaited[dot] is not None:
                        waits.append((dot, item, (before, after)))
                    elif item != HERE:  # or else it spans no more than the symbol, and was climbed
                        completes.append((self._head[dot], item, (before, after)))
        found = core.moves[symbol, ahead] = Moves(waits, completes, 1 + len(waits) + len(completes))
        return found

    def _shortened(self, core: Core, tail: int) -> list[Move]:
        """A tail A/B that begins at this set, as tails that begin earlier if only tails have a use for A."""
        ways_up, openings = self._climb(self._head[tail])
        lacking = self.awaited[tail]
        assert lacking is not None
        users = [
            (item, dot, ways_up[awaited])
            for item, dot in enumerate(core.dots)
            if (awaited := self.awaited[dot]) in ways_up
        ]
        opens_a_rule = any(core.predicted >> opening.head & 1 for opening in openings)
        if opens_a_rule or any(dot not in self._tail_dots for _, dot, _ in users):
            return [(tail, HERE, ((), ()))]
        return [(self._tail(self._head[dot], lacking), item, (way, ())) for item, dot, way in users]
