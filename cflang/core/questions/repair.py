"""The fewest edits found that make an answer agree with a language."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from cflang.core.automata.finite import NFA
from cflang.core.automata.pda import PDA
from cflang.core.budget import OutOfBudget
from cflang.core.grammar.value import Grammar
from cflang.core.language import Language
from cflang.core.languages.membership import accepts
from cflang.core.languages.wordsets import room_for
from cflang.core.mending.search import Draft, Edit, Search
from cflang.core.mending.yardstick import Yardstick, as_answer
from cflang.core.questions.comparison import Comparison, compare
from cflang.core.words import Word

MOST_EDITS = 3
_UNITS = 3_000_000  # for each number of edits
_MOST_REFUTED = 12


class Repair(NamedTuple):
    """`comparison` is that of the result with the language, and is never a no."""

    result: Language
    edits: Sequence[Edit]
    comparison: Comparison


class NoRepair(NamedTuple):
    """`comparison` is that of the answer itself."""

    comparison: Comparison


def _search(written: Grammar | PDA | NFA, target: Language, witness: Word, upto: int | None) -> Search:
    yardstick = Yardstick(written, target, 40_000, min(len(witness), 40) + 3, upto)
    if len(witness) > yardstick.horizon:
        yardstick.long_words[witness] = accepts(target, witness)
    return Search(as_answer(written, target), yardstick)


def _drafts(search: Search, most: int, units: int) -> Iterator[Draft]:
    for edits in range(1, most + 1):
        search.budget.left = units
        with suppress(OutOfBudget), room_for(search.yardstick.horizon):
            yield from search.drafts(edits, units // 8)


def likely_edits(
    written: Grammar | PDA | NFA, target: Language, witness: Word, upto: int | None, most: int, units: int
) -> Sequence[Edit]:
    """Edits after which the short words are right, if a quick search finds any. Nothing is proved."""
    search = _search(written, target, witness, upto)
    return search.edits(next(_drafts(search, most, units), Draft()))


def repair(
    written: Grammar | PDA | NFA, target: Language, upto: int | None, effort: int
) -> Repair | NoRepair:
    """Each draft that has the right short words is put to the provers. A word that refutes it is kept for the next."""
    before = compare(written, target, True, upto, effort)
    if before.holds is not False:
        return Repair(written, [], before)
    search, refuted = _search(written, target, before.witness, upto), set[Draft]()
    for draft in _drafts(search, MOST_EDITS, _UNITS * effort):
        if draft in refuted:
            continue
        result = search.result(draft)
        after = compare(result, target, True, upto, effort)
        if after.holds is not False:
            return Repair(result, search.edits(draft), after)
        refuted.add(draft)
        search.learn(after.witness, after.witness in after.only[1])
        if len(refuted) >= _MOST_REFUTED * effort:
            break
    return NoRepair(before)
