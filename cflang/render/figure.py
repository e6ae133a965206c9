"""Pictures as plain geometry, which the HTML and LaTeX renderers only have to spell.

The unit is a pixel at a font size of 14, and y grows downwards.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain
from math import cos, pi, sin
from typing import NamedTuple

from cflang.render.document import Graph, Line, Role, Span, TreeNode, Triangle, children_of, text_of

Point = complex
CHARACTER, LINE = 8.4, 17


class Label(NamedTuple):
    centre: Point
    line: Line


class Outline(NamedTuple):
    """A box, or an ellipse; `half` is half its width and height."""

    centre: Point
    half: Point
    round: bool


class Stroke(NamedTuple):
    """A start and three points for each Bézier curve."""

    points: Sequence[Point]
    arrow: bool = False
    marked: bool = False


def half_size(text: str) -> Point:
    lines = text.split("\n")
    return complex(max(map(len, lines)) * CHARACTER, len(lines) * LINE) / 2


@dataclass
class Figure:
    labels: list[Label] = field(default_factory=list)
    outlines: list[Outline] = field(default_factory=list)
    strokes: list[Stroke] = field(default_factory=list)

    def write(self, centre: Point, text: str, role: Role = "text") -> None:
        lines = text.split("\n")
        for number, part in enumerate(lines):
            offset = (number - (len(lines) - 1) / 2) * LINE * 1j
            self.labels.append(Label(centre + offset, (Span(part, role),)))

    def join(self, start: Point, end: Point, arrow: bool = False) -> None:
        self.strokes.append(Stroke([start, (2 * start + end) / 3, (start + 2 * end) / 3, end], arrow))

    def bounds(self) -> tuple[Point, Point]:
        """The top left corner, and the size."""
        boxes = chain(
            ((centre, half_size(text_of(line))) for centre, line in self.labels),
            ((centre, half) for centre, half, _ in self.outlines),
            ((point, 0j) for stroke in self.strokes for point in stroke.points),
        )
        corners = [centre + sign * (half + 3 + 3j) for centre, half in boxes for sign in (1, -1)]
        low = complex(min(c.real for c in corners), min(c.imag for c in corners))
        return low, complex(max(c.real for c in corners), max(c.imag for c in corners)) - low


def tree_columns(tree: Sequence[TreeNode]) -> tuple[list[float], float]:
    """The x of each node, and the width of the whole: leaves in a row, each node over the middle of its children."""
    children = children_of(tree)
    widths = [len(node.label.text) * CHARACTER + 14 for node in tree]
    for number in reversed(range(len(tree))):
        widths[number] = max(widths[number], sum(widths[child] for child in children[number]))
    left, x = [0.0] * len(tree), [0.0] * len(tree)
    for number, below in enumerate(children):
        edge = left[number] + (widths[number] - sum(widths[child] for child in below)) / 2
        for child in below:
            left[child], edge = edge, edge + widths[child]
    for number, below in reversed(list(enumerate(children))):
        x[number] = (x[below[0]] + x[below[-1]]) / 2 if below else left[number] + widths[number] / 2
    return x, widths[0]


def tree_figure(tree: Sequence[TreeNode]) -> Figure | None:
    """None if the tree cannot be read on a page."""
    if max(node.depth for node in tree) > 36:
        return None
    x, width = tree_columns(tree)
    if width > 1500:
        return None
    figure = Figure()
    for number, below in reversed(list(enumerate(children_of(tree)))):
        here = complex(x[number], 42 * tree[number].depth)
        figure.labels.append(Label(here, (tree[number].label,)))
        for child in below:
            figure.join(here + 10j, complex(x[child], here.imag + 32))
    return figure


def pyramid_figure(block: Triangle) -> Figure | None:
    texts = [*block.word, *(text_of(cell) for row in block.cells for cell in row)]
    width = max(map(len, texts)) * CHARACTER + 20
    if width * len(block.word) > 1100:
        return None
    figure = Figure([Label(complex(i * width, 28), (Span(a, "terminal"),)) for i, a in enumerate(block.word)])
    for k, row in enumerate(block.cells):
        for i, cell in enumerate(row):
            centre = complex((i + k / 2) * width, -28 * k)
            figure.labels.append(Label(centre, cell))
            figure.outlines.append(Outline(centre, complex(width / 2, 14), round=False))
    return figure


def _beside(point: Point, direction: Point, text: str) -> Point:
    """The centre of a text that stands just clear of a point, in some direction."""
    half = half_size(text)
    return point + direction * (abs(direction.real) * half.real + abs(direction.imag) * half.imag + 4)


def _places(graph: Graph, radius: float) -> Iterator[tuple[Point, Point]]:
    """Each state's centre, and the direction that is free for its loop: in a row if they form a path."""
    count = len(graph.vertices)
    between = [arc for arc in graph.arcs if arc.source != arc.target]
    widest = max((2 * half_size(arc.label).real for arc in graph.arcs), default=0)
    gap = 2 * radius + max(50, widest + 24)
    if count <= 6 and all(abs(arc.source - arc.target) == 1 for arc in between):
        return ((complex(number * gap), -1j) for number in range(count))
    ring = gap * (1.3 + (len(between) > count + 2) / 3) / 2 / sin(pi / count)
    outwards = (-complex(cos(2 * pi * n / count), sin(2 * pi * n / count)) for n in range(count))
    return ((ring * out, out * (1j**0.6 if not n else 1)) for n, out in enumerate(outwards))


