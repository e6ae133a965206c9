"""A machine as it is drawn. Unlike an automaton, it may lack a start, and has states that no move mentions."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from cflang.core.automata.finite import NFA
from cflang.core.automata.pda import PDA, Acceptance, Move, Stack

Point = tuple[int, int]  # in pixels, with y downwards
FARTHEST = 999_999  # along either axis


@dataclass(frozen=True)
class Diagram:
    """`states` has them all, and `places` those that were put somewhere."""

    keyword: str  # dfa, nfa or pda
    states: tuple[str, ...] = ()
    starts: tuple[str, ...] = ()
    finals: tuple[str, ...] = ()
    moves: tuple[Move, ...] = ()
    stack: Stack = ()
    acceptance: Acceptance = "final"
    alphabet: tuple[str, ...] = ()  # as declared
    places: Mapping[str, Point] = field(default_factory=dict)

    @staticmethod
    def of(machine: NFA | PDA) -> Diagram:
        finals = tuple(state for state in machine.states if state in (machine.finals or ()))
        moves = machine.moves if isinstance(machine, PDA) else tuple(map(Move.of, machine.edges))
        alphabet = machine.alphabet if set(machine.alphabet) - {move.read for move in moves} else ()
        parts = machine.states, (machine.start,), finals, moves
        if isinstance(machine, PDA):
            return Diagram("pda", *parts, machine.stack, machine.acceptance, alphabet)
        return Diagram(machine.keyword, *parts, alphabet=alphabet)

    def machine(self, start: str) -> NFA | PDA:
        if self.keyword != "pda":
            edges = (move.edge for move in self.moves)
            return NFA(start, self.finals, edges, self.alphabet)
        finals = None if self.acceptance == "empty" else self.finals
        return PDA(start, self.stack, finals, self.moves, self.alphabet, self.acceptance == "both")

    def is_like(self, other: Diagram) -> bool:
        """Whether they differ at most in order and in places."""
        return self._parts() == other._parts()

    def _parts(self) -> tuple[object, ...]:
        sets = map(frozenset, (self.states, self.starts, self.finals, self.moves, self.alphabet))
        return self.keyword, self.stack, self.acceptance, *sets
