"""Finding submissions, and reading the answers in one without trusting it."""

from __future__ import annotations

import re
import time
from collections.abc import Collection, Sequence
from contextlib import suppress
from pathlib import Path

from cflang.core.errors import CflangError, Place
from cflang.core.limits import limited
from cflang.core.phrases import listed
from cflang.formats.detect import format_of
from cflang.formats.files import read_text
from cflang.grading.confinement import OutOfTime, time_limit
from cflang.grading.names import Names, Unavailable
from cflang.lang import syntax
from cflang.lang.commands.files import load_file
from cflang.lang.commands.grading import table_value
from cflang.lang.interpreter import Interpreter, Quit
from cflang.lang.lexer import NAME
from cflang.lang.results import Result
from cflang.lang.values import Outcome

_LITTER = ("__MACOSX", "Thumbs.db", "desktop.ini")


def entries(folder: Path) -> list[Path]:
    return sorted(
        p for p in folder.iterdir() if p.name[0] != "." and p.name[-1] != "~" and p.name not in _LITTER
    )


def is_one_submission(target: Path, asked: Collection[str]) -> bool:
    """A file, or a folder in which at least half the entries are files named after the answers."""
    if not target.is_dir():
        return True
    inside = entries(target)
    return 0 < len(inside) <= 2 * sum(path.stem in asked and not path.is_dir() for path in inside)


class _Confined(Interpreter):
    """It reads only plain files that really lie within the submission, and writes none."""

    def __init__(self, root: Path, limits: dict[str, int], encoding: str | None) -> None:
        super().__init__(limits, encoding)
        self.root, self.folder = root, root if root.is_dir() else root.parent
        self.names: Names = Names()

    def path(self, name: str, writing: bool = False) -> Path:
        if writing:
            raise CflangError("a submission may not write files")
        with suppress(OSError, ValueError, RuntimeError):
            path = (self.folder / name).resolve()
            if path.is_relative_to(self.root) and (path.is_file() or not path.exists()):
                return path
        raise CflangError(f"a submission may read only its own files, and {name} is not one")


