"""Gradescope's export: a folder submission_N for each submission, and a file that says whose each is."""

from __future__ import annotations

import re
from base64 import b64decode
from collections.abc import Collection, Sequence

from cflang.grading.archives import NotRead, PassedOver
from cflang.grading.downloads import typed
from cflang.grading.downloads.entries import Entry
from cflang.grading.downloads.handins import Handin, Sorted, Student
from cflang.phrases import listed

METADATA = "submission_metadata.yml"


def _field(mapping: object, key: str) -> object:
    """Ruby writes a symbol with a colon before it."""
    return mapping.get(f":{key}", mapping.get(key)) if isinstance(mapping, dict) else None


def _student(submitter: object) -> Student:
    values = (_field(submitter, key) for key in ("name", "sid", "email"))
    name, sid, email = (v.strip() if isinstance(v, str) and v not in ("~", "null") else "" for v in values)
    return Student(name or email or sid, sid, email)


def _submitters(text: str) -> dict[str, list[Student]]:
    import yaml

    class Loader(getattr(yaml, "CBaseLoader", yaml.BaseLoader)):  # type: ignore[misc]
        """It makes only text, lists and mappings, so an id keeps its leading zeros."""

    Loader.add_constructor("!binary", lambda _, node: b64decode(node.value).decode(errors="replace"))
    try:
        data = yaml.load(text, Loader)
    except (yaml.YAMLError, ValueError, TypeError, RecursionError) as error:
        mark = getattr(error, "problem_mark", None)
        raise NotRead(f"line {mark.line + 1} is not valid YAML" if mark else "it is not valid YAML") from None
    if not isinstance(data, dict):
        raise NotRead("it lists no submissions")
    lists = {str(folder): _field(facts, "submitters") for folder, facts in data.items()}
    return {
        folder: [student for student in map(_student, each) if student.name]
        for folder, each in lists.items()
        if isinstance(each, list)
    }


def sort(entries: Sequence[Entry], _: Collection[str]) -> Sorted:
    metadata = next((entry for entry in entries if entry.name == METADATA and not entry.is_folder), None)
    if not metadata:
        return Sorted([], entries)
    warnings = []
    try:
        submitters = _submitters(typed.text_in(metadata.files()[0], 1 << 28))
    except NotRead as why:
        submitters = {}
        warnings.append(f"{METADATA} was not read, so the submissions go by their folders: {why}")
    handins, strays, nameless = [], [], []
    for entry in entries:
        if entry.name in submitters or re.fullmatch(r"submission_\d+", entry.name):
            students = submitters.pop(entry.name, [])
            nameless += [] if students else [entry.name]
            handins.append(Handin(students or [Student(entry.name, is_anonymous=True)], entry.files()))
        elif entry is not metadata:
            strays.append(entry)
    if nameless and not warnings:
        warnings.append(f"{METADATA} names nobody for {listed(nameless)}")
    for folder, students in submitters.items():
        gap = f"{METADATA} lists {folder}, which is not in the download"
        handins.append(Handin(students or [Student(folder, is_anonymous=True)], gaps=[gap]))
    return Sorted(handins, strays, [PassedOver(METADATA, "it says whose each folder is")], warnings)
