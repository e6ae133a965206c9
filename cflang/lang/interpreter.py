"""Running statements."""

from __future__ import annotations

import gc
import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from cflang.core.errors import CflangError, LimitError, Place, nearest
from cflang.core.language import Language
from cflang.core.limits import check, limit, limited, refusal
from cflang.core.verdict import Verdict
from cflang.formats.detect import script_in
from cflang.formats.files import read_text
from cflang.lang import library
from cflang.lang.coercion import Remark, as_number, as_text, as_words
from cflang.lang.display import brief, inline, summary
from cflang.lang.evaluator import blamed_on, evaluate
from cflang.lang.logic import question
from cflang.lang.results import Result
from cflang.lang.session import Emit, Player, Quit
from cflang.lang.table import choice
from cflang.lang.values import Outcome, Value, WordSet, WordValue, noun
from cflang.render.document import text_of
from cflang.syntax.script import tree
from cflang.syntax.script.parser import parse

FEEDBACK = choice("feedback", "how much a student is told", "witness", "none", "hint")


@contextmanager
def room_to_work() -> Iterator[None]:
    """Stack enough for the nesting limit, and rare garbage collections: the engine makes few cycles."""
    depth, thresholds = sys.getrecursionlimit(), gc.get_threshold()
    sys.setrecursionlimit(max(depth, min(1000 + 25 * limit("nesting"), 100_000)))
    gc.set_threshold(200_000, 50, 100)
    try:
        yield
    finally:
        sys.setrecursionlimit(depth)
        gc.set_threshold(*thresholds)


def as_user_error(error: Exception) -> CflangError:
    """Whatever went wrong, as an error to show. With CFLANG_DEBUG set, a bug keeps its traceback."""
    if isinstance(error, CflangError):
        return error
    if isinstance(error, RecursionError):
        return refusal("nesting", "this")
    if isinstance(error, MemoryError | OverflowError):
        return LimitError("there is not enough memory for this", "try a shorter word or a smaller bound")
    if os.environ.get("CFLANG_DEBUG"):
        raise error
    return CflangError(
        f"cflang has a bug here ({error!r})", "please report it; CFLANG_DEBUG=1 shows where it is"
    )


