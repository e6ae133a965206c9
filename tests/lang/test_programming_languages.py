"""The questions on grammars of the size of a programming language, from the script to the text."""

from pathlib import Path
from random import Random

import pytest

import cflang
from benchmarks import mutants
from cflang.core.differences.lack import lack
from cflang.core.grammar.value import Rule, Variable
from cflang.core.parsing.membership import parse
from cflang.core.questions.comparison import compare
from cflang.formats.notation.writer import write_grammar
from cflang.render.terminal import Terminal
from tests.running import core_value, last, results, text

LANGUAGES = Path(mutants.__file__).parent / "languages"


def source(name):
    return f'load "{(LANGUAGES / name).as_posix()}.cfg"'


def rule_of(grammar, written):
    head, _, *body = written.split()
    return Rule(Variable(head), tuple(Variable(s) if Variable(s) in grammar.rules_of else s for s in body))


def literal(grammar):
    return f"grammar <\n{write_grammar(grammar)}\n>"


def adding(name, written):
    grammar = core_value(source(name))
    return f"G = {literal(grammar.with_rules([*grammar.rules, rule_of(grammar, written)]))}\n"


def flat(script):
    return " ".join(text(script).split())


DANGLING = "if_else -> if ( expression ) statement else statement"


@pytest.mark.parametrize("name", ["sql", "pascal", "c", "java"])
def test_a_grammar_without_conflicts_is_proved_unambiguous(name):
    result = last(f"ambiguous? {source(name)}")
    assert result.value is False and result.json()["proof"]["method"] == "lr_table"


def test_an_ambiguity_is_shown_where_the_trees_part():
    script = adding("java", DANGLING)
    shown = text(script + "ambiguous? G")
    assert "a shorter such word may exist" in " ".join(shown.split())
    assert "derives this in two ways" in shown and "class_body" not in shown and len(shown.splitlines()) < 40
    witness = last(script + "ambiguous? G").witness
    assert last(script + "G").value.ntrees(witness) > 1


def test_a_short_witness_of_a_large_grammar_is_still_the_first():
    assert '"id { ; }" is the first word with two trees' in flat(adding("c", "closed -> ;") + "ambiguous? G")


def test_a_long_chain_of_unit_rules_is_left_out():
    shown = text(adding("c", "optional -> id") + "ambiguous? G")
    assert "… stands for a chain of unit rules" in shown and "bit_xor" not in shown


@pytest.mark.parametrize(("upto", "answer"), [(8, False), (40, True)])
def test_a_bound_holds_for_the_witness_from_a_conflict(upto, answer):
    assert last(adding("java", DANGLING) + f"ambiguous? G upto {upto}").value is answer


def test_a_conflict_that_a_second_symbol_settles_is_no_ambiguity():
    script = adding("sql", "name -> id as date")
    assert last(script + "lr1? G").value is False
    assert "settled by reading further ahead" in flat(script + "ambiguous? G")
    assert "at most 2" in flat(script + "steps ambiguous? G")


@pytest.mark.parametrize("depth", range(3))
@pytest.mark.parametrize("name", ["sql", "java"])
def test_a_disguised_copy_that_lacks_a_rule_is_refuted_with_that_rule(name, depth):
    grammar, random = core_value(source(name)), Random(depth + 3)
    copy, rule = mutants.without_a_rule(grammar, depth, random)
    copy = mutants.disguised(copy, random)
    found = compare(copy, grammar, True, None)
    assert (
        found.holds is False
        and parse(grammar, found.witness).accepted
        and not parse(copy, found.witness).accepted
    )
    assert lack(grammar, copy, found.witness, 4_000_000).rule == rule


@pytest.mark.parametrize("question", ["G == H", "G ⊆ H", "H ⊇ G", "compare H G", "G == H upto 40"])
def test_a_difference_is_shown_with_the_rule_that_is_lacking(question):
    grammar = core_value(source("java"))
    dropped = rule_of(grammar, "try_statement -> try block catches finally block")
    copy = grammar.with_rules(rule for rule in grammar.rules if rule != dropped)
    shown = text(f"G = {source('java')}\nH = {literal(copy)}\n{question}")
    assert f"H does not have this rule of G: {dropped}" in " ".join(shown.split())
    assert shown.startswith("no: ") and "try_statement*" in shown and len(shown.splitlines()) < 35


def test_samples_of_an_ambiguous_grammar_say_that_they_are_not_uniform():
    script = adding("c", "closed -> ;")
    result, grammar = last(script + "sample G 20 times=30"), last(script + "G").value
    assert "not uniform" in result.notes[0] and len(set(result.value)) == 30
    assert all(len(word) == 20 and word in grammar for word in result.value)
    assert not last(script + "sample G 4").notes


def test_an_unambiguous_grammar_is_counted_and_sampled_exactly():
    assert not last(f"sample {source('c')} 20").notes
    assert last(f"count {source('sql')} 30").value > 10**12


@pytest.mark.parametrize("command", ["count G 20", "words G 20"])
def test_too_many_words_are_refused(command):
    with pytest.raises(cflang.LimitError, match="limit `work`"):
        cflang.run(adding("c", "closed -> ;") + command)


@pytest.mark.parametrize("method", ["lalr", "lr1"])
def test_the_summary_and_the_conflicts_come_before_a_large_table(method):
    shown = flat(adding("pascal", "bare_closed -> if expression then closed") + f"{method} G")
    parts = [
        "no: the grammar is not",
        "167 rules",
        "1. A ",
        "example",
        "ambiguous: ",
        "The table",
    ]
    assert sorted(parts, key=shown.index) == parts and "state 0: program s" in shown


def test_the_conflicts_come_before_a_large_ll1_table():
    shown = flat(f"ll1 {source('sql')}")
    assert shown.startswith("no: ") and shown.index("after reading") < shown.index("The table")


def test_a_conflict_from_merged_states_has_an_example_for_each_action():
    filler = "; ".join(f"S -> 'k{n}' 'k{n}' 'k{n}'" for n in range(40))
    rules = f"S -> 'a' A 'd' | 'b' B 'd' | 'a' B 'e' | 'b' A 'e'; A -> 'c'; B -> 'c'; {filler}"
    shown = flat(f"lalr? grammar <{rules}>")
    assert (
        "example for the first: a c • d example for the second: b c • d" in shown and "ambiguous" not in shown
    )


def test_a_terminal_leaves_out_a_table_that_would_push_the_answer_off_the_screen():
    [result] = results(f"lr1 {source('java')}")
    shown = Terminal(100).text(result.blocks(), 300).splitlines()
    assert shown[0].startswith("yes: ") and len(shown) < 10 and "limits lines=" in " ".join(shown)


def test_loading_a_program_as_a_grammar_points_to_the_raw_format(tmp_path):
    (program := tmp_path / "program.txt").write_text("int id ;\nint id ( ) { }\n")
    [result] = results(f'load "{program.as_posix()}"')
    assert "format=raw" in result.error.hint


def test_a_proof_that_leaves_out_useless_variables_says_so():
    script = "G = grammar <S -> aSb | c | U; U -> UaU>\n"
    assert last(script + "lr1? G").value is False
    assert "it is LR(1) note: the proof is about `trim G`" in flat(script + "ambiguous? G")


def test_a_huge_grammar_is_tried_on_short_words():
    rules = "\n".join(f"S -> 'w{n}' T 'w{n + 1}' S S | 'x{n}' S" for n in range(2500))
    result = last(f"ambiguous? grammar <\n{rules}\nS -> T | 'end'\nT -> 'end'\n>")
    assert result.value is True and result.witness == ("end",)
