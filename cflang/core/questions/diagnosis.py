"""How an answer differs from its language, in both directions, and where in the answer to look."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from cflang.core.budget import Budget, OutOfBudget
from cflang.core.enumeration.layers import Layers
from cflang.core.language import Language
from cflang.core.languages.wordsets import room_for
from cflang.core.mending.answers import Written
from cflang.core.mending.blame import Blame, only_in_extras
from cflang.core.mending.yardstick import Yardstick, as_answer
from cflang.core.proofs.claims import Established
from cflang.core.questions.comparison import BothInclusions, Comparison, compare
from cflang.core.words import Word

EXAMPLES = 3


class Excess(NamedTuple):
    """The first words that one language has and another lacks, and the comparison that found them."""

    words: Sequence[Word]
    comparison: Comparison


def excess(one: Language, other: Language, upto: int | None, effort: int) -> Excess:
    found = compare(one, other, False, upto, effort)
    if found.holds is not False or len(found.only[0]) >= EXAMPLES or not found.is_first:
        return Excess(found.only[0][:EXAMPLES], found)
    layers, words = Layers([one, other], Budget(300_000 * effort)), list[Word]()
    last = 3 * len(found.witness) + 60 if upto is None else upto
    with suppress(OutOfBudget), room_for(last):
        for length in range(len(found.witness), last + 1):
            words += islice(
                layers.store.words(layers.store.minus(layers.at(one, length), layers.at(other, length))),
                EXAMPLES,
            )
            if len(words) >= EXAMPLES:
                break
    return Excess(max(words, found.only[0], key=len)[:EXAMPLES], found)


def equality(extra: Excess, missing: Excess) -> Comparison:
    """The two inclusions as one comparison."""
    forth, back = extra.comparison, missing.comparison
    reached = min(forth.reached, back.reached)
    if extra.words or missing.words:
        whole = Comparison(False, reached, (extra.words, missing.words))
        is_first = all(
            each.is_first and (each.holds is not None or each.reached >= len(whole.witness))
            for each in (forth, back)
        )
        return whole._replace(is_first=is_first)
    halves = {at: each.proof for at, each in enumerate((forth, back)) if isinstance(each.proof, Established)}
    if forth.holds and back.holds:
        return Comparison(True, reached, proof=BothInclusions(*halves.values()) if len(halves) == 2 else None)
    return Comparison(None, reached, halves=halves, gaps=[*forth.gaps, *back.gaps])


def blame(written: Written, target: Language, extra: Word, upto: int | None, effort: int) -> Blame | None:
    """None where the answer is too large, or its first extra word too long."""
    yardstick = Yardstick(written, target, 30_000 * effort, min(len(extra), 60) + 4, upto)
    if len(extra) > yardstick.horizon:
        return None
    return only_in_extras(as_answer(written, target), yardstick, 3_000_000 * effort)
