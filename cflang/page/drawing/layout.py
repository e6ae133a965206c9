"""Places for the states that have none."""

from __future__ import annotations

from collections import Counter
from itertools import count

from cflang.core.graphs import search
from cflang.formats.automata.diagram import Diagram, Point

_FIRST = 80, 140
_ACROSS, _DOWN = 170, 140
_CLEARANCE = 70
_LONGEST_ROW = 8


def _distances(diagram: Diagram) -> dict[str, int]:
    """From the start, in moves. What it does not reach begins anew in the column after the last."""
    targets: dict[str, list[str]] = {state: [] for state in diagram.states}
    for move in diagram.moves:
        targets[move.source].append(move.target)
    distances: dict[str, int] = {}
    for root in (*diagram.starts, *diagram.states):
        if root not in distances:
            column = max(distances.values(), default=-1) + 1
            parents = search([root], lambda state: (each for each in targets[state] if each not in distances))
            for state, parent in parents.items():
                distances[state] = column if parent is None else distances[parent] + 1
    return distances


def _phases(diagram: Diagram, distances: dict[str, int]) -> dict[str, int]:
    """Each state after all the nearer ones that lead to it, so that the phases of a PDA stand in a row."""
    order = sorted(distances, key=lambda state: (distances[state], state in diagram.finals))
    sources: dict[str, list[str]] = {state: [] for state in order}
    for move in diagram.moves:
        sources[move.target].append(move.source)
    columns: dict[str, int] = {}
    for state in order:
        columns[state] = max([distances[state], *(columns[p] + 1 for p in sources[state] if p in columns)])
    return columns


def _in_columns(diagram: Diagram) -> dict[str, Point]:
    """Breadth first from left to right. A long machine turns round and goes on below."""
    distances = _distances(diagram)
    if diagram.keyword == "pda" and len(distances) <= _LONGEST_ROW:
        distances = _phases(diagram, distances)
    heights, filled = Counter(distances.values()), Counter[int]()
    tallest = max(heights.values(), default=1)
    places = {}
    for state, distance in distances.items():
        band, column = divmod(distance, _LONGEST_ROW)
        if band % 2:
            column = _LONGEST_ROW - 1 - column
        row = band * tallest + filled[distance] + (tallest - heights[distance]) / 2
        filled[distance] += 1
        places[state] = _FIRST[0] + column * _ACROSS, _FIRST[1] + round(row * _DOWN)
    return places


def _free_below(wish: Point, taken: list[Point]) -> Point:
    x, top = wish
    near = [other_y for other_x, other_y in taken if abs(other_x - x) < _CLEARANCE]
    return x, next(y for y in count(top, _DOWN) if all(abs(other - y) >= _CLEARANCE for other in near))


def laid_out(diagram: Diagram) -> dict[str, Point]:
    """A place for each state. Those that have one keep it, and the others go near their neighbours."""
    if not diagram.places:
        places = _in_columns(diagram)
        return {state: places[state] for state in diagram.states}
    neighbours: dict[str, set[str]] = {state: set() for state in diagram.states}
    for move in diagram.moves:
        neighbours[move.source].add(move.target)
        neighbours[move.target].add(move.source)
    places = dict(diagram.places)
    for state in (state for state in diagram.states if state not in diagram.places):
        near = [places[other] for other in neighbours[state] if other in places]
        if len(near) > 1:
            wish = sum(x for x, _ in near) // len(near), sum(y for _, y in near) // len(near)
        else:
            x, y = near[0] if near else max(places.values())
            wish = x + _ACROSS, y
        places[state] = _free_below(wish, list(places.values()))
    return {state: places[state] for state in diagram.states}
