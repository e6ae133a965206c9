"""What can be done to a drawing. Each edit takes a literal and gives its new text."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import count

from cflang.core.automata.pda import Acceptance, Move, Stack
from cflang.core.errors import CflangError, Place
from cflang.core.words import quote
from cflang.formats.automata.diagram import FARTHEST, Diagram, Point
from cflang.formats.automata.writer import input_text
from cflang.formats.files import normalised
from cflang.page.drawing.layout import laid_out
from cflang.page.drawing.literals import Literal, stack_and_moves
from cflang.page.drawing.patching import patched, with_name_changed
from cflang.page.drawing.spelling import fields_of, move_line
from cflang.syntax.machines import tree
from cflang.syntax.machines.parser import parse_machine
from cflang.syntax.spelling import DOUBLE_QUOTED


def _shown(literal: Literal, *states: str) -> Diagram:
    """With every state where the user sees it, so that an edit moves none. It must have these states."""
    for state in states:
        if state not in literal.diagram.states:
            raise CflangError(f"there is no state {state} any more")
    return replace(literal.diagram, places=laid_out(literal.diagram))


def _point(x: float, y: float) -> Point:
    return round(max(-FARTHEST, min(x, FARTHEST))), round(max(-FARTHEST, min(y, FARTHEST)))


def _without(states: Sequence[str], state: str) -> tuple[str, ...]:
    return tuple(each for each in states if each != state)


def add_state(literal: Literal, at: Sequence[float] | None = None) -> str:
    """The first state is the start."""
    old = _shown(literal)
    name = next(f"q{number}" for number in count() if f"q{number}" not in old.states)
    places = {**old.places, name: _point(*at)} if at else old.places
    new = replace(
        old, states=(*old.states, name), starts=old.starts if old.states else (name,), places=places
    )
    return patched(literal, new, {})


def place_state(literal: Literal, state: str, at: Sequence[float]) -> str:
    old = _shown(literal, state)
    return patched(literal, replace(old, places={**old.places, state: _point(*at)}), {})


def arrange(literal: Literal) -> str:
    return patched(literal, replace(literal.diagram, places={}), {})


def rename_state(literal: Literal, state: str, name: str) -> str:
    old, name = _shown(literal, state), normalised(name).strip()
    if not name:
        raise CflangError("a state needs a name")
    if name != state and name in old.states:
        raise CflangError(f"there is a state {name} already", "choose another name")

    def renamed(each: str) -> str:
        return name if each == state else each

    new = replace(
        old,
        states=tuple(map(renamed, old.states)),
        starts=tuple(map(renamed, old.starts)),
        finals=tuple(map(renamed, old.finals)),
        moves=tuple(m._replace(source=renamed(m.source), target=renamed(m.target)) for m in old.moves),
        places={renamed(each): point for each, point in old.places.items()},
    )
    return patched(with_name_changed(literal, state, name) if name != state else literal, new, {})


def delete_state(literal: Literal, state: str) -> str:
    old = _shown(literal, state)
    new = replace(
        old,
        states=_without(old.states, state),
        starts=_without(old.starts, state),
        finals=_without(old.finals, state),
        moves=tuple(move for move in old.moves if state not in (move.source, move.target)),
        places={each: point for each, point in old.places.items() if each != state},
    )
    return patched(literal, new, {})


def toggle_start(literal: Literal, state: str) -> str:
    old = _shown(literal, state)
    starts = _without(old.starts, state) if state in old.starts else (state,)
    return patched(literal, replace(old, starts=starts), {})


def toggle_final(literal: Literal, state: str) -> str:
    old = _shown(literal, state)
    if old.acceptance == "empty" and state not in old.finals:
        what = "this PDA accepts by empty stack, so it has no final states"
        raise CflangError(what, "first let it accept by final state")
    finals = _without(old.finals, state) if state in old.finals else (*old.finals, state)
    return patched(literal, replace(old, finals=finals), {})


def set_acceptance(literal: Literal, mode: Acceptance) -> str:
    old = _shown(literal)
    return patched(literal, replace(old, acceptance=mode, finals=() if mode == "empty" else old.finals), {})


def set_keyword(literal: Literal, keyword: str) -> str:
    """Between dfa and nfa."""
    return patched(literal, replace(_shown(literal), keyword=keyword), {})


def _field(typed: str) -> str:
    """Nothing is ε, and a lone mark is that symbol, whatever it means in a literal."""
    text = normalised(typed).strip()
    return input_text(text) if len(text) < 2 and not text.isalnum() else text


def _statement(text: str, keyword: str, typed: Sequence[str]) -> tree.Statement:
    """The one statement that the text must be. Typed marks could make it several, or cut it short."""
    try:
        [statement] = parse_machine(Place.whole(text), keyword).statements
        content = statement.content
        has_choices = isinstance(content, tree.PushdownMove) and len(content.outcomes) > 1
        if statement.place.text == text and not has_choices:
            return statement
    except (CflangError, ValueError):
        pass
    odd = max(typed, key=lambda field: len(re.findall(r"[^\w ]", re.sub(DOUBLE_QUOTED, "", field))))
    raise CflangError(f"{odd} cannot be read here", f"for one symbol of that name write {quote(odd)}")


def _read_with(
    literal: Literal, gone: Sequence[Place], new: Sequence[tree.Statement]
) -> tuple[Stack, list[tuple[Move, Place]]]:
    """What is typed into a drawing means what it would mean in the text, and may settle what the rest means."""
    statements = (*(each for each in literal.tree.statements if each.place not in gone), *new)
    return stack_and_moves(literal.tree._replace(statements=statements))


def set_stack(literal: Literal, symbols: str) -> str:
    lines = [place for content, place in literal.tree.statements if isinstance(content, tree.InitialStack)]
    field = _field(symbols)
    stack, placed = _read_with(literal, lines, [_statement(f"stack {field}", "pda", [field])])
    moves = tuple(dict.fromkeys(move for move, _ in placed))
    return patched(literal, replace(_shown(literal), stack=stack, moves=moves), {})


def _choices(label: str) -> list[list[str]]:
    """`a, b` on an arrow of a finite automaton is two moves."""
    pieces = [piece for piece in re.findall(rf"(?:{DOUBLE_QUOTED}|[^,])+", label) if piece.strip()]
    return [[piece] for piece in pieces or [label]]


def _statements_for(
    keyword: str, source: str, target: str, rows: Sequence[list[str]]
) -> list[tuple[tree.Statement, list[str]]]:
    """A statement for each move of an arrow, with its fields as they are to be written."""
    if keyword != "pda":
        rows = [choice for [label] in rows for choice in _choices(label)]
    rows = [list(map(_field, row)) for row in rows]
    return [(_statement(move_line(keyword, source, target, row), keyword, row), row) for row in rows]


def set_arrow(
    literal: Literal, source: str, target: str, rows: Sequence[list[str]], was: Sequence[str] = ()
) -> str:
    """Put moves from `source` to `target`, in place of all those between the two states of `was`.

    A row is what a PDA reads, pops and pushes, or the label of a finite automaton.
    """
    old = _shown(literal, source, target, *was)
    written = _statements_for(old.keyword, source, target, rows)
    row_of = {statement.place: row for statement, row in written}
    # A row that the user has left alone keeps its meaning.
    on_arrow = (move for move in old.moves if [move.source, move.target] == list(was))
    untouched = {tuple(fields_of(move)): move._replace(source=source, target=target) for move in on_arrow}
    stack, placed = _read_with(literal, [], [statement for statement, _ in written])
    if idle := [row_of[at][0] for at in row_of if all(at != place for _, place in placed)]:
        raise CflangError(f"the range {idle[0]} runs backwards, so it has no symbols")
    new = {untouched.get(tuple(row_of[at]), move): row_of[at] for move, at in placed if at in row_of}
    # A label such as [a-c] is several moves, each with its own line.
    typed = new if old.keyword == "pda" else {}
    # Only the splitting of stack symbols may be settled anew. A new state {} must not turn `-> {}` into a move.
    others = [move for move, at in placed if at not in row_of] if old.keyword == "pda" else old.moves
    kept = (move for move in others if [move.source, move.target] != list(was))
    return patched(literal, replace(old, stack=stack, moves=tuple(dict.fromkeys([*kept, *new]))), typed)


EDITS: dict[str, Callable[..., str]] = {
    edit.__name__: edit
    for edit in (
        add_state, place_state, arrange, rename_state, delete_state, toggle_start, toggle_final, set_acceptance,
        set_keyword, set_stack, set_arrow,
    )
}  # fmt: skip
