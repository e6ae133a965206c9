"""Words that tell two grammars apart, and the sets of words of a large grammar, against brute force."""

from itertools import islice

import pytest

from benchmarks.mutants import disguised
from cflang.core.budget import Budget
from cflang.core.differences.lack import lack
from cflang.core.differences.likeness import Likeness
from cflang.core.differences.search import Prober
from cflang.core.grammar.lengths import first_word
from cflang.core.grammar.simplify import trimmed
from cflang.core.languages import bylength
from cflang.core.languages.wordsets import Store
from cflang.core.questions import census
from cflang.core.questions.doubles import Doubles
from tests import generators, oracle
from tests.generators import seeds
from tests.running import parsed


def has(grammar, word):
    return oracle.count_trees(grammar, word) > 0


def test_probes_find_only_true_differences_and_nearly_all_short_ones():
    found = missed = blamed = 0
    for random in seeds(200, 710):
        grammar = generators.grammar(random)
        other = generators.mutant(random, grammar)
        prober = Prober(grammar, other)
        word = next((w for w in (*prober.quickly(5000), *prober.thoroughly(3000)) if w is not None), None)
        if word is None:
            missed += bool(oracle.words(grammar, 4) - oracle.words(other, 4))
        elif len(word) <= 7:
            found += 1
            assert has(grammar, word) and not has(other, word), (grammar, other, word)
            if (culprit := lack(grammar, other, word, 50_000)) and culprit.instead is not None:
                cured = word[: culprit.start] + culprit.instead + word[culprit.end :]
                blamed += 1
                assert len(cured) > 9 or (has(grammar, cured) and has(other, cured)), (grammar, other, word)
            assert not (culprit and culprit.is_dropped) or culprit.rule not in other.rules
    assert found > 50 and blamed > 20 and missed <= 1


@pytest.fixture
def all_large(monkeypatch):
    monkeypatch.setattr(bylength, "is_large", lambda grammar: bool(grammar.rules))


def test_words_and_doubles_are_the_same_when_deep_variables_lag(all_large):
    lagging = 0
    for random in seeds(200, 711):
        grammar = trimmed(generators.grammar(random))
        store = Store(grammar.alphabet, Budget(10**7))
        layers = bylength.GrammarLayers(grammar, store, for_start=True)
        lagging += max(layers.lag[: len(grammar.variables)]) > 0
        words = oracle.words(grammar, 5)
        assert {word for n in range(6) for word in store.words(layers.of(0, n))} == words
        twice = oracle.first(w for w in words if len(w) <= 4 and oracle.count_trees(grammar, w) > 1)
        assert Doubles(grammar).within(4, 10**7) == twice, grammar
    assert lagging > 30


@pytest.mark.parametrize("rules", ["S -> SS | aSb | c", "S -> SS | aSa | bSb | A; A -> S | ε"])
def test_where_words_cannot_be_counted_every_word_is_among_the_trees(rules, monkeypatch):
    def too_many(*_, **__):
        raise census.OutOfBudget

    monkeypatch.setattr(census, "_census", too_many)
    grammar = parsed(rules)
    trees = census.population(grammar, 4)
    drawn = [trees.nth(rank) for rank in range(trees.size)]
    assert trees.step.by == "trees of any grammar"
    assert set(drawn) == {word for word in oracle.words(grammar, 4) if len(word) == 4}
    if "A" not in rules:
        assert all(drawn.count(word) == oracle.count_trees(grammar, word) for word in drawn)


def test_the_way_down_to_a_change_gives_words_of_the_grammar_and_a_renaming_gives_none():
    told_apart = 0
    for random in seeds(300, 712):
        grammar = trimmed(generators.grammar(random, "abc"))
        assert Likeness(grammar, disguised(grammar, random)).is_whole
        likeness = Likeness(grammar, other := trimmed(generators.mutant(random, grammar)))
        assert not likeness.is_whole or oracle.words(grammar, 4) == oracle.words(other, 4)
        words = [
            word for form in islice(likeness.departures(), 10) if len(word := first_word(grammar, form)) <= 6
        ]
        assert all(has(grammar, word) for word in words)
        told_apart += not all(has(other, word) for word in words)
    assert told_apart > 40
