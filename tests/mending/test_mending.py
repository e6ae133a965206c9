"""`compare`, `repair` and the evidence of a comparison, against the words that brute force finds."""

from itertools import islice

import pytest

from benchmarks.slips import slips
from cflang.core.automata.pda import PDA
from cflang.core.grammar.value import Grammar, Rule
from cflang.core.mending.answers import Final
from cflang.core.mending.blame import most_needed, only_in_extras
from cflang.core.mending.yardstick import Yardstick, as_answer
from cflang.core.questions.diagnosis import excess
from cflang.core.questions.repair import repair
from cflang.core.words import shortlex
from cflang.lang.interpreter import room_to_work
from tests import generators, oracle
from tests.generators import seeds
from tests.running import UNSETTLED, last, results, text, value

ANBN = "L = { a^n b^n | n >= 0 }\n"
EQUAL = "L = { w in {a,b}* | #a(w) = #b(w) }\n"
HASTY = "P = pda <start p; stack Z; final q; p, a, ε -> p, A; p, b, A -> q, ε; q, b, A -> q, ε>\n"


def parts_of(answer):
    return (
        set(answer.rules)
        if isinstance(answer, Grammar)
        else {*answer.moves, *map(Final, answer.final_states)}
    )


def assert_is_a_mend(found, wrong, right, upto):
    olds, news = ({part for part in side if part} for side in zip((None, None), *found.edits))
    assert olds <= parts_of(wrong) and parts_of(found.result) == parts_of(wrong) - olds | news
    assert found.result.start == wrong.start
    assert oracle.words(found.result, upto) == oracle.words(right, upto)


def test_a_grammar_with_a_slip_is_mended_in_its_own_variables():
    edits = []
    for random in seeds(120):
        right = generators.grammar(random)
        wrong = generators.mutant(random, right)
        if oracle.words(wrong, 6) != oracle.words(right, 6):
            found = repair(wrong, right, 6, 1)
            edits.append(found and len(found.edits))
            if found:
                assert_is_a_mend(found, wrong, right, 6)
                assert set(found.result.variables) <= set(wrong.variables)
    assert edits.count(1) >= 0.9 * len(edits) >= 40


def test_a_machine_that_lacks_a_move_or_has_one_too_many_is_mended():
    edits = []
    for random in seeds(200):
        whole = generators.pda(random)
        moves = random.sample(whole.moves, len(whole.moves) - 1)
        less = PDA(whole.start, whole.stack, whole.finals, moves, and_empty=whole.acceptance == "both")
        wrong, right = random.sample([whole, less], 2)
        if oracle.words(wrong, 4) != oracle.words(right, 4):
            found = repair(wrong, right, 4, 1)
            edits.append(found and len(found.edits))
            if found:
                assert_is_a_mend(found, wrong, right, 4)
    assert edits.count(1) >= 0.9 * len(edits) >= 15


def test_exercises_with_a_slip_take_one_edit():
    with room_to_work():
        for slip in islice(slips(seed=0), 0, 90, 3):
            found = repair(slip.wrong, slip.language, None, 1)
            assert len(found.edits) == 1 and found.comparison.proof, slip


def words_with(grammar, rule, upto):
    """Each word goes with whether its tree has the rule."""
    sets = {variable: set() for variable in grammar.variables}
    for _ in range(4 * upto + 8):
        for head, body in grammar.rules:
            rows = {((), Rule(head, body) == rule)}
            for symbol in body:
                ends = sets.get(symbol, {((symbol,), False)})
                rows = {(u + v, a or b) for u, a in rows for v, b in ends if len(u + v) <= upto}
            sets[head] |= rows
    return {word for word, is_used in sets[grammar.start] if is_used}


def test_the_rules_to_blame_are_those_that_only_extra_words_use():
    blamed = 0
    for random in seeds(80):
        right = generators.grammar(random)
        wrong = generators.mutant(random, right)
        found = only_in_extras(as_answer(wrong, right), Yardstick(wrong, right, 10**6, 4, 4), 10**7)
        uses = {rule: words_with(wrong, rule, 4) for rule in wrong.rules}
        assert found.parts == [
            rule for rule, words in uses.items() if words and not words & oracle.words(right, 4)
        ]
        blamed += bool(found.parts)
    assert blamed > 10


