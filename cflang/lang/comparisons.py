"""Comparisons of numbers, words and lists."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from cflang.core.errors import CflangError
from cflang.core.facts import values as facts
from cflang.core.grammar.value import Variable
from cflang.core.parsing.tree import Tree
from cflang.core.verdict import Argument, Verdict
from cflang.core.words import Word, shortlex
from cflang.explain.inline import Form
from cflang.lang.coercion import as_language, as_word, is_language
from cflang.lang.display import brief
from cflang.lang.logic import negate, with_question
from cflang.lang.table import Call
from cflang.lang.values import Outcome, Recipe, Value, WordSet, WordValue, noun, verdict_of

_NEGATIONS = {"≠": "==", "∉": "∈"}
_CONVERSES = {"⊇": "⊆", ">": "<"}


def _spelt(value: Value, other: Value) -> Word | None:
    """A word, a variable or a form as symbols, so that any two of them can be compared."""
    if isinstance(value, WordValue):
        known = _spelt(other, None) or ()
        return value.over({*known, *value.over()} if isinstance(other, WordValue) else known)
    if isinstance(value, Variable | Form):
        return (value.name,) if isinstance(value, Variable) else tuple(map(str, value.symbols))
    return None


def _equal_answers(left: Verdict, right: Verdict) -> Verdict:
    for verdict in (left, right):
        if verdict.value is None:
            return Verdict(None, verdict.reason)
    return Verdict(
        left.value == right.value, facts.Answers(left, right), proof=facts.conjunction([left, right])
    )


def _equal_lists(left: list[Value], right: list[Value]) -> Verdict:
    if len(left) != len(right):
        return Verdict(False, facts.ListLengths(len(left), len(right)))
    verdicts = []
    for number, pair in enumerate(zip(left, right), 1):
        verdict = _equal(*pair)
        if verdict is None:
            raise CflangError(f"item {number} of these lists cannot be compared inside a list")
        if verdict.value is False:
            return Verdict(False, facts.ListsDiffer(number, verdict), proof=verdict.proof)
        verdicts.append(verdict)
    unknown = next((verdict for verdict in verdicts if verdict.value is None), None)
    return unknown or Verdict(True, facts.SameLists(), proof=facts.conjunction(verdicts))


def _are_same(left: Value, right: Value) -> bool | None:
    if (mine := _spelt(left, right)) is not None and (theirs := _spelt(right, left)) is not None:
        return mine == theirs
    if any(isinstance(left, kind) and isinstance(right, kind) for kind in (int | float, Tree)):
        return left == right
    if left is None or right is None:
        return left is right
    return None


def _equal(left: Value, right: Value) -> Verdict | None:
    """None where the two are not plain values of one kind."""
    if (first := verdict_of(left)) and (second := verdict_of(right)):
        return _equal_answers(first, second)
    if isinstance(left, list) and isinstance(right, list):
        return _equal_lists(left, right)
    if (same := _are_same(left, right)) is None:
        return None
    return Verdict(same, facts.Same(brief(left)) if same else facts.Different(brief(left), brief(right)))


def _within(item: Value, items: Iterable[Value]) -> bool:
    return any((verdict := _equal(item, other)) and verdict.value for other in items)


def _items(value: Value) -> list[Value] | None:
    if isinstance(value, WordSet):
        return list(value.words)
    return value if isinstance(value, list) else None


def _as_sets(operator: str, mine: list[Value], theirs: list[Value]) -> Verdict:
    """For lists that are no languages, such as those of `nullable`."""
    extra = [item for item in mine if not _within(item, theirs)]
    missing = [item for item in theirs if not _within(item, mine)]
    if extra or (missing and operator == "=="):
        return Verdict(False, facts.OnOneSide(brief((extra + missing)[0])))
    if missing:
        return Verdict(True, facts.OnlyInLarger(brief(missing[0])))
    return Verdict(operator != "<", facts.SameItems())


def _in_order(operator: str, fact: facts.Ordered) -> Verdict:
    return Verdict(fact.sign < 0 if operator == "<" else fact.sign <= 0, fact)


def _sign(left: Any, right: Any) -> int:
    if left == right:
        return 0
    return -1 if left < right else 1


def _plain(operator: str, left: Value, right: Value) -> Verdict | None:
    """For ∈, ==, ⊆ and <. None unless the values are of kinds that compare without being languages."""
    if operator == "∈":
        if not isinstance(right, list):
            return None
        found = _within(left, right)
        return Verdict(found, facts.InList(brief(left), found))
    if operator == "==" and (verdict := _equal(left, right)):
        return verdict
    if isinstance(left, int | float) and isinstance(right, int | float):
        return _in_order(operator, facts.NumbersOrdered(brief(left), brief(right), _sign(left, right)))
    mine, theirs = _items(left), _items(right)
    if mine is None or theirs is None or (is_language(left) and is_language(right)):
        return None
    return _as_sets(operator, mine, theirs)


def _word_order(operator: str, left: Value, right: Value) -> Verdict | None:
    if not (isinstance(left, WordValue) and isinstance(right, WordValue) and operator in "⊆<"):
        return None
    mine, theirs = shortlex(_spelt(left, right) or ()), shortlex(_spelt(right, left) or ())
    return _in_order(operator, facts.WordsOrdered(brief(left), brief(right), _sign(mine, theirs)))


def _as_values(
    call: Call, operator: str, left: Value, right: Value, bounds: dict[str, int], of_sets: bool
) -> Verdict | None:
    """None where the comparison is one of languages."""
    if operator in _CONVERSES:
        operator, left, right = _CONVERSES[operator], right, left
    if not bounds and not of_sets and (verdict := _word_order(operator, left, right)):
        return verdict
    if (verdict := _plain(operator, left, right)) is None:
        return None
    if bounds:
        raise CflangError(f"`{next(iter(bounds))}` belongs to a comparison of languages")
    typed = call.places[0].text
    if operator == "==" and isinstance(left, int | float) and not verdict.value and " " in typed:
        return Verdict(False, facts.ComesTo(" ".join(typed.split()), brief(left), brief(right)))
    return verdict


def _member(call: Call, left: Value, right: Value, bounds: dict[str, int]) -> Outcome:
    from cflang.lang.membership import membership

    if bounds:
        raise CflangError(f"membership is always decided, so it takes no `{next(iter(bounds))}`")
    if not isinstance(left, WordValue) and is_language(left):
        hint = "write w ∈ L" if isinstance(right, WordValue) else "for one language inside another write ⊆"
        raise CflangError(f"a word must stand before ∈, but this is {noun(left)}", hint)
    language = as_language(right)
    if not isinstance(right, WordSet | WordValue) or _within(left, _items(right) or [right]):
        word = as_word(left, language.alphabet, call.note, call.at_blanks, language, call.places[1].text)
        return membership(language, word)
    return membership(language, as_word(left, language.alphabet, lambda _: None, call.at_blanks))


def compare(
    call: Call, operator: str, left: Value, right: Value, bounds: dict[str, int], of_sets: bool
) -> Outcome:
    """`bounds` holds `upto` and `budget`, where they were given. With `of_sets`, two words compare as languages."""
    if operator in _NEGATIONS:
        return negate(compare(call, _NEGATIONS[operator], left, right, bounds, of_sets))
    if call.at_blanks:
        return _member(call, left, right, bounds)
    is_bounded_language = bounds and is_language(left) and operator != "∈"
    if not is_bounded_language and (verdict := _as_values(call, operator, left, right, bounds, of_sets)):
        return Outcome(verdict, steps=[Argument(verdict.proof)] if verdict.proof else [])
    if operator == "∈":
        return _member(call, left, right, bounds)
    if not (is_language(left) and is_language(right)):
        raise CflangError(f"{noun(left)} cannot be compared with {noun(right)}")
    from cflang.lang.inclusions import compare_languages

    outcome = compare_languages(call, operator, left, right, **bounds)
    sign = {"<": "⊊", ">": "⊋"}.get(operator, operator)
    return with_question(outcome, Recipe(sign, [Outcome(left), Outcome(right)], bounds, is_infix=True))
