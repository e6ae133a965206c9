"""Left factoring."""

from __future__ import annotations

from cflang.core.grammar.simplify import rewrite
from cflang.core.grammar.value import Body, Grammar, Rule, Variable
from cflang.core.working import Form, Worked


def left_factor(grammar: Grammar) -> Worked[Grammar]:
    """A → αβ | αγ becomes A → αA' with A' → β | γ, until no two bodies of a variable start alike."""
    namer = grammar.namer()
    rules: list[Rule] = []
    after: dict[Variable, Body] = {}
    for variable, own in grammar.rules_of.items():
        queue = [(variable, [rule.body for rule in own])]
        for head, bodies in queue:
            by_first: dict[Body, list[Body]] = {}
            for body in bodies:
                by_first.setdefault(body[:1], []).append(body)
            for group in by_first.values():
                if len(group) == 1:
                    rules.append(Rule(head, group[0]))
                    continue
                differing = (at for at, column in enumerate(zip(*group)) if len(set(column)) > 1)
                shared = next(differing, min(map(len, group)))
                rest = Variable(namer.primed(variable.name))
                after[rest] = group[0][:shared]
                rules.append(Rule(head, (*after[rest], rest)))
                queue.append((rest, [body[shared:] for body in group]))
    return rewrite(
        "Factor out the common prefixes",
        "A → αβ | αγ becomes A → αA' with A' → β | γ, so the choice waits until α has been read.",
        grammar,
        grammar.with_rules(rules) if after else grammar,
        lambda _: "starts like another body",
        lambda rule: ["may follow ", Form(after[rule.head])] if rule.head in after else "the common prefix",
    )
