"""The run of a machine, a move at a time."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from cflang.core.automata.finite import DFA, EPSILON, NFA, Edge, Subset
from cflang.core.automata.pda import PDA, Move
from cflang.core.errors import CflangError
from cflang.core.facts.machines import FiniteRun, PushdownRun
from cflang.core.language import Language
from cflang.core.languages import convert
from cflang.core.parsing import runs
from cflang.core.verdict import Verdict
from cflang.core.words import Word
from cflang.explain import narration
from cflang.explain.layout import verdict_block
from cflang.formats.automata.diagram import Diagram
from cflang.page.drawing.literals import find_literals, read_found
from cflang.page.drawing.picture import arrows_of, is_drawable, picture_of
from cflang.page.frames.films import Film, Frame, check_size, spans, symbol_texts

_LONGEST_WORD = 1000  # the tree behind a longer run can be too deep for a browser
_TOP = 10  # symbols of the stack that a frame shows


def _as_drawn(machine: NFA | PDA, script: str) -> Diagram:
    """With the places that its literal gives, if the script has one."""
    diagram = Diagram.of(machine)
    for found in find_literals(script):
        with suppress(CflangError):
            drawn = read_found(found).diagram
            if set(drawn.moves) == set(diagram.moves) and set(drawn.states) >= set(diagram.states):
                return replace(diagram, states=drawn.states, places=drawn.places)
    return diagram


class _Lights:
    """Where a state or a move is in the picture, if there is a picture."""

    def __init__(self, diagram: Diagram) -> None:
        self.picture = picture_of(diagram) if is_drawable(diagram) else None
        arrows = arrows_of(diagram).values() if self.picture else ()
        self._labels = {move: [n, at] for n, moves in enumerate(arrows) for at, move in enumerate(moves)}

    def on(self, states: Iterable[str], moves: Iterable[Move]) -> Frame:
        """A move is the number of its arrow, and of its label on that."""
        if not self.picture:
            return {"states": [], "moves": []}
        return {"states": list(states), "moves": [self._labels[move] for move in moves]}


def _pushdown_frames(pda: PDA, word: Word, lights: _Lights) -> tuple[list[Frame], Verdict]:
    accepted, moves, read = runs.run(pda, word)
    check_size("this run", len(moves), "moves")
    frames = []
    for state, position, stack, move in runs.configurations(pda, moves):
        frames.append(
            {
                "caption": spans(narration.moved(move) if move else narration.pushdown_begun(pda)),
                "position": position,
                "stack": symbol_texts(stack[:_TOP]),
                "height": len(stack),
                "pushed": len(move.push) if move else 0,
            }
            | lights.on([state], [move] if move else [])
        )
    return frames, Verdict(accepted, PushdownRun(word, pda.alphabet, accepted, read, pda.acceptance))


def _taken(nfa: NFA, states: Subset, symbol: str) -> list[Move]:
    targets = nfa.targets
    return [Move.of(Edge(p, symbol, q)) for p in states for q in targets[p].get(symbol, ())]


def _finite_frames(nfa: NFA, word: Word, lights: _Lights) -> tuple[list[Frame], Verdict]:
    sets = [states for states in nfa.trace(word) if states]
    frames = []
    for position, states in enumerate(sets):
        moves = _taken(nfa, states, EPSILON)
        if position:
            caption = narration.symbol_read(word[position - 1], states, isinstance(nfa, DFA))
            moves += _taken(nfa, sets[position - 1], word[position - 1])
        else:
            caption = narration.finite_begun(nfa.start, states)
        frames.append({"caption": spans(caption), "position": position} | lights.on(states, moves))
    accepted = len(sets) > len(word) and nfa.accepting(sets[-1])
    return frames, Verdict(accepted, FiniteRun(word, nfa.alphabet, accepted, len(sets) - 1))


def run_film(language: Language, word: Word, script: str) -> Film:
    """The same computation that `run` shows. `position` counts the symbols that have been read."""
    check_size("this word", len(word), "symbols", _LONGEST_WORD)
    machine = (convert.to_nfa if convert.is_regular_value(language) else convert.to_pda)(language).value
    lights = _Lights(_as_drawn(machine, script))
    if isinstance(machine, PDA):
        frames, verdict = _pushdown_frames(machine, word, lights)
    else:
        frames, verdict = _finite_frames(machine, word, lights)
    return {
        "kind": "run",
        "word": symbol_texts(word),
        "picture": lights.picture,
        "verdict": spans(verdict_block(verdict).line),
        "frames": frames,
    }
