"""Shortest and longest words, and the cycles that make a language infinite."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Mapping
from heapq import heappop, heappush
from typing import NamedTuple

from cflang.core.grammar.analysis import generating, uses_of
from cflang.core.grammar.simplify import trimmed
from cflang.core.grammar.value import Body, Deferred, Grammar, Rule, Symbol, Variable
from cflang.core.graphs import components, path_to, search
from cflang.core.language import derived
from cflang.core.limits import check
from cflang.core.words import Word
from cflang.core.working import StepRecord


@derived
def least_lengths(grammar: Grammar) -> Mapping[Variable, int]:
    """The length of a shortest word of each generating variable (Knuth's form of Dijkstra's algorithm)."""
    rules = grammar.rules
    uses, waiting = uses_of(rules)
    total = [len(body) - count for (_, body), count in zip(rules, waiting)]
    heap = sorted((total[number], rules[number].head) for number, count in enumerate(waiting) if not count)
    offered: dict[Variable, int] = {}
    least: dict[Variable, int] = {}
    while heap:
        length, variable = heappop(heap)
        if variable in least:
            continue
        least[variable] = length
        for number in uses.get(variable, ()):
            total[number] += length
            waiting[number] -= 1
            head = rules[number].head
            if not waiting[number] and (head not in offered or total[number] < offered[head]):
                offered[head] = total[number]
                heappush(heap, (total[number], head))
    return least


class LeastLengths(StepRecord):
    lengths: Mapping[Variable, int]


def _spell_out(body: Body, chosen: Mapping[Variable, Body]) -> Iterator[str]:
    pending = list(reversed(body))
    while pending:
        symbol = pending.pop()
        if isinstance(symbol, str):
            yield symbol
        else:
            pending += reversed(chosen[symbol])


class _Candidate:
    """A rule, ordered by the word it yields. The word is never stored: a long chain would hold them all."""

    def __init__(self, rule: Rule, chosen: Mapping[Variable, Body]) -> None:
        self.rule, self.chosen = rule, chosen

    def __lt__(self, other: _Candidate) -> bool:
        pairs = zip(_spell_out(self.rule.body, self.chosen), _spell_out(other.rule.body, self.chosen))
        return next((mine < theirs for mine, theirs in pairs if mine != theirs), False)


def least_length(grammar: Grammar, form: Body) -> int:
    """Of a string of generating symbols."""
    least = least_lengths(grammar)
    return sum(1 if isinstance(symbol, str) else least[symbol] for symbol in form)


def _first_bodies(grammar: Grammar, form: Body) -> Mapping[Variable, Body]:
    """For each variable that the first word of the form needs, the body that gives its own first word."""
    least = least_lengths(grammar)
    tight: list[Rule] = []

    def needed(variable: Variable) -> Iterator[Variable]:
        for rule in grammar.rules_of[variable]:
            if (
                all(isinstance(s, str) or s in least for s in rule.body)
                and least_length(grammar, rule.body) == least[variable]
            ):
                body = tuple(s for s in rule.body if isinstance(s, str) or least[s])
                tight.append(Rule(variable, body))
                yield from (symbol for symbol in body if isinstance(symbol, Variable))

    search((symbol for symbol in form if isinstance(symbol, Variable)), needed)
    uses, waiting = uses_of(tight)
    chosen: dict[Variable, Body] = {}
    heap = sorted((least[r.head], _Candidate(r, chosen)) for r, count in zip(tight, waiting) if not count)
    while heap:
        head, body = heappop(heap)[1].rule
        if head not in chosen:
            chosen[head] = body
            for number in uses.get(head, ()):
                waiting[number] -= 1
                if not waiting[number] and tight[number].head not in chosen:
                    heappush(heap, (least[tight[number].head], _Candidate(tight[number], chosen)))
    return chosen


def first_word(grammar: Grammar, form: Body) -> Word:
    """The first word, by length and then alphabetically, of a string of generating symbols."""
    check("length", least_length(grammar, form), "the shortest word")
    return tuple(_spell_out(form, _first_bodies(grammar, form)))


@derived
def first_words(grammar: Grammar) -> Callable[[Body], Word]:
    """`first_word` for many forms of one grammar."""
    chosen = _first_bodies(grammar, tuple(least_lengths(grammar)))
    known: dict[Symbol, Word] = {terminal: (terminal,) for terminal in grammar.alphabet}

    def spelled(form: Body) -> Word:
        check("length", least_length(grammar, form), "the shortest word")
        for symbol in form:
            if symbol not in known:
                known[symbol] = tuple(_spell_out((symbol,), chosen))
        return tuple(itertools.chain.from_iterable(map(known.__getitem__, form)))

    return spelled


def is_empty(grammar: Grammar) -> bool:
    return grammar.is_empty if isinstance(grammar, Deferred) else grammar.start not in generating(grammar)


def shortest_word(grammar: Grammar) -> Word | None:
    """The first word of the language, if it has any."""
    if is_empty(grammar):
        return None
    if isinstance(grammar, Deferred) and (word := grammar.first_word()) is not None:
        return word
    return first_word(grammar, (grammar.start,))


def dependencies(grammar: Grammar) -> Callable[[Variable], list[Variable]]:
    """The dependency graph: an edge from each head to the variables of its bodies."""
    return lambda head: [s for _, body in grammar.rules_of[head] for s in body if isinstance(s, Variable)]


class Cycle(NamedTuple):
    """Rules that take a variable to `left`, itself and `right`, where the two sides can yield a symbol."""

    rules: tuple[Rule, ...]
    left: Body
    right: Body


def _descent(grammar: Grammar, top: Variable, bottom: Variable) -> Cycle:
    """The fewest rules that take one variable to a form with another, and what stands beside that."""
    path = path_to(bottom, search([top], dependencies(grammar)))
    rules: list[Rule] = []
    left: list[Symbol] = []
    right: list[Symbol] = []
    for head, successor in itertools.pairwise(path):
        rules.append(next(r for r in grammar.rules_of[head] if successor in r.body))
        body = rules[-1].body
        left += body[: body.index(successor)]
        right += body[: body.index(successor) : -1]
    return Cycle(tuple(rules), tuple(left), tuple(reversed(right)))


def context_of(grammar: Grammar, variable: Variable, top: Variable) -> tuple[Body, Body]:
    """α and β with top ⇒* α variable β."""
    return _descent(grammar, top, variable)[1:]


def _cycle_through(grammar: Grammar, rule: Rule, position: int) -> Cycle:
    child = rule.body[position]
    assert isinstance(child, Variable)
    rules, left, right = _descent(grammar, child, rule.head)
    return Cycle((rule, *rules), rule.body[:position] + left, right + rule.body[position + 1 :])


@derived
def longest_or_cycle(grammar: Grammar) -> Mapping[Variable, int] | Cycle:
    """The length of the longest word of each useful variable, or a cycle that shows there is no longest."""
    grammar = trimmed(grammar)
    longest: dict[Variable, int] = {}
    order = {variable: number for number, variable in enumerate(grammar.variables)}
    for component in components(grammar.variables, dependencies(grammar)):
        inside: set[Symbol] = set(component)
        rules = [
            r for variable in sorted(component, key=order.__getitem__) for r in grammar.rules_of[variable]
        ]
        outside = [sum(1 if isinstance(s, str) else longest.get(s, 0) for s in body) for _, body in rules]
        most = max(outside, default=0)
        for rule, beside in zip(rules, outside):
            returns = [position for position, symbol in enumerate(rule.body) if symbol in inside]
            # The variables of a component derive one another, so one yields a symbol if any does.
            if returns and (beside or (len(returns) > 1 and most)):
                return _cycle_through(grammar, rule, returns[0])
        longest.update(dict.fromkeys(component, most))
    return longest
