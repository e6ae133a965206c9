"""No course system: each entry is a submission, named after its file."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Sequence
from contextlib import suppress

from cflang.grading.archives import NotRead, is_zip
from cflang.grading.downloads.entries import Entry
from cflang.grading.downloads.handins import Handin, Sorted, Student
from cflang.grading.downloads.typed import text_in
from cflang.grading.filenames import answers_mentioned, stem
from cflang.phrases import listed


def as_handin(entry: Entry, name: str) -> Handin:
    return Handin([Student(name)], () if entry.place else entry.files(), entry.place)


def are_one_students(entries: Sequence[Entry], asked: Collection[str]) -> bool:
    """Whether at least half are files named after the answers."""
    return 0 < len(entries) <= 2 * sum(stem(entry.name) in asked and not entry.is_folder for entry in entries)


def _text(entry: Entry) -> str:
    with suppress(NotRead):
        return text_in(entry.files()[0])
    return ""


def _may_have_all_answers(text: str, asked: Collection[str]) -> bool:
    if len(asked) > 1:
        return set(re.findall(r"[\w']+", text)) >= set(asked)
    return bool(re.search("->|→|[=<]", text)) or len(text.split()) == 1


def are_a_class(work: Sequence[Entry], asked: Collection[str]) -> bool:
    """Of what lies in a folder that is alone, which may be around the class or be the only student's."""
    files = [entry for entry in work if not entry.is_folder and not is_zip(entry.name)]
    answers = {name.lower() for name in asked}
    if any(stem(entry.name).lower() in answers for entry in files):
        return False
    if len(work) > len(asked) + 2:
        return True
    mentioned = Counter(name for entry in files for name in answers_mentioned(entry.name, asked))
    if mentioned:
        return max(mentioned.values()) > 1
    texts = list(map(_text, files))
    if any(f'{entry.name}"' in text for entry in files for text in texts):  # a script loads another file
        return False
    return len(work) - len(files) + sum(_may_have_all_answers(text, asked) for text in texts) > 1


def _by_prefix(entries: Sequence[Entry], asked: Collection[str]) -> list[Handin]:
    """ann_G.txt and ann_P.jff are one student's, if every file is named in that way."""
    pattern = re.compile(rf"(.+?)[ _.-]+({'|'.join(map(re.escape, asked))})")
    by_student: dict[str, list[tuple[Entry, str]]] = {}
    spelt: dict[str, str] = {}
    for entry in entries:
        if entry.is_folder or not (found := pattern.fullmatch(stem(entry.name))):
            return []
        name = spelt.setdefault(found[1].casefold(), found[1])
        by_student.setdefault(name, []).append((entry, entry.name[found.start(2) :]))
    return [
        Handin([Student(name)], [file for entry, own in work for file in entry.files_as(own)])
        for name, work in by_student.items()
    ]


def sort(entries: Sequence[Entry], asked: Collection[str]) -> Sorted:
    if len(asked) > 1 and 0 < len(grouped := _by_prefix(entries, asked)) < len(entries):
        return Sorted(grouped)
    # A file's name is taken without its extension, unless two would then be the same.
    stems = {entry: entry.name if entry.is_folder else stem(entry.name) for entry in entries}
    uses = Counter([*stems.values(), *(entry.name for entry in entries if entry.name != stems[entry])])
    handins = [as_handin(entry, name if uses[name] == 1 else entry.name) for entry, name in stems.items()]
    if alike := [entry.name for entry, name in stems.items() if uses[name] > 1]:
        advice = "put the files of one student in a folder"
        return Sorted(handins, warnings=[f"{listed(alike)} are each marked as a submission; {advice}"])
    return Sorted(handins)
