"""Seeded changes to the grammar of a programming language: a rule too many, or a rule too few."""

from collections.abc import Callable
from random import Random

from cflang.core.grammar.simplify import trimmed
from cflang.core.grammar.value import Grammar, Rule, Variable


def _places(rule: Rule) -> list[int]:
    return [at for at, symbol in enumerate(rule.body) if isinstance(symbol, Variable)]


def _replaced(rule: Rule, at: int, *symbols: object) -> Rule:
    return Rule(rule.head, (*rule.body[:at], *symbols, *rule.body[at + 1 :]))


def shortcut(grammar: Grammar, random: Random) -> Rule:
    """What a rule gives after a few more steps."""
    rule = random.choice(grammar.rules)
    for _ in range(random.randint(1, 6)):
        if _places(rule):
            at = random.choice(_places(rule))
            rule = _replaced(rule, at, *random.choice(grammar.rules_of[rule.body[at]]).body)
    return rule


def operator(grammar: Grammar, random: Random) -> Rule:
    """A → A t A, which groups both ways."""
    variable = random.choice(grammar.variables)
    return Rule(variable, (variable, random.choice(grammar.alphabet), variable))


def dangling(grammar: Grammar, random: Random) -> Rule:
    """A → αA gets a twin with an ending, which may belong to the inner or the outer one, as an else does."""
    head, body = random.choice([rule for rule in grammar.rules if rule.body[1:][-1:] == (rule.head,)])
    return Rule(head, (*body, random.choice(grammar.alphabet)))


def slip(grammar: Grammar, random: Random) -> Rule:
    """A rule with a symbol dropped or changed, or under another head. This need not be ambiguous."""
    rule = random.choice([rule for rule in grammar.rules if rule.body])
    at = random.randrange(len(rule.body))
    return random.choice(
        [
            _replaced(rule, at),
            _replaced(rule, at, random.choice(grammar.variables)),
            Rule(random.choice(grammar.variables), rule.body),
        ]
    )


SURELY_AMBIGUOUS = shortcut, operator, dangling


def with_a_rule(grammar: Grammar, make: Callable[[Grammar, Random], Rule], random: Random) -> Grammar:
    while (rule := make(grammar, random)) in grammar.rules:
        pass
    return grammar.with_rules([*grammar.rules, rule])


def _lacking(
    grammar: Grammar, variable: Variable, depth: int, random: Random
) -> tuple[list[Rule], Rule] | None:
    """New rules for a variable, which lack one rule `depth` levels down, and that rule."""
    rules = list(grammar.rules_of[variable])
    rule = rules.pop(random.randrange(len(rules)))
    if not depth:
        return (rules, rule) if rules else None
    if not _places(rule):
        return None
    at = random.choice(_places(rule))
    if not (below := _lacking(grammar, rule.body[at], depth - 1, random)):
        return None
    copy = Variable(f"{rule.body[at]}_copy{depth}")
    renamed = [Rule(copy, body) if head == rule.body[at] else Rule(head, body) for head, body in below[0]]
    return [*rules, _replaced(rule, at, copy), *renamed], below[1]


def without_a_rule(grammar: Grammar, depth: int, random: Random) -> tuple[Grammar, Rule]:
    """At depth 0 the rule is gone everywhere, at 1 only in one place, and at 2 only two levels below one place."""
    while True:
        variable = random.choice(grammar.variables)
        if changed := _lacking(grammar, variable, depth, random):
            others = [rule for rule in grammar.rules if rule.head != variable]
            if (copy := trimmed(grammar.with_rules(others + changed[0]))).rules:
                return copy, changed[1]


def disguised(grammar: Grammar, random: Random) -> Grammar:
    """With other names and in another order, so that nothing can be found by comparing the texts."""
    numbers = random.sample(range(len(grammar.variables)), len(grammar.variables))
    renamed = grammar.renamed(
        {variable: Variable(f"v{n}") for variable, n in zip(grammar.variables, numbers)}
    )
    return renamed.with_rules(random.sample(renamed.rules, len(renamed.rules)))
