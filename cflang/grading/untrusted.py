"""Running a student's script for the names that it binds."""

from __future__ import annotations

import time
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path

from cflang.core.errors import CflangError, Place, Unavailable
from cflang.core.language import Language
from cflang.formats.detect import script_in
from cflang.grading.confinement import OutOfTime, time_limit
from cflang.grading.names import Names
from cflang.lang.interpreter import Interpreter
from cflang.lang.results import Result
from cflang.lang.session import Quit
from cflang.syntax.script import tree
from cflang.syntax.script.walk import names_in, walk


def _binds(statement: tree.Statement) -> str | None:
    return statement.name if isinstance(statement, tree.Bind | tree.Broken) else None


def _needs_results(statements: Sequence[tree.Statement]) -> bool:
    """Whether what a script shows may be its answer, or is used through `_`."""
    nodes = [node for statement in statements for node in walk(statement)]
    if not any(isinstance(node, tree.Bind | tree.Broken) and node.name for node in nodes):
        return True
    return any(name.text == "_" for statement in statements for name in names_in(statement))


class Untrusted(Interpreter):
    """It reads only plain files that really lie within `root`, and writes none."""

    def __init__(self, root: Path, folder: Path, limits: dict[str, int], encoding: str | None) -> None:
        super().__init__(limits, encoding)
        self.root, self.folder = root, folder
        self.names: Names = Names()
        self.opened: set[Path] = set()

    def path(self, name: str, writing: bool = False) -> Path:
        if writing:
            raise CflangError("a submission may not write files")
        with suppress(OSError, ValueError, RuntimeError):
            path = (self.folder / name).resolve()
            if path.is_relative_to(self.root) and (path.is_file() or not path.exists()):
                self.opened.add(path)
                return path
        raise CflangError(f"a submission may read only its own files, and {name} is not one")

    def permit_solving(self, what: str, language: Language) -> None:
        raise CflangError(f"a submission may not use cflang to {what}", "write the answer out")

    def _trouble_with(self, statement: tree.Statement, seconds: float, notes: list[str]) -> str | None:
        """Run a statement, and say why it failed, if it did."""
        file = statement.place.file

        def listen(result: Result) -> None:
            notes.extend(f"{file}:{result.place.line}: {note}" for note in result.notes)
            if result.error:
                raise result.error

        try:
            with time_limit(seconds):
                self.attempt(statement, listen)
        except OutOfTime:
            return f"{file}:{statement.place.line}: this did not finish within the time limit"
        except CflangError as error:
            return error.message if isinstance(error, Unavailable) else str(error)
        return None

    def run_for_names(self, file: Place, seconds: float, notes: list[str], troubles: list[str]) -> float:
        """Give the time taken. Only what can bind a name is run, and a statement may take half the time left.

        A binding that fails leaves its reason on its name. Any other failure is added to `troubles`.
        """
        file, began = script_in(file), time.process_time()
        needs_results = cache(lambda: _needs_results(list(self.statements(file))))
        wanted = (
            statement
            for statement in self.statements(file)
            if not isinstance(statement, tree.Assert | tree.Check | tree.Print)
            and (not isinstance(statement, tree.Show) or needs_results())
        )
        with suppress(Quit):
            while (left := seconds - (time.process_time() - began)) >= seconds / 100:
                with time_limit(left):
                    statement = next(wanted, None)
                if statement is None:
                    break
                why = self._trouble_with(statement, left / 2, notes)
                if why and (name := _binds(statement)):
                    self.names.fail(name, Unavailable(why))
                elif why:
                    troubles.append(why)
        return time.process_time() - began
