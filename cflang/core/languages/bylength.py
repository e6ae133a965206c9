"""The words of a grammar or a finite automaton, length by length."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from heapq import heappop, heappush

from cflang.core.automata.finite import NFA
from cflang.core.grammar.lengths import least_lengths
from cflang.core.grammar.shape import is_large
from cflang.core.grammar.value import Grammar
from cflang.core.graphs import components
from cflang.core.languages.wordsets import EMPTY_WORD, NOTHING, Store
from cflang.core.parsing.binary import Binary, binary

Layer = Callable[[int], int]


def same_length_order(form: Binary) -> list[list[int]]:
    """Groups of symbols that pass words on unchanged among themselves, each after those it gets words from."""
    return components(range(len(form.bodies)), lambda symbol: form.lifts.get(symbol, ()))[::-1]


def splits(left: Mapping[int, int], right: Mapping[int, int], length: int) -> list[tuple[int, int]]:
    """The entries of two sparse tables whose lengths, neither of them 0, add up to this one."""
    if len(left) <= len(right):
        return [(k, length - k) for k in left if 0 < k < length and length - k in right]
    return [(length - k, k) for k in right if 0 < k < length and length - k in left]


def _shortest_contexts(grammar: Grammar, form: Binary) -> list[int]:
    """For each symbol of the binary form, the fewest symbols that stand beside it in a word."""
    least = [1 if isinstance(symbol, str) else least_lengths(grammar)[symbol] for symbol in form.symbols]
    for [(left, right)] in form.bodies[len(least) :]:
        least.append(least[left] + least[right])
    beside: dict[int, int] = {}
    heap = [(0, 0)]
    while heap:
        length, head = heappop(heap)
        if head not in beside:
            beside[head] = length
            for body in form.bodies[head]:
                for symbol in body:
                    heappush(heap, (length + sum(least[each] for each in body) - least[symbol], symbol))
    return [beside[symbol] for symbol in range(len(least))]


class GrammarLayers:
    """The words of every symbol of a grammar's binary form.

    With `for_start`, for a trim grammar, a symbol gets only the words that fit into those of the start so far. That is
    what makes a large grammar affordable, whose expressions have most of the words and stand deep inside a program.
    """

    def __init__(self, grammar: Grammar, store: Store, for_start: bool = False) -> None:
        self.form, self.store = binary(grammar), store
        symbols = range(len(self.form.bodies))
        self.lag = [0] * len(symbols)
        if for_start and is_large(grammar):
            self.lag = _shortest_contexts(grammar, self.form)
        # What a symbol needs of a round is shorter than its own words, or else as long and earlier in the order.
        self.order = sorted(same_length_order(self.form), key=lambda group: -self.lag[group[0]])
        self.sets: list[dict[int, int]] = [
            {0: EMPTY_WORD} if s in self.form.nullable else {} for s in symbols
        ]
        self._lifted: dict[tuple[int, int], int] = {}
        self.done = 0

    def of(self, symbol: int, length: int) -> int:
        while self.done < length + self.lag[symbol]:
            self._extend(self.done + 1)
            self.done += 1
        return self.sets[symbol].get(length, NOTHING)

    def _extend(self, whole: int) -> None:
        store, form, sets, lifted = self.store, self.form, self.sets, self._lifted
        for group in self.order:
            if (length := whole - self.lag[group[0]]) < 1:
                continue
            words = store.union_of([lifted.get((symbol, length), NOTHING) for symbol in group])
            if (
                length == 1
                and not form.bodies[group[0]]
                and isinstance(terminal := form.symbols[group[0]], str)
            ):
                words = store.word([terminal])
            for body in (body for symbol in group for body in form.bodies[symbol] if len(body) == 2):
                left, right = sets[body[0]], sets[body[1]]
                store.budget.spend(6 + 2 * min(len(left), len(right)))
                for i, j in splits(left, right, length):
                    words = store.union(words, store.concat(left[i], right[j]))
            for symbol in group if words else ():
                sets[symbol][length] = words
                for head in form.lifts.get(symbol, ()):
                    lifted[head, length] = store.union(lifted.get((head, length), NOTHING), words)
        store.budget.spend(3 * len(sets))


def automaton_layers(nfa: NFA, store: Store) -> Layer:
    """For an automaton without ε-moves. Row n has the words of length n that each state accepts."""
    rows = [{state: EMPTY_WORD if state in nfa.finals else NOTHING for state in nfa.states}]

    def onward(state: str) -> int:
        targets = (nfa.targets[state].get(symbol, ()) for symbol in store.alphabet)
        return store.node([store.union_of(map(rows[-1].__getitem__, states)) for states in targets])

    def layer(length: int) -> int:
        while len(rows) <= length:
            rows.append({state: onward(state) for state in nfa.states})
        return rows[length][nfa.start]

    return layer
