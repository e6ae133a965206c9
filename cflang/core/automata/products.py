"""A PDA with more in its state: a finite automaton, or a buffer of input."""

from __future__ import annotations

from collections.abc import Mapping

from cflang.core.automata.finite import EPSILON, NFA, StateNames, bracketed
from cflang.core.automata.pda import PDA, Move, by_final_state, moves_step
from cflang.core.limits import check
from cflang.core.words import Word
from cflang.core.working import Worked


def intersect(pda: PDA, nfa: NFA) -> Worked[PDA]:
    """The product machine, for an automaton without ε-moves. It accepts by final state."""
    converted = by_final_state(pda)
    pda = converted.value
    names: StateNames[tuple[str, str]] = StateNames(lambda pair: bracketed(*pair), "the product machine")
    start = names[pda.start, nfa.start]
    origins: dict[Move, object] = {}
    for p, q in names.queue:
        for move in pda.moves_from[p]:
            for r in nfa.targets[q].get(move.read, ()) if move.read else [q]:
                beside = f" with {q}, {move.read} → {r}" if move.read else f", staying in {q}"
                origins[move._replace(source=names[p, q], target=names[move.target, r])] = [move, beside]
        check("rules", len(origins), "the product machine")
    finals = [name for (p, q), name in names.items() if p in (pda.finals or ()) and q in nfa.finals]
    why = "The finite automaton runs in the second half of the state. A pair is final if both halves are."
    step = moves_step("The product machine", why, origins)
    return Worked(PDA(start, pda.stack, finals, origins, pda.alphabet), [*converted.steps, step])


def preimage(pda: PDA, images: Mapping[str, Word]) -> Worked[PDA]:
    """The inverse homomorphism: on reading a, put h(a) in a buffer and feed that to the old machine."""
    converted = by_final_state(pda)
    pda = converted.value
    names: StateNames[tuple[str, Word]] = StateNames(
        lambda pair: bracketed(pair[0], "".join(pair[1]) or "ε"), "the machine with a buffer"
    )
    start = names[pda.start, ()]
    origins: dict[Move, object] = {}
    for state, buffer in names.queue:
        source = names[state, buffer]
        if not buffer:
            for symbol, image in images.items():
                origins[Move(source, symbol, (), names[state, image], ())] = f"load the image of {symbol}"
        for move in pda.moves_from[state]:
            if not move.read or buffer[:1] == (move.read,):
                target = names[move.target, buffer[1:] if move.read else buffer]
                origins[Move(source, EPSILON, move.pop, target, move.push)] = ["from ", move]
        check("rules", len(origins), "the machine with a buffer")
    finals = [name for (state, buffer), name in names.items() if state in (pda.finals or ()) and not buffer]
    why = "In state [q,x] the old machine is in q and has x still to read. It accepts with the buffer empty."
    step = moves_step("A buffer in the state", why, origins)
    return Worked(PDA(start, pda.stack, finals, origins, images), [*converted.steps, step])
