"""`compare`: all that is known about a wrong answer, on one screen."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from cflang.core.budget import attempt
from cflang.core.descriptions.describing import describe
from cflang.core.descriptions.results import Guessed, NotFound, Proved
from cflang.core.facts import searches as facts
from cflang.core.language import Language
from cflang.core.languages.finite import Finite
from cflang.core.mending.answers import Final, Written
from cflang.core.mending.blame import Blame
from cflang.core.questions import diagnosis
from cflang.core.words import alphabet_of, show
from cflang.explain import layout
from cflang.explain.clues import no_small_mend
from cflang.explain.descriptions import mappings_in_words
from cflang.explain.diagnosis import part_text
from cflang.explain.inline import aside, joined, line, table
from cflang.formats.literals import write_language
from cflang.lang import witnesses
from cflang.lang.inclusions import answered, hint_for, note_own_terminals, sides_of
from cflang.lang.jsonform import part_data
from cflang.lang.logic import question
from cflang.lang.table import Call
from cflang.lang.values import Outcome, Report
from cflang.render.document import Block, Line, Note, Span


class _Diagnosis:
    """What takes time is found only when it is shown."""

    def __init__(
        self, call: Call, answer: witnesses.Party, wanted: witnesses.Party, upto: int | None, effort: int
    ) -> None:
        self.answer, self.wanted, self.upto, self.effort = answer, wanted, upto, effort
        self.target = target = wanted.language
        self.alphabet = alphabet_of([*answer.language.alphabet, *target.alphabet])
        self.taken = {*self.alphabet, *call.interpreter.names}
        self.extra = diagnosis.excess(answer.language, target, upto, effort)
        self.missing = diagnosis.excess(target, answer.language, upto, effort)
        self.equality = diagnosis.equality(self.extra, self.missing)
        self.is_large = witnesses.is_large_pair(answer.language, target)
        is_wrong = self.equality.holds is False and isinstance(answer.language, Written)
        self.is_describable = is_wrong and not self.is_large

    @cached_property
    def blame(self) -> Blame | None:
        if not self.extra.words or not isinstance(self.answer.language, Written):
            return None
        return diagnosis.blame(self.answer.language, self.target, self.extra.words[0], self.upto, self.effort)

    @cached_property
    def description(self) -> Proved | Guessed | None:
        if self.is_describable:
            with attempt(20_000_000 * self.effort):
                found = describe(self.answer.language, self.taken, self.effort)
                return None if isinstance(found, NotFound) else found
        return None

    def _words(self, excess: diagnosis.Excess) -> Line:
        if excess.words:
            return joined(((Span(show(word, self.alphabet), "terminal"),) for word in excess.words), ", ")
        found = excess.comparison
        return line(
            "none (proved)" if found.proof and self.upto is None else f"none up to length {found.reached}"
        )

    def rows(self) -> Iterator[tuple[str, object]]:
        for kind, excess in (("extra", self.extra), ("missing", self.missing)):
            yield f"{'first' if excess.comparison.is_first else 'some'} {kind} words", self._words(excess)
        if self.blame and not self.blame.has_right_word:
            yield "right words", f"none up to length {self.blame.reached}"
        elif self.blame and self.blame.parts:
            texts = ((Span(part_text(part, self.answer.language), "code"),) for part in self.blame.parts)
            yield (
                "used by extra words only",
                [joined(texts, "; "), Span(f" (up to length {self.blame.reached})", "dim")],
            )
        if found := self.description:
            text = "∅" if isinstance(found.description, Finite) and not found.description.words else ""
            how = "proved" if isinstance(found, Proved) else f"a guess, right up to length {found.reached}"
            yield (
                "it really has",
                [Span(text or write_language(found.description), "code"), Span(f" ({how})", "dim")],
            )
        elif self.is_describable:
            yield "it really has", Span("no short description was found", "dim")

    def blocks(self) -> Iterator[Block]:
        yield table(["", self.answer.name], self.rows())
        yield from self._lacking_rules() if self.is_large else self._where_to_look()

    def _lacking_rules(self) -> Iterator[Block]:
        for word in self.extra.words[:1]:
            yield from witnesses.lacking_rule(self.answer, self.wanted, word)
        for word in self.missing.words[:1]:
            yield from witnesses.lacking_rule(self.wanted, self.answer, word)

    def _where_to_look(self) -> Iterator[Block]:
        if self.description:
            yield from map(aside, mappings_in_words(self.description.description))
        wrong = witnesses.as_wrong(self.answer.language, self.target, self.upto, 2)
        if self.extra.words:
            yield from witnesses.extra_word(self.answer.name, wrong, self.extra.words[0])
        if self.missing.words:
            yield from witnesses.missing_word(self.answer, self.missing.words[0])
        look = witnesses.where_to_look(wrong, self.equality.witness)
        if look:
            yield Note(line(f"{look}; `repair` shows how to mend it"), "help")
        elif wrong:
            yield Note(line(f"no quick mend was found: {no_small_mend(self.answer.language)}"), "help")

    def data(self) -> object:
        found, parts = self.description, self.blame.parts if self.blame else ()
        return {
            "extra": [list(word) for word in self.extra.words],
            "missing": [list(word) for word in self.missing.words],
            "rules": [part_data(part, self.answer.language) for part in parts if not isinstance(part, Final)],
            "rules_upto": self.blame.reached if self.blame else None,
            "description": write_language(found.description) if found else None,
            "description_proved": isinstance(found, Proved),
        }


def compared(call: Call, answer: Language, target: Language, upto: int | None, effort: int) -> Outcome:
    call.interpreter.permit_solving("diagnose an answer", answer)
    left, right = sides_of(call, answer, target)
    names = [(side.name, language) for side, language in ((left, answer), (right, target)) if side.name]
    mine, theirs = left.name or "the answer", right.name or "the language"
    sides = facts.Side("left", mine, theirs), facts.Side("right", theirs, mine)
    if isinstance(target, Written) and not isinstance(answer, Written):
        call.note("`compare` takes the answer first, and then the language that it should have")
    found = _Diagnosis(call, witnesses.Party(mine, answer), witnesses.Party(theirs, target), upto, effort)
    outcome = answered(call, found.equality, facts.Equal(*sides), found.alphabet, upto, effort, *names)
    verdict = question(outcome, "compare")
    if verdict.value is False:
        note_own_terminals(call, sides, (answer, target))

    def blocks() -> Iterator[Block]:
        yield layout.verdict_block(verdict)
        if verdict.value is False:
            yield from found.blocks()
        elif verdict.value is None:
            yield table(["", mine], found.rows())

    hint = hint_for(found.equality, (answer, target), upto, True)
    return Outcome(
        Report("comparison", found.data, blocks, verdict), outcome.evidence, outcome.steps, hint=hint
    )
