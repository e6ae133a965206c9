"""Moodle: FULL NAME_ID_assignsubmission_PLUGIN, as a folder or before the name of each file."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence

from cflang.grading.archives import Stored
from cflang.grading.downloads import typed
from cflang.grading.downloads.entries import Entry
from cflang.grading.downloads.handins import Handin, Sorted, Student
from cflang.grading.filenames import suffix

# The default group has no id.
_NAME = re.compile(r"(?P<name>.+?)(?:_(?P<id>\d+))?_assignsubmission_(?P<plugin>[a-z]+)_?(?P<file>.*)")


def _handin(student: Student, work: Sequence[tuple[re.Match[str], Entry]]) -> Handin:
    files: list[Stored] = []
    gaps: list[str] = []
    for found, entry in work:
        own = entry.files_as(found["file"])
        if found["plugin"] != "onlinetext":
            files += own
            continue
        # The page's name is translated, and the files that were embedded lie beside it.
        pages = [file for file in own if suffix(file.shown) == ".html" or file.shown == ".html"]
        pages.sort(key=lambda file: (file.shown != "onlinetext.html", len(file.path)))
        for page in map(typed.from_page, pages[:1]):
            files += page.files
            gaps += page.gaps
        files += [file for file in own if file not in pages[:1]]
    return Handin([student], files, gaps=gaps)


def sort(entries: Sequence[Entry], _: Collection[str]) -> Sorted:
    by_student: dict[Student, list[tuple[re.Match[str], Entry]]] = {}
    strays = []
    for entry in entries:
        if found := _NAME.fullmatch(entry.name):
            by_student.setdefault(Student(found["name"], found["id"] or ""), []).append((found, entry))
        else:
            strays.append(entry)
    return Sorted([_handin(student, work) for student, work in by_student.items()], strays)
