"""From a PDA to a grammar, by triples [p,X,q]: from p, the machine can pop X and arrive in q."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from itertools import chain
from typing import NamedTuple

from cflang.core.automata.finite import EPSILON, bracketed
from cflang.core.automata.pda import PDA, Move, by_empty_stack, by_final_state, moves_step
from cflang.core.grammar.value import Body, Grammar, Rule, Variable, rules_for
from cflang.core.language import derived
from cflang.core.limits import Meter
from cflang.core.names import Namer
from cflang.core.working import Step, Worked

Head = tuple[str, str]  # a state and the top of the stack


def _simple_moves(pda: PDA) -> tuple[dict[Move, Move | None], list[Step]]:
    """Moves that pop one symbol and push at most two, each with the move it begins, if any."""
    namer, meter = Namer(pda.states), Meter("rules", "the grammar of this PDA")
    simple: dict[Move, Move | None] = {}
    changed: dict[Move, object] = {}
    for move in pda.moves:
        if len(move.pop) == 1 and len(move.push) <= 2:
            simple.setdefault(move, move)
            continue
        for pop, push in (
            [(move.pop, move.push)] if move.pop else [((x,), (*move.push, x)) for x in pda.stack_alphabet]
        ):
            pieces = [((top,), push[:0]) for top in pop[:-1]] + [(pop[-1:], push[-2:])]
            pieces += [(push[at + 1 : at + 2], push[at : at + 2]) for at in range(len(push) - 3, -1, -1)]
            meter.add(len(pieces))
            states = [move.source, *(namer.numbered("m") for _ in pieces[1:]), move.target]
            for at, (popped, pushed) in enumerate(pieces):
                piece = Move(states[at], EPSILON if at else move.read, popped, states[at + 1], pushed)
                simple.setdefault(piece, None if at else move)
                if piece != move:
                    changed[piece] = ["from ", move]
    why = "With each move popping one symbol and pushing at most two, the grammar is at most cubic in size."
    return simple, [moves_step("Simplify the moves", why, changed)] if changed else []


def _exits(start: Head, moves_at: Mapping[Head, Sequence[Move]]) -> dict[Head, dict[str, None]]:
    """For each head that can occur, the states in which its symbol can be popped: the generating triples."""
    exits: dict[Head, dict[str, None]] = {}
    # A listener to a head is another head, with what that has still to pop when the first is done.
    listeners: dict[Head, dict[tuple[Head, str | None], None]] = {}
    unopened: list[Head] = []
    arrivals: list[tuple[Head, str | None, str]] = []
    meter = Meter("work", "the grammar of this PDA")

    def listen(head: Head, listener: tuple[Head, str | None] | None) -> None:
        if head not in exits:
            exits[head], listeners[head] = {}, {}
            unopened.append(head)
        if listener and listener not in listeners[head]:
            listeners[head][listener] = None
            meter.add(1 + len(exits[head]))
            caller, rest = listener
            arrivals.extend(
                [(caller, rest, state) for state in exits[head] if rest or state not in exits[caller]]
            )

    listen(start, None)
    while unopened or arrivals:
        if unopened:
            head = unopened.pop()
            for move in moves_at.get(head, ()):
                if move.push:
                    listen((move.target, move.push[0]), (head, move.push[1] if move.push[1:] else None))
                else:
                    arrivals.append((head, None, move.target))
            continue
        head, rest, state = arrivals.pop()
        if rest:
            listen((state, rest), (head, None))
        elif state not in exits[head]:
            exits[head][state] = None
            meter.add(len(listeners[head]))
            arrivals += [
                (caller, then, state)
                for caller, then in listeners[head]
                if then or state not in exits[caller]
            ]
    return exits


class Translation(NamedTuple):
    worked: Worked[Grammar]
    moves: Callable[[], Mapping[Rule, Move]]  # the PDA's own move for each rule that begins one


@derived
def translate(original: PDA) -> Translation:
    """A grammar with only the useful triples, in time cubic in the states."""
    steps: list[Step] = []
    pda = original
    # The triples need one symbol to start from, and a machine that stops when its stack is empty.
    if pda.finals is not None or len(pda.stack) != 1 or not all(move.pop for move in pda.moves):
        for convert in (by_final_state, by_empty_stack):
            worked = convert(pda)
            pda, steps = worked.value, [*steps, *worked.steps]
    simple, simplifying = _simple_moves(pda)
    moves_at: dict[Head, list[Move]] = {}
    for move in simple:
        moves_at.setdefault((move.source, move.pop[0]), []).append(move)
    first = pda.start, pda.stack[0]
    exits = _exits(first, moves_at)
    namer, meter = Namer(pda.alphabet), Meter("rules", "the grammar of this PDA")
    queue: list[tuple[Head, str, Variable]] = []

    class Triples(dict[str, Variable]):
        """Those of one head, by their last state. Asking for one makes it reachable."""

        def __init__(self, head: Head) -> None:
            self.head = head

        def __missing__(self, end: str) -> Variable:
            variable = self[end] = Variable(namer.fresh(bracketed(*self.head, end)))
            queue.append((self.head, end, variable))
            return variable

    triples, start = {head: Triples(head) for head in exits}, Variable(namer.fresh("S"))

    @cache
    def middles(top: Head, below: str) -> list[tuple[str, dict[str, None], Triples]]:
        return [(middle, exits[middle, below], triples[middle, below]) for middle in exits[top]]

    batches: list[tuple[list[Rule], Move | None]] = [
        ([Rule(start, (triples[first][state],)) for state in pda.states if state in exits[first]], None)
    ]
    for head, end, variable in queue:
        for move in moves_at[head]:
            read: Body = (move.read,) if move.read else ()
            if not move.push:
                bodies = [read] if move.target == end else []
            elif len(move.push) == 1:
                top = move.target, move.push[0]
                bodies = [(*read, triples[top][end])] if end in exits[top] else []
            else:
                upper = triples[top := (move.target, move.push[0])]
                bodies = [
                    read + (upper[m], lower[end])
                    for m, ends, lower in middles(top, move.push[1])
                    if end in ends
                ]
            if bodies:
                meter.add(len(bodies))
                batches.append((rules_for(variable, bodies), move))

    def rows() -> Iterator[Sequence[object]]:
        return ((rule, move or "the start") for rules, move in batches for rule in rules)

    def own_moves() -> dict[Rule, Move]:
        own = set(original.moves)
        whole = ((rules, move and simple[move]) for rules, move in batches)
        return {rule: move for rules, move in whole if move and move in own for rule in rules}

    why = (
        "[p,X,q] derives what the machine reads on its way from p to q as it pops X. "
        "Only triples that are reachable and generating are made."
    )
    steps += [
        *simplifying,
        Step("A rule for each move and each choice of states", why, ("rule", "from"), rows),
    ]
    return Translation(
        Worked(Grammar(start, chain.from_iterable(rules for rules, _ in batches)), steps), own_moves
    )
