"""Exercise links: a sheet as `cflang grade` takes it, marked against what the student has typed."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import takewhile
from pathlib import Path
from tempfile import TemporaryDirectory

from cflang.core.errors import CflangError, Place, Unavailable
from cflang.core.language import Language
from cflang.explain.inline import aside, line, paragraph
from cflang.formats.files import normalised
from cflang.grading.marks import Check, Mark, Marked
from cflang.grading.sheet import Sheet
from cflang.grading.submission import Submission
from cflang.lang.display import outcome_blocks
from cflang.lang.values import Outcome
from cflang.page.cards import html_of, span_in
from cflang.render.document import Block, Heading, Note, Span

_SECONDS = 1_000_000  # the student has the Stop button
_SIGNS = {
    "right": Span("✓ ", "yes"),
    "wrong": Span("✗ ", "no"),
    "review": Span("? ", "unknown"),
    "unusable": Span("✗ ", "no"),
}
# How an answer of each kind is typed. It shows in the empty editor.
_SHAPES = {
    "grammar": "Type a grammar, such as\nS -> aSA | ε\nA -> b",
    "pda": "Draw a PDA, or type one, such as\nstart p; stack Z; final q\np, a, Z -> q, AZ",
    "dfa": "Draw a DFA, or type one, such as\nstart p; final q\np, a -> q",
    "nfa": "Draw an NFA, or type one, such as\nstart p; final q\np, a -> q",
    "regex": "Type a regular expression, such as\n(a|b)*c",
    "word": "Type a word",
    "number": "Type a number",
    "text": "Type your working",
    "table": "Type the table with a row on each line, such as\nA,C B\n-",
}


@lru_cache(maxsize=1)
def _sheet(text: str) -> Sheet:
    with TemporaryDirectory() as folder:
        path = Path(folder, "the sheet")
        path.write_text(text, encoding="utf-8", errors="replace")
        try:
            return Sheet(path, {}, None)
        except CflangError as error:
            raise _sheets_fault(error, path) from None


def _sheets_fault(error: CflangError, path: Path) -> CflangError:
    where = f"line {error.place.line} of the sheet: " if error.place else ""
    return CflangError(where + error.message.replace(str(path), path.name), error.hint)


def describe(sheet: str) -> dict[str, object]:
    """The answers that a sheet asks for, and its opening comment, which is likely to be its statement."""
    comment = takewhile(lambda text: re.match(r"# ?\S", text), sheet.splitlines())
    return {
        "answers": [
            {"name": name, "shape": _SHAPES.get(options.get("kind", ""), "Type your answer")}
            for name, options in _sheet(sheet).asked.items()
        ],
        "statement": " ".join(text[1:].strip() for text in comment),
    }


def _file_of(sheet: Sheet, name: str) -> str:
    """Working is read only when a check needs it, so an error in it must say which answer it is in."""
    return f"answer{list(sheet.asked).index(name)}" if sheet.asked[name].get("kind") == "text" else "answer"


def _read(sheet: Sheet, name: str, text: str, notes: list[str]) -> Outcome | Unavailable:
    """Each answer is a submission of one file."""
    if not text.strip():
        return Unavailable(f"the answer {name} is still empty")
    with TemporaryDirectory() as folder:
        path = Path(folder, _file_of(sheet, name)).resolve()
        path.write_text(text, encoding="utf-8", errors="replace")
        submission = Submission(path, [name], sheet.limits, None, _SECONDS)
        answer = submission.answer(name, sheet.asked[name])
    notes += submission.notes
    return answer


def _problem(text: str, file: str, messages: Sequence[str]) -> dict[str, object] | None:
    """The grader keeps only the words of an error, which name its line and column."""
    if not (found := re.search(rf"\b{file}:(\d+):(\d+): (.*)", "\n".join(messages))):
        return None
    source = normalised(text)
    start = sum(len(row) + 1 for row in source.split("\n")[: int(found[1]) - 1]) + int(found[2]) - 1
    end = start + len(re.split(r"\s", source[start:], maxsplit=1)[0])
    return {"span": span_in(text, Place("", source, start, end)), "message": found[3], "hint": ""}


def _placed(message: str) -> str:
    """The student knows of no file."""
    return re.sub(
        r"\banswer\d*:(?:(\d+)(?::\d+)?:)? ", lambda at: f"line {at[1]}: " if at[1] else "", message
    )


def _mark_blocks(check: Check, mark: Mark, earned: float, is_repeat: bool) -> Iterator[Block]:
    points = "not decided" if mark.status == "review" else f"{earned:g} of {check.points:g}"
    yield paragraph(_SIGNS[mark.status], Span(check.label, "strong"), Span(f"  ({points})", "dim"))
    if mark.feedback and not is_repeat:
        yield paragraph(_placed(mark.feedback))


def _summary(marked: Marked) -> str:
    if all(mark.status == "right" for mark in marked.marks):
        return "Every check passes"
    undecided = f", with {len(marked.to_review)} not decided" if marked.to_review else ""
    return f"{marked.score:g} of {marked.max_score:g} points{undecided}"


def _cards(marked: Marked, answers: Mapping[str, Outcome | Unavailable]) -> Iterator[dict[str, object]]:
    yield {"kind": "score", "html": html_of([Heading(line(_summary(marked)))])}
    for number, (check, mark) in enumerate(zip(marked.checks, marked.marks)):
        is_repeat = mark.status == "unusable" and mark in marked.marks[:number]
        blocks = _mark_blocks(check, mark, marked.earned[number], is_repeat)
        yield {"kind": mark.status, "html": html_of(blocks)}
    read: list[Block] = [Note(line(_placed(note))) for note in marked.notes]
    for name, answer in answers.items():
        if isinstance(answer, Outcome) and isinstance(answer.value, Language):
            read += [aside(f"Your answer {name} was read as:"), *outcome_blocks(Outcome(answer.value))]
    yield {"kind": "print", "html": html_of(read)}


def mark(sheet: str, answers: Sequence[str]) -> dict[str, object]:
    """`answers` has the texts in the order of `describe`, and `problems` has the error in each, if it has one."""
    ready, notes = _sheet(sheet), list[str]()
    texts = dict(zip(ready.asked, [*answers, *[""] * len(ready.asked)]))
    read = {name: _read(ready, name, text, notes) for name, text in texts.items()}
    marks: dict[int, Mark] = {}

    def hear(number: int, mark: Mark | None) -> None:
        if mark:
            marks[number] = mark

    try:
        ready.mark(read, _SECONDS, hear)
    except CflangError as error:
        raise _sheets_fault(error, ready.path) from None
    checks = list(ready.checks.values())
    unreached = Mark("review", "the sheet ended before this check")
    marked = Marked("", checks, [marks.get(n, unreached) for n in range(len(checks))], notes, {})

    def problem(name: str) -> dict[str, object] | None:
        answer, file = read[name], _file_of(ready, name)
        if isinstance(answer, Unavailable):
            return _problem(texts[name], file, [answer.message])
        return (
            None
            if file == "answer"
            else _problem(texts[name], file, [each.feedback for each in marked.marks])
        )

    return {
        "summary": _summary(marked),
        "cards": list(_cards(marked, read)),
        "problems": list(map(problem, read)),
    }
