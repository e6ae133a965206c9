"""From the tree of a finite automaton to the machine."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence

from cflang.core.automata.finite import DFA, EPSILON, NFA, Edge
from cflang.core.errors import CflangError, Place
from cflang.core.names import Namer
from cflang.core.words import quote
from cflang.formats.automata.parts import Header, check_inputs, input_symbol, text_of, unquoted
from cflang.phrases import listed
from cflang.syntax.machines.parser import FINITE_FORMS
from cflang.syntax.machines.tree import FiniteMove, MachineText, States
from cflang.syntax.spelling import Reading


def _labels(move: FiniteMove, place: Place, notes: list[str]) -> dict[str, Place]:
    """The symbols that a move reads, as written. `p, a, b -> q` and `p, [a-c] -> q` are short for several moves."""
    labels = {text_of(read): read.place if read else place for read in move.reads}
    if len(move.reads) > 1:
        targets = ", ".join(name.text for name in move.targets.names)
        if re.search(r", *ε|[A-Z$]{2}|, *Z", targets):
            hint = f"{FINITE_FORMS}; for a stack write pda <…>"
            raise CflangError("this is not a move of a finite automaton", hint, place)
        return labels
    [(label, here)] = labels.items()
    if not (ends := re.fullmatch(r"\[(\w)-(\w)\]", label, re.ASCII)):
        return labels
    if ends[2] < ends[1]:
        notes.append(f"the range {label} runs backwards, so it has no symbols; write [{ends[2]}-{ends[1]}]")
    return {quote(chr(code)): here for code in range(ord(ends[1]), ord(ends[2]) + 1)}


def _states(moves: Sequence[FiniteMove], keyword: str) -> set[str]:
    """The names that are surely those of single states, even if they look like sets."""
    states = {unquoted(move.source.text) for move in moves}
    if keyword == "dfa" and any(state.startswith("{") for state in states):  # a subset construction by hand
        names = (name.text for move in moves for name in move.targets.names)
        states.update(name for name in names if re.fullmatch(r"\{[^{}]*\}", name))
    return states


def _targets(targets: States, states: Collection[str]) -> list[str]:
    names = targets.names
    if len(names) == 1 and names[0].text == "∅" and "∅" not in states:
        return []
    if targets.is_braced and names[0].text not in states:
        if targets.members is None:
            raise CflangError("a state must follow the arrow", FINITE_FORMS, names[0].place)
        names = targets.members
    return [unquoted(name.text) for name in names]


def _refuse_choice(nfa: NFA, places: dict[Edge, Place]) -> None:
    if clash := nfa.clash():
        fault = f"two moves from {clash[0].source} on {clash[0].symbol}" if len(clash) > 1 else "an ε-move"
        raise CflangError(
            f"a dfa cannot have {fault}: {listed(clash)}", "write nfa <…> instead", places[clash[-1]]
        )


def placed_edges(machine: MachineText, notes: list[str]) -> tuple[list[tuple[Edge, Place]], dict[str, Place]]:
    """Each move with its statement, and each input symbol as it is written."""
    moves = [(move, place) for move, place in machine.statements if isinstance(move, FiniteMove)]
    states = _states([move for move, _ in moves], machine.keyword)
    placed: list[tuple[Edge, Place]] = []
    reads: dict[str, Place] = {}
    for move, place in moves:
        labels, source = _labels(move, place, notes), unquoted(move.source.text)
        reads |= labels
        for target in _targets(move.targets, states):
            for label, here in labels.items():
                placed.append((Edge(source, input_symbol(label, here), target), place))
    return placed, reads


def nfa_of(machine: MachineText) -> Reading[NFA]:
    notes: list[str] = []
    placed, reads = placed_edges(machine, notes)
    places = dict(placed)
    edges = list(places)
    header = Header(machine, edges)
    header.check_start()
    notes += check_inputs(reads, header.alphabet) + header.notes_on_unused()
    if not header.names_finals:
        notes.append(f"this {machine.keyword} has no `final` line, so it accepts nothing")
    start = header.starts[0]
    if len(header.starts) > 1:
        states = _states(machine.all(FiniteMove), machine.keyword)
        start = Namer([*header.starts, *header.finals, *states, *(edge.target for edge in edges)]).fresh("s")
        edges[:0] = [Edge(start, EPSILON, state) for state in header.starts]
    if machine.keyword == "nfa":
        return Reading(NFA(start, header.finals, edges, header.alphabet), tuple(notes))
    dfa = DFA(start, header.finals, edges, header.alphabet)
    _refuse_choice(dfa, places)
    return Reading(dfa, tuple(notes))
