"""The questions that no algorithm answers for all grammars. They give a proof, a witness, or unknown."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from cflang.core.automata.finite import everything_over
from cflang.core.errors import CflangError
from cflang.core.facts import searches as facts
from cflang.core.grammar.simplify import trimmed
from cflang.core.grammar.value import Grammar
from cflang.core.language import Language
from cflang.core.languages.combination import Combination
from cflang.core.proofs.claims import NO_WORDS
from cflang.core.questions import ambiguity
from cflang.core.questions.comparison import compare
from cflang.core.verdict import Verdict
from cflang.lang.coercion import meet
from cflang.lang.commands.decide import BUDGET, only_finitely_many
from cflang.lang.inclusions import answered, argued, name_of, sides_of, whose
from cflang.lang.table import ANYTHING, GRAMMAR, LANGUAGE, OVER, Call, command
from cflang.lang.values import Outcome, Value
from cflang.render.document import Block


@command(
    "disjoint?",
    ANYTHING._replace(name="L", what="a language"),
    ANYTHING._replace(name="M", what="a second language"),
    BUDGET,
    upto="optional",
    example='disjoint? grammar <S -> aSb | ab> regex "(aa)*b*"',
)
def is_disjoint(call: Call, first: Value, second: Value, budget: int, upto: int | None) -> Outcome:
    """Do the languages share no word? A no gives the first that they share."""
    both = Combination("intersection", *meet(first, second, call.note))
    found = compare(both, NO_WORDS, False, upto, max(budget, 1))

    def evidence() -> Iterator[Block]:
        if found.holds is False:
            from cflang.lang.witnesses import Party, its_word

            for side, language in zip(sides_of(call, first, second), both.operands):
                yield from its_word(Party(whose(side, language), language), found.witness)

    return replace(answered(call, found, facts.Apart(), both.alphabet, upto, budget), evidence=evidence)


@command(
    "universal?", LANGUAGE, OVER, BUDGET, upto="optional", example="universal? grammar <S -> SS | a | b | ε>"
)
def is_universal(
    call: Call, language: Language, over: tuple[str, ...] | None, budget: int, upto: int | None
) -> Outcome:
    """Has the language every word over its alphabet? A no gives the first that it lacks."""
    alphabet = language.alphabet if over is None else over
    everything = everything_over(alphabet)
    found = compare(everything, language, False, upto, max(budget, 1))
    outcome = answered(call, found, facts.Universal(alphabet), alphabet, upto, budget, ("Σ*", everything))

    def evidence() -> Iterator[Block]:
        from cflang.lang.witnesses import Party, missing_word

        return missing_word(Party(name_of(call, 0, language) or "the language", language), found.witness)

    return replace(outcome, evidence=evidence) if found.holds is False else outcome


@command("ambiguous?", GRAMMAR, BUDGET, upto="optional", example="ambiguous? grammar <E -> E+E | a>")
def is_ambiguous(call: Call, grammar: Grammar, budget: int, upto: int | None) -> Outcome:
    """Has some word two parse trees? A yes shows the first such word with two of them.

    In a large grammar the word comes from a conflict of the LALR(1) table, and a shorter one may exist. The trees are
    then shown from the variable where they part. A no is proved by LR(1), by further lookahead, by the overlap test,
    or by searching a finite language whole.
    """
    verdict = ambiguity.ambiguous(grammar, upto, max(budget, 1))

    def evidence() -> Iterator[Block]:
        if verdict.witness is not None:
            from cflang.explain.ambiguity import both_trees

            yield from both_trees(grammar, *ambiguity.two_trees(grammar, verdict.witness))

    if verdict.proof:
        if trimmed(grammar) is not grammar:
            call.note("the proof is about `trim G`, which has the same trees and no useless variables")
        return Outcome(verdict, steps=argued(call, verdict.proof))
    is_later = isinstance(verdict.reason, facts.TwoTrees) and verdict.reason.reached is not None
    return Outcome(
        verdict, evidence, [facts.SearchedByLength(), *([facts.TriedSuspects()] if is_later else [])]
    )


def _placed(call: Call, language: Language, verdict: Verdict) -> Outcome:
    def evidence() -> Iterator[Block]:
        from cflang.explain.proofs.summaries import evidence_for

        return evidence_for(verdict)

    is_nameless = call.places[0].text not in call.interpreter.names and not isinstance(language, Combination)
    names = [("L", language)] if is_nameless and "L" not in call.interpreter.names else []
    return Outcome(verdict, evidence, argued(call, verdict.proof, *names) if verdict.proof else [])


@command("regular?", LANGUAGE, BUDGET, upto="optional", example="regular? { a^n b^m | n > m }")
def is_regular(call: Call, language: Language, budget: int, upto: int | None) -> Outcome:
    """Is the language regular?

    A yes comes with an automaton. A no comes with a word for the pumping lemma and the closure steps that lead
    to it, with prefixes that can all be told apart, or with words that nest. `steps` shows the whole proof.
    """
    from cflang.core.questions import classes

    if upto is not None:
        return only_finitely_many(call, True, "regular", upto)
    return _placed(call, language, classes.regular(language, max(budget, 1)))


@command("context_free?", LANGUAGE, BUDGET, upto="optional", example="context_free? { w w | w in {a,b}* }")
def is_context_free(call: Call, language: Language, budget: int, upto: int | None) -> Outcome:
    """Is the language context-free?

    A yes comes with a grammar. A no names the closure steps, the word for the pumping lemma or Ogden's, and the
    cases. `steps` shows the whole proof.
    """
    from cflang.core.questions import classes

    call.interpreter.permit_solving("decide whether a language is context-free", language)
    if upto is not None:
        return only_finitely_many(call, True, "context_free", upto)
    return _placed(call, language, classes.context_free(language, max(budget, 1)))


@command(
    "inherently_ambiguous?",
    LANGUAGE._replace(name="G"),
    BUDGET,
    upto="optional",
    example="inherently_ambiguous? grammar <E -> E+E | (E) | a>",
)
def is_inherently_ambiguous(call: Call, language: Language, budget: int, upto: int | None) -> Outcome:
    """Is every grammar for the language ambiguous?

    A no comes with an unambiguous grammar, which `steps` shows, or a deterministic machine. A yes is proved by the
    generating series of its words of a shape such as a*b*c*. The language must be context-free.
    """
    from cflang.core.questions import classes

    if upto is not None:
        return only_finitely_many(call, False, "inherently_ambiguous", upto)
    placed = classes.context_free(language, max(budget, 1))
    if placed.value is False:
        raise CflangError(
            "this language is not context-free, so it has no grammar, ambiguous or not",
            "context_free? shows the proof",
        )
    return _placed(call, language, classes.inherently_ambiguous(language, placed.proof, max(budget, 1)))
