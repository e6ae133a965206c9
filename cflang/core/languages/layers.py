"""The words of any language, length by length."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping

from cflang.core.automata.finite import DFA, NFA, Edge
from cflang.core.budget import Budget
from cflang.core.grammar.simplify import trimmed
from cflang.core.grammar.value import Grammar
from cflang.core.graphs import components
from cflang.core.language import Language
from cflang.core.languages.combination import Combination
from cflang.core.languages.convert import is_regular_value, small_automaton, to_grammar
from cflang.core.languages.finite import Finite
from cflang.core.languages.wordsets import EMPTY_WORD, NOTHING, Store, room_for
from cflang.core.parsing.binary import Binary, binary
from cflang.core.setbuilder.value import SetBuilder
from cflang.core.setbuilder.words import words_of_length
from cflang.core.words import alphabet_of

Layer = Callable[[int], int]


def same_length_order(form: Binary) -> list[list[int]]:
    """Groups of symbols that pass words on unchanged among themselves, each after those it gets words from."""
    return components(range(len(form.bodies)), lambda symbol: form.lifts.get(symbol, ()))[::-1]


def splits(left: Mapping[int, int], right: Mapping[int, int], length: int) -> list[tuple[int, int]]:
    """The entries of two sparse tables whose lengths, neither of them 0, add up to this one."""
    if len(left) <= len(right):
        return [(k, length - k) for k in left if 0 < k < length and length - k in right]
    return [(length - k, k) for k in right if 0 < k < length and length - k in left]


class GrammarLayers:
    """The words of every symbol of a grammar's binary form."""

    def __init__(self, grammar: Grammar, store: Store) -> None:
        self.form, self.store = binary(grammar), store
        self.order = same_length_order(self.form)
        symbols = range(len(self.form.bodies))
        self.sets: list[dict[int, int]] = [
            {0: EMPTY_WORD} if s in self.form.nullable else {} for s in symbols
        ]
        self.done = 0

    def of(self, symbol: int, length: int) -> int:
        while self.done < length:
            self._extend(self.done + 1)
            self.done += 1
        return self.sets[symbol].get(length, NOTHING)

    def _extend(self, length: int) -> None:
        store, form, sets = self.store, self.form, self.sets
        new = [NOTHING] * len(sets)
        if length == 1:
            new[: len(form.symbols)] = [
                store.word([s]) if isinstance(s, str) else NOTHING for s in form.symbols
            ]
        for group in self.order:
            words = store.union_of([new[symbol] for symbol in group])
            for body in (body for symbol in group for body in form.bodies[symbol] if len(body) == 2):
                left, right = sets[body[0]], sets[body[1]]
                store.budget.spend(6 + 2 * min(len(left), len(right)))
                for i, j in splits(left, right, length):
                    words = store.union(words, store.concat(left[i], right[j]))
            for symbol in group if words else ():
                sets[symbol][length] = words
                for head in form.lifts.get(symbol, ()):
                    new[head] = store.union(new[head], words)
        store.budget.spend(3 * len(sets))


def _all_symbols(language: Language) -> Iterator[str]:
    yield from language.alphabet
    if isinstance(language, Combination | SetBuilder):
        for operand in language.operands if isinstance(language, Combination) else language.domains.values():
            yield from _all_symbols(operand)


