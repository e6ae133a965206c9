"""Finding the answers in one submission."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from cflang.core.errors import CflangError, Unavailable
from cflang.core.limits import limited
from cflang.grading.archives import PassedOver
from cflang.grading.confinement import OutOfTime
from cflang.grading.filenames import TYPED, answers_mentioned, may_be_answer, stem, suffix
from cflang.grading.holdings import Held, Holdings
from cflang.grading.reader import Options, Reader
from cflang.lang.commands.grading import is_of_kind
from cflang.lang.source import literal
from cflang.lang.values import Outcome
from cflang.phrases import listed

_MOST_TRIED = 20  # files whose names say nothing, for one answer
# The kinds that a file shows by itself. Almost any text reads as one of the others.
_EVIDENT = {"grammar": "grammar", "pda": "pda", "dfa": "finite", "nfa": "finite", "number": "number"}


def _in_doubt(rivals: Sequence[Held], name: str) -> Unavailable:
    return Unavailable(f"{listed(held.shown for held in rivals)} could each be the answer {name}", True)


def _is_as_asked(found: Outcome, options: Options) -> bool:
    return "kind" not in options or is_of_kind(found.value, options["kind"])


class Submission:
    """`root` must be absolute, with no link in its folders. If it is itself a link, nothing is read.

    Its zips are unpacked into `scratch`, of which the same holds. `kinds` has those that the sheet requires.
    """

    def __init__(
        self,
        root: Path,
        asked: Sequence[str],
        limits: dict[str, int],
        encoding: str | None,
        seconds: float,
        scratch: Path | None = None,
        kinds: Mapping[str, str] | None = None,
    ) -> None:
        self.root, self.asked, self._limits, self._scratch = root, asked, limits, scratch
        self._reader = Reader(asked, limits, encoding, seconds)
        self.notes = self._reader.notes
        self._kinds = kinds or {}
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

    def _use(self, held: Held) -> None:
        self._used.add(held.path)
        if held in self._reader.scripts:
            self._used |= self._reader.scripts[held].opened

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
            may_be_script = suffix(held.name) == ".cfl" or len(files) == 1
            try:
                if may_be_script and name in (self._reader.script(held) or ()):
                    found.append(held)
            except CflangError as error:
                self._reader.troubles.append(str(error))
        return found

    def _are_copies(self, files: Sequence[Held]) -> bool:
        with suppress(CflangError):
            return len({(suffix(held.name), self._reader.open(held)[1].text) for held in files}) == 1
        return False

    def _tried(self, held: Held, name: str, options: Options) -> Outcome | None:
        """The file as that answer, if it reads as one. This leaves no note."""
        noted, found = len(self.notes), None
        with suppress(CflangError):
            others = set(self.asked) - {name}
            if others.isdisjoint(self._reader.script(held) or ()):
                found = self._reader.whole_file(held, name, options)
        del self.notes[noted:]
        return found if found and _is_as_asked(found, options) else None

    def _one_of_several(self, held: Held, name: str, options: Options) -> Outcome | None:
        """Labels say more than the file's name, in which a G may be the student's initial."""
        with suppress(CflangError):
            if suffix(held.name) != ".cfl" and self._reader.has_several_labels(held):
                return self._reader.part_of_file(held, name, options)
        return None

    def _by_name(self, name: str, options: Options, files: Sequence[Held]) -> Outcome | None:
        if rivals := self._named(name, files):
            self._used |= {held.path for held in rivals}
            if len(rivals) > 1 and not self._are_copies(rivals):
                raise _in_doubt(rivals, name)
            try:
                part = self._one_of_several(rivals[0], name, options)
                return part or self._reader.whole_file(rivals[0], name, options)
            finally:
                self._use(rivals[0])
        rivals = self._binding(name, files)
        for held in rivals:
            self._use(held)
        outcomes = [self._reader.scripts[held].names[name] for held in rivals]
        if len({literal(outcome.value) for outcome in outcomes}) > 1:
            raise _in_doubt(rivals, name)
        return outcomes[0] if outcomes else None

    def _has_no_rival(self, name: str, held: Held) -> bool:
        """Whether every other answer has a file that is named after it, or is of a kind that this file is not."""
        kind = _EVIDENT.get(self._kinds.get(name, ""))
        for other in self.asked:
            if other == name or self._named(other, self._holdings.files):
                continue
            if (
                name not in self._kinds
                or other not in self._kinds
                or _EVIDENT.get(self._kinds[other]) == kind
            ):
                return False
            if not kind and self._tried(held, other, {"kind": self._kinds[other]}):
                return False
        return True

    def _readings(
        self, name: str, options: Options, spare: Sequence[Held], errors: list[CflangError]
    ) -> Iterator[tuple[Held, Outcome]]:
        others = [other for other in self.asked if other != name]
        for held in spare:
            noted = len(self.notes)
            try:
                found = self._reader.part_of_file(held, name, options)
                if (
                    not found
                    and self._has_no_rival(name, held)
                    and set(others).isdisjoint(self._reader.script(held) or ())
                ):
                    found = self._reader.whole_file(held, name, options)
            except CflangError as error:
                errors.append(error)
                found = None
            if found and _is_as_asked(found, options):
                yield held, found
            elif held not in self._reader.scripts:
                del self.notes[noted:]

    def _by_contents(
        self, name: str, options: Options, files: Sequence[Held], errors: list[CflangError]
    ) -> Outcome | None:
        """Among files whose names say nothing, the one that reads as such an answer."""
        taken = [held for other in self.asked for held in self._named(other, files)]
        spare = [held for held in files if held not in taken]
        readings = dict(self._readings(name, options, spare, errors)) if len(spare) <= _MOST_TRIED else {}
        for held in taken[:_MOST_TRIED]:
            if part := self._one_of_several(held, name, options):
                readings[held] = part
        for held in readings:
            self._use(held)
        if len({literal(outcome.value) for outcome in readings.values()}) > 1:
            raise _in_doubt(list(readings), name)
        for held, outcome in readings.items():
            if len(self._holdings.files) > 1:
                self.notes.append(f"took the answer {name} from {held.shown}")
            return outcome
        return None

    def _not_found(self, name: str, errors: Sequence[CflangError]) -> CflangError:
        files = self._holdings.files
        if self.not_unpacked:
            first = self.not_unpacked[0]
            return Unavailable(f"there is no answer {name}; {first.name} was not read: {first.why}")
        if unread := self._named(name, [held for held in files if not may_be_answer(held.name)]):
            what = f"{listed(held.shown for held in unread)} cannot be read"
            return self._reader.missing(name, [f"{what}: an answer must be plain text or a JFLAP file"])
        if bound := [key for script in self._reader.scripts.values() for key in script.names if key != "_"]:
            has = f"binds {listed(bound)}"
        else:
            has = f"has {listed(held.shown for held in files) or 'no files'}"
        needs = f"the submission {has}, and needs a script that binds {name} or a file such as {name}.txt"
        return self._reader.missing(name, [needs, *map(str, errors[:3])])

    def _require_no_better(self, only: Held, name: str, deeper: Sequence[Held]) -> None:
        """Almost any text reads as a word or as working, so notes.txt must not hide hw/D.txt."""
        if only not in self._reader.scripts and not self._named(name, [only]):
            rivals = [only, *self._named(name, deeper)]
            if rivals[1:] and not self._are_copies(rivals):
                raise _in_doubt(rivals, name)

    def _find(self, name: str, options: Options) -> Outcome:
        if clashes := self._holdings.clashes:
            raise Unavailable(f"there are different files named {listed(clashes)}", undecided=True)
        levels = [[held for held in level if may_be_answer(held.name)] for level in self._holdings.levels]
        levels = list(filter(None, levels)) or [self._holdings.files]
        failure: CflangError | None = None
        errors: list[CflangError] = []
        top, deeper = levels[0], [held for files in levels[1:] for held in files]
        if len(top) == len(self.asked) == 1 and not (deeper and top[0].name == TYPED):
            try:
                outcome = self._reader.whole_file(top[0], name, options)
            except CflangError as error:
                failure = error
            else:
                self._use(top[0])
                self._require_no_better(top[0], name, deeper)
                return outcome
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

    def _doubt(self, name: str, options: Options, found: Outcome | Unavailable) -> str:
        spare = [held for held in self.unused() if may_be_answer(held.name)]
        if isinstance(found, Outcome):  # G (1).txt or G_final.txt, beside G.txt
            spare = [held for held in spare if answers_mentioned(held.name, self.asked) == {name}]
        elif found.undecided or not self.files()[1:]:  # of a file that is alone, the feedback says enough
            return ""
        for held in spare[:_MOST_TRIED]:
            other = self._tried(held, name, options)
            if other and (isinstance(found, Unavailable) or literal(other.value) != literal(found.value)):
                return f"{held.shown} was not used, and could be the answer {name}"
        return ""

    def doubts(self, asked: Mapping[str, Options], answers: Mapping[str, Outcome | Unavailable]) -> list[str]:
        """Once all answers are found: the files that are left over, and that the student may have meant."""
        with suppress(OutOfTime, MemoryError, RecursionError, OSError, CflangError), limited(self._limits):
            return [doubt for name in asked if (doubt := self._doubt(name, asked[name], answers[name]))]
        return []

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
