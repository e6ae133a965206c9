"""Facts about grammars, machines and tables as they are written."""

from __future__ import annotations

from collections.abc import Sequence

from cflang.core.automata.finite import Edge
from cflang.core.automata.pda import Move
from cflang.core.facts import AboutMachines
from cflang.core.grammar.chomsky import RuleFault
from cflang.core.grammar.value import Rule, Variable
from cflang.core.handwork.cyk import Mistake
from cflang.core.parsing.lr import Conflict, LRAutomaton
from cflang.core.words import Word


class InNormalForm(AboutMachines):
    form: str  # whom it is named after


class OutOfNormalForm(AboutMachines):
    form: str
    rule: Rule
    fault: RuleFault


class Clash(AboutMachines):
    """Two moves that apply at once, or one ε-move of a finite automaton; none if it is deterministic."""

    moves: Sequence[Edge | Move]


class Run(AboutMachines):
    """`read` is the most symbols that any computation reads."""

    word: Word
    alphabet: Sequence[str]
    accepted: bool
    read: int


class FiniteRun(Run):
    pass


class PushdownRun(Run):
    acceptance: str  # "final", "empty" or "both"


class ParserRun(Run):
    at_conflict: bool


class ParserTable(AboutMachines):
    method: str  # "ll1", "lr0", "slr", "lalr" or "lr1"


class NoConflict(ParserTable):
    states: int | None  # an LL(1) table has none


class AllSettled(ParserTable):
    """The table has `count` conflicts, and none once precedence is applied."""

    count: int


class LeftRecursive(ParserTable):
    variable: Variable


class TableConflict(ParserTable):
    """One of `count` conflicts. The input `read` reaches it, if any does, with `terminal` next."""

    count: int
    read: Word | None
    terminal: str
    alphabet: Sequence[str]


class LLConflict(TableConflict):
    rules: Sequence[Rule]


class LRConflict(TableConflict):
    automaton: LRAutomaton
    conflict: Conflict


class ConflictLeft(LRConflict):
    """Precedence has settled some others."""

    settled: int


class TableChecked(AboutMachines):
    """A CYK table that was filled by hand."""

    word: Word
    alphabet: Sequence[str]
    mistakes: Sequence[Mistake]
