"""Settling the conflicts of an LR table by precedence, as yacc and Bison do."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Literal, NamedTuple

from cflang.core.grammar.precedence import Rank
from cflang.core.grammar.value import Rule
from cflang.core.graphs import search
from cflang.core.parsing.lr import Action, Conflict, LRAutomaton
from cflang.core.working import StepRecord

Choice = Literal["shift", "reduce", "error"]
_ON_A_TIE: dict[str, Choice] = {"left": "reduce", "right": "shift", "nonassoc": "error"}


class Settlement(NamedTuple):
    """What became of the choice between shifting a terminal and reducing by a rule."""

    state: int
    terminal: str
    rule: Rule
    choice: Choice
    of_terminal: Rank
    of_rule: Rank


def choose(of_rule: Rank, of_terminal: Rank) -> Choice | None:
    """The higher level wins. On one level associativity decides, if there is any."""
    if of_rule.level > of_terminal.level:
        return "reduce"
    if of_rule.level < of_terminal.level:
        return "shift"
    return _ON_A_TIE.get(of_terminal.associativity)


class SettledAutomaton(LRAutomaton):
    """The item sets of another automaton, with a table of its own. That other one is left as it is."""

    def __init__(self, plain: LRAutomaton, ranks: Mapping[str | Rule, Rank]) -> None:
        self.grammar, self.method, self.sets, self.rules = (
            plain.grammar,
            plain.method,
            plain.sets,
            plain.rules,
        )
        self.has_lookaheads, self.kernels, self.closures = plain.has_lookaheads, plain.kernels, plain.closures
        self.plain, self._ranks = plain, ranks
        self.actions = [dict(row) for row in plain.actions]
        self.goto = [dict(row) for row in plain.goto]
        self.settlements: list[Settlement] = []
        for conflict in plain.conflicts:
            if conflict.actions[0].kind == "shift" and conflict.terminal in ranks:
                self._enter(conflict, self._settle(conflict))

    def _settle(self, conflict: Conflict) -> list[Action]:
        """The shift meets each reduction in the order of the rules, until it loses."""
        state, terminal, (shift, *reductions) = conflict
        kept, of_terminal = [shift, *reductions], self._ranks[terminal]
        for reduction in sorted(reductions):
            rule = self.rules[reduction.number]
            if rule not in self._ranks or not (choice := choose(self._ranks[rule], of_terminal)):
                continue
            self.settlements.append(Settlement(state, terminal, rule, choice, of_terminal, self._ranks[rule]))
            if choice != "reduce":
                kept.remove(reduction)
            if choice != "shift":
                kept.remove(shift)
                # The error overrules one more reduction, but Bison still reports a conflict among several.
                return [] if choice == "error" and len(kept) == 1 else kept
        return kept

    def _enter(self, conflict: Conflict, actions: list[Action]) -> None:
        state, terminal, (shift, *_) = conflict
        if shift not in actions:
            del self.goto[state][terminal]
        if actions:
            self.actions[state][terminal] = actions
        else:
            del self.actions[state][terminal]

    @cached_property
    def cut_off(self) -> Sequence[int]:
        """The states to which only shifts led that have lost."""
        reached = search([0], lambda state: self.goto[state].values())
        return [state for state in range(len(self.goto)) if state not in reached]

    @cached_property
    def conflicts(self) -> list[Conflict]:
        """Those that are left in the states that can still be reached."""
        gone = set(self.cut_off)
        cells = ((state, terminal) for state, terminal, _ in self.plain.conflicts if state not in gone)
        left = (Conflict(state, terminal, self.actions[state].get(terminal, ())) for state, terminal in cells)
        return [conflict for conflict in left if len(conflict.actions) > 1]

    @property
    def settled(self) -> int:
        """How many conflicts are gone."""
        return len(self.plain.conflicts) - len(self.conflicts)


class ConflictsSettled(StepRecord):
    automaton: SettledAutomaton
