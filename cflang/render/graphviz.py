"""Graphs as DOT, and as pictures by the system's `dot` or by pygraphviz."""

from __future__ import annotations

import shutil
import subprocess
from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec

from cflang.core.errors import CflangError
from cflang.core.limits import check
from cflang.render.document import Graph, Role
from cflang.render.figure import Figure, Outline, Stroke
from cflang.render.glyphs import visible

INSTALL = "install Graphviz so that `dot` is on the PATH, or: pip install 'pygraphviz>=2'"
_SHAPES = {"circle": "circle", "final": "doublecircle", "box": "box", "plain": "plaintext"}
_COLOURS: dict[Role, str] = {
    "variable": "#0b5394", "terminal": "#1b6e2d", "no": "#b3261e", "mark": "#b3261e", "dim": "#666666",
    "u": "#1a56c4", "v": "#c5221f", "w": "#1b6e2d", "x": "#a0209b", "y": "#1a56c4",
}  # fmt: skip

# From DOT and a format to a picture, where Graphviz is neither a program nor a module: in a browser.
built_in: Callable[[str, str], bytes] | None = None


def _label(text: str, ending: str = "") -> str:
    """Graphviz reads entities and backslash codes in a label, so both are escaped."""
    lines = (
        visible(line).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
        for line in text.split("\n")
    )
    return '"' + (ending or "\\n").join(lines) + ending + '"'


def dot_text(graph: Graph) -> str:
    font = 'fontname="DejaVu Sans Mono,monospace", fontsize=12'
    lines = ["ordering=out; nodesep=0.15; ranksep=0.3" if graph.is_tree else "rankdir=LR", f"node [{font}]"]
    lines += (
        ["node [width=0.2, height=0.25, margin=0.02]", "edge [dir=none]"]
        if graph.is_tree
        else [f"edge [{font}]"]
    )
    for number, (label, shape, role) in enumerate(graph.vertices):
        colour = f', color="{_COLOURS[role]}", fontcolor="{_COLOURS[role]}"' if role in _COLOURS else ""
        text = _label(label, "\\l" if shape == "box" else "")
        lines.append(f"n{number} [label={text}, shape={_SHAPES[shape]}{colour}]")
    if graph.start is not None:
        lines += ['start [label="", shape=none, width=0, height=0]', f"start -> n{graph.start}"]
    for source, target, label, marked in graph.arcs:
        attributes = [f"label={_label(label)}"] if label else []
        if marked:
            attributes.append(f'color="{_COLOURS["mark"]}", penwidth=2')
        arc = f"n{source} -> n{target}"
        lines.append(f"{arc} [{', '.join(attributes)}]" if attributes else arc)
    return "digraph cflang {\n" + "".join(f"  {line};\n" for line in lines) + "}\n"


def available() -> bool:
    return bool(built_in or shutil.which("dot") or find_spec("pygraphviz"))


def missing() -> CflangError:
    return CflangError("drawing needs Graphviz, which is not installed", INSTALL)


def picture(graph: Graph, form: str) -> bytes:
    """`form` is one of Graphviz's output formats."""
    check("picture", len(graph.vertices) + len(graph.arcs), "this picture")
    if built_in:
        return built_in(dot_text(graph), form)
    if program := shutil.which("dot"):
        try:
            done = subprocess.run([program, f"-T{form}"], input=dot_text(graph).encode(), capture_output=True)
        except OSError as error:
            raise CflangError(f"Graphviz could not be started: {error.strerror}", INSTALL) from None
        if done.returncode or not done.stdout:
            raise CflangError(f"Graphviz failed: {done.stderr.decode(errors='replace').strip()[:200]}")
        return done.stdout
    try:
        return bytes(import_module("pygraphviz").AGraph(string=dot_text(graph)).draw(format=form, prog="dot"))
    except (ImportError, ValueError, OSError):
        raise missing() from None


def graph_figure(graph: Graph) -> Figure:
    """Graphviz's layout as a figure. Its plain format counts in inches, upwards."""
    figure = Figure()
    labels = {(f"n{arc.source}", f"n{arc.target}"): arc for arc in graph.arcs}

    def point(x: str, y: str) -> complex:
        return complex(float(x), -float(y)) * 84

    for kind, *fields in map(str.split, picture(graph, "plain").decode().replace("\\\n", "").splitlines()):
        if kind == "node" and fields[0] != "start":
            label, shape, role = graph.vertices[int(fields[0][1:])]
            centre, half = point(*fields[1:3]), point(*fields[3:5]).conjugate() / 2
            figure.write(centre, label, role)
            sizes = {"plain": [], "final": [half, half - 4 - 4j]}.get(shape, [half])
            figure.outlines += [Outline(centre, size, round=shape != "box") for size in sizes]
        elif kind == "edge":
            numbers, arc = fields[3 : 3 + 2 * int(fields[2])], labels.get((fields[0], fields[1]))
            points = list(map(point, numbers[::2], numbers[1::2]))
            # The spline stops short of its arrowhead.
            if not graph.is_tree and (last := points[-1] - points[-2]):
                points[-1] += 11 * last / abs(last)
            figure.strokes.append(Stroke(points, not graph.is_tree, bool(arc and arc.marked)))
            if arc and arc.label:
                figure.write(point(*fields[-4:-2]), arc.label, "terminal")
    return figure
