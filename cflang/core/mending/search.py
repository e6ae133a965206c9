"""The search for few edits after which an answer has just the words of a yardstick.

Adding a part only adds words. So first some parts are dropped, one from the tree or run of each extra word. Then parts
are added for the missing words, as long as they bring no extra one. A drop and an addition may make one change.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import product, takewhile
from typing import NamedTuple

from cflang.core.budget import OutOfBudget
from cflang.core.language import Language
from cflang.core.languages.membership import accepts
from cflang.core.languages.wordsets import room_for
from cflang.core.mending.answers import Answer, Part, Parts, Written
from cflang.core.mending.yardstick import Tally, Yardstick, as_answer
from cflang.core.words import Word

_BEAM = 6  # the drafts that get a further addition
_BARRED = 8  # the extra words that are kept for a quick test


class Edit(NamedTuple):
    """An addition has no old part, and a drop no new one."""

    old: Part | None
    new: Part | None


class Draft(NamedTuple):
    dropped: Parts = ()
    added: Parts = ()


class Search:
    def __init__(self, answer: Answer, yardstick: Yardstick) -> None:
        self.answer, self.yardstick, self.budget = answer, yardstick, yardstick.budget
        self._tallies: dict[tuple[frozenset[Part], frozenset[Part]], Tally] = {}
        self._barred: list[Word] = []

    def edits(self, draft: Draft) -> list[Edit]:
        """The nearest pairs are changes."""
        pairs = [Edit(old, new) for old, new in product(*draft)]
        distances = {(o, n): d for o, n in pairs if o and n and (d := self.answer.distance(o, n)) is not None}
        changed: dict[Part, Part] = {}
        for old, new in sorted(distances, key=distances.__getitem__):
            if old not in changed and new not in changed.values():
                changed[old] = new
        edits = [Edit(old, changed.get(old)) for old in draft.dropped]
        return edits + [Edit(None, new) for new in draft.added if new not in changed.values()]

    def _parts(self, draft: Draft) -> Parts:
        return (*(part for part in self.answer.parts if part not in draft.dropped), *draft.added)

    def result(self, draft: Draft) -> Language:
        """With each changed part in the place of the old one."""
        edits = self.edits(draft)
        replaced = {old: new for old, new in edits if old}
        kept = (replaced.get(part, part) for part in self.answer.parts)
        return self.answer.made_of((*filter(None, kept), *(new for old, new in edits if new and not old)))

    def tally(self, draft: Draft) -> Tally:
        key = frozenset(draft.dropped), frozenset(draft.added)
        if key not in self._tallies:
            self._tallies[key] = found = self.yardstick.tally(self.answer.made_of(self._parts(draft)))
            if found.extra is not None and found.extra not in self._barred:
                self._barred = [found.extra, *self._barred][:_BARRED]
        return self._tallies[key]

    def learn(self, word: Word, is_right: bool) -> None:
        """A word that has refuted a draft."""
        self.yardstick.long_words[word] = is_right
        self._tallies = {key: tally for key, tally in self._tallies.items() if not tally.agrees}

    def _without_extras(self, most: int) -> list[Draft]:
        """The least sets of drops that leave no extra word, with those first that lose the fewest right ones."""
        pending, seen, found = [Draft()], {frozenset[Part]()}, list[Draft]()
        for draft in pending:
            if any(set(each.dropped) <= set(draft.dropped) for each in found):
                continue
            extra = self.tally(draft).extra
            if extra is None:
                found.append(draft)
            elif len(draft.dropped) < most:
                self.budget.spend(1000 + 20 * len(extra) ** 2)
                for part in reversed(self.answer.used_for(self._parts(draft), extra)):
                    if (dropped := frozenset((*draft.dropped, part))) not in seen:
                        seen.add(dropped)
                        pending.append(Draft((*draft.dropped, part)))
        return sorted(found, key=lambda draft: self.tally(draft).lacking)

    def _with_one_more_drop(self, drafts: Sequence[Draft], most: int) -> list[Draft]:
        """A wrong part may do no harm until the missing one is there."""
        shorter = (
            Draft((*draft.dropped, part))
            for draft in drafts[:2]
            for part in self.answer.parts
            if part not in draft.dropped and len(draft.dropped) < most
        )
        return sorted(shorter, key=lambda draft: self.tally(draft).lacking)

    def _is_safe(self, draft: Draft, needed: Word | None) -> bool:
        if not self.answer.may_work(self._parts(draft), needed, self._barred, self.budget):
            return False
        return self.tally(draft).extra is None

    def _extended(self, draft: Draft, most: int, units: int, by_variants: bool) -> Iterator[Draft]:
        """With one part more, and still no extra word. The part is a variant of a dropped one, or else any."""
        missing, parts, edits = self.tally(draft).missing, self._parts(draft), self.edits(draft)
        if missing is None:
            return
        safe, seen, floor = set(parts), {*self.answer.parts, *parts}, self.budget.left - units
        if by_variants:
            news: Iterable[Part] = (
                each for old, new in edits if old and not new for each in self.answer.variants(old)
            )
        else:
            news = self.answer.additions(parts, missing, safe.__contains__, self.budget)
        needed = None if by_variants and most > 1 else missing  # which may take two changes together
        for new in takewhile(lambda _: self.budget.left > floor, news):
            self.budget.spend(20)
            longer = Draft(draft.dropped, (*draft.added, new))
            is_allowed = new not in seen and (len(edits) < most or len(self.edits(longer)) <= most)
            seen.add(new)
            if is_allowed and self._is_safe(longer, needed):
                safe.add(new)
                yield longer

    def _round(
        self, drafts: Sequence[Draft], most: int, units: int, promising: list[Draft]
    ) -> Iterator[Draft]:
        for by_variants, draft in product((True, False), drafts):
            for longer in self._extended(draft, most, units, by_variants):
                if self.tally(longer).agrees:
                    yield from dict.fromkeys([self._as_changes(longer), longer])
                if not self.tally(longer).agrees:  # perhaps by a word that was learnt just now
                    promising.append(longer)

    def _best(self, drafts: Sequence[Draft], most: int) -> list[Draft]:
        """Of those that can take another part: those that lack the least, and of equals only the shortest few."""
        equals: dict[float, list[Draft]] = {}
        for draft in sorted(dict.fromkeys(drafts), key=lambda draft: len("".join(map(str, draft.added)))):
            edits = self.edits(draft)
            if len(edits) < most or any(not new for _, new in edits):
                equals.setdefault(self.tally(draft).lacking, []).append(draft)
        ranked = [equals[lacking] for lacking in sorted(equals)]
        chosen = [each[at] for at in range(3) for each in ranked[:_BEAM] if at < len(each)]
        # Two additions may be of use only together, so that the first gains nothing.
        return list(dict.fromkeys([*chosen, *(ranked[-1][: 2 * _BEAM] if ranked else ())]))

    def _grown(self, drafts: Sequence[Draft], most: int, units: int) -> Iterator[Draft]:
        for _ in range(most):
            promising: list[Draft] = []
            yield from self._round(drafts, most, units, promising)
            drafts, units = self._best(promising, most), units // 6

    def _near_changes(self, drafts: Sequence[Draft], units: int) -> list[Draft]:
        """The nearest first. A part that is nearly right is a likelier slip than one that is missing."""
        changed = (each for draft in drafts for each in self._extended(draft, 1, units // len(drafts), True))
        found = [draft for draft in changed if self.tally(draft).agrees]
        found.sort(key=lambda draft: len(str(*draft.added)))
        return sorted(found, key=lambda draft: self.answer.distance(*draft.dropped, *draft.added) or 0)

    def _drafts(self, most: int, units: int) -> Iterator[Draft]:
        """Those with at most so many edits that agree with the yardstick. Each addition may take so many units."""
        drafts = self._without_extras(most)
        yield from (draft for draft in drafts if self.tally(draft).agrees)
        if most == 1:
            yield from self._near_changes([draft for draft in drafts if draft.dropped], units)
        others = self._with_one_more_drop(drafts, most)
        if most == 1:
            yield from self._near_changes(others, 2 * units)
        yield from self._grown(drafts[:_BEAM], most, units)
        for first in range(0, len(others), 3):
            yield from self._grown(others[first : first + 3], most, units // 4)

    def fewest(self, most: int, units: int) -> Iterator[Draft]:
        """Drafts that agree with the yardstick, by their number of edits. Each number may take so many units."""
        for edits in range(1, most + 1):
            self.budget.left = units
            with suppress(OutOfBudget), room_for(self.yardstick.horizon):
                yield from self._drafts(edits, units // 8)

    def _as_changes(self, draft: Draft) -> Draft:
        """An addition that makes a needed part needless, or a very similar one, is better told as its change."""
        with suppress(OutOfBudget):
            for new in [new for old, new in self.edits(draft) if new and not old]:
                draft = next(self._replacing(draft, new), draft)
        return draft

    def _replacing(self, draft: Draft, new: Part) -> Iterator[Draft]:
        kept = (part for part in self.answer.parts if part not in draft.dropped)
        distances = {part: d for part in kept if (d := self.answer.distance(part, new)) is not None}
        for part in sorted(distances, key=distances.__getitem__):
            changed = Draft((*draft.dropped, part), draft.added)
            if len(self.edits(changed)) > len(self.edits(draft)) or not self.tally(changed).agrees:
                continue
            if distances[part] == 1 or self._was_needed(part):
                yield changed

    def _was_needed(self, part: Part) -> bool:
        words = self.yardstick.words
        without = self.answer.made_of(self._parts(Draft((part,))))
        return any(a != b for a, b in zip(words(self.answer.original), words(without)))


def search_for(written: Written, target: Language, witness: Word, upto: int | None) -> Search:
    """`witness` is a word on which the two differ."""
    yardstick = Yardstick(written, target, 40_000, min(len(witness), 40) + 3, upto)
    if len(witness) > yardstick.horizon:
        yardstick.long_words[witness] = accepts(target, witness)
    return Search(as_answer(written, target), yardstick)
