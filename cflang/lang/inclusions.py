"""Comparisons of languages, and the questions that reduce to them, as answers with evidence."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from cflang.core.errors import LimitError
from cflang.core.facts import searches as facts
from cflang.core.language import Language
from cflang.core.proofs.claims import NO_WORDS
from cflang.core.questions.comparison import Comparison, compare
from cflang.core.record import Record
from cflang.core.verdict import Argument, Proof, Verdict
from cflang.core.words import Word, alphabet_of, quote, show
from cflang.core.working import Later
from cflang.explain.inline import aside, joined, table
from cflang.explain.languages import noun
from cflang.explain.reasons.searches import called, stated
from cflang.lang.coercion import meet
from cflang.lang.logic import negate, question
from cflang.lang.table import Call
from cflang.lang.values import Outcome, Value
from cflang.phrases import listed
from cflang.render.document import Block, Span

Sides = Sequence[facts.Side]

_EXAMPLES_WIDTH = 150  # characters; programs are longer than the words of an exercise


def _bound_languages(call: Call) -> list[tuple[str, Language]]:
    """With the names in this very call first."""
    bound = call.interpreter.names.items()
    names = [(name, outcome.value) for name, outcome in bound if isinstance(outcome.value, Language)]
    return sorted(names, key=lambda pair: (pair[0] not in call.place.text, -len(pair[0])))


def argued(call: Call, proof: Proof, *more_names: tuple[str, Language]) -> list[Record]:
    """A proof as steps, in which the languages go by their names."""
    return [Later(lambda: [Argument(proof, [*more_names, *_bound_languages(call)])])]


def lacking(call: Call, found: Comparison, *more_names: tuple[str, Language]) -> Iterator[Block]:
    """For an unknown, the claim at which a proof came to a stop."""
    if found.holds is None and found.gaps:
        from cflang.explain.proofs.written import what_is_missing

        yield from map(aside, what_is_missing(found.gaps, [*more_names, *_bound_languages(call)]))


def answered(
    call: Call,
    found: Comparison,
    statement: facts.Statement,
    alphabet: Sequence[str],
    upto: int | None,
    budget: int,
    *more_names: tuple[str, Language],
) -> Outcome:
    if found.proof:
        verdict = Verdict(True, facts.Proved(statement, found.proof), upto=upto, proof=found.proof)
        return Outcome(verdict, steps=argued(call, found.proof, *more_names))
    if found.holds is None:
        verdict = Verdict(None, facts.Unsettled(max(budget, 1), statement, found.reached), upto=found.reached)
    elif found.holds:
        verdict = Verdict(True, facts.HoldsUpTo(statement, found.reached), upto=upto)
    else:
        reached = None if found.is_first else found.reached
        only_in = _only_in(statement, found)
        verdict = Verdict(
            False, facts.Refuted(statement, found.witness, alphabet, reached, only_in), found.witness, upto
        )
    halves = [step for half in found.halves.values() for step in argued(call, half, *more_names)]
    return Outcome(verdict, lambda: lacking(call, found, *more_names), [facts.ComparedByLength(), *halves])


def _only_in(statement: facts.Statement, found: Comparison) -> tuple[facts.Side, facts.Side] | None:
    match statement:
        case facts.Equal(first, second) | facts.Includes(first, second):
            return (first, second) if found.witness in found.only[0] else (second, first)
    return None


def name_of(call: Call, at: int, value: Value) -> str:
    """Nothing for an argument that is neither a name nor what a student handed in."""
    text = call.places[at].text
    if text.replace("'", "").isidentifier():
        return text
    answer = call.interpreter.handed_in_as(value)
    return answer and f"the answer {answer}"


def sides_of(call: Call, first: Value, second: Value) -> Sides:
    left, right = name_of(call, 0, first), name_of(call, 1, second)
    return facts.Side("left", left, right), facts.Side("right", right, left)


def note_own_terminals(call: Call, sides: Sides, languages: Sequence[Language]) -> None:
    for side, one, other in zip(sides, languages, languages[::-1]):
        own = [a for a in one.alphabet if a not in other.alphabet]
        if 0 < len(own) < len(one.alphabet):
            terminals = "terminal" if len(own) == 1 else "terminals"
            call.note(f"only {called(side)} has the {terminals} {listed(map(quote, own))}")


def whose(side: facts.Side, language: Language) -> str:
    return side.name or f"the {side.position}-hand {noun(language).partition(' ')[2]}"


def _about_the_witness(
    found: Comparison, sides: Sides, languages: Sequence[Language], upto: int | None, is_equality: bool
) -> Iterator[Block]:
    """The answer is the side that has rules or moves, and the left one if both have."""
    from cflang.core.mending.answers import Written
    from cflang.lang import witnesses

    has, word = int(found.witness not in found.only[0]), found.witness
    parties = [witnesses.Party(whose(*pair), pair[1]) for pair in zip(sides, languages)]
    if witnesses.is_large_pair(languages[has], languages[1 - has]):
        yield from witnesses.lacking_rule(parties[has], parties[1 - has], word)
        return
    answer = min((0, 1), key=lambda at: (not isinstance(languages[at], Written), sides[at].position))
    if answer == has:
        wrong = witnesses.as_wrong(languages[has], languages[1 - has], upto, int(is_equality))
        yield from witnesses.extra_word(parties[has].name, wrong, word)
    else:
        yield from witnesses.missing_word(parties[answer], word)
        yield from witnesses.its_word(parties[has], word)


def hint_for(
    found: Comparison, languages: Sequence[Language], upto: int | None, is_equality: bool
) -> Callable[[Sequence[Value]], str] | None:
    def hint(handed_in: Sequence[Value]) -> str:
        from cflang.lang import witnesses

        has, lacks = languages if found.witness in found.only[0] else languages[::-1]
        return witnesses.hint(handed_in, has, lacks, found.witness, upto, is_equality)

    return hint if found.holds is False else None


def _evidence(found: Comparison, sides: Sides, alphabet: Sequence[str]) -> Iterator[Block]:
    for smaller in found.halves:
        proved = stated(facts.Includes(sides[smaller], sides[1 - smaller]))
        other = stated(facts.Includes(sides[1 - smaller], sides[smaller]))
        yield aside(f"Half of it is proved: {proved}. It is not proved that {other}.")
    if sum(map(len, found.only)) > 1:
        rows = []
        for side, words in zip(sides, found.only):
            if words:
                shown = [show(word, alphabet) for word in words]
                while len(shown) > 1 and sum(map(len, shown)) > _EXAMPLES_WIDTH:
                    shown.pop()
                examples = joined(((Span(text, "terminal"),) for text in shown), ", ")
                rows.append((f"only {called(side)} has", examples))
        yield table(["", "for example"], rows)


def _strictly(
    call: Call, operator: str, first: Value, second: Value, upto: int | None, budget: int
) -> Outcome:
    """One inclusion holds, and its converse fails."""
    forth, back = ("⊆", "⊇") if operator == "<" else ("⊇", "⊆")
    inside = compare_languages(call, forth, first, second, upto, budget)
    within = question(inside, operator)
    if within.value is False:
        return inside
    more = negate(compare_languages(call, back, first, second, upto, budget))
    verdict = question(more, operator)
    if not verdict.value:
        return more
    if within.value is None:
        return inside
    return replace(more, value=replace(verdict, proof=within.proof), steps=inside.steps)


def compare_languages(
    call: Call, operator: str, first: Value, second: Value, upto: int | None = None, budget: int = 1
) -> Outcome:
    if operator in "<>":
        return _strictly(call, operator, first, second, upto, budget)
    sides, languages = sides_of(call, first, second), meet(first, second, call.note)
    if operator == "⊇":
        sides, languages = sides[::-1], languages[::-1]
    found = compare(*languages, operator == "==", upto, max(budget, 1))
    if found.holds is False and operator == "==":
        note_own_terminals(call, sides, languages)
    statement = facts.Equal(*sides) if operator == "==" else facts.Includes(*sides)
    alphabet = alphabet_of([*languages[0].alphabet, *languages[1].alphabet])
    names = [(side.name, language) for side, language in zip(sides, languages) if side.name]
    outcome = answered(call, found, statement, alphabet, upto, budget, *names)

    def evidence() -> Iterator[Block]:
        if found.holds is False:
            yield from _about_the_witness(found, sides, languages, upto, operator == "==")
        yield from _evidence(found, sides, alphabet)
        yield from lacking(call, found, *names)

    return replace(outcome, evidence=evidence, hint=hint_for(found, languages, upto, operator == "=="))


def emptiness(call: Call, language: Language, upto: int | None, budget: int) -> Outcome:
    found = compare(language, NO_WORDS, False, upto, max(budget, 1))
    return answered(call, found, facts.Empty(), language.alphabet, upto, budget)


def first_word(language: Language, budget: int) -> Word | None:
    found = compare(language, NO_WORDS, False, None, max(budget, 1))
    if found.holds is None or not found.is_first:
        what = f"the language has no word up to length {found.reached}, and the budget ends there"
        raise LimitError(what, f"budget={budget * 10} looks further")
    return None if found.holds else found.witness


def infiniteness(call: Call, language: Language) -> Outcome:
    from cflang.core.questions import growth  # and with it the arithmetic

    verdict = growth.infinite(language)
    return Outcome(verdict, steps=argued(call, verdict.proof) if verdict.proof else [])
