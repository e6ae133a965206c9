"""The rule to blame for a word that one grammar has and another lacks."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import cycle, islice
from random import Random
from typing import NamedTuple

from cflang.core.budget import attempt
from cflang.core.differences.judge import Judge
from cflang.core.differences.probes import forms_below, varied
from cflang.core.differences.uses import Use, uses
from cflang.core.grammar.contexts import Place, in_context
from cflang.core.grammar.lengths import first_words
from cflang.core.grammar.simplify import trimmed
from cflang.core.grammar.value import Body, Grammar, Rule
from cflang.core.words import Word, shortlex

_ALTERNATIVES = 5
_LEVELS = 2  # above the rule, that are always part of its place


class Lack(NamedTuple):
    """The rule derives word[start:end]. With `instead` there, which another rule derives, both have the word."""

    rule: Rule
    start: int
    end: int
    instead: Word | None
    places: Sequence[Place]  # from the rule upward, as far as they matter
    is_dropped: bool  # the other grammar is a copy with the same variables, and has not this rule


class _Trial(NamedTuple):
    use: Use
    cures: Sequence[Word]  # among the words of the variable's other rules
    tried: int
    has_alibi: bool  # the other grammar takes several other words of this very rule here

    @property
    def rank(self) -> tuple[bool, bool, float]:
        is_telling = 2 * len(self.cures) > self.tried
        depth, share = len(list(self.use.above())), len(self.cures) / max(self.tried, 1)
        return not self.has_alibi, is_telling, depth if is_telling else share


def _some_words(grammar: Grammar, forms: Sequence[Body]) -> list[Word]:
    """The shortest, and some longer ones."""
    shortest, random = sorted(map(first_words(grammar), forms), key=shortlex), Random(0)
    longer = (varied(grammar, form, random, 2) for form in islice(cycle(forms), _ALTERNATIVES))
    return list(dict.fromkeys([*shortest[:_ALTERNATIVES], *longer]))


def _trial(grammar: Grammar, judge: Judge, word: Word, use: Use) -> _Trial:
    def cures(parts: Sequence[Word]) -> list[Word]:
        return [part for part in parts if judge.has(use.replaced(word, part))]

    others = [rule.body for rule in grammar.rules_of[use.rule.head] if rule != use.rule]
    parts = [part for part in _some_words(grammar, others) if part != word[use.start : use.end]]
    if not (cured := cures(parts)):
        return _Trial(use, (), len(parts), False)
    own = _some_words(grammar, list(forms_below(grammar, use.rule, 1)))
    return _Trial(use, cured, len(parts), 4 * len(cures(own)) > len(own))


def _places(grammar: Grammar, judge: Judge, word: Word, use: Use) -> list[Place]:
    """Up to the first node whose part of the word the other grammar lacks in the plainest context too."""
    places: list[Place] = []
    while use.parent and (
        len(places) < _LEVELS or judge.has(in_context(grammar, use.rule.head, word[use.start : use.end]))
    ):
        places.append(Place(use.parent.rule, use.at))
        use = use.parent
    return places


def lack(original: Grammar, other: Grammar, word: Word, units: int) -> Lack | None:
    """Changing the rule at any node above the culprit cures the word too, so the deepest cure counts.

    A change further down may cure it by luck, where the other grammar then reads the word in a new way. So most changes
    should cure it, and other words of the same rule should not. In a copy with the same variables, only the rules that
    were dropped are suspected.
    """
    grammar = trimmed(original)
    with attempt(units) as budget:
        judge, suspects, kept = Judge(other, budget), uses(grammar, word), set(other.rules)
        is_copy = other.start == original.start and 2 * len(kept.intersection(original.rules)) > len(
            original.rules
        )
        if is_dropped := is_copy and set(other.variables) <= set(original.variables):
            suspects = [use for use in suspects if use.rule not in kept]
        trials = [_trial(grammar, judge, word, use) for use in suspects]
        if telling := [trial for trial in trials if trial.cures or is_dropped]:
            use, cures, *_ = max(telling, key=lambda trial: trial.rank)
            places = _places(grammar, judge, word, use)
            return Lack(
                use.rule, use.start, use.end, min(cures, key=shortlex, default=None), places, is_dropped
            )
    return None
