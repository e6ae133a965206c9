"""Where the states stand in a JFLAP file, and what is written beside them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import cos, pi, sin

from cflang.formats.automata.diagram import FARTHEST, Point
from cflang.formats.jflap.tree import Element

_MARGIN = 50


def _point(element: Element) -> Point | None:
    try:
        x, y = (round(float(element.text_of(axis))) for axis in "xy")
    except (ValueError, OverflowError):
        return None
    return (x, y) if max(abs(x), abs(y)) <= FARTHEST else None


def places_in(document: Element, names: Mapping[str, str], states: Mapping[str, Element]) -> dict[str, Point]:
    """`names` are by id. Version 8 lists the points apart from the states."""
    holders = dict(states)
    for entry in document.all("state_point"):
        if name := names.get(entry.text_of("state").strip()):
            holders[name] = entry
    first_at: dict[Point, str] = {}  # files made by programs may have all the states at one point
    for name, holder in holders.items():
        if point := _point(holder):
            first_at.setdefault(point, name)
    return {name: point for point, name in first_at.items()}


def remarks_in(document: Element, states: Mapping[str, Element]) -> list[str]:
    labels = {name: state.text_of("label").strip() for name, state in states.items()}
    notes = (note.text_of("text", "value").strip() for note in document.all("note"))
    return [*(f"{name}: {label}" for name, label in labels.items() if label), *filter(None, notes)]


def on_a_circle(states: Sequence[str]) -> dict[str, Point]:
    """So that no arrow passes through a state."""
    radius = max(120, 22 * len(states))
    angles = {state: 2 * pi * index / len(states) for index, state in enumerate(states)}
    return {
        state: (100 + radius - round(radius * cos(angle)), 100 + radius - round(radius * sin(angle)))
        for state, angle in angles.items()
    }


def on_canvas(states: Sequence[str], places: Mapping[str, Point]) -> dict[str, Point]:
    """The places, shifted if JFLAP could not show them all. States without one stand in a row below."""
    left, top = (min((point[axis] for point in places.values()), default=0) for axis in (0, 1))
    right, down = (_MARGIN - least if least < 0 else 0 for least in (left, top))
    shifted = {state: (x + right, y + down) for state, (x, y) in places.items()}
    below = max((y for _, y in shifted.values()), default=0) + 130
    others = (state for state in states if state not in places)
    return shifted | {state: (_MARGIN + 170 * index, below) for index, state in enumerate(others)}
