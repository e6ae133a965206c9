"""Sets of words of one length, as nodes of a hash-consed acyclic automaton.

Equal sets are the same node, so comparing them is free, and counting and listing are walks.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from cflang.core.budget import Budget
from cflang.core.words import Word

NOTHING, EMPTY_WORD = 0, 1


@contextmanager
def room_for(length: int) -> Iterator[None]:
    """The operations recurse as deep as words are long, by plain Python calls, which take no C stack."""
    old = sys.getrecursionlimit()
    sys.setrecursionlimit(old + 8 * length)
    try:
        yield
    finally:
        sys.setrecursionlimit(old)


class Store:
    """A node has one child for each symbol of the alphabet: the set of what follows that symbol."""

    def __init__(self, alphabet: Sequence[str], budget: Budget) -> None:
        self.alphabet, self.budget = tuple(alphabet), budget
        self.index = {symbol: number for number, symbol in enumerate(alphabet)}
        none = (NOTHING,) * len(alphabet)
        self.children: list[tuple[int, ...]] = [none, none]
        self._nodes = {none: NOTHING}
        self._cost = 6 + len(alphabet) // 2
        self._unions: dict[int, int] = {}
        self._concats: dict[int, int] = {}
        self._commons: dict[int, int] = {}
        self._differences: dict[int, int] = {}
        self._counts = [0, 1]

    def node(self, children: Iterable[int]) -> int:
        self.budget.spend(self._cost)
        key = tuple(children)
        found = self._nodes.get(key)
        if found is None:
            found = self._nodes[key] = len(self.children)
            self.children.append(key)
        return found

    def word(self, word: Sequence[str], then: int = EMPTY_WORD) -> int:
        for symbol in reversed(word):
            then = self.node([then if symbol == other else NOTHING for other in self.alphabet])
        return then

    def union(self, a: int, b: int) -> int:
        if a == b or not a or not b:
            return a or b
        key = a << 32 | b if a < b else b << 32 | a
        found = self._unions.get(key)
        if found is None:
            pairs = zip(self.children[a], self.children[b])
            found = self._unions[key] = self.node(
                [self.union(x, y) if x and y and x != y else x or y for x, y in pairs]
            )
        return found

    def concat(self, a: int, b: int) -> int:
        if a <= EMPTY_WORD or b <= EMPTY_WORD:
            return a * b
        found = self._concats.get(a << 32 | b)
        if found is None:
            found = self._concats[a << 32 | b] = self.node(
                [x and self.concat(x, b) for x in self.children[a]]
            )
        return found

    def common(self, a: int, b: int) -> int:
        if a == b or not a or not b:
            return a if a == b else NOTHING
        found = self._commons.get(a << 32 | b)
        if found is None:
            pairs = zip(self.children[a], self.children[b])
            found = self._commons[a << 32 | b] = self.node([self.common(x, y) for x, y in pairs])
        return found

    def minus(self, a: int, b: int) -> int:
        if a == b or not a or not b:
            return NOTHING if a == b else a
        found = self._differences.get(a << 32 | b)
        if found is None:
            pairs = zip(self.children[a], self.children[b])
            found = self._differences[a << 32 | b] = self.node([self.minus(x, y) for x, y in pairs])
        return found

    def union_of(self, nodes: Iterable[int]) -> int:
        total = NOTHING
        for node in nodes:
            total = self.union(total, node)
        return total

    def fold(self, step: Callable[[str, int], int]) -> Callable[[int], int]:
        """The map with f({ε}) = {ε} and f(a·X) = step(a, f(X)) that preserves unions."""
        known = {NOTHING: NOTHING, EMPTY_WORD: EMPTY_WORD}

        def image(node: int) -> int:
            if node not in known:
                pairs = zip(self.alphabet, self.children[node])
                known[node] = self.union_of([step(symbol, image(child)) for symbol, child in pairs if child])
            return known[node]

        return image

    def mirror(self) -> Callable[[int], int]:
        return self.fold(lambda symbol, rest: self.concat(rest, self.word([symbol])))

    def after(self, node: int, word: Iterable[str]) -> int:
        for symbol in word:
            node = self.children[node][self.index[symbol]] if symbol in self.index else NOTHING
        return node

    def count(self, node: int) -> int:
        counts = self._counts  # children are older than their parents
        for children in self.children[len(counts) : node + 1]:
            counts.append(sum(map(counts.__getitem__, children)))
        return counts[node]

    def words(self, node: int) -> Iterator[Word]:
        """In alphabetical order."""
        prefix: list[str] = []
        pending = [(node, 0, "")] if node else []
        while pending:
            node, depth, symbol = pending.pop()
            prefix[depth:] = [symbol]
            if node == EMPTY_WORD:
                yield tuple(prefix[1:])
            pairs = zip(self.children[node][::-1], self.alphabet[::-1])
            pending += [(child, depth + 1, symbol) for child, symbol in pairs if child]

    def nth(self, node: int, rank: int) -> Word:
        word = []
        while node != EMPTY_WORD:
            for symbol, child in zip(self.alphabet, self.children[node]):
                if rank < self.count(child):
                    word.append(symbol)
                    node = child
                    break
                rank -= self.count(child)
        return tuple(word)
