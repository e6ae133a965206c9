"""Changing a literal so that it means a given diagram, and keeps as much of its text as it can.

What a statement means may depend on the others: AZ0 is two symbols only if some move pops Z0. So each new text is read
back, and is used only if it gives the diagram that was wanted.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace

from cflang.core.automata.pda import Move
from cflang.core.errors import CflangError, Place
from cflang.formats.automata.diagram import Diagram
from cflang.formats.automata.parts import unquoted
from cflang.formats.automata.writer import state_text
from cflang.page.drawing import spelling
from cflang.page.drawing.layout import laid_out
from cflang.page.drawing.layout_comment import with_layout, without_layout
from cflang.page.drawing.literals import Literal
from cflang.page.drawing.rewriting import Rewriting
from cflang.syntax.machines import tree
from cflang.syntax.tokens import Token

# The fields of moves as the user typed them, which are kept where they read back rightly.
Typed = Mapping[Move, list[str]]

_KINDS: dict[type, str] = {tree.StateList: "states", tree.InitialStack: "stack", tree.Acceptance: "accept"}


def _headers(literal: Literal) -> dict[str, list[Place]]:
    places: dict[str, list[Place]] = {kind: [] for kind in spelling.HEADERS}
    for content, place in literal.tree.statements:
        if kind := content.kind if isinstance(content, tree.StateLine) else _KINDS.get(type(content)):
            places[kind].append(place)
    return places


def _patch_headers(text: Rewriting, literal: Literal, wanted: Diagram) -> None:
    places, old, new = (
        _headers(literal),
        spelling.header_lines(literal.diagram),
        spelling.header_lines(wanted),
    )
    if not places["states"]:
        old["states"] = "" if spelling.has_lone_states(wanted) else new["states"]
    elif set(literal.diagram.states) == set(wanted.states) and set(literal.listed) == set(wanted.states):
        old["states"] = new["states"]
    else:
        old["states"] = "out of date"
    previous = None
    for kind in spelling.HEADERS:
        if old[kind] != new[kind] and places[kind]:
            for place in places[kind]:
                text.replace(place, [new[kind]] if new[kind] and place == places[kind][0] else [])
        elif old[kind] != new[kind] and new[kind]:
            text.add_after(previous, new[kind])
        previous = places[kind][-1] if places[kind] else previous


def _patch_moves(text: Rewriting, literal: Literal, wanted: Diagram, typed: Typed) -> None:
    arrow = "→" if "→" in literal.inside.text else "->"

    def line(move: Move) -> str:
        fields = typed.get(move) or spelling.fields_of(move)
        return spelling.move_line(wanted.keyword, move.source, move.target, fields, arrow)

    kept, present = set(wanted.moves), set(literal.diagram.moves)
    new = [move for move in wanted.moves if move not in present]
    last_from: dict[str, Place] = {}
    for place, moves in literal.moves_of.items():
        last_from[moves[0].source] = place
        # A changed move takes the place of the one that it was.
        if lost := [(move.source, move.target) for move in moves if move not in kept]:
            heirs = [move for move in new if (move.source, move.target) in lost][: len(lost)]
            new = [move for move in new if move not in heirs]
            text.replace(place, [line(move) for move in (*moves, *heirs) if move in kept])
    last = max((place for _, place in literal.tree.statements), default=None)
    for move in new:
        text.add_after(last_from.get(move.source, last), line(move))


def _patch(literal: Literal, wanted: Diagram, typed: Typed) -> Literal:
    text = Rewriting(literal.place)
    _patch_headers(text, literal, wanted)
    _patch_moves(text, literal, wanted, typed)
    return Literal.of_text(wanted.keyword + text.result()[len(wanted.keyword) :])


def _comments(literal: Literal) -> list[str]:
    text = Rewriting(literal.place)
    for _, place in literal.tree.statements:
        text.replace(place, [])
    return [comment.strip() for comment in re.findall("#.*", without_layout(text.result())[:-1])]


def _meaning(literal: Literal, wanted: Diagram, typed: Typed) -> Literal:
    for fields in (typed, {}):
        with suppress(CflangError):
            draft = _patch(literal, wanted, fields)
            if not draft.diagram.is_like(wanted):  # the change has given other statements a new meaning
                draft = _patch(draft, wanted, {})
            if draft.diagram.is_like(wanted):
                return draft
    draft = Literal.of_text(spelling.whole_literal(wanted, _comments(literal)))
    if not draft.diagram.is_like(wanted):
        raise CflangError("this cannot be written in a literal", "try another name or symbol")
    return draft


def placed(literal: Literal, wanted: Diagram) -> str:
    """The text with a layout comment, unless the states stand in the wanted places without one."""
    places = laid_out(wanted)
    if not literal.diagram.places and laid_out(replace(literal.diagram, places={})) == places:
        places = {}
    return with_layout(literal.place.text, places, Rewriting(literal.place).indent)


def patched(literal: Literal, wanted: Diagram, typed: Typed) -> str:
    return placed(literal if literal.diagram.is_like(wanted) else _meaning(literal, wanted, typed), wanted)


def _members(states: tree.States) -> tuple[Token, ...]:
    return (*states.names, *(states.members or ()))


def _state_tokens(content: tree.Content) -> Iterator[Token]:
    match content:
        case tree.StateList():
            yield from content.names
        case tree.StateLine():
            yield from _members(content.states)
        case tree.FiniteMove():
            yield from (content.source, *_members(content.targets))
        case tree.PushdownMove():
            yield from (content.source, *(outcome.target for outcome in content.outcomes))


def with_name_changed(literal: Literal, old: str, new: str) -> Literal:
    """A start for `patched`: each statement keeps its own notation."""
    tokens = (token for content, _ in literal.tree.statements for token in _state_tokens(content))
    text = Rewriting(literal.place)
    for token in tokens:
        if unquoted(token.text) == old:
            text.replace(token.place, [state_text(new)])
    with suppress(CflangError):
        return Literal.of_text(text.result())
    return literal
