"""Whether a grammar is LL(1) or LR. The witness of a no is a shortest input to a conflict, with its lookahead."""

from __future__ import annotations

from cflang.core.facts.machines import (
    AllSettled,
    ConflictLeft,
    LeftRecursive,
    LLConflict,
    LRConflict,
    NoConflict,
    TableConflict,
)
from cflang.core.grammar.analysis import reachable
from cflang.core.grammar.leftrec import left_recursive
from cflang.core.grammar.value import Grammar
from cflang.core.parsing.ll import input_reaching, ll1_conflicts, ll1_table
from cflang.core.parsing.lr import METHODS, LRAutomaton, lr_automaton
from cflang.core.parsing.settling import SettledAutomaton
from cflang.core.verdict import Verdict


def is_in_class(grammar: Grammar, method: str) -> Verdict:
    return _is_ll1(grammar) if method == "ll1" else is_deterministic(lr_automaton(grammar, METHODS[method]))


def _no(conflict: TableConflict) -> Verdict:
    witness = conflict.read
    if witness is not None and conflict.terminal:
        witness += (conflict.terminal,)
    return Verdict(False, conflict, witness)


def _is_ll1(grammar: Grammar) -> Verdict:
    if cells := ll1_conflicts(grammar):
        # Each search is linear, so only so many are made on a large grammar.
        inputs = {cell: input_reaching(grammar, cell) for cell in cells[: 1 + 100_000 // grammar.size]}
        cell = min(inputs, key=lambda cell: (inputs[cell] is None, len(inputs[cell] or ())))
        rules = ll1_table(grammar)[cell]
        return _no(LLConflict("ll1", len(cells), inputs[cell], cell[1], grammar.alphabet, rules))
    # Left recursion makes no conflict only in a variable that derives no word. Courses still rule it out.
    for variable in reachable(grammar):
        if variable in left_recursive(grammar):
            return Verdict(False, LeftRecursive("ll1", variable))
    return Verdict(True, NoConflict("ll1", None))


def is_deterministic(automaton: LRAutomaton) -> Verdict:
    """Whether its table is free of conflicts."""
    method, alphabet = automaton.method, automaton.grammar.alphabet
    settled = automaton.settled if isinstance(automaton, SettledAutomaton) else None
    if not automaton.conflicts:
        return Verdict(
            True, AllSettled(method, settled) if settled else NoConflict(method, len(automaton.goto))
        )
    conflict, count = min(automaton.conflicts, key=automaton.distance), len(automaton.conflicts)
    read = automaton.input_reaching(conflict.state)
    found = (method, count, read, conflict.terminal, alphabet, automaton, conflict)
    return _no(LRConflict(*found) if settled is None else ConflictLeft(*found, settled))
