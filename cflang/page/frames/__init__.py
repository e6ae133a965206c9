"""The working of a result as a film: a scene, and a frame for each step with its caption."""

from __future__ import annotations

from cflang.core.errors import CflangError
from cflang.core.grammar.value import Grammar
from cflang.core.parsing.tree import Tree
from cflang.core.questions.decidable import member
from cflang.lang.coercion import as_word
from cflang.lang.results import Result
from cflang.lang.values import WordValue
from cflang.page import kept
from cflang.page.frames.films import Film
from cflang.page.frames.tables import cyk_film
from cflang.page.frames.trees import derivation_film


def steppable(result: Result) -> bool:
    if result.statement != "show" and not result.with_steps:
        return False
    if replay := result.outcome.replay:
        return replay.method != "cyk" or bool(replay.word)  # the empty word has no table
    return isinstance(result.outcome.value, Tree)


def film_of(result: Result) -> Film:
    """Every run asks what is steppable, so the larger modules are imported only here."""
    from cflang.page.frames.passes import passes_film
    from cflang.page.frames.runs import run_film

    outcome = result.outcome
    match outcome.replay, outcome.value:
        case ("run", language, word), _:
            return run_film(language, word, result.place.source)
        case ("cyk", Grammar() as grammar, word), _ if word:
            return cyk_film(grammar, word)
        case ("leftmost" | "rightmost" as order, grammar, word), _ if parsed := member(grammar, word).parse:
            return derivation_film(parsed.tree(), order == "rightmost")
        case ("passes", Grammar() as given, _), Grammar() as made if not callable(outcome.steps):
            return passes_film(given, outcome.steps, made)
        case _, Tree() as tree:
            return derivation_film(tree, rightmost=False)
    raise CflangError("this result has no steps to go through", "run the script again")


def film(index: int) -> Film:
    """Of a result of the last run."""
    return film_of(kept.result(index))


def trial(script: str, index: int, word: str) -> Film:
    """The run of one of the script's machines on a word, without running the script."""
    from cflang.formats.automata.reader import machine_of
    from cflang.page.drawing import literal_at
    from cflang.page.frames.runs import run_film

    literal, notes = literal_at(script, index), list[str]()
    machine = machine_of(literal.tree).value
    symbols = as_word(WordValue.typed(word), machine.alphabet, notes.append)
    return run_film(machine, symbols, literal.place.text) | {"notes": notes}
