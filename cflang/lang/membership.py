"""The answer to w ∈ L, with its evidence."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from cflang.core.automata.finite import NFA
from cflang.core.automata.pda import PDA
from cflang.core.budget import attempt
from cflang.core.grammar.value import Body, Grammar, Rule
from cflang.core.language import Language
from cflang.core.limits import limit, refusal
from cflang.core.parsing.membership import Parse
from cflang.core.questions.decidable import Membership, member
from cflang.core.words import Word
from cflang.explain import layout
from cflang.explain.inline import aside, form, gap_for, line
from cflang.lang.values import Outcome, Replay
from cflang.render.document import Block, Flow, Heading, Span


def pointer(word: Word, position: int) -> Iterator[Block]:
    """The word, or the part of it near a position, with a mark under that."""
    from cflang.render.boxes import width_of

    gap, start = gap_for(word), max(0, position - (30 if not gap_for(word) else 8))
    before = (
        Span("  … " if start else "  "),
        *(form(word[start:position], gap) if position else ()),
        Span(gap),
    )
    after = form(word[position : position + 8], gap) if position < len(word) else ()
    yield Flow([(*before, *after, Span(" …" if position + 8 < len(word) else ""))])
    yield Flow([(Span(" " * width_of(before) + "^", "no"),)])


def derivation(
    grammar: Grammar, word: Word, parsed: Parse, rightmost: bool = False
) -> tuple[list[Body], list[Rule]]:
    """The forms and the rules of a derivation of an accepted word."""
    # A step adds at most `growth` symbols, so the forms together are quadratic in the length of the word.
    growth = max(1, *(len(body) - 1 for _, body in grammar.rules))
    if len(word) ** 2 // (2 * growth) > limit("length"):
        error = refusal("length", "the forms of this derivation together")
        error.hint = "`tree G w` shows the same steps in far less room"
        raise error
    rules = parsed.tree().rules(rightmost)
    return layout.derivation_forms(grammar.start, rules, rightmost), rules


def membership(language: Language, word: Word) -> Outcome:
    return with_evidence(language, word, member(language, word))


def with_evidence(language: Language, word: Word, found: Membership) -> Outcome:
    verdict, parsed, stuck = found

    def evidence() -> Iterator[Block]:
        if stuck and word and (stuck.expected or stuck.may_end):
            yield from pointer(word, stuck.length)
        elif parsed and verdict.value and isinstance(language, Grammar):
            small = None
            with attempt(1000):
                if len(word) <= 24:
                    whole = parsed.tree()
                    small = whole if sum(1 for _ in islice(whole.walk(), 200)) < 200 else None
            yield layout.trees_block(small) if small else aside("`tree G w` shows its parse tree.")

    def working() -> Iterator[Block]:
        if isinstance(language, Grammar) and parsed and verdict.value:
            forms, rules = derivation(language, word, parsed)
            yield Heading(line("A leftmost derivation"))
            yield layout.derivation_table(forms, rules)
        elif isinstance(language, Grammar):
            yield aside("There is no derivation to show. `steps cyk G w` fills the table that proves it.")
        elif parsed or stuck or verdict.value:
            from cflang.lang.runs import computation

            yield from computation(language, word)

    replay = None
    if isinstance(language, Grammar):
        replay = Replay("leftmost" if verdict.value else "cyk", language, word)
    elif isinstance(language, NFA | PDA):
        replay = Replay("run", language, word)
    return Outcome(verdict, evidence, working, replay=replay)