class Layers:
    """Several languages in one store."""

    def __init__(self, languages: Iterable[Language], budget: Budget) -> None:
        self.store = Store(alphabet_of(s for language in languages for s in _all_symbols(language)), budget)
        self._layers: dict[int, tuple[Language, Layer, dict[int, int]]] = {}

    def at(self, language: Language, length: int) -> int:
        """The node for the words of this length."""
        if id(language) not in self._layers:
            self._layers[id(language)] = language, self._layer(language), {}
        _, layer, known = self._layers[id(language)]
        if length not in known:
            self.store.budget.spend(20)
            with room_for(length):
                known[length] = layer(length)
        return known[length]

    def _layer(self, language: Language) -> Layer:
        store = self.store
        if isinstance(language, Finite):
            by_length: dict[int, list[tuple[str, ...]]] = {}
            for word in language.words:
                by_length.setdefault(len(word), []).append(word)
            return lambda n: store.union_of(map(store.word, by_length.get(n, ())))
        if is_regular_value(language):
            return self._automaton(small_automaton(language))
        if isinstance(language, SetBuilder):
            return lambda n: words_of_length(language, n, store, self.at)
        if isinstance(language, Combination):
            return self._combination(language)
        layers = GrammarLayers(trimmed(to_grammar(language).value), store)
        return lambda n: layers.of(0, n)

    def _automaton(self, nfa: NFA) -> Layer:
        store = self.store
        rows = [{state: EMPTY_WORD if state in nfa.finals else NOTHING for state in nfa.states}]

        def onward(state: str) -> int:
            targets = (nfa.targets[state].get(symbol, ()) for symbol in store.alphabet)
            return store.node([store.union_of(map(rows[-1].__getitem__, states)) for states in targets])

        def layer(length: int) -> int:
            while len(rows) <= length:
                rows.append({state: onward(state) for state in nfa.states})
            return rows[length][nfa.start]

        return layer

    def _combination(self, language: Combination) -> Layer:
        store, at, first, last = self.store, self.at, language.operands[0], language.operands[-1]

        def joined(left: Language, right: Language, length: int, least: int) -> int:
            store.budget.spend(4 * length)
            # The right operand goes from short to long, as it may be this very language.
            lengths = range(length, least - 1, -1)
            return store.union_of([store.concat(at(left, k), at(right, length - k)) for k in lengths])

        match language.operation:
            case "intersection" | "union" | "difference":
                combine = {"intersection": store.common, "union": store.union}.get(
                    language.operation, store.minus
                )
                return lambda n: combine(at(first, n), at(last, n))
            case "complement":
                everything = everything_over(language.alphabet)
                return lambda n: store.minus(at(everything, n), at(first, n))
            case "concatenation":
                return lambda n: joined(first, last, n, 0)
            case "star":
                return lambda n: joined(first, language, n, 1) if n else EMPTY_WORD
            case "reversal":
                mirror = store.mirror()
                return lambda n: mirror(at(first, n))
        return self._image(language) if language.operation == "image" else self._preimage(language)

    def _image(self, language: Combination) -> Layer:
        store, images = self.store, dict(zip(language.symbols, language.operands[1:]))
        known: dict[tuple[int, int], int] = {}

        def image(node: int, length: int) -> int:
            if node <= EMPTY_WORD:
                return node * (length == 0)
            if (node, length) not in known:
                store.budget.spend(10 * length)
                known[node, length] = store.union_of(
                    [
                        store.concat(front, image(child, length - k))
                        for symbol, child in zip(store.alphabet, store.children[node])
                        for k in range(1, length + 1 if child else 0)
                        if (front := self.at(images[symbol], k))
                    ]
                )
            return known[node, length]

        return lambda n: store.union_of([image(self.at(language.operands[0], m), n) for m in range(n + 1)])

    def _preimage(self, language: Combination) -> Layer:
        store, images = self.store, language.words
        known: dict[tuple[int, int], int] = {}

        def sources(node: int, length: int) -> int:
            if not length or not node:
                return int(node == EMPTY_WORD)
            if (node, length) not in known:
                rests = [store.after(node, images[s]) if s in images else NOTHING for s in store.alphabet]
                known[node, length] = store.node([sources(rest, length - 1) for rest in rests])
            return known[node, length]

        longest = max(map(len, images.values()))
        return lambda n: store.union_of(
            [sources(self.at(language.operands[0], m), n) for m in range(n * longest + 1)]
        )


def everything_over(alphabet: Iterable[str]) -> NFA:
    return DFA("q", ["q"], (Edge("q", symbol, "q") for symbol in alphabet))
