"""How sure a description is."""

from __future__ import annotations

from collections.abc import Iterator

from cflang.core.descriptions.results import Guessed, NotFound, Proved
from cflang.core.language import Language
from cflang.core.languages.combination import Combination
from cflang.core.setbuilder.formula import Image, found
from cflang.core.setbuilder.value import SetBuilder
from cflang.core.verdict import Fact
from cflang.core.words import quote, show
from cflang.explain.reasons import sentence
from cflang.explain.reasons.methods import methods_of
from cflang.formats.literals import write_language
from cflang.phrases import listed


class NoDescription(Fact):
    pass


@sentence.register(NoDescription)
def _no_description(_: NoDescription) -> str:
    return "no short set-builder or regex was found for this language"


def how_proved(result: Proved) -> str:
    if result.forth.claim.left == result.description:
        return "Nothing simpler was found."
    forth, back = methods_of(result.forth), methods_of(result.back)
    both = (
        forth if forth == back or not back else f"{forth} one way, and by {back} the other" if forth else back
    )
    return f"Proved for all words, by {both}." if both else "Proved for all words."


def _mappings(description: Language) -> list[Image]:
    if isinstance(description, Combination):
        return [image for operand in description.operands for image in _mappings(operand)]
    return found(Image, description.formula) if isinstance(description, SetBuilder) else []


def mappings_in_words(description: Language) -> Iterator[str]:
    """A course may ask for grammars long before it comes to homomorphisms."""
    for images in dict.fromkeys(image.images for image in _mappings(description)):
        changes = listed(f"each {quote(a)} by {show(word, word)}" for a, word in images if word != (a,))
        yield f"hom <…>(x) is the word x after replacing, all at once, {changes}."


def how_far(result: Guessed) -> str:
    text = f"this is a guess: it has just the words of the language up to length {result.reached}, "
    if result.forth:
        return text + "and is proved to have all the longer ones, but may have more"
    if result.back:
        return text + "and is proved to have no others, but may lack longer ones"
    return text + "but nothing is proved about longer ones"


def why_none(result: NotFound, effort: int) -> Iterator[str]:
    if near := result.nearest:
        word, verb = show(near.word, near.description.alphabet), "lacks" if near.is_derived else "also has"
        yield f"The nearest guess is {write_language(near.description)}, but that {verb} {word}."
    yield (
        "Tried: regexes, blocks with linear conditions, counts of letters, mirrors, and their unions, concatenations, "
        f"stars and complements. budget={effort * 10} looks further."
    )
