"""For each variable, a way down from the start that needs the fewest symbols beside it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from cflang.core.grammar.lengths import first_words, least_length, least_lengths
from cflang.core.grammar.value import Body, Grammar, Rule, Symbol, Variable
from cflang.core.language import derived
from cflang.core.words import Word


class Place(NamedTuple):
    """A position in the body of a rule."""

    rule: Rule
    at: int

    @property
    def before(self) -> Body:
        return self.rule.body[: self.at]

    @property
    def after(self) -> Body:
        return self.rule.body[self.at + 1 :]


class Context(NamedTuple):
    length: int
    place: Place | None  # the last on the way, which the start has not


@derived
def places_of(grammar: Grammar) -> Mapping[Symbol, Sequence[Place]]:
    found: dict[Symbol, list[Place]] = {}
    for rule in grammar.rules:
        for at, symbol in enumerate(rule.body):
            found.setdefault(symbol, []).append(Place(rule, at))
    return found


@derived
def contexts(grammar: Grammar) -> Mapping[Variable, Context]:
    """For a trim grammar, by Dijkstra's algorithm."""
    least = least_lengths(grammar)
    found: dict[Variable, Context] = {}
    offers = [(grammar.start, Context(0, None))]
    heap = [(0, 0)]
    while heap:
        head, context = offers[heappop(heap)[1]]
        if head in found:
            continue
        found[head] = context
        for rule in grammar.rules_of[head]:
            whole = context.length + least_length(grammar, rule.body)
            for at, symbol in enumerate(rule.body):
                if isinstance(symbol, Variable) and symbol not in found:
                    heappush(heap, (whole - least[symbol], len(offers)))
                    offers.append((symbol, Context(whole - least[symbol], Place(rule, at))))
    return found


@derived
def _surroundings(_: Grammar) -> dict[Variable, tuple[Word, Word]]:
    return {}


def in_context(grammar: Grammar, variable: Variable, form: Body) -> Word:
    """A shortest word of the grammar in which the variable derives the form."""
    spelled, known = first_words(grammar), _surroundings(grammar)
    if variable not in known:
        places, head = [], variable
        while place := contexts(grammar)[head].place:
            places.append(place)
            head = place.rule.head
        before = tuple(symbol for place in reversed(places) for symbol in place.before)
        known[variable] = (
            spelled(before),
            spelled(tuple(symbol for place in places for symbol in place.after)),
        )
    left, right = known[variable]
    return left + spelled(form) + right
