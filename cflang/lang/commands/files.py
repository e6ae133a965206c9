"""Commands that read and write files."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterator, Mapping
from itertools import count
from pathlib import Path

from cflang.core.errors import CflangError, Place
from cflang.core.grammar.precedence import RankedGrammar
from cflang.explain.inline import aside
from cflang.formats.detect import FORMATS, format_of, read_language, read_recognised
from cflang.formats.files import read_bytes, read_text, write_whole
from cflang.lang.coercion import as_language, as_text
from cflang.lang.display import outcome_blocks
from cflang.lang.pictures import graph_of
from cflang.lang.results import Result
from cflang.lang.saving import write_script
from cflang.lang.session import Session
from cflang.lang.table import ANYTHING, FILE, Call, Option, choice, command
from cflang.lang.values import Outcome, Report, Value, WordValue, noun
from cflang.phrases import listed
from cflang.render import graphviz
from cflang.render.document import Block
from cflang.render.pages import BY_SUFFIX, page_format
from cflang.syntax.script.terminals import is_name

_SUFFIXES = (".cfl", ".jff", ".tex", ".md", ".html", ".txt", ".dot", ".svg", ".png")
_ANBN = "G = grammar <S -> aSb | ε>\n"


def _text_option(name: str, summary: str, shape: str) -> Option:
    return Option(name, summary, convert=lambda value, _: as_text(value), shape=shape)


READING = (
    _text_option("start", "another start variable, or initial state", "S"),
    Option(
        "accept", "how a PDA accepts; by default by final state, if it has one", ("final", "empty", "both")
    ),
    _text_option("stack", "what the stack of a PDA starts as; in JFLAP, Z by default", '"z"'),
    Option(
        "labels",
        "read JFLAP labels such as a,b and λ as their author meant, or as JFLAP does",
        ("meant", "literal"),
    ),
)


def _script_value(interpreter: Session, path: Path, name: str) -> Outcome:
    def failed(result: Result) -> None:
        interpreter.note(f"{name}:{result.place.line}: an assertion failed")

    names = interpreter.names_in(path, name, failed)
    bound = [key for key in names if key != "_"] or list(names)
    if len(bound) > 1 and path.stem in bound:
        interpreter.note(f'{name} binds {listed(bound)}, and this is {path.stem}; use "{name}" brings in all')
        bound = [path.stem]
    if len(bound) != 1:
        what = f"{name} binds {listed(bound) or 'no name'}, and `load` gives one value"
        raise CflangError(what, f'use "{name}" brings in its names')
    return names[bound[0]]


def load_file(interpreter: Session, name: str, form: str, options: Mapping[str, str]) -> Outcome:
    path = interpreter.path(name)
    text, notes = read_text(path, name, interpreter.encoding)
    file = Place.whole(text, name)
    read = read_recognised if form == "auto" else read_language
    if (form := format_of(file) if form == "auto" else form) == "script":
        return _script_value(interpreter, path, name)
    if form == "raw":
        for note in notes:
            interpreter.note(note)
        return Outcome(WordValue.typed(text, file))
    language, more = read(file, form, options)
    for note in (*notes, *more):
        interpreter.note(note)
    return Outcome.as_read(language)


@command(
    "load",
    FILE._replace(optional=False),
    *READING,
    choice("format", "what the file is", *FORMATS),
    operand=True,
    example=_ANBN + 'save G "anbn.jff"; load "anbn.jff"',
)
def load(call: Call, name: str, **options: str | None) -> Outcome:
    """Read a grammar or a machine from a file, telling the format from the content.

    It reads JFLAP 4 to 8, grammars and machines in plain text, Markdown or LaTeX, NLTK's .cfg, yacc and Bison,
    EBNF, ABNF, Lark, ANTLR 4, and a script that binds one name.
    """
    given = {key: value for key, value in options.items() if value is not None}
    form = given.pop("format")
    try:
        return load_file(call.interpreter, name, form, given)
    except CflangError as error:
        # A fault with no place within the file: it may be a word, such as a program to be parsed.
        if form == "auto" and (place := error.place) and place.file == name and place.text == place.source:
            error.hint = "; ".join(filter(None, [error.hint, "format=raw reads the file as a word"]))
        raise


def _name_for(call: Call, otherwise: str) -> str:
    """What the first argument is called."""
    texts = (call.places[0].text, otherwise)
    return next((text for text in texts if is_name(text) and text != "_"), "X")


def _contents(call: Call, name: str) -> bytes:
    outcome, path = call.outcomes[0], Path(name)
    suffix = path.suffix.lower()
    if suffix in (".svg", ".png"):
        return graphviz.picture(graph_of(outcome), suffix[1:])
    if suffix == ".dot":
        text = graphviz.dot_text(graph_of(outcome))
    elif suffix == ".cfl":
        text, lost = write_script({_name_for(call, path.stem): outcome})
        if lost:
            raise CflangError(
                f"{noun(outcome.value)} like this cannot be written as a script",
                "save it as .txt, .md, .tex or .html",
            )
    elif suffix == ".jff":
        from cflang.formats.jflap.writer import write_jflap

        text, notes = write_jflap(call.with_rules(as_language(outcome.value)))
        for note in notes:
            call.note(note)
    elif suffix == ".txt":
        from cflang.render.terminal import Terminal

        text = Terminal().text(outcome_blocks(outcome, outcome.shown_with_steps))
    elif suffix in BY_SUFFIX:
        form = page_format(BY_SUFFIX[suffix])
        text = form.page(form.render(outcome_blocks(outcome, outcome.shown_with_steps)), path.stem)
    else:
        hint = f"end it in {listed(_SUFFIXES, 'or')}"
        raise CflangError(f"the name {name} does not say which format to write", hint, call.places[-1])
    return text.encode(errors="replace")


def _session_script(call: Call, name: str) -> bytes:
    if not name.lower().endswith(".cfl"):
        raise CflangError(
            "all the names together can be saved only as .cfl", f'for one value write: save G "{name}"'
        )
    names = {key: outcome for key, outcome in call.interpreter.names.items() if key != "_"}
    if not names:
        raise CflangError("no names are bound, so there is nothing to save")
    script, lost = write_script(names)
    if lost:
        call.note(f"left out {listed(lost)}, which no expression gives back")
    return script.encode(errors="replace")


def _write(call: Call, name: str, contents: Callable[[], bytes]) -> Report:
    path = call.interpreter.path(name, writing=True)
    if path.resolve() in call.interpreter.running:
        raise CflangError(f"this would overwrite the script {name} as it runs", "choose another name")
    data = contents()
    if (
        path.suffix.lower() == ".cfl"
        and path.is_file()
        and not (old := read_bytes(path, name)).startswith(b"# cflang format")
    ):
        spares = (path.with_name(f"{path.name}.bak{number or ''}") for number in count())
        spare = next(spare for spare in spares if not spare.exists())
        write_whole(spare, old, spare.name)
        call.note(f"{name} was not written by `save`, so the old one is kept as {spare.name}")
    write_whole(path, data, name)
    return Report("saved", lambda: name, lambda: [aside(f"Wrote {name}.")])


@command("save", ANYTHING, FILE, example=_ANBN + 'save cyk G "aabb" "table.tex"; save "all.cfl"')
def save(call: Call, value: Value, name: str | None) -> Report:
    """Write a value to a file: .cfl, .jff, .tex, .md, .html, .txt, .dot, .svg or .png.

    `save "f.cfl"` alone writes every name as a script, which `use "f.cfl"` brings back. After `steps`, `save _ "f.md"`
    has the working too. A write that fails leaves the old file whole.
    """
    if name is None and not isinstance(value, WordValue):
        raise CflangError("`save` needs a file name", 'it is written: save G "file.jff", or save "all.cfl"')
    target = as_text(value) if name is None else name
    saved = [each.value for each in call.interpreter.names.values()] if name is None else [value]
    if any(isinstance(each, RankedGrammar) for each in saved):
        call.note("a grammar is saved without its precedence, so keep the yacc file for precedence=yes")
    return _write(
        call, target, lambda: _session_script(call, target) if name is None else _contents(call, target)
    )


def _free_name(call: Call) -> str:
    """A name that no file has, unless it is a drawing of an earlier session, or of the same name."""
    stem, number = _name_for(call, "drawing"), 1
    while True:
        name = f"{stem}-{number}.svg" if number > 1 else f"{stem}.svg"
        path = call.interpreter.path(name, writing=True)
        is_ours = path.is_file() and b"<title>cflang</title>" in read_bytes(path, name)[:2000]
        if not path.exists() or (is_ours and (stem != "drawing" or path not in call.interpreter.drawn)):
            call.interpreter.drawn.add(path)
            return name
        number += 1


def _open_viewer(path: Path) -> None:
    if sys.platform in ("win32", "darwin") or os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"):
        import webbrowser

        webbrowser.open(path.resolve().as_uri())


@command("draw", ANYTHING, FILE, example='draw tree grammar <S -> aSb | ε> "aabb"')
def draw(call: Call, _: Value, name: str | None) -> Report:
    """Draw a tree, an automaton, a grammar's dependency graph or an LR automaton, with Graphviz.

    The picture goes into a sheet or a notebook. Otherwise it is written to the file named, or to an .svg file
    named after the value, which the shell opens. A tree is also shown as text, with or without Graphviz.
    """
    if name is not None:
        return _write(call, name, lambda: _contents(call, name))
    outcome, graph, written = call.outcomes[0], graph_of(call.outcomes[0]), None
    if not graphviz.available():
        if not graph.is_tree:
            raise graphviz.missing()
        call.note(f"for a picture, {graphviz.INSTALL}")
    elif call.interpreter.shows_pictures:
        return Report("picture", lambda: {"file": None}, lambda: [graph], graph=lambda: graph)
    else:
        path = call.interpreter.path(written := _free_name(call), writing=True)
        write_whole(path, graphviz.picture(graph, "svg"), written)
        if call.interpreter.player:
            _open_viewer(path)

    def blocks() -> Iterator[Block]:
        yield from outcome_blocks(outcome) if graph.is_tree else ()
        yield from [aside(f"Drew it in {written}.")] if written else []

    return Report("picture", lambda: {"file": written}, blocks, graph=lambda: graph)
