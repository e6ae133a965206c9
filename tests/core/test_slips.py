"""Right answers to the exercises in benchmarks/cases, with one slip put in. No method may prove one of them.

Each method runs alone, and no search for a witness comes before it, at any depth of a proof. A claim is known to be
false by a word that membership confirms.
"""

import tomllib
from functools import cache

import pytest

from cflang.core.automata.pda import PDA
from cflang.core.budget import attempt
from cflang.core.enumeration.layers import Layers
from cflang.core.grammar.lengths import first_word
from cflang.core.grammar.simplify import trimmed
from cflang.core.grammar.value import Grammar, Rule, Variable
from cflang.core.languages.convert import to_grammar
from cflang.core.languages.membership import accepts
from cflang.core.proofs import inclusion, short_words
from cflang.core.proofs.claims import Counterexample, Established, Goal, Within
from cflang.core.words import shortlex
from cflang.lang.interpreter import Interpreter, room_to_work
from tests import generators
from tests.generators import seeds
from tests.running import ROOT, results

CASES = [
    case["script"].rpartition("G == L")[0]
    for path in sorted((ROOT / "benchmarks" / "cases").glob("*homework.toml"))
    for case in tomllib.loads(path.read_text(encoding="utf-8"))["case"]
    if case["value"] and case["script"].rstrip().endswith("G == L")
]


@cache
def exercise(script):
    results(script, session := Interpreter())
    return session.names["G"].value, session.names["L"].value


def changed_move(random, pda):
    moves = list(pda.moves)
    move = moves.pop(random.randrange(len(moves)))
    changes = [
        move._replace(read=random.choice([*pda.alphabet, ""])),
        move._replace(target=random.choice(pda.states)),
        move._replace(push=move.push[1:]),
        move._replace(push=move.push[:1] + move.push),
    ]
    moves += random.choice([[], [random.choice(changes)], [random.choice(changes), move]])
    return PDA(pda.start, pda.stack, pda.finals, moves, and_empty=pda.acceptance == "both")


def long_word(random, grammar, symbol, depth):
    """From a tree with one path of about that depth."""
    if isinstance(symbol, str):
        return (symbol,)
    rules = grammar.rules_of[symbol]
    onward = [body for _, body in rules if any(isinstance(each, Variable) for each in body)]
    if depth <= 0 or not onward:
        return first_word(grammar, random.choice(rules).body)
    body = random.choice([body for body in onward for _ in range(8 if symbol in body else 1)])
    deep = random.choice([at for at, each in enumerate(body) if isinstance(each, Variable)])
    return tuple(
        a for at, s in enumerate(body) for a in long_word(random, grammar, s, depth - 1 if at == deep else 0)
    )


def long_words(random, language):
    grammar = trimmed(to_grammar(language).value)
    words = (long_word(random, grammar, grammar.start, random.randint(8, 20)) for _ in range(12))
    return [word for word in words if len(word) <= 70] if grammar.rules else []


def small_slip(random, answer):
    return changed_move(random, answer) if isinstance(answer, PDA) else generators.mutant(random, answer), []


def stray_word(random, answer):
    grammar = to_grammar(answer).value
    word = list(max(long_words(random, grammar), key=len, default=()))
    word.insert(random.randint(0, len(word)), random.choice(grammar.alphabet))
    return grammar.with_rules([*grammar.rules, Rule(grammar.start, tuple(word))]), [tuple(word)]


def deep_slip(random, answer):
    """The top levels of a tree have the right rules."""
    grammar, levels = trimmed(to_grammar(answer).value), random.randint(5, 9)

    def at(level, symbol):
        return Variable(f"{symbol}{level}") if isinstance(symbol, Variable) else symbol

    rules = [
        Rule(at(level, head), tuple(at(min(level + 1, levels), symbol) for symbol in body))
        for level in range(levels + 1)
        for head, body in (grammar if level < levels else generators.mutant(random, grammar)).rules
    ]
    return Grammar(at(0, grammar.start), rules), []


def short_difference(left, right):
    with attempt(300_000) as budget:
        layers = Layers([left, right], budget)
        for length in range(15):
            if node := layers.store.minus(layers.at(left, length), layers.at(right, length)):
                return [next(layers.store.words(node))]
    return []


def false_claims(random, slip):
    answer, language = exercise(random.choice(CASES))
    if not isinstance(answer, Grammar | PDA):
        return
    wrong, suspects = slip(random, answer)
    if not trimmed(to_grammar(wrong).value).rules:
        return
    suspects += long_words(random, wrong) + long_words(random, answer)
    for left, right in ((wrong, language), (language, wrong)):
        for word in short_difference(left, right) + suspects:
            with attempt(1_000_000):
                if accepts(left, word) and not accepts(right, word):
                    yield Within(left, right), word
                    break


def findings(claim):
    for goal, methods in inclusion.stages(Goal(claim, claim.left, claim.right, 100_000, inclusion.settle)):
        for method in methods:
            yield (
                method,
                inclusion.prover(method)(
                    goal._replace(driver=inclusion._Inquiry(inclusion.MOST_CLAIMS)._premise)
                ),
            )


@pytest.mark.parametrize("slip", [small_slip, stray_word, deep_slip])
def test_no_method_proves_an_answer_with_a_slip(slip, monkeypatch, record_property):
    monkeypatch.setattr(short_words, "against", lambda _: None)
    monkeypatch.setattr(inclusion, "MOST_CLAIMS", 6)
    claims = 0
    for random in seeds(30, len(slip.__name__)):
        with room_to_work():
            for claim, word in list(false_claims(random, slip)):
                claims += 1
                for method, finding in findings(claim):
                    assert not isinstance(finding, Established), (method, claim, word)
                    if isinstance(finding, Counterexample):
                        assert shortlex(finding.word) <= shortlex(word), (method, claim, word)
                        assert accepts(claim.left, finding.word) and not accepts(claim.right, finding.word)
    record_property("false claims", claims)
    assert claims >= 8
