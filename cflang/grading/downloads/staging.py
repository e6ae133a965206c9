"""Laying out one submission under the student's own file names, and what follows if some of it is lost."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from cflang.grading.archives import Unpacker, is_zip
from cflang.grading.downloads.handins import Handin
from cflang.grading.filenames import may_be_answer
from cflang.grading.marks import Mark
from cflang.phrases import listed


def laid_out(handin: Handin, folder: Path) -> Handin:
    """The same submission, with a place."""
    if handin.place:
        return handin
    unpacker = Unpacker()
    unpacker.unpack(handin.files, folder)
    notes, gaps, doubt = list(handin.notes), list(handin.gaps), handin.doubt
    for lost in unpacker.passed_over[:10]:
        matters = may_be_answer(lost.name) or is_zip(lost.name)
        (gaps if matters else notes).append(f"{lost.name} was not read: {lost.why}")
    if clashes := [name for name in unpacker.clashes if may_be_answer(name) or is_zip(name)]:
        doubt = f"there are different files named {listed(clashes)}"
    return Handin(handin.students, handin.files, folder, handin.is_late, notes, gaps, doubt)


def with_doubts(mark: Mark, handin: Handin, doubts: Sequence[str]) -> Mark:
    """An answer may lie in what is out of reach, so its absence is no verdict."""
    if handin.doubt:
        return Mark("review", handin.doubt)
    if handin.gaps and mark.status == "unusable":
        return Mark("review", handin.gaps[0])
    if doubts and mark.status in ("wrong", "unusable"):
        return Mark("review", f"{doubts[0]}; as it was read, {mark.feedback}", mark.witness)
    return mark
