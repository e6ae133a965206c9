"""What a download holds."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path

from cflang.core.record import Record
from cflang.grading.archives import PassedOver, Stored
from cflang.grading.downloads.entries import Entry

SYSTEMS = {
    "canvas": "Canvas",
    "moodle": "Moodle",
    "blackboard": "Blackboard",
    "d2l": "D2L",
    "gradescope": "Gradescope",
}


class Student(Record):
    """As the download names them. In Canvas and Moodle this may be a whole group."""

    name: str
    id: str = ""
    email: str = ""
    is_anonymous: bool = False


class Handin(Record):
    """One submission. It is marked at its `place` if it has one, and otherwise from a copy of its `files`."""

    students: Sequence[Student]
    files: Sequence[Stored] = ()
    place: Path | None = None
    is_late: bool = False
    notes: Sequence[str] = ()
    gaps: Sequence[str] = ()  # work that is out of reach, so an answer that is missing is left to review
    doubt: str = ""  # why it is all left to review

    @property
    def name(self) -> str:
        return " & ".join(student.name for student in self.students)

    @property
    def id(self) -> str:
        return " & ".join(student.id for student in self.students if student.id)


class Sorted(Record):
    """The entries of a folder by one layout. `strays` are those that do not fit it."""

    handins: Sequence[Handin]
    strays: Sequence[Entry] = ()
    passed_over: Sequence[PassedOver] = ()
    warnings: Sequence[str] = ()
    title: str = ""  # of the assignment


class Download(Record):
    """`layout` is one of the systems, `plain` or `single`. Each submission has a name that no other has."""

    layout: str
    handins: Mapping[str, Handin]
    passed_over: Sequence[PassedOver] = ()
    warnings: Sequence[str] = ()
    title: str = ""
