"""Checking a computation of a PDA that was written by hand."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from cflang.core.automata.finite import EPSILON
from cflang.core.automata.pda import PDA, Move, Stack
from cflang.core.handwork.chains import ONE_STEP, Arrow, Judge, NothingChanges, Slip, WrongCount
from cflang.core.limits import Meter
from cflang.core.names import Namer
from cflang.core.parsing.runs import accepting_moves
from cflang.core.words import Word

Difference = Literal[
    "not popped", "not pushed", "pushed backwards", "stack", "state", "not read", "read without need"
]  # fmt: skip


class Configuration(NamedTuple):
    state: str
    rest: Word
    stack: Stack

    def allows(self, move: Move) -> bool:
        reads = not move.read or self.rest[:1] == (move.read,)
        return move.source == self.state and reads and self.stack[: len(move.pop)] == move.pop

    def after(self, move: Move) -> Configuration:
        rest = self.rest[1:] if move.read else self.rest
        return Configuration(move.target, rest, move.push + self.stack[len(move.pop) :])


class NotInitial(Slip):
    first: Configuration
    initial: Configuration


class InputChanged(Slip):
    """What remains is not an end of what remained before."""

    before: Word
    after: Word


class SeveralMoves(Slip):
    misleads = False
    moves: Sequence[Move]


class MoveMisapplied(Slip):
    """The move applies, and gives what is written in all but one respect."""

    move: Move
    before: Configuration
    after: Configuration
    difference: Difference


class NoSuchMove(Slip):
    """`allowed` are the moves that do apply."""

    before: Configuration
    after: Configuration
    allowed: Sequence[Move]


class NotReached(Slip):
    before: Configuration
    after: Configuration


class NotAccepting(Slip):
    last: Configuration
    lacks: Literal["input", "state", "stack"]


def _stack_difference(move: Move, before: Stack, after: Stack) -> Difference:
    below, right = before[len(move.pop) :], move.push + before[len(move.pop) :]
    if move.pop and (after == move.push + before or (after == before and len(right) < len(before))):
        return "not popped"
    if after in (before, below) and len(after) < len(right):
        return "not pushed"
    return "pushed backwards" if after == move.push[::-1] + below else "stack"


def _difference(move: Move, before: Configuration, after: Configuration) -> Difference | None:
    right = before.after(move)
    if right._replace(stack=after.stack) == after:
        return _stack_difference(move, before.stack, after.stack)
    if right._replace(state=after.state) == after:
        return "state"
    if right._replace(rest=after.rest) == after and len(before.rest) - len(after.rest) <= 1:
        return "not read" if move.read else "read without need"
    return None


def _is_end_of(rest: Word, word: Word) -> bool:
    return len(rest) <= len(word) and word[len(word) - len(rest) :] == rest


def moves_between(pda: PDA, before: Configuration, after: Configuration) -> list[Move] | None:
    """A way from one to the other. It is a run of a machine that starts in the first and accepts in the second."""
    if not _is_end_of(after.rest, before.rest):
        return None
    read = len(before.rest) - len(after.rest)
    bottom = Namer([*pda.stack_alphabet, *before.stack, *after.stack]).fresh("⊥")
    end = Namer([*pda.states, before.state, after.state]).fresh("end")
    arrival = Move(after.state, EPSILON, (*after.stack, bottom), end, ())
    machine = PDA(before.state, (*before.stack, bottom), [end], [*pda.moves, arrival])
    moves = accepting_moves(machine, before.rest[:read])
    return None if moves is None else moves[:-1]


class ComputationJudge(Judge[Configuration, Move]):
    def __init__(self, pda: PDA, word: Word) -> None:
        self.pda, self.initial = pda, Configuration(pda.start, word, pda.stack)

    def beginning(self, first: Configuration) -> Slip | None:
        return None if first == self.initial else NotInitial(first, self.initial)

    def ending(self, last: Configuration) -> Slip | None:
        if last.rest:
            return NotAccepting(last, "input")
        if not self.pda.accepts_in(last.state, True):
            return NotAccepting(last, "state")
        return None if self.pda.accepts_in(last.state, not last.stack) else NotAccepting(last, "stack")

    def can_finish(self, item: Configuration) -> bool:
        pda = self.pda
        onward = PDA(item.state, item.stack, pda.finals, pda.moves, and_empty=pda.acceptance == "both")
        return accepting_moves(onward, item.rest) is not None

    def _allowed(self, now: Configuration) -> Iterator[Move]:
        return filter(now.allows, self.pda.moves_from.get(now.state, ()))

    def step(self, before: Configuration, after: Configuration, arrow: Arrow) -> Sequence[Move] | Slip:
        if arrow._replace(order=None) == ONE_STEP:
            made = [move for move in self._allowed(before) if before.after(move) == after]
            return made[:1] or self._what_happened(before, after)
        moves = moves_between(self.pda, before, after)
        if moves is None:
            return NotReached(before, after)
        if not arrow.or_more and after not in self._reached(before, arrow.least):
            return WrongCount(arrow)
        if before == after and arrow.or_more and not self._returns_to(before):
            return NothingChanges()
        return moves

    def _returns_to(self, now: Configuration) -> bool:
        return any(moves_between(self.pda, each, now) is not None for each in self._reached(now, 1))

    def _reached(self, first: Configuration, steps: int) -> set[Configuration]:
        reached, meter = {first}, Meter("work", "counting the steps of this computation")
        while reached and steps:
            meter.add(sum(10 + len(now.stack) + len(now.rest) for now in reached))
            reached, steps = {now.after(move) for now in reached for move in self._allowed(now)}, steps - 1
        return reached

    def _what_happened(self, before: Configuration, after: Configuration) -> Slip:
        """For a step that no move makes."""
        if before == after:
            return NothingChanges()
        if not _is_end_of(after.rest, before.rest):
            return InputChanged(before.rest, after.rest)
        if moves := moves_between(self.pda, before, after):
            return SeveralMoves(moves)
        allowed = list(self._allowed(before))
        near = [(move, found) for move in allowed if (found := _difference(move, before, after))]
        if not near:
            return NoSuchMove(before, after, allowed)
        move, difference = min(near, key=lambda pair: pair[1] == "stack")  # the vaguest comes last
        return MoveMisapplied(move, before, after, difference)
