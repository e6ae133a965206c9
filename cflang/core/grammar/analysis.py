"""Nullable, generating and reachable variables, each in linear time."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from cflang.core.grammar.value import Grammar, Rule, Variable
from cflang.core.language import derived
from cflang.core.working import SetOf, Step


class Entry(NamedTuple):
    """When a variable joined a set, and the rule that let it."""

    round: int
    rule: Rule | None


Rounds = Mapping[Variable, Entry]


def _bottom_up(rules: Sequence[Rule]) -> Rounds:
    """The least set that holds a rule's head whenever it holds all the variables of its body."""
    waiting = [0] * len(rules)
    uses: dict[Variable, list[int]] = {}
    for number, (_, body) in enumerate(rules):
        for symbol in body:
            if isinstance(symbol, Variable):
                waiting[number] += 1
                uses.setdefault(symbol, []).append(number)
    found: dict[Variable, Entry] = {}
    ready = [number for number, count in enumerate(waiting) if not count]
    this_round = 0
    while ready:
        this_round += 1
        fired, ready = ready, []
        for rule in map(rules.__getitem__, fired):
            if rule.head not in found:
                found[rule.head] = Entry(this_round, rule)
                for number in uses.get(rule.head, ()):
                    waiting[number] -= 1
                    if not waiting[number]:
                        ready.append(number)
    return found


@derived
def nullable(grammar: Grammar) -> Rounds:
    """The variables that derive ε."""
    if all(body for _, body in grammar.rules):
        return {}
    return _bottom_up([rule for rule in grammar.rules if not any(isinstance(s, str) for s in rule.body)])


@derived
def generating(grammar: Grammar) -> Rounds:
    """The variables that derive some word."""
    return _bottom_up(grammar.rules)


@derived
def reachable(grammar: Grammar) -> Rounds:
    """The variables that occur in some sentential form."""
    found = {grammar.start: Entry(0, None)}
    queue = [grammar.start]
    for variable in queue:
        next_round = found[variable].round + 1
        for rule in grammar.rules_of[variable]:
            for symbol in rule.body:
                if isinstance(symbol, Variable) and symbol not in found:
                    found[symbol] = Entry(next_round, rule)
                    queue.append(symbol)
    return found


_DEFINITIONS = {
    "nullable": "A variable is nullable if one of its bodies is ε or has only nullable variables.",
    "generating": "A variable is generating if one of its bodies has only "
    "terminals and generating variables.",
    "reachable": "The start is reachable, and so is each variable in a body of a reachable variable.",
}


def rounds_step(kind: str, found: Rounds) -> Step:
    """How the nullable, generating or reachable variables were found, round by round."""

    def rows() -> Iterator[Sequence[object]]:
        so_far: list[Variable] = []
        number = 0
        for number, group in groupby(found, key=lambda variable: found[variable].round):
            new = list(group)
            for variable in new:
                so_far.append(variable)
                shown = SetOf(so_far[:]) if len(so_far) <= 30 else f"{len(so_far):,} variables"
                because = found[variable].rule or "the start"
                yield (
                    number if variable == new[0] else "",
                    variable,
                    because,
                    shown if variable == new[-1] else "",
                )
        yield number + 1, "nothing", "", "done" if found else SetOf([])

    return Step(f"Find the {kind} variables", _DEFINITIONS[kind], ("round", "adds", "by", "set so far"), rows)
