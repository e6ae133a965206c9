"""Languages and grammars as Python objects."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Sequence

from cflang.core import language as core
from cflang.core.errors import Place
from cflang.core.grammar import chomsky, greibach, simplify
from cflang.core.grammar import value as grammars
from cflang.core.grammar.lengths import is_empty, shortest_word
from cflang.core.languages import operations
from cflang.core.languages.membership import accepts
from cflang.core.parsing.membership import parse
from cflang.core.questions import decidable
from cflang.core.words import Word, split
from cflang.core.working import Worked
from cflang.formats.literals import write_language
from cflang.formats.notation.reader import read_grammar
from cflang.formats.notation.writer import write_grammar

_Operation = Callable[[core.Language, core.Language], Worked[core.Language]]


def wrap(value: core.Language) -> Language:
    wrapper = object.__new__(Grammar if isinstance(value, grammars.Grammar) else Language)
    wrapper._value = value
    return wrapper


def _length(n: int) -> int:
    if n < 0:
        raise ValueError("a length cannot be negative")
    return n


class Language:
    """An immutable description of a language. A word is text, which is split as in a script, or its terminals."""

    __slots__ = ("_value",)
    _value: core.Language

    def __init__(self, *_: object) -> None:
        raise TypeError('write Grammar.parse("S -> aSb | ε"), or take a value from cflang.run')

    def _word(self, word: str | Sequence[str]) -> Word:
        return split(word, self.terminals) if isinstance(word, str) else tuple(word)

    @property
    def terminals(self) -> tuple[str, ...]:
        return self._value.alphabet

    def __contains__(self, word: str | Sequence[str]) -> bool:
        return accepts(self._value, self._word(word))

    def words(self, upto: int) -> list[Word]:
        """The words of at most that length, by length and then alphabetically."""
        from cflang.core.questions.census import words_between

        return words_between(self._value, 0, _length(upto))

    def count(self, length: int) -> int:
        """The number of distinct words of that length."""
        from cflang.core.questions.census import census

        return census(self._value, _length(length), length).size

    def grammar(self) -> Grammar:
        """A set-builder or a combination has one if it is shown to be context-free."""
        from cflang.core.questions.conversions import required_grammar

        return _grammar(required_grammar(self._value).value)

    def _with(self, operation: _Operation, other: object) -> Language:
        """For an operator, so another kind of operand is left to Python."""
        return (
            wrap(operation(self._value, other._value).value)
            if isinstance(other, Language)
            else NotImplemented
        )

    def __or__(self, other: Language) -> Language:
        return self._with(operations.union, other)

    def __and__(self, other: Language) -> Language:
        return self._with(operations.intersect, other)

    def __sub__(self, other: Language) -> Language:
        return self._with(operations.subtract, other)

    def concat(self, other: Language) -> Language:
        if not isinstance(other, Language):
            raise TypeError(f"a Language is needed, not {type(other).__name__}")
        return wrap(operations.concat(self._value, other._value).value)

    def star(self) -> Language:
        return wrap(operations.repeat(self._value, at_least_once=False).value)

    def reverse(self) -> Language:
        return wrap(operations.reverse(self._value).value)

    def __eq__(self, other: object) -> bool:
        """The same description, which is more than the same words: for those, run `L == M` in a session."""
        return isinstance(other, Language) and self._value == other._value

    def __hash__(self) -> int:
        return hash(self._value)

    def __repr__(self) -> str:
        return write_language(self._value)

    def _repr_html_(self) -> str:
        from cflang.explain import layout
        from cflang.render import html

        return html.fragment(layout.language_blocks(self._value))


def _grammar(value: grammars.Grammar) -> Grammar:
    wrapper = wrap(value)
    assert isinstance(wrapper, Grammar)
    return wrapper


class Grammar(Language):
    __slots__ = ()
    _value: grammars.Grammar

    @staticmethod
    def parse(text: str) -> Grammar:
        """Read what would stand inside `grammar <…>`. Each note on the reading is a warning."""
        value, notes = read_grammar(Place.whole(text.replace("\r\n", "\n"), "<text>"))
        for note in notes:
            warnings.warn(note, stacklevel=2)
        return _grammar(value)

    @property
    def start(self) -> str:
        return self._value.start.name

    @property
    def variables(self) -> tuple[str, ...]:
        return tuple(variable.name for variable in self._value.variables)

    @property
    def rules(self) -> tuple[tuple[str, tuple[str, ...]], ...]:
        """Each head with its body, by name."""
        return tuple((head.name, tuple(map(str, body))) for head, body in self._value.rules)

    def trim(self) -> Grammar:
        return _grammar(simplify.trimmed(self._value))

    def cnf(self) -> Grammar:
        return _grammar(chomsky.in_cnf(self._value))

    def gnf(self) -> Grammar:
        return _grammar(greibach.gnf(self._value).value)

    def is_cnf(self) -> bool:
        return chomsky.is_cnf(self._value)

    def is_gnf(self) -> bool:
        return greibach.is_gnf(self._value)

    def is_empty(self) -> bool:
        return is_empty(self._value)

    def is_finite(self) -> bool:
        return not decidable.infinite(self._value).value

    def shortest(self) -> Word | None:
        return shortest_word(self._value)

    def ntrees(self, word: str | Sequence[str]) -> int | float:
        """The number of parse trees, which may be `math.inf`."""
        return parse(self._value, self._word(word)).count()

    def __str__(self) -> str:
        return write_grammar(self._value)
