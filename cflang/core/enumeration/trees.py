"""Counting the parse trees of each length, and numbering them."""

from __future__ import annotations

from bisect import bisect
from functools import cache
from itertools import accumulate

from cflang.core.budget import Budget
from cflang.core.grammar.value import Grammar
from cflang.core.languages.bylength import same_length_order, splits
from cflang.core.parsing.binary import binary
from cflang.core.words import Word

Parts = list[tuple[int, int]]  # the symbols of a body, each with the length that it derives

_REMEMBERED = 100  # lengths; the splits of longer ones would fill the memory


class TreeCounts:
    """For a trim grammar without cycles, up to a length. `counts[symbol][n]` is left out where it is 0."""

    def __init__(self, grammar: Grammar, length: int, budget: Budget) -> None:
        form = binary(grammar)
        self._form, self._length, self._budget = form, length, budget
        self._remembered = cache(self._numbered)
        self.counts: list[dict[int, int]] = [{1: 1} if isinstance(each, str) else {} for each in form.symbols]
        self.counts += [{} for _ in form.bodies[len(self.counts) :]]
        order = [symbol for [symbol] in same_length_order(form) if form.bodies[symbol]]
        for n in budget.lengths(0, length):
            budget.spend(5 + 5 * len(order))
            for symbol in order:
                if total := sum(number for number, _ in self._ways(symbol, n)):
                    self.counts[symbol][n] = total

    def _ways(self, symbol: int, n: int) -> list[tuple[int, Parts]]:
        """Each way to share the length out over one of the symbol's bodies, with its number of trees."""
        counts, found = self.counts, list[tuple[int, Parts]]()
        for body in self._form.bodies[symbol]:
            if len(body) < 2:
                found.append((counts[body[0]].get(n, 0), [(body[0], n)]) if body else (int(n == 0), []))
                continue
            left, right = counts[body[0]], counts[body[1]]
            cuts = dict.fromkeys([(0, n), *splits(left, right, n), (n, 0)])
            self._budget.spend(len(cuts) * (2 + n // 1000) + min(len(left), len(right)) // 8)
            found += [
                (left[i] * right[j], [(body[0], i), (body[1], j)])
                for i, j in cuts
                if i in left and j in right
            ]
        return found

    def _numbered(self, symbol: int, n: int) -> tuple[list[int], list[Parts]]:
        """The ways that have trees, each with the rank of its first, and its parts from the right."""
        found = [(number, parts[::-1]) for number, parts in self._ways(symbol, n) if number]
        firsts = list(accumulate((number for number, _ in found[:-1]), initial=0))
        return firsts, [parts for _, parts in found]

    def nth(self, rank: int) -> Word:
        """The word of the tree with this rank, among those of the full length."""
        form, counts = self._form, self.counts
        word, pending = [], [(0, self._length, rank)]
        with self._budget.up_to_the_limit("this sample"):
            while pending:
                symbol, n, rank = pending.pop()
                if not form.bodies[symbol]:
                    word.append(str(form.symbols[symbol]))
                elif n:
                    firsts, all_parts = (self._remembered if n <= _REMEMBERED else self._numbered)(symbol, n)
                    way = bisect(firsts, rank) - 1
                    rank -= firsts[way]
                    for part, size in all_parts[way]:
                        rank, own = divmod(rank, counts[part][size])
                        pending.append((part, size, own))
        return tuple(word)
