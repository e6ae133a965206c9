"""Finding submissions, and the answers in one."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from cflang.core.errors import CflangError, Place, Unavailable
from cflang.core.limits import limited
from cflang.core.verdict import Verdict
from cflang.formats.cyk_table.rows import rows_of_file
from cflang.formats.detect import format_of
from cflang.formats.files import read_text
from cflang.formats.regex import read_regex
from cflang.grading.confinement import OutOfTime, time_limit
from cflang.grading.names import Names
from cflang.grading.untrusted import Untrusted
from cflang.lang.commands.files import load_file
from cflang.lang.source import literal
from cflang.lang.values import Outcome, Value, WordValue
from cflang.phrases import listed

_LITTER = ("__MACOSX", "Thumbs.db", "desktop.ini")
_NO_ANSWERS = (".pdf", ".png", ".jpg", ".jpeg", ".svg", ".bak", ".docx", ".zip", ".html")
_REPORTS = (
    b"\xef\xbb\xbfsubmission,score,",
    b'{\n "format": ',
    b'{\n "score": ',
    b'<!DOCTYPE html>\n<html lang="en"><head><meta',
)


def _is_report(path: Path) -> bool:
    """An earlier run may have left its own files in the folder."""
    with suppress(OSError):
        if path.suffix in (".csv", ".json", ".html") and path.is_file() and not path.is_symlink():
            with path.open("rb") as file:
                return file.read(60).startswith(_REPORTS)
    return False


def _may_be_answer(path: Path) -> bool:
    return path.suffix.lower() not in _NO_ANSWERS and path.stem.lower() != "readme"


def entries(folder: Path) -> list[Path]:
    visible = (
        p for p in folder.iterdir() if p.name[0] != "." and p.name[-1] != "~" and p.name not in _LITTER
    )
    return sorted(path for path in visible if not _is_report(path))


def is_one_submission(target: Path, asked: Collection[str]) -> bool:
    """A file, or a folder in which at least half the entries are files named after the answers."""
    if not target.is_dir():
        return True
    inside = entries(target)
    return 0 < len(inside) <= 2 * sum(path.stem in asked and not path.is_dir() for path in inside)


def _short_answer(file: Place, name: str, kind: str | None, notes: list[str]) -> Value:
    """Text, a table, or a word, a number, a regex, a yes or a no on a line of its own. None for any other file."""
    if kind == "text":
        named = re.match(rf"\s*{re.escape(name)} *(?:=|:) *(?=[\"“]|\n)", file.text)
        return _unquoted(file.at(named.end() if named else 0, len(file.text)))
    if kind == "table":
        return [[WordValue.typed(cell) for cell in row] for row in rows_of_file(file)]
    line = re.fullmatch(rf"\s*(?:{re.escape(name)} *[=:] *)?([\"“]?)(.*?)[\"”]?\s*", file.text)
    if not line or not file.text.strip() or format_of(file) == "jflap":
        return None
    if kind == "regex":
        regex, more = read_regex(file.at(*line.span(2)))
        notes += more
        return regex
    return _one_line(line[2], is_word=kind == "word" or bool(line[1] and not kind))


def _unquoted(text: Place) -> WordValue:
    if quoted := re.fullmatch(r'\s*["“]([^"“”]*)["”]\s*', text.text):
        text = text.at(*quoted.span(1))
    return WordValue.typed(text.text, text)


def _one_line(text: str, is_word: bool) -> Value:
    if is_word:
        return WordValue.typed("" if text in ("eps", "epsilon") else text)
    if text.lower().rstrip(".") in ("yes", "no", "true", "false"):
        return Verdict(text[0] in "yYtT")
    return int(text) if re.fullmatch("[0-9]{1,4000}", text) else None


class Submission:
    """`root` must be absolute, with no link in its folders. If it is itself a link, nothing is read."""

    def __init__(
        self, root: Path, asked: Sequence[str], limits: dict[str, int], encoding: str | None, seconds: float
    ) -> None:
        self.root, self.asked, self.notes = root, asked, list[str]()
        self._limits, self._encoding, self._seconds, self._left = limits, encoding, seconds, seconds
        self._scripts: dict[Path, Names] = {}
        self._troubles: list[str] = []

    def _files(self) -> list[Path]:
        if self.root.is_symlink():
            raise Unavailable("the submission is a link, and links are not followed")
        found = [self.root]
        while len(found) == 1 and found[0].is_dir() and not found[0].is_symlink():  # as an archive unpacks
            found = entries(found[0])
        return [path for path in found if path.is_symlink() or not path.is_dir()]

    def _open(self, path: Path) -> tuple[Untrusted, Place]:
        interpreter = Untrusted(self.root, path.parent, dict(self._limits), self._encoding)
        text, notes = read_text(interpreter.path(path.name), path.name, self._encoding)
        self.notes += notes
        return interpreter, Place.whole(text, path.name)

    def _script(self, path: Path) -> Names | None:
        """The names that a file binds, if it is a script."""
        if path not in self._scripts:
            interpreter, file = self._open(path)
            if format_of(file) != "script":
                return None
            self._left -= interpreter.run_for_names(file, self._left, self.notes, self._troubles)
            self._scripts[path] = interpreter.names
        return self._scripts[path]

    def _only_value(self, names: Names, name: str) -> Outcome:
        """Of a script that stands for one answer: the value of that name, or else the only one."""
        if name in names:
            return names[name]
        bound = [key for key in names if key != "_"] or list(names)
        if bound == ["_"]:
            return names["_"]
        if len(bound) != 1 or self._troubles:
            raise self._missing(name, [f"the submission binds {listed(bound) or 'nothing'}"])
        self.notes.append(f"took {bound[0]} for the answer {name}")
        return names[bound[0]]

    def _whole_file(self, path: Path, name: str, options: Mapping[str, str]) -> Outcome:
        """A file that stands for one answer."""
        is_text = options.get("kind") == "text" and path.suffix.lower() != ".cfl"
        if not is_text and (names := self._script(path)) is not None:
            return self._only_value(names, name)
        interpreter, file = self._open(path)
        with time_limit(self._seconds):
            if (short := _short_answer(file, name, options.get("kind"), self.notes)) is not None:
                return Outcome(short, written=True)
            outcome = load_file(
                interpreter, path.name, "auto", {k: v for k, v in options.items() if k != "kind"}
            )
        self.notes += [
            f"{path.name}: {note}" for note in interpreter.take_notes() if "does not apply" not in note
        ]
        return outcome

    def _missing(self, name: str, facts: Sequence[str]) -> Unavailable:
        return Unavailable("; ".join([f"there is no answer {name}", *(self._troubles[:1] or facts)]))

    def _mentions_only(self, path: Path, name: str) -> bool:
        return path.suffix != ".cfl" and set(re.split(r"[\W_]+", path.stem)) & set(self.asked) == {name}

    def _named(self, name: str, files: Sequence[Path]) -> list[Path]:
        """G.txt, or else g.txt, or else hw3_G.txt."""
        if exact := [path for path in files if path.stem == name]:
            return exact
        others = [path for path in files if path.stem not in self.asked and path != self.root]
        in_any_case = [path for path in others if path.stem.lower() == name.lower()]
        return in_any_case or [path for path in others if self._mentions_only(path, name)]

    def _binding(self, name: str, files: Sequence[Path]) -> list[Path]:
        """The scripts that bind the name."""
        found = []
        for path in files:
            try:
                if (path.suffix.lower() == ".cfl" or len(files) == 1) and name in (self._script(path) or ()):
                    found.append(path)
            except CflangError as error:
                self._troubles.append(str(error))
        return found

    def _not_found(self, name: str, files: Sequence[Path], passed_over: Sequence[Path]) -> Unavailable:
        if unread := self._named(name, passed_over):
            what = f"{listed(path.name for path in unread)} cannot be read"
            return self._missing(name, [f"{what}: an answer must be plain text or a JFLAP file"])
        if bound := [key for names in self._scripts.values() for key in names if key != "_"]:
            has = f"binds {listed(bound)}"
        else:
            has = f"has {listed(path.name for path in files) or 'no files'}"
        return self._missing(
            name, [f"the submission {has}, and needs a script that binds {name} or a file such as {name}.txt"]
        )

    def _find(self, name: str, options: Mapping[str, str]) -> Outcome:
        found = self._files()
        files = list(filter(_may_be_answer, found)) or found
        rivals = files if len(files) == len(self.asked) == 1 else self._named(name, files)
        if len(rivals) == 1:
            return self._whole_file(rivals[0], name, options)
        if not rivals:
            rivals = self._binding(name, files)
            if len({literal(self._scripts[path][name].value) for path in rivals}) == 1:
                return self._scripts[rivals[0]][name]
        if not rivals:
            raise self._not_found(name, files, [path for path in found if not _may_be_answer(path)])
        raise Unavailable(
            f"{listed(path.name for path in rivals)} could each be the answer {name}", undecided=True
        )

    def answer(self, name: str, options: Mapping[str, str]) -> Outcome | Unavailable:
        try:
            with limited(self._limits):
                return self._find(name, options)
        except OutOfTime:
            why = "it was not read within the time limit"
        except (MemoryError, RecursionError):
            why = "it is too large to read"
        except OSError as error:
            why = error.strerror or "it cannot be opened"
        except CflangError as error:
            if isinstance(error, Unavailable) and f"answer {name}" in error.message:
                return error
            why = str(error)
        return Unavailable(f"the answer {name} cannot be used: {why}")
