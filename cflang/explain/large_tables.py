"""The parser of a large grammar: first a summary and the conflicts, since the table is too long to look through."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cflang.core.parsing.causes import Cause, Example, causes, examples
from cflang.core.parsing.lookahead import end_marker
from cflang.core.parsing.lr import TITLES, Action, LRAutomaton
from cflang.core.words import Word, quote
from cflang.explain.conflicts import action_for
from cflang.explain.inline import aside, joined, line, paragraph, symbol_span
from cflang.phrases import counted, listed
from cflang.render.document import Block, Flow, Heading, Line, Span


def summary(automaton: LRAutomaton) -> Block:
    grammar, conflicts = automaton.grammar, automaton.conflicts
    parts = {"rule": grammar.rules, "variable": grammar.variables, "terminal": grammar.alphabet}
    given = listed([counted(len(part), noun) for noun, part in parts.items()])
    sizes = f"{given} give {counted(len(automaton.goto), TITLES[automaton.method] + ' state')}"
    if not conflicts:
        return paragraph(f"{sizes}.")
    shifts = sum(conflict.kind == "shift/reduce" for conflict in conflicts)
    kinds = {"shift/reduce": shifts, "reduce/reduce": len(conflicts) - shifts}
    found = listed([counted(number, f"{kind} conflict") for kind, number in kinds.items() if number])
    states = counted(len({conflict.state for conflict in conflicts}), "state")
    return paragraph(f"{sizes}, with {found} in {states}.")


def _dotted(before: Sequence[object], after: Sequence[object]) -> Line:
    return joined(
        [*((symbol_span(s),) for s in before), (Span("•", "no"),), *((symbol_span(s),) for s in after)], " "
    )


def _labelled(label: str, *things: object) -> Block:
    return paragraph(Span(f"{label}: ", "dim"), *things)


def _cause(automaton: LRAutomaton, number: int, cause: Cause, example: Example) -> Iterator[Block]:
    end, (first, *_) = end_marker(automaton.grammar), cause.conflicts
    kind = first.kind
    terminals = list(dict.fromkeys(conflict.terminal or end for conflict in cause.conflicts))
    states = list(dict.fromkeys(conflict.state for conflict in cause.conflicts))
    where = f"{'states' if states[1:] else 'state'} {listed(states, most=4)}"
    yield Heading(
        line(f"{number}. A {kind} conflict on {listed(map(quote, terminals), 'or', most=4)}, in {where}")
    )
    for item, label in zip(cause.items, ["either", *["or"] * len(cause.items)]):
        yield _labelled(label, action_for(automaton, item))

    def shown(read: Word | None) -> Line:
        return line("no input gets there") if read is None else _dotted(read, terminals[:1])

    if None in example.right or len(set(example.right)) == 1:
        yield _labelled(
            "example", shown(next((w for w in example.right[::-1] if w is not None), example.reaching))
        )
    else:
        for place, read in zip(_ordinals(), example.right):
            yield _labelled(f"example for the {place}", shown(read))
    if found := example.ambiguity:
        yield _labelled(
            "ambiguous", "in two ways, ", found.variable, " ⇒* ", _dotted(found.before, found.after)
        )


def _ordinals() -> Iterator[str]:
    yield from ("first", "second", "third")
    while True:
        yield "next"


def conflict_blocks(automaton: LRAutomaton, most: int | None = None) -> Iterator[Block]:
    """Those between the same items stand together."""
    found = causes(automaton)
    for number, (cause, example) in enumerate(zip(found[:most], examples(automaton, found)), 1):
        yield from _cause(automaton, number, cause, example)
    if most is not None and len(found) > most:
        yield aside(f"`{automaton.method} G` lists the other {len(found) - most:,}.")


def _entries(automaton: LRAutomaton, state: int, end: str) -> Iterator[Line]:
    reducing: dict[Action, list[str]] = {}
    for terminal, actions in automaton.actions[state].items():
        for action in actions:
            if action.kind == "shift":
                yield symbol_span(terminal), Span(f" s{action.number} ", "no" if actions[1:] else "text")
            else:
                reducing.setdefault(action, []).append(terminal or end)
    for action, terminals in reducing.items():
        yield from ((symbol_span(terminal),) for terminal in terminals)
        yield (Span("acc " if action.kind == "accept" else f"r{action.number} "),)
    for symbol, target in automaton.goto[state].items():
        if not isinstance(symbol, str):
            yield symbol_span(symbol), Span(f" {target} ")


def rows_by_state(automaton: LRAutomaton) -> Iterator[Block]:
    """The table without its empty cells."""
    end = end_marker(automaton.grammar)
    for state in range(len(automaton.goto)):
        yield Flow([(Span(f"state {state}: ", "strong"),), *_entries(automaton, state, end)])
