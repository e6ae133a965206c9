"""Spelling automata so that they read back as themselves."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import zip_longest

from cflang.core.automata.finite import NFA
from cflang.core.automata.pda import PDA, Stack
from cflang.core.words import quote
from cflang.syntax.spelling import EPSILON_NAMES

_PLAIN_SYMBOL = r"[A-Za-df-z0-9$#⊥+*/]"


def state_text(name: str) -> str:
    """A name in braces is quoted, since it would read as a set of states."""
    plain = re.fullmatch(r"[A-Za-z0-9_]+'*|\[[A-Za-z0-9_,'ε]+\]", name)
    return name if plain and name not in ("empty", "final", "state", "states") else quote(name)


def input_text(symbol: str) -> str:
    return "ε" if not symbol else symbol if re.fullmatch(rf"{_PLAIN_SYMBOL}|[()]", symbol) else quote(symbol)


def stack_text(symbols: Stack) -> str:
    texts = [symbol if re.fullmatch(_PLAIN_SYMBOL, symbol) else quote(symbol) for symbol in symbols]
    joined = "".join(texts)
    return (
        joined
        if re.fullmatch(r"[A-Z$#⊥]*", joined) and joined.lower() not in EPSILON_NAMES
        else " ".join(texts)
    )


def _header(machine: NFA | PDA, read: Iterable[str]) -> list[str]:
    lines = [f"start {state_text(machine.start)}"]
    if isinstance(machine, PDA) and machine.stack:
        lines.append(f"stack {stack_text(machine.stack)}")
    if machine.finals is None:
        lines.append("accept empty")
    else:
        lines.append(
            f"final {', '.join(state_text(q) for q in machine.states if q in machine.finals)}".strip()
        )
    if isinstance(machine, PDA) and machine.acceptance == "both":
        lines.append("accept final and empty")
    if set(machine.alphabet) - set(read):
        lines.append(f"alphabet {' '.join(map(input_text, machine.alphabet))}")
    return lines


def automaton_parts(machine: NFA | PDA) -> tuple[list[str], list[tuple[str, ...]]]:
    """The header lines, and the fields of each move: three of a finite automaton, five of a PDA."""
    if isinstance(machine, NFA):
        edges = [(state_text(p), input_text(a), state_text(q)) for p, a, q in machine.edges]
        return _header(machine, (edge.symbol for edge in machine.edges)), list(edges)
    return _header(machine, (move.read for move in machine.moves)), [
        (state_text(p), input_text(a), stack_text(pop) or "ε", state_text(q), stack_text(push) or "ε")
        for p, a, pop, q, push in machine.moves
    ]


def automaton_lines(machine: NFA | PDA) -> list[str]:
    """The lines between the angle brackets, lined up as a transition table."""
    header, moves = automaton_parts(machine)
    rows: list[list[str]] = []
    if isinstance(machine, NFA):  # a row for each state
        by_source: dict[str, list[str]] = {}
        for source, symbol, target in moves:
            by_source.setdefault(source, []).append(f"{source}, {symbol} → {target};")
        for cells in by_source.values():
            across = max(1, 72 // (max(map(len, cells)) + 2))
            rows += [cells[at : at + across] for at in range(0, len(cells), across)]
    elif moves:
        rows = [["# state", "input", "pop", "  state", "push"]]
        rows += [[f"  {p},", f"{a},", pop, f"→ {q},", push] for p, a, pop, q, push in moves]
    widths = [min(30, max(map(len, column))) for column in zip_longest(*rows, fillvalue="")]
    lines = ("  ".join(map(str.ljust, row, widths)).rstrip().removesuffix(";") for row in rows)
    return ["; ".join(header), *lines]
