"""Languages built by operations under which the context-free ones are not closed.

They stay unevaluated, and membership asks their operands.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Literal

from cflang.core.graphs import search
from cflang.core.language import Decidable, Language
from cflang.core.languages.membership import accepts
from cflang.core.limits import Meter, check
from cflang.core.words import Word, alphabet_of

Operation = Literal[
    "intersection",
    "difference",
    "complement",
    "union",
    "concatenation",
    "star",
    "reversal",
    "image",
    "preimage",
]

_COUNTEREXAMPLES = {
    "intersection": "{aⁿbⁿcᵐ} and {aᵐbⁿcⁿ} are context-free, and their intersection {aⁿbⁿcⁿ} is not. "
    "It would be if either operand were regular.",
    "difference": "Σ* − L is the complement of L, "
    "and the context-free complement of {ww} has {ww} as its own, "
    "which is not context-free. It would be if the right operand were regular.",
    "complement": "the words that are not of the form ww are context-free, and {ww} is not. "
    "It would be if the operand were regular, or a deterministic PDA.",
}


class Combination(Decidable):
    """For an image the operands after the first are the images of `symbols`; a preimage has `words`."""

    noun = "a language that need not be context-free"

    def __init__(
        self,
        operation: Operation,
        *operands: Language,
        alphabet: Iterable[str] | None = None,
        symbols: tuple[str, ...] = (),
        words: Mapping[str, Word] | None = None,
    ) -> None:
        self.operation, self.operands, self.symbols, self.words = operation, operands, symbols, words or {}
        self._alphabet = alphabet_of(
            (s for each in operands for s in each.alphabet) if alphabet is None else alphabet
        )
        self.depth: int = 1 + max(
            (each.depth for each in operands if isinstance(each, Combination)), default=0
        )
        check("nesting", self.depth, "this language")

    @property
    def alphabet(self) -> tuple[str, ...]:
        return self._alphabet

    @property
    def why_no_grammar(self) -> str:
        for operand in self.operands:
            if isinstance(operand, Decidable):
                return f"this {self.operation} has an operand with no grammar: {operand.why_no_grammar}"
        return f"this {self.operation} need not be context-free: {_COUNTEREXAMPLES[self.operation]}"

    def accepts(self, word: Word) -> bool:
        first, last = self.operands[0], self.operands[-1]
        match self.operation:
            case "intersection":
                return accepts(first, word) and accepts(last, word)
            case "union":
                return accepts(first, word) or accepts(last, word)
            case "difference":
                return accepts(first, word) and not accepts(last, word)
            case "complement":
                return set(word) <= set(self.alphabet) and not accepts(first, word)
            case "reversal":
                return accepts(first, word[::-1])
            case "preimage":
                spelt = set(word) <= self.words.keys()
                return spelt and accepts(
                    first, tuple(letter for symbol in word for letter in self.words[symbol])
                )
        meter = Meter("work", f"deciding membership in this {self.operation}")

        def has(language: Language, part: Word) -> bool:
            meter.add(20 + 4 * len(part))
            return accepts(language, part)

        def ends(language: Language, start: int) -> Iterable[int]:
            return (end for end in range(start + 1, len(word) + 1) if has(language, word[start:end]))

        if self.operation == "concatenation":
            return any(has(first, word[:cut]) and has(last, word[cut:]) for cut in range(len(word) + 1))
        if self.operation == "star":
            return len(word) in search([0], lambda start: ends(first, start))
        # No image holds ε, so a word has finitely many sources.
        sources: list[tuple[Word, int]] = [((), 0)]
        while sources:
            source, start = sources.pop()
            if start == len(word) and has(first, source):
                return True
            for symbol, image in zip(self.symbols, self.operands[1:]):
                sources += [((*source, symbol), end) for end in ends(image, start)]
        return False

    def explain(self, word: Word) -> str:
        if self.operation in ("intersection", "union", "difference"):
            left, right = ("has" if accepts(operand, word) else "lacks" for operand in self.operands)
            return f"the left operand of the {self.operation} {left} it, and the right one {right} it"
        if self.operation == "complement":
            if not set(word) <= set(self.alphabet):
                return "it is not a word over the alphabet of the complement"
            return f"the complemented language {'lacks' if self.accepts(word) else 'has'} it"
        return f"{'some' if self.accepts(word) else 'no'} way to form it by the {self.operation} works"
