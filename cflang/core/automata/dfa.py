"""Determinisation, minimisation, the Boolean operations and comparison of finite automata."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import count

from cflang.core.automata.finite import DFA, NFA, Edge, Subset, bracketed, explore
from cflang.core.graphs import search
from cflang.core.limits import Meter
from cflang.core.names import Namer
from cflang.core.words import Word, alphabet_of
from cflang.core.working import SetOf, Step, Worked


def determinize(nfa: NFA, by_members: bool = False) -> Worked[DFA]:
    """The subset construction, on the reachable subsets only. They are numbered, or called by their members."""
    if isinstance(nfa, DFA):
        return Worked(nfa)
    if not nfa.clash():
        dfa = DFA(nfa.start, nfa.finals, nfa.edges, nfa.alphabet)
        return Worked(dfa, [Step("Check the moves", "The automaton is deterministic already.")])
    meter = Meter("work", "the subset construction")

    def moves(subset: Subset) -> list[tuple[str, Subset]]:
        meter.add(len(subset) * len(nfa.alphabet))
        return [(symbol, nfa.step(subset, symbol)) for symbol in nfa.alphabet]

    numbers = count()

    def name(subset: Subset) -> str:
        return "{" + ",".join(subset) + "}" if by_members else f"d{next(numbers)}"

    dfa, names = explore(DFA, nfa.closure([nfa.start]), moves, nfa.accepting, nfa.alphabet, name)

    def rows() -> Iterator[Sequence[object]]:
        for subset, name in names.items():
            targets = (dfa.delta[name, symbol] for symbol in dfa.alphabet)
            yield name, SetOf(subset), *targets, "final" if name in dfa.finals else ""

    why = "Each new state is the set of states that the NFA can be in, ε-moves included."
    return Worked(dfa, [Step("The subset construction", why, ("state", "set", *dfa.alphabet, ""), rows)])


def completed(dfa: DFA, alphabet: Iterable[str] = ()) -> Worked[DFA]:
    """With a move on every symbol, also on those of `alphabet`."""
    symbols = alphabet_of([*dfa.alphabet, *alphabet])
    if len(dfa.edges) == len(dfa.states) * len(symbols):
        return Worked(dfa)
    Meter("rules", "this DFA").add(len(dfa.states) * len(symbols))
    dead = Namer(dfa.states).fresh("dead")
    missing = [Edge(q, a, dead) for q in (*dfa.states, dead) for a in symbols if (q, a) not in dfa.delta]
    why = f"Every missing move goes to {dead}, which never accepts."
    step = Step("Complete the DFA", why, ("new move",), lambda: ([edge] for edge in missing))
    return Worked(DFA(dfa.start, dfa.finals, [*dfa.edges, *missing]), [step])


def complete_dfa(nfa: NFA, alphabet: Iterable[str] = ()) -> Worked[DFA]:
    dfa = determinize(nfa)
    return completed(dfa.value, alphabet).after(*dfa.steps)


def minimize(nfa: NFA) -> Worked[DFA]:
    """The least complete DFA, by Moore's rounds.

    A round looks only at states with a move into a part that the last round split off, and the largest part
    of a class keeps its number, so all the rounds together take O(n log n) signatures.
    """
    complete = complete_dfa(nfa)
    dfa = complete.value
    after = {state: [dfa.delta[state, symbol] for symbol in dfa.alphabet] for state in dfa.states}
    states = list(search([dfa.start], after.__getitem__))
    before: dict[str, list[str]] = {state: [] for state in states}
    for state in states:
        for target in after[state]:
            before[target].append(state)
    block = {state: int(state in dfa.finals) for state in states}
    members = [{state: None for state in states if block[state] == number} for number in (0, 1)]
    rounds = [[list(group) for group in members if group]]
    suspects = states
    while suspects:
        groups: dict[int, dict[tuple[int, ...], list[str]]] = {}
        for state in suspects:
            groups.setdefault(block[state], {}).setdefault(tuple(block[t] for t in after[state]), []).append(
                state
            )
        split_off: list[list[str]] = []
        for number, by_signature in groups.items():
            parts = sorted(by_signature.values(), key=len, reverse=True)
            calm = len(members[number]) - sum(map(len, parts))
            if calm < len(parts[0]):
                moved = {state for part in parts for state in part}
                parts[0] = [state for state in members[number] if state not in moved]
            split_off += filter(None, parts)
        for part in split_off:
            for state in part:
                del members[block[state]][state]
                block[state] = len(members)
            members.append(dict.fromkeys(part))
        rounds.append(split_off)
        suspects = list(dict.fromkeys(source for part in split_off for t in part for source in before[t]))
    leader: dict[int, str] = {}
    for state in states:
        leader.setdefault(block[state], state)
    edges = [Edge(q, a, leader[block[t]]) for q in leader.values() for a, t in zip(dfa.alphabet, after[q])]
    least = DFA(dfa.start, (q for q in leader.values() if q in dfa.finals), edges, dfa.alphabet)

    def refinements() -> Iterator[Sequence[object]]:
        for number, parts in enumerate(rounds):
            yield number, [piece for part in parts for piece in (SetOf(part), " ")] or "nothing"

    why = (
        "Round 0 parts the final states from the rest. Each later round parts states whose moves on some "
        "symbol lead to different classes. Unreachable states are left out."
    )
    return Worked(
        least,
        [
            *complete.steps,
            Step("Refine the classes", why, ("round", "splits off"), refinements),
            Step(
                "Merge each class",
                columns=("state", "class"),
                rows=lambda: ((q, SetOf(list(members[number]))) for number, q in leader.items()),
            ),
        ],
    )


def complement(nfa: NFA, alphabet: Iterable[str]) -> Worked[DFA]:
    """The words over `alphabet` that the automaton rejects."""
    symbols = frozenset(alphabet)
    complete = complete_dfa(nfa, symbols)
    dfa = complete.value
    finals = [state for state in dfa.states if state not in dfa.finals]
    swapped = DFA(dfa.start, finals, (edge for edge in dfa.edges if edge.symbol in symbols))
    step = Step("Swap final and non-final states", "", ("now final",), lambda: [[SetOf(finals)]])
    return Worked(swapped, [*complete.steps, step])


def product(first: NFA, second: NFA, rule: Callable[[bool, bool], bool], why: str) -> Worked[DFA]:
    """Both automata run side by side; `rule` says from their answers whether to accept."""
    symbols = alphabet_of([*first.alphabet, *second.alphabet])
    worked = complete_dfa(first, symbols), complete_dfa(second, symbols)
    left, right = (each.value for each in worked)
    dfa, names = explore(
        DFA,
        (left.start, right.start),
        lambda pair: ((a, (left.delta[pair[0], a], right.delta[pair[1], a])) for a in symbols),
        lambda pair: rule(pair[0] in left.finals, pair[1] in right.finals),
        symbols,
        lambda pair: bracketed(*pair),
    )
    step = Step(
        "The product construction",
        why,
        ("state", "left", "right", ""),
        lambda: ((name, *pair, "final" if name in dfa.finals else "") for pair, name in names.items()),
    )
    return Worked(dfa, [*worked[0].steps, *worked[1].steps, step])


def first_word_where(first: NFA, second: NFA, wanted: Callable[[bool, bool], bool]) -> Word | None:
    """The first word on which the two answers are as wanted. Subsets are built only as they are met."""
    symbols = alphabet_of([*first.alphabet, *second.alphabet])
    start = first.closure([first.start]), second.closure([second.start])
    came_by: dict[tuple[Subset, Subset], tuple[tuple[Subset, Subset], str] | None] = {start: None}
    queue, meter = [start], Meter("states", "comparing these automata")
    for pair in queue:
        if wanted(first.accepting(pair[0]), second.accepting(pair[1])):
            word = []
            while link := came_by[pair]:
                pair, symbol = link
                word.append(symbol)
            return tuple(reversed(word))
        meter.add()
        for symbol in symbols:
            if (successor := (first.step(pair[0], symbol), second.step(pair[1], symbol))) not in came_by:
                came_by[successor] = pair, symbol
                queue.append(successor)
    return None


def without_epsilon(nfa: NFA) -> NFA:
    """The same language with no ε-moves and no dead or unreachable states."""

    def moves(state: str) -> Iterator[tuple[str, str]]:
        for source in nfa.closure([state]):
            for symbol, targets in nfa.targets[source].items():
                yield from ((symbol, target) for target in targets if symbol and target in nfa.live)

    return explore(NFA, nfa.start, moves, lambda q: nfa.accepting(nfa.closure([q])), nfa.alphabet, str)[0]
