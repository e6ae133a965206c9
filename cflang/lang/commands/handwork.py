"""Commands that check a student's own working."""

from __future__ import annotations

from typing import Literal

from cflang.core.automata.finite import NFA
from cflang.core.automata.pda import PDA
from cflang.core.grammar.value import Grammar
from cflang.core.language import Language
from cflang.core.languages import convert
from cflang.core.words import Word
from cflang.explain import languages
from cflang.lang.commands.convert import ANBN
from cflang.lang.commands.machines import MACHINE
from cflang.lang.table import ANYTHING, GRAMMAR, WORD, Call, Option, choice, command
from cflang.lang.values import Outcome, Value

_SUMS = "G = grammar <E -> E+T | T; T -> (E) | a>\n"
_LL = "G = grammar <E -> TX; X -> +TX | ε; T -> (E) | a>\n"
_SKIPS = Option(
    "skips",
    "whether a starred arrow may skip steps; by default yes, but in a sheet not all of them",
    ("yes", "no"),
)
_SETS = ANYTHING._replace(name="T", what="the sets")


@command(
    "derivation?",
    GRAMMAR,
    WORD,
    ANYTHING._replace(name="D", what="a derivation"),
    choice("order", "which variable each step must rewrite", "any", "left", "right"),
    _SKIPS,
    example=_SUMS + 'derivation? G "a+a" "E => E+T => a+T => a+a" order=left',
)
def is_derivation(
    call: Call,
    grammar: Grammar,
    word: Word,
    work: Value,
    order: Literal["any", "left", "right"],
    skips: str | None,
) -> Outcome:
    """Is this a derivation of the word? A no names the first wrong step, and what is wrong with it.

    D is text such as "S => aSb =>* aabb", where a starred arrow skips steps on purpose, or a list of forms.
    """
    from cflang.lang import handwork

    return handwork.derivation(call, grammar, word, work, None if order == "any" else order, skips)


@command(
    "derives?",
    GRAMMAR,
    ANYTHING._replace(name="from", what="a sentential form"),
    ANYTHING._replace(name="to", what="a second sentential form"),
    example=_SUMS + 'derives? G "T" "(E+a)"',
)
def derives(_: Call, grammar: Grammar, source: Value, target: Value) -> Outcome:
    """Does one sentential form derive the other, in any number of steps? A yes shows them."""
    from cflang.lang import handwork

    return handwork.derives(grammar, source, target)


@command(
    "tree?",
    GRAMMAR,
    WORD,
    ANYTHING._replace(name="T", what="a tree"),
    example=_SUMS + 'tree? G "a+a" "[E [E a] + [T a]]"',
)
def is_tree(call: Call, grammar: Grammar, word: Word, work: Value) -> Outcome:
    """Is this a parse tree of the word? A no names the first wrong node.

    T is text such as "[S a [S ε] b]", in which a bracket that is a terminal is quoted.
    """
    from cflang.lang import handwork

    return handwork.tree(call, grammar, word, work)


@command(
    "computation?",
    MACHINE,
    WORD,
    ANYTHING._replace(name="C", what="a computation"),
    choice("top", "at which end the top of a stack is written", "left", "right"),
    _SKIPS,
    example=ANBN + 'computation? P "ab" "(p, ab, Z) |- (p, b, AZ) |- (q, ε, AZ)"',
)
def is_computation(
    call: Call, language: Language, word: Word, work: Value, top: Literal["left", "right"], skips: str | None
) -> Outcome:
    """Is this a computation that accepts the word? A no names the first wrong step, and what is wrong with it.

    C is text such as "(p, ab, Z) ⊢ (p, b, AZ) ⊢* (f, ε, Z)", or a list of configurations. Those of a finite
    automaton have no stack.
    """
    from cflang.lang import handwork

    language = call.with_rules(language)
    if not isinstance(language, NFA | PDA):
        call.note(f"this is about the machine that `pda` makes of {languages.noun(language)}")
    return handwork.computation(call, convert.to_pda(language).value, word, work, top, skips)


@command("first?", GRAMMAR, _SETS, example=_LL + 'first? G ["FIRST(E) = {(, a}", "X: +", "T: ( a"]')
def are_first_sets(call: Call, grammar: Grammar, work: Value) -> Outcome:
    """Are these the FIRST sets? A no tells first mistakes from those that only follow from them.

    T has a row for each variable, such as "FIRST(E) = {(, a}" or "E: ( a", with ε for a nullable one.
    """
    from cflang.lang import handwork

    return handwork.sets(call, grammar, work, "FIRST")


@command("follow?", GRAMMAR, _SETS, example=_LL + 'follow? G ["E: ) $", "X: ) $", "T: +"]')
def are_follow_sets(call: Call, grammar: Grammar, work: Value) -> Outcome:
    """Are these the FOLLOW sets? They are written as for `first?`, with $ for the end of the input."""
    from cflang.lang import handwork

    return handwork.sets(call, grammar, work, "FOLLOW")
