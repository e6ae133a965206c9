"""The short words of a language, against which many versions of an answer are held."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from cflang.core.budget import Budget, OutOfBudget
from cflang.core.enumeration.layers import Layers
from cflang.core.grammar.value import Grammar
from cflang.core.language import Language
from cflang.core.languages.bylength import GrammarLayers
from cflang.core.languages.convert import to_grammar
from cflang.core.languages.membership import accepts
from cflang.core.languages.wordsets import room_for
from cflang.core.mending.answers import Answer, Written
from cflang.core.words import Word, alphabet_of

_LONGEST = 24
_PAST_A_GAP = 6  # how far to go on after the first missing word


class Tally(NamedTuple):
    """The first extra word. If there is none: the first missing one, and the share that is missing at each length."""

    extra: Word | None = None
    missing: Word | None = None
    lacking: float = 0

    @property
    def agrees(self) -> bool:
        return self.extra is None and self.missing is None


def as_answer(written: Written, target: Language) -> Answer:
    alphabet = alphabet_of([*written.alphabet, *target.alphabet])
    if isinstance(written, Grammar):
        from cflang.core.mending.rules import GrammarAnswer

        return GrammarAnswer(written, alphabet)
    from cflang.core.mending.moves import MachineAnswer

    return MachineAnswer(written, alphabet)


class Yardstick:
    """It has the lengths up to `horizon` that so many units pay for, and ten times as many to reach `least`.

    Work beyond that is charged to `budget`, which the caller fills.
    """

    def __init__(
        self, answer: Language, target: Language, units: int, least: int, most: int | None = None
    ) -> None:
        self.target, self.budget = target, Budget(10 * units)
        layers = Layers([answer, target], self.budget)
        self.store, self.right = layers.store, list[int]()
        self.long_words: dict[Word, bool] = {}  # with whether the target has them
        last = max(_LONGEST, least) if most is None else min(max(_LONGEST, least), most)
        with suppress(OutOfBudget), room_for(last):
            for length in range(last + 1):
                if length > least and self.budget.left < 9 * units:
                    break
                layers.at(answer, length)
                self.right.append(layers.at(target, length))
        self.horizon = len(self.right) - 1

    def words(self, language: Language) -> Iterator[tuple[int, int]]:
        """For each length, the words of the language and those of the target, as nodes."""
        grammar = to_grammar(language).value
        self.budget.spend((100 + 12 * grammar.size) * (1 if grammar is language else 4))
        layers = GrammarLayers(grammar, self.store)
        return ((layers.of(0, length), right) for length, right in enumerate(self.right))

    def tally(self, language: Language) -> Tally:
        store, missing, lacking = self.store, None, 0.0
        for length, (mine, right) in enumerate(self.words(language)):
            if mine == right:
                continue
            if extra := store.minus(mine, right):
                return Tally(next(store.words(extra)))
            if missing is None:
                missing = next(store.words(store.minus(right, mine)))
            lacking += 1 - store.count(mine) / store.count(right)
            if length >= len(missing) + _PAST_A_GAP:
                return Tally(None, missing, lacking + self.horizon - length)
        for word, is_right in self.long_words.items():
            self.budget.spend(200 + 20 * len(word) ** 2)
            if accepts(language, word) != is_right:
                if not is_right:
                    return Tally(word)
                missing, lacking = word if missing is None else missing, lacking + 1
        return Tally(None, missing, lacking)
