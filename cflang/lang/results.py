"""What running a statement gives."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal

from cflang.core.errors import CflangError, Place
from cflang.explain.inline import aside, line, paragraph
from cflang.lang.display import outcome_blocks, summary
from cflang.lang.jsonform import evidence_data, kind_and_data
from cflang.lang.values import Outcome, verdict_of
from cflang.render.document import Block, Flow, Note, Source, Span


@dataclass(frozen=True)
class Result:
    """`label` is the name of a binding, the text of a `print`, or what an assertion or a check is for."""

    statement: Literal["show", "bind", "assert", "check", "print", "use", "error"]
    place: Place
    outcome: Outcome = field(default_factory=lambda: Outcome(None))
    notes: Sequence[str] = ()
    label: str = ""
    with_steps: bool = False
    loop: str = ""  # the values of the loop variables
    error: CflangError | None = None
    points: float = 0

    @property
    def status(self) -> int:
        if self.error:
            return self.error.status
        verdict = verdict_of(self.outcome.value)
        return int(self.statement in ("assert", "check") and not (verdict and verdict.value))

    @property
    def is_quiet(self) -> bool:
        """Whether a script passes over it in silence."""
        return self.statement in ("bind", "use") and not self.notes and not self.with_steps

    @property
    def is_data(self) -> bool:
        """Whether it is a line of the JSON output, and so one of the results in Python."""
        return not self.is_quiet and self.statement != "print"

    def echo(self) -> Source:
        margin = " " * (self.place.column - 1)
        text = self.place.text.replace("\n" + margin, "\n") if "\n" in self.place.text else self.place.text
        return Source(text + (f"   # {self.loop}" if self.loop else ""), echo=True)

    def blocks(self, echo: bool = False) -> Iterator[Block]:
        notes = [Note(line(note)) for note in self.notes]
        if self.error:
            yield from notes
            yield from _error_blocks(self.error)
        elif self.statement == "print":
            yield paragraph(self.label)
        elif self.statement in ("assert", "check"):
            yield from self._assertion()
            yield from notes
        elif self.statement == "show" or self.with_steps:
            if echo:
                yield self.echo()
            yield from outcome_blocks(self.outcome, self.with_steps)
            yield from notes
        else:
            what = (
                f"{self.label} is {summary(self.outcome.value)}" if self.statement == "bind" else self.label
            )
            yield aside(f"line {self.place.line}: {what}" if echo else what)
            yield from notes

    def _assertion(self) -> Iterator[Block]:
        text = " ".join(self.echo().text.split())
        if not self.status:
            yield paragraph(Span("✓ ", "yes"), Span(text, "code"))
            return
        yield paragraph(Span("✗ ", "no"), Span(text, "code"))
        where = f"{self.place.file}:{self.place.line}: " if not self.place.file.startswith("<") else ""
        failure = "the assertion failed" if self.statement == "assert" else "the check failed"
        yield paragraph(where, Span(failure, "no"), f": {self.label}" if self.label else "")
        yield from outcome_blocks(self.outcome)

    def data(self) -> dict[str, object]:
        """The JSON object."""
        data: dict[str, object] = {"line": self.place.line}
        if self.error:
            message = f"{self.error.message}; {self.error.hint}" if self.error.hint else self.error.message
            data |= {"column": self.place.column, "kind": "error", "value": message, "hint": self.error.hint}
            return data | {"file": self.place.file, "status": self.error.status, "notes": list(self.notes)}
        verdict = verdict_of(self.outcome.value)
        if verdict and self.statement in ("assert", "check"):
            data |= {"kind": self.statement, "value": verdict.value}
        elif self.statement in ("use", "print"):
            data |= {"kind": self.statement, "value": self.label}
        else:
            data["kind"], data["value"] = kind_and_data(self.outcome.value)
        if verdict:
            data |= evidence_data(verdict)
        if self.outcome.details:
            data |= self.outcome.details()
        if self.label and (
            key := {"bind": "name", "assert": "message", "check": "label"}.get(self.statement)
        ):
            data[key] = self.label
        if self.statement == "check":
            data["points"] = self.points
        return data | {"notes": list(self.notes)}


def _error_blocks(error: CflangError) -> Iterator[Block]:
    from cflang.render.boxes import width_of
    from cflang.render.glyphs import visible

    place = error.place
    if place is None or not place.source:
        yield paragraph(Span("cflang: ", "no"), error.message, f"; {error.hint}" if error.hint else "")
        return
    yield paragraph(Span(f"{place.file}:{place.line}:{place.column}: ", "no"), Span(error.message, "strong"))
    before = place.source[place.start - place.column + 1 : place.start]
    rest = place.source[place.start : place.start + 200].partition("\n")[0]
    before = visible(before if len(before) <= 44 else "…" + before[-36:])
    rest = rest if len(before + rest) <= 70 else rest[: 69 - len(before)] + "…"
    marked = visible(rest[: place.end - place.start])
    gutter = f"  {place.line} │ "
    blank = Span(" " * (len(gutter) - 2) + "│ ", "dim")
    yield Flow([(Span(gutter, "dim"), Span(before + rest, "code"))])
    carets = (blank, Span(" " * width_of([Span(before)]) + "^" * max(1, width_of([Span(marked)])), "no"))
    if width_of(carets) + len(error.hint) < 78:
        yield Flow([(*carets, Span(f" {error.hint}"))])
    else:
        yield Flow([carets])
        yield Note(line(error.hint), "help")
