"""Deterministic PDAs and their complements."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cflang.core.automata.finite import EPSILON, StateNames, bracketed
from cflang.core.automata.pda import PDA, Move, Stack, moves_step
from cflang.core.graphs import search
from cflang.core.language import derived
from cflang.core.limits import Meter, check
from cflang.core.working import Step, Worked

# A state of the old machine, with the symbols it has popped to see which move fits.
Control = tuple[str, Stack]
Head = tuple[Control, str]


@derived
def clash(pda: PDA) -> tuple[Move, Move] | None:
    """Two moves that can both apply: they agree on the input, and on the stack as far as both look."""
    for moves in pda.moves_from.values():
        by_top: dict[Stack, dict[str, list[Move]]] = {}
        for move in moves:
            tops = [by_top.get(top, {}) for top in ((), move.pop[:1])] if move.pop else by_top.values()
            for by_read in tops:
                for read in (EPSILON, move.read) if move.read else by_read:
                    for other in by_read.get(read, ()):
                        if all(x == y for x, y in zip(move.pop, other.pop)):
                            return other, move
            by_top.setdefault(move.pop[:1], {}).setdefault(move.read, []).append(move)
    return None


class _Action(NamedTuple):
    target: Control
    push: Stack
    origin: object


class _Table:
    """The machine over a bottom symbol that it never pops, with each move popping exactly one symbol."""

    def __init__(self, pda: PDA) -> None:
        self.pda, self.bottom = pda, pda.new_bottom()
        self.tops = (*pda.stack_alphabet, self.bottom)
        self.actions: dict[Head, dict[str, _Action]] = {}
        self._meter = Meter("rules", "the complement")
        search([(pda.start, pda.stack[:0])], self._fill)

    def _fill(self, control: Control) -> Iterator[Control]:
        state, popped = control
        self._meter.add(len(self.tops))
        for top in self.tops:
            seen, moves = (*popped, top), self.pda.moves_from[state]
            if any(len(move.pop) > len(seen) and move.pop[: len(seen)] == seen for move in moves):
                actions = {EPSILON: _Action((state, seen), (), "look deeper into the stack")}
            else:
                actions = {
                    move.read: _Action((move.target, ()), move.push + seen[len(move.pop) :], ["from ", move])
                    for move in moves
                    if seen[: len(move.pop)] == move.pop
                }
            self.actions[control, top] = actions
            yield from (action.target for action in actions.values())

    def accepts(self, head: Head) -> bool:
        (state, popped), top = head
        return not popped and top == self.bottom if self.pda.finals is None else state in self.pda.finals

    def loops(self) -> dict[Head, bool]:
        """The heads from which ε-moves go on for ever, each with whether they pass an accepting point."""
        # A head's ε-moves end by popping its symbol in some control, or by stopping to read (None).
        ends: dict[Head, Control | None] = {
            h: None for h, actions in self.actions.items() if EPSILON not in actions
        }
        visits: dict[Head, list[Head]] = {head: [] for head in self.actions}
        waiting: dict[Head, list[tuple[Head, int]]] = {}
        pending: list[tuple[Head, int, Control | None]] = [
            (head, 0, actions[EPSILON].target) for head, actions in self.actions.items() if EPSILON in actions
        ]
        while pending:
            head, done, control = pending.pop()
            push = self.actions[head][EPSILON].push
            if control is None or done == len(push):
                ends[head] = control
                pending += [(caller, at + 1, control) for caller, at in waiting.pop(head, ())]
                continue
            inner = control, push[done]
            visits[inner].append(head)
            if inner in ends:
                pending.append((head, done + 1, ends[inner]))
            else:
                waiting.setdefault(inner, []).append((head, done))
        passing = search(filter(self.accepts, self.actions), visits.__getitem__)
        return {head: head in passing for head in self.actions if head not in ends}


def complement(pda: PDA, alphabet: Iterable[str]) -> Worked[PDA]:
    """A deterministic PDA for the words over `alphabet` that a deterministic PDA rejects.

    Swapping final states is not enough: the machine may block, loop on ε, or pass through final and
    non-final states after the last symbol. So the state remembers whether an accepting point has been
    passed since the last symbol, and the new machine accepts just before it reads on, if none has.
    """
    table, symbols = _Table(pda), tuple(alphabet)
    loops = table.loops()

    def name(key: tuple[Control | None, str]) -> str:
        control, mark = key
        return bracketed(control[0], *control[1], mark) if control else mark

    names: StateNames[tuple[Control | None, str]] = StateNames(name, "the complement")
    start, stack = names[None, "s"], (*pda.stack, table.bottom)
    setup = Move(start, EPSILON, (table.bottom,), names[(pda.start, ()), "0"], stack)
    origins: dict[Move, object] = {setup: "set up the old stack over a bottom that stays"}
    for control, mark in names.queue:
        source = names[control, mark]
        if control is None:
            if mark == "sink":
                origins.update((Move(source, a, (), source, ()), "read the rest") for a in symbols)
            continue
        for top in table.tops:
            head = control, top
            actions = {} if head in loops else table.actions[head]
            passed = mark == "1" or table.accepts(head) or loops.get(head, False)
            if EPSILON in actions:
                if mark != "f":
                    target, push, origin = actions[EPSILON]
                    origins[Move(source, EPSILON, (top,), names[target, "01"[passed]], push)] = origin
            elif mark == "0" and not passed:
                origins[Move(source, EPSILON, (top,), names[control, "f"], (top,))] = (
                    "the old machine rejects here"
                )
            elif mark != "f" or not passed:
                for a in symbols:
                    if a in actions:
                        target, push, origin = actions[a]
                        origins[Move(source, a, (top,), names[target, "0"], push)] = origin
                    else:
                        fate = "loops on ε" if head in loops else "blocks"
                        origins[Move(source, a, (top,), names[None, "sink"], (top,))] = (
                            f"the old machine {fate}"
                        )
        check("rules", len(origins), "the complement")
    finals = [state for (_, mark), state in names.items() if mark in ("f", "sink")]
    looping = Step(
        "Find the endless ε-loops",
        "From these the machine never reads again." if loops else "There are none.",
        ("state", "top", "passes an accepting point") if loops else (),
        lambda: ((control[0], top, "yes" if passing else "no") for (control, top), passing in loops.items()),
    )
    why = (
        "[q,1] has passed an accepting point since the last symbol, and [q,0] has not. Before reading on, "
        "[q,0] goes to the final state [q,f]. Where the old machine cannot read on, sink accepts the rest."
    )
    built = PDA(start, (table.bottom,), finals, origins, symbols)
    return Worked(built, [looping, moves_step("Track acceptance between symbols", why, origins)])
