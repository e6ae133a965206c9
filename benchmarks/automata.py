"""Two constructions by triples. Each side gets its machine built, and a fresh one for each round."""

from collections.abc import Iterator
from random import Random

from pyformlang import finite_automaton, pda

import cflang
from benchmarks.harness import BAABA, Row, answer, faster, timed
from benchmarks.peers import for_pyformlang
from cflang import Grammar

ROUNDS = 10
Moves = list[tuple[str, str, str, str, list[str]]]


def intersection(name: str, text: str) -> Row:
    random, grammar = Random(1), Grammar.parse(text)
    # The first symbol goes round all 30 states, so that none is unreachable.
    moves = [
        (p, a, random.randrange(30) if n else (p + 1) % 30)
        for p in range(30)
        for n, a in enumerate(grammar.terminals)
    ]
    literal = (
        "dfa <start q0; final q7, q19\n" + "\n".join(f'q{p}, "{a}" -> q{q}' for p, a, q in moves) + "\n>"
    )
    theirs = finite_automaton.DeterministicFiniteAutomaton(start_state=0, final_states={7, 19})
    theirs.add_transitions(moves)
    sessions = [cflang.Session() for _ in range(ROUNDS)]
    for session in sessions:
        session.run(f"G = grammar <{text}>; D = {literal}")

    def ours() -> object:
        return sessions.pop().run("empty? G ∩ D")[0].value

    peer = timed(lambda: for_pyformlang(grammar).intersection(theirs).is_empty(), False, 2)
    return faster(f"{name} ∩ a 30-state DFA, then empty?", timed(ours, False, ROUNDS), "pyformlang", peer, 20)


def counting_machine() -> Moves:
    """The words with as many a's as b's, whose length 12 divides."""
    pushes = {"aZ": "AZ", "aA": "AA", "aB": "", "bZ": "BZ", "bB": "BB", "bA": ""}
    moves = [
        (f"q{p}", a, top, f"q{(p + 1) % 12}", list(push))
        for p in range(12)
        for (a, top), push in pushes.items()
    ]
    return [*moves, ("q0", "$", "Z", "q0", [])]


def random_machine() -> Moves:
    """A move for each state, input and top, which pushes up to three. Nearly every triple is useful."""
    random = Random(2)
    return [
        (
            f"q{p}",
            a,
            top,
            f"q{random.randrange(12)}",
            random.choices("ZAB", k=random.choice([0, 0, 1, 2, 2, 3])),
        )
        for p in range(12)
        for a in "ab"
        for top in "ZAB"
    ]


def triples(name: str, moves: Moves) -> Iterator[Row]:
    """cflang makes only the useful variables, for which pyformlang needs a second call."""
    lines = "\n".join(f"{p}, {a}, {top} -> {q}, {''.join(push) or 'ε'}" for p, a, top, q, push in moves)
    fresh = [answer(f"pda <start q0; stack Z; accept empty\n{lines}\n>") for _ in range(ROUNDS + 1)]
    theirs = pda.PDA(start_state="q0", start_stack_symbol="Z")
    theirs.add_transitions(moves)
    assert fresh.pop().count(13) > 0
    ours = timed(lambda: fresh.pop().grammar().start, "S", ROUNDS)
    peer = timed(lambda: theirs.to_cfg().remove_useless_symbols(), rounds=3)
    what = f"12-state PDA → grammar, {name}"
    yield faster(what, ours, "pyformlang, useless variables removed", peer, 20)
    yield faster(what, ours, "pyformlang, useless variables kept", timed(theirs.to_cfg), 0)._replace(
        target=""
    )


def rows() -> Iterator[Row]:
    yield intersection("baaba", BAABA)
    yield intersection("arithmetic", "E -> E+T | T; T -> T*F | F; F -> (E) | a")
    yield from triples("a counter", counting_machine())
    yield from triples("random moves", random_machine())
