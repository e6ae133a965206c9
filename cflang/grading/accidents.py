"""Results that are more likely an accident than the class's doing, each with its likely cause."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence

from cflang.core.words import show
from cflang.grading.downloads.handins import Download
from cflang.grading.filenames import may_be_answer, suffix
from cflang.grading.marks import Mark, Marked
from cflang.phrases import counted, listed

_A_PATTERN = 3  # fewer alike may be chance
_A_CLASS = 8  # of whom somebody is expected to pass each check


def _are_most(count: int, among: Sequence[object]) -> bool:
    return 2 * count > len(among)


def _commonest(cases: Sequence[tuple[Marked, Mark]]) -> str:
    """Reasons are alike if they differ only in places, numbers and the names of files."""
    shapes = [re.sub(r"\S*[.:/]\S+|\d+", "", mark.feedback)[:60] for _, mark in cases]
    each, mark = cases[shapes.index(Counter(shapes).most_common(1)[0][0])]
    return f"For {each.name}: {mark.feedback}"


def _why_unusable(cases: Sequence[tuple[Marked, Mark]], download: Download, asked: Collection[str]) -> str:
    unreadable = [each for each, _ in cases if each.files and not any(map(may_be_answer, each.files))]
    if _are_most(len(unreadable), cases):
        kinds = sorted({suffix(file) or file for each in unreadable for file in each.files})
        return f"the files are {listed(kinds)}, and an answer must be plain text or a JFLAP file"
    if _are_most(sum(not each.files and not each.notes for each, _ in cases), cases):
        return "the submissions are empty"
    if _are_most(sum(" must be " in mark.feedback for each, mark in cases if each.answers), cases):
        return f"the sheet asks for another kind of answer than the class gave. {_commonest(cases)}"
    if not _are_most(sum(mark.feedback.startswith("there is no answer") for _, mark in cases), cases):
        return f"the files are not in a form that the sheet can read. {_commonest(cases)}"
    cause = f"the class did not use the sheet's names, {listed(asked)}"
    if download.layout == "plain" and len(asked) > 1 and all(len(each.files) == 1 for each, _ in cases):
        cause += ", or each student's files need a folder of their own (for one student, add --single)"
    return f"{cause}. {_commonest(cases)}"


def _unusable(marked: Sequence[Marked], download: Download, asked: Collection[str]) -> Iterator[str]:
    labels: dict[tuple[int, str], list[str]] = {}
    for number, check in enumerate(marked[0].checks):
        cases = [(each, each.marks[number]) for each in marked if each.marks[number].status == "unusable"]
        if len(cases) == len(marked) or (len(cases) >= _A_PATTERN and _are_most(len(cases), marked)):
            labels.setdefault((len(cases), _why_unusable(cases, download, asked)), []).append(check.label)
    for (count, cause), failed in labels.items():
        who = "nobody has a" if count == len(marked) else f"{count} of {len(marked)} have no"
        where = "" if len(failed) == len(marked[0].checks) else f" for {_checks(failed)}"
        yield f"{who} usable answer{where}. The likely cause: {cause}"


def _checks(labels: Sequence[str]) -> str:
    quoted = listed((f'"{label}"' for label in labels), most=4)
    return f"the checks {quoted}" if labels[1:] else f"the check {quoted}"


def _failed_by_all(marked: Sequence[Marked]) -> Iterator[str]:
    hopeless = []
    for number, check in enumerate(marked[0].checks):
        marks = [each.marks[number] for each in marked if each.marks[number].status != "unusable"]
        if len(marks) < 2 or any(mark.status != "wrong" for mark in marks):
            continue
        [(witness, count)] = Counter(mark.witness for mark in marks).most_common(1)
        if witness is not None and count >= _A_PATTERN and _are_most(count, marks):
            yield (
                f"nobody passes {_checks([check.label])}, and {count} of {len(marks)} fail on {show(witness)}. "
                "The likely cause: the sheet and the exercise differ on that word"
            )
        elif len(marks) >= _A_CLASS or not any(each.score for each in marked):
            hopeless.append(check.label)
    if hopeless:
        yield f"nobody passes {_checks(hopeless)}. The likely cause: the sheet is for another exercise"


def _undecided(marked: Sequence[Marked]) -> Iterator[str]:
    cases = [(each, mark) for each in marked for mark in each.marks if mark.status == "review"]
    count = sum(bool(each.to_review) for each in marked)
    if count < min(_A_PATTERN, len(marked)) or not _are_most(count, marked):
        return
    if _are_most(sum("time limit" in mark.feedback for _, mark in cases), cases):
        cause = "--timeout is too short for this sheet"
    elif _are_most(sum(bool(e.answers) and "be the answer" not in m.feedback for e, m in cases), cases):
        cause = "the sheet asks what cflang cannot decide; `upto` would mark by short words"
    else:
        cause = "it is not clear where the answers are"
    yield f"{count} of {len(marked)} are left to review. The likely cause: {cause}. {_commonest(cases)}"


def _a_class_as_one(marked: Sequence[Marked], asked: Collection[str]) -> Iterator[str]:
    for each in marked if len(marked) < _A_PATTERN else ():
        count = sum(map(may_be_answer, each.files))
        if count >= _A_PATTERN * len(asked) and (each.to_review or not each.answers):
            yield (
                f"{each.name} was taken for one submission, and has {counted(count, 'file')} that may be "
                "answers. If it holds a class, give cflang the folder in which each entry is a student's"
            )


def accidents(marked: Sequence[Marked], download: Download, asked: Collection[str]) -> Iterator[str]:
    yield from _a_class_as_one(marked, asked)
    if download.layout != "single":  # for one student, the feedback says it all
        yield from _unusable(marked, download, asked)
        yield from _failed_by_all(marked)
        yield from _undecided(marked)
