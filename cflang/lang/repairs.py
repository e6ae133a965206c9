"""`repair`: the mended answer, with its edits as a diff."""

from __future__ import annotations

from collections.abc import Iterator

from cflang.core.budget import attempt
from cflang.core.errors import CflangError
from cflang.core.facts.searches import NotMended
from cflang.core.grammar.value import Grammar
from cflang.core.language import Language
from cflang.core.mending.answers import Written
from cflang.core.questions.repair import MOST_EDITS, Repair, repair
from cflang.core.verdict import Verdict
from cflang.core.words import show
from cflang.explain.clues import no_small_mend
from cflang.explain.diagnosis import part_text
from cflang.explain.inline import comment, line
from cflang.explain.languages import noun
from cflang.explain.reasons.methods import methods_of
from cflang.lang.inclusions import argued
from cflang.lang.jsonform import part_data
from cflang.lang.table import Call
from cflang.lang.values import Outcome
from cflang.phrases import counted
from cflang.render.document import Block, Note, Paragraph, Span

_SHORT = 7  # the words that are searched for two trees


def _how_sure(found: Repair, upto: int | None) -> str:
    subject, comparison = "The result" if found.edits else "It", found.comparison
    if comparison.proof:
        methods = methods_of(comparison.proof)
        return f"{subject} is proved right for all words{f', by {methods}' if methods else ''}."
    if upto is not None:
        return f"{subject} has the right words up to length {upto}; longer ones were not asked about."
    return f"{subject} has the right words up to length {comparison.reached}, but is not proved right."


def _new_ambiguity(answer: Language, result: Language) -> list[Block]:
    """The fewest edits may spoil what the rules were meant to say, such as precedence."""
    from cflang.core.questions.ambiguity import ambiguous

    with attempt(1_000_000):
        if isinstance(answer, Grammar) and isinstance(result, Grammar):
            word = ambiguous(result, _SHORT, 1).witness
            if word is not None and not ambiguous(answer, _SHORT, 1).value:
                return [comment(f"It has become ambiguous: {show(word, result.alphabet)} has two trees.")]
    return []


def _diff(answer: Language, found: Repair, upto: int | None) -> Iterator[Block]:
    if found.edits:
        yield comment(f"{counted(len(found.edits), 'edit')}:")
    else:
        yield comment("No edit is needed." if found.comparison.holds else "No fault was found.")
    for old, new in found.edits:
        if old:
            yield Paragraph((Span(f"- {part_text(old, found.result)}", "no"),), is_comment=True)
        if new:
            yield Paragraph((Span(f"+ {part_text(new, found.result)}", "yes"),), is_comment=True)
    yield comment(_how_sure(found, upto))
    if found.edits:
        yield from _new_ambiguity(answer, found.result)


def _data(found: Repair) -> dict[str, object]:
    changes = [
        {key: part and part_data(part, found.result) for key, part in edit._asdict().items()}
        for edit in found.edits
    ]
    data: dict[str, object] = {
        "edits": len(changes),
        "changes": changes,
        "proved": bool(found.comparison.proof),
    }
    return data if found.comparison.proof else data | {"upto": found.comparison.reached}


def repaired(call: Call, answer: Language, target: Language, upto: int | None, effort: int) -> Outcome:
    call.interpreter.permit_solving("repair an answer", answer)
    if not isinstance(answer, Written):
        hint = "the answer comes first, and then the language that it should have"
        raise CflangError(
            f"`repair` mends a grammar or a machine, but this is {noun(answer)}", hint, call.places[0]
        )
    found = repair(answer, target, upto, effort)
    if found is None:
        advice = f"{no_small_mend(answer)}; `compare` shows what it really has"
        return Outcome(Verdict(None, NotMended(effort, MOST_EDITS)), lambda: [Note(line(advice), "help")])
    proof = found.comparison.proof
    if not proof and upto is None:
        call.note(f"not proved: this has the right words up to length {found.comparison.reached}")
    steps = argued(call, proof, ("Mended", found.result)) if proof else []
    return Outcome(found.result, lambda: _diff(answer, found, upto), steps, details=lambda: _data(found))
