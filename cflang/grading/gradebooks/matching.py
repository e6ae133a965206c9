"""Which rows of a roster a submission belongs to. A key is trusted before a name, and nothing is guessed."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable

from cflang.grading.downloads.handins import Student
from cflang.grading.gradebooks.roster import KEYS, Role, Roster, Row, squeezed

# The columns that may hold the id of each system's download. D2L's is in no export.
_OWN_KEYS: dict[str, tuple[Role, ...]] = {
    "canvas": ("id",),
    "moodle": ("participant",),
    "blackboard": ("username",),
    "gradescope": ("sid", "id"),
}


def _key(text: str) -> str:
    """D2L exports a # before each, and a spreadsheet drops leading zeros."""
    text = text.casefold().removeprefix("#")
    return text.lstrip("0") if text.isdecimal() else text


def _words(name: str) -> list[str]:
    """Without accents, and sorted."""
    bare = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    return sorted(re.findall(r"[^\W_]+", re.sub("['’]", "", bare.casefold())))


def _run_together(row: Row) -> list[str]:
    """As Canvas and the names of files have it."""
    surname_first = f"{row['last']}{row['first']}" if row["last"] else row["name"]
    words = row.name.split() or [""]
    return [squeezed(surname_first), squeezed("".join([words[-1], *words[:-1]]))]


def shares_a_name(student: Student, row: Row) -> bool:
    """Whether some part of the roster's name is in the download's, which may be run together."""
    ours = "".join(_words(student.name))
    return student.name == student.id or not row.name or any(word in ours for word in _words(row.name))


class Matcher:
    def __init__(self, roster: Roster, layout: str) -> None:
        self._roster, self._layout = roster, layout
        self._own = [role for role in _OWN_KEYS.get(layout, ()) if role in roster.columns]
        self._by_hand = self._index(lambda row: [_key(row["submission"])])
        self._by_group = self._index(lambda row: [squeezed(row["group"])])
        self._by_own_key = self._index(lambda row: [row.participant[1], *(_key(row[r]) for r in self._own)])
        self._by_any_key = self._index(lambda row: [_key(row[role]) for role in KEYS])
        self._by_mailbox = self._index(lambda row: [_key(row["email"].partition("@")[0])])
        self._by_name = self._index(lambda row: [squeezed(row.name)])
        self._by_surname = self._index(_run_together)
        self._by_words = self._index(lambda row: [" ".join(_words(row.name))])

    def _index(self, keys_of: Callable[[Row], Iterable[str]]) -> Callable[[str], list[Row]]:
        index: dict[str, list[Row]] = {}
        for row in self._roster.rows:
            for key in filter(None, set(keys_of(row))):
                index.setdefault(key, []).append(row)
        return lambda key: index.get(key, [])

    def members(self, student: Student, submission: str) -> list[Row]:
        """The rows that all get the mark: those that name the submission, or the members of a group."""
        by_hand = self._by_hand(_key(submission)) or self._by_hand(_key(student.id))
        if by_hand or self._layout not in ("canvas", "moodle", "plain"):
            return by_hand
        return self._by_group(squeezed(student.name))

    def _is_the_participant(self, student: Student, row: Row) -> bool:
        """A group's id looks just like a participant's, so the name must agree too."""
        ours, theirs = set(_words(student.name)), set(_words(row.name))
        is_hidden = squeezed(student.name) == squeezed(row.participant[0])
        return is_hidden or (bool(theirs) and (ours <= theirs or theirs <= ours))

    def _with_key(self, student: Student) -> list[Row]:
        if self._layout in ("plain", "single"):
            return self._by_any_key(_key(student.name)) or self._by_mailbox(_key(student.name))
        rows = self._by_own_key(_key(student.id)) if self._own else []
        if self._layout == "moodle":
            return [row for row in rows if self._is_the_participant(student, row)]
        return rows or self._by_any_key(_key(student.email))

    def candidates(self, student: Student) -> list[Row]:
        """The rows that could each be this student's."""
        if student.is_anonymous:
            return []
        rows = self._with_key(student)
        if not rows:
            name = squeezed(student.name)
            rows = (
                self._by_name(name)
                or self._by_surname(name)
                or self._by_words(" ".join(_words(student.name)))
            )
            # A namesake with another id is somebody else.
            rows = [row for row in rows if not (student.id and any(row[role] for role in self._own))]
        return [row for row in rows if not row["submission"]]
