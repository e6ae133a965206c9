"""Configurations and computations in the states and symbols of a machine."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import combinations, islice

from cflang.core.automata.pda import PDA
from cflang.core.errors import Unreadable
from cflang.core.handwork.chains import Line
from cflang.core.handwork.computations import Configuration
from cflang.formats.work.chains import notes_on, numbered
from cflang.formats.work.vocabulary import Vocabulary
from cflang.syntax.spelling import Reading
from cflang.syntax.tokens import Text
from cflang.syntax.work.chains import Link, parse_chain
from cflang.syntax.work.markup import written_lines
from cflang.syntax.work.tables import cells_of, columns

_NOTHING = ("", "e", "-", "_", "∅", "[]", '""', "empty")
_MOST_CUTS = 2000  # where the input or the stack has commas


class _Reader:
    """A machine that never uses its stack has configurations of two parts."""

    def __init__(self, pda: PDA) -> None:
        self.states, self.input, self.stack = map(Vocabulary, (pda.states, pda.alphabet, pda.stack_alphabet))
        self.all = Vocabulary([*pda.states, *pda.alphabet, *pda.stack_alphabet])
        self.has_stack = bool(pda.stack_alphabet)
        self.example = "a configuration is (state, remaining input" + (", stack)" if self.has_stack else ")")

    def _row(self, vocabulary: Vocabulary[str], text: Text, whose: str) -> tuple[str, ...]:
        text = text.stripped()
        if text.chars in _NOTHING and not vocabulary.spell(text.chars):
            return ()
        return vocabulary.read(text, whose)

    def _state(self, text: Text) -> str:
        text = text.stripped()
        if self.states.spell(text.chars) and len(names := self.states.read(text, "")) == 1:
            return names[0]
        if re.fullmatch(r"[\w']+", text.chars):
            return text.chars
        raise Unreadable("a state must come first here", self.example, text.whole)

    def of_parts(self, parts: Sequence[Text]) -> Configuration:
        stack = self._row(self.stack, parts[2], "the machine's stack") if parts[2:] else ()
        rest = self._row(self.input, parts[1], "the machine's input")
        return Configuration(self._state(parts[0]), rest, stack)

    def _cuts(self, piece: Text) -> Iterator[list[Text]]:
        """The ways to take it apart, with those first in which each part can be read."""
        if (
            piece.chars[:1] + piece.chars[-1:] in ("()", "[]", "<>", "{}")
            and self.all.masked(piece.chars)[0] != "x"
        ):
            piece = piece.part(1, len(piece.chars) - 1)
        mask, sizes = self.all.masked(piece.chars), (2,) if self.has_stack else (1, 2)
        commas = [found.span() for found in re.finditer("," if "," in mask else ";", mask)]
        for size in sizes:
            for chosen in islice(combinations(commas, size), _MOST_CUTS):
                parts = piece.cut(chosen)
                if len(commas) == size or all(
                    each.spell(part.chars) for each, part in zip((self.states, self.input, self.stack), parts)
                ):
                    yield parts
        for parts in (cells_of(piece, self.all), [piece.part(*m.span()) for m in re.finditer(r"\S+", mask)]):
            if not commas and len(parts) - 1 in sizes:
                yield parts

    def configuration(self, piece: Text) -> Configuration:
        if piece.chars.startswith("δ("):
            piece = piece.part(1, len(piece.chars))
        if piece.chars.startswith("(") and not piece.chars.endswith(")") and not self.states.spell("("):
            raise Unreadable("this configuration does not end in )", self.example, piece.whole)
        if (parts := next(self._cuts(piece), None)) is None:
            raise Unreadable("this is no configuration", self.example, piece.whole)
        return self.of_parts(parts)


def read_computation(texts: Sequence[Text], pda: PDA) -> Reading[list[Line[Configuration]]]:
    reader = _Reader(pda)
    lines = written_lines(texts, reader.all, "computation", tabs_divide=True)
    titles = ["(current )?state", r"(\w+ )?input|rest|remaining", "stack"][: 3 if reader.has_stack else 2]
    if table := columns(lines, reader.all, *titles):
        links, items, notes = [Link("line")] * len(table), list(map(reader.of_parts, table)), list[str]()
    else:
        lines = written_lines(texts, reader.all, "computation")
        in_a_row = "" if reader.all.spell("(") else r"(?<=\))[\s,;]*(?=\()"
        chain = parse_chain(lines, reader.all, lambda _: False, in_a_row)
        links, notes = [link for link, _ in chain.pieces], list(notes_on(chain))
        items = [reader.configuration(piece) for _, piece in chain.pieces]
    return Reading(numbered(links, items, [False] * len(items)), tuple(notes))
