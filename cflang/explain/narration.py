"""A sentence for each step of a CYK table, a derivation or a run, when they are shown one at a time."""

from __future__ import annotations

from collections.abc import Sequence

from cflang.core.automata.pda import PDA, Move
from cflang.core.grammar.value import Rule, Variable
from cflang.core.parsing.cyk import Reason, cell_name
from cflang.core.words import Word
from cflang.explain.inline import Form, SetOf, line
from cflang.phrases import counted
from cflang.render.document import Line, Span


def _cell(i: int, j: int) -> str:
    return f"cell {cell_name(j - i - 1, i)}"


def table_begun(converted: bool) -> Line:
    text = "Each cell gets the variables that derive the part of the word below it, shortest parts first."
    if converted:
        text += " The grammar is not in Chomsky normal form, so the table is for what `cnf` makes of it."
    return line(text)


def cell_empty(word: Word, i: int, j: int) -> Line:
    if j == i + 1:
        return line("No rule has the body ", Form(word[i:j]), f", so {_cell(i, j)} stays empty.")
    return line("No rule fits any split of ", Form(word[i:j]), f", so {_cell(i, j)} stays empty.")


def entry_made(word: Word, i: int, j: int, reason: Reason, is_again: bool, unshown: int) -> Line:
    """`unshown` counts the entry's other reasons that get no step of their own."""
    rule, k = reason
    gets = line(rule, " puts ", rule.head, f" in {_cell(i, j)}", " once more" if is_again else "")
    if k is None:
        return line(gets, ", which is for ", Form(word[i:j]), ".")
    left = line(rule.body[0], " derives ", Form(word[i:k]), f" ({_cell(i, k)})")
    right = line(rule.body[1], " derives ", Form(word[k:j]), f" ({_cell(k, j)})")
    others = f" It gets there in {counted(unshown, 'other way')} too." if unshown else ""
    return line(left, " and ", right, ", so ", gets, ".", others)


def table_read(start: Variable, accepted: bool) -> Line:
    if not accepted:
        return line(Span("no", "no"), ": the start ", start, " is not in the top cell.")
    marked = "The marked entries are those of one parse tree."
    return line(Span("yes", "yes"), ": the start ", start, f" is in the top cell. {marked}")


def derivation_begun(start: Variable, rightmost: bool) -> Line:
    side = "rightmost" if rightmost else "leftmost"
    return line("Begin with the start ", start, f". Each step rewrites the {side} variable.")


def rewritten(rule: Rule, is_last: bool) -> Line:
    end = " No variable is left: the leaves spell the word." if is_last else ""
    return line("Rewrite ", rule.head, " by ", rule, ".", end)


def _state(name: str) -> Span:
    return Span(name, "code")


def pushdown_begun(pda: PDA) -> Line:
    stack = [Form(pda.stack), " on the stack"] if pda.stack else "an empty stack"
    return line("Begin in ", _state(pda.start), " with ", stack, ".")


def moved(move: Move) -> Line:
    read = Form([move.read]) if move.read else "nothing"
    pop, push = (Form(part) if part else "nothing" for part in (move.pop, move.push))
    goes = ["stay in " if move.source == move.target else "go to ", _state(move.target)]
    return line(
        "In ", _state(move.source), ", read ", read, ", pop ", pop, ", push ", push, ", and ", goes, "."
    )


def _where(states: Sequence[str], is_dfa: bool) -> object:
    if is_dfa:
        return _state(states[0])
    return SetOf([_state(state) for state in states]) if len(states) <= 12 else counted(len(states), "state")


def finite_begun(start: str, states: Sequence[str]) -> Line:
    onward = [", and by ε-moves in any of ", _where(states, False)] if states[1:] else ""
    return line("Begin in ", _state(start), onward, ".")


def symbol_read(symbol: str, states: Sequence[str], is_dfa: bool) -> Line:
    now = "is in " if is_dfa else "can be in "
    return line("Read ", Form([symbol]), f". Now the machine {now}", _where(states, is_dfa), ".")


def passes_begun() -> Line:
    return line(Span("The grammar as it is given.", "strong"))


def passes_ended() -> Line:
    return line(Span("The result.", "strong"))