def _draw_loop(figure: Figure, centre: complex, free: complex, radius: float, label: str) -> None:
    """On the side of the state that is `free`."""
    turn = 1j**0.27
    ends = [(radius, 1 / turn), (radius + 42, 1 / turn), (radius + 42, turn), (radius, turn)]
    figure.strokes.append(Stroke([centre + reach * free * way for reach, way in ends], arrow=True))
    figure.write(_beside(centre + (radius + 27) * free, free, label), label, "terminal")


def _draw_arc(
    figure: Figure, start: complex, end: complex, radius: float, label: str, bent: bool, diagonal: bool
) -> None:
    """An arc is `bent` to make room for one that goes back."""
    along = (end - start) / abs(end - start)
    turn = 1j**-0.2 if bent else 1
    first, last = start + radius * along * turn, end - radius * along / turn
    pull = min(abs(last - first) / 3, 50)
    points = [first, first + pull * along * turn, last - pull * along / turn, last]
    figure.strokes.append(Stroke(points, arrow=True))
    # Diagonals cross in the middle, so their labels stand nearer the start.
    t = 0.28 if diagonal else 0.5
    weights = (1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3
    spot, side = sum(weight * point for weight, point in zip(weights, points)), along * -1j
    outward = bent or (side * spot.conjugate()).real >= -1e-6
    figure.write(_beside(spot, side if outward else -side, label), label, "terminal")


def machine_figure(graph: Graph) -> Figure | None:
    """A small automaton, placed without Graphviz so that a sheet is the same on every machine."""
    if len(graph.vertices) > 8 or len(graph.arcs) > 20 or sum(len(arc.label) for arc in graph.arcs) > 400:
        return None
    radius = max(18, *(half_size(vertex.label).real + 9 for vertex in graph.vertices))
    places, figure = list(_places(graph, radius)), Figure()
    for vertex, (centre, _) in zip(graph.vertices, places):
        figure.write(centre, vertex.label)
        sizes = [radius, radius - 3.5] if vertex.shape == "final" else [radius]
        figure.outlines += [Outline(centre, complex(size, size), round=True) for size in sizes]
    figure.join(places[0][0] - radius - 26, places[0][0] - radius, arrow=True)
    pairs = {(arc.source, arc.target) for arc in graph.arcs}
    for source, target, label, _ in graph.arcs:
        (start, free), (end, _) = places[source], places[target]
        if source == target:
            _draw_loop(figure, start, free, radius, label)
        else:
            diagonal = abs(source - target) not in (1, len(places) - 1)
            _draw_arc(figure, start, end, radius, label, bent=(target, source) in pairs, diagonal=diagonal)
    return figure
