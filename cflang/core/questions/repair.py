"""The fewest edits found that make an answer agree with a language."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from cflang.core.language import Language
from cflang.core.mending.answers import Written
from cflang.core.mending.search import Draft, Edit, search_for
from cflang.core.questions.comparison import Comparison, compare

MOST_EDITS = 3
_UNITS = 3_000_000  # for each number of edits
_MOST_REFUTED = 12


class Repair(NamedTuple):
    """`comparison` is that of the result with the language, and is never a no."""

    result: Language
    edits: Sequence[Edit]
    comparison: Comparison


def repair(written: Written, target: Language, upto: int | None, effort: int) -> Repair | None:
    """Each draft that has the right short words is put to the provers. A word that refutes it is kept for the next."""
    before = compare(written, target, True, upto, effort)
    if before.holds is not False:
        return Repair(written, [], before)
    search, refuted = search_for(written, target, before.witness, upto), set[Draft]()
    for draft in search.fewest(MOST_EDITS, _UNITS * effort):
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
    return None
