"""The document model. Text in it is always plain text: no renderer reads markup out of it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Literal, NamedTuple

Role = Literal[
    "text", "variable", "terminal", "code", "strong", "dim", "yes", "no", "unknown", "mark", "power",
    "u", "v", "w", "x", "y",
]  # fmt: skip
# "mark" is a highlighted variable; u to y are the five parts of a pumped word.
# A "power" is an exponent as it is typed, ^p or ^(p+1), which a page raises.


class Span(NamedTuple):
    text: str
    role: Role = "text"


Line = tuple[Span, ...]


def text_of(line: Iterable[Span]) -> str:
    return "".join([span.text for span in line])


def exponent_of(power: str) -> str:
    """A power within it, as in a^(2^p), is raised once more."""
    return (power[2:-1] if power.startswith("^(") else power[1:]).replace("^p", "ᵖ")


class Heading(NamedTuple):
    line: Line
    is_appendix: bool = False  # the rest of the result is for looking things up


class Paragraph(NamedTuple):
    """One that `is_comment` belongs to a value, and must not keep that from being typed back."""

    line: Line
    is_comment: bool = False


class Note(NamedTuple):
    line: Line
    kind: str = "note"


class Source(NamedTuple):
    """Code: an example, or with `echo` the statement whose result follows."""

    text: str
    echo: bool = False


class Flow(NamedTuple):
    """Pieces set apart by blanks. A line may break between two, and never inside one."""

    pieces: Sequence[Line]


class Table(NamedTuple):
    """A table too wide for the page is cut into panels that each repeat the first `fixed` columns."""

    columns: Sequence[Line]
    rows: Sequence[Sequence[Line]]
    fixed: int = 0

    def panels(self, room: int, width_of: Callable[[Line], int]) -> list[tuple[list[list[Line]], list[int]]]:
        """The rows, header first, and the column widths of each panel. A table of few columns stays whole."""
        grid = [self.columns, *self.rows]
        widths = [max(1, *map(width_of, column)) for column in zip(*grid)]
        fixed = self.fixed or (1 if len(widths) * 12 > room else len(widths))
        groups = [list(range(fixed))]
        for column in range(fixed, len(widths)):
            if len(groups[-1]) > fixed and sum(widths[c] + 3 for c in [*groups[-1], column]) + 1 > room:
                groups.append(list(range(fixed)))
            groups[-1].append(column)
        panels = []
        for group in groups:
            rows = [[row[column] for column in group] for row in grid]
            while len(groups) > 1 and len(rows) > 2 and not any(rows[-1][fixed:]):
                rows.pop()
            panels.append((rows, [widths[column] for column in group]))
        return panels


def squeezed(widths: Sequence[int], room: int) -> list[int]:
    """Column widths that fit, with the widest giving way first."""
    fitted = [min(width, room) for width in widths]
    while sum(fitted) + 3 * len(fitted) + 1 > room and max(fitted) > 3:
        fitted[fitted.index(max(fitted))] -= 1
    return fitted


class Rules(NamedTuple):
    """A grammar: each head with its bodies."""

    rows: Sequence[tuple[Line, Sequence[Line]]]
    summary: Line


class Triangle(NamedTuple):
    """A CYK table: cells[k][i] is for the k + 1 symbols from position i."""

    cells: Sequence[Sequence[Line]]
    word: Sequence[str]
    layout: str

    def table(self) -> Table:
        """The matrix, or the rows by length, which also stand in for a pyramid that does not fit."""
        size = len(self.word)
        heads = [(Span(f"{i + 1} ", "dim"), Span(symbol, "terminal")) for i, symbol in enumerate(self.word)]
        if self.layout == "matrix":
            rows = [
                [heads[i], *[()] * i, *(self.cells[j - i][i] for j in range(i, size))] for i in range(size)
            ]
            return Table([(Span("from \\ to"),), *heads], rows, fixed=1)
        rows = [[(Span(str(k + 1), "dim"),), *row, *[()] * k] for k, row in enumerate(self.cells)]
        return Table([(Span("length"),), *heads], rows, fixed=1)


class TreeNode(NamedTuple):
    label: Span
    depth: int


class Trees(NamedTuple):
    """Trees to show side by side, each as its nodes in preorder."""

    trees: Sequence[Sequence[TreeNode]]


def children_of(tree: Sequence[TreeNode]) -> list[list[int]]:
    children: list[list[int]] = [[] for _ in tree]
    path: list[int] = []
    for number, node in enumerate(tree):
        del path[node.depth :]
        if path:
            children[path[-1]].append(number)
        path.append(number)
    return children


class Vertex(NamedTuple):
    label: str
    shape: Literal["circle", "final", "box", "plain"] = "circle"
    role: Role = "text"


class Arc(NamedTuple):
    source: int
    target: int
    label: str = ""
    marked: bool = False


class Graph(NamedTuple):
    vertices: Sequence[Vertex]
    arcs: Sequence[Arc]
    start: int | None = None
    is_tree: bool = False


class Machine(NamedTuple):
    """An automaton: a literal that can be typed back, or on a page a table and a picture."""

    literal: Sequence[str]
    summary: Line
    table: Table
    graph: Graph


Block = Heading | Paragraph | Note | Source | Flow | Table | Rules | Triangle | Trees | Graph | Machine
