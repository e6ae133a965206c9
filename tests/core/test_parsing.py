from itertools import islice
from math import inf

import pytest
from hypothesis import given

from cflang.core.automata.deterministic import clash
from cflang.core.grammar.simplify import trimmed
from cflang.core.grammar.value import Grammar, Rule, Variable
from cflang.core.handwork.cyk import mistakes
from cflang.core.parsing.cyk import CykTable
from cflang.core.parsing.linear import Driver, LinearParse
from cflang.core.parsing.ll import ll1_steps
from cflang.core.parsing.lookahead import lookahead
from cflang.core.parsing.lr import lr_automaton, lr_steps
from cflang.core.parsing.machines import ll1_machine, lr_machine
from cflang.core.parsing.membership import ChartParse
from cflang.core.parsing.tree import sentential_forms
from cflang.core.questions.exhaustive import search_derivations
from cflang.core.questions.parsers import is_in_class
from tests import generators, oracle
from tests.generators import grammars
from tests.running import parsed

SHORT = oracle.all_words("ab", 5)


def prefixes(grammar, upto):
    """A' derives the prefixes of the words of A."""
    grammar = trimmed(grammar)
    cut = {variable: Variable(variable.name + "'") for variable in grammar.variables}
    rules = [
        Rule(cut[head], (*body[:at], cut.get(s, s)))
        for head, body in grammar.rules
        for at, s in enumerate(body)
    ]
    rules += [Rule(cut[head], ()) for head, _ in grammar.rules]
    return oracle.words(Grammar(cut[grammar.start], [*rules, *grammar.rules]), upto)


@given(grammars)
def test_membership_trees_and_where_a_word_goes_wrong(grammar):
    words, viable = oracle.words(grammar, 5), prefixes(grammar, 6)
    for word in SHORT:
        found = ChartParse(grammar, word)
        assert found.accepted == (word in words)
        if found.accepted:
            assert oracle.is_tree_of(found.tree(), grammar, word)
            for rightmost in (False, True):
                assert (
                    list(sentential_forms(grammar.start, found.tree().rules(rightmost), rightmost))[-1]
                    == word
                )
        elif viable:
            good = max((word[:at] for at in range(len(word) + 1) if word[:at] in viable), key=len)
            assert found.stuck() == (len(good), tuple(a for a in "ab" if (*good, a) in viable), good in words)


@given(grammars)
def test_trees_are_counted_and_listed_once_each(grammar):
    for word in oracle.words(grammar, 4):
        forest, expected = ChartParse(grammar, word).forest, oracle.count_trees(grammar, word)
        assert forest.count() == expected
        trees = list(islice(forest.trees(), 12))
        assert len({tuple(tree.rules()) for tree in trees}) == len(trees) == min(expected, 12)
        assert all(oracle.is_tree_of(tree, grammar, word) for tree in trees)


@given(grammars)
def test_each_cyk_cell_has_the_variables_that_derive_its_part(grammar):
    for word in (("a", "b", "a", "a"), ("b", "b", "a"), ()):
        table = CykTable(grammar, word)
        derivable = oracle.words_of_variables(table.grammar, len(word))
        assert table.accepted == (word in oracle.words(grammar, 4))
        for k, row in enumerate(table.cells):
            for i, cell in enumerate(row):
                assert cell == sorted(v for v in derivable if word[i : i + k + 1] in derivable[v])
                assert all(table.filling().table[i, i + k + 1][variable] for variable in cell)


@given(grammars)
def test_listing_derivations_decides_membership(grammar):
    words = oracle.words(grammar, 3)
    assert {word for word in oracle.all_words("ab", 3) if search_derivations(grammar, word).found} == words


@given(grammars)
def test_first_and_follow_by_the_textbook_iteration(grammar):
    optional = {v for v, words in oracle.words_of_variables(grammar, 0).items() if words}
    first = {s: {s} if isinstance(s, str) else set() for s in (*grammar.variables, *grammar.alphabet)}
    follow = {s: {""} if s == grammar.start else set() for s in first}
    for _ in range(20):
        for head, body in grammar.rules:
            for at, symbol in enumerate(body):
                first[head] |= first[symbol] if optional.issuperset(body[:at]) else set()
                follow[symbol] |= follow[head] if optional.issuperset(body[at + 1 :]) else set()
                for before in range(at):
                    follow[body[before]] |= (
                        first[symbol] if optional.issuperset(body[before + 1 : at]) else set()
                    )
    sets = lookahead(grammar)
    for variable in grammar.variables:
        assert set(sets.members(sets.first.get(variable, 0))) == first[variable]
        assert set(sets.members(sets.follow.get(variable, 0))) == follow[variable]


@pytest.mark.parametrize("method", ["ll1", "lr0", "slr", "lalr", "lr1"])
def test_a_table_without_conflicts_accepts_what_cyk_accepts(method):
    tried = 0
    for random in generators.seeds(250):
        grammar = trimmed(generators.grammar(random))
        verdict = is_in_class(grammar, method)
        if not verdict.value:
            assert (
                verdict.witness[:-1] in prefixes(grammar, len(verdict.witness))
                if len(verdict.witness) < 8
                else True
            )
            continue
        tried += 1
        for word in SHORT:
            chart = ChartParse(grammar, word)
            if method == "ll1":
                assert (list(ll1_steps(grammar, word))[-1].action == "accept") == chart.accepted
                continue
            automaton = lr_automaton(grammar, method)
            assert bool(list(lr_steps(automaton, word))[-1].actions) == chart.accepted
            linear = LinearParse(Driver(automaton), word)
            assert linear.accepted == chart.accepted
            assert linear.tree() == chart.tree() if chart.accepted else linear.stuck() == chart.stuck()
        machine = (
            ll1_machine(grammar, "$") if method == "ll1" else lr_machine(lr_automaton(grammar, method), "$")
        ).value
        assert clash(machine) is None
        assert tried > 25 or oracle.words(machine, 4) == {(*word, "$") for word in oracle.words(grammar, 3)}
    assert tried > 40


@given(grammars)
def test_the_classes_nest(grammar):
    ll1, lr0, slr, lalr, lr1 = (
        is_in_class(trimmed(grammar), m).value for m in ("ll1", "lr0", "slr", "lalr", "lr1")
    )
    assert lr0 <= slr <= lalr <= lr1
    assert ll1 <= lr1


def test_a_cycle_gives_infinitely_many_trees():
    assert ChartParse(parsed("S -> SS | a | ε"), ("a",)).forest.count() == inf


def test_a_slip_in_a_hand_filled_table_is_told_from_its_consequences():
    table = CykTable(parsed("S -> AB; A -> a | AA; B -> b"), tuple("aab"))
    a, b, s = ({Variable(name)} for name in "ABS")
    found = mistakes(table, [[a, a, b], [set(), s], [set()]])
    assert [(m.k, m.i, m.follows) for m in found] == [(1, 0, False), (2, 0, True)]
    assert [m.follows for m in mistakes(table, [[a, a, b], [set(), s], [b]])] == [False, False]
