"""Checking FIRST and FOLLOW sets that were found by hand."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence, Set
from typing import Literal, NamedTuple

from cflang.core.grammar.value import Body, Grammar, Rule, Symbol, Variable
from cflang.core.handwork.chains import Mistake, Slip
from cflang.core.parsing.lookahead import lookahead

Member = Symbol | None  # None is ε, and END the end of the input
Members = Set[Member]
Sets = Mapping[Body, Members]
Entry = tuple[Body, Member]
Name = Literal["FIRST", "FOLLOW"]


class Row(NamedTuple):
    """FIRST may also be asked of a terminal or a form."""

    form: Body
    members: Members


class Cause(NamedTuple):
    """Why a set has a member: by which rule, from which symbol, and past which nullable variables.

    A source of None is the end of the rule. With no rule, the member is the end of the input.
    """

    rule: Rule | None
    source: Symbol | None
    past: Body = ()


class NoRow(Slip):
    variable: Variable


class Lacks(Slip):
    form: Body
    member: Member
    cause: Cause


class Surplus(Slip):
    form: Body
    member: Member


def _first_of(grammar: Grammar, form: Body) -> set[Member]:
    mask, vanishes = lookahead(grammar).tails(form)[0]
    members: set[Member] = set(lookahead(grammar).members(mask))
    return members | {None} if vanishes else members


def right_set(grammar: Grammar, name: Name, form: Body) -> set[Member]:
    if name == "FIRST":
        return _first_of(grammar, form)
    return set(lookahead(grammar).members(lookahead(grammar).follow.get(form[0], 0)))


def _beginnings(form: Body, first: Sets) -> Iterator[tuple[Member, Symbol | None, Body]]:
    """Each member of the form's FIRST set, with its source and what vanishes before that."""
    for at, symbol in enumerate(form):
        members = first[(symbol,)] if isinstance(symbol, Variable) else {symbol}
        yield from ((member, symbol, form[:at]) for member in members if member is not None)
        if None not in members:
            return
    yield None, None, form


class _Equations:
    """The definition of the sets, applied once to sets that are taken as given."""

    def __init__(self, grammar: Grammar, name: Name) -> None:
        self.grammar, self.name = grammar, name
        self.first: Sets = {(variable,): _first_of(grammar, (variable,)) for variable in grammar.variables}
        self.uses: dict[Symbol, list[tuple[Rule, Body]]] = {}
        for rule in grammar.rules:
            for at, symbol in enumerate(rule.body):
                self.uses.setdefault(symbol, []).append((rule, rule.body[at + 1 :]))

    def _of_first(self, form: Body, given: Sets) -> Iterator[tuple[Member, Cause]]:
        if len(form) != 1 or not isinstance(form[0], Variable):
            yield from (
                (member, Cause(None, source, past)) for member, source, past in _beginnings(form, given)
            )
            return
        for rule in self.grammar.rules_of[form[0]]:
            for member, source, past in _beginnings(rule.body, given):
                yield member, Cause(rule, source, past)

    def _of_follow(self, form: Body, given: Sets) -> Iterator[tuple[Member, Cause]]:
        if form == (self.grammar.start,):
            yield lookahead(self.grammar).terminals[-1], Cause(None, None)
        for rule, tail in self.uses.get(form[0], ()):
            for member, source, past in _beginnings(tail, self.first):
                for each in given[(rule.head,)] - {None} if member is None else [member]:
                    yield each, Cause(rule, source, past)

    def implied(self, form: Body, given: Sets) -> dict[Member, Cause]:
        causes: dict[Member, Cause] = {}
        for member, cause in (self._of_first if self.name == "FIRST" else self._of_follow)(form, given):
            causes.setdefault(member, cause)
        return causes


def in_order(members: Members) -> list[Member]:
    """Terminals by the alphabet, and then the end of the input and ε."""
    return sorted(members, key=lambda member: (not member, member is None, str(member)))


def _spread(equations: _Equations, right: Sets, seeds: Set[Entry], among: Sequence[Entry]) -> set[Entry]:
    """The wrong entries that these lead to."""
    taken = {form: set(members) for form, members in right.items()}
    new = list(seeds)
    while new:
        for form, member in new:
            taken[form].add(member)
        implied = {form: equations.implied(form, taken) for form in dict(among)}
        new = [(form, each) for form, each in among if each in implied[form] and each not in taken[form]]
    return {(form, member) for form, member in among if member in taken[form]}


def _first_surpluses(equations: _Equations, written: Sets, right: Sets) -> set[Entry]:
    """Those from which the others follow. Of some that only imply one another, that is the earliest."""
    wrong = [(form, each) for form, members in written.items() for each in in_order(members - right[form])]
    implied = {form: equations.implied(form, written) for form in dict(wrong)}
    firsts = {(form, member) for form, member in wrong if member not in implied[form]}
    explained = _spread(equations, right, firsts, wrong)
    for entry in wrong:
        if entry not in explained:
            firsts = (firsts - _spread(equations, right, {entry}, wrong)) | {entry}
            explained = _spread(equations, right, firsts, wrong)
    return firsts


def mistakes(grammar: Grammar, name: Name, rows: Sequence[Row]) -> list[Mistake]:
    """By row. A variable that has none counts as one row more, and its set as right."""
    equations, number = _Equations(grammar, name), {row.form: at for at, row in enumerate(rows, 1)}
    absent = [variable for variable in grammar.variables if (variable,) not in number]
    right = {form: right_set(grammar, name, form) for form in [*number, *((each,) for each in absent)]}
    written: Sets = {**right, **dict(rows)}
    sound = {form: members & right[form] for form, members in written.items()}
    firsts, found = _first_surpluses(equations, written, right), []
    for form, members in rows:
        at_hand, causes = equations.implied(form, sound), equations.implied(form, right)
        for member in in_order(right[form] - members):
            slip = Lacks(form, member, at_hand.get(member) or causes[member])
            found.append(Mistake(number[form], slip, member not in at_hand))
        for member in in_order(members - right[form]):
            found.append(Mistake(number[form], Surplus(form, member), (form, member) not in firsts))
    return found + [Mistake(len(rows) + 1, NoRow(variable)) for variable in absent]
