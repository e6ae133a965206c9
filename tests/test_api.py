import math

import nbclient
import nbformat
import pytest

import cflang
from tests.running import ROOT


def test_the_public_names():
    assert cflang.__all__ == ["CflangError", "Grammar", "Language", "LimitError", "Result", "Session", "run"]


def test_grammars():
    g, h = cflang.Grammar.parse("S -> aSb | ε"), cflang.Grammar.parse("S -> c | cS")
    assert "ab" in g and ["a", "b"] in g and "ba" not in g
    assert (g.count(4), g.words(2), g.shortest(), g.ntrees("ab")) == (1, [(), ("a", "b")], (), 1)
    assert (g.start, g.variables, g.terminals, g.rules) == (
        "S",
        ("S",),
        ("a", "b"),
        (("S", ("a", "S", "b")), ("S", ())),
    )
    assert g.cnf().is_cnf() and g.gnf().is_gnf() and not g.is_cnf() and g.trim() == g
    assert not g.is_empty() and not g.is_finite() and (g & h).grammar().is_empty()
    assert (
        isinstance(g | h, cflang.Grammar)
        and "cc" in g | h
        and "abc" in g.concat(h)
        and "abab" in g.star() - g
    )
    assert "ba" in g.reverse() and cflang.Grammar.parse(str(g)) == g
    assert cflang.Grammar.parse("S -> S | a").ntrees("a") == math.inf


def test_a_note_on_a_reading_is_a_warning():
    with pytest.warns(UserWarning, match="%epsilon"):
        cflang.Grammar.parse("S -> aSb | e")


def test_results():
    grammar, verdict, failure = cflang.run(
        'G = grammar <S -> aSb | ε>; print "x"; G\nG == ∅\nassert finite? G'
    )
    assert (grammar.kind, grammar.line, grammar.value.count(2)) == ("grammar", 1, 1)
    assert (verdict.value, verdict.witness, verdict.ok, verdict.json()["line"]) == (False, (), True, 2)
    assert (
        (failure.kind, failure.ok) == ("assert", False)
        and "infinite" in failure.reason
        and "✗" in str(failure)
    )
    assert grammar and not verdict and not failure
    assert "<table" in grammar._repr_html_() and "<table" in grammar.value._repr_html_()


def test_a_session_keeps_its_names_through_an_error():
    session = cflang.Session(limits={"length": 100})
    session["G"], session["w"] = cflang.Grammar.parse("S -> aS | ε"), "aa"
    with pytest.raises(cflang.LimitError):
        session.run("n = count G 3; w^99")
    assert session["n"] == 1 and "n" in session and session.run("w ∈ G")[0].value is True


def run_notebook(notebook, folder):
    nbclient.NotebookClient(
        notebook, timeout=100, allow_errors=True, resources={"metadata": {"path": folder}}
    ).execute()
    return [cell.outputs for cell in notebook.cells if cell.cell_type == "code"]


def test_the_example_notebook_on_a_real_kernel(folder):
    notebook = nbformat.read(ROOT / "examples" / "notebook.ipynb", as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell("%%cfl\ncount G 2\ninfinite G"))
    first, *cells, (count, error) = run_notebook(notebook, folder)
    assert not first and all("text/html" in outputs[-1].data for outputs in cells)
    assert count.data["text/plain"].endswith("2\n")
    assert "infinite?" in "".join(error.traceback) and "Traceback" not in "".join(error.traceback)
