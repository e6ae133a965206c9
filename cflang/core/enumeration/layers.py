"""The words of any language, length by length."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from cflang.core.automata.finite import everything_over
from cflang.core.budget import Budget
from cflang.core.grammar.simplify import trimmed
from cflang.core.language import Language
from cflang.core.languages.bylength import GrammarLayers, Layer, automaton_layers
from cflang.core.languages.combination import Combination, Sieved
from cflang.core.languages.convert import is_regular_value, small_automaton, to_grammar
from cflang.core.languages.finite import Finite
from cflang.core.languages.wordsets import EMPTY_WORD, NOTHING, Store, room_for
from cflang.core.setbuilder.value import SetBuilder
from cflang.core.setbuilder.words import words_of_length
from cflang.core.words import alphabet_of


def _all_symbols(language: Language) -> Iterator[str]:
    yield from language.alphabet
    if isinstance(language, Combination | SetBuilder):
        for operand in language.operands:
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
            return automaton_layers(small_automaton(language), store)
        if isinstance(language, SetBuilder):
            return lambda n: words_of_length(language, n, store, self.at)
        if isinstance(language, Sieved):
            superset = language.superset()
            return lambda n: store.union_of(
                [store.word(w) for w in store.words(self.at(superset, n)) if language.has(w, store.budget)]
            )
        if isinstance(language, Combination):
            return self._combination(language)
        layers = GrammarLayers(trimmed(to_grammar(language).value), store, for_start=True)
        return lambda n: layers.of(0, n)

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
                return NOTHING if length else node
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
