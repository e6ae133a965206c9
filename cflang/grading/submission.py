"""Finding the answers in one submission."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from cflang.core.errors import CflangError, Place, Unavailable
from cflang.core.limits import limited
from cflang.formats.detect import format_of, read_recognised
from cflang.formats.files import read_text
from cflang.grading.archives import PassedOver
from cflang.grading.confinement import OutOfTime, time_limit
from cflang.grading.filenames import TYPED, answers_mentioned, may_be_answer, stem, suffix
from cflang.grading.holdings import Held, Holdings
from cflang.grading.short_answers import labelled_part, short_answer
from cflang.grading.untrusted import Untrusted
from cflang.lang.commands.files import load_file
from cflang.lang.commands.grading import is_of_kind
from cflang.lang.source import literal
from cflang.lang.values import Outcome
from cflang.phrases import listed

Options = Mapping[str, str]

_MOST_TRIED = 20  # files whose names say nothing, for one answer


def _for_load(options: Options) -> Options:
    return {key: text for key, text in options.items() if key != "kind"}


def _in_doubt(rivals: Sequence[Held], name: str) -> Unavailable:
    return Unavailable(f"{listed(held.shown for held in rivals)} could each be the answer {name}", True)


class Submission:
    """`root` must be absolute, with no link in its folders. If it is itself a link, nothing is read.

    Its zips are unpacked into `scratch`, of which the same holds.
    """

    def __init__(
        self,
        root: Path,
        asked: Sequence[str],
        limits: dict[str, int],
        encoding: str | None,
        seconds: float,
        scratch: Path | None = None,
    ) -> None:
        self.root, self.asked, self.notes, self._scratch = root, asked, list[str](), scratch
        self._limits, self._encoding, self._seconds, self._left = limits, encoding, seconds, seconds
        self._scripts: dict[Held, Untrusted] = {}
        self._troubles: list[str] = []
        self._used: set[Path] = set()
        self.not_unpacked: list[PassedOver] = []

    @cached_property
    def _holdings(self) -> Holdings:
        if self.root.is_symlink():
            raise Unavailable("the submission is a link, and links are not followed")
        holdings = Holdings(self.root, self._scratch)
        self.not_unpacked += holdings.passed_over
        return holdings

    def files(self) -> list[Held]:
        with suppress(OSError, Unavailable):
            return self._holdings.files
        return []

    def unused(self) -> list[Held]:
        """The files that no answer came from."""
        return [held for held in self.files() if held.path not in self._used]

    # Reading one file

    def _use(self, held: Held) -> None:
        self._used |= {held.path, *(self._scripts[held].opened if held in self._scripts else ())}

    def _open(self, held: Held) -> tuple[Untrusted, Place]:
        interpreter = Untrusted(held.root, held.path.parent, dict(self._limits), self._encoding)
        text, notes = read_text(interpreter.path(held.name), held.name, self._encoding)
        self.notes += notes
        return interpreter, Place.whole(text, held.name)

    def _script(self, held: Held) -> Mapping[str, Outcome] | None:
        """The names that a file binds, if it is a script."""
        if held not in self._scripts:
            interpreter, file = self._open(held)
            if format_of(file) != "script":
                return None
            self._left -= interpreter.run_for_names(file, self._left, self.notes, self._troubles)
            self._scripts[held] = interpreter
        return self._scripts[held].names

    def _only_value(self, names: Mapping[str, Outcome], name: str) -> Outcome:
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

    def _note(self, held: Held, notes: Sequence[str]) -> None:
        self.notes += [f"{held.name}: {note}" for note in notes if "does not apply" not in note]

    def _whole_file(self, held: Held, name: str, options: Options) -> Outcome:
        """A file that stands for one answer."""
        is_text = options.get("kind") == "text" and suffix(held.name) != ".cfl"
        if not is_text and (names := self._script(held)) is not None:
            return self._only_value(names, name)
        interpreter, file = self._open(held)
        with time_limit(self._seconds):
            if (short := short_answer(file, name, options.get("kind"), self.notes)) is not None:
                return Outcome(short, written=True)
            outcome = load_file(interpreter, held.name, "auto", _for_load(options))
        self._note(held, interpreter.take_notes())
        return outcome

    def _part_of_file(self, held: Held, name: str, options: Options) -> Outcome | None:
        """What a script binds to the name, or what a plain text labels with it."""
        if (names := self._script(held)) is not None:
            return names[name] if name in names else None  # noqa: SIM401 (a binding that failed must raise)
        if (part := labelled_part(self._open(held)[1], name, self.asked)) is None:
            return None
        with time_limit(self._seconds):
            if (short := short_answer(part, name, options.get("kind"), self.notes)) is not None:
                return Outcome(short, written=True)
            language, notes = read_recognised(part, format_of(part), _for_load(options))
        self._note(held, notes)
        return Outcome.as_read(language)

    # Choosing the file

    def _named(self, name: str, files: Sequence[Held]) -> list[Held]:
        """G.txt, or else g.txt, or else hw3_G.txt."""
        if exact := [held for held in files if stem(held.name) == name]:
            return exact
        others = [held for held in files if stem(held.name) not in self.asked and held.path != self.root]
        if in_any_case := [held for held in others if stem(held.name).lower() == name.lower()]:
            return in_any_case
        others = [held for held in others if suffix(held.name) != ".cfl" and held.name != TYPED]
        return [held for held in others if answers_mentioned(held.name, self.asked) == {name}]

    def _binding(self, name: str, files: Sequence[Held]) -> list[Held]:
        """The scripts that bind the name."""
        found = []
        for held in files:
            try:
                if (suffix(held.name) == ".cfl" or len(files) == 1) and name in (self._script(held) or ()):
                    found.append(held)
            except CflangError as error:
                self._troubles.append(str(error))
        return found

    def _are_copies(self, files: Sequence[Held]) -> bool:
        with suppress(CflangError):
            return len({(suffix(held.name), self._open(held)[1].text) for held in files}) == 1
        return False

    def _by_name(self, name: str, options: Options, files: Sequence[Held]) -> Outcome | None:
        if rivals := self._named(name, files):
            self._used |= {held.path for held in rivals}
            if len(rivals) > 1 and not self._are_copies(rivals):
                raise _in_doubt(rivals, name)
            try:
                return self._whole_file(rivals[0], name, options)
            finally:
                self._use(rivals[0])
        rivals = self._binding(name, files)
        for held in rivals:
            self._use(held)
        outcomes = [self._scripts[held].names[name] for held in rivals]
        if len({literal(outcome.value) for outcome in outcomes}) > 1:
            raise _in_doubt(rivals, name)
        return outcomes[0] if outcomes else None

    def _readings(
        self, name: str, options: Options, spare: Sequence[Held], errors: list[CflangError]
    ) -> Iterator[tuple[Held, Outcome]]:
        """A whole file can be the answer only if every other answer has a file that is named after it."""
        others = [other for other in self.asked if other != name]
        is_last = all(self._named(other, self._holdings.files) for other in others)
        for held in spare:
            noted = len(self.notes)
            try:
                found = self._part_of_file(held, name, options)
                if not found and is_last and not any(other in (self._script(held) or ()) for other in others):
                    found = self._whole_file(held, name, options)
            except CflangError as error:
                errors.append(error)
                found = None
            if found and ("kind" not in options or is_of_kind(found.value, options["kind"])):
                yield held, found
            elif held not in self._scripts:
                del self.notes[noted:]

    def _by_contents(
        self, name: str, options: Options, files: Sequence[Held], errors: list[CflangError]
    ) -> Outcome | None:
        """Among files whose names say nothing, the one that reads as such an answer."""
        taken = [held for other in self.asked for held in self._named(other, files)]
        spare = [held for held in files if held not in taken]
        readings = dict(self._readings(name, options, spare, errors)) if len(spare) <= _MOST_TRIED else {}
        for held in readings:
            self._use(held)
        if len({literal(outcome.value) for outcome in readings.values()}) > 1:
            raise _in_doubt(list(readings), name)
        for held, outcome in readings.items():
            if len(self._holdings.files) > 1:
                self.notes.append(f"took the answer {name} from {held.shown}")
            return outcome
        return None

    def _missing(self, name: str, facts: Sequence[str]) -> Unavailable:
        return Unavailable("; ".join([f"there is no answer {name}", *(self._troubles[:1] or facts)]))

    def _not_found(self, name: str, errors: Sequence[CflangError]) -> CflangError:
        files = self._holdings.files
        if self.not_unpacked:
            first = self.not_unpacked[0]
            return Unavailable(f"there is no answer {name}; {first.name} was not read: {first.why}")
        if unread := self._named(name, [held for held in files if not may_be_answer(held.name)]):
            what = f"{listed(held.shown for held in unread)} cannot be read"
            return self._missing(name, [f"{what}: an answer must be plain text or a JFLAP file"])
        if bound := [key for script in self._scripts.values() for key in script.names if key != "_"]:
            has = f"binds {listed(bound)}"
        else:
            has = f"has {listed(held.shown for held in files) or 'no files'}"
        needs = f"the submission {has}, and needs a script that binds {name} or a file such as {name}.txt"
        return self._missing(name, [needs, *map(str, errors[:3])])

    def _find(self, name: str, options: Options) -> Outcome:
        if clashes := self._holdings.clashes:
            raise Unavailable(f"there are different files named {listed(clashes)}", undecided=True)
        levels = [[held for held in level if may_be_answer(held.name)] for level in self._holdings.levels]
        levels = list(filter(None, levels)) or [self._holdings.files]
        failure: CflangError | None = None
        errors: list[CflangError] = []
        top, deeper = levels[0], levels[1:]
        if len(top) == len(self.asked) == 1 and not (deeper and top[0].name == TYPED):
            try:
                outcome = self._whole_file(top[0], name, options)
                self._use(top[0])
                return outcome
            except CflangError as error:
                failure = error
        for files in levels:
            if found := self._by_name(name, options, files):
                if files is not top:
                    self.notes.append(f"took the answer {name} from a subfolder")
                return found
        for files in levels:
            if found := self._by_contents(name, options, files, errors):
                return found
        if failure and not self.not_unpacked:
            self._use(top[0])
            raise failure
        raise self._not_found(name, errors)

    def answer(self, name: str, options: Options) -> Outcome | Unavailable:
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
            if isinstance(error, Unavailable) and (error.undecided or f"answer {name}" in error.message):
                return error
            why = str(error)
        return Unavailable(f"the answer {name} cannot be used: {why}")
