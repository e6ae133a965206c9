"""Chomsky normal form."""

from __future__ import annotations

from cflang.core.grammar.simplify import in_turn, proper, rewrite, split_rules
from cflang.core.grammar.value import Grammar, Rule, Symbol, Variable
from cflang.core.language import derived
from cflang.core.working import Step, Worked

_PUNCTUATION = {
    "(": "open", ")": "close", "[": "lbrack", "]": "rbrack", "{": "lbrace", "}": "rbrace", "+": "plus",
    "-": "minus", "*": "star", "/": "slash", ",": "comma", ";": "semi", ".": "dot", "=": "eq", "#": "hash",
    "$": "dollar",
}  # fmt: skip


def epsilon_fault(grammar: Grammar, rule: Rule) -> str | None:
    """Why an ε-rule may not stand in a normal form, if it may not."""
    if rule.head != grammar.start:
        return "is an ε-rule, which only the start may have"
    return (
        f"needs a start that stands in no body, but {rule.head} does" if rule.head in grammar.used else None
    )


def cnf_fault(grammar: Grammar, rule: Rule) -> str | None:
    """Why a rule is not A → BC, A → a, or S → ε at a start that stands in no body."""
    match rule.body:
        case ():
            return epsilon_fault(grammar, rule)
        case (str(),) | (Variable(), Variable()):
            return None
        case (_,):
            return "is a unit rule"
        case (_, _):
            return "has a terminal that does not stand alone"
    return "has more than two symbols"


@derived
def is_cnf(grammar: Grammar) -> bool:
    return not any(cnf_fault(grammar, rule) for rule in grammar.rules)


def isolate_terminals(grammar: Grammar, skip: int = 0) -> Worked[Grammar]:
    """Give a variable to each terminal in a body of several symbols, after the first `skip` symbols."""
    namer = grammar.namer()
    stand_ins: dict[str, Variable] = {}

    def variable_for(symbol: Symbol) -> Variable:
        if isinstance(symbol, Variable):
            return symbol
        if symbol not in stand_ins:
            label = symbol if symbol.isascii() and symbol.isalnum() else _PUNCTUATION.get(symbol)
            stand_ins[symbol] = Variable(namer.fresh(f"T_{label}") if label else namer.numbered("T"))
        return stand_ins[symbol]

    origin: dict[Rule, Rule] = {}
    for rule in grammar.rules:
        head, body = rule
        origin[Rule(head, (*body[:skip], *map(variable_for, body[skip:]))) if len(body) > 1 else rule] = rule
    return rewrite(
        "Give the terminals variables of their own",
        "A terminal may stand only " + ("at the front of a body." if skip else "alone in a body."),
        grammar,
        grammar.with_rules([*origin, *(Rule(variable, (symbol,)) for symbol, variable in stand_ins.items())]),
        lambda _: "has a terminal out of place",
        lambda rule: ["from ", origin[rule]] if rule in origin else "stands for the terminal",
    )


def cnf(grammar: Grammar, keep_epsilon: bool = True) -> Worked[Grammar]:
    """The Chomsky normal form, at most quadratic in size. A grammar that has it already stays as it is."""
    if is_cnf(grammar) and (keep_epsilon or Rule(grammar.start, ()) not in grammar.rules):
        return Worked(grammar, [Step("Check the rules", "The grammar is in Chomsky normal form already.")])
    why = "A body of three or more variables becomes a chain of rules with two."
    return in_turn(
        grammar,
        lambda g: proper(g, keep_epsilon),
        isolate_terminals,
        lambda g: split_rules(g, lambda _: True, "Split the long rules", why),
    )


@derived
def in_cnf(grammar: Grammar) -> Grammar:
    return cnf(grammar).value
