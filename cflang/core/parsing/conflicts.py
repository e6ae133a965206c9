"""Whether a grammar is LL(1) or LR, with a conflict explained by a shortest input."""

from __future__ import annotations

from cflang.core.grammar.analysis import reachable
from cflang.core.grammar.leftrec import left_recursive
from cflang.core.grammar.value import Grammar
from cflang.core.parsing.ll import Cell, input_reaching, ll1_table
from cflang.core.parsing.lr import TITLES, Action, Conflict, Item, LRAutomaton, Method, lr_automaton
from cflang.core.phrases import counted, listed
from cflang.core.verdict import Verdict
from cflang.core.words import Word, quote, show

METHODS: dict[str, Method] = {"lr0": "lr0", "slr": "slr", "lalr": "lalr", "lr1": "lr1"}


def ll1_conflicts(grammar: Grammar) -> list[Cell]:
    return [cell for cell, rules in ll1_table(grammar).items() if rules[1:]]


def item_text(automaton: LRAutomaton, item: Item) -> str:
    head, body = automaton.rules[item[0]]
    return " ".join(map(str, (head, "→", *body[: item[1]], "•", *body[item[1] :])))


def choices(automaton: LRAutomaton, conflict: Conflict) -> list[str]:
    def text(action: Action) -> str:
        if action.kind == "shift":
            return f"shift for {item_text(automaton, automaton.items_of(*conflict[:2], action)[0])}"
        return f"reduce by {automaton.rules[action.number]}" if action.kind == "reduce" else "accept"

    return [text(action) for action in conflict.actions]


def _situation(grammar: Grammar, read: Word | None, terminal: str) -> str:
    ahead = f"with {quote(terminal)} next" if terminal else "at the end of the input"
    if read is None:
        return f"{ahead}, in a part of the table that no input reaches"
    return f"{f'after {show(read, grammar.alphabet)}' if read else 'at the start'}, {ahead}"


def is_in_class(grammar: Grammar, method: str, briefly: bool = False) -> Verdict:
    """The witness of a no is the input that reaches the conflict, lookahead included."""
    if method == "ll1":
        cells = ll1_conflicts(grammar)
        count, size = len(cells), ""
        if cells:
            # Each search is linear, so only so many are made on a large grammar.
            inputs = {cell: input_reaching(grammar, cell) for cell in cells[: 1 + 100_000 // grammar.size]}
            cell = min(inputs, key=lambda cell: (inputs[cell] is None, len(inputs[cell] or ())))
            read, terminal = inputs[cell], cell[1]
            kind = f"a conflict in the row of {cell[0]}"
            what = f"the parser may expand by {listed(ll1_table(grammar)[cell], 'or')}"
    else:
        automaton = lr_automaton(grammar, METHODS[method])
        count, size = len(automaton.conflicts), f"{counted(len(automaton.goto), 'state')} and "
        if count:
            conflict = automaton.nearest_conflict()
            read, terminal = automaton.input_reaching(conflict.state), conflict.terminal
            clash = "shift/reduce" if conflict.actions[0].kind == "shift" else "reduce/reduce"
            kind, what = (
                f"a {clash} conflict in state {conflict.state}",
                f"the parser may {listed(choices(automaton, conflict), 'or')}",
            )
    title = TITLES[method]
    # Left recursion makes no conflict only in a variable that derives no word. Courses still rule it out.
    if (
        method == "ll1"
        and not count
        and (looping := [v for v in reachable(grammar) if v in left_recursive(grammar)])
    ):
        return Verdict(
            False, f"the grammar is not {title}: " * (not briefly) + f"{looping[0]} is left-recursive"
        )
    if not count:
        return Verdict(
            True,
            f"{size}no conflict" if briefly else f"the grammar is {title}: its table has {size}no conflict",
        )
    where, witness = (
        _situation(grammar, read, terminal),
        None if read is None else (*read, terminal) if terminal else read,
    )
    if briefly:
        return Verdict(False, f"{counted(count, 'conflict')}, as {where}", witness)
    among = f", one of {count:,}" * (count > 1)
    return Verdict(False, f"the grammar is not {title}: {where}, {what} ({kind}{among})", witness)
