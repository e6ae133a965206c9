"""A list of the class: a course system's own export, or any table with names and keys."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Literal

from cflang.core.errors import CflangError
from cflang.core.record import Record
from cflang.formats.files import read_text

# `id` is Canvas's own number, `sid` the institution's, and `participant` Moodle's for one assignment.
Role = Literal[
    "name", "first", "last", "id", "sid", "username", "email", "participant", "section", "group", "submission",
    "grade", "modified",
]  # fmt: skip

_HEADINGS: dict[Role, str] = {
    "name": "student|name|fullname|studentname|displayname|sortablename",
    "first": "first|firstname|givenname|forename",
    "last": "last|lastname|surname|familyname",
    "id": "id|userid|canvasid|canvasuserid",
    "sid": "sid|sisid|sisuserid|studentid|studentnumber|idnumber|orgdefinedid",
    "username": "username|user|login|loginid|sisloginid|netid",
    "email": "email|emailaddress",
    "participant": "identifier",
    "section": "section|sections",
    "group": "group|groupname|team",
    "submission": "submission|anonymousid",
    "grade": "grade",
    "modified": "lastmodifiedgrade",
}
KEYS: tuple[Role, ...] = ("id", "sid", "username", "email")
_WHO: tuple[Role, ...] = ("name", "last", "participant", "submission", *KEYS)
_PARTICIPANT = re.compile(r"([^\W\d][^\d]{3,}?) ?(\d+)")


def squeezed(text: str) -> str:
    """Its letters and digits, without case."""
    return "".join(filter(str.isalnum, text.casefold()))


class Row(Record):
    line: int
    cells: tuple[str, ...]
    known: tuple[tuple[Role, str], ...]

    def __getitem__(self, role: Role) -> str:
        return dict(self.known).get(role, "")

    @property
    def name(self) -> str:
        """With the first name first."""
        if self["last"]:
            return f"{self['first'] or self['name']} {self['last']}".strip()
        last, _, first = self["name"].partition(",")
        return f"{first.strip()} {last.strip()}".strip()

    @property
    def participant(self) -> tuple[str, str]:
        """Moodle's word for one, and the number."""
        found = _PARTICIPANT.fullmatch(self["participant"])
        return (found[1], found[2]) if found else ("", "")

    @property
    def shown(self) -> str:
        return self.name or next((self[role] for role in _WHO if self[role]), f"line {self.line}")


class Roster(Record):
    """`points` is Canvas's row of possible points, if there is one."""

    file: str
    headings: Sequence[str]
    columns: Mapping[Role, int]
    rows: Sequence[Row]
    points: Sequence[str]
    notes: Sequence[str]

    @property
    def system(self) -> str | None:
        """Whose export it is."""
        headings = set(map(squeezed, self.headings))
        if {"id", "section"} <= headings and squeezed(self.headings[0]) in ("student", "lastname"):
            return "canvas"
        if "participant" in self.columns or {"idnumber", "emailaddress"} <= headings:
            return "moodle"
        if headings & {"orgdefinedid", "endoflineindicator"}:
            return "d2l"
        has_column_ids = any(re.search(r"\| *\d+$", heading) for heading in self.headings)
        return (
            "blackboard" if "username" in headings and (has_column_ids or "lastaccess" in headings) else None
        )


Table = list[tuple[int, list[str]]]  # each row with the line on which it ends


def _table(text: str, delimiter: str) -> Table:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows = ((reader.line_num, [cell.strip() for cell in row]) for row in reader)
    return [(line, row) for line, row in rows if any(row)]


def _columns(headings: Sequence[str], below: Table) -> dict[Role, int]:
    columns: dict[Role, int] = {}
    for at, heading in enumerate(map(squeezed, headings)):
        for role, spellings in _HEADINGS.items():
            if heading in spellings.split("|"):
                columns.setdefault(role, at)
    # Moodle's grading worksheet is in the user's language, so it is known by its first column.
    words = {found and found[1] for found in (_PARTICIPANT.fullmatch(row[0]) for _, row in below)}
    is_worksheet = len(headings) > 6 and len(words) == 1 and None not in words and words != {""}
    if is_worksheet and not _PARTICIPANT.fullmatch(headings[0]) and set(columns) <= {"id", "name", "email"}:
        return {"participant": 0, "name": 1}
    return columns


def _readings(text: str, name: str) -> Iterator[tuple[dict[Role, int], list[str], Table]]:
    """For each delimiter, each of the first rows as the headings: a title may stand above them."""
    csv.field_size_limit(max(len(text), csv.field_size_limit()))  # a worksheet holds all typed work
    for delimiter in ",;\t|":
        try:
            table = _table(text, delimiter)
        except csv.Error as error:
            raise CflangError(f"{name} is not a CSV file: {error}") from None
        for at, (_, headings) in enumerate(table[:20]):
            yield _columns(headings, table[at + 1 :]), headings, table[at + 1 :]


def _as_key(cell: str) -> str:
    """A spreadsheet may have saved 501 as 501.0, ="501" or '501."""
    found = re.fullmatch(r"""(\d+)[.,]0+|="(.*)"|'(\d+)""", cell)
    return found[found.lastindex or 0] if found else cell


def _row(
    line: int, cells: Sequence[str], headings: Sequence[str], columns: Mapping[Role, int], file: str
) -> Row:
    if any(cells[len(headings) :]):
        what = f"{file}:{line}: this row has {len(cells)} cells, and there are {len(headings)} headings"
        raise CflangError(what, 'a name such as "Lee, Ann" needs its quotes')
    cells = [*cells, *[""] * len(headings)][: len(headings)]
    known = {role: _as_key(cells[at]) if role in KEYS else cells[at] for role, at in columns.items()}
    for role in KEYS:
        if re.fullmatch(r"\d[.,]\d+E\+\d+", known.get(role, "")):
            what = f"{file}:{line}: a spreadsheet has rounded an id to {known[role]}"
            raise CflangError(what, "export the roster again, and do not save it from a spreadsheet")
    return Row(line, tuple(cells), tuple(known.items()))


def read_roster(path: Path, encoding: str | None = None) -> Roster:
    text, notes = read_text(path, str(path), encoding)
    columns, headings, table = max(_readings(text, str(path)), key=lambda r: len(r[0]), default=({}, [], []))
    if not any(role in columns for role in _WHO):
        hint = "it needs headings such as Name, or First name and Last name, and Username, ID or Email"
        raise CflangError(f"{path} has no column that says who a student is", hint)
    rows: dict[tuple[str, ...], Row] = {}
    points: Sequence[str] = ()
    for line, cells in table:
        row = _row(line, cells, headings, columns, str(path))
        if squeezed(cells[0]) == "pointspossible":
            points = row.cells
        elif cells != headings and any(row[role] for role in _WHO):
            # Two rows with no key may be two students of one name.
            is_keyed = any(row[role] for role in ("participant", *KEYS))
            rows.setdefault((*(row[role] for role in _WHO), "" if is_keyed else str(line)), row)
    if not rows:
        raise CflangError(f"{path} lists no students")
    return Roster(str(path), headings, columns, list(rows.values()), points, notes)
