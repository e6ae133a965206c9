"""The process that marks one submission, and what it tells the pool."""

from __future__ import annotations

import signal
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from multiprocessing import parent_process
from multiprocessing.connection import wait
from pathlib import Path
from typing import TYPE_CHECKING

from cflang.core.errors import CflangError
from cflang.core.limits import limited
from cflang.core.record import Record
from cflang.grading.confinement import Confinement
from cflang.grading.filenames import TYPED
from cflang.grading.marks import Mark
from cflang.grading.sharing import Fingerprints, Settled, Sharing, fingerprints
from cflang.grading.sheet import Answers, Sheet
from cflang.grading.submission import Submission
from cflang.grading.warming import warm_up, warm_up_the_provers
from cflang.lang.interpreter import room_to_work
from cflang.lang.source import literal
from cflang.lang.values import Outcome, Value, WordValue

if TYPE_CHECKING:
    from multiprocessing.connection import Connection


class Allowance(Record):
    """Seconds for reading a submission, and again for each statement of the sheet."""

    seconds: float
    megabytes: int

    @property
    def silence(self) -> float:
        """How long by the clock a process may say nothing before it is killed."""
        return 3 * self.seconds + 2


class Brief(Record):
    """What a process is told of the sheet. One that was spawned runs the sheet only if a check is left to it."""

    path: Path
    first_limits: dict[str, int]
    limits: dict[str, int]
    encoding: str | None
    asked: Mapping[str, Mapping[str, str]]
    check_count: int
    allowance: Allowance
    loads_the_provers: bool


class Desk(Record):
    """Where a submission lies, and where its zips may be unpacked."""

    root: Path
    scratch: Path


class Alive(Record):
    """The submission's time starts again."""


class Preparing(Record):
    """What comes next is the grader's own work, and is not charged to the submission."""


class Read(Record):
    """The pool replies with the marks that it knows for these answers."""

    notes: Sequence[str]
    answers: Mapping[str, str]
    fingerprints: Fingerprints
    files: Sequence[str]
    unused: Sequence[str]
    doubts: Sequence[str] = ()  # why a check that fails may not have met the right answer


class Checked(Record):
    number: int
    mark: Mark


def _shown(value: Value) -> str:
    if isinstance(value, WordValue) and "\n" in value.text:
        return "\n" + value.text.strip("\n")
    return literal(value) or ""


def _as_read(answers: Answers) -> Iterator[tuple[str, str]]:
    for name, found in answers.items():
        if isinstance(found, Outcome) and len(text := _shown(found.value)) in range(1, 3000):
            yield name, text


def _read(brief: Brief, desk: Desk, pipe: Connection) -> Answers:
    asked, seconds = list(brief.asked), brief.allowance.seconds
    kinds = {name: options["kind"] for name, options in brief.asked.items() if "kind" in options}
    submission = Submission(desk.root, asked, brief.limits, brief.encoding, seconds, desk.scratch, kinds)
    answers = {}
    for name, options in brief.asked.items():
        answers[name] = submission.answer(name, options)
        pipe.send(Alive())
    doubts = submission.doubts(brief.asked, answers)
    files, unused = ([held.shown for held in some] for some in (submission.files(), submission.unused()))
    notes = [f"{each.name} was not read: {each.why}" for each in submission.not_unpacked[:10]]
    if TYPED in unused and any(isinstance(found, Outcome) for found in answers.values()):
        notes.append("no answer was taken from the typed text")
    notes = list(dict.fromkeys([*notes, *submission.notes]))[:30]
    pipe.send(Read(notes, dict(_as_read(answers)), fingerprints(answers), files, unused, doubts))
    return answers


def _sheet_again(brief: Brief, confinement: Confinement, pipe: Connection) -> Sheet:
    pipe.send(Preparing())
    with confinement.uncharged():
        sheet = Sheet(brief.path, dict(brief.first_limits), brief.encoding)
        if brief.loads_the_provers:
            warm_up_the_provers()
    pipe.send(Alive())
    return sheet


def _mark(brief: Brief, sheet: Sheet | None, desk: Desk, confinement: Confinement, pipe: Connection) -> None:
    def report(number: int, mark: Mark | None) -> None:
        pipe.send(Checked(number, mark) if mark else Alive())

    def offer(settled: Settled) -> None:
        if confinement.was_never_felt:
            pipe.send(settled)

    answers = _read(brief, desk, pipe)
    grader = parent_process()
    if grader and pipe not in wait([pipe, grader.sentinel]):
        return  # the grader was killed
    known = pipe.recv()
    if len(known) == brief.check_count:
        return
    try:
        sheet = sheet or _sheet_again(brief, confinement, pipe)
        sheet.mark(answers, brief.allowance.seconds, report, Sharing(known, offer))
    except CflangError as error:
        pipe.send(CflangError(error.message, error.hint, error.place))


def work(brief: Brief, sheet: Sheet | None, desk: Desk, pipe: Connection) -> None:
    """A process that was forked has the sheet, and every module loaded."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the grader ends its processes itself
    if sheet is None:
        warm_up()
    seconds = brief.allowance.silence * (brief.check_count + len(brief.asked) + 5)
    confinement = Confinement(brief.allowance.megabytes, seconds)
    # The pool reports what is left unmarked.
    with suppress(Exception), limited(brief.first_limits), room_to_work():
        pipe.send(Alive())
        _mark(brief, sheet, desk, confinement, pipe)
