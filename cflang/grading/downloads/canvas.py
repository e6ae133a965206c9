"""Canvas: NAME[_LATE]_USERID_FILEID_FILE, all in one folder."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from html import unescape
from math import log
from statistics import median

from cflang.core.record import Record
from cflang.grading.archives import NotRead, PassedOver, Stored
from cflang.grading.downloads import typed
from cflang.grading.downloads.entries import Entry
from cflang.grading.downloads.handins import Handin, Sorted, Student
from cflang.grading.filenames import stem, suffix

_WORK = r"(?:(?P<page>text|link)\.html|(?P<file_id>[1-9]\d{0,19})_(?P<file>.+))"
_ANONYMOUS = re.compile(rf"(?P<late>LATE_|late_)?anon_(?P<id>[A-Za-z0-9]+)_{_WORK}")
_AFTER_THE_NAME = re.compile(rf"(?P<late>_LATE|_late)?_(?P<id>[1-9]\d{{0,19}})_{_WORK}")


class _Reading(Record):
    """Of a file's name. A page of typed text or with a link has no `file_id`, and `file` says which it is."""

    student: Student
    is_late: bool
    file_id: int
    file: str


def _reading(student: Student, found: re.Match[str]) -> _Reading:
    return _Reading(student, bool(found["late"]), int(found["file_id"] or 0), found["page"] or found["file"])


def _readings(name: str) -> list[_Reading]:
    """In team_2_501_9001_G.txt the name may end before or after the 2, since a file may begin with digits."""
    if found := _ANONYMOUS.fullmatch(name):
        return [_reading(Student(f"anon_{found['id']}", found["id"], is_anonymous=True), found)]
    readings = []
    for end in (at for at, letter in enumerate(name) if letter == "_"):
        if re.search(r"[A-Z\s.,]", name[:end]):
            break
        if found := _AFTER_THE_NAME.fullmatch(name, end):
            readings.append(_reading(Student(name[:end] or found["id"], found["id"]), found))
            if found["late"]:
                break
    return readings[:2]  # Canvas takes a number out of the middle of a name


class _Numbers:
    """What the class's names show of its ids, for choosing between two readings of one name."""

    def __init__(self, possible: Collection[Sequence[_Reading]]) -> None:
        sure = [readings[0] for readings in possible if len(readings) == 1]
        self._students = {reading.student for reading in sure}
        self._uses = Counter(reading.student for readings in possible for reading in readings)
        users = [log(int(each.student.id)) for each in sure if not each.student.is_anonymous]
        files = [log(each.file_id) for each in sure if each.file_id]
        self._usual_user, self._usual_file = (median(logs) if logs else None for logs in (users, files))

    def _oddness(self, reading: _Reading) -> float:
        """How far the ids are from the usual ones, in powers of e."""
        oddness = 0.0
        if self._usual_user is not None:
            oddness += abs(log(int(reading.student.id)) - self._usual_user)
        if self._usual_file is not None and reading.file_id:
            oddness += abs(log(reading.file_id) - self._usual_file)
        return oddness

    def likeliest(self, readings: Sequence[_Reading]) -> _Reading:
        first, last = readings[0], readings[-1]
        if first is last or first.student in self._students:
            return first
        if last.student in self._students:
            return last
        if abs(self._oddness(first) - self._oddness(last)) > 1.5:
            return min(readings, key=self._oddness)
        if self._uses[first.student] > self._uses[last.student]:
            return first
        is_too_short = len(first.student.id) <= 2 and len(last.student.id) > len(first.student.id)
        is_repeated = self._uses[last.student] > 1  # so two files would have the first reading's file id
        return last if is_too_short or is_repeated or not last.file_id else first


def _are_real_ids(readings: Sequence[_Reading]) -> bool:
    """In ann_2024_10_05.txt and bob_2024_10_06.txt, or hw_1_2_ann.txt and hw_1_2_bob.txt, they are not."""
    if len({each.student for each in readings}) > 1.5 * len({each.student.id for each in readings}):
        return False
    return len(readings) == 1 or len({(each.student.id, each.file_id) for each in readings}) > 1


def _scripts(files: Sequence[tuple[_Reading, Entry]]) -> Iterator[str]:
    for reading, entry in files:
        if suffix(reading.file) == ".cfl" and not entry.is_folder:
            with suppress(NotRead):
                yield typed.text_in(entry.files()[0])


def _own_name(file: str, asked: Collection[str], scripts: str) -> str:
    """Canvas calls a second G.txt G-1.txt. That is undone if an answer or a script goes by the first name."""
    first = re.sub(r"-\d+(?=\.[^.]*$|$)", "", file, count=1)
    answers = {name.lower() for name in asked}
    if stem(file).lower() in answers or file in scripts:
        return file
    return first if stem(first).lower() in answers or first in scripts else file


def _link(page: Stored) -> str:
    with suppress(NotRead):
        if found := re.search(r'(?i)url=([^"]{1,300})"|href="([^"]{1,300})"', typed.text_in(page)):
            return f"the work is a link to {unescape(found[1] or found[2])}, which is not followed"
    return "the work is a link, which is not followed"


def _handin(
    work: Sequence[tuple[_Reading, Entry]], asked: Collection[str], skipped: list[PassedOver]
) -> Handin:
    uploads: dict[str, Entry] = {}
    files: list[Stored] = []
    gaps, notes, scripts = list[str](), list[str](), "\n".join(_scripts(work))
    for reading, entry in sorted(work, key=lambda pair: pair[0].file_id):
        if reading.file_id or entry.is_folder:
            name = _own_name(reading.file, asked, scripts)
            if earlier := uploads.get(name):
                skipped.append(PassedOver(earlier.name, "it was uploaded again"))
                notes.append(f"took {reading.file}, the latest upload of {name}")
            uploads[name] = entry
        elif reading.file == "link":
            gaps.append(_link(entry.files()[0]))
        else:
            page = typed.from_page(entry.files()[0], skips_heading=True)
            files += page.files
            gaps += page.gaps
    files += [file for name, entry in uploads.items() for file in entry.files_as(name)]
    is_late = any(reading.is_late for reading, _ in work)
    return Handin([work[0][0].student], files, is_late=is_late, notes=notes, gaps=gaps)


def sort(entries: Sequence[Entry], asked: Collection[str]) -> Sorted:
    possible = {entry: _readings(entry.name) for entry in entries}
    numbers = _Numbers(possible.values())
    chosen = {entry: numbers.likeliest(readings) for entry, readings in possible.items() if readings}
    if not _are_real_ids(list(chosen.values())):
        return Sorted([], entries)
    by_student: dict[Student, list[tuple[_Reading, Entry]]] = {}
    for entry, reading in chosen.items():
        by_student.setdefault(reading.student, []).append((reading, entry))
    skipped: list[PassedOver] = []
    handins = [_handin(work, asked, skipped) for work in by_student.values()]
    return Sorted(handins, [entry for entry in entries if entry not in chosen], skipped)
