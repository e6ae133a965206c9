"""Which column of the gradebook gets the marks."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence

from cflang.core.errors import CflangError
from cflang.core.record import Record
from cflang.grading.gradebooks.roster import Roster, squeezed
from cflang.phrases import listed

# The heading of an assignment in each system's export.
_ASSIGNMENT = {
    "canvas": r"(?P<title>.+?) ?\(\d+\)",
    "blackboard": r"(?P<title>.+?) *(?:\[[^\[\]\d]*(?P<points>\d+(?:[.,]\d+)?)?[^\[\]]*\])? *\| *\d+",
    "d2l": r"(?P<title>.+) Points Grade(?: *<(?:.*MaxPoints:(?P<points>\d+(?:[.,]\d+)?))?.*>)?",
}
_IF_UNKNOWN = {
    "canvas": "Canvas takes that for a new assignment, unless one has exactly this title",
    "blackboard": "Blackboard makes a new text column of that, since it lacks the id of a column",
    "d2l": "D2L needs a grade item of exactly this name",
}


class Column(Record):
    heading: str
    title: str
    points: float | None = None
    has_marks: bool = False


def _as_assignment(system: str, heading: str) -> re.Match[str] | None:
    if system not in _ASSIGNMENT:
        return None
    return re.fullmatch(_ASSIGNMENT[system], unicodedata.normalize("NFKC", heading), re.IGNORECASE)


def _assignments(system: str, roster: Roster) -> Iterator[Column]:
    for at, heading in enumerate(roster.headings):
        if found := _as_assignment(system, heading):
            points = found.groupdict().get("points") or (roster.points[at] if roster.points else "")
            worth = float(points.replace(",", ".")) if re.fullmatch(r"\d+(?:[.,]\d+)?", points) else None
            has_marks = any(re.search(r"\d", row.cells[at]) for row in roster.rows)
            yield Column(heading, found["title"], worth, has_marks)


def _is_a_total(column: Column) -> bool:
    return squeezed(column.title) in ("total", "weightedtotal", "overallgrade")


def _fitting(known: Sequence[Column], wanted: str) -> Column | None:
    fitting = [column for column in known if wanted in (column.heading, column.title)]
    fitting = fitting or [column for column in known if squeezed(column.title) == squeezed(wanted)]
    if len(fitting) > 1:
        headings = listed((f'"{column.heading}"' for column in fitting), "or")
        raise CflangError(f"more than one assignment is called {wanted}", f"give --column {headings}")
    return next(iter(fitting), None)


def _if_worth_otherwise(column: Column, points: float) -> list[str]:
    if column.points in (None, points):
        return []
    what = f"{column.title} is worth {column.points:g} in the gradebook, and the sheet has {points:g} points"
    return [f"{what}; the marks are not scaled"]


def _new_column(system: str, known: Sequence[Column], wanted: str, is_given: bool) -> tuple[str, list[str]]:
    is_whole, warnings = _as_assignment(system, wanted), []
    if system in _IF_UNKNOWN and (known or not is_given or (system == "blackboard" and not is_whole)):
        advice = "Give the gradebook's own export as --roster, or the heading as --column"
        if known:
            advice = f"Choose {listed((column.title for column in known), 'or')} with --column"
        warnings.append(f'the marks are headed "{wanted}": {_IF_UNKNOWN[system]}. {advice}')
    return f"{wanted} Points Grade" if system == "d2l" and not is_whole else wanted, warnings


def choose_column(
    system: str, roster: Roster | None, given: str | None, title: str, points: float
) -> tuple[str, list[str]]:
    """Its heading, and warnings. `title` is the likely one, if the instructor has `given` none."""
    known = [column for column in _assignments(system, roster) if not _is_a_total(column)] if roster else []
    column = _fitting(known, given or title)
    if not column and not given and len(known) == 1 and not known[0].has_marks:
        column = known[0]
    if column:
        return column.heading, _if_worth_otherwise(column, points)
    return _new_column(system, known, given or title, bool(given))
