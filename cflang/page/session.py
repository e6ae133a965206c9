"""Running the editor's script, with each result sent to the page as it comes.

A worker cannot wait for anything in the middle of a call. So a statement that needs a move in a game, or Graphviz,
is left, and later run again from its start. It does the same as before, and only what is new is sent.
"""

from __future__ import annotations

from base64 import b64encode
from collections.abc import Iterable, Mapping
from contextlib import suppress
from io import StringIO
from pathlib import Path
from tempfile import TemporaryDirectory

from cflang.core.errors import CflangError, Place
from cflang.core.limits import limited
from cflang.explain.inline import aside
from cflang.formats.files import normalised
from cflang.lang.interpreter import Interpreter
from cflang.lang.results import Result
from cflang.lang.session import Quit
from cflang.lang.values import Outcome
from cflang.page import host, kept
from cflang.page.cards import html_of, span_in
from cflang.page.frames import steppable
from cflang.render.document import Block, Source
from cflang.syntax.script import tree

# What a page can lay out without freezing: cards, and characters of HTML in all.
MOST_CARDS, ROOM = 1000, 3_000_000


class _NeedsMove(BaseException):
    def __init__(self, prompt: str) -> None:
        self.prompt = prompt


class _Run(Interpreter):
    """It is its own player. Its folder has the user's files, and lasts until the next run."""

    def __init__(self, script: str, name: str, files: Mapping[str, str]) -> None:
        super().__init__()
        self._folder = TemporaryDirectory()
        self.folder, self.player, self.shows_pictures = Path(self._folder.name), self, True
        for file, text in files.items():
            with suppress(OSError, ValueError):  # no script can read it by that name either
                (self.folder / Path(file).name).write_text(text, encoding="utf-8", errors="replace")
        self.typed, self.whole = script, Place.whole(normalised(script), name)
        self._statements = self.statements(self.whole)
        self._statement: tree.Statement | None = None
        self._written: list[Path] = []
        self.moves: list[str] = []  # all that were made in this statement
        self._moves_used = 0
        self._made = self._sent = 0  # cards of this statement: in this pass, and in all passes
        self._room, self._said_full = ROOM, False

    def close(self) -> None:
        self._folder.cleanup()

    def path(self, name: str, writing: bool = False) -> Path:
        path = super().path(name, writing)
        if writing:
            self._written.append(path)
        return path

    def answer(self, name: str, options: Mapping[str, str]) -> Outcome:
        raise CflangError(
            "`answer` gives what a student hands in, so a sheet does not run by itself",
            "Share makes an exercise link of it, which you can try",
        )

    def _is_new(self) -> bool:
        return self._made >= self._sent

    def _count(self) -> None:
        self._made += 1
        self._sent = max(self._sent, self._made)

    def show(self, blocks: Iterable[Block]) -> None:
        if self._is_new():
            if self._statement and not self._made:
                blocks = [Result("show", self._statement.place).echo(), *blocks]
            host.send({"kind": "game", "html": html_of(blocks)})
        self._count()

    def ask(self, prompt: str) -> str:
        if self._moves_used == len(self.moves):
            raise _NeedsMove(prompt)
        move = self.moves[self._moves_used]
        self._moves_used += 1
        self.show([Source(prompt + move, echo=True)])
        return move

    def _card(self, result: Result) -> dict[str, object]:
        card: dict[str, object] = {
            "kind": result.statement,
            "html": html_of(result.blocks(echo=not self._moves_used)),
            "index": len(kept.results),
            "failed": bool(result.status),
            "steppable": steppable(result),
            "files": {p.name: b64encode(p.read_bytes()).decode() for p in self._written if p.is_file()},
        }
        if result.error and self._statement:
            # An error in another file is marked at the statement that reads the file.
            place = result.place if result.place.source == self.whole.source else self._statement.place
            card["problem"] = {
                "span": span_in(self.typed, place),
                "message": result.error.message,
                "hint": result.error.hint,
            }
        return card

    def _send(self, result: Result) -> None:
        if self._room > 0 or result.error:
            card = self._card(result)
            host.send(card)
            self._room -= max(len(str(card["html"])), ROOM // MOST_CARDS)
        elif not self._said_full:
            rest = "The results from here on are too many for the page. A downloaded sheet has all of them."
            host.send({"kind": "print", "html": html_of([aside(rest)])})
            self._said_full = True

    def _emit(self, result: Result) -> None:
        if self._is_new():
            self._send(result)
            kept.results.append(result)
        self._written.clear()
        self._count()

    def _pass(self, statement: tree.Statement) -> bool:
        """One try at a statement. If it has to be left, the names and limits are put back."""
        names, limits = dict(self.names), dict(self.limits)
        self._made = self._moves_used = 0
        try:
            return self.attempt(statement, self._emit)
        except (_NeedsMove, host.NeedsGraphviz):
            self.names.clear()  # in place, since the parser holds it
            self.names.update(names)
            self.limits = limits
            raise
        except host.NoSolver as missing:
            self._emit(Result("error", statement.place, error=missing.error.at(statement.place)))
            return False

    def proceed(self) -> None:
        while statement := self._statement or next(self._statements, None):
            self._statement = statement
            if not self._pass(statement):
                return
            self._statement, self.moves, self._sent = None, [], 0


_run: _Run | None = None


def _current() -> _Run:
    if _run is None:
        raise CflangError("the script is no longer at hand", "run it again")
    return _run


def start(script: str, name: str, files: Mapping[str, str]) -> None:
    global _run
    if _run:
        _run.close()
    kept.results.clear()
    _run = _Run(script, name, files)


def proceed() -> dict[str, object]:
    """Run to the end, or to the `prompt` for a move."""
    try:
        with suppress(Quit):
            _current().proceed()
    except _NeedsMove as needed:
        return {"prompt": needed.prompt}
    return {"results": len(kept.results), "failures": sum(bool(each.status) for each in kept.results)}


def move(text: str) -> None:
    _current().moves.append(text)


def sheet(form: str, title: str) -> str:
    """The last run as the command line writes it with `--format`."""
    from cflang.output import JsonOutput
    from cflang.sheets import SheetOutput

    stream, errors = StringIO(), StringIO()
    output = JsonOutput(stream, errors) if form == "json" else SheetOutput(stream, errors, form, title)
    with limited(_current().limits):
        for each in kept.results:
            output(each)
        output.finish()
    if not stream.tell() and output.status:
        raise CflangError("the script stops at an error before it has any result, so there is no sheet")
    return stream.getvalue()
