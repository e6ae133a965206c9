"""The passes that bring a grammar into a normal form, with the rules that each removes and adds."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

from cflang.core.grammar.passes import Rewrite
from cflang.core.grammar.value import Grammar, Rule, Variable
from cflang.core.record import Record
from cflang.core.working import unfolded
from cflang.explain import narration
from cflang.explain.inline import form, gap_for, line
from cflang.explain.steps import grammars, passes  # noqa: F401  (they have the words for these steps)
from cflang.explain.steps.section import sections
from cflang.page.frames.films import Film, Frame, check_size, spans
from cflang.render.document import Span

_MOST_RULES = 2000
_MOST_ROWS = 200


def _rules(before: Grammar, after: Grammar) -> list[dict[str, object]]:
    """A row for each head, with its bodies as they were and then the new ones."""
    old, new = set(before.rules), set(after.rules)
    check_size("a grammar on the way", len(old | new), "rules", _MOST_RULES)
    gap = gap_for({*before.variables, *before.alphabet, *after.variables, *after.alphabet})
    rows: dict[Variable, list[Rule]] = {after.start: []}
    for rule in dict.fromkeys((*before.rules, *after.rules)):
        rows.setdefault(rule.head, []).append(rule)

    def body(rule: Rule) -> dict[str, object]:
        change = "added" if rule not in old else "kept" if rule in new else "removed"
        return {"symbols": spans(form(rule.body, gap)), "change": change}

    return [{"head": spans(line(head)), "bodies": list(map(body, rules))} for head, rules in rows.items()]


def _frames(step: Record, before: Grammar, after: Grammar) -> Iterator[Frame]:
    for section in sections(step):
        rows = iter(section.rows)
        yield {
            "caption": spans(line(Span(f"{section.title}. ", "strong"), section.why)),
            "rules": _rules(before, after),
            "columns": [spans(line(column)) for column in section.columns],
            "rows": [[spans(line(cell)) for cell in row] for row in islice(rows, _MOST_ROWS)],
            "more": sum(1 for _ in rows),
        }
        before = after  # a step with several sections shows its changes in the first


def passes_film(given: Grammar, steps: Sequence[Record], result: Grammar) -> Film:
    now = given
    frames: list[Frame] = [{"caption": spans(narration.passes_begun()), "rules": _rules(now, now)}]
    for step in unfolded(steps):
        before, now = (step.before, step.after) if isinstance(step, Rewrite) else (now, now)
        frames += _frames(step, before, now)
    frames.append({"caption": spans(narration.passes_ended()), "rules": _rules(result, result)})
    return {"kind": "passes", "frames": frames}
