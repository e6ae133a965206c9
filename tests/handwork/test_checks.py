"""The checks of a student's working, against searches that try every step."""

from itertools import pairwise, product

import pytest

from cflang.core.grammar.value import Grammar, Rule, Variable
from cflang.core.handwork import lookahead, trees
from cflang.core.handwork.chains import ONE_STEP, Arrow, Line, Slip
from cflang.core.handwork.computations import ComputationJudge, Configuration, moves_between
from cflang.core.handwork.derivations import DerivationJudge
from cflang.core.handwork.forms import Derives, forms_along
from cflang.core.parsing.membership import parse
from tests import generators, oracle
from tests.generators import seeds


def successors(grammar, form, order=None):
    places = [at for at, symbol in enumerate(form) if isinstance(symbol, Variable)]
    places = {None: places, "left": places[:1], "right": places[-1:]}[order]
    return {
        form[:at] + body + form[at + 1 :] for at in places for head, body in grammar.rules if head == form[at]
    }


def levels(first, after, count):
    found = [{first}]
    for _ in range(count):
        found.append({each for item in found[-1] for each in after(item)})
    return found


def walk(random, first, after, most):
    path = [first]
    while len(path) <= most and (options := sorted(after(path[-1]), key=repr)):
        path.append(random.choice(options))
    return path


def lines(items):
    return [Line(step, ONE_STEP, item) for step, item in enumerate(items)]


def garbled(random, row, symbols):
    at = random.randint(0, len(row))
    return (
        row[:at] + tuple(random.choices(symbols, k=random.randint(0, 1))) + row[at + random.randint(0, 1) :]
    )


@pytest.mark.parametrize("order", [None, "left", "right"])
def test_forms_are_derived_in_just_the_numbers_of_steps_that_a_search_finds(order):
    for random in seeds(120):
        grammar = generators.grammar(random)
        symbols = [*grammar.variables, *grammar.alphabet]
        source = tuple(random.choices(symbols, k=random.randint(1, 2)))
        reached = levels(source, lambda form, g=grammar: successors(g, form, order), 3)
        anyhow = walk(random, source, lambda form, g=grammar: successors(g, form), 3)[-1]
        for target in (anyhow, garbled(random, anyhow, symbols)):
            found = Derives(grammar, source, target, order)
            assert [found.holds and found.in_steps(n) for n in range(4)] == [
                target in each for each in reached
            ]
            if found.holds:
                forms = forms_along(source, found.rewrites())
                assert forms[-1] == target and all(b in successors(grammar, a) for a, b in pairwise(forms))


@pytest.mark.parametrize("order", [None, "left", "right"])
def test_the_first_mistake_of_a_derivation_is_its_first_step_that_no_rule_makes(order):
    verdicts = set()
    for random in seeds(300):
        grammar = generators.grammar(random)
        way = random.choice([order, order, None])
        forms = walk(random, (grammar.start,), lambda form, g=grammar, o=way: successors(g, form, o), 7)
        word = tuple(symbol for symbol in forms[-1] if isinstance(symbol, str))
        if len(forms) > 2 and random.random() < 0.5:
            at = random.randrange(1, len(forms))
            forms[at : at + 1] = random.choice([[], [garbled(random, forms[at], [*grammar.variables, "a"])]])
        wrong = [n for n, (a, b) in enumerate(pairwise(forms), 1) if b not in successors(grammar, a, order)]
        mistakes = DerivationJudge(grammar, word, order).check(lines(forms)).mistakes
        assert [m.step for m in mistakes][: len(wrong)] == wrong
        assert len(mistakes) == len(wrong) + (forms[-1] != word)
        assert not mistakes or not mistakes[0].follows
        verdicts.add(not mistakes)
    assert verdicts == {True, False}


def test_a_tree_is_right_just_if_it_is_one_of_the_grammar_for_the_word():
    verdicts = set()
    for random in seeds(300):
        grammar = generators.grammar(random)
        other = random.choice([grammar, generators.mutant(random, grammar)])
        words = sorted(oracle.words(other, 4))
        if words:
            tree, word = parse(other, random.choice(words)).tree(), random.choice(words[:2])
            found = trees.mistakes(grammar, word, trees.drawing_of(tree))
            assert (not found) == oracle.is_tree_of(tree, grammar, word)
            wrong = [n for n, rule in enumerate(tree.rules(), 1) if rule not in grammar.rules]
            assert [m.step for m in found][: len(wrong)] == wrong
            verdicts.add(not found)
    assert verdicts == {True, False}


def next_configurations(pda, now):
    state, rest, stack = now
    return {
        Configuration(target, rest[len(read) :], push + stack[len(pop) :])
        for source, read, pop, target, push in pda.moves
        if source == state and rest[: len(read)] == tuple(read) and stack[: len(pop)] == pop
    }


