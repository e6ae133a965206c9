import shutil
import subprocess
from html.parser import HTMLParser
from importlib.util import find_spec

import pytest
from markdown_it import MarkdownIt

from cflang import CflangError
from cflang.core.words import quote
from cflang.render import graphviz
from tests.generators import AWKWARD
from tests.running import ROOT, last, process, text

SYMBOLS = [symbol for symbol in AWKWARD if symbol.isprintable() and " " not in symbol] + [
    "</table>",
    r"\input{x}",
    "&amp;",
    "**x**",
    "$x$",
]
HOSTILE = f"""
print {quote(" ".join(SYMBOLS))}
G = grammar <S -> S S | <"$_#\\\\"> | {" | ".join(map(quote, SYMBOLS))}; <"$_#\\\\"> -> "[" "*">
G; first G; words G upto 1; w = "$ # _ < | \\" ["
cyk G w; tree G w; derive G w; lalr grammar <S -> "&" S "%" | "\\\\">; steps pda grammar <S -> "$" S "#" | "_">
assert w ∉ G, "50% #1"
"""


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.attributes, self.words = set(), set(), []
        self.feed(source)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes.update(name for name, _ in attributes)

    def handle_data(self, data):
        self.words.append(data)


def sheet(script, form):
    done = process("--format", form, input=script)
    assert done.returncode < 2, done.stderr
    return done.stdout


def test_html_is_self_contained_and_keeps_text_as_text():
    page = Page(sheet(HOSTILE, "html"))
    assert " ".join(SYMBOLS) in page.words and {"table", "svg"} <= page.tags
    assert page.tags.isdisjoint(["b", "script", "link"]) and page.attributes.isdisjoint(["src", "href"])


def test_markdown_keeps_text_as_text():
    rendered = (
        MarkdownIt("commonmark").enable("table").render(sheet(HOSTILE + 'print "1. # no list"', "markdown"))
    )
    page = Page(rendered)
    assert {" ".join(SYMBOLS), "1. # no list"} <= set(page.words)
    assert "table" in page.tags and page.tags.isdisjoint(["em", "a", "ol", "ul"])
    assert any(all(symbol in word for symbol in SYMBOLS) and word.startswith("{") for word in page.words), (
        "FIRST stays in one cell"
    )


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
@pytest.mark.parametrize("name", ["hostile", "tour", "closure", "pumping", "ll1"])
def test_latex_compiles(name, folder):
    script = HOSTILE if name == "hostile" else (ROOT / "examples" / f"{name}.cfl").read_text(encoding="utf-8")
    (folder / "s.tex").write_text(sheet(script, "latex"), encoding="ascii")
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "s.tex"],
        capture_output=True,
        errors="replace",
    )
    assert done.returncode == 0, done.stdout[-1500:]


def test_latex_escapes_what_it_would_run():
    source = sheet(HOSTILE, "latex")
    assert source.isascii() and r"\input" not in source and r"\textbackslash{}input\{x\}" in source


def test_the_three_cyk_layouts():
    script = 'cyk grammar <S -> AB; A -> a; B -> b> "ab" layout='
    assert text(script + "pyramid").splitlines()[:6] == [
        "   ┌─────┐",
        "   │ S*  │",
        "┌──┴──┬──┴──┐",
        "│ A*  │ B*  │",
        "└─────┴─────┘",
        "   a     b",
    ]
    assert "│ 1      │ A*  │ B*  │\n│ 2      │ S*  │     │" in text(script + "rows")
    assert "│ 1 a       │ A*  │ S*  │\n│ 2 b       │     │ B*  │" in text(script + "matrix")


DRAWABLE = [
    'tree grammar <S -> "\\"" S "&lt;" | "\\\\"> "\\" \\\\ &lt;"',
    "pda grammar <S -> aSb | ε>",
    "grammar <S -> aSb | ε>",
    "lalr grammar <S -> (S) | a>",
]


@pytest.mark.parametrize("engine", ["dot", "pygraphviz"])
@pytest.mark.parametrize("drawn", DRAWABLE)
def test_pictures(drawn, engine, folder, monkeypatch):
    if not (shutil.which("dot") if engine == "dot" else find_spec("pygraphviz")):
        pytest.skip(f"{engine} is not installed")
    if engine == "pygraphviz":
        monkeypatch.setattr(shutil, "which", lambda *_, **__: None)
    (folder / "drawing.svg").write_text("mine")
    assert last(f'save {drawn} "p.png"; draw {drawn}').value == {"file": "drawing-2.svg"}
    assert (folder / "p.png").read_bytes().startswith(b"\x89PNG") and (
        folder / "drawing.svg"
    ).read_text() == "mine"
    labels = Page((folder / "drawing-2.svg").read_text(encoding="utf-8")).words
    assert (
        {'"', "\\", "&lt;"} <= set(labels)
        if drawn.startswith("tree")
        else any("S" in label for label in labels)
    )


def test_without_graphviz_a_tree_is_text_and_the_rest_says_what_to_install(folder, monkeypatch):
    monkeypatch.setattr(graphviz, "available", lambda: False)
    assert "S\n│\na\n" in text('draw tree grammar <S -> a> "a"')
    with pytest.raises(CflangError, match="pygraphviz"):
        last("draw grammar <S -> a>")
    assert last('save grammar <S -> a> "g.dot"').ok and (folder / "g.dot").read_text().startswith("digraph")
