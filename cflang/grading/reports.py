"""Marks as a table, as CSV, as JSON, as a page, and for Gradescope."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator, Sequence

from cflang.core.words import Word, show
from cflang.explain.inline import aside, line, paragraph, table
from cflang.grading.marks import Mark, Marked, Status
from cflang.lang.jsonform import dumps
from cflang.phrases import counted
from cflang.render import html
from cflang.render.document import Block, Heading, Note, Role, Source, Span
from cflang.render.glyphs import visible

_SHOWN: dict[Status, tuple[str, Role]] = {
    "right": ("right", "yes"),
    "wrong": ("wrong", "no"),
    "review": ("to review", "unknown"),
    "unusable": ("no usable answer", "dim"),
}


def _cell(earned: float, mark: Mark) -> Span:
    return Span({"review": "?", "unusable": "–"}.get(mark.status, str(earned)), _SHOWN[mark.status][1])


def _is_starred(marked: Marked) -> bool:
    return bool(marked.notes) and marked.score < marked.max_score


def class_blocks(marked: Sequence[Marked]) -> Iterator[Block]:
    first = marked[0]
    columns = ["submission", f"score /{first.max_score}", *(f"{c.label} /{c.points}" for c in first.checks)]
    yield table(
        columns,
        ([m.name + " *" * _is_starred(m), m.score, *map(_cell, m.earned, m.marks)] for m in marked),
        fixed=2,
    )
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


def feedback_blocks(marked: Marked) -> Iterator[Block]:
    yield Heading(line(f"{marked.name}: {marked.score} of {marked.max_score}"))
    rows = (
        (
            check.label,
            f"{earned}/{check.points}",
            [Span(*_SHOWN[mark.status]), f": {mark.feedback}" * bool(mark.feedback)],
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


def html_text(marked: Sequence[Marked], title: str) -> str:
    sections = {
        "Marks": class_blocks(marked),
        "Wrong answers by counterexample": _shared_mistakes(marked),
        "Feedback": (block for each in marked for block in feedback_blocks(each)),
    }
    rendered = {heading: html.render(blocks) for heading, blocks in sections.items()}
    return html.page(
        "".join(f"<h2>{heading}</h2>\n{body}" for heading, body in rendered.items() if body), title
    )


def _inert(text: str) -> str:
    """A spreadsheet takes a cell that starts with one of these for a formula."""
    text = visible(text)
    return "'" + text if re.match(r"\s*[-=+@＝＋－＠]", text) else text


def csv_text(marked: Sequence[Marked]) -> str:
    """With the byte-order mark that makes Excel read UTF-8."""
    out = io.StringIO()
    # All text is quoted, so that a spreadsheet that splits at ; cannot start a cell inside a name.
    writer = csv.writer(out, quoting=csv.QUOTE_NONNUMERIC)
    labels = [_inert(check.label) for check in marked[0].checks]
    out.write("\ufeffsubmission,score,max_score,")
    writer.writerow([*labels, "review", "notes"])
    writer.writerows(
        [
            _inert(m.name),
            m.score,
            m.max_score,
            *m.earned,
            _inert("; ".join(m.to_review)),
            _inert("; ".join(m.notes)),
        ]
        for m in marked
    )
    return out.getvalue()


def json_text(marked: Sequence[Marked]) -> str:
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
        }
        for m in marked
    ]
    return dumps({"format": 1, "submissions": submissions}, indent=1) + "\n"


def gradescope_text(marked: Marked) -> str:
    """Gradescope shows any test without full points as failed, so the name says when it is only undecided."""
    tests = [
        {
            "name": check.label + " (to review)" * (mark.status == "review"),
            "score": earned,
            "max_score": check.points,
            "output": ": ".join(filter(None, [_SHOWN[mark.status][0], mark.feedback])),
            "output_format": "text",
            "name_format": "text",
        }
        for check, earned, mark in zip(marked.checks, marked.earned, marked.marks)
    ]
    return (
        dumps(
            {
                "score": marked.score,
                "output": "\n".join(marked.notes),
                "output_format": "text",
                "tests": tests,
            },
            indent=1,
        )
        + "\n"
    )
