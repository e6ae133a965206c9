"""A diagram as the page draws it: states with their places, and an arrow for each pair that moves join."""

from __future__ import annotations

from cflang.core.automata.pda import Move
from cflang.explain.inline import form
from cflang.formats.automata.diagram import Diagram
from cflang.page.drawing.layout import laid_out
from cflang.page.drawing.spelling import fields_of
from cflang.render.document import text_of
from cflang.render.glyphs import visible

MOST_STATES, MOST_MOVES = 150, 600


def is_drawable(diagram: Diagram) -> bool:
    return len(diagram.states) <= MOST_STATES and len(diagram.moves) <= MOST_MOVES


def arrows_of(diagram: Diagram) -> dict[tuple[str, str], list[Move]]:
    arrows: dict[tuple[str, str], list[Move]] = {}
    for move in diagram.moves:
        arrows.setdefault((move.source, move.target), []).append(move)
    return arrows


def label_of(move: Move, keyword: str) -> str:
    read, pop, push = (
        text_of(form(part)) for part in ([move.read] if move.read else [], move.pop, move.push)
    )
    return visible(f"{read}, {pop} → {push}" if keyword == "pda" else read)


def picture_of(diagram: Diagram) -> dict[str, object]:
    states = [
        {
            "name": state,
            "label": visible(state),
            "x": x,
            "y": y,
            "start": state in diagram.starts,
            "final": state in diagram.finals,
        }
        for state, (x, y) in laid_out(diagram).items()
    ]
    arrows = [
        {
            "source": source,
            "target": target,
            "labels": [label_of(move, diagram.keyword) for move in moves],
            "rows": list(map(fields_of, moves)),
        }
        for (source, target), moves in arrows_of(diagram).items()
    ]
    return {"keyword": diagram.keyword, "states": states, "arrows": arrows}
