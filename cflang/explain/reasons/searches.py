"""The words for facts about the questions that no algorithm decides."""

from __future__ import annotations

from cflang.core.facts import searches as facts
from cflang.core.words import Word, show
from cflang.explain.reasons import sentence
from cflang.explain.reasons.methods import methods_of

_QUESTIONS: dict[type[facts.Statement], str] = {
    facts.Equal: "equality",
    facts.Includes: "inclusion",
    facts.Empty: "emptiness of intersections",
    facts.Apart: "disjointness",
    facts.Universal: "universality",
}


def called(side: facts.Side) -> str:
    if side.name:
        return side.name
    return "the other language" if side.other_name else f"the {side.position}-hand language"


def stated(statement: facts.Statement) -> str:
    match statement:
        case facts.Equal():
            return "the languages have the same words"
        case facts.Includes(smaller, larger):
            return f"{called(larger)} has every word of {called(smaller)}"
        case facts.Empty():
            return "the language has no word"
        case facts.Apart():
            return "the languages share no word"
        case facts.Universal(alphabet):
            return f"the language has every word over {{{', '.join(alphabet)}}}"
    raise NotImplementedError(type(statement))


@sentence.register(facts.Proved)
def _proved(fact: facts.Proved) -> str:
    return f"{stated(fact.statement)}, proved by {methods_of(fact.proof)}"


@sentence.register(facts.HoldsUpTo)
def _holds_up_to(fact: facts.HoldsUpTo) -> str:
    return f"{stated(fact.statement)} up to length {fact.length}"


def _maybe_not_shortest(word: Word, reached: int) -> str:
    if reached >= len(word) - 1:
        return " (no such word is shorter)"
    searched = f", but none up to length {reached}" if reached > 0 else ""
    return f" (a shorter such word may exist{searched})"


@sentence.register(facts.Refuted)
def _refuted(fact: facts.Refuted) -> str:
    word = show(fact.word, fact.alphabet)
    if fact.only_in:
        has, lacks = map(called, fact.only_in)
        shows = f"{word} is in {has} and not in {lacks}"
    elif isinstance(fact.statement, facts.Apart):
        shows = f"{word} is in both languages"
    elif isinstance(fact.statement, facts.Universal):
        shows = f"{word} is not in the language"
    else:
        shows = f"the language has the word {word}"
    if fact.reached is None:
        return shows
    return f"{shows}{_maybe_not_shortest(fact.word, fact.reached)}"


@sentence.register(facts.Unsettled)
def _unsettled(fact: facts.Unsettled) -> str:
    checked = f"{stated(fact.statement)} up to length {fact.reached}"
    if fact.reached < 0:
        checked = "the budget did not reach even the shortest words"
    return (
        f"{checked}; no proof was found for all words, "
        f"and no algorithm decides {_QUESTIONS[type(fact.statement)]} for all context-free languages"
    )


@sentence.register(facts.TwoTrees)
def _two_trees(fact: facts.TwoTrees) -> str:
    word = show(fact.word, fact.alphabet)
    if fact.reached is None:
        return f"the grammar is ambiguous: {word} is the first word with two trees"
    return f"the grammar is ambiguous: {word} is a word with two trees{_maybe_not_shortest(fact.word, fact.reached)}"


@sentence.register(facts.OneTreeUpTo)
def _one_tree_up_to(fact: facts.OneTreeUpTo) -> str:
    return f"no word up to length {fact.length} has two trees"


@sentence.register(facts.Unambiguous)
def _unambiguous(fact: facts.Unambiguous) -> str:
    from cflang.explain.reasons.classes import why_unambiguous  # a comparison needs none of those provers

    return f"the grammar is unambiguous: {why_unambiguous(fact.proof)}"


@sentence.register(facts.AmbiguityOpen)
def _ambiguity_open(fact: facts.AmbiguityOpen) -> str:
    return (
        f"no word up to length {fact.reached} has two trees; no proof was found for longer ones, "
        "and no algorithm decides ambiguity for all grammars (Post's correspondence problem reduces to it)"
    )


@sentence.register(facts.NotMended)
def _not_mended(fact: facts.NotMended) -> str:
    return f"the answer is wrong, and no way was found to mend it with up to {fact.most_edits} edits"
