"""The operators, on every kind of value."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from math import inf

from cflang.core.errors import CflangError
from cflang.core.language import Decidable, Language
from cflang.core.languages import operations
from cflang.core.limits import check
from cflang.core.phrases import listed
from cflang.core.working import Worked
from cflang.lang.coercion import Noter, as_language, as_number, as_words, meet
from cflang.lang.values import Morphism, Outcome, Value, WordSet, WordValue, noun, verdict_of

_ON_LANGUAGES: dict[str, Callable[[Language, Language], Worked[Language]]] = {
    "∪": operations.union,
    "∩": operations.intersect,
    "·": operations.concat,
    "−": operations.subtract,
}


def is_number(value: Value) -> bool:
    return isinstance(value, int | float)


def _arithmetic(operator: str, left: Value, right: Value) -> Value:
    if operator == "..":
        low, high = as_number(left), as_number(right)
        check("items", high - low, "this range")
        return list(range(low, high + 1))
    if not isinstance(left, int) or not isinstance(right, int) or operator in "∪∩":
        hint = 'a word goes in quotes, as in "01"' if inf not in (left, right) else ""
        raise CflangError(f"`{operator}` cannot join {noun(left)} and {noun(right)}", hint)
    check("length", (left.bit_length() + right.bit_length()) // 3, "this number")
    return left + right if operator == "+" else left - right if operator == "−" else left * right


def _explained(worked: Worked[Language], operands: Iterable[Language], note: Noter) -> Outcome:
    """Say so where context-free operands have given a language that need not be."""
    if isinstance(worked.value, Decidable) and not any(isinstance(each, Decidable) for each in operands):
        note(
            f"{worked.value.why_no_grammar.partition(':')[0]}, "
            "so it has no grammar; membership is still exact"
        )
    return Outcome.of(worked)


def infix(operator: str, left: Value, right: Value, note: Noter) -> Outcome:
    if operator == ".." or is_number(left) or is_number(right):
        return Outcome(_arithmetic(operator, left, right))
    if verdict_of(left) or verdict_of(right):
        raise CflangError(
            f"`{operator}` joins languages, not answers", "between questions write `and` or `or`"
        )
    if operator == "·" and isinstance(left, WordValue) and isinstance(right, WordValue):
        return Outcome(left.then(right))
    if operator in "∪·" and not isinstance(left, Language) and not isinstance(right, Language):
        first, second = as_words(left), as_words(right)
        if first is not None and second is not None:  # the words stay unsplit until they meet a language
            if operator == "∪":
                return Outcome(WordSet(tuple(dict.fromkeys(first.words + second.words))))
            if len(first.words) * len(second.words) <= 1000:
                return Outcome(
                    WordSet(tuple(dict.fromkeys(u.then(v) for u in first.words for v in second.words)))
                )
    operands = meet(left, right, note)
    return _explained(_ON_LANGUAGES[operator](*operands), operands, note)


def repeat(value: Value, operator: str) -> Outcome:
    return Outcome.of(operations.repeat(as_language(value), at_least_once=operator == "+"))


def reverse(value: Value) -> Outcome:
    if isinstance(value, WordValue):
        return Outcome(value.mirror())
    if isinstance(value, WordSet):
        return Outcome(WordSet(tuple(word.mirror() for word in value.words)))
    return Outcome.of(operations.reverse(as_language(value)))


def power(value: Value, exponent: Value) -> Outcome:
    if isinstance(value, Morphism) and exponent == -1:
        if value.keyword != "hom":
            raise CflangError("only a homomorphism has an inverse here", "write it as hom <0 -> ab; 1 -> ε>")
        return Outcome(Morphism(value.keyword, value.images, not value.inverse))
    times = as_number(exponent)
    if isinstance(value, int):
        check("length", (abs(value).bit_length() - 1) * times // 2, "this number")
        return Outcome(int(value**times))
    if isinstance(value, WordValue):
        return Outcome(value.times(times))
    return Outcome.of(operations.power(as_language(value), times))


def complement(language: Language, over: tuple[str, ...] | None, note: Noter) -> Outcome:
    if over is None:
        symbols = ", ".join(language.alphabet) if len(language.alphabet) <= 20 else "…"
        note(
            f"the complement is over the language's own alphabet {{{symbols}}}; "
            'for another: complement L over="abc"'
        )
    return _explained(
        operations.complement(language, language.alphabet if over is None else over), [language], note
    )


def apply(morphism: Morphism, value: Value, note: Noter) -> Outcome:
    if morphism.inverse:
        spelt = [image for image in morphism.images.values() if isinstance(image, WordValue)]
        language = as_language(value, {symbol for image in spelt for symbol in image.over()})
        words = {symbol: image.over(language.alphabet) for symbol, image in zip(morphism.images, spelt)}
        return Outcome.of(operations.preimage(language, words))
    language = as_language(value, morphism.images)
    if unmapped := [symbol for symbol in language.alphabet if symbol not in morphism.images]:
        stays = (
            "has no image, so it maps to itself"
            if len(unmapped) == 1
            else "have no image, so each maps to itself"
        )
        note(f"{listed(unmapped)} {stays}")
    known = {
        symbol for each in morphism.images.values() if isinstance(each, Language) for symbol in each.alphabet
    }
    images = {symbol: as_language(image, known.union(unmapped)) for symbol, image in morphism.images.items()}
    worked = operations.substitute(language, images)
    if isinstance(value, WordValue) and morphism.keyword == "hom" and (result := as_words(worked.value)):
        return Outcome(result.words[0])
    return Outcome.of(worked)