class Interpreter:
    """The names and limits of one session."""

    def __init__(self, limits: dict[str, int] | None = None, encoding: str | None = None) -> None:
        self.names: dict[str, Outcome] = {}
        self.limits = dict(limits or {})
        self.encoding = encoding
        self.folder = Path()
        self.player: Player | None = None
        self.shows_pictures = self.is_marking = False
        self.drawn: set[Path] = set()
        self.running: list[Path] = []
        self._notes: list[str] = []
        self._loops: list[tuple[str, Value]] = []
        self._depth = 0

    def note(self, text: str) -> None:
        if text not in self._notes:
            self._notes.append(text)

    def take_notes(self) -> tuple[str, ...]:
        notes, self._notes = tuple(self._notes), []
        return notes

    def path(self, name: str, writing: bool = False) -> Path:
        """The file that a script means by a name."""
        return self.folder / os.path.expanduser(name)

    def answer(self, name: str, options: Mapping[str, str]) -> Outcome:
        raise CflangError(
            "`answer` gives what a student handed in, so it needs the grader", "cflang grade SHEET.cfl FOLDER"
        )

    def handed_in_as(self, value: Value) -> str:
        return ""

    def permit_solving(self, what: str, language: Language) -> None:
        """Only the grader objects."""

    @contextmanager
    def nested(self) -> Iterator[None]:
        self._depth += 1
        try:
            check("nesting", self._depth, "this")
            yield
        finally:
            self._depth -= 1

    def run(self, place: Place, emit: Emit) -> None:
        """Run statements until one gives an error, which is the last result."""
        for statement in self.statements(place):
            if not self.attempt(statement, emit):
                return

    def statements(self, place: Place) -> Iterator[tree.Statement]:
        """Each is read when it is asked for, with the names and limits of that moment."""
        reader = parse(place, self.names)
        while True:
            with limited(self.limits), room_to_work():
                try:
                    statement = next(reader, None)
                except Exception as failure:
                    statement = tree.Broken(as_user_error(failure), None, place)
            if statement is None:
                return
            yield statement

    def attempt(self, statement: tree.Statement, emit: Emit) -> bool:
        """Run one statement, and say whether that went without an error."""
        self._notes, self._loops = [], []
        with limited(self.limits), room_to_work():
            try:
                self.execute(statement, emit)
                return True
            except (Quit, OSError):
                raise
            except Exception as failure:
                error = as_user_error(failure).at(statement.place).with_traceback(None)
            emit(Result("error", error.place or statement.place, notes=self.take_notes(), error=error))
            return False

    def execute(self, statement: tree.Statement, emit: Emit) -> None:
        match statement:
            case tree.Broken(error):
                raise error
            case tree.Bind(name, expression, steps, place):
                outcome = evaluate(expression, self)
                self.names[name] = replace(outcome, shown_with_steps=True) if steps else outcome
                result = Result("bind", place, outcome, label=name, with_steps=steps)
            case tree.Show(expression, steps, place):
                outcome = evaluate(expression, self)
                self.names["_"] = replace(outcome, shown_with_steps=steps)
                result = Result("show", place, outcome, with_steps=steps)
            case tree.Assert(expression, why, place):
                result = Result("assert", place, self._asserted(expression, "assert"), label=why)
            case tree.Check():
                result = self._checked(statement)
            case tree.Print(parts, place):
                result = Result("print", place, label=" ".join(self._prose(part) for part in parts))
            case tree.Use(entry, place):
                with blamed_on(entry.place):
                    result = Result("use", place, label=self._use(entry, emit))
            case tree.For():
                return self._loop(statement, emit)
        notes = self.take_notes()
        if result.outcome and isinstance(result.outcome.value, Verdict):
            notes = tuple(note for note in notes if not isinstance(note, Remark))
        emit(replace(result, notes=notes, loop=self.loop))

    @property
    def loop(self) -> str:
        """The values of the loop variables."""
        return ", ".join(f"{name} = {brief(value)}" for name, value in self._loops)

    def _check_option(self, statement: tree.Check, name: str) -> tree.Option | None:
        for option in statement.options:
            if option.name not in ("points", FEEDBACK.name):
                hint = f"it has points=n and {FEEDBACK.usage}"
                raise CflangError(f"a check has no option `{option.name}`", hint, option.place)
        return next((option for option in reversed(statement.options) if option.name == name), None)

    def _value_of(self, option: tree.Option) -> Value:
        return evaluate(tree.Phrase([option.value], option.place), self).value

    def points(self, statement: tree.Check) -> float:
        if (option := self._check_option(statement, "points")) is None:
            return 1
        if isinstance(option.value, tree.Number) and isinstance(option.value.value, float):
            return option.value.value
        with blamed_on(option.place):
            return as_number(self._value_of(option))

    def feedback(self, statement: tree.Check) -> str:
        """A name that is no level may be bound to one, so that a sheet can set them all at once."""
        if (option := self._check_option(statement, FEEDBACK.name)) is None:
            return str(FEEDBACK.default)
        bare = option.value.place.text
        with blamed_on(option.place):
            if bare in FEEDBACK.choices or (bare.isidentifier() and bare not in self.names):
                return FEEDBACK.choose(bare)
            value = self._value_of(option)
            return "none" if value is None else FEEDBACK.choose(as_text(value))

    def _checked(self, statement: tree.Check) -> Result:
        points, feedback = self.points(statement), self.feedback(statement)
        outcome = self._asserted(statement.expression, "check")
        if feedback == "none":
            outcome = Outcome(Verdict(question(outcome, "check").value))
            self.take_notes()
        return Result("check", statement.place, outcome, label=statement.label, points=points)

    def _asserted(self, expression: tree.Expression, keyword: str) -> Outcome:
        outcome = evaluate(expression, self)
        with blamed_on(expression.place):
            verdict = question(outcome, keyword)
        if verdict.value is None and verdict.upto is not None and verdict.upto >= 0:
            self.note(
                "an unknown is no yes; to ask only about the words that were checked, "
                f"add `upto {verdict.upto}`"
            )
        return outcome

    def _prose(self, expression: tree.Expression) -> str:
        value = evaluate(expression, self).value
        if isinstance(value, WordValue):
            return value.text
        if (shown := inline(value)) is None:
            hint = "to show it, write it on a line of its own, without print"
            raise CflangError(f"`print` is for prose, but this is {noun(value)}", hint, expression.place)
        return text_of(shown)

    def _loop(self, statement: tree.For, emit: Emit) -> None:
        collection = evaluate(statement.collection, self).value
        if not isinstance(collection, list):
            if isinstance(collection, WordValue) or (words := as_words(collection)) is None:
                hint = (
                    "a range looks like 1..5"
                    if isinstance(collection, int)
                    else "for words, write: words L upto 4"
                )
                what = f"`for` goes through a list or a finite set, but this is {noun(collection)}"
                raise CflangError(what, hint, statement.collection.place)
            distinct = {word.over(): word for word in words.words}
            collection = [distinct[key] for key in WordSet(words.words).over().words]
        for value in collection:
            self.names[statement.name] = Outcome(value)
            self._loops.append((statement.name, value))
            for inner in statement.body:
                with limited(self.limits):
                    self.execute(inner, emit)
            self._loops.pop()

    def _use(self, entry: tree.Name | tree.Text, emit: Emit) -> str:
        if isinstance(entry, tree.Name):
            names = self._library_names(entry.text, emit)
        elif entry.value in library.entries() and not self.path(entry.value).is_file():
            names = self._library_names(entry.value, emit)
        else:
            names = self.names_in(self.path(entry.value), entry.value, emit)
        names.pop("_", None)
        self.names.update(names)
        return (
            "; ".join(f"{key} is {summary(each.value)}" for key, each in names.items()) or "it binds no names"
        )

    def _library_names(self, entry: str, emit: Emit) -> dict[str, Outcome]:
        if entry not in library.entries():
            hint = f'`help library` lists them; for a file write use "{entry}.cfl"'
            if guess := nearest(entry, library.entries()):
                hint = f"did you mean {guess}?"
            raise CflangError(f"the library has no entry `{entry}`", hint)
        names = self.names_in(library.entries()[entry], entry, emit, bindings_only=True)
        return {name: replace(outcome, written=False) for name, outcome in names.items()}

    def names_in(self, path: Path, name: str, emit: Emit, bindings_only: bool = False) -> dict[str, Outcome]:
        """Run a file silently on names of its own. Only an assertion that fails is shown."""
        text, notes = read_text(path, name, self.encoding)
        if path.resolve() in self.running:
            error = refusal("nesting", f"{name} uses itself, which")
            error.hint = "remove the `use` that closes the circle"
            raise error
        saved = self.names, self.folder, self.take_notes() + notes
        heard: list[str] = []

        def listen(result: Result) -> None:
            heard.extend(
                f"{name}:{result.place.line}: {note}" for note in result.notes if result.statement != "show"
            )
            if result.status:
                emit(result)

        self.names, self.folder = type(self.names)(), path.parent
        self.running.append(path.resolve())
        try:
            with self.nested():
                for statement in parse(script_in(Place.whole(text, name)), self.names):
                    if not bindings_only or isinstance(statement, tree.Bind | tree.Use):
                        with blamed_on(statement.place), limited(self.limits):
                            self.execute(statement, listen)
        except Quit:
            pass
        finally:
            self.running.pop()
            names, (self.names, self.folder, earlier) = self.names, saved
            self._notes = [*earlier, *heard]
        return names