class Submission:
    """`root` must be absolute, with no link in its folders. If it is itself a link, nothing is read."""

    def __init__(
        self, root: Path, asked: Sequence[str], limits: dict[str, int], encoding: str | None, seconds: float
    ) -> None:
        self.root, self.asked, self.notes = root, asked, list[str]()
        self._limits, self._encoding, self._seconds = limits, encoding, seconds
        self._left = seconds
        self._scripts: dict[Path, Names] = {}
        self._troubles: list[str] = []

    def _files(self) -> list[Path]:
        if self.root.is_symlink():
            raise Unavailable("the submission is a link, and links are not followed")
        found = [self.root]
        while len(found) == 1 and found[0].is_dir() and not found[0].is_symlink():  # as an archive unpacks
            found = entries(found[0])
        return [path for path in found if path.is_symlink() or not path.is_dir()]

    def _interpreter(self, path: Path) -> _Confined:
        interpreter = _Confined(self.root, dict(self._limits), self._encoding)
        interpreter.folder = path.parent
        return interpreter

    def _run(self, place: Place, interpreter: _Confined) -> Names:
        """Only what can bind a name is run. A statement may take half the time that is left."""
        needs_results = re.search(r"(?<![\w\"'])_(?![\w\"'])", place.text) or "=" not in place.text

        def listen(result: Result) -> None:
            self.notes += [
                f"{place.file}:{result.place.line}: {n}" for n in result.notes if result.statement == "bind"
            ]
            if result.error:
                raise result.error

        for statement in interpreter.statements(place):
            if isinstance(statement, syntax.Assert | syntax.Check | syntax.Print):
                continue
            if (
                isinstance(statement, syntax.Show)
                and not needs_results
                and re.search(rf"(?m)^\s*{NAME} *=", place.text)
            ):
                continue
            began, why = time.process_time(), ""
            try:
                with time_limit(self._left / 2):
                    interpreter.attempt(statement, listen)
            except Quit:
                break
            except OutOfTime:
                why = f"{place.file}:{statement.place.line}: this did not finish within the time limit"
            except CflangError as error:
                why = error.message if isinstance(error, Unavailable) else str(error)
            self._left -= time.process_time() - began
            if why and (bound := re.match(rf"\s*(?:steps +)?({NAME}) *:?=(?!=)", statement.place.text)):
                interpreter.names.fail(bound[1], Unavailable(why))
            elif why:
                self._troubles.append(why)
            if self._left < self._seconds / 100:
                break
        return interpreter.names

    def _script(self, path: Path) -> Names | None:
        """The names that a file binds, if it is a script."""
        if path not in self._scripts:
            interpreter = self._interpreter(path)
            text, notes = read_text(interpreter.path(path.name), path.name, self._encoding)
            if format_of(place := Place.whole(text, path.name)) != "script":
                return None
            self.notes += notes
            self._scripts[path] = self._run(place, interpreter)
        return self._scripts[path]

    def _whole_file(self, path: Path, name: str, as_table: bool) -> Outcome:
        """A file that stands for one answer."""
        interpreter = self._interpreter(path)
        if (names := self._script(path)) is not None:
            bound = [key for key in names if key != "_"]
            if name in names or (not bound and "_" in names) or (len(bound) == 1 and path != self.root):
                return names[name if name in names else next(iter(bound), "_")]
            raise self._missing(name, bound)
        with time_limit(self._seconds):
            if as_table:
                text = read_text(interpreter.path(path.name), path.name, self._encoding).text
                return Outcome(table_value(text), written=True)
            outcome = load_file(interpreter, path.name, "auto", {})
        self.notes += [f"{path.name}: {note}" for note in interpreter.take_notes()]
        return outcome

    def _missing(self, name: str, bound: Sequence[str]) -> Unavailable:
        facts = [f"the submission binds {listed(bound)}"] * bool(bound) + self._troubles[:1]
        return Unavailable("; ".join([f"there is no answer {name}", *facts]))

    def _find(self, name: str, as_table: bool) -> Outcome:
        files = self._files()
        named = [p for p in files if p.stem == name] or [
            p for p in files if p.stem.lower() == name.lower() and p.stem not in self.asked
        ]
        if len(named) > 1:
            named = [
                path for path in named if path.suffix.lower() not in (".pdf", ".png", ".jpg", ".svg")
            ] or named
        if len(named) > 1:
            raise Unavailable(
                f"{listed(path.name for path in named)} could each be the answer {name}; keep one"
            )
        if named or (len(files) == 1 == len(self.asked)):
            return self._whole_file((named or files)[0], name, as_table)
        bound: list[str] = []
        for path in (path for path in files if path.suffix.lower() == ".cfl" or len(files) == 1):
            try:
                names = self._script(path)
            except CflangError as error:
                self._troubles.append(str(error))
                continue
            if names and name in names:
                return names[name]
            bound += [key for key in names or () if key != "_"]
        if len(files) == 1 and not self._scripts:
            self._troubles.append(
                f"{files[0].name} can hold only one answer, and the sheet asks for {listed(self.asked)}"
            )
        raise self._missing(name, bound)

    def answer(self, name: str, as_table: bool) -> Outcome | Unavailable:
        try:
            with limited(self._limits):
                return self._find(name, as_table)
        except OutOfTime:
            why = "it was not read within the time limit"
        except (MemoryError, RecursionError):
            why = "it is too large to read"
        except OSError as error:
            why = error.strerror or "it cannot be opened"
        except CflangError as error:
            if isinstance(error, Unavailable) and error.message.startswith("there is no answer"):
                return error
            why = error.message if isinstance(error, Unavailable) else str(error)
        return Unavailable(f"the answer {name} cannot be used: {why}")
