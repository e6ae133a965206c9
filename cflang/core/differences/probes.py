"""Ways to pick, from the words of a trim grammar, those that another is most likely to lack."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from random import Random
from typing import TypeVar

from cflang.core.differences.judge import Judge
from cflang.core.grammar.contexts import contexts, in_context, places_of
from cflang.core.grammar.lengths import first_words, least_length
from cflang.core.grammar.value import Body, Grammar, Rule, Variable
from cflang.core.words import Word

T = TypeVar("T")


def _shortest_first(grammar: Grammar) -> list[Rule]:
    around = contexts(grammar)
    return sorted(grammar.rules, key=lambda rule: around[rule.head].length + least_length(grammar, rule.body))


def through_each_rule(grammar: Grammar) -> Iterator[Word]:
    """A shortest word for each. Grammars by different authors seldom agree on all of them."""
    return (in_context(grammar, head, body) for head, body in _shortest_first(grammar))


def least_derivable(grammar: Grammar, judge: Judge) -> Iterator[Word]:
    """Bottom up, as in the inclusion test for tree automata with antichains.

    A word of a variable is kept unless the other grammar derives it by all the variables that derive one kept before.
    Each that is kept is put in at each place of the variable. So a rule that a near copy lacks is carried up to the
    start, however far below the one place it is that lacks it.
    """
    spelled, around = first_words(grammar), contexts(grammar)
    kept: dict[Variable, list[int]] = {variable: [] for variable in grammar.variables}
    heap: list[tuple[int, Word, Variable]] = []
    for head, body in grammar.rules:
        heappush(heap, (around[head].length + least_length(grammar, body), spelled(body), head))
    while heap:
        _, word, variable = heappop(heap)
        derivers = judge.derivers(word)
        if any(earlier & derivers == earlier for earlier in kept[variable]):
            continue
        kept[variable].append(derivers)
        yield in_context(grammar, variable, word)
        for place in places_of(grammar).get(variable, ()):
            longer, head = spelled(place.before) + word + spelled(place.after), place.rule.head
            judge.budget.spend(20)
            heappush(heap, (around[head].length + len(longer), longer, head))


def forms_below(grammar: Grammar, rule: Rule, depth: int) -> Iterator[Body]:
    """The forms that come of the rule when one variable is rewritten, then one in that body, and so on."""
    if not depth:
        yield rule.body
        return
    for at, symbol in enumerate(rule.body):
        for inner in grammar.rules_of[symbol] if isinstance(symbol, Variable) else ():
            for form in forms_below(grammar, inner, depth - 1):
                yield rule.body[:at] + form + rule.body[at + 1 :]


def through_each_chain(grammar: Grammar, deepest: int) -> Iterator[Word]:
    """Each rule below each place, then below each of those. This needs no likeness between the two grammars."""
    for depth in range(1, deepest + 1):
        for rule in _shortest_first(grammar):
            for form in forms_below(grammar, rule, depth):
                yield in_context(grammar, rule.head, form)


def varied(grammar: Grammar, form: Body, random: Random, steps: int) -> Word:
    """After some random steps. Unit rules are free, or few would get through the levels of an expression."""
    symbols = list(form)
    for _ in range(8 * steps):
        places = [at for at, symbol in enumerate(symbols) if isinstance(symbol, Variable)]
        if not places or not steps:
            break
        variable = symbols[at := _pick(places, random)]
        assert isinstance(variable, Variable)
        rule = _pick(grammar.rules_of[variable], random)
        symbols[at : at + 1] = rule.body
        steps -= not rule.is_unit
    return first_words(grammar)(tuple(symbols))


def _pick(choices: Sequence[T], random: Random) -> T:
    """Only `random` is sure to give the same numbers in every version of Python."""
    return choices[int(random.random() * len(choices))]


def at_random(grammar: Grammar) -> Iterator[Word]:
    """Each rule in turn, among other neighbours than the shortest, which an ambiguous grammar may read another way."""
    random = Random(0)
    while grammar.rules:
        for head, body in grammar.rules:
            form: Body = varied(grammar, body, random, _pick(range(4), random))
            for _ in range(_pick(range(6), random)):
                if places := places_of(grammar).get(head):
                    place = _pick(places, random)
                    head, form = place.rule.head, place.before + form + place.after
            yield in_context(grammar, head, varied(grammar, form, random, _pick(range(3), random)))
