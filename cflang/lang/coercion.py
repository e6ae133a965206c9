"""What a value is when a language, a word or a number is needed."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from copy import copy
from dataclasses import replace

from cflang.core.errors import CflangError
from cflang.core.grammar.value import Grammar, Variable
from cflang.core.language import Language
from cflang.core.languages.finite import Finite
from cflang.core.words import Word, alphabet_of, quote, show, spell, spelt_out, split
from cflang.lang.values import Morphism, Outcome, Typed, Value, WordSet, WordValue, noun
from cflang.phrases import listed

Noter = Callable[[str], None]


class Remark(str):
    """A note about a value. It is left out where the statement only asks a question of that value."""


def as_words(value: Value) -> WordSet | None:
    """A word, a finite set or a list of words, as a set."""
    if isinstance(value, WordSet):
        return value
    if isinstance(value, Finite):
        return WordSet(tuple(WordValue(word, value.alphabet) for word in value.words))
    items = value if isinstance(value, list) else [value]
    words = tuple(item for item in items if isinstance(item, WordValue))
    return WordSet(words) if len(words) == len(items) else None


def is_language(value: Value) -> bool:
    return isinstance(value, Language) or as_words(value) is not None


_AGAIN = "split again"


def is_unsplit(value: Value) -> bool:
    """Whether it holds typed text that an alphabet with longer terminals could split in another way."""
    if isinstance(value, Language):
        return _AGAIN in vars(value)
    if isinstance(value, Morphism):
        return any(map(is_unsplit, value.images.values()))
    words = as_words(value) or WordSet(())
    return any(
        isinstance(piece, Typed) and len(piece.text) > 1 for word in words.words for piece in set(word.pieces)
    )


def from_unsplit(build: Callable[[Collection[str]], Outcome], *operands: Value) -> Outcome:
    """A language such as "id"* remembers how to build itself again for the terminals that it meets."""
    outcome = build(())
    if not isinstance(outcome.value, Language) or not any(map(is_unsplit, operands)):
        return outcome
    language = copy(outcome.value)
    vars(language)[_AGAIN] = build
    return replace(outcome, value=language)


def as_language(value: Value, alphabet: Collection[str] = ()) -> Language:
    if isinstance(value, Language):
        if is_unsplit(value) and any(len(symbol) > 1 for symbol in alphabet):
            return as_language(vars(value)[_AGAIN](alphabet).value)
        return value
    if (words := as_words(value)) is None:
        hint = "to apply it, write h(L)" if noun(value) in ("a homomorphism", "a substitution") else ""
        raise CflangError(f"a language is needed here, but this is {noun(value)}", hint)
    return words.over(frozenset(alphabet))


def _note_pattern(value: Value, note: Noter) -> None:
    if isinstance(value, WordValue) and value.size < 200 and "*" in value.text:
        note(f"read {quote(value.text)} as one word; for a pattern write regex {quote(value.text)}")


def _note_split_token(one: Language, other: Language, note: Noter) -> None:
    letters = set(other.alphabet)
    for token in one.alphabet:
        if len(token) > 1 and token not in letters and letters.issuperset(token):
            note(
                f"{token} is one terminal on one side and {len(token)} on the other, and the two do not match; "
                f"for one terminal write \"{token}\" in a grammar and '{token}' in a regex"
            )
            return


def meet(first: Value, second: Value, note: Noter, tokens: Collection[str] = ()) -> tuple[Language, Language]:
    """Two languages, with the words of each split into the terminals of the other."""
    known = [value for value in (first, second) if isinstance(value, Language)]
    alphabet = [symbol for value in known or (first, second) for symbol in as_language(value).alphabet]
    if known and "*" not in alphabet:
        _note_pattern(first, note)
        _note_pattern(second, note)
    alphabet += tokens
    left, right = as_language(first, alphabet), as_language(second, alphabet)
    _note_split_token(left, right, note)
    _note_split_token(right, left, note)
    return left, right


def _note_spelt_out(value: WordValue, alphabet: tuple[str, ...], note: Noter) -> None:
    if all(len(symbol) == 1 for symbol in alphabet):
        return
    found: dict[str, Word] = {}
    for piece in dict.fromkeys(value.pieces):
        if isinstance(piece, Typed):
            found |= spelt_out(piece.text, alphabet)
    if found:
        readings = listed((f"{quote(piece)} as {' '.join(word)}" for piece, word in found.items()), most=4)
        why = "since it is no terminal" if len(found) == 1 else "since they are no terminals"
        note(f"read {readings}, {why}; split=blanks takes each piece between blanks whole")


def _note_variables(word: Word, language: Grammar, name: str, note: Noter) -> None:
    """For a sentential form that is given where a word is needed."""
    text = spell(word, language.alphabet)
    symbols = split(text, [*language.alphabet, *map(str, language.variables)])
    variables = [each for each in dict.fromkeys(symbols) if each not in language.alphabet]
    if all(Variable(each) in language.rules_of for each in variables):
        are = "is a variable" if len(variables) == 1 else "are variables"
        question = (
            f"derives? {name if name.isidentifier() else 'G'} {quote(language.start.name)} {show(symbols)}"
        )
        note(
            f"{listed(variables)} {are}, and a word has only terminals; for a sentential form ask: {question}"
        )


def as_word(
    value: Value,
    alphabet: tuple[str, ...],
    note: Noter,
    at_blanks: bool = False,
    language: Value = None,
    name: str = "",
) -> Word:
    """`language` is the one that the word is for, and `name` what the user wrote for it."""
    if not isinstance(value, WordValue):
        hint = 'a word goes in quotes, as in "0011"' if isinstance(value, int) else ""
        raise CflangError(f"a word is needed here, but this is {noun(value)}", hint)
    if at_blanks:
        word = value.at_blanks(alphabet)
    else:
        word = value.over(frozenset(alphabet))
        _note_spelt_out(value, alphabet, note)
    if strangers := sorted(set(word).difference(alphabet)):
        verb = "is" if len(strangers) == 1 else "are"
        known = listed(alphabet, most=20) or "nothing"
        text = f"{listed(map(quote, strangers))} {verb} not in the alphabet, which has {known}"
        if "^" in strangers:
            text += '; for a power write "a"^3 · "b"^3'
        elif "".join(word) in ("eps", "epsilon"):
            text += '; the empty word is ε, eps or "", without other quotes'
        note(text)
        if isinstance(language, Grammar):
            _note_variables(word, language, name, note)
    return word


def as_number(value: Value) -> int:
    if isinstance(value, int) and value >= 0:
        return value
    found, hint = "negative" if isinstance(value, int) else noun(value), ""
    if isinstance(value, Language):
        hint = (
            "between languages, concatenation is · (also .) and union ∪ (also |); + repeats what is before it"
        )
    raise CflangError(f"a number from 0 up is needed here, but this is {found}", hint)


def as_text(value: Value) -> str:
    if not isinstance(value, WordValue):
        raise CflangError(f"text in quotes is needed here, but this is {noun(value)}")
    return value.text


def as_alphabet(value: Value, known: Iterable[str]) -> tuple[str, ...]:
    """The symbols of a word, or the members of a set or list, each taken whole."""
    if isinstance(value, WordValue):
        return alphabet_of(value.over(frozenset(known)))
    words = as_words(value)
    return (
        alphabet_of(word.text for word in words.words if word.text) if words else as_language(value).alphabet
    )
