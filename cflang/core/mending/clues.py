"""Where to look in a wrong answer. These searches are quick, go by the short words, and prove nothing."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from cflang.core.language import Language
from cflang.core.mending.answers import Part, Written
from cflang.core.mending.blame import Departure, Needed, departure, most_needed
from cflang.core.mending.yardstick import Yardstick, as_answer
from cflang.core.words import Word

_UNITS = 300_000


class Changeable(NamedTuple):
    """Edits to the parts, and so many `others`, give the right words up to the length `reached`."""

    parts: Sequence[Part]
    others: int
    reached: int


Suspects = Needed | Changeable | Departure


class Places(NamedTuple):
    """The parts that a few edits would drop or change, and those that they would add."""

    wrong: Sequence[Part]
    lacking: Sequence[Part]
    reached: int


class Wrong:
    """An answer that should have the words of the target. Where it need not have them all, no edits are tried."""

    def __init__(self, answer: Written, target: Language, upto: int | None, most_edits: int) -> None:
        self.answer, self.target, self.upto, self.most_edits = answer, target, upto, most_edits
        self._places: dict[Word, Places] = {}

    def places(self, witness: Word) -> Places:
        """The search is made once, for the suspects and for where to look."""
        from cflang.core.mending.search import Draft, search_for

        if witness not in self._places:
            search = search_for(self.answer, self.target, witness, self.upto)
            edits = search.edits(next(search.fewest(self.most_edits, _UNITS * self.most_edits), Draft()))
            lacking = [new for old, new in edits if new and not old]
            self._places[witness] = Places(
                [old for old, _ in edits if old], lacking, search.yardstick.horizon
            )
        return self._places[witness]


def suspects(wrong: Wrong, extra: Word) -> Suspects | None:
    """In the tree or run of an extra word. Where dropping parts does not single one out, a mend may."""
    answer = as_answer(wrong.answer, wrong.target)
    yardstick = Yardstick(wrong.answer, wrong.target, 10_000, min(len(extra), 40) + 4, wrong.upto)
    needed = most_needed(answer, extra, yardstick, _UNITS)
    if needed is None or (len(needed.parts) == 1 and needed.cures and not needed.loses):
        return needed
    used = set(answer.used_for(answer.parts, extra))
    mend = wrong.places(extra) if wrong.most_edits else Places((), (), 0)
    if parts := [part for part in mend.wrong if part in used]:
        return Changeable(parts, len(mend.wrong) + len(mend.lacking) - len(parts), mend.reached)
    is_telling = needed.parts and (len(used) == 1 or len(needed.parts) < len(used))
    return needed if is_telling else departure(answer, extra, yardstick)
