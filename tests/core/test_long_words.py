"""Earley's parser against brute force and the chart, and the choice between the parsers."""

from itertools import islice
from math import inf
from random import Random

import pytest

from cflang.core.errors import LimitError
from cflang.core.grammar.simplify import trimmed
from cflang.core.limits import limited
from cflang.core.parsing.earley import EarleyParse
from cflang.core.parsing.linear import LinearParse
from cflang.core.parsing.membership import ChartParse, parse
from tests import generators, oracle
from tests.running import parsed

PALINDROMES = "S -> aSa | bSb | a | b | ε"


def earley(grammar, word):
    return EarleyParse(trimmed(grammar), tuple(word), spare=10**9, rate=0)


def palindrome(length):
    half = Random(0).choices("ab", k=length // 2)
    return (*half, *reversed(half))


def random_grammars(count, start=0):
    for random in generators.seeds(count, start):
        if trimmed(grammar := generators.grammar(random)).rules:
            yield random, grammar


def assert_trees(found, grammar, word, count):
    assert found.count() == count
    trees = list(islice(found.trees(), 8))
    assert len({tuple(tree.rules()) for tree in trees}) == len(trees) == min(count, 8)
    assert all(oracle.is_tree_of(tree, grammar, word) for tree in trees)


def test_short_words_against_brute_force():
    counts = set()
    for _, grammar in random_grammars(400):
        words = oracle.words(grammar, 4)
        for word in [*oracle.all_words("ab", 4), ("a", "?", "b")]:
            found = earley(grammar, word)
            assert found.accepted == (word in words)
            if found.accepted:
                counts.add(count := oracle.count_trees(grammar, word))
                assert_trees(found, grammar, word, count)
            else:
                assert found.stuck() == ChartParse(grammar, word).stuck()
                assert_trees(found, grammar, word, 0)
    assert {1, 2, 3, inf} <= counts


def test_longer_words_against_the_chart():
    """Each word grows by a symbol that can come next, so that right recursion gets deep."""
    accepted = 0
    for random, grammar in random_grammars(400, start=1):
        word = ()
        while len(word) < 12 and (expected := ChartParse(grammar, (*word, "?")).stuck().expected):
            word += (random.choice(expected),)
            assert earley(grammar, (*word, "?")).stuck() == ChartParse(grammar, (*word, "?")).stuck()
        chart = ChartParse(grammar, word)
        assert_trees(earley(grammar, word), grammar, word, chart.count())
        accepted += chart.accepted and len(word) == 12
    assert accepted > 30


@pytest.mark.parametrize(
    ("rules", "word", "count"),
    [
        (PALINDROMES, palindrome(3000), 1),
        ("S -> Sa | Sb | Ab; A -> S | c", "cb" + "ab" * 1500, 2**1500),
        ("S -> La; L -> aL | ε", "a" * 3000, 1),  # one symbol of lookahead cannot tell where the list ends
        ("S -> La; L -> aM; M -> N | ε; N -> EL; E -> ε", "a" * 3000, 1),
        ("S -> La; L -> XL | ε; X -> a | ab | bc | c", "abc" * 1000 + "a", 2**1000),
        ("S -> ESa | b; E -> ε", "b" + "a" * 3000, 1),  # hidden left recursion
        ("S -> S | Sa | ε", "a" * 3000, inf),
        ("S -> (S) | (T) | a; T -> a", "(" * 1500 + "a" + ")" * 1500, 2),
    ],
    ids=range(8),
)
def test_the_work_is_linear(rules, word, count):
    grammar = parsed(rules)
    found = EarleyParse(trimmed(grammar), tuple(word), spare=3000, rate=20)
    assert found.count() == count
    assert oracle.is_tree_of(found.tree(), grammar, tuple(word))


def test_the_parser_suits_the_word():
    sums = parsed("E -> E+T | T; T -> (E) | a")
    assert isinstance(parse(sums, tuple("a+a")), ChartParse)
    assert isinstance(parse(sums, tuple("a+" * 300 + "a")), EarleyParse)
    assert isinstance(parse(sums, tuple("a+" * 2000 + "a")), LinearParse)
    assert isinstance(parse(parsed(PALINDROMES), palindrome(4000)), EarleyParse)
    assert isinstance(parse(parsed(PALINDROMES), ("a",) * 600), ChartParse)
    assert isinstance(parse(parsed("E -> E+E | a"), tuple("a+" * 300 + "a")), ChartParse)


def test_a_word_too_long_for_the_chart_gets_more_patience():
    grammar, word = parsed(PALINDROMES), ("a",) * 200 + palindrome(6000) + ("a",) * 200
    assert isinstance(parse(grammar, word), ChartParse)
    with limited({"memory": 15}):
        assert parse(grammar, word).count() == 1
        with limited({"work": 10_000}), pytest.raises(LimitError, match="memory"):
            parse(grammar, word)


@pytest.mark.parametrize("wrong", [0, 49_999, 50_000, 50_001, 60_000])
def test_a_table_stops_at_the_first_wrong_symbol(wrong):
    word = ("a",) * wrong + ("c",) + ("a",) * (60_000 - wrong) + ("b",)
    found = parse(parsed("S -> Ab; A -> Aa | ε"), word)
    assert isinstance(found, LinearParse)
    assert (found.count(), found.stuck()) == (0, (wrong, ("a", "b"), False))
