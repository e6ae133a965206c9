"""Linear grammars, and what in a grammar is probably a mistake."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, TypeGuard

from cflang.core.grammar.analysis import generating, nullable, reachable
from cflang.core.grammar.simplify import trimmed
from cflang.core.grammar.value import Deferred, Grammar, Variable
from cflang.core.graphs import components
from cflang.core.record import Record


def is_linear(grammar: Grammar) -> bool:
    return all(sum(isinstance(symbol, Variable) for symbol in body) <= 1 for _, body in grammar.rules)


def is_right_linear(grammar: Grammar) -> bool:
    return all(isinstance(symbol, str) for _, body in grammar.rules for symbol in body[:-1])


def is_left_linear(grammar: Grammar) -> bool:
    return all(isinstance(symbol, str) for _, body in grammar.rules for symbol in body[1:])


def cyclic_variables(grammar: Grammar) -> list[Variable]:
    """The variables with A ⇒⁺ A, which give every word they take part in infinitely many trees."""
    optional = nullable(grammar)
    alone: dict[Variable, list[Variable]] = {variable: [] for variable in grammar.variables}
    for head, body in grammar.rules:
        solid = [symbol for symbol in body if symbol not in optional]
        if len(solid) <= 1:
            alone[head] += [symbol for symbol in solid or body if isinstance(symbol, Variable)]
    groups = components(grammar.variables, alone.__getitem__)
    cyclic = {v for group in groups for v in group if len(group) > 1 or v in alone[v]}
    return [variable for variable in grammar.variables if variable in cyclic]


class LikelyMistake(Record):
    """Variables with no rules, with no word, out of reach, used only by rules with no word, or with A ⇒⁺ A."""

    kind: Literal["undefined", "endless", "unreached", "stranded", "cyclic"]
    variables: Sequence[Variable]


def likely_mistakes(grammar: Grammar) -> list[LikelyMistake]:
    useful, ending, reached = trimmed(grammar), generating(grammar), reachable(grammar)
    defined = [v for v in grammar.variables if grammar.rules_of[v]]
    candidates = [
        LikelyMistake("undefined", [v for v in grammar.variables if not grammar.rules_of[v]]),
        LikelyMistake("endless", [v for v in defined if v not in ending]),
        LikelyMistake("unreached", [v for v in grammar.variables if v not in reached]),
        LikelyMistake("stranded", [v for v in ending if v in reached and v not in useful.rules_of]),
        LikelyMistake("cyclic", cyclic_variables(useful)),
    ]
    return [mistake for mistake in candidates if mistake.variables]


def has_rules(language: object) -> TypeGuard[Grammar]:
    """Whether it is a grammar whose rules can be looked at without building them first."""
    return isinstance(language, Grammar) and not isinstance(language, Deferred)


def is_large(grammar: Grammar) -> bool:
    """Whether it is of the size of a programming language, where going through the words by length gets nowhere."""
    return grammar.size > 150
