"""Removing useless variables, ε-rules and unit rules."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence

from cflang.core.grammar.analysis import generating, nullable, reachable, rounds_step
from cflang.core.grammar.value import Body, Grammar, Rule, Symbol, Variable
from cflang.core.graphs import components, search
from cflang.core.language import derived
from cflang.core.limits import Meter
from cflang.core.working import SetOf, Step, Worked

Transformation = Callable[[Grammar], Worked[Grammar]]


def in_turn(grammar: Grammar, *passes: Transformation) -> Worked[Grammar]:
    steps: list[Step] = []
    for transform in passes:
        worked = transform(grammar)
        grammar = worked.value
        steps += worked.steps
    return Worked(grammar, steps)


def rewrite(
    title: str,
    why: str,
    before: Grammar,
    after: Grammar,
    removed: Callable[[Rule], object],
    added: Callable[[Rule], object] = lambda _: "",
) -> Worked[Grammar]:
    """A pass, shown as the rules it removed and added, with the reason for each."""

    def rows() -> Iterator[Sequence[object]]:
        old, new = set(before.rules), set(after.rules)
        yield from (("remove", rule, removed(rule)) for rule in before.rules if rule not in new)
        yield from (("add", rule, added(rule)) for rule in after.rules if rule not in old)

    if after.rules == before.rules:
        return Worked(before, [Step(title, "Nothing to do.")])
    return Worked(after, [Step(title, why, ("", "rule", "why"), rows, after)])


def _keep(grammar: Grammar, kind: str, good: Container[Variable]) -> Worked[Grammar]:
    bad = {variable for variable in grammar.variables if variable not in good}
    kept = grammar
    if bad:
        kept = grammar.with_rules(r for r in grammar.rules if r.head not in bad and bad.isdisjoint(r.body))
    return rewrite(
        f"Remove the variables that are not {kind}",
        "No derivation of a word can use a rule that has one.",
        grammar,
        kept,
        lambda rule: [next(s for s in (rule.head, *rule.body) if s in bad), f" is not {kind}"],
    )


def trim(grammar: Grammar) -> Worked[Grammar]:
    """Without useless variables. Generating comes first, as removing rules can cut variables off."""
    return in_turn(
        grammar,
        lambda g: _keep(g, "generating", generating(g)).after(rounds_step("generating", generating(g))),
        lambda g: _keep(g, "reachable", reachable(g)).after(rounds_step("reachable", reachable(g))),
    )


@derived
def trimmed(grammar: Grammar) -> Grammar:
    return trim(grammar).value


@derived
def inlined(original: Grammar) -> Grammar:
    """Trim, and with each variable that has a single rule replaced by its body. That undoes much of a conversion."""
    grammar, meter = trimmed(original), Meter("work", "writing out these variables")
    single: dict[Symbol, Body] = {
        v: rules[0].body for v, rules in grammar.rules_of.items() if len(rules) == 1
    }

    def written_out(body: Body) -> Body:
        meter.add(sum(len(single.get(symbol, "a")) for symbol in body))
        return tuple(part for symbol in body for part in single.get(symbol, (symbol,)))

    for [variable] in components(
        list(single), lambda v: [symbol for symbol in single[v] if symbol in single]
    ):
        single[variable] = written_out(single[variable])
    first = single.get(grammar.start, ())
    start = first[0] if len(first) == 1 and isinstance(first[0], Variable) else grammar.start
    return Grammar(
        start,
        (
            Rule(head, written_out(body))
            for head, body in grammar.rules
            if head == start or head not in single
        ),
    )


def split_rules(grammar: Grammar, too_long: Callable[[Body], bool], title: str, why: str) -> Worked[Grammar]:
    """Break the chosen rules into rules of two symbols. Equal tails share their variable."""
    namer = grammar.namer()
    tails: dict[Body, Variable] = {}
    kept: list[Rule] = []
    origin: dict[Rule, Rule] = {}
    for rule in grammar.rules:
        if len(rule.body) <= 2 or not too_long(rule.body):
            kept.append(rule)
            continue
        # Take in the longest tail that has a variable already, then name the others from left to right.
        *front, last = rule.body
        while len(front) > 1 and (front[-1], last) in tails:
            last = tails[front.pop(), last]
        heads = [rule.head, *(Variable(namer.numbered("X")) for _ in front[1:])]
        pieces = [Rule(head, (left, right)) for head, left, right in zip(heads, front, [*heads[1:], last])]
        kept.append(pieces[0])
        tails.update((piece.body, piece.head) for piece in pieces[1:])
        origin.update(dict.fromkeys(pieces, rule))
    after = grammar.with_rules([*kept, *(Rule(head, body) for body, head in tails.items())])
    return rewrite(title, why, grammar, after, lambda _: "too long", lambda r: ["part of ", origin[r]])


def new_start(grammar: Grammar) -> Worked[Grammar]:
    start = Variable(grammar.namer().fresh("S0"))
    why = "ε is in the language, and only a start that stands in no body may keep an ε-rule."
    after = Grammar(start, [Rule(start, (grammar.start,)), *grammar.rules])
    return rewrite("Add a new start", why, grammar, after, lambda _: "", lambda _: "the new start")


def _omissions(body: Body, optional: Container[object]) -> list[Body]:
    """The body with each choice of its optional symbols left out, the whole body first."""
    if not any(symbol in optional for symbol in body):
        return [body]
    variants: list[list[Variable | str]] = [[]]
    for symbol in body:
        if symbol in optional:
            variants = [choice for variant in variants for choice in ([*variant, symbol], variant)]
        else:
            for variant in variants:
                variant.append(symbol)
    return [tuple(variant) for variant in variants]


def _drop_epsilon_rules(grammar: Grammar, keep_epsilon: bool) -> Worked[Grammar]:
    optional = nullable(grammar)
    meter = Meter("rules", "removing ε-rules")
    origin: dict[Rule, Rule] = {}
    for rule in grammar.rules:
        for body in _omissions(rule.body, optional):
            if body and (body != (rule.head,) or body == rule.body):
                meter.add()
                origin.setdefault(Rule(rule.head, body), rule)
    rules = list(origin)
    if keep_epsilon and grammar.start in optional:
        rules.append(Rule(grammar.start, ()))
    return rewrite(
        "Remove the ε-rules",
        "Each rule gets a copy for every way to leave out nullable variables.",
        grammar,
        grammar.with_rules(rules),
        lambda _: "an ε-rule",
        lambda rule: ["from ", origin[rule]] if rule.body else "ε stays in the language",
    ).after(rounds_step("nullable", optional))


def remove_epsilon(grammar: Grammar, keep_epsilon: bool = True, most_nullable: int = 8) -> Worked[Grammar]:
    """Without ε-rules, but for S → ε at a start that stands in no body.

    A body with k nullable variables has 2^k variants, so those with more than `most_nullable` are split
    first, which keeps the result linear in size.
    """
    optional = nullable(grammar)

    def crowded(body: Body) -> bool:
        return sum(symbol in optional for symbol in body) > most_nullable

    passes: list[Transformation] = []
    if keep_epsilon and grammar.start in optional and grammar.start in grammar.used:
        passes.append(new_start)
    if optional and any(crowded(body) for _, body in grammar.rules):
        title = "Split the rules that have many nullable variables"
        passes.append(
            lambda g: split_rules(g, crowded, title, "With k of them, a rule would get 2^k copies.")
        )
    return in_turn(grammar, *passes, lambda g: _drop_epsilon_rules(g, keep_epsilon), _drop_dead_ends(grammar))


def _drop_dead_ends(original: Grammar) -> Transformation:
    """A variable that had only ε-rules or unit rules may be left with none; the rules that use it go too."""

    def transform(grammar: Grammar) -> Worked[Grammar]:
        emptied = [v for v in grammar.used if isinstance(v, Variable) and not grammar.rules_of[v]]
        if not any(original.rules_of.get(variable) for variable in emptied):
            return Worked(grammar)
        return _keep(grammar, "generating", generating(grammar))

    return transform


def _inherited_bodies(
    grammar: Grammar, units: Mapping[Variable, Sequence[Variable]]
) -> dict[Variable, dict[Body, Variable]]:
    """For each variable, the bodies other than single variables that it has or reaches by unit rules."""
    meter = Meter("rules", "removing unit rules")
    bodies: dict[Variable, dict[Body, Variable]] = {}
    for component in components(grammar.variables, units.__getitem__):
        shared = {r.body: r.head for v in component for r in grammar.rules_of[v] if not r.is_unit}
        for target in dict.fromkeys(target for variable in component for target in units[variable]):
            for body, owner in bodies.get(target, {}).items():
                shared.setdefault(body, owner)
        meter.add(len(shared) * len(component))
        bodies.update(dict.fromkeys(component, shared))
    return bodies


def _replace_unit_rules(grammar: Grammar) -> Worked[Grammar]:
    title = "Remove the unit rules"
    if not any(rule.is_unit for rule in grammar.rules):
        return rewrite(title, "", grammar, grammar, str)
    units = {
        variable: [body[0] for _, body in rules if len(body) == 1 and isinstance(body[0], Variable)]
        for variable, rules in grammar.rules_of.items()
    }
    bodies = _inherited_bodies(grammar, units)
    rules: list[Rule] = []
    for variable, own in grammar.rules_of.items():
        rules += [rule for rule in own if not rule.is_unit]
        rules += [Rule(variable, body) for body in bodies[variable]]

    def pairs() -> Iterable[Sequence[object]]:
        meter = Meter("items", "the table of unit pairs")
        for variable in grammar.variables:
            if units[variable]:
                reached = list(search([variable], units.__getitem__))
                meter.add(len(reached))
                yield variable, SetOf(reached)

    def source(rule: Rule) -> object:
        owner = bodies[rule.head][rule.body]
        return [rule.head, " ⇒* ", owner, " and ", Rule(owner, rule.body)]

    why = "Where A ⇒* B by unit rules, A gets every other body of B."
    worked = rewrite(title, why, grammar, grammar.with_rules(rules), lambda _: "a unit rule", source)
    return worked.after(Step("Find the unit pairs", "", ("variable", "reaches by unit rules"), pairs))


def remove_units(grammar: Grammar) -> Worked[Grammar]:
    """Without rules A → B, in time proportional to the rules copied."""
    return in_turn(grammar, _replace_unit_rules, _drop_dead_ends(grammar))


def drop_epsilon(grammar: Grammar) -> Worked[Grammar]:
    """A grammar for L − {ε}; the same grammar if it lacks ε already."""
    return (
        remove_epsilon(grammar, keep_epsilon=False) if grammar.start in nullable(grammar) else Worked(grammar)
    )


def tidy(grammar: Grammar) -> Worked[Grammar]:
    """`trim` within a longer construction, where finding nothing is worth one line."""
    worked = trim(grammar)
    return (
        Worked(grammar, [Step("Remove the useless variables", "There are none.")])
        if worked.value is grammar
        else worked
    )


def proper(grammar: Grammar, keep_epsilon: bool = True) -> Worked[Grammar]:
    """Without ε-rules, unit rules and useless variables: where both normal forms begin."""

    return in_turn(
        grammar, lambda g: remove_epsilon(g, keep_epsilon, most_nullable=4), _replace_unit_rules, tidy
    )
