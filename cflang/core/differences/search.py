"""Trying words of one grammar on another, and making the one that it lacks as short as it will go."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from cflang.core.budget import Budget, attempt
from cflang.core.differences import probes
from cflang.core.differences.judge import Judge
from cflang.core.differences.likeness import Likeness
from cflang.core.differences.uses import uses
from cflang.core.grammar.contexts import in_context
from cflang.core.grammar.lengths import first_words
from cflang.core.grammar.simplify import trimmed
from cflang.core.grammar.value import Grammar
from cflang.core.progress import stage
from cflang.core.words import Word, shortlex

_SHRINKING = 600_000


def _smaller(grammar: Grammar, word: Word) -> list[Word]:
    """Earlier words of the grammar: with a subtree made shortest, or put in place of one above it, or on its own."""
    spelled, found = first_words(grammar), set[Word]()
    for use in uses(grammar, word):
        head, part = use.rule.head, word[use.start : use.end]
        found.add(use.replaced(word, spelled((head,))))
        found.add(in_context(grammar, head, part))
        found.update(above.replaced(word, part) for above in use.above() if above.rule.head == head)
    return sorted((each for each in found if shortlex(each) < shortlex(word)), key=shortlex)


class Prober:
    """For words of one grammar that the other lacks."""

    def __init__(self, grammar: Grammar, other: Grammar) -> None:
        self._grammar, self._other, self._judge = trimmed(grammar), trimmed(other), Judge(other, Budget())

    def _shrunk(self, word: Word) -> Word:
        with attempt(_SHRINKING) as self._judge.budget:
            while True:
                self._judge.budget.spend(300 * len(word))
                smaller = next(
                    (each for each in _smaller(self._grammar, word) if not self._judge.has(each)), None
                )
                if smaller is None:
                    break
                word = smaller
        return word

    def _first_lacking(self, words: Callable[[], Iterable[Word]], units: int) -> Word | None:
        lacking = None
        with attempt(units) as self._judge.budget, stage("trying words", "words") as progress:
            for word in words():
                progress.done += 1
                self._judge.budget.spend(30)
                if not self._judge.has(word):
                    lacking = word
                    break
        return None if lacking is None else self._shrunk(lacking)

    def quickly(self, units: int) -> Iterator[Word | None]:
        """What each of the cheap ways of picking words finds. A mere renaming has nothing to find."""
        likeness = Likeness(self._grammar, self._other)
        if likeness.is_whole:
            return
        spelled, share = first_words(self._grammar), max(units // 2, 40 * self._grammar.size)
        yield self._first_lacking(lambda: map(spelled, likeness.departures()), share)
        yield self._first_lacking(lambda: probes.through_each_rule(self._grammar), units)
        yield self._first_lacking(lambda: probes.least_derivable(self._grammar, self._judge), units)

    def thoroughly(self, units: int) -> Iterator[Word | None]:
        """What is parsed already costs little, so the first goes on where `quickly` stopped."""
        grammar = self._grammar
        yield self._first_lacking(lambda: probes.least_derivable(grammar, self._judge), 3 * units)
        yield self._first_lacking(lambda: probes.at_random(grammar), units)
        yield self._first_lacking(lambda: probes.through_each_chain(grammar, 3), units)
