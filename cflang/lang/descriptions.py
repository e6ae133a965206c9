"""`describe`: the result, how sure it is, and the same for each variable."""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence

from cflang.core.descriptions.describing import describe, of_variables
from cflang.core.descriptions.results import (
    DescriptionNamed,
    Guessed,
    NotFound,
    Proved,
    Result,
    VariablesDescribed,
)
from cflang.core.grammar.value import Grammar
from cflang.core.language import Language
from cflang.core.languages.combination import Combination
from cflang.core.names import Namer
from cflang.core.questions.comparison import BothInclusions
from cflang.core.record import Record
from cflang.core.verdict import Proof, Verdict
from cflang.core.working import Later
from cflang.explain import descriptions, layout
from cflang.explain.inline import aside, comment
from cflang.formats.literals import write_language
from cflang.lang.inclusions import argued
from cflang.lang.table import Call
from cflang.lang.values import Outcome
from cflang.render.document import Block, Flow, Span


def _blocks(result: Proved | Guessed) -> Iterator[Block]:
    if isinstance(result.description, Combination):  # without the warning that it need not be context-free
        yield Flow([(Span(write_language(result.description), "code"),)])
    else:
        yield from layout.language_blocks(result.description)
    yield from map(comment, descriptions.mappings_in_words(result.description))
    yield comment(descriptions.how_proved(result) if isinstance(result, Proved) else "A guess, not proved.")


def _proof_steps(call: Call, language: Language, result: Result) -> list[Record]:
    if isinstance(result, NotFound) or result.description == language:
        return []
    namer, text = Namer(call.interpreter.names), call.places[0].text
    given, name = text if text in call.interpreter.names else namer.fresh("L"), namer.fresh("D")
    halves = [half for half in (result.forth, result.back) if half]
    names = (given, language), (name, result.description)
    proofs: Sequence[Proof] = [BothInclusions(*halves)] if isinstance(result, Proved) else halves
    return [
        DescriptionNamed(name, given, given == text, result),
        *(step for p in proofs for step in argued(call, p, *names)),
    ]


def described(call: Call, language: Language, effort: int) -> Outcome:
    call.interpreter.permit_solving("describe a language", language)
    taken: Container[str] = {*language.alphabet, *call.interpreter.names}
    result = describe(language, taken, effort)

    def by_variable() -> Iterator[VariablesDescribed]:
        if isinstance(language, Grammar) and len(language.variables) > 1:
            yield of_variables(language, result, taken, effort)

    steps = [Later(by_variable), *_proof_steps(call, language, result)]
    if isinstance(result, NotFound):
        why = descriptions.why_none(result, effort)
        return Outcome(Verdict(None, descriptions.NoDescription()), lambda: map(aside, why), steps)
    if isinstance(result, Guessed):
        call.note(descriptions.how_far(result))
    return Outcome(result.description, lambda: _blocks(result), steps, instead=True)
