"""Two constructions by triples. Each side gets its machine built, and a fresh one for each round."""

from collections.abc import Iterator
from random import Random

from pyformlang import finite_automaton, pda

from benchmarks.harness import BAABA, Row, answer, faster, timed
from benchmarks.peers import for_pyformlang
from cflang import Grammar

ROUNDS = 5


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
    fresh = [(Grammar.parse(text), answer(literal)) for _ in range(ROUNDS)]

    def ours() -> bool:
        one, other = fresh.pop()
        return (one & other).is_empty()

    peer = timed(lambda: for_pyformlang(grammar).intersection(theirs).is_empty(), False, 2)
    return faster(f"{name} ∩ a 30-state DFA, then empty?", timed(ours, False, ROUNDS), "pyformlang", peer, 20)


def triples() -> Row:
    """Each state has a move for each input and stack symbol, which pushes up to three."""
    random = Random(2)
    moves = [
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
    lines = "\n".join(f"{p}, {a}, {top} -> {q}, {''.join(push) or 'ε'}" for p, a, top, q, push in moves)
    fresh = [answer(f"pda <start q0; stack Z; accept empty\n{lines}\n>") for _ in range(ROUNDS + 1)]
    theirs = pda.PDA(start_state="q0", start_stack_symbol="Z")
    theirs.add_transitions(moves)
    assert fresh.pop().count(8) > 0
    return faster(
        "12-state PDA → grammar",
        timed(lambda: fresh.pop().grammar(), rounds=ROUNDS),
        "pyformlang",
        timed(theirs.to_cfg, rounds=2),
        20,
    )


def rows() -> Iterator[Row]:
    yield intersection("baaba", BAABA)
    yield intersection("arithmetic", "E -> E+T | T; T -> T*F | F; F -> (E) | a")
    yield triples()