def random_computation(random):
    pda, word = generators.pda(random), tuple(random.choices("ab", k=random.randint(0, 3)))
    path = walk(random, Configuration(pda.start, word, pda.stack), lambda c: next_configurations(pda, c), 5)
    if len(path) > 1 and random.random() < 0.5:
        now = path[at := random.randrange(1, len(path))]
        changes = [
            now._replace(state=random.choice(pda.states)),
            now._replace(rest=garbled(random, now.rest, "ab")),
            now._replace(stack=garbled(random, now.stack, "ZA")),
        ]
        path[at : at + 1] = random.choice([[], *([each] for each in changes)])
    return pda, word, path


def test_the_first_mistake_of_a_computation_is_its_first_step_that_no_move_makes():
    verdicts = set()
    for random in seeds(500):
        pda, word, path = random_computation(random)
        wrong = [n for n, (a, b) in enumerate(pairwise(path), 1) if b not in next_configurations(pda, a)]
        state, rest, stack = path[-1]
        accepts = (
            not rest
            and (pda.finals is None or state in pda.finals)
            and (pda.acceptance == "final" or not stack)
        )
        mistakes = ComputationJudge(pda, word).check(lines(path)).mistakes
        assert [m.step for m in mistakes][: len(wrong)] == wrong
        assert len(mistakes) == len(wrong) + (not accepts)
        assert not mistakes or not mistakes[0].follows
        verdicts.add(not mistakes)
    assert verdicts == {True, False}


def test_a_starred_turnstile_is_right_just_if_moves_lead_there():
    for random in seeds(300):
        pda, word, path = random_computation(random)
        first, last = path[0], path[-1]
        reached = levels(first, lambda c, p=pda: next_configurations(p, c), 5)
        moves = moves_between(pda, first, last)
        assert moves is not None or not any(last in each for each in reached)
        for move in moves or ():
            assert first.allows(move)
            first = first.after(move)
        assert moves is None or first == last
        found = ComputationJudge(pda, word).step(path[0], last, Arrow(3))
        assert (not isinstance(found, Slip)) == (last in reached[3])


def textbook_sets(grammar, name, extra=()):
    """With None for ε and "" for the end. The entries of `extra` are put in from the start."""
    first, follow = ({v: set() for v in grammar.variables} for _ in range(2))
    follow[grammar.start].add("")
    for variable, member in extra:
        (first if name == "FIRST" else follow)[variable].add(member)

    def first_of(form):
        head = first.get(form[0], {form[0]}) if form else {None}
        return head - {None} | first_of(form[1:]) if form and None in head else head

    for _, (head, body) in product(range(20), grammar.rules):
        first[head] |= first_of(body)
        for at, symbol in enumerate(body):
            if symbol in follow:
                tail = first_of(body[at + 1 :])
                follow[symbol] |= tail - {None} | (follow[head] if None in tail else set())
    return first if name == "FIRST" else follow


def mistakes_in(grammar, name, sets):
    return lookahead.mistakes(grammar, name, [lookahead.Row((v,), members) for v, members in sets.items()])


@pytest.mark.parametrize("name", ["FIRST", "FOLLOW"])
def test_every_wrong_entry_is_a_mistake_and_some_is_a_first_one(name):
    for random in seeds(300):
        grammar = generators.grammar(random)
        right = textbook_sets(grammar, name)
        assert not mistakes_in(grammar, name, right)
        written = {
            v: right[v] ^ set(random.sample(["a", "b", "", None], random.randint(0, 2))) for v in right
        }
        found = mistakes_in(grammar, name, written)
        assert {(m.slip.form[0], m.slip.member) for m in found} == {
            (v, a) for v in right for a in right[v] ^ written[v]
        }
        assert not found or not all(m.follows for m in found)


@pytest.mark.parametrize("name", ["FIRST", "FOLLOW"])
def test_an_entry_too_many_that_is_passed_on_is_one_mistake(name):
    spread = 0
    for random in seeds(200):
        grammar = generators.grammar(random)
        written = textbook_sets(grammar, name, [(random.choice(grammar.variables), "c")])
        found = mistakes_in(grammar, name, written)
        assert sum(not m.follows for m in found) == 1
        spread += len(found) > 1
    assert spread > 20


def test_a_variable_and_a_terminal_may_share_a_name():
    s = Variable("S")
    grammar = Grammar(s, [Rule(s, ("S", s)), Rule(s, ())])
    assert Derives(grammar, (s,), ("S", s)).holds and not Derives(grammar, (s,), (s, "S")).holds
