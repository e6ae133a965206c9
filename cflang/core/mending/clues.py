"""Where to look in a wrong answer. These searches are quick, go by the short words, and prove nothing."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from cflang.core.language import Language
from cflang.core.mending.answers import Part, Written
from cflang.core.mending.blame import Suspect, suspects
from cflang.core.mending.yardstick import Yardstick, as_answer
from cflang.core.words import Word

_UNITS = 300_000


class Wrong(NamedTuple):
    """An answer that should have just the words of the target, or with `may_lack` only some of them."""

    answer: Written
    target: Language
    upto: int | None = None
    may_lack: bool = False


class Changeable(NamedTuple):
    """A change to this part gives the right words up to the length `reached`."""

    part: Part
    reached: int


class Places(NamedTuple):
    """The parts that a few edits would drop or change, and those that they would add."""

    wrong: Sequence[Part]
    lacking: Sequence[Part]
    reached: int


def places(wrong: Wrong, witness: Word, most: int) -> Places:
    from cflang.core.mending.search import Draft, search_for

    search = search_for(wrong.answer, wrong.target, witness, wrong.upto)
    edits = search.edits(next(search.fewest(most, _UNITS * most), Draft()))
    lacking = [new for old, new in edits if new and not old]
    return Places([old for old, _ in edits if old], lacking, search.yardstick.horizon)


def suspect(wrong: Wrong, extra: Word) -> Suspect | Changeable | None:
    """A part in the tree or run of an extra word. Where dropping parts does not single one out, a mend may."""
    answer = as_answer(wrong.answer, wrong.target)
    yardstick = Yardstick(wrong.answer, wrong.target, 10_000, min(len(extra), 40) + 2, wrong.upto)
    found = suspects(answer, extra, yardstick, _UNITS)
    is_plain = len(found) == 1 and found[0].cures and not found[0].loses
    if found and not is_plain and not wrong.may_lack:
        mend = places(wrong, extra, 1)
        if mend.wrong and mend.wrong[0] in answer.used_for(answer.parts, extra):
            return Changeable(mend.wrong[0], mend.reached)
    return found[0] if found else None
