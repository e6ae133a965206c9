"""D2L Brightspace: ID - FULL NAME - Oct 1, 2025 105 PM, as a folder or before the name of each file."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence

from cflang.grading.archives import PassedOver, Stored
from cflang.grading.downloads import typed
from cflang.grading.downloads.attempts import EARLIER, note_on_attempts
from cflang.grading.downloads.entries import Entry
from cflang.grading.downloads.handins import Handin, Sorted, Student
from cflang.grading.filenames import suffix
from cflang.phrases import listed

_NAME = re.compile(
    r"(?P<id>\d+(?:-\d+)?) - (?P<name>.+?) ?- (?P<date>(?:(?! - ).){0,20}\b(?:19|20)\d\d\b(?:(?! - ).){3,20}?)"
    r"(?: \(\d+\))?(?: - (?P<file>.+)|(?P<page>\.html))?"
)
_DATE = re.compile(
    r"(?i)(?:(?P<month>[a-z]{3})[a-z]*\.? (?P<day>\d\d?)|(?P<day_first>\d\d?) (?P<then_month>[a-z]{3})[a-z]*\.?)"
    r",? (?P<year>\d{4}),? (?P<hour>\d\d?)[:_.]?(?P<minute>\d\d)(?:\s?(?P<half>[ap])\.?m\.?)?"
)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")

Time = tuple[int, ...]
Attempt = list[tuple[Entry, str]]  # each with the student's name for it


def _time(date: str) -> Time | None:
    """Not by `strptime`, whose months follow the machine's locale, and which reads 105 as 10:5."""
    if not (found := _DATE.fullmatch(date)):
        return None
    month, hour = (found["month"] or found["then_month"]).lower(), int(found["hour"])
    if month not in _MONTHS:
        return None
    if found["half"]:
        hour = hour % 12 + (12 if found["half"].lower() == "p" else 0)
    day = int(found["day"] or found["day_first"])
    return int(found["year"]), _MONTHS.index(month), day, hour, int(found["minute"])


def _files(attempt: Attempt) -> list[Stored]:
    return [file for entry, name in attempt for file in entry.files_as(name)]


def _handin(student: Student, attempts: Mapping[str, Attempt], skipped: list[PassedOver]) -> Handin:
    if len(attempts) > 1 and not all(map(_time, attempts)):
        return Handin(
            [student], doubt=f"it is not clear which attempt is the latest: {listed(attempts, 'or')}"
        )
    *earlier, latest = (attempts[date] for date in sorted(attempts, key=lambda date: _time(date) or ()))
    skipped += [PassedOver(entry.name, EARLIER) for each in earlier for entry, _ in each]
    files, before = _files(latest), (file.shown for attempt in earlier for file in _files(attempt))
    notes = note_on_attempts(len(attempts), before, [file.shown for file in files])
    if len(files) == 1 and suffix(files[0].shown) == ".html":  # a page that is alone is typed work
        page = typed.from_page(files[0])
        return Handin([student], page.files, notes=notes, gaps=page.gaps)
    return Handin([student], files, notes=notes)


def sort(entries: Sequence[Entry], _: Collection[str]) -> Sorted:
    by_student: dict[Student, dict[str, Attempt]] = {}
    strays = []
    for entry in entries:
        found = _NAME.fullmatch(entry.name)
        if found and (found["file"] or found["page"] or entry.is_folder):
            attempts = by_student.setdefault(Student(found["name"].strip(), found["id"]), {})
            attempts.setdefault(found["date"], []).append((entry, found["file"] or ""))
        else:
            strays.append(entry)
    skipped: list[PassedOver] = []
    handins = [_handin(student, attempts, skipped) for student, attempts in by_student.items()]
    return Sorted(handins, strays, skipped)
