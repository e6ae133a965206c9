"""A false yes or no is the worst fault, so the provers are run alone, with no search for a witness before them."""

from collections import Counter
from itertools import product

import pytest

from cflang.core.budget import Budget, attempt
from cflang.core.enumeration.layers import Layers
from cflang.core.grammar import chomsky, greibach, leftrec
from cflang.core.grammar.constructions import union
from cflang.core.grammar.epsilon import remove_epsilon
from cflang.core.grammar.leftfactor import left_factor
from cflang.core.grammar.simplify import trimmed
from cflang.core.grammar.units import remove_units
from cflang.core.grammar.value import Grammar, Rule, Variable
from cflang.core.languages import operations
from cflang.core.languages.combination import Combination
from cflang.core.languages.finite import Finite
from cflang.core.languages.membership import accepts
from cflang.core.languages.unary import unary_automaton
from cflang.core.proofs import (
    bounded_stack,
    brackets,
    derivatives,
    filled_superset,
    inclusion,
    lr_table,
    overlap,
    plainly_regular,
    set_laws,
    tied_pump,
    unambiguity,
)
from cflang.core.proofs.claims import NO_WORDS, Counterexample, Disjoint, Established, Goal, Within
from cflang.core.proofs.inclusion import settle
from cflang.core.questions import ambiguity, census
from cflang.core.questions.comparison import compare
from cflang.core.questions.doubles import Doubles
from cflang.core.verdict import Proof
from tests import generators, oracle
from tests.generators import seeds
from tests.running import parsed, value

REWRITINGS = [
    chomsky.cnf,
    greibach.gnf,
    remove_epsilon,
    remove_units,
    leftrec.remove_left_recursion,
    left_factor,
]


def near(random, grammar):
    """A grammar for the same language or for nearly that, in another shape."""
    changed = generators.mutant(random, grammar) if random.random() < 0.7 else grammar
    return random.choice(REWRITINGS)(changed).value if random.random() < 0.6 else changed


def first_outside(left, right, upto):
    """By the sets of words of each length, which `test_words_counts_and_samples` holds against brute force."""
    layers = Layers([left, right], Budget(10**9))
    nodes = (layers.store.minus(layers.at(left, n), layers.at(right, n)) for n in range(upto + 1))
    return next((next(layers.store.words(node)) for node in nodes if node), None)


def check_finding(left, right, finding, upto):
    outside = first_outside(left, right, upto)
    if isinstance(finding, Established):
        assert outside is None, (left, right, finding.method)
    elif len(finding.word) <= upto:
        assert finding.word == outside, (left, right)
    else:
        assert outside is None and accepts(left, finding.word) and not accepts(right, finding.word)


def goal(left, right, units, kind=Within):
    return Goal(kind(left, right), left, right, units, settle)


def test_words_counts_and_samples():
    for random in seeds(200):
        language = generators.language(random)
        words = oracle.words(language, 5)
        assert census.words_between(language, 0, 5) == sorted(words, key=lambda word: (len(word), word))
        longest, found = {word for word in words if len(word) == 5}, census.census(language, 5, 5)
        assert found.size == len(longest)
        assert set(map(found.nth, range(found.size))) == longest


def test_counting_by_trees_agrees_with_counting_by_sets():
    counted = 0
    for random in seeds(200):
        grammar = generators.grammar(random)
        if rewritten := census._unambiguous_grammar(grammar):
            counted += 1
            words, found = (
                census.words_between(grammar, 7, 7),
                census._by_trees(rewritten, 7, 7, Budget(10**7)),
            )
            assert sorted(map(found.nth, range(found.size))) == words
    assert counted > 100


def test_sampling_is_uniform_over_words_and_not_over_trees():
    drawn = Counter(census.sample(census.census(parsed("S -> SS | ab | aSb"), 6, 6), 2000, seed=1))
    assert len(drawn) == 5 and all(330 < times < 470 for times in drawn.values())


@pytest.mark.parametrize("part", range(4))
def test_inclusion_on_grammars_and_their_mutants(part):
    outcomes = Counter()
    for random in seeds(300, part):
        left = generators.grammar(random)
        left, right = random.sample([left, near(random, left)], 2)
        if finding := settle(Within(left, right), 20_000):
            check_finding(left, right, finding, 10)
            outcomes[isinstance(finding, Established)] += 1
    assert outcomes[True] > 100 and outcomes[False] > 20


@pytest.mark.parametrize("part", range(2))
def test_induction_is_sound_even_when_its_tests_see_nothing(part):
    """With a margin of 0, nearly every false claim looks plausible, so only the rules keep it from a proof."""
    proved = 0
    for random in seeds(400, 10 + part):
        left = generators.grammar(random)
        left, right = map(trimmed, random.sample([left, near(random, left)], 2))
        if left.rules and right.rules:
            proof = derivatives.prove_from(goal(left, right, 30_000), False, random.choice([0, 0, 1, 4]))
            assert not proof or first_outside(left, right, 11) is None, (left, right)
            proved += bool(proof)
    assert proved > 100


