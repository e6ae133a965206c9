"""Membership in any language."""

from __future__ import annotations

from cflang.core.language import Decidable, Language
from cflang.core.languages.convert import is_regular_value, to_grammar, to_nfa
from cflang.core.languages.finite import Finite
from cflang.core.parsing.membership import parse
from cflang.core.words import Word


def accepts(language: Language, word: Word) -> bool:
    if isinstance(language, Decidable):
        return language.accepts(word)
    if isinstance(language, Finite):
        return word in language.members
    if is_regular_value(language):
        return to_nfa(language).value.accepts(word)
    return parse(to_grammar(language).value, word).accepted
