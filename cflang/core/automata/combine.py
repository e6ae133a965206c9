"""Union, concatenation, star, reversal and substitution on NFAs, by ε-moves."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from cflang.core.automata.finite import EPSILON, NFA, Edge, explore
from cflang.core.limits import Meter
from cflang.core.names import Namer
from cflang.core.words import Word
from cflang.core.working import Step, Worked


class _Workbench:
    """Copies of automata with their states kept apart, and the ε-moves that join them."""

    def __init__(self, taken: Sequence[str] = ()) -> None:
        self.namer = Namer(taken)
        self.edges: list[Edge] = []
        self.alphabet: set[str] = set()
        self._links: list[tuple[Edge, str]] = []
        self._renamed: list[tuple[str, str]] = []
        self._meter = Meter("states", "this NFA")

    def copy(self, nfa: NFA) -> tuple[str, list[str]]:
        """The start and the final states of a new copy."""
        self._meter.add(len(nfa.states))
        name = {state: self.namer.fresh(state) for state in nfa.states}
        self._renamed += [(old, new) for old, new in name.items() if old != new]
        self.edges += [Edge(name[source], symbol, name[target]) for source, symbol, target in nfa.edges]
        self.alphabet.update(nfa.alphabet)
        return name[nfa.start], [name[state] for state in nfa.states if state in nfa.finals]

    def link(self, sources: Sequence[str], targets: Sequence[str], why: str) -> None:
        self._links += [(Edge(source, EPSILON, target), why) for source in sources for target in targets]

    def finish(self, title: str, start: str, finals: Sequence[str]) -> Worked[NFA]:
        nfa = NFA(start, finals, [*(edge for edge, _ in self._links), *self.edges], self.alphabet)
        steps = [Step(title, "", ("new move", "why"), lambda: self._links)]
        if self._renamed:
            steps.insert(0, Step("Rename the states apart", "", ("state", "becomes"), lambda: self._renamed))
        return Worked(nfa, steps)


def union(first: NFA, second: NFA) -> Worked[NFA]:
    bench = _Workbench()
    (left, left_finals), (right, right_finals) = bench.copy(first), bench.copy(second)
    start = bench.namer.fresh("s")
    bench.link([start], [left, right], "the new start guesses the side")
    return bench.finish("Join under a new start", start, left_finals + right_finals)


def concat(*parts: NFA) -> Worked[NFA]:
    bench = _Workbench()
    start, finals = bench.copy(parts[0])
    for part in parts[1:]:
        entry, exits = bench.copy(part)
        bench.link(finals, [entry], "one part ends and the next begins")
        finals = exits
    return bench.finish("Join end to start", start, finals)


def repeat(nfa: NFA, at_least_once: bool) -> Worked[NFA]:
    bench = _Workbench()
    start, finals = bench.copy(nfa)
    bench.link(finals, [start], "go round again")
    if at_least_once:
        return bench.finish("Loop back", start, finals)
    new = bench.namer.fresh("s")
    bench.link([new], [start], "the new start is final, for ε")
    return bench.finish("Loop back, under a new start", new, [new, *finals])


def reverse(nfa: NFA) -> Worked[NFA]:
    bench = _Workbench(nfa.states)
    bench.edges = [Edge(target, symbol, source) for source, symbol, target in nfa.edges]
    bench.alphabet.update(nfa.alphabet)
    start = bench.namer.fresh("s")
    bench.link([start], [q for q in nfa.states if q in nfa.finals], "begin where the automaton ended")
    return bench.finish("Turn every move round; the old start is final", start, [nfa.start])


def substitute(nfa: NFA, images: Mapping[str, NFA]) -> Worked[NFA]:
    bench = _Workbench(nfa.states)
    for edge in nfa.edges:
        if edge.symbol in images:
            entry, exits = bench.copy(images[edge.symbol])
            bench.link([edge.source], [entry], f"into the copy for {edge}")
            bench.link(exits, [edge.target], f"out of the copy for {edge}")
        else:
            bench.edges.append(edge)
    return bench.finish("Put a copy of the image in place of each move", nfa.start, list(nfa.finals))


def preimage(nfa: NFA, images: Mapping[str, Word]) -> Worked[NFA]:
    """The inverse homomorphism: one move on a for each path that spells h(a)."""

    def moves(state: str) -> list[tuple[str, str]]:
        found = []
        for symbol, image in images.items():
            reached = nfa.closure([state])
            for letter in image:
                reached = nfa.step(reached, letter)
            found += [(symbol, target) for target in reached]
        return found

    new = explore(type(nfa), nfa.start, moves, lambda q: nfa.accepting(nfa.closure([q])), images, str)[0]
    step = Step(
        "Read each image in one move",
        "On a, the new automaton goes wherever the old one goes on h(a).",
        ("new move", "old path spells"),
        lambda: ((edge, " ".join(images[edge.symbol]) or "ε") for edge in new.edges),
    )
    return Worked(new, [step])