def test_the_words_of_one_side_are_the_first_three():
    for random in seeds(100):
        one, other = generators.language(random), generators.language(random)
        only = sorted(oracle.words(one, 5) - oracle.words(other, 5), key=shortlex)
        assert list(excess(one, other, 5, 1).words) == only[:3]


def test_words_that_lie_far_apart_are_found():
    data = value('compare (grammar <S -> aaaaaaaaaaaaaaaS | ε>) {""}')
    assert [len(word) for word in data["extra"]] == [15, 30, 45] and not data["missing"]


def test_a_comparison_has_the_whole_diagnosis():
    script = EQUAL + "G = grammar <S -> aSb | bSa | SS | aS | ε>; compare G L"
    data, shown = value(script), text(script)
    assert data["rules"] == [["S", [{"term": "a"}, {"var": "S"}]]] and data["missing"] == []
    assert value(f"{data['description']} == grammar <S -> aSb | bSa | SS | aS | ε> upto 8")
    assert 'A tree of "a" in G' in shown and "S*" in shown and "The * marks the rule S → aS" in shown
    assert len(shown.splitlines()) < 30


def test_a_move_can_be_to_blame():
    machine = "pda <start p; stack Z; accept empty; p,a,Z -> p,Z; p,b,Z -> p,Z; p,ε,Z -> p,ε>"
    assert value(f'compare {machine} regex "a*"')["rules"] == [["p", "b", ["Z"], "p", ["Z"]]]


def test_a_comparison_is_also_the_question_of_equality():
    assert last(ANBN + "assert compare (grammar <S -> aSb | ε>) L").json()["proof"]
    assert last(ANBN + "assert compare (grammar <S -> aSb | ab>) L").json()["witness"] == []
    assert last(f"assert compare {UNSETTLED[0]} {UNSETTLED[1]}").json()["value"] is None


@pytest.mark.parametrize("question", ["P == L", "L == P", "P ⊆ L", "L ⊇ P"])
def test_an_extra_word_gets_the_run_of_the_answer(question):
    shown = text(ANBN.replace(">= 0", ">= 1") + HASTY + question)
    assert 'An accepting run of P on "aab"' in shown and "q *" in shown and "the final state q" in shown


def test_a_missing_word_gets_the_prefix_that_can_be_continued():
    shown = text("G = grammar <S -> aSb | ab>; H = grammar <S -> aSb | ab | SS>; G == H")
    assert 'G lacks "abab": after "ab" it allows only the end, not "a"' in shown
    assert 'A tree of "abab" in H' in shown


def test_a_word_that_refutes_universality_gets_its_prefix_too():
    shown = text("G = grammar <S -> aS | bbS | b | ε>; universal? G")
    assert 'G lacks "ba": after "b" it allows only "b" or the end, not "a"' in shown


@pytest.mark.parametrize("question", ["compare G L", "describe G"])
def test_a_homomorphism_in_a_description_is_put_in_words(question):
    shown = text(EQUAL + "G = grammar <S -> aSb | bSa | cSc | ε>\n" + question, 200)
    assert 'after replacing, all at once, each "a" by "b" and each "b" by "a".' in shown


def test_the_start_of_a_computed_empty_grammar_is_not_blamed():
    shown = text('G = grammar <S -> aSb | ab>; G ∩ regex "b*" == G')
    assert "has no words at all" in shown and "ever ends" not in shown


def test_compare_says_when_it_has_no_description():
    shown = text("compare grammar <S -> (S) | [S] | SS | (] | ε> grammar <S -> (S) | [S] | SS | ε>")
    assert "no short description was found" in shown


@pytest.mark.parametrize(
    ("acceptance", "why"),
    [("accept empty", "no run empties the stack."), ("final f", "no run reaches a final state.")],
)
def test_a_pda_without_words_is_told_what_it_never_does(acceptance, why):
    machine = f"P = pda <start p; stack Z; {acceptance}; p, a, ε -> p, A; p, b, A -> p, ε; p, b, B -> f, ε>"
    assert f"P has no words at all; {why}" in text(f"{ANBN}{machine}; P == L")


