"""Marks as a table, as CSV, as JSON, as a page, and for Gradescope."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence

from cflang.core.names import Namer
from cflang.core.record import Record
from cflang.core.words import Word, show
from cflang.explain.inline import aside, line, paragraph, table
from cflang.grading.archives import PassedOver
from cflang.grading.downloads.handins import SYSTEMS, Download, Handin
from cflang.grading.marks import Mark, Marked, Status
from cflang.lang.jsonform import dumps
from cflang.phrases import counted, listed
from cflang.render import html
from cflang.render.document import Block, Heading, Note, Role, Source, Span
from cflang.render.glyphs import visible

_UNUSED = "no answer came from it"
SHOWN: dict[Status, tuple[str, Role]] = {
    "right": ("right", "yes"),
    "wrong": ("wrong", "no"),
    "review": ("to review", "unknown"),
    "unusable": ("no usable answer", "dim"),
}


class Marking(Record):
    """A class that is marked, in the order of the names."""

    download: Download
    marked: Sequence[Marked]
    warnings: Sequence[str]


def _cell(earned: float, mark: Mark) -> Span:
    return Span({"review": "?", "unusable": "–"}.get(mark.status, str(earned)), SHOWN[mark.status][1])


def _is_starred(marked: Marked) -> bool:
    return bool(marked.notes) and marked.score < marked.max_score


def _about(result: Marking, each: Marked) -> dict[str, str]:
    """What a course system tells of a submission."""
    if result.download.layout not in SYSTEMS:
        return {}
    handin = result.download.handins[each.name]
    return {"name": handin.name, "id": handin.id, "late": "late" if handin.is_late else ""}


def passed_over(result: Marking) -> list[PassedOver]:
    unused = (PassedOver(f"{m.name}: {file}", _UNUSED) for m in result.marked for file in m.unused)
    return [*result.download.passed_over, *unused]


def found_blocks(download: Download) -> Iterator[Block]:
    handins = download.handins.values()
    students = sum(len(handin.students) for handin in handins)
    count = counted(students, "student")
    if students != len(handins):
        count += f" in {counted(len(handins), 'submission')}"
    if late := sum(handin.is_late for handin in handins):
        count += f", {late} late"
    if download.layout in SYSTEMS:
        yield paragraph(f"Found a {SYSTEMS[download.layout]} download with {count}.")
    elif download.layout == "plain":
        yield paragraph(f"Found a plain layout with {count}, named after their files and folders.")
    else:
        yield paragraph("Found the files of 1 student.")


def passed_over_blocks(result: Marking, most: int) -> Iterator[Block]:
    by_reason: dict[str, list[str]] = {}
    for each in passed_over(result):
        by_reason.setdefault(each.why, []).append(each.name)
    if by_reason:
        rows = ((why, listed(names, most=most)) for why, names in by_reason.items())
        yield table(["passed over, since", "files"], rows)


def warning_blocks(warnings: Sequence[str]) -> Iterator[Block]:
    yield from (Note(line(warning), "warning") for warning in warnings)


def class_blocks(result: Marking) -> Iterator[Block]:
    marked, first = result.marked, result.marked[0]
    about = [_about(result, each) for each in marked]
    facts = [key for key in ("id", "late") if any(known.get(key) for known in about)]
    checks = (f"{check.label} /{check.points}" for check in first.checks)
    rows = (
        [m.name + " *" * _is_starred(m), m.score, *map(known.get, facts), *map(_cell, m.earned, m.marks)]
        for m, known in zip(marked, about)
    )
    yield table(["submission", f"score /{first.max_score}", *facts, *checks], rows, fixed=2)
    mean, open_count = sum(m.score for m in marked) / len(marked), sum(bool(m.to_review) for m in marked)
    yield paragraph(
        f"{counted(len(marked), 'submission')}, mean {mean:.1f} of {first.max_score}; "
        f"{open_count or 'none'} to review."
    )
    statuses = {mark.status for m in marked for mark in m.marks}
    if "review" in statuses:
        yield aside("? is a check that could not be decided, and is to review.")
    if "unusable" in statuses:
        yield aside("– is a check whose answer is missing or cannot be used; the feedback says why.")
    if any(map(_is_starred, marked)):
        yield aside("* lost points and has a note on how it was read, which may be the cause.")


def feedback_blocks(result: Marking, marked: Marked) -> Iterator[Block]:
    yield Heading(line(f"{marked.name}: {marked.score} of {marked.max_score}"))
    about = _about(result, marked)
    if facts := [fact for fact in (about.get("id") and f"id {about['id']}", about.get("late")) if fact]:
        yield aside(", ".join(facts))
    rows = (
        (
            check.label,
            f"{earned}/{check.points}",
            [Span(*SHOWN[mark.status]), f": {mark.feedback}" * bool(mark.feedback)],
        )
        for check, earned, mark in zip(marked.checks, marked.earned, marked.marks)
    )
    yield table(["check", "points", "feedback"], rows)
    if marked.score < marked.max_score:
        yield from (Source(f"{name} = {text}") for name, text in marked.answers.items())
    yield from (Note(line(note)) for note in marked.notes)


def _shared_mistakes(marked: Sequence[Marked]) -> Iterator[Block]:
    """Wrong answers by counterexample: such a group has often made one mistake."""
    for number, check in enumerate(marked[0].checks):
        groups: dict[tuple[Word, str], list[str]] = {}
        for each in marked:
            if (mark := each.marks[number]).witness is not None:
                groups.setdefault(
                    (mark.witness, re.split(r"; only |\. Hint: ", mark.feedback)[0]), []
                ).append(each.name)
        if groups:
            yield paragraph(Span(check.label, "strong"), ": ", Span(check.question, "code"))
            ranked = sorted(groups.items(), key=lambda group: -len(group[1]))
            rows = (
                (Span(show(word), "terminal"), why, len(names), ", ".join(names))
                for (word, why), names in ranked
            )
            yield table(["counterexample", "why", "count", "submissions"], rows)


def html_text(result: Marking, title: str) -> str:
    marked = result.marked
    sections: dict[str, Iterable[Block]] = {
        "Marks": [*found_blocks(result.download), *warning_blocks(result.warnings), *class_blocks(result)],
        "Passed over": passed_over_blocks(result, most=10**9),
        "Wrong answers by counterexample": _shared_mistakes(marked),
        "Feedback": (block for each in marked for block in feedback_blocks(result, each)),
    }
    rendered = {heading: html.render(blocks) for heading, blocks in sections.items()}
    return html.page(
        "".join(f"<h2>{heading}</h2>\n{body}" for heading, body in rendered.items() if body), title
    )


def inert(text: str) -> str:
    """A spreadsheet takes a cell that starts with one of these for a formula."""
    text = visible(text)
    return "'" + text if re.match(r"\s*[-=+@＝＋－＠]", text) else text


def csv_text(result: Marking) -> str:
    """With the byte-order mark that makes Excel read UTF-8."""
    marked, out = result.marked, io.StringIO()
    # All text is quoted, so that a spreadsheet that splits at ; cannot start a cell inside a name.
    writer = csv.writer(out, quoting=csv.QUOTE_NONNUMERIC)
    labels = [inert(check.label) for check in marked[0].checks]
    out.write("\ufeffsubmission,score,max_score,")
    facts = map(Namer(labels).fresh, _about(result, marked[0]))
    writer.writerow([*labels, "review", "notes", *facts])
    writer.writerows(
        [
            inert(m.name),
            m.score,
            m.max_score,
            *m.earned,
            inert("; ".join(m.to_review)),
            inert("; ".join(m.notes)),
            *map(inert, _about(result, m).values()),
        ]
        for m in marked
    )
    return out.getvalue()


def json_text(result: Marking) -> str:
    def about(handin: Handin) -> dict[str, object]:
        students = [{"name": each.name, "id": each.id or None} for each in handin.students]
        return {"name": handin.name, "id": handin.id or None, "late": handin.is_late, "students": students}

    def checks(each: Marked) -> Iterator[dict[str, object]]:
        for check, earned, mark in zip(each.checks, each.earned, each.marks):
            witness = {} if mark.witness is None else {"witness": list(mark.witness)}
            yield {
                "label": check.label,
                "score": earned,
                "max_score": check.points,
                "status": mark.status,
                "feedback": mark.feedback,
                **witness,
            }

    submissions = [
        {
            "submission": m.name,
            "score": m.score,
            "max_score": m.max_score,
            "review": bool(m.to_review),
            "checks": list(checks(m)),
            "notes": list(m.notes),
            **about(result.download.handins[m.name]),
        }
        for m in result.marked
    ]
    data = {
        "format": 1,
        "submissions": submissions,
        "layout": result.download.layout,
        "passed_over": [{"name": each.name, "why": each.why} for each in passed_over(result)],
        "warnings": list(result.warnings),
    }
    return dumps(data, indent=1) + "\n"