def test_mutants_that_differ_only_on_a_long_word():
    for random in seeds(120, 20):
        grammar = generators.grammar(random)
        word = tuple(random.choices("ab", k=random.randint(25, 60)))
        head = random.choice(trimmed(grammar).variables)
        larger = random.choice(
            [
                grammar.with_rules([*grammar.rules, Rule(head, word)]),
                union(grammar, Grammar(Variable("S"), [Rule(Variable("S"), word)])).value,
            ]
        )
        larger = random.choice(REWRITINGS[2:])(larger).value
        finding = settle(Within(larger, grammar), 20_000)
        if isinstance(finding, Established):
            assert first_outside(larger, grammar, 8) is None
            assert accepts(grammar, word) or not accepts(larger, word), grammar
        elif finding:
            assert accepts(larger, finding.word) and not accepts(grammar, finding.word)


def test_inclusion_between_all_kinds_of_language():
    def build(random):
        one, other = generators.language(random), generators.language(random)
        kind = random.choice(["", "", "", "intersection", "difference", "union", "complement"])
        return Combination(kind, *[one, other][: 2 - (kind == "complement")], alphabet="ab") if kind else one

    settled = 0
    for random in seeds(250, 30):
        left, right = build(random), NO_WORDS if random.random() < 0.2 else build(random)
        if finding := settle(Within(left, right), 20_000):
            check_finding(left, right, finding, 7)
            settled += 1
    assert settled > 150


def test_a_bounded_comparison_gives_the_first_difference():
    for random in seeds(200, 40):
        left = generators.grammar(random)
        right = near(random, left)
        found, differing = compare(left, right, True, 6), oracle.words(left, 6) ^ oracle.words(right, 6)
        assert found.holds == (not differing)
        assert found.holds or (
            found.witness == oracle.first(differing) and {*found.only[0], *found.only[1]} <= differing
        )


@pytest.mark.parametrize("part", range(2))
def test_ambiguity(part):
    proved = 0
    for random in seeds(400, 50 + part):
        grammar = trimmed(generators.grammar(random, random.choice(["ab", "abc"])))
        twice = oracle.first(
            word for word in oracle.words(grammar, 4) if oracle.count_trees(grammar, word) > 1
        )
        assert ambiguity.ambiguous(grammar, 4).witness == twice, grammar
        for proof in (lr_table.prove(grammar, 50_000), overlap.prove(grammar, 100_000)):
            if isinstance(proof, Proof):
                proved += 1
                assert Doubles(grammar).within(11, 10**7) is None, (grammar, proof.method)
    assert proved > 200


def test_unambiguous_rewritings_keep_the_language():
    for random in seeds(100, 60):
        grammar = generators.grammar(random)
        grammar = grammar.with_rules(
            [
                *grammar.rules,
                Rule(grammar.start, (grammar.start, *"a"[: random.randint(0, 1)], grammar.start)),
            ]
        )
        assert all(
            oracle.words(each, 5) == oracle.words(grammar, 5) for each in unambiguity.rewritings(grammar)
        )


def test_a_grammar_over_one_letter_has_an_automaton():
    for random in seeds(300, 70):
        grammar = generators.grammar(random, "a")
        assert oracle.words(unary_automaton(grammar, Budget(10**8)), 45) == oracle.words(grammar, 45)


def test_regularity_is_never_both_proved_and_refuted():
    outcomes = Counter()
    for random in seeds(300, 80):
        grammar, regular, pump = generators.grammar(random), None, None
        with attempt(100_000) as budget:
            regular = plainly_regular.prove(grammar, 50_000) or bounded_stack.prove(grammar, budget)
        with attempt(200_000) as budget:
            pump = tied_pump.prove(grammar, budget)
        assert not (regular and pump), grammar
        if regular:
            assert (
                first_outside(grammar, regular.automaton, 12)
                is first_outside(regular.automaton, grammar, 12)
                is None
            )
        if pump:
            u, v, w, x, y = pump.pump
            assert all(accepts(grammar, u + v * n + w + x * n + y) for n in range(4))
            for i, j in product(range(6), repeat=2):
                lead = i - j if pump.v_is_held else j - i
                assert lead <= pump.lead or not accepts(grammar, u + v * i + w + x * j + y), grammar
            i, j = (40, 1) if pump.v_is_held else (1, 40)
            assert not accepts(grammar, u + v * i + w + x * j + y)
        outcomes[bool(regular), bool(pump)] += 1
    assert outcomes[True, False] > 100 and outcomes[False, True] > 20


def test_a_difference_far_beyond_the_search_is_not_called_equal():
    grammar = parsed("S -> aSb | ε")
    without = operations.subtract(grammar, Finite([tuple("a" * 150 + "b" * 150)])).value
    assert compare(grammar, without, True, None).holds is not True
    assert value('grammar <S -> aSa | bSb | ε> == grammar <S -> aSa | bSb | ε> ∪ "ab"^40') is not True


