"""What a word that tells two languages apart shows about the one that is somebody's answer."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cflang.core.automata.finite import NFA
from cflang.core.automata.pda import PDA
from cflang.core.budget import attempt
from cflang.core.grammar.value import Grammar
from cflang.core.language import Language
from cflang.core.mending.answers import Part
from cflang.core.questions.decidable import member
from cflang.core.words import Word
from cflang.explain import diagnosis
from cflang.explain.inline import paragraph
from cflang.lang.membership import pointer
from cflang.render.document import Block

_UNITS = 4_000_000  # evidence is left out where it would take longer than the answer


class Party(NamedTuple):
    name: str
    language: Language


def is_written(language: Language) -> bool:
    return isinstance(language, Grammar | PDA | NFA)


def _leaves(answer: Party, word: Word) -> tuple[str, int | None]:
    """A sentence, and the position in the word, if there is one to point at."""
    with attempt(_UNITS):
        if stuck := member(answer.language, word).stuck:
            sentence = diagnosis.where_it_leaves(answer.name, word, stuck, answer.language)
            return sentence, stuck.length if word and (stuck.expected or stuck.may_end) else None
    return "", None


def missing_word(answer: Party, word: Word) -> Iterator[Block]:
    name = answer.name.replace("the ", "The ", 1)
    sentence, position = _leaves(answer._replace(name=name), word)
    if sentence:
        yield paragraph(f"{sentence}.")
    if position is not None:
        yield from pointer(word, position)


def its_word(party: Party, word: Word, suspects: Sequence[Part] = ()) -> list[Block]:
    with attempt(_UNITS):
        return list(diagnosis.how_it_has(party.language, party.name, word, suspects))
    return []


def extra_word(
    answer: Party, target: Language, word: Word, upto: int | None, most_edits: int
) -> Iterator[Block]:
    if not isinstance(answer.language, Grammar | PDA | NFA) or len(word) > diagnosis.LONGEST_SHOWN:
        return
    from cflang.core.mending.clues import Wrong, suspects
    from cflang.explain.clues import why_suspect

    found = None
    with attempt(_UNITS):
        found = suspects(Wrong(answer.language, target, upto, most_edits), word)
    yield from its_word(answer, word, found.parts if found else ())
    if found:
        yield paragraph(why_suspect(found, answer.language, word))


def where_to_look(answer: Language, target: Language, word: Word, upto: int | None) -> str:
    """For an answer that should be equal to the target, by a few edits that would mend it."""
    from cflang.core.mending.clues import Wrong, places
    from cflang.explain import clues

    if isinstance(answer, Grammar | PDA | NFA):
        with attempt(_UNITS):
            return clues.where_to_look(places(Wrong(answer, target, upto, 2), word), answer)
    return ""


def _hint_for_extra(answer: Language, target: Language, word: Word, upto: int | None) -> str:
    from cflang.core.mending.clues import Wrong, suspects
    from cflang.explain.clues import named

    if isinstance(answer, Grammar | PDA | NFA):
        with attempt(_UNITS):
            if found := suspects(Wrong(answer, target, upto, 0), word):
                return f"look at {named(found.parts, answer)}"
    return ""


def hint(
    handed_in: Sequence[object],
    has: Language,
    lacks: Language,
    word: Word,
    upto: int | None,
    is_equality: bool,
) -> str:
    """It speaks only of a language that was itself handed in: any other may hold rules of the sheet."""
    if any(has is each for each in handed_in):
        look = where_to_look(has, lacks, word, upto) if is_equality else ""
        return look or _hint_for_extra(has, lacks, word, upto)
    if not any(lacks is each for each in handed_in):
        return ""
    look = where_to_look(lacks, has, word, upto) if is_equality else ""
    return "; ".join(filter(None, [_leaves(Party("your answer", lacks), word)[0], look]))
