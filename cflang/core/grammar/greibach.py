"""Greibach normal form."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from cflang.core.errors import LimitError
from cflang.core.grammar.chomsky import epsilon_fault, isolate_terminals
from cflang.core.grammar.simplify import in_turn, proper, rewrite, trim
from cflang.core.grammar.value import Body, Grammar, Rule, Variable
from cflang.core.graphs import components, search
from cflang.core.limits import Meter, limit, limited
from cflang.core.working import Step, Worked

Bodies = dict[Variable, list[Body]]


def gnf_fault(grammar: Grammar, rule: Rule) -> str | None:
    """Why a rule is not a terminal followed by variables, or S → ε at a start that stands in no body."""
    if not rule.body:
        return epsilon_fault(grammar, rule)
    if isinstance(rule.body[0], Variable):
        return "starts with a variable"
    return "has a terminal after the first symbol" if any(isinstance(s, str) for s in rule.body[1:]) else None


def is_gnf(grammar: Grammar) -> bool:
    return not any(gnf_fault(grammar, rule) for rule in grammar.rules)


def _bodies(grammar: Grammar) -> Bodies:
    return {variable: [rule.body for rule in rules] for variable, rules in grammar.rules_of.items()}


def _assemble(grammar: Grammar, bodies: Bodies) -> Grammar:
    return grammar.with_rules(Rule(head, body) for head, own in bodies.items() for body in own)


def _leaders(bodies: Iterable[Body]) -> list[Variable]:
    return [body[0] for body in bodies if body and isinstance(body[0], Variable)]


def _expand(own: list[Body], bodies: Bodies, chosen: Callable[[Variable], bool], meter: Meter) -> list[Body]:
    """Replace each chosen variable at the front of a body by its bodies, until none is left there."""
    done: dict[Body, None] = {}
    pending = own[::-1]
    while pending:
        body = pending.pop()
        if body and isinstance(body[0], Variable) and chosen(body[0]):
            meter.add(len(bodies[body[0]]) * (1 + len(body) // 16))
            pending += [front + body[1:] for front in reversed(bodies[body[0]])]
        else:
            done[body] = None
    return list(done)


def _order_variables(grammar: Grammar) -> Worked[Grammar]:
    """The textbook pass that leaves Ai → Aj… only where i < j, and so no left recursion."""
    bodies, namer, meter = _bodies(grammar), grammar.namer(), Meter("rules", "the Greibach normal form")
    earlier: set[Variable] = set()
    loops: dict[Variable, Variable] = {}
    for variable in grammar.variables:
        own = _expand(bodies[variable], bodies, earlier.__contains__, meter)
        repeats = [body[1:] for body in own if body[:1] == (variable,)]
        bodies[variable] = [body for body in own if body[:1] != (variable,)]
        if repeats:
            loop = Variable(namer.numbered("Z"))
            loops[loop] = variable
            bodies[variable] += [(*body, loop) for body in bodies[variable]]
            bodies[loop] = repeats + [(*body, loop) for body in repeats]
        earlier.add(variable)

    def added(rule: Rule) -> object:
        if rule.head in loops:
            return ["repeats what followed ", loops[rule.head], " in its own bodies"]
        if loops.get(rule.body[-1]) == rule.head:  # type: ignore[arg-type]
            return ["a way out of the left recursion, then ", rule.body[-1]]
        return "an earlier variable replaced by its body"

    return rewrite(
        "Order the variables and remove left recursion",
        "In the order of the rules, an earlier variable at the front of a body is replaced by its bodies. "
        "Then A → Aα | β becomes A → β | βZ with Z → α | αZ.",
        grammar,
        _assemble(grammar, bodies),
        lambda rule: "left-recursive" if rule.body[0] == rule.head else "starts with an earlier variable",
        added,
    )


def _left_corners(grammar: Grammar) -> Worked[Grammar]:
    """Rosenkrantz's transformation: [A/B] derives what is left of an A that has begun with a B."""
    bodies, namer, meter = _bodies(grammar), grammar.namer(), Meter("rules", "the Greibach normal form")
    new: Bodies = {}
    for goal in grammar.variables:
        corners = search([goal], lambda variable: _leaders(bodies[variable]))
        led = dict.fromkeys(leader for corner in corners for leader in _leaders(bodies[corner]))
        rest = {corner: Variable(namer.fresh(f"[{goal}/{corner}]")) for corner in led}
        new[goal] = []
        for corner in corners:
            endings: list[Body] = [()] if corner == goal else []
            endings += [(rest[corner],)] if corner in rest else []
            meter.add(len(bodies[corner]) * len(endings))
            for body in bodies[corner]:
                if body and isinstance(body[0], Variable):
                    new.setdefault(rest[body[0]], []).extend(body[1:] + ending for ending in endings)
                else:
                    new[goal] += [body + ending for ending in endings]
    return rewrite(
        "Remove left recursion by left corners",
        "Ordering the variables would make the grammar too large. Instead, [A/B] derives what is left of "
        "an A that has begun with a B.",
        grammar,
        _assemble(grammar, new),
        lambda _: "replaced",
        lambda rule: "continues from a left corner" if rule.head not in bodies else "starts with a terminal",
    )


def _substitute_leaders(grammar: Grammar) -> Worked[Grammar]:
    """Bring a terminal to the front of each body, in a grammar without left recursion."""
    bodies, meter = _bodies(grammar), Meter("rules", "the Greibach normal form")
    for [variable] in components(grammar.variables, lambda head: _leaders(bodies[head])):
        bodies[variable] = _expand(bodies[variable], bodies, lambda _: True, meter)
    return rewrite(
        "Substitute backwards",
        "From the last variable to the first, a variable at the front of a body is replaced by its bodies.",
        grammar,
        _assemble(grammar, bodies),
        lambda rule: ["starts with ", rule.body[0]],
        lambda _: "by substitution",
    )


def _lead_with_terminals(grammar: Grammar) -> Worked[Grammar]:
    """By the textbook method while that stays small; it can be exponential, and left corners cannot."""
    try:
        with limited({"rules": min(limit("rules"), 500 + 20 * grammar.size)}):
            return in_turn(grammar, _order_variables, _substitute_leaders)
    except LimitError:
        return in_turn(grammar, _left_corners, _substitute_leaders)


def gnf(grammar: Grammar, keep_epsilon: bool = True) -> Worked[Grammar]:
    """The Greibach normal form, polynomial in size. A grammar that has it already stays as it is."""
    if is_gnf(grammar) and (keep_epsilon or Rule(grammar.start, ()) not in grammar.rules):
        return Worked(grammar, [Step("Check the rules", "The grammar is in Greibach normal form already.")])
    return in_turn(
        grammar,
        lambda g: proper(g, keep_epsilon),
        _lead_with_terminals,
        trim,
        lambda g: isolate_terminals(g, skip=1),
    )
