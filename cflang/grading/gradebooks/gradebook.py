"""Who gets which submission's mark. That is settled before any marking, so that a fault shows at once."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator, Sequence

from cflang.core.errors import CflangError
from cflang.grading.downloads.handins import SYSTEMS, Download, Student
from cflang.grading.gradebooks.columns import choose_column
from cflang.grading.gradebooks.forms import Person, form_for
from cflang.grading.gradebooks.matching import Matcher, shares_a_name
from cflang.grading.gradebooks.roster import Roster, Row
from cflang.grading.marks import Marked
from cflang.grading.reports import inert
from cflang.phrases import counted, listed

_IMPORTERS = ("canvas", "moodle", "blackboard", "d2l")
_A_GROUP = re.compile(r"(?i)(?<![^\W\d_])(?:groups?|team|gruppe|groupe|grupo|gruppo|groep)(?![^\W\d_])")
_BY_HAND = "To match by hand, give the roster a column `submission` with these names"


def _all(names: Sequence[str]) -> str:
    """Each needs the instructor's hand, so none is left out."""
    return listed(names, most=len(names) + 1)


def _may_be_group(person: Person) -> bool:
    """Canvas puts a group's name with the id of one member, whom the roster then calls something else."""
    if not person.student or person.cell("submission"):
        return False
    is_another = person.row and not shares_a_name(person.student, person.row)
    return bool(is_another or _A_GROUP.search(person.student.name))


class Gradebook:
    def __init__(
        self, download: Download, roster: Roster | None, column: str | None, title: str, points: float
    ) -> None:
        self._download, self._roster = download, roster
        layout = download.layout
        self._system = layout if layout in _IMPORTERS else (roster and roster.system) or ""
        heading, self._warnings = choose_column(self._system, roster, column, download.title or title, points)
        self._form = form_for(self._system, layout, roster, heading, column)
        self._unmatched: list[str] = []
        self._unclear: dict[str, list[Row]] = {}
        # By their keys: each person, with the submissions that claim them.
        self._people: dict[object, tuple[Person, list[str]]] = {}
        self._left_out: list[str] = []
        matcher = Matcher(roster, layout) if roster else None
        for name, handin in sorted(download.handins.items(), key=lambda pair: pair[0].casefold()):
            for student in handin.students:
                self._enter(student, name, matcher)
        if not self._people:
            raise self._nobody()

    def _persons(
        self, student: Student, shown: str, submission: str, matcher: Matcher | None
    ) -> list[Person]:
        if matcher and (members := matcher.members(student, submission)):
            is_alone = len(members) == 1 and not members[0]["group"]
            return [Person(student if is_alone else None, row) for row in members]
        rows = matcher.candidates(student) if matcher else []
        if len(rows) == 1:
            return [Person(student, rows[0])]
        if rows:
            self._unclear[shown] = rows
        elif matcher:
            self._unmatched.append(shown)
        may_be_group = _A_GROUP.search(student.name) or (matcher and not rows)
        if self._download.layout == "moodle" and may_be_group:
            return []  # its id would give the mark to whichever participant has that number
        return [Person(student, None)]

    def _enter(self, student: Student, submission: str, matcher: Matcher | None) -> None:
        is_group = len(self._download.handins[submission].students) > 1
        shown = student.name if is_group else submission
        entered = False
        for person in self._persons(student, shown, submission, matcher):
            if keys := [key for cell in self._form.keys if (key := cell(person))]:
                own = keys[0] if self._system else student.id or student.email or shown
                self._people.setdefault(person.row or own, (person, []))[1].append(submission)
                entered = True
        if not entered:
            self._left_out.append(shown)

    def _nobody(self) -> CflangError:
        what = f"no student can be named as {SYSTEMS.get(self._system, 'the gradebook')} needs"
        students = [student for handin in self._download.handins.values() for student in handin.students]
        if all(student.is_anonymous for student in students):
            hint = "download again once the names are shown, or give a --roster with a column `submission`"
            return CflangError(f"{what}, since the download is anonymous", hint)
        if not self._roster:
            return CflangError(
                f"{what}, since the work is by groups", "give the grading worksheet as --roster"
            )
        some = listed(self._left_out, most=4)
        return CflangError(
            f"{what}: {self._roster.file} has no row for {some}", "is it this course's roster?"
        )

    def _marks(self, marked: Sequence[Marked]) -> Iterator[tuple[Person, Marked | None]]:
        """None where more than one submission claims the person."""
        by_name = {each.name: each for each in marked}
        for person, claims in self._people.values():
            yield person, by_name[claims[0]] if len(set(claims)) == 1 else None

    def text(self, marked: Sequence[Marked]) -> str:
        """With no byte-order mark, which an importer might take for part of the first heading."""
        out = io.StringIO()
        writer = csv.writer(out, quoting=csv.QUOTE_NONNUMERIC)
        writer.writerow([inert(heading) for heading, _ in self._form.columns])
        for person, each in self._marks(marked):
            score: float | str = ""
            if each and not each.to_review:
                score = int(each.score) if each.score == int(each.score) else each.score
            writer.writerow([_inert_cell(cell(person)) if cell else score for _, cell in self._form.columns])
        return out.getvalue()

    def summary(self, marked: Sequence[Marked], file: str) -> Iterator[str]:
        marks = [each for _, each in self._marks(marked) if each and not each.to_review]
        heading = next(heading for heading, cell in self._form.columns if not cell)
        where = f" for {SYSTEMS[self._system]}" if self._system else ""
        yield f'Wrote {counted(len(marks), "mark")}{where} to {file}, in the column "{heading}".'
        blank = [each.name for each in marks if all(mark.status == "unusable" for mark in each.marks)]
        if blank:
            yield f"With no usable answer, and so with 0: {_all(list(dict.fromkeys(blank)))}."
        seen = {person.row for person, _ in self._people.values()}.union(*self._unclear.values())
        if absent := [row.shown for row in (self._roster.rows if self._roster else ()) if row not in seen]:
            yield f"On the roster with no submission, and so not in {file}: {_all(absent)}."
        if self._download.layout == "moodle" and not self._roster:
            yield "If the work was handed in by groups, do not upload this: give the grading worksheet as --roster."
        if self._download.layout == "canvas" and not self._roster:
            yield "If the work was handed in by groups, this has one member of each: give a --roster with a column `group`."

    def warnings(self, marked: Sequence[Marked], file: str) -> Iterator[str]:
        yield from self._warnings
        if self._roster:
            yield from self._roster.notes
            if self._unmatched:
                yield f"not on the roster: {_all(self._unmatched)}. {_BY_HAND}"
        for name, rows in self._unclear.items():
            lines = listed([row.line for row in rows], "or")
            yield f"{name} could be line {lines} of the roster. {_BY_HAND}"
        if self._download.layout == "canvas":
            groups = [person.name for person, _ in self._people.values() if _may_be_group(person)]
            if groups:
                what = "groups, of each of which" if groups[1:] else "a group, of which"
                advice = "To name all, give a --roster with a column `group`"
                yield f"{listed(groups)} may be {what} the download names only one member. {advice}"
        if self._left_out:
            yield f"marked, but not in {file} for lack of a key: {_all(self._left_out)}"
        for person, claims in self._people.values():
            if len(set(claims)) > 1:
                yield f"left empty in {file}: {person.name} has the submissions {_all(claims)}"
        if waiting := [each.name for each in marked if each.to_review]:
            yield f"left empty in {file}, to review: {_all(waiting)}"


def _inert_cell(text: str) -> str:
    """A dash alone is no formula, and is how Moodle writes that there is no date."""
    return text if text == "-" else inert(text)
