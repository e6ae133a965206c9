"""A process for each submission, as many at once as there are cores."""

from __future__ import annotations

import gc
import multiprocessing
import os
import shutil
import sys
import time
from collections.abc import Iterator, Mapping
from multiprocessing.connection import wait
from pathlib import Path
from tempfile import mkdtemp

from cflang.core.errors import CflangError
from cflang.grading.downloads.handins import Handin
from cflang.grading.downloads.staging import laid_out, with_doubts
from cflang.grading.filenames import TYPED
from cflang.grading.marks import Mark, Marked
from cflang.grading.sharing import Settled, SharedMarks
from cflang.grading.sheet import Sheet
from cflang.grading.warming import warm_up, warm_up_the_provers
from cflang.grading.worker import Allowance, Brief, Checked, Desk, Preparing, Read, work


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _forks() -> bool:
    """A fork starts in milliseconds, so it is used unless the system or the calling program rules it out."""
    return sys.platform != "win32" and multiprocessing.get_start_method(allow_none=True) in (None, "fork")


class _Class:
    """What all jobs have in common."""

    def __init__(self, sheet: Sheet, allowance: Allowance, is_large: bool) -> None:
        self.sheet, self.allowance, self.forks = sheet, allowance, _forks()
        self.brief = Brief(
            sheet.path,
            sheet.first_limits,
            sheet.limits,
            sheet.encoding,
            sheet.asked,
            len(sheet.checks),
            allowance,
            is_large,
        )
        self.shared = SharedMarks()
        # For starting, and for running the sheet. It only ends a process that is stuck.
        self.patience = 120 + 20 * sheet.seconds


class _Job:
    def __init__(self, name: str, handin: Handin, folder: Path, common: _Class) -> None:
        self.name, self.folder, self.common = name, folder, common
        self.handin = laid_out(handin, folder / "work")
        desk = Desk(self.handin.place or folder / "work", folder / "zips")
        self.marks: dict[int, Mark] = {}
        self.read = Read([], {}, {}, [], [])
        context = (
            multiprocessing.get_context("fork") if common.forks else multiprocessing.get_context("spawn")
        )
        self.pipe, theirs = context.Pipe()
        arguments = common.brief, common.sheet if common.forks else None, desk, theirs
        self.process = context.Process(target=work, args=arguments, daemon=True)
        self.process.start()
        theirs.close()
        self.deadline = time.monotonic() + common.patience

    def _take(self, news: object) -> None:
        self.deadline = time.monotonic() + self.common.allowance.silence
        match news:
            case Preparing():
                self.deadline += self.common.patience
            case Read():
                self.read = news
                self.marks = self.common.shared.known(news.fingerprints)
                self.pipe.send(self.marks)
            case Checked(number, mark):
                self.marks[number] = mark
            case Settled():
                self.common.shared.add(news, self.read.fingerprints)
            case CflangError():  # a fault of the sheet, which showed only with an answer
                raise news

    def hear(self) -> bool:
        """Take what the process has sent, and say whether it is still at work."""
        try:
            while self.pipe.poll():
                self._take(self.pipe.recv())
        except (EOFError, OSError):
            return False
        return time.monotonic() < self.deadline

    def end(self) -> Marked:
        self.process.kill()
        self.process.join()
        self.process.close()
        self.pipe.close()
        shutil.rmtree(self.folder, ignore_errors=True)
        cause = (
            "passed the time limit" if time.monotonic() >= self.deadline else "crashed or ran out of memory"
        )
        unmarked = Mark("review", f"marking {cause} before this check was done")
        checks = list(self.common.sheet.checks.values())
        marks = [self.marks.get(number, unmarked) for number in range(len(checks))]
        notes = [*self.handin.notes, *self.handin.gaps, *self.read.notes]
        # Part of a typed answer may be in its picture, or behind its link.
        is_typed = TYPED in self.read.files and TYPED not in self.read.unused
        doubts = [*(self.handin.gaps if is_typed else ()), *self.read.doubts]
        marks = [with_doubts(mark, self.handin, doubts) for mark in marks]
        return Marked(self.name, checks, marks, notes, self.read.answers, self.read.files, self.read.unused)


def mark_all(
    sheet: Sheet, submissions: Mapping[str, Handin], allowance: Allowance, jobs: int
) -> Iterator[Marked]:
    """In the order in which they finish."""
    common = _Class(sheet, allowance, is_large=len(submissions) > 2 * jobs)
    if common.forks:
        warm_up()
        if common.brief.loads_the_provers:
            warm_up_the_provers()
        gc.freeze()  # so that a collection in a child does not copy the pages that it shares
    waiting, running = list(submissions.items())[::-1], list[_Job]()
    temporary = Path(mkdtemp(prefix="cflang-")).resolve()
    try:
        while waiting or running:
            while waiting and len(running) < jobs:
                name, handin = waiting.pop()
                running.append(_Job(name, handin, temporary / str(len(waiting)), common))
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
        shutil.rmtree(temporary, ignore_errors=True)
