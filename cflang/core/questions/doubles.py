"""The first word with two trees, from the sets of words of each length."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from cflang.core.budget import Budget, OutOfBudget
from cflang.core.grammar.value import Grammar
from cflang.core.languages.bylength import GrammarLayers, splits
from cflang.core.languages.wordsets import EMPTY_WORD, NOTHING, Store, room_for
from cflang.core.progress import stage
from cflang.core.words import Word


class Doubles:
    """For each symbol and length, the words with two trees: an overlap of two ways, or one further down."""

    def __init__(self, grammar: Grammar) -> None:
        self.budget = Budget()
        self.store = Store(grammar.alphabet, self.budget)
        self.layers = GrammarLayers(grammar, self.store, for_start=True)
        self.twice: list[dict[int, int]] = [{} for _ in self.layers.sets]
        self.reached = -1

    def _ways(self, body: Sequence[int], length: int) -> list[tuple[int, int]]:
        """For each way to share the length out over a body: its words, and those with two trees further down."""
        store, sets, twice = self.store, self.layers.sets, self.twice
        if not body:
            return [(EMPTY_WORD if length == 0 else NOTHING, NOTHING)]
        if len(body) == 1:
            return [(sets[body[0]].get(length, NOTHING), twice[body[0]].get(length, NOTHING))]
        left, right = body
        cuts = dict.fromkeys([*splits(sets[left], sets[right], length), (0, length), (length, 0)])
        store.budget.spend(10 * len(cuts))
        ways = []
        for i, j in cuts:
            if i in sets[left] and j in sets[right]:
                words = store.concat(sets[left][i], sets[right][j])
                in_front = store.concat(twice[left].get(i, NOTHING), sets[right][j])
                behind = store.concat(sets[left][i], twice[right].get(j, NOTHING))
                ways.append((words, store.union(in_front, behind)))
        return ways

    def _repeated(self, symbol: int, length: int) -> int:
        store, seen, again = self.store, NOTHING, NOTHING
        for body in self.layers.form.bodies[symbol]:
            for words, below in self._ways(body, length):
                again = store.union_of([again, below, store.common(seen, words)])
                seen = store.union(seen, words)
        return again

    def _extend(self, whole: int) -> None:
        form, sets = self.layers.form, self.layers.sets
        self.layers.of(0, whole)
        for group in self.layers.order:
            # A symbol that derives itself has many trees for each of its words.
            cyclic = len(group) > 1 or group[0] in form.lifts.get(group[0], ())
            length = whole - self.layers.lag[group[0]]
            for symbol in group:
                if length in sets[symbol]:
                    self.twice[symbol][length] = (
                        sets[symbol][length] if cyclic else self._repeated(symbol, length)
                    )

    def up_to(self, last: int) -> Word | None:
        with stage("searching by length", "symbols") as progress:
            for length in range(self.reached + 1, last + 1):
                progress.done = length
                with room_for(length):
                    self._extend(length)
                if found := self.twice[0].get(length):
                    return next(self.store.words(found))
                self.reached = length
        return None

    def within(self, last: int, units: int) -> Word | None:
        self.budget.left = units
        with suppress(OutOfBudget):
            return self.up_to(last)
        return None