def test_a_variable_without_a_base_case_is_named():
    assert "no derivation from T ever ends" in text(ANBN + "grammar <S -> T | ε; T -> aTb> == L", 200)


@pytest.mark.parametrize(
    ("script", "diff"),
    [
        (ANBN + "repair (grammar <S -> aSb | ab>) L", ["- S → ab", "+ S → ε"]),
        (ANBN + "repair (grammar <S -> aSb | SS | ε>) L", ["- S → SS"]),
        (ANBN + "repair (grammar <S -> aSb>) L", ["+ S → ε"]),
        (ANBN + "repair (grammar <S -> aSb | ε>) L", []),
        (
            ANBN + "repair (grammar <S -> aSb | ε | aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaab>) L",
            None,
        ),
        (EQUAL + "repair (grammar <S -> aSb | bSa | ε>) L", ["+ S → SS"]),
        ("repair (grammar <S -> aSa | bSb | ε>) { w in {a,b}* | w = w^R }", ["+ S → a", "+ S → b"]),
        (
            "repair (grammar <E -> E+T | T; T -> T*F | F; F -> (T) | a>) grammar <E -> E+E | E*E | (E) | a>",
            ["- F → (T)", "+ F → (E)"],
        ),
        (HASTY + "repair P { a^n b^n | n >= 1 }", ["- final q", "+ final f", "+ q, ε, Z → f, Z"]),
        (
            'repair (dfa <start p; final p; p,a -> q; q,a -> p; p,b -> p; q,b -> p>) regex "(b|ab*a)*"',
            ["- q, b → p", "+ q, b → q"],
        ),
    ],
)
def test_the_edits_are_shown_as_a_diff(script, diff):
    shown, data = text(script), last(script).json()
    lines = [line[2:] for line in shown.splitlines() if line[:3] in ("# -", "# +")]
    assert lines == diff if diff is not None else data["edits"] == 1
    assert data["proved"] and "proved right for all words" in shown
    assert value(f"M = {shown}\n{script}\n_ == M")


def test_the_nearest_of_equal_mends_is_taken():
    moves = "p,a,Z -> p,ZA; p,a,A -> p,AA; p,b,A -> q,ε; q,b,A -> q,ε; q,ε,Z -> f,Z"
    assert "+ p, a, Z → p, AZ\n" in text(
        f"repair pda <start p; stack Z; final f; {moves}> {{ a^n b^n | n >= 1 }}"
    )


def test_a_mend_that_brings_ambiguity_says_so():
    assert "has become ambiguous" in text(EQUAL + "repair (grammar <S -> aSb | bSa | ε>) L")
    assert "ambiguous" not in text(ANBN + "repair (grammar <S -> aSb | ab>) L")


def test_what_is_said_of_a_needed_rule_is_so():
    for random in seeds(150):
        wrong, right = generators.grammar(random), generators.grammar(random)
        mine, theirs = oracle.words(wrong, 4), oracle.words(right, 4)
        if extras := mine - theirs:
            yardstick = Yardstick(wrong, right, 10**6, 4, 4)
            found = most_needed(as_answer(wrong, right), oracle.first(extras), yardstick, 10**7)
            for rule in found.parts:
                left = oracle.words(wrong.with_rules(each for each in wrong.rules if each != rule), 4)
                assert left - theirs < extras and found.cures == (left <= theirs)
                assert found.loses == (left & theirs != mine & theirs)


def test_a_result_that_is_not_proved_says_so():
    result = last(f"repair (grammar <S -> aS | bS | a | b>) {UNSETTLED[1]}")
    assert result.json()["edits"] == 1 and not result.json()["proved"] and "not proved" in result.notes[0]


def test_another_approach_is_not_handed_back():
    answer = "grammar <S -> aSc | bSc | ε>"
    assert last(f"repair {answer} {{ a^n b^m c^(n+m) | n, m >= 0 }}").json()["value"] is None


def test_only_what_has_rules_or_moves_is_repaired():
    assert "the answer comes first" in results(ANBN + "repair L grammar <S -> a>")[-1].error.hint
