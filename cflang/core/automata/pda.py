"""Pushdown automata, and the conversions between their ways to accept."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Literal, NamedTuple

from cflang.core.automata.finite import EPSILON, NFA, Edge
from cflang.core.grammar.value import Grammar, Rule, Symbol, spell_form
from cflang.core.language import Language
from cflang.core.limits import check
from cflang.core.names import Namer
from cflang.core.words import alphabet_of
from cflang.core.working import StepRecord, Worked

Stack = tuple[str, ...]  # the top comes first
Acceptance = Literal["final", "empty", "both"]


class Move(NamedTuple):
    source: str
    read: str
    pop: Stack
    target: str
    push: Stack

    @staticmethod
    def of(edge: Edge) -> Move:
        """A finite automaton is a PDA that leaves its stack alone."""
        return Move(edge.source, edge.symbol, (), edge.target, ())

    @property
    def edge(self) -> Edge:
        """Without the stack."""
        return Edge(self.source, self.read, self.target)

    def __str__(self) -> str:
        return (
            f"{self.source}, {self.read or 'ε'}, {spell_form(self.pop)} → {self.target}, "
            f"{spell_form(self.push)}"
        )


class PDA(Language):
    """Accepts at the end of the input: in one of `finals`, or by empty stack if that is None.

    With `and_empty`, it needs one of `finals` and an empty stack together.
    """

    def __init__(
        self,
        start: str,
        stack: Stack,
        finals: Iterable[str] | None,
        moves: Iterable[Move],
        alphabet: Iterable[str] = (),
        and_empty: bool = False,
    ) -> None:
        self.start, self.stack = start, stack
        self.moves = tuple(dict.fromkeys(moves))
        named = () if finals is None else tuple(finals)
        ends = (state for move in self.moves for state in (move.source, move.target))
        self.states = tuple(dict.fromkeys((start, *ends, *named)))
        self.finals = None if finals is None else frozenset(named)
        self.acceptance: Acceptance = "both" if and_empty else "final"
        if finals is None:
            self.acceptance = "empty"
        self._alphabet = alphabet_of([*alphabet, *(move.read for move in self.moves if move.read)])
        check("states", len(self.states), "this PDA")
        check("rules", len(self.moves), "this PDA")

    @property
    def alphabet(self) -> tuple[str, ...]:
        return self._alphabet

    @cached_property
    def stack_alphabet(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys((*self.stack, *(s for move in self.moves for s in move.pop + move.push))))

    @cached_property
    def final_states(self) -> tuple[str, ...]:
        return tuple(state for state in self.states if state in (self.finals or ()))

    @cached_property
    def moves_from(self) -> Mapping[str, Sequence[Move]]:
        grouped: dict[str, list[Move]] = {state: [] for state in self.states}
        for move in self.moves:
            grouped[move.source].append(move)
        return grouped

    def accepts_in(self, state: str, stack_is_empty: bool) -> bool:
        """Whether a computation that has read the whole input may end so."""
        in_final_state = self.finals is None or state in self.finals
        return in_final_state and (stack_is_empty or self.acceptance == "final")

    def new_bottom(self) -> str:
        return Namer(self.stack_alphabet).fresh("⊥")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PDA) and self._parts() == other._parts()

    def __hash__(self) -> int:
        return hash(self._parts())

    def _parts(self) -> tuple[object, ...]:
        return self.start, self.stack, self.finals, self.acceptance, frozenset(self.moves), self.alphabet


class ToFinalState(StepRecord):
    """`setup` pushes the old stack over the new bottom, and `endings` pop that bottom."""

    bottom: str
    setup: Move
    endings: Sequence[Move]


class ToEmptyStack(StepRecord):
    """`setup` pushes the old stack over the new bottom, and `draining` empty the stack in the state `drain`."""

    bottom: str
    drain: str
    setup: Move
    draining: Sequence[Move]


class FromBoth(StepRecord):
    """`setup` pushes the old stack over the new bottom, and `endings` pop that bottom in the final states."""

    bottom: str
    setup: Move
    endings: Sequence[Move]


class AllStatesFinal(StepRecord):
    pass


class MovesForRules(StepRecord):
    """Each move with the rule that it expands, or the terminal that it matches."""

    origin: Mapping[Move, Rule | str]


class StackLeftAlone(StepRecord):
    pass


def _over_a_bottom(pda: PDA, bottom: str, start: str) -> Move:
    return Move(start, EPSILON, (bottom,), pda.start, (*pda.stack, bottom))


def by_final_state(pda: PDA) -> Worked[PDA]:
    """A new bottom symbol shows when the old stack is empty."""
    if pda.acceptance == "final":
        return Worked(pda)
    namer, bottom = Namer(pda.states), pda.new_bottom()
    start, final = namer.fresh("s"), namer.fresh("f")
    setup = _over_a_bottom(pda, bottom, start)
    endings = [
        Move(state, EPSILON, (bottom,), final, ()) for state in pda.states if pda.accepts_in(state, True)
    ]
    converted = PDA(start, (bottom,), [final], [setup, *pda.moves, *endings], pda.alphabet)
    step = ToFinalState if pda.acceptance == "empty" else FromBoth
    return Worked(converted, [step(bottom, setup, endings)])


def by_empty_stack(pda: PDA) -> Worked[PDA]:
    """A final state may empty the stack; a new bottom symbol keeps any other state from doing so."""
    if pda.acceptance == "empty":
        return Worked(pda)
    if pda.acceptance == "both":  # that conversion empties the stack just when it accepts
        worked = by_final_state(pda)
        new = worked.value
        return Worked(PDA(new.start, new.stack, None, new.moves, new.alphabet), worked.steps)
    namer, bottom = Namer(pda.states), pda.new_bottom()
    start, drain = namer.fresh("s"), namer.fresh("e")
    setup = _over_a_bottom(pda, bottom, start)
    draining = [
        Move(state, EPSILON, (top,), drain, ())
        for state in (*pda.final_states, drain)
        for top in (*pda.stack_alphabet, bottom)
    ]
    converted = PDA(start, (bottom,), None, [setup, *pda.moves, *draining], pda.alphabet)
    return Worked(converted, [ToEmptyStack(bottom, drain, setup, draining)])


def by_both(pda: PDA) -> Worked[PDA]:
    """A machine that accepts by empty stack, with every state final."""
    if pda.acceptance == "both":
        return Worked(pda)
    worked = by_empty_stack(pda)
    new = worked.value
    converted = PDA(new.start, new.stack, new.states, new.moves, new.alphabet, and_empty=True)
    return Worked(converted, [*worked.steps, AllStatesFinal()])


def stack_names(grammar: Grammar) -> dict[Symbol, str]:
    """A stack symbol for each symbol of a grammar, where a variable and a terminal may share a name."""
    namer = Namer()
    symbols: list[Symbol] = [*grammar.alphabet, *grammar.variables]
    return {symbol: namer.fresh(str(symbol)) for symbol in symbols}


def from_grammar(grammar: Grammar) -> Worked[PDA]:
    """The one-state machine that plays a leftmost derivation on its stack."""
    name = stack_names(grammar)
    origin: dict[Move, Rule | str] = {}
    for rule in grammar.rules:
        body = tuple(name[symbol] for symbol in rule.body)
        origin[Move("q", EPSILON, (name[rule.head],), "q", body)] = rule
    for terminal in grammar.alphabet:
        origin[Move("q", terminal, (terminal,), "q", ())] = terminal
    return Worked(PDA("q", (name[grammar.start],), None, origin), [MovesForRules(origin)])


def from_nfa(nfa: NFA) -> Worked[PDA]:
    moves = map(Move.of, nfa.edges)
    finals = (state for state in nfa.states if state in nfa.finals)
    return Worked(PDA(nfa.start, (), finals, moves, nfa.alphabet), [StackLeftAlone()])
