"""The statements of a literal for the parts of a diagram."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from cflang.core.automata.pda import Move
from cflang.formats.automata.diagram import Diagram
from cflang.formats.automata.writer import input_text, stack_text, state_text

HEADERS = ("states", "start", "stack", "final", "accept")  # in the order in which they are written
_ACCEPT = {"final": "", "empty": "accept empty", "both": "accept final and empty"}


def fields_of(move: Move) -> list[str]:
    """What it reads, pops and pushes."""
    return [input_text(move.read), stack_text(move.pop) or "ε", stack_text(move.push) or "ε"]


def move_line(keyword: str, source: str, target: str, fields: Sequence[str], arrow: str = "->") -> str:
    p, q = state_text(source), state_text(target)
    if keyword != "pda":
        return f"{p}, {fields[0]} {arrow} {q}"
    read, pop, push = fields
    return f"{p}, {read}, {pop} {arrow} {q}, {push}"


def _naming(word: str, states: Sequence[str]) -> str:
    return f"{word} {', '.join(map(state_text, states))}" if states else ""


def header_lines(diagram: Diagram) -> dict[str, str]:
    """By kind. A line that the diagram has no use for is empty."""
    return {
        "states": _naming("states", diagram.states),
        "start": _naming("start", diagram.starts),
        "stack": f"stack {stack_text(diagram.stack)}" if diagram.stack else "",
        "final": _naming("final", diagram.finals) or ("" if diagram.acceptance == "empty" else "final"),
        "accept": _ACCEPT[diagram.acceptance],
    }


def has_lone_states(diagram: Diagram) -> bool:
    """Whether it needs a `states` line, since no other would name them all."""
    ends = (state for move in diagram.moves for state in (move.source, move.target))
    return not {*diagram.starts, *diagram.finals, *ends}.issuperset(diagram.states)


def whole_literal(diagram: Diagram, comments: Iterable[str] = ()) -> str:
    """Without the places."""
    header = header_lines(diagram)
    if not has_lone_states(diagram):
        del header["states"]
    lines = [*comments, *filter(None, header.values())]
    if diagram.alphabet:
        lines.append(f"alphabet {' '.join(map(input_text, diagram.alphabet))}")
    lines += [move_line(diagram.keyword, move.source, move.target, fields_of(move)) for move in diagram.moves]
    return f"{diagram.keyword} <\n" + "".join(f"  {line}\n" for line in lines) + ">"
