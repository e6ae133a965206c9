"""Listing, counting and sampling the distinct words of any language."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from random import Random
from typing import NamedTuple

from cflang.core.automata.finite import DFA
from cflang.core.budget import Budget, OutOfBudget, attempt
from cflang.core.enumeration.layers import Layers
from cflang.core.enumeration.simplification import simplified
from cflang.core.enumeration.trees import TreeCounts
from cflang.core.facts.searches import Counted
from cflang.core.grammar.lengths import Cycle, longest_or_cycle
from cflang.core.grammar.shape import cyclic_variables, has_rules, is_large
from cflang.core.grammar.simplify import proper, trimmed
from cflang.core.grammar.value import Grammar
from cflang.core.language import Decidable, Language
from cflang.core.languages.convert import counts_as_regular, small_automaton, to_grammar
from cflang.core.limits import Meter, check, limit
from cflang.core.parsing.linear import conflict_free
from cflang.core.parsing.lr import lr_automaton
from cflang.core.proofs import lr_table
from cflang.core.proofs.unambiguity import prove_unambiguous, rewritings
from cflang.core.setbuilder.value import SetBuilder
from cflang.core.words import Word

_REWRITTEN = 400  # the size up to which a grammar is rewritten in the hope of an unambiguous one


def longest(language: Language) -> int | None:
    """The length of the longest word, if the language is known to be finite."""
    language = simplified(language)
    if isinstance(language, Decidable):
        return None
    grammar = to_grammar(language).value
    lengths = longest_or_cycle(grammar)
    return None if isinstance(lengths, Cycle) else lengths[grammar.start]


def _is_large(language: Language) -> bool:
    return has_rules(language) and is_large(language)


def words_between(language: Language, first: int, last: int) -> list[Word]:
    """By length, then alphabetically. They are counted first, so that too many are refused at once."""
    layers, what = Layers([language], budget := Budget()), f"the words up to length {last}"
    items, symbols, nodes = Meter("items", what), Meter("work", what), []
    most, is_steep = longest(language), _is_large(language)
    with budget.up_to_the_limit(what):
        for length in budget.lengths(
            0 if is_steep else first, last if most is None else min(last, most), is_steep
        ):
            node = layers.at(language, length)
            if length < first:
                continue
            nodes.append(node)
            items.add(layers.store.count(node))
            symbols.add(layers.store.count(node) * length)
    return [word for node in nodes for word in layers.store.words(node)]


class Census(NamedTuple):
    """The words of some lengths: how many, and those of the last length numbered from 0."""

    size: int
    nth: Callable[[int], Word]
    step: Counted


def _by_trees(grammar: Grammar, first: int, length: int, budget: Budget) -> Census:
    """For a trim grammar without cycles. If it is unambiguous, words are as many as trees."""
    trees = TreeCounts(grammar, length, budget)
    size = sum(count for n, count in trees.counts[0].items() if first <= n <= length)
    return Census(size, trees.nth, Counted("trees"))


def _is_surely_unambiguous(grammar: Grammar) -> bool:
    """For a large one, by its tables alone."""
    from cflang.core.proofs import further_lookahead

    if conflict_free(grammar, lr_table.units_for(grammar)):
        return True
    with attempt(600_000):  # the table is built by now, if it can be
        return further_lookahead.prove(lr_automaton(grammar, "lalr"), 600_000) is not None
    return False


def _unambiguous_grammar(language: Language) -> Grammar | None:
    language = simplified(language)
    if isinstance(language, Decidable):
        return None
    if has_rules(language) and is_large(language) and (trim := trimmed(language)).size > _REWRITTEN:
        return trim if _is_surely_unambiguous(trim) else None
    with attempt(1_000_000):
        if counts_as_regular(language) and isinstance(automaton := small_automaton(language), DFA):
            return trimmed(to_grammar(automaton).value)
        return next(
            (each for each in rewritings(to_grammar(language).value) if prove_unambiguous(each, 150_000)),
            None,
        )
    return None


def _by_sets(language: Language, layers: Layers, first: int, last: int) -> Census:
    if not isinstance(language, SetBuilder):
        for length in layers.store.budget.lengths(0, last, _is_large(language)):
            layers.at(language, length)
    nodes = [layers.at(language, length) for length in range(first, last + 1)]
    return Census(
        sum(map(layers.store.count, nodes)), lambda rank: layers.store.nth(nodes[-1], rank), Counted("sets")
    )


def _census(language: Language, first: int, last: int, is_needed: bool) -> Census:
    """By sets while that is cheap, then by the trees of an unambiguous grammar, and then by sets again.

    The sets of a large grammar get more time at first, since it is slow to be proved unambiguous, and get the rest only
    if the words themselves are needed.
    """
    if (most := longest(language)) is not None and last > most:
        if first > most:
            return Census(0, lambda _: (), Counted("longest word"))
        last = most
    check("length", last, "words of this length")
    layers = Layers([language], budget := Budget(limit("work") // 5 if _is_large(language) else 30_000))
    with suppress(OutOfBudget):
        return _by_sets(language, layers, first, last)
    grammar = _unambiguous_grammar(language)
    budget.left = limit("work") if grammar or is_needed or not _is_large(language) else 0
    return _by_trees(grammar, first, last, budget) if grammar else _by_sets(language, layers, first, last)


def census(language: Language, first: int, last: int) -> Census:
    """Of the words with a length from `first` to `last`."""
    with Budget().up_to_the_limit(f"counting the words of length {last}"):
        return _census(language, first, last, is_needed=True)


def population(language: Language, length: int) -> Census:
    """The words of a length to draw from; or where they cannot be counted, the trees of a grammar that may be ambiguous."""
    with (budget := Budget()).up_to_the_limit(f"counting the words of length {length}"):
        try:
            return _census(language, length, length, is_needed=False)
        except OutOfBudget:
            if isinstance(simple := simplified(language), Decidable):
                raise
        grammar = trimmed(to_grammar(simple).value)
        acyclic = proper(grammar).value if cyclic_variables(grammar) else grammar
        return _by_trees(acyclic, length, length, budget)._replace(step=Counted("trees of any grammar"))


def sample(words: Census, times: int, seed: int) -> list[Word]:
    """Independent uniform draws, the same for a seed on every machine."""
    random, meter, drawn = Random(seed), Meter("length", "this sample"), list[Word]()
    check("items", times, "this sample")
    while len(drawn) < times:
        if (rank := random.getrandbits(words.size.bit_length())) < words.size:
            drawn.append(words.nth(rank))
            meter.add(len(drawn[-1]))
    return drawn
