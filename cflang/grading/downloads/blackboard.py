"""Blackboard: TITLE_USERNAME_attempt_YYYY-MM-DD-hh-mm-ss_FILE, with a receipt for each attempt."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from itertools import takewhile

from cflang.core.record import Record
from cflang.grading.archives import NotRead, PassedOver
from cflang.grading.downloads import typed
from cflang.grading.downloads.attempts import EARLIER, note_on_attempts
from cflang.grading.downloads.entries import Entry
from cflang.grading.downloads.handins import Handin, Sorted, Student
from cflang.grading.downloads.receipts import Receipt, read_receipt
from cflang.grading.filenames import is_litter

_NAME = re.compile(
    r"(?P<owner>.+?_.+?)_(?P<word>[^\W\d_]+)_(?P<time>\d{4}(?:-\d\d){5})"
    r"(?:(?P<receipt>\.txt)|_(?P<file>.+)|(?P<cut>\.\w+))"
)


class _Attempt(Record):
    """`files` has what follows the time in each name."""

    receipts: list[Receipt]
    files: dict[Entry, str]
    gaps: list[str]


_Owners = dict[str, dict[str, _Attempt]]


def _receipt(entry: Entry) -> Receipt | None:
    with suppress(NotRead):
        return None if entry.is_folder else read_receipt(typed.text_in(entry.files()[0]))
    return None


def _titles(owners: _Owners) -> list[str]:
    """A title and a username may both hold `_`. A receipt tells them apart, and so does a whole class."""
    titles = [
        owner[: -len(receipt.username) - 1]
        for owner, attempts in owners.items()
        for attempt in attempts.values()
        for receipt in attempt.receipts
        if owner.lower().endswith(f"_{receipt.username.lower()}")
    ]
    columns = zip(*(owner.split("_")[:-1] for owner in owners))
    shared = "_".join(column[0] for column in takewhile(lambda column: len(set(column)) == 1, columns))
    return [*dict.fromkeys(titles), shared]


def _student(owner: str, attempts: Sequence[_Attempt], titles: Sequence[str]) -> Student:
    for attempt in attempts:
        for receipt in attempt.receipts:
            return Student(receipt.name or receipt.username, receipt.username)
    title = next((title for title in titles if owner.startswith(f"{title}_")), owner.rpartition("_")[0])
    return Student(owner[len(title) + 1 :], owner[len(title) + 1 :])


def _own_names(attempt: _Attempt) -> tuple[dict[Entry, str], list[str]]:
    """The student's name for each file, and those of the files that only the receipt has."""
    originals = {stored: own for receipt in attempt.receipts for stored, own in receipt.originals.items()}
    names = {entry: originals.pop(entry.name, "") for entry in attempt.files}
    unnamed, left = [entry for entry, name in names.items() if not name], list(originals.values())
    if len(unnamed) == len(left) == 1:  # the zip has spelt its name in yet another way
        names[unnamed[0]] = left[0]
    bare = {entry: re.split(r"[/\\]", name)[-1].strip(".") for entry, name in names.items()}
    missing = [name for name in left if not is_litter(name)] if len(left) > len(unnamed) else []
    return {entry: name or attempt.files[entry] for entry, name in bare.items()}, missing


def _handin(student: Student, attempts: Sequence[_Attempt]) -> Handin:
    *earlier, latest = attempts
    names, missing = _own_names(latest)
    files = [file for entry, name in names.items() for file in entry.files_as(name)]
    gaps = [*latest.gaps, *(f"the receipt lists {name}, which is not in the download" for name in missing)]
    for receipt in latest.receipts:
        files += receipt.work.files
        gaps += receipt.work.gaps
    before = [name for attempt in earlier for name in _own_names(attempt)[0].values()]
    return Handin([student], files, notes=note_on_attempts(len(attempts), before, names.values()), gaps=gaps)


def _attempts(entries: Sequence[Entry], skipped: list[PassedOver]) -> tuple[_Owners, list[Entry]]:
    """The attempts by owner and time, and the entries whose names tell neither."""
    named = {entry: found for entry in entries if (found := _NAME.fullmatch(entry.name))}
    receipts = {entry: _receipt(entry) for entry, found in named.items() if found["receipt"]}
    # The word `attempt` is translated.
    words = {"attempt", *(named[entry]["word"] for entry, receipt in receipts.items() if receipt)}
    named = {entry: found for entry, found in named.items() if found["word"] in words}
    owners: _Owners = {}
    for entry, found in named.items():
        attempt = owners.setdefault(found["owner"], {}).setdefault(found["time"], _Attempt([], {}, []))
        if receipt := receipts.get(entry):
            attempt.receipts.append(receipt)
            skipped += [] if receipt.work.files else [PassedOver(entry.name, "it is a receipt")]
        elif entry in receipts:
            attempt.gaps.append(f"the receipt {entry.name} cannot be read")
        else:
            attempt.files[entry] = found["file"] or f"file{found['cut']}"
    return owners, [entry for entry in entries if entry not in named]


def sort(entries: Sequence[Entry], _: Collection[str]) -> Sorted:
    skipped: list[PassedOver] = []
    owners, others = _attempts(entries, skipped)
    listed_in = {
        stored: attempt
        for by_time in owners.values()
        for attempt in by_time.values()
        for receipt in attempt.receipts
        for stored in receipt.originals
    }
    for entry in others:
        if entry.name in listed_in:  # its name is mangled
            listed_in[entry.name].files[entry] = entry.name
    handins, titles = [], _titles(owners)
    for owner, by_time in owners.items():
        attempts = [by_time[time] for time in sorted(by_time)]
        handins.append(_handin(_student(owner, attempts, titles), attempts))
        earlier = (entry for attempt in attempts[:-1] for entry in attempt.files)
        skipped += [PassedOver(entry.name, EARLIER) for entry in earlier]
    warnings = []
    if len(titles) == 1 and "_" in titles[0]:
        warnings.append(
            f"no receipt says where the title ends, so the usernames are what follows {titles[0]}_"
        )
    strays = [entry for entry in others if entry.name not in listed_in]
    return Sorted(handins, strays, skipped, warnings, titles[0])
