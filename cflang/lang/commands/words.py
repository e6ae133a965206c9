"""Commands that list, count and sample words."""

from __future__ import annotations

from cflang.core.errors import CflangError
from cflang.core.language import Language
from cflang.core.questions import census
from cflang.lang.table import LANGUAGE, NUMBER, Call, Option, command
from cflang.lang.values import Outcome, Value, WordValue

_DYCK = "grammar <S -> SS | (S) | ε>"


@command("words", LANGUAGE, NUMBER._replace(optional=True), upto="optional", example=f"words {_DYCK} upto 6")
def words(_: Call, language: Language, length: int | None, upto: int | None) -> Value:
    """The words up to a length, by length and then alphabetically.

    `words L n` gives those of exactly that length. A finite language needs no bound.
    """
    if length is not None:
        found = census.words_between(language, length, length if upto is None else upto)
    elif (last := census.longest(language) if upto is None else upto) is not None:
        found = census.words_between(language, 0, last)
    else:
        raise CflangError("`words` needs a bound, unless the language is finite", "write: words L upto 6")
    return [WordValue(word, language.alphabet) for word in found]


@command("count", LANGUAGE, NUMBER._replace(optional=True), upto="optional", example=f"count {_DYCK} 60")
def count(_: Call, language: Language, length: int | None, upto: int | None) -> Outcome:
    """The number of distinct words of length n, however ambiguous the grammar.

    `count L upto n` counts those of at most that length.
    """
    if (length is None) == (upto is None):
        raise CflangError("`count` needs one length", "write count L 6, or count L upto 6")
    counts = census.census(language, length or 0, (length or 0) + (upto or 0))
    return Outcome(counts.size, steps=[counts.step])


@command(
    "sample",
    LANGUAGE,
    NUMBER,
    Option("times", "give a list of this many independent draws"),
    Option("seed", "another seed gives other words", default=0),
    example=f"sample {_DYCK} 20 times=3",
)
def sample(call: Call, language: Language, length: int, times: int | None, seed: int) -> Value:
    """A word of length n, drawn uniformly. The same seed draws the same words.

    Where the words are too many to count, as in a grammar for C, parse trees are drawn uniformly, and a note says so.
    """
    population = census.population(language, length)
    if not population.size:
        raise CflangError(
            f"the language has no word of length {length}", "`words L upto n` shows the lengths it has"
        )
    if population.step.by == "trees of any grammar":
        call.note(
            "the words are too many to count, so trees were drawn uniformly; "
            "the words are then not uniform if the grammar is ambiguous, since one with more trees is more likely"
        )
    drawn: list[Value] = [
        WordValue(w, language.alphabet)
        for w in census.sample(population, 1 if times is None else times, seed)
    ]
    return drawn[0] if times is None else drawn
