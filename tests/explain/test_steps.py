import subprocess
import sys
from typing import get_args

import pytest

from cflang.core import faults
from cflang.core.automata.finite import Edge
from cflang.core.record import Record
from cflang.core.working import StepRecord, unfolded
from cflang.explain.steps.section import sections
from cflang.explain.working import steps_blocks
from cflang.lang.commands.convert import ANBN
from tests.running import ROOT, results, text

SETUP = (
    ANBN + 'G = grammar <S -> aSb | A | ε; A -> S | c>; N = nfa regex "a*b"; h = hom <a -> "ab"; b -> "">\n'
)

# Between them, these take every kind of step.
TOUR = [
    "cnf G", "cnf cnf G", "gnf grammar <E -> E+a | a>", "leftfactor grammar <S -> ab | ac>", "empty? P", "finite? G",
    "noleftrec grammar <S -> Aa | b; A -> Sc | d>", "noleftrec grammar <S -> ASa | b; A -> ε | c>", "shortest G",
    "finite? {ab}", "G ∪ G", "G^R", "h(G)", "h^-1(G)", "h^-1(N)", "G ∩ N", 'P ∩ regex "(aa)*b*"', "N ∩ N", "{b} ∩ N",
    "grammar P", "grammar N", "grammar {ab}", "grammar pda grammar <S -> aSb | ε>", "pda N", "pda G accept=final",
    "¬P", "¬N", "N ∪ N", "minimize N", "minimize dfa <start p; final q; p, a -> q>", 'dfa regex "ab"', "regex N",
    "nfa grammar <S -> aS | b>", 'cyk G "ab"', "ll1? G", "slr G", "pda grammar <S -> aS | b> method=lalr",
    "gnf grammar <S -> Aa | Bb | Cc | s; A -> Sa | Bb | Cc | a; B -> Sa | Ab | Cc | b; C -> Sa | Ab | Bc | Dd; "
    "D -> Sa | Ab | Bc | Cd>",
    "prefixes G", "suffixes N", "prefixes {ab}", "G / N", "P / N", "N / N", "describe G",
    "G == G", "G == N", "ambiguous? G", "count G 3", "leftfactor grammar <S -> a | A; A -> ab> inline=yes",
    'lalr? load "sums.y" precedence=yes', "ebnf <S -> (a?)*>", "pda P accept=both",
    f'ambiguous? load "{ROOT.as_posix()}/examples/mini/mini.cfg"',
    "grammar pda <start p; stack Z; final p; accept both; p, a, Z -> p, ε>",
    "grammar ({ w in {a,b}* | w = w^R or #a(w) = 2 #b(w) } ∪ { a^i b^j | i < j })",
    "grammar { w in {a,b}* | w = w^R, w contains ab }", "grammar { a^n | n is prime }*",
]  # fmt: skip


def step_kinds():
    """The source is searched too, so that a record in a module which nothing imports is not missed."""
    kinds = set(StepRecord.__subclasses__())
    sources = (path.read_text(encoding="utf-8") for path in (ROOT / "cflang").rglob("*.py"))
    assert len(kinds) == sum(source.count("StepRecord):") for source in sources)
    return kinds


def test_every_step_has_its_words():
    assert {kind for kind in step_kinds() if kind not in sections.registry} == set()


def test_every_step_can_be_shown(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "sums.y").write_text("%left '+'\n%%\ne: e '+' e | 'n';")
    met = set()

    def watched(step):
        met.add(type(step))
        return sections(step)

    monkeypatch.setattr("cflang.explain.working.sections", watched)
    for result in results(SETUP + "\n".join(TOUR))[-len(TOUR) :]:
        assert result.error is None
        assert list(steps_blocks(result.outcome.steps))
    assert step_kinds() - met == set()


def test_every_fault_has_its_words():
    language = results("{ a^n b^n c^n | n >= 0 }")[0].outcome.value
    fields = {"name": "work", "most": 1, "what": "this", "language": language, "is_word": True}
    for kind in get_args(faults.Fault):
        assert faults.error(kind(*(fields[name] for name in kind.__match_args__))).message


def chain(size):
    return "grammar <" + "; ".join(f"V{n} -> a V{n + 1}" for n in range(size)) + f"; V{size} -> a>"


@pytest.mark.parametrize(
    "script, said",
    [
        (f"steps empty? {chain(700)}", "too large to read anew"),
        (f"steps finite? {chain(1100)}", "too large to show"),
        ('steps cyk grammar <S -> AS | a; A -> a> "b"^200', "would take too long"),
        (ANBN + 'steps P ∩ regex "(a^40)*b*"', "too many pairs"),
        (ANBN + 'steps grammar (P ∩ regex "(a^40)*b*")', "All the choices of states would give"),
    ],
    ids=["marking", "graph", "cyk", "product", "triples"],
)
def test_where_the_taught_algorithm_would_take_too_long_the_steps_say_so(script, said):
    steps = results(script)[-1].outcome.steps
    assert any(said in part.why for step in unfolded(steps) for part in sections(step))


def test_the_steps_of_cyk_give_the_split_and_the_rule():
    shown = text('steps cyk grammar <S -> AB | SS; A -> a; B -> b> "abab"')
    assert any("ab · ab" in line and "S → SS" in line for line in shown.splitlines())


def test_the_words_are_not_loaded_unless_steps_are_asked_for():
    code = (
        "import sys, cflang.cli; cflang.cli.main(['-c', 'G = cnf grammar <S -> aS | b>; finite? G; ll1 G']); "
        "sys.exit('cflang.explain.steps' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True).returncode == 0


def test_a_record_is_an_immutable_value():
    class Moved(Record):
        edge: Edge
        times: int = 1

    class Kept(Moved):
        pass

    edge = Edge("p", "a", "q")
    assert Moved(edge) == Moved(times=1, edge=edge) != Kept(edge)
    assert len({Moved(edge), Moved(edge, 1), Moved(edge, 2)}) == 2
    with pytest.raises(AttributeError):
        Moved(edge).times = 2
    for values, named in [((), {}), ((edge, 1, 2), {}), ((edge,), {"other": 1})]:
        with pytest.raises(TypeError):
            Moved(*values, **named)
