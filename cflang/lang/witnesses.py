"""What a word that tells two languages apart shows about the one that is somebody's answer."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from cflang.core.budget import attempt
from cflang.core.grammar.shape import is_large
from cflang.core.grammar.value import Grammar
from cflang.core.language import Language
from cflang.core.mending.answers import Part, Written
from cflang.core.questions.decidable import member
from cflang.core.words import Word
from cflang.explain import diagnosis
from cflang.explain.inline import paragraph
from cflang.lang.membership import pointer
from cflang.render.document import Block

if TYPE_CHECKING:
    from cflang.core.mending.clues import Suspects, Wrong

_UNITS = 4_000_000  # evidence is left out where it would take longer than the answer


class Party(NamedTuple):
    name: str
    language: Language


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


def is_large_pair(has: Language, lacks: Language) -> bool:
    return isinstance(has, Grammar) and isinstance(lacks, Grammar) and is_large(has) and is_large(lacks)


def lacking_rule(has: Party, lacks: Party, word: Word) -> Iterator[Block]:
    """Between large grammars a whole tree says little, and neither is an answer to be mended."""
    from cflang.core.differences.lack import lack
    from cflang.explain.differences import lack_blocks

    assert isinstance(has.language, Grammar) and isinstance(lacks.language, Grammar)
    yield from missing_word(lacks, word)
    if found := lack(has.language, lacks.language, word, _UNITS):
        yield from lack_blocks(found, has.name, lacks.name, word, has.language.alphabet)
    else:
        yield from its_word(has, word)


def as_wrong(answer: Language, target: Language, upto: int | None, most_edits: int) -> Wrong | None:
    """None for an answer that has neither rules nor moves."""
    if not isinstance(answer, Written):
        return None
    from cflang.core.mending.clues import Wrong

    return Wrong(answer, target, upto, most_edits)


def _suspects(wrong: Wrong, word: Word) -> Suspects | None:
    from cflang.core.mending.clues import suspects

    with attempt(_UNITS):
        return suspects(wrong, word)
    return None


def extra_word(name: str, wrong: Wrong | None, word: Word) -> Iterator[Block]:
    if wrong is None or len(word) > diagnosis.LONGEST_SHOWN:
        return
    from cflang.explain.clues import why_suspect

    found = _suspects(wrong, word)
    yield from its_word(Party(name, wrong.answer), word, found.parts if found else ())
    if found:
        yield paragraph(why_suspect(found, wrong.answer, word))


def where_to_look(wrong: Wrong | None, word: Word) -> str:
    """For an answer that should be equal to the target, by a few edits that would mend it."""
    from cflang.explain import clues

    if wrong:
        with attempt(_UNITS):
            return clues.where_to_look(wrong.places(word), wrong.answer)
    return ""


def _hint_for_extra(wrong: Wrong | None, word: Word) -> str:
    from cflang.explain.clues import named

    if wrong and (found := _suspects(wrong, word)):
        return f"look at {named(found.parts, wrong.answer)}"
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
        look = where_to_look(as_wrong(has, lacks, upto, 2), word) if is_equality else ""
        return look or _hint_for_extra(as_wrong(has, lacks, upto, 0), word)
    if not any(lacks is each for each in handed_in):
        return ""
    look = where_to_look(as_wrong(lacks, has, upto, 2), word) if is_equality else ""
    return "; ".join(filter(None, [_leaves(Party("your answer", lacks), word)[0], look]))
