"""The columns that each system's import needs."""

from __future__ import annotations

from collections.abc import Callable

from cflang.core.errors import CflangError
from cflang.core.record import Record
from cflang.grading.downloads.handins import Student
from cflang.grading.gradebooks.roster import Role, Roster, Row, squeezed


class Person(Record):
    """Somebody who gets a mark. `student` is None for a member of a group whom only the roster names."""

    student: Student | None
    row: Row | None

    @property
    def name(self) -> str:
        return self.student.name if self.student else self.row.shown if self.row else ""

    def cell(self, role: Role) -> str:
        return self.row[role] if self.row else ""


Cell = Callable[[Person], str]


class Form(Record):
    """Each column with its heading, and None for that of the marks. A person needs one of the `keys`."""

    columns: list[tuple[str, Cell | None]]
    keys: list[Cell]


def _from_roster(role: Role) -> Cell:
    return lambda person: person.cell(role)


def _copied(at: int) -> Cell:
    return lambda person: person.row.cells[at] if person.row else ""


def _name(person: Person) -> str:
    return person.cell("name") or (person.row and person.row.name) or person.name


def _own_id(person: Person) -> str:
    return person.student.id if person.student and not person.student.is_anonymous else ""


def _present(roster: Roster | None, headings: dict[Role, str]) -> list[tuple[str, Cell]]:
    return [
        (text, _from_roster(role)) for role, text in headings.items() if roster and role in roster.columns
    ]


def _canvas(roster: Roster | None, is_own: bool, heading: str) -> Form:
    def key(person: Person) -> str:
        return (is_own and _own_id(person)) or person.cell("id")

    others: list[tuple[str, Cell]] = []
    if _present(roster, {"sid": "", "username": ""}):
        others = [("SIS User ID", _from_roster("sid")), ("SIS Login ID", _from_roster("username"))]
    columns = [("Student", _name), ("ID", key), *others, ("Section", _from_roster("section"))]
    return Form([*columns, (heading, None)], [key, *(cell for _, cell in others)])


def _translated_worksheet(roster: Roster, given: str | None) -> Form:
    """Its headings mean nothing to us, so all of it goes back."""
    if given not in roster.headings:
        hint = f"give its heading as --column; there are {', '.join(roster.headings)}"
        raise CflangError(f"it is not clear which column of {roster.file} is the grade", hint)
    columns = [(text, None if text == given else _copied(at)) for at, text in enumerate(roster.headings)]
    return Form(columns, [_from_roster("participant")])


def _moodle(roster: Roster | None, is_own: bool, heading: str, given: str | None) -> Form:
    """The grading worksheet. With the roster's keys beside it, the gradebook's own import takes it too."""
    has_participants = bool(roster and "participant" in roster.columns)
    if roster and has_participants and roster.headings[roster.columns["participant"]].lower() != "identifier":
        return _translated_worksheet(roster, given)
    others = _present(roster, {"sid": "ID number", "username": "Username", "email": "Email address"})
    keys = [cell for _, cell in others]
    if not is_own and not has_participants:
        return Form([*others, ("Full name", _name), (heading, None)], keys)

    def key(person: Person) -> str:
        if has_participants:
            return person.cell("participant")
        return _own_id(person) and f"Participant {_own_id(person)}"

    def modified(person: Person) -> str:
        return person.cell("modified").strip("-")

    columns = [("Identifier", key), ("Full name", _name), *others]
    return Form([*columns, ("Grade", None), ("Last modified (grade)", modified)], [key, *keys])


def _blackboard(is_own: bool, heading: str) -> Form:
    def key(person: Person) -> str:
        return (is_own and _own_id(person)) or person.cell("username")

    return Form([("Username", key), (heading, None)], [key])


def _d2l(roster: Roster | None, heading: str) -> Form:
    spelt = (
        next((text for text in roster.headings if squeezed(text) == "orgdefinedid"), None) if roster else None
    )
    keys = _present(roster, {"sid": spelt or "OrgDefinedID", "username": "Username"})
    if not keys:
        hint = "export the grades from D2L with names and one of those, and give that file as --roster"
        raise CflangError("D2L imports marks by OrgDefinedID or Username, and the download has neither", hint)
    columns = [*keys, (heading, None), ("End-of-Line Indicator", lambda _: "#")]
    return Form(columns, [cell for _, cell in keys])


def _for_any_system(roster: Roster | None, heading: str) -> Form:
    def key(person: Person) -> str:
        return person.cell("sid") or person.cell("id") or _own_id(person)

    def email(person: Person) -> str:
        return person.cell("email") or (person.student.email if person.student else "")

    others = _present(roster, {"username": "Username"})
    return Form([("Name", _name), ("ID", key), *others, ("Email", email), (heading, None)], [_name])


def form_for(system: str, layout: str, roster: Roster | None, heading: str, given: str | None) -> Form:
    match system:
        case "canvas":
            return _canvas(roster, layout == system, heading)
        case "moodle":
            return _moodle(roster, layout == system, heading, given)
        case "blackboard":
            return _blackboard(layout == system, heading)
        case "d2l":
            return _d2l(roster, heading)
    return _for_any_system(roster, heading)
