"""A process for each submission, as many at once as there are cores."""

from __future__ import annotations

import gc
import multiprocessing
import os
import signal
import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import suppress
from importlib import import_module
from multiprocessing.connection import Connection, wait
from pathlib import Path
from pkgutil import iter_modules
from typing import NamedTuple

from cflang.core.arithmetic import solver
from cflang.core.errors import CflangError, Place
from cflang.formats.detect import format_of, read_language
from cflang.formats.regex import read_regex
from cflang.grading.confinement import limit_process
from cflang.grading.marks import Mark, Marked
from cflang.grading.sheet import Answers, Sheet
from cflang.grading.submission import Submission
from cflang.grading.untrusted import Untrusted
from cflang.lang.interpreter import room_to_work
from cflang.lang.source import literal
from cflang.lang.table import find
from cflang.lang.values import Outcome, Value, WordValue


class Allowance(NamedTuple):
    """Seconds for reading a submission, and again for each statement of the sheet."""

    seconds: float
    megabytes: int

    @property
    def silence(self) -> float:
        """How long by the clock a process may say nothing before it is killed."""
        return 3 * self.seconds + 2


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _shown(value: Value) -> str:
    if isinstance(value, WordValue) and "\n" in value.text:
        return "\n" + value.text.strip("\n")
    return literal(value) or ""


def _as_read(answers: Answers) -> Iterator[tuple[str, str]]:
    for name, found in answers.items():
        if isinstance(found, Outcome) and len(text := _shown(found.value)) in range(1, 3000):
            yield name, text


def _work(sheet: Sheet, path: Path, allowance: Allowance, pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the grader ends its processes itself
    limit_process(allowance.megabytes, allowance.silence * (len(sheet.checks) + len(sheet.asked) + 5))
    with suppress(Exception), room_to_work():  # the pool reports what is left unmarked
        submission = Submission(path, list(sheet.asked), sheet.limits, sheet.encoding, allowance.seconds)
        answers = {}
        for name, options in sheet.asked.items():
            answers[name] = submission.answer(name, options)
            pipe.send((-1, None))
        pipe.send((-1, (list(dict.fromkeys(submission.notes))[:30], dict(_as_read(answers)))))
        try:
            sheet.mark(answers, allowance.seconds, lambda number, mark: pipe.send((number, mark)))
        except CflangError as error:
            pipe.send((-1, CflangError(error.message, error.hint, error.place)))


class _Job:
    def __init__(self, name: str, sheet: Sheet, path: Path, allowance: Allowance) -> None:
        self.name, self.checks, self.allowance = name, list(sheet.checks.values()), allowance
        self.marks: dict[int, Mark] = {}
        self.notes: list[str] = []
        self.answers: dict[str, str] = {}
        # A fork starts with the sheet read and every module imported, which takes milliseconds.
        if sys.platform == "win32":
            context = multiprocessing.get_context("spawn")
        else:
            context = multiprocessing.get_context("fork")
        self.pipe, theirs = context.Pipe(duplex=False)
        self.process = context.Process(target=_work, args=(sheet, path, allowance, theirs), daemon=True)
        self.process.start()
        theirs.close()
        self.deadline = time.monotonic() + allowance.silence

    def hear(self) -> bool:
        """Take what the process has sent, and say whether it is still at work."""
        try:
            while self.pipe.poll():
                number, news = self.pipe.recv()
                self.deadline = time.monotonic() + self.allowance.silence
                if isinstance(news, Mark):
                    self.marks[number] = news
                elif isinstance(news, CflangError):  # a fault of the sheet, which showed only with an answer
                    raise news
                elif news:
                    self.notes, self.answers = news
        except (EOFError, OSError):
            return False
        return time.monotonic() < self.deadline

    def end(self) -> Marked:
        self.process.kill()
        self.process.join()
        self.process.close()
        self.pipe.close()
        cause = (
            "passed the time limit" if time.monotonic() >= self.deadline else "crashed or ran out of memory"
        )
        unmarked = Mark("review", f"marking {cause} before this check was done")
        return Marked(
            self.name,
            self.checks,
            [self.marks.get(n, unmarked) for n in range(len(self.checks))],
            self.notes,
            self.answers,
        )


def _warm_up() -> None:
    """Import the modules and compile the patterns that every process would need."""
    find("")
    import_module("cflang.formats.jflap.reader")
    read_regex(Place.whole("(a+b)*"))
    sample = Place.whole("G = grammar <S -> AT | ε; A -> a; T -> aSb>; H = grammar <E -> E + id | id>")
    format_of(sample)
    interpreter = Untrusted(Path(), Path(), {}, None)
    interpreter.run_for_names(sample, 60, [], [])
    dict(_as_read(interpreter.names))
    machines = (
        "start p; final p; p, a -> p",
        "start p; stack Z; accept empty; p, a, Z -> p, Z; δ(p, b, Z) = {(p, ε)}",
    )
    for text in ("S -> aSb | ε", "S -> 'a'", *machines):
        read_language(Place.whole(text), "auto", {})


def _warm_up_the_provers() -> None:
    """They and the solver take longer to load than most proofs take to find."""
    for package in ("cflang.core.proofs", "cflang.core.synthesis", "cflang.explain.reasons"):
        for module in iter_modules(import_module(package).__path__, f"{package}."):
            import_module(module.name)
    solver.load()


def mark_all(
    sheet: Sheet, submissions: Mapping[str, Path], allowance: Allowance, jobs: int
) -> Iterator[Marked]:
    """In the order in which they finish."""
    _warm_up()
    if len(submissions) > 2 * jobs:
        _warm_up_the_provers()
    gc.freeze()  # so that a collection in a child does not copy the pages that it shares
    waiting, running = list(submissions.items())[::-1], list[_Job]()
    try:
        while waiting or running:
            while waiting and len(running) < jobs:
                name, path = waiting.pop()
                running.append(_Job(name, sheet, path, allowance))
            wait(
                [job.pipe for job in running],
                min(60, max(0, min(job.deadline for job in running) - time.monotonic())),
            )
            for job in [job for job in running if not job.hear()]:
                running.remove(job)
                yield job.end()
    finally:
        for job in running:
            job.end()
