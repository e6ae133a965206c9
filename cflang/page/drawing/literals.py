"""The literals of machines in a script, and the diagram that each of them means."""

from __future__ import annotations

import re
from collections.abc import Iterator
from textwrap import indent
from typing import NamedTuple

from cflang.core.automata.pda import Move, Stack
from cflang.core.errors import CflangError, Place
from cflang.formats.automata.diagram import Diagram
from cflang.formats.automata.finite import placed_edges
from cflang.formats.automata.parts import Header, unquoted
from cflang.formats.automata.pushdown import placed_moves
from cflang.formats.detect import format_of
from cflang.formats.text import missing_keyword
from cflang.page.drawing.layout_comment import read_layout
from cflang.syntax.machines import tree
from cflang.syntax.machines.parser import parse_machine
from cflang.syntax.script.scanner import Scanner
from cflang.syntax.script.terminals import Token

_OPENING = re.compile(r"(?:pda|dfa|nfa)\s*<")


class Found(NamedTuple):
    """A literal from its keyword to its `>`. One that is never closed has `error`, and ends at its `<`."""

    name: str
    place: Place
    error: CflangError | None = None


def _bound_by(before: list[Token]) -> str:
    return before[0].text if [token.kind for token in before] == ["NAME", "EQUALS"] else ""


def find_literals(script: str) -> Iterator[Found]:
    """Mistakes elsewhere in the script do not matter, and nothing is run."""
    scanner = Scanner(Place.whole(script), ())
    while not scanner.done:
        fault = None
        try:
            scanner.statement()
        except CflangError as error:
            fault = error
            scanner.skip_line()
        for at, token in enumerate(scanner.tokens):
            if token.kind == "MACHINE":
                yield Found(_bound_by(scanner.tokens[:at]), token.place)
        if fault and fault.place and _OPENING.fullmatch(fault.place.text):
            yield Found(_bound_by(scanner.tokens), fault.place, fault)


def as_script(text: str) -> str:
    """An answer may be just the inside of a literal. It gets its brackets with the first edit."""
    keyword = missing_keyword(text)
    if not keyword or format_of(Place.whole(text)) != "auto":
        return text
    return f"{keyword} <\n{indent(text.rstrip(), '  ')}\n>\n"


def stack_and_moves(machine: tree.MachineText) -> tuple[Stack, list[tuple[Move, Place]]]:
    if machine.keyword == "pda":
        return placed_moves(machine)
    return (), [(Move.of(edge), place) for edge, place in placed_edges(machine, [])[0]]


class Literal:
    """A literal that can be drawn, though it may not be a machine yet."""

    def __init__(self, place: Place) -> None:
        self.place = place
        self.inside = place.at(place.text.index("<") + 1, len(place.text) - 1)
        self.tree = parse_machine(self.inside, place.text[:3])
        stack, placed = stack_and_moves(self.tree)
        self.moves_of: dict[Place, list[Move]] = {}  # by statement
        for move, statement in placed:
            self.moves_of.setdefault(statement, []).append(move)
        moves = tuple(dict.fromkeys(move for move, _ in placed))
        header = Header(self.tree, moves)
        self.listed = [unquoted(name.text) for line in self.tree.all(tree.StateList) for name in line.names]
        ends = (state for move in moves for state in (move.source, move.target))
        states = dict.fromkeys([*self.listed, *header.starts, *ends, *header.finals])
        modes = [line.mode for line in self.tree.all(tree.Acceptance)]
        self.diagram = Diagram(
            self.tree.keyword,
            tuple(states),
            tuple(dict.fromkeys(header.starts)),
            tuple(dict.fromkeys(header.finals)),
            moves,
            stack,
            modes[0] if modes else "final",
            tuple(header.alphabet),
            {state: point for state, point in read_layout(self.inside.text).items() if state in states},
        )

    @staticmethod
    def of_text(text: str) -> Literal:
        """Of a text that should be one literal and nothing else."""
        found = list(find_literals(text))
        if [each.place.text for each in found] != [text] or found[0].error:
            raise CflangError("this would end the literal too early")
        return Literal(found[0].place)


def read_found(found: Found) -> Literal:
    if found.error:
        raise found.error
    return Literal(found.place)
