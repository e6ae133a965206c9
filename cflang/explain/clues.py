"""Where to look in a wrong answer. Nothing here quotes a rule or a move that the answer does not have."""

from __future__ import annotations

from collections.abc import Sequence

from cflang.core.automata.pda import Move
from cflang.core.grammar.value import Grammar, Rule
from cflang.core.language import Language
from cflang.core.mending.answers import Part
from cflang.core.mending.blame import Departure, Needed
from cflang.core.mending.clues import Places, Suspects
from cflang.core.words import Word, show
from cflang.explain.diagnosis import part_named
from cflang.phrases import counted, listed


def _why(found: Suspects, word: Word, alphabet: Sequence[str]) -> str:
    it = "it" if len(found.parts) == 1 else "each"
    match found:
        case Departure(position=position) if position == len(word):
            return "the word ends there, but right words only begin so"
        case Departure(position=position):
            return f"no right word begins with {show(word[: position + 1], alphabet)}"
        case Needed(cures=False):
            return f"some of the extra words need {it}"
        case Needed(loses=True):
            return f"every extra word needs {it}, but so do some right ones"
        case Needed():
            return f"every extra word needs {it}, and no right one does"
    if found.others:
        return f"an edit to {it}, and {counted(found.others, 'other edit')}, would give the right words"
    return f"an edit to {it} would give the right words"


def named(parts: Sequence[Part], answer: Language) -> str:
    if len(parts) > 1 and all(isinstance(part, Rule) for part in parts):
        return f"the rules {listed(parts, most=5)}"
    return listed((part_named(part, answer) for part in parts), most=5)


def why_suspect(found: Suspects, answer: Language, word: Word) -> str:
    why = _why(found, word, answer.alphabet)
    return f"The * marks {named(found.parts, answer)}: {why} (checked up to length {found.reached})."


def _gap(part: Part) -> str:
    if isinstance(part, Rule):
        return f"a rule for {part.head} may be missing"
    return (
        f"a move from {part.source} may be missing"
        if isinstance(part, Move)
        else "a final state may be missing"
    )


def no_small_mend(answer: Language) -> str:
    return (
        f"it may need another {'variable' if isinstance(answer, Grammar) else 'state'}, or another approach"
    )


def where_to_look(found: Places, answer: Language) -> str:
    looks = [f"look at {named(found.wrong, answer)}"] if found.wrong else []
    return "; ".join(dict.fromkeys([*looks, *map(_gap, found.lacking)]))
