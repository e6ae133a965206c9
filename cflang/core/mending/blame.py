"""Which rules or moves are to blame for the extra words of an answer, as far as the short words show."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from cflang.core.budget import OutOfBudget
from cflang.core.language import Language
from cflang.core.languages.wordsets import room_for
from cflang.core.mending.answers import Answer, Part
from cflang.core.mending.yardstick import Yardstick
from cflang.core.words import Word


class Blame(NamedTuple):
    """The parts that some word uses, but no right one, up to the length `reached`."""

    parts: Sequence[Part]
    has_right_word: bool
    reached: int


class Needed(NamedTuple):
    """Without any one of the parts, up to the length `reached`: whether all extra words go, and whether right ones do."""

    parts: Sequence[Part]
    cures: bool
    loses: bool
    reached: int


class Departure(NamedTuple):
    """No right word up to the length `reached` has more of the extra word than so many symbols, or ends there."""

    parts: Sequence[Part]
    position: int
    reached: int


def _is_only_in_extras(answer: Answer, part: Part, yardstick: Yardstick) -> bool:
    is_used = False
    for mine, right in yardstick.words(answer.using(part)):
        if yardstick.store.common(mine, right):
            return False
        is_used = is_used or bool(mine)
    return is_used


def only_in_extras(answer: Answer, yardstick: Yardstick, units: int) -> Blame | None:
    """None if the units do not reach."""
    store, yardstick.budget.left = yardstick.store, units
    with suppress(OutOfBudget), room_for(yardstick.horizon):
        shared = [node for pair in yardstick.words(answer.original) if (node := store.common(*pair))]
        # A few trees clear most parts at little cost.
        cleared = {
            part for node in shared[:8] for part in answer.used_for(answer.parts, next(store.words(node)))
        }
        others = (part for part in answer.parts if part not in cleared)
        parts = [part for part in others if _is_only_in_extras(answer, part, yardstick)]
        return Blame(parts, bool(shared), yardstick.horizon)
    return None


def _shares(language: Language, yardstick: Yardstick, before: Sequence[int]) -> tuple[float, float]:
    """Of the extra words that there were, how many are left; and of the right ones, how many are lost."""
    store, left, lost = yardstick.store, 0.0, 0.0
    for (mine, right), whole in zip(yardstick.words(language), before):
        if extra := store.minus(mine, right):
            left += store.count(extra) / store.count(store.minus(whole, right))
        if gone := store.common(store.minus(whole, mine), right):
            lost += store.count(gone) / store.count(right)
    return left, lost


def most_needed(answer: Answer, word: Word, yardstick: Yardstick, units: int) -> Needed | None:
    """Of the parts for an extra word, those without which the fewest extra words are left, and then the fewest lost.

    There are none if each extra word can do without each. None if the word is too long, or the units do not reach.
    """
    yardstick.budget.left = units if len(word) <= yardstick.horizon else 0
    with suppress(OutOfBudget), room_for(yardstick.horizon):
        before = [mine for mine, _ in yardstick.words(answer.original)]
        shares = {}
        for part in dict.fromkeys(answer.used_for(answer.parts, word)):
            without = answer.made_of(tuple(each for each in answer.parts if each != part))
            shares[part] = _shares(without, yardstick, before)
        left, lost = min(shares.values(), default=(0, 0))
        helps = left < _shares(answer.original, yardstick, before)[0]
        parts = [part for part in shares if helps and shares[part] == (left, lost)]
        return Needed(parts, not left, bool(lost), yardstick.horizon)
    return None


def departure(answer: Answer, word: Word, yardstick: Yardstick) -> Departure | None:
    """The part with which the tree or run of an extra word leaves the right ones."""
    store, position = yardstick.store, 0
    while position < len(word) and any(store.after(right, word[: position + 1]) for right in yardstick.right):
        position += 1
    part = answer.part_at(word, position)
    return Departure([part], position, yardstick.horizon) if part else None
