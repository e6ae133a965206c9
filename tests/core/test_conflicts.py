"""What is found from the conflicts of an LR table, against counting trees by brute force."""

import pytest

from cflang.core.grammar.contexts import contexts, in_context
from cflang.core.grammar.lengths import first_word, first_words
from cflang.core.grammar.simplify import trimmed
from cflang.core.grammar.value import Grammar, Rule, Variable
from cflang.core.parsing.causes import causes, examples
from cflang.core.parsing.counterexamples import Counterexamples
from cflang.core.parsing.lr import lr_automaton
from cflang.core.parsing.parting import parting
from cflang.core.parsing.rivals import all_forks
from cflang.core.proofs import further_lookahead
from cflang.core.questions.ambiguity import two_trees
from cflang.core.questions.doubles import Doubles
from tests import generators, oracle
from tests.generators import seeds
from tests.running import parsed


def with_conflicts(number, seed):
    for random in seeds(number, seed):
        grammar = trimmed(generators.grammar(random, random.choice(["ab", "abc", "abcd"])))
        if grammar.rules and (automaton := lr_automaton(grammar, "lalr")).conflicts:
            yield grammar, automaton


def test_contexts_are_shortest():
    for random in seeds(150, 700):
        grammar = trimmed(generators.grammar(random))
        for variable in grammar.variables if grammar.rules else ():
            marked = grammar.with_rules([*grammar.rules, Rule(variable, ("#",))])
            word = in_context(grammar, variable, ("#",))
            assert len(word) == contexts(grammar)[variable].length + 1
            assert first_words(grammar)((variable,)) == first_word(grammar, (variable,))
            if len(word) <= 5:
                once = [each for each in oracle.words(marked, len(word)) if each.count("#") == 1]
                assert word in once and min(map(len, once)) == len(word)


def test_a_counterexample_has_two_trees_and_short_ambiguities_are_found():
    found = 0
    for grammar, automaton in with_conflicts(800, 701):
        example = Counterexamples(automaton).search(all_forks(automaton), 400_000, polish=2000)
        if example is None:
            assert Doubles(grammar).within(5, 10**6) is None, grammar
            continue
        word = in_context(grammar, example.variable, example.before + example.after)
        assert len(word) == example.length
        if len(word) <= 7:
            found += 1
            assert oracle.count_trees(grammar, word) > 1, (grammar, word)
    assert found > 80


@pytest.mark.parametrize("part", range(2))
def test_further_lookahead_proves_no_ambiguous_grammar(part):
    proved = ambiguous = 0
    for grammar, automaton in with_conflicts(1200, 702 + part):
        is_proved = further_lookahead.prove(automaton, 20_000) is not None
        word = Doubles(grammar).within(10 if is_proved else 4, 10**6)
        assert not is_proved or word is None, grammar
        proved += is_proved
        ambiguous += word is not None
    assert proved > 5 and ambiguous > 100


@pytest.mark.parametrize(
    ("rules", "within"),
    [
        ("S -> Axy | Bxz", 2),
        ("S -> Axxxy | Bxxxz; A -> a; B -> a", 4),
        ("S -> AXy | BXz; A -> a; B -> a; X -> xX | x", None),
    ],
)
def test_further_lookahead_says_how_far(rules, within):
    [settled] = further_lookahead.prove(
        lr_automaton(parsed(f"{rules}; A -> a; B -> a"), "lalr"), 50_000
    ).forks
    assert settled.within == within


def leaves(outline):
    depths = [depth for _, depth in outline[1:]] + [0]
    return tuple(
        symbol for (symbol, depth), after in zip(outline, depths) if after <= depth and symbol is not None
    )


def rules_in(outline):
    for at, (symbol, depth) in enumerate(outline):
        below = []
        for child, level in outline[at + 1 :]:
            if level <= depth:
                break
            below += [child] * (level == depth + 1)
        if below:
            yield symbol, tuple(child for child in below if child is not None)


def test_two_trees_part_at_a_form_that_one_variable_derives_in_two_ways():
    parted = 0
    for grammar, _ in with_conflicts(700, 704):
        for word in sorted(oracle.words(grammar, 4))[-3:]:
            if len(trees := two_trees(grammar, word)) == 2:
                parted += 1
                variable, start, end, form, (one, other) = parting(*trees)
                assert one != other and one[0] == other[0] == (variable, 0)
                assert leaves(one) == leaves(other) == form
                assert {*rules_in(one), *rules_in(other)} <= set(grammar.rules)
                top = Variable("top")
                of_form = Grammar(top, [Rule(top, form), *grammar.rules])
                assert word[start:end] in oracle.words(of_form, end - start)
    assert parted > 100


def is_right(automaton, read, terminal, state, item):
    """Whether the canonical parser can reduce by the item after this input, in a state with that one's items."""
    full = lr_automaton(automaton.grammar, "lr1")
    pending, seen = [((0,), 0)], set()
    while pending:
        stack, at = pending.pop()
        if (stack, at) in seen or len(stack) > len(read) + 6:
            continue
        seen.add((stack, at))
        for kind, number in full.actions[stack[-1]].get((*read, terminal)[at], ()):
            if kind == "shift":
                pending += [((*stack, number), at + 1)] * (at < len(read))
            elif (at, number, set(full.kernels[stack[-1]])) == (
                len(read),
                item[0],
                set(automaton.kernels[state]),
            ):
                return True
            elif kind == "reduce":
                head, body = full.rules[number]
                below = stack[: len(stack) - len(body)]
                pending.append(((*below, full.goto[below[-1]][head]), at))
    return False


@pytest.mark.parametrize("method", ["slr", "lalr", "lr1"])
def test_each_reduction_of_a_conflict_is_right_after_its_example(method):
    checked = 0
    for grammar, _ in with_conflicts(100, 705):
        automaton = lr_automaton(grammar, method)
        found = causes(automaton)
        assert sorted(each for cause in found for each in cause.conflicts) == sorted(automaton.conflicts)
        for (items, (conflict, *_)), example in zip(found[:3], examples(automaton, found)):
            for item, read in zip(items, example.right):
                if item[1] == len(automaton.rules[item[0]].body):
                    assert read is not None or method == "slr"
                    checked += read is not None
                    assert read is None or is_right(
                        automaton, read, conflict.terminal, conflict.state, item
                    ), grammar
    assert checked > 30


def test_conflicts_among_useless_rules_show_no_ambiguity():
    automaton = lr_automaton(parsed("S -> a | U; U -> UbU | UU"), "lalr")
    assert (
        [each.ambiguity for each in examples(automaton, causes(automaton))]
        == [None] * len(causes(automaton))
        != []
    )
