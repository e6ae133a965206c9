"""What is printed can be typed back, and what is saved can be loaded."""

import xml.etree.ElementTree as ElementTree

import pytest

from cflang.core.automata.finite import NFA, Edge
from cflang.core.automata.pda import PDA
from cflang.core.errors import Place
from cflang.core.grammar.value import Grammar, Variable
from cflang.core.languages import convert, operations
from cflang.core.questions.census import words_between
from cflang.formats.jflap.reader import read_jflap
from cflang.formats.jflap.writer import write_jflap
from cflang.formats.literals import write_language
from cflang.lang.coercion import as_language
from cflang.lang.display import value_blocks
from cflang.lang.interpreter import Interpreter
from cflang.lang.values import Outcome
from cflang.render.terminal import Terminal
from tests import generators
from tests.generators import AWKWARD, seeds
from tests.running import ROOT, core_value, results, text, value


def awkward(random):
    """Any kind of language, with symbols and names that mean something in some notation."""
    alphabet, names = random.sample(AWKWARD, random.randint(1, 3)), random.sample(AWKWARD, 4)
    language = generators.language(random, alphabet)
    if isinstance(language, PDA):
        language = generators.pda(random, alphabet, stack=random.sample(AWKWARD, 2))
    if random.random() < 0.5:
        return language
    name = dict(zip("pqrs", names))
    if isinstance(language, Grammar):
        return language.renamed(dict(zip(language.variables, map(Variable, names))))
    if isinstance(language, PDA):
        moves = (move._replace(source=name[move.source], target=name[move.target]) for move in language.moves)
        return PDA(name["p"], language.stack, language.finals and map(name.get, language.final_states), moves)
    if isinstance(language, NFA):
        return NFA(
            name["p"],
            map(name.get, sorted(language.finals)),
            (Edge(name[p], a, name[q]) for p, a, q in language.edges),
        )
    return language


def constructed(random):
    """With the names that constructions invent."""
    first, second = (generators.language(random, random.choice(["ab", ["id", "+"]])) for _ in range(2))
    result = random.choice([operations.union, operations.intersect, operations.subtract])(first, second).value
    conversions = [] if hasattr(result, "operands") else [convert.to_grammar, convert.to_pda]
    conversions += [convert.to_dfa] if convert.is_regular_value(result) else []
    return random.choice(conversions)(result).value if conversions and random.random() < 0.7 else result


@pytest.mark.parametrize("build", [awkward, constructed])
def test_written_and_printed_values_read_back(build):
    for random in seeds(300):
        language = build(random)
        printed = Terminal(random.choice([40, 100])).text(value_blocks(language))
        for source in (write_language(language), printed):
            again = as_language(core_value(source))
            if isinstance(language, Grammar | NFA | PDA):
                assert again == language, source
            assert words_between(again, 0, 3) == words_between(language, 0, 3), source


def test_jflap_files_keep_the_language():
    for random in seeds(400, 1):
        language = awkward(random)
        saved = write_jflap(language).value
        again, notes = read_jflap(Place.whole(saved), {})
        assert words_between(again, 0, 4) == words_between(language, 0, 4), saved
        # JFLAP itself sees the same language, over single characters.
        literal = read_jflap(Place.whole(saved), {"labels": "literal"}).value
        assert list(map(len, words_between(literal, 0, 4))) == list(map(len, words_between(language, 0, 4)))
        assert set(literal.alphabet) <= set(language.alphabet) or notes
        spots = [
            (state.findtext("x"), state.findtext("y"))
            for state in ElementTree.fromstring(saved).iter("state")
        ]
        assert len(set(spots)) == len(spots)


def test_a_grammar_with_more_variables_than_letters_fits_jflap():
    grammar = core_value(
        "grammar <" + "; ".join(f"V{n} -> a V{n + 1} | b" for n in range(60)) + "; V60 -> c>"
    )
    saved, notes = write_jflap(grammar)
    assert "renamed variables" in notes[0]
    assert words_between(read_jflap(Place.whole(saved), {}).value, 0, 70) == words_between(grammar, 0, 70)


def test_a_saved_value_loads(folder):
    for random in seeds(60, 2):
        interpreter, language = Interpreter(), awkward(random)

        interpreter.names["L"] = Outcome(language)
        assert not results('save L "l.cfl"', interpreter)[-1].error
        assert words_between(as_language(core_value('load "l.cfl"')), 0, 3) == words_between(language, 0, 3)


EVERY_KIND = """
G = grammar <E -> E + E | id>; R = regex "(a|b)*c"; D = dfa R; P = pda G; w = "id" · "+id"; F = {"ab", ε}; n = 2^70
B = { a^k x | k >= 1, x in R }; X = G ∩ G^R; h = hom <a -> xy; b -> ε>; s = subst <a -> G; b -> {"c"}>; g = h⁻¹
nothing = shortest ∅; many = ntrees grammar <S -> S | a> "a"; fine = w ∈ G; long = words G upto 3; names = reachable G
T = cyk G w layout=rows; tree = trees G "id+id+id"; open = ambiguous? G upto 5
G = cnf G
"""
SHOW_ALL = """G; R; words D upto 3; P; w; F; n; words B upto 3; count X 5; h; s; g
[nothing, many, fine == yes]; long; names; T; tree; open; w ∈ G"""


def shown_after(script):
    return text(f'{script}\nprint "here"\n{SHOW_ALL}').partition("here\n")[2] or pytest.fail(
        "nothing was shown"
    )


def test_a_saved_session_comes_back_whole(folder):
    assert not results(EVERY_KIND + 'save "all.cfl"')[-1].notes
    assert shown_after('use "all.cfl"') == shown_after(EVERY_KIND)


def test_files_of_format_1_still_open(folder):
    saved = ROOT / "tests" / "saved"
    assert shown_after(f'use "{saved / "format1.cfl"}"') == shown_after(EVERY_KIND)
    assert value(f'load "{saved / "format1.jff"}" == grammar <E -> E + E | id>') is True
