"""Reading an answer out of one of a submission's files."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from cflang.core.errors import Place, Unavailable
from cflang.formats.detect import format_of, read_recognised
from cflang.formats.files import read_text
from cflang.grading.confinement import time_limit
from cflang.grading.filenames import suffix
from cflang.grading.holdings import Held
from cflang.grading.short_answers import labelled_part, short_answer
from cflang.grading.untrusted import Untrusted
from cflang.lang.commands.files import load_file
from cflang.lang.values import Outcome
from cflang.phrases import listed

Options = Mapping[str, str]


def _for_load(options: Options) -> Options:
    return {key: text for key, text in options.items() if key != "kind"}


class Reader:
    """Each script is run once, and all of them share the time. `troubles` has the statements that failed."""

    def __init__(
        self, asked: Sequence[str], limits: dict[str, int], encoding: str | None, seconds: float
    ) -> None:
        self.asked, self.notes, self.troubles = asked, list[str](), list[str]()
        self._limits, self._encoding, self._seconds, self._left = limits, encoding, seconds, seconds
        self.scripts: dict[Held, Untrusted] = {}

    def missing(self, name: str, facts: Sequence[str]) -> Unavailable:
        return Unavailable("; ".join([f"there is no answer {name}", *(self.troubles[:1] or facts)]))

    def open(self, held: Held) -> tuple[Untrusted, Place]:
        interpreter = Untrusted(held.root, held.path.parent, dict(self._limits), self._encoding)
        text, notes = read_text(interpreter.path(held.name), held.name, self._encoding)
        self.notes += notes
        return interpreter, Place.whole(text, held.name)

    def script(self, held: Held) -> Mapping[str, Outcome] | None:
        """The names that a file binds, if it is a script."""
        if held not in self.scripts:
            interpreter, file = self.open(held)
            if format_of(file) != "script":
                return None
            self._left -= interpreter.run_for_names(file, self._left, self.notes, self.troubles)
            self.scripts[held] = interpreter
        return self.scripts[held].names

    def _only_value(self, names: Mapping[str, Outcome], name: str) -> Outcome:
        """Of a script that stands for one answer: the value of that name, or else the only one."""
        if name in names:
            return names[name]
        bound = [key for key in names if key != "_"] or list(names)
        if bound == ["_"]:
            return names["_"]
        if len(bound) != 1 or self.troubles:
            raise self.missing(name, [f"the submission binds {listed(bound) or 'nothing'}"])
        self.notes.append(f"took {bound[0]} for the answer {name}")
        return names[bound[0]]

    def _note(self, held: Held, notes: Sequence[str]) -> None:
        self.notes += [f"{held.name}: {note}" for note in notes if "does not apply" not in note]

    def whole_file(self, held: Held, name: str, options: Options) -> Outcome:
        """A file that stands for one answer."""
        is_text = options.get("kind") == "text" and suffix(held.name) != ".cfl"
        if not is_text and (names := self.script(held)) is not None:
            return self._only_value(names, name)
        interpreter, file = self.open(held)
        with time_limit(self._seconds):
            if (short := short_answer(file, name, options.get("kind"), self.notes)) is not None:
                return Outcome(short, written=True)
            outcome = load_file(interpreter, held.name, "auto", _for_load(options))
        self._note(held, interpreter.take_notes())
        return outcome

    def has_several_labels(self, held: Held) -> bool:
        file = self.open(held)[1]
        return sum(labelled_part(file, name, self.asked) is not None for name in self.asked) > 1

    def part_of_file(self, held: Held, name: str, options: Options) -> Outcome | None:
        """What a script binds to the name, or what a plain text labels with it."""
        if (names := self.script(held)) is not None:
            return names[name] if name in names else None  # noqa: SIM401 (a binding that failed must raise)
        if (part := labelled_part(self.open(held)[1], name, self.asked)) is None:
            return None
        with time_limit(self._seconds):
            if (short := short_answer(part, name, options.get("kind"), self.notes)) is not None:
                return Outcome(short, written=True)
            language, notes = read_recognised(part, format_of(part), _for_load(options))
        self._note(held, notes)
        return Outcome.as_read(language)
