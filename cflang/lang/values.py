"""The values of the language that the core does not have."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from math import inf
from typing import Literal, NamedTuple

from cflang.core.errors import Place
from cflang.core.grammar.value import Variable
from cflang.core.language import Language
from cflang.core.languages.finite import Finite
from cflang.core.limits import check
from cflang.core.parsing.tree import Tree
from cflang.core.record import Record
from cflang.core.verdict import Verdict
from cflang.core.words import Word, spell, split, split_at_blanks
from cflang.core.working import Worked
from cflang.explain import languages
from cflang.explain.inline import Form
from cflang.formats.ebnf.working import Lowered
from cflang.render.document import Block, Graph

Blocks = Callable[[], Iterable[Block]]


class Typed(NamedTuple):
    """Text between quotes, which is split into terminals only when it meets a language."""

    text: str
    mirrored: bool = False


class WordValue(NamedTuple):
    """A word, as typed texts and terminals in a row. `alphabet` is that of the language it came from.

    `place` is that of its quotes, or of its file.
    """

    pieces: tuple[Typed | str, ...]
    alphabet: tuple[str, ...] = ()
    place: Place | None = None

    @staticmethod
    def typed(text: str, place: Place | None = None) -> WordValue:
        check("length", len(text), "this word")
        return WordValue((Typed(text),), place=place)

    def over(self, alphabet: Collection[str] = ()) -> Word:
        """Its terminals, for a language with this alphabet."""
        alphabet = alphabet or self.alphabet

        def terminals(piece: Typed | str) -> Word:
            if isinstance(piece, str):
                return split(piece, alphabet, whole=True) if len(piece) > 1 else (piece,)
            return split(piece.text, alphabet)[:: -1 if piece.mirrored else 1]

        known = {piece: terminals(piece) for piece in set(self.pieces)}
        return tuple(chain.from_iterable(map(known.__getitem__, self.pieces)))

    def at_blanks(self, alphabet: Collection[str]) -> Word:
        """Its terminals, if only blanks part them."""
        word: list[str] = []
        for piece in self.pieces:
            if isinstance(piece, str):
                word.append(piece)
            else:
                word += split_at_blanks(piece.text, alphabet)[:: -1 if piece.mirrored else 1]
        return tuple(word)

    @property
    def text(self) -> str:
        match self.pieces:
            case (Typed(text, False),):
                return text
        return spell(self.over(), self.alphabet)

    @property
    def size(self) -> int:
        """An upper bound on its length."""
        if len(self.pieces) > 1000 and all(
            len(p if isinstance(p, str) else p.text) == 1 for p in set(self.pieces)
        ):
            return len(self.pieces)
        return sum([1 if isinstance(piece, str) else max(1, len(piece.text)) for piece in self.pieces])

    def then(self, other: WordValue) -> WordValue:
        check("length", self.size + other.size, "this word")
        return WordValue(self.pieces + other.pieces, self.alphabet or other.alphabet)

    def times(self, count: int) -> WordValue:
        if not self.over():
            return self
        check("length", self.size * count, "this word")
        return WordValue(self.pieces * count, self.alphabet)

    def mirror(self) -> WordValue:
        pieces = (p if isinstance(p, str) else Typed(p.text, not p.mirrored) for p in reversed(self.pieces))
        return WordValue(tuple(pieces), self.alphabet)


class WordSet(NamedTuple):
    """A finite set whose words have yet to meet a language."""

    words: tuple[WordValue, ...]

    def over(self, alphabet: Collection[str] = ()) -> Finite:
        if not alphabet:  # in {"id", "id + id"} the second word shows what the first one is
            symbols = {symbol for word in self.words for symbol in word.over()}
            alphabet = symbols if any(len(symbol) > 1 for symbol in symbols) else ()
        return Finite(word.over(alphabet) for word in self.words)


@dataclass(frozen=True)
class Morphism:
    """A homomorphism (`hom`), whose images are words, or a substitution (`subst`)."""

    keyword: str
    images: Mapping[str, WordValue | WordSet | Language]
    inverse: bool = False


@dataclass(frozen=True)
class Report:
    """A result that is there to be read, such as a table. With a verdict it can also be asserted."""

    kind: str
    data: Callable[[], object]
    blocks: Blocks
    verdict: Verdict | None = None
    graph: Callable[[], Graph] | None = None


# A float is ∞, and None is the shortest word of the empty language.
Value = (
    Language | WordValue | WordSet | Morphism | Verdict | Report | Tree | Variable | Form | int | float | None
    | list["Value"]
)  # fmt: skip


class Recipe(NamedTuple):
    """The call that made a value, which is how one without a literal is saved."""

    command: str
    arguments: Sequence[Outcome]
    options: Mapping[str, object]
    is_infix: bool = False


class Replay(NamedTuple):
    """What was done with a language, so that the page can do it again a step at a time."""

    method: Literal["cyk", "leftmost", "rightmost", "run", "passes"]
    language: Language
    word: Word = ()


@dataclass(frozen=True)
class Outcome:
    """A value, the evidence shown under it (or instead of it), and the working that `steps` shows first."""

    value: Value
    evidence: Blocks | None = None
    steps: Sequence[Record] | Blocks = ()
    instead: bool = False
    recipe: Recipe | None = None
    written: bool = False  # typed out, not computed: a grader may ask
    shown_with_steps: bool = False
    hint: Callable[[Sequence[Value]], str] | None = None  # where a student should look, who handed these in
    details: Callable[[], Mapping[str, object]] | None = None  # further keys for JSON
    replay: Replay | None = None

    @staticmethod
    def of(worked: Worked[Language]) -> Outcome:
        return Outcome(worked.value, steps=worked.steps)

    @staticmethod
    def as_read(value: Value) -> Outcome:
        """Of a literal or a file."""
        return Outcome(value, steps=value.steps if isinstance(value, Lowered) else (), written=True)


Names = Mapping[str, Outcome]

CONSTANTS: dict[str, Value] = {
    **dict.fromkeys(["ε", "eps", "epsilon"], WordValue(())),
    **dict.fromkeys(["true", "yes"], Verdict(True)),
    **dict.fromkeys(["false", "no"], Verdict(False)),
    **dict.fromkeys(["∞", "infinite"], inf),
    "∅": WordSet(()),
    "unknown": Verdict(None),
    "none": None,
}

_NOUNS: dict[type, str] = {
    WordValue: "a word", WordSet: "a finite set", Verdict: "an answer", Tree: "a tree", Variable: "a variable",
    Form: "a sentential form", int: "a number", float: "the number ∞", list: "a list", type(None): "nothing",
}  # fmt: skip


def noun(value: Value) -> str:
    if isinstance(value, Language):
        return languages.noun(value)
    if isinstance(value, Morphism):
        return "a homomorphism" if value.keyword == "hom" else "a substitution"
    return f"the result of `{value.kind}`" if isinstance(value, Report) else _NOUNS[type(value)]


def is_number(value: Value) -> bool:
    return isinstance(value, int | float)


def is_mapping(value: Value) -> bool:
    return isinstance(value, Morphism)


def verdict_of(value: Value) -> Verdict | None:
    if isinstance(value, Report):
        return value.verdict
    return value if isinstance(value, Verdict) else None
