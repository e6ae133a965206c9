"""Computations of a PDA. They come from parse trees of its grammar, so ε-loops cannot mislead them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cflang.core.automata.pda import PDA, Move, Stack
from cflang.core.automata.triples import translate
from cflang.core.parsing.membership import parse
from cflang.core.words import Word


class Configuration(NamedTuple):
    state: str
    position: int
    stack: Stack
    came_by: Move | None


class Run(NamedTuple):
    """An accepting computation, or one that reads as much of the word as any does."""

    accepted: bool
    moves: Sequence[Move]
    position: int


def accepting_moves(pda: PDA, word: Word) -> list[Move] | None:
    translation = translate(pda)
    parsed = parse(translation.worked.value, word)
    if not parsed.accepted:
        return None
    origin = translation.moves()
    return [origin[rule] for rule in parsed.tree().rules() if rule in origin]


def run(pda: PDA, word: Word) -> Run:
    moves = accepting_moves(pda, word)
    if moves is not None:
        return Run(True, moves, len(word))
    # With every state final, the machine accepts just what it can read.
    reader = PDA(pda.start, pda.stack, pda.states, pda.moves)
    parsed = parse(translate(reader).worked.value, word)
    position = len(word) if parsed.accepted else parsed.stuck().length
    return Run(False, _then_epsilon_moves(pda, accepting_moves(reader, word[:position]) or []), position)


def _then_epsilon_moves(pda: PDA, moves: list[Move]) -> list[Move]:
    """Follow ε-moves on to where the machine halts or repeats itself: that is where a student looks."""
    state, stack = moves[-1].target if moves else pda.start, list(reversed(pda.stack))
    for move in moves:
        stack[len(stack) - len(move.pop) :] = reversed(move.push)
    seen: dict[Move, int] = {}
    while True:
        fitting = (
            m for m in pda.moves_from[state] if not m.read and tuple(stack[: -len(m.pop) - 1 : -1]) == m.pop
        )
        step = next(fitting, None)
        if step is None or seen.get(step, len(stack) + 1) <= len(stack):
            return moves
        seen[step], state = len(stack), step.target
        stack[len(stack) - len(step.pop) :] = reversed(step.push)
        moves.append(step)


def configurations(pda: PDA, moves: Sequence[Move]) -> Iterator[Configuration]:
    now = Configuration(pda.start, 0, pda.stack, None)
    yield now
    for move in moves:
        now = Configuration(
            move.target, now.position + bool(move.read), move.push + now.stack[len(move.pop) :], move
        )
        yield now
