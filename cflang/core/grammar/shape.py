"""Linear grammars, and what in a grammar is probably a mistake."""

from __future__ import annotations

from cflang.core.grammar.analysis import generating, nullable, reachable
from cflang.core.grammar.simplify import trimmed
from cflang.core.grammar.value import Grammar, Variable
from cflang.core.graphs import components
from cflang.core.phrases import listed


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


def likely_mistakes(grammar: Grammar) -> list[str]:
    useful = trimmed(grammar)
    undefined = [v for v in grammar.variables if not grammar.rules_of[v]]
    endless = [v for v in grammar.variables if grammar.rules_of[v] and v not in generating(grammar)]
    unreached = [v for v in grammar.variables if v not in reachable(grammar)]
    stranded = [v for v in generating(grammar) if v in reachable(grammar) and v not in useful.rules_of]
    findings = [
        (undefined, "No rules for {}: a slip, or a terminal that needs quotes?"),
        (endless, "No word comes from {}: no derivation ever ends. Is a base case missing?"),
        (unreached, f"Nothing leads from the start {grammar.start} to {{}}."),
        (stranded, "Only rules that never finish use {}."),
        (cyclic_variables(useful), "{} can derive just itself, so some words have infinitely many trees."),
    ]
    return [sentence.replace("{}", listed(variables)) for variables, sentence in findings if variables]
