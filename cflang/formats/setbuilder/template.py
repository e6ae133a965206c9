"""Words in terms of p, for the pumping lemma."""

from __future__ import annotations

import re
from collections.abc import Sequence

from cflang.core.errors import CflangError
from cflang.core.language import Language
from cflang.core.setbuilder.terms import Term, spell_out
from cflang.core.words import Word
from cflang.formats.setbuilder.patterns import (
    PatternReader,
    as_typed,
)


def _blocks(text: str) -> list[tuple[str, Term]]:
    """The blocks of a pattern without word variables, each with its text."""

    def no_language(_: str) -> tuple[Language, str]:
        raise CflangError("a pattern has only symbols and exponents")

    reader, blocks = PatternReader(as_typed(text), no_language, lambda _: None), []
    reader.words, start = [], 0
    while block := reader.item("(?!)", grouped=False):
        blocks.append((reader.text[start : reader.at].strip(), block))
        start = reader.at
    return blocks


class Template:
    """A word in terms of p, such as 0^p 1^p 2^p, as a row of blocks."""

    def __init__(self, text: str, alphabet: Sequence[str]) -> None:
        tokens = sorted((symbol for symbol in alphabet if len(symbol) > 1), key=len, reverse=True)
        if tokens:
            text = re.sub(
                rf"\"[^\"]*\"|({'|'.join(map(re.escape, tokens))})",
                lambda m: f'"{m[1]}"' if m[1] else m[0],
                text,
            )
        self._blocks = _blocks(text)
        self._counters = Term("seq", tuple(block for _, block in self._blocks)).leaves("name")
        if len(self._counters) > 1:
            raise CflangError(
                f"the word may depend on p only, but it has {' and '.join(self._counters)}",
                'write "0^p 1^(2p)"',
            )

    def name(self, number: int) -> str:
        texts = [text for text, _ in self._blocks]
        return texts[number] + f" (block {number + 1})" * (texts.count(texts[number]) > 1)

    def blocks(self, p: int) -> list[Word]:
        words = []
        for text, block in self._blocks:
            if (word := spell_out(block, dict.fromkeys(self._counters, (p, p)), {})) is None:
                raise CflangError(
                    f"for p = {p}, the exponent in {text} is no whole number from 0 up",
                    "from=2 starts at a larger p",
                )
            words.append(word)
        return words

    def word(self, p: int) -> Word:
        return tuple(symbol for block in self.blocks(p) for symbol in block)