def test_cutting_at_brackets_is_sound_even_when_every_pair_is_tried(monkeypatch):
    def every_pair(left, right, _):
        return list(product(left.inner, right.inner))

    monkeypatch.setattr(brackets, "_plausible_pairs", every_pair)
    proved = 0
    for random in seeds(400, 90):
        left = generators.grammar(random)
        left = left.with_rules(
            [*left.rules, Rule(random.choice(left.variables), ("(", random.choice(left.variables), ")"))]
        )
        left, right = map(trimmed, random.sample([left, near(random, left)], 2))
        proof = brackets.prove(goal(left, right, 100_000))
        assert not proof or first_outside(left, right, 10) is None, (left, right)
        proved += bool(proof)
    assert proved > 50


def sorted_grammar(random):
    """Its words lie in a*b*c*."""
    bodies = {
        "S": lambda: (
            "a" * random.randint(0, 2)
            + random.choice(["S", "S", "T", "AT", "TC", "AB", "BC", ""])
            + "c" * random.randint(0, 2)
        ),
        "T": lambda: (
            "a" * random.randint(0, 3) + random.choice(["T", "T", "A", "B", ""]) + "b" * random.randint(0, 3)
        ),
        **{v: lambda v=v: v.lower() * random.randint(0, 3) + v * random.randint(0, 2) for v in "ABC"},
    }
    rules = [(head, body()) for head, body in bodies.items() for _ in range(random.randint(2, 3))]
    return Grammar(
        Variable("S"),
        (Rule(Variable(h), tuple(Variable(s) if s.isupper() else s for s in b)) for h, b in rules),
    )


def slipped_pairs(count, part):
    """Pairs of grammars that are equal, or would be but for one slip."""
    for random in seeds(count, part):
        left = sorted_grammar(random) if random.random() < 0.2 else generators.grammar(random)
        if random.random() < 0.3:
            left = left.with_rules([*left.rules, Rule(left.start, ("(", random.choice(left.variables), ")"))])
        pair = random.sample([left, near(random, left)], 2)
        if all(trimmed(each).rules for each in pair):
            yield pair


# Random grammars seldom have the form that these need. They meet it in test_slips.py.
NARROW = "length_induction.prove_regular", "wildcards.prove", "by_shape.prove"


@pytest.mark.parametrize("method", [each for each in inclusion.BETWEEN_GRAMMARS[1:] if each not in NARROW])
def test_each_method_alone_proves_no_false_inclusion(method):
    prover, proved, false = inclusion.prover(method), 0, 0
    for left, right in slipped_pairs(150, 120):
        if finding := prover(goal(left, right, 10_000)):
            check_finding(left, right, finding, 8)
        proved += isinstance(finding, Established)
        false += first_outside(left, right, 6) is not None
    assert proved > 2 and false > 10


@pytest.mark.parametrize("method", inclusion.APART_AS_GRAMMARS)
def test_each_method_alone_parts_no_languages_that_meet(method):
    prover, proved, meeting = inclusion.prover(method), 0, 0
    for random in seeds(300, 130):
        left, right = generators.grammar(random), generators.grammar(random)
        if trimmed(left).rules and trimmed(right).rules:
            finding = prover(goal(left, right, 20_000, Disjoint))
            shared = oracle.first(oracle.words(left, 6) & oracle.words(right, 6))
            if isinstance(finding, Counterexample):
                assert finding.word == shared or (shared is None and len(finding.word) > 6), (left, right)
            elif finding:
                assert shared is None, (left, right)
                proved += 1
            meeting += shared is not None
    assert proved > 10 and meeting > 50


def test_every_claim_inside_a_proof_is_true():
    """The parts are shown to students, so a false one is a fault even where the whole is true."""

    def build(random, depth=2):
        kind = random.choice(["", "intersection", "difference", "union", "complement"])
        if not kind or not depth:
            return random.choice(leaves)
        operands = [build(random, depth - 1) for _ in range(1 if kind == "complement" else 2)]
        return Combination(kind, *operands, alphabet="ab")

    laws = set()
    for random in seeds(400, 140):
        nesting = [parsed("S -> aSb | ab"), parsed("S -> aSa | bSb | b"), parsed("S -> aSbS | bSaS | ε")]
        leaves = [*random.sample(nesting, 2), generators.grammar(random)]
        left, right = build(random), NO_WORDS if random.random() < 0.3 else build(random)
        finding = set_laws.prove(goal(left, right, 8000)) or settle(Within(left, right), 8000)
        for part in finding.walk() if isinstance(finding, Established) else ():
            if isinstance(part, Established):
                one, other = part.claim.left, part.claim.right
                if isinstance(part.claim, Disjoint):
                    one, other = Combination("intersection", one, other), NO_WORDS
                assert first_outside(one, other, 6) is None, part
                laws.add(getattr(part, "law", None))
    assert len(laws) > 9


def test_a_filled_superset_is_the_language():
    proved = 0
    for random in seeds(150, 150):
        grammar = generators.grammar(random)
        if proof := filled_superset.prove(grammar, 5000):
            assert oracle.words(proof.automaton, 6) == oracle.words(grammar, 6)
            proved += 1
    assert proved > 50
