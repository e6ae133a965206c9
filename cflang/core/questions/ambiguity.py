"""Ambiguity: searches for a word with two trees, and the provers where they find none."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from typing import TYPE_CHECKING

from cflang.core.budget import attempt
from cflang.core.facts import searches as facts
from cflang.core.grammar.contexts import in_context
from cflang.core.grammar.lengths import Cycle, context_of, first_word, longest_or_cycle
from cflang.core.grammar.shape import cyclic_variables, is_large
from cflang.core.grammar.simplify import trimmed
from cflang.core.grammar.value import Grammar
from cflang.core.limits import limit
from cflang.core.parsing.lr import LRAutomaton, lr_automaton
from cflang.core.parsing.membership import ChartParse
from cflang.core.parsing.tree import Tree
from cflang.core.progress import stage
from cflang.core.proofs import lr_table
from cflang.core.questions.doubles import Doubles
from cflang.core.verdict import Proof, Verdict
from cflang.core.words import Word, shortlex

if TYPE_CHECKING:
    from cflang.core.proofs.overlap import Overlap

_LONGEST_WITNESS = 5000
_HUGE = 20_000  # a size at which the LALR(1) table takes many seconds, if it can be built at all


class FiniteSearch(Proof):
    """The language has no longer word, and each of its words has one tree."""

    method = "finite_search"
    longest: int


def two_trees(grammar: Grammar, word: Word) -> list[Tree]:
    return list(islice(ChartParse(grammar, word).forest.trees(), 2))


def _from_overlaps(grammar: Grammar, suspects: Sequence[Overlap], units: int) -> list[Word]:
    """An overlap of supersets may be real; then its word, in some context, has two trees."""
    with attempt(units):
        cycles = [(variable, first_word(grammar, (variable,))) for variable in cyclic_variables(grammar)[:1]]
        for variable, middle in (*cycles, *suspects):
            left, right = (first_word(grammar, side) for side in context_of(grammar, variable, grammar.start))
            if len(word := left + middle + right) <= _LONGEST_WITNESS and len(two_trees(grammar, word)) == 2:
                return [word]
    return []


def _through_rules(grammar: Grammar, units: int) -> list[Word]:
    """A shortest word through some rule may have two trees, as it nearly always has in a natural language."""
    from cflang.core.differences.probes import through_each_rule

    with attempt(units) as budget, stage("trying words", "words") as progress:
        for word in through_each_rule(grammar):
            budget.spend(500 * (1 + len(word)))
            progress.done += 1
            if len(two_trees(grammar, word)) == 2:
                return [word]
    return []


def _lalr(grammar: Grammar, effort: int) -> LRAutomaton | None:
    with attempt(lr_table.units_for(grammar) * effort):
        automaton = lr_automaton(grammar, "lalr")
        return automaton if automaton.conflicts else None
    return None


def _from_conflicts(automaton: LRAutomaton | None, units: int) -> list[Word]:
    if automaton is None:
        return []
    from cflang.core.parsing.counterexamples import Counterexamples
    from cflang.core.parsing.rivals import all_forks

    grammar = automaton.grammar
    found = Counterexamples(automaton).search(all_forks(automaton), units, polish=units // 20)
    if found is None or found.length > _LONGEST_WITNESS:
        return []
    word = in_context(grammar, found.variable, found.before + found.after)
    with attempt(20 * units):
        return [word] if len(two_trees(grammar, word)) == 2 else []
    return []


def _proof_or_words(grammar: Grammar, effort: int) -> Proof | list[Word]:
    """Words with two trees, which need not be the first."""
    if grammar.size > _HUGE and (words := _through_rules(grammar, 1_000_000 * effort)):
        return words
    merged = _lalr(grammar, effort)
    # On a large grammar the provers take long to fail, and most conflicts that are ambiguities show it at once.
    if is_large(grammar) and (words := _from_conflicts(merged, 400_000 * effort)):
        return words
    if table := lr_table.prove(grammar, lr_table.units_for(grammar) * effort):
        return table
    from cflang.core.proofs import further_lookahead, overlap

    overlaps = overlap.prove(grammar, 1_000_000 * effort)
    if isinstance(overlaps, Proof):
        return overlaps
    if merged and (further := further_lookahead.prove(merged, _units(grammar, 300_000) * effort)):
        return further
    words = _from_conflicts(merged, _units(grammar, 500_000) * effort)
    return words + _from_overlaps(grammar, overlaps, 500_000 * effort)


def _units(grammar: Grammar, for_small: int) -> int:
    return 8 * for_small if is_large(grammar) else for_small


def _two_trees(grammar: Grammar, word: Word, upto: int | None, reached: int | None = None) -> Verdict:
    return Verdict(True, facts.TwoTrees(word, grammar.alphabet, reached), word, upto)


def _unambiguous(proof: Proof, upto: int | None) -> Verdict:
    return Verdict(False, facts.Unambiguous(proof), upto=upto, proof=proof)


def _none_found(reached: int, longest: int | None, upto: int | None, effort: int) -> Verdict:
    if reached == longest:
        return _unambiguous(FiniteSearch(reached), upto)
    if upto is None:
        return Verdict(None, facts.AmbiguityOpen(effort, reached), upto=reached)
    return Verdict(False, facts.OneTreeUpTo(reached), upto=upto)


def _longest(grammar: Grammar) -> int | None:
    lengths = longest_or_cycle(grammar)
    return None if isinstance(lengths, Cycle) else lengths[grammar.start]


def _long_search(search: Doubles, known: Word | None, last: int, upto: int | None, units: int) -> Word | None:
    """The long search for the first word with two trees. A bound has to be reached, unless such a word is known."""
    if known is None and upto is not None:
        with search.budget.up_to_the_limit(f"searching all words up to length {upto}"):
            return search.up_to(last)
    return search.within(last, units)


def ambiguous(original: Grammar, upto: int | None, effort: int = 1) -> Verdict:
    """A short search by length, then the provers and the conflicts, then a long search for the first word."""
    grammar = trimmed(original)
    search, longest = Doubles(grammar), _longest(grammar)
    last = 2000 * effort if upto is None else upto
    if longest is not None:
        last = min(last, longest)
    if upto is None:
        first = search.within(min(last, 12), 10 * grammar.size if is_large(grammar) else 300_000)
        units = 2_000_000 * effort
    else:
        first, units = search.within(last, 300_000), limit("work")
    if first is None and search.reached < last:
        found = _proof_or_words(grammar, effort)
        if isinstance(found, Proof):
            return _unambiguous(found, upto)
        known = min((word for word in found if upto is None or len(word) <= upto), key=shortlex, default=None)
        if known is not None and is_large(grammar):
            units = 100_000 * effort
        first = _long_search(search, known, last, upto, units)
        if first is None and known is not None:
            return _two_trees(grammar, known, upto, search.reached)
    if first is not None:
        return _two_trees(grammar, first, upto)
    return _none_found(search.reached, longest, upto, effort)
