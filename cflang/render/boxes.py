"""Trees and the CYK pyramid, drawn with box characters."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from rich.cells import cell_len

from cflang.render.document import Line, Span, TreeNode, children_of

_TALLEST = 60


def width_of(line: Sequence[Span]) -> int:
    return sum([len(span.text) if span.text.isascii() else cell_len(span.text) for span in line])


def padded(line: Sequence[Span], width: int) -> Line:
    return (*line, Span(" " * (width - width_of(line))))


def centred(line: Line, width: int) -> Line:
    return padded((Span(" " * ((width - width_of(line)) // 2)), *line), width)


def pyramid(cells: Sequence[Sequence[Line]], word: Sequence[Line], most: int) -> list[Line] | None:
    """Each cell rests on the two below it. None if that is wider than `most`."""
    if len(word) * 4 > most:
        return None
    inner = max(width_of(cell) for row in (*cells, word) for cell in row) + 2
    inner += 1 - inner % 2
    half = (inner + 1) // 2
    if len(word) * 2 * half + 1 > most:
        return None
    lines: list[Line] = []
    for k in range(len(cells) - 1, -1, -1):
        margin, count = Span(" " * (k * half)), len(cells[k])
        joints = ["┴", "┬"] * (count - 1) + ["┴" if count > 1 else "─"]
        run = "─" * (half - 1)
        lines.append((margin, Span("┌" + run + "".join(joint + run for joint in joints) + "┐", "dim")))
        row = (span for cell in cells[k] for span in (*centred(cell, inner), Span("│", "dim")))
        lines.append((margin, Span("│", "dim"), *row))
    lines.append((Span("└" + "┴".join(["─" * inner] * len(word)) + "┘", "dim"),))
    lines.append(tuple(span for symbol in word for span in (Span(" "), *centred(symbol, inner))))
    return lines


def _columns(widths: Sequence[int], children: Sequence[Sequence[int]]) -> tuple[list[int], int]:
    """The column of the middle of each node, and the width of the whole tree."""
    # From the leaves up: each subtree's width, where its root is in it, and where it begins within its parent's.
    extent, centre, offset = list(widths), [(width - 1) // 2 for width in widths], [0] * len(widths)
    for number in reversed(range(len(widths))):
        if below := children[number]:
            edge = 0
            for child in below:
                offset[child], edge = edge, edge + extent[child] + 2
            middle = (centre[below[0]] + offset[below[-1]] + centre[below[-1]]) // 2
            if len(below) % 2:
                middle = offset[below[len(below) // 2]] + centre[below[len(below) // 2]]
            shift = max(0, centre[number] - middle)
            for child in below:
                offset[child] += shift
            extent[number] = max(edge - 2 + shift, middle + shift - centre[number] + widths[number])
            centre[number] = middle + shift
    for number, below in enumerate(children):
        for child in below:
            offset[child] += offset[number]
    return [start + middle for start, middle in zip(offset, centre)], extent[0]


def _fork(stem: int, legs: Sequence[int]) -> str:
    """The line from a node down to the columns of its children."""
    if len(legs) == 1:
        return "│"
    marks = {**dict.fromkeys(legs, "┬"), stem: "┼" if stem in legs else "┴", legs[0]: "┌", legs[-1]: "┐"}
    return "".join(marks.get(column, "─") for column in range(legs[0], legs[-1] + 1))


def upright(tree: Sequence[TreeNode], most: int) -> list[Line] | None:
    """The root on top, each node over the middle of its children. None if that is wider than `most`."""
    if len(tree) > most * _TALLEST:
        return None
    children, height = children_of(tree), max(node.depth for node in tree)
    if sum(not below for below in children) * 2 > most or height > _TALLEST:
        return None
    widths = [width_of([node.label]) for node in tree]
    columns, width = _columns(widths, children)
    if width > most:
        return None
    rows: list[list[Span]] = [[] for _ in range(2 * height + 1)]

    def put(row: int, column: int, span: Span) -> None:
        rows[row] += [Span(" " * (column - width_of(rows[row]))), span]

    for number, (label, depth) in enumerate(tree):
        put(2 * depth, columns[number] - (widths[number] - 1) // 2, label)
        if legs := [columns[child] for child in children[number]]:
            put(2 * depth + 1, legs[0], Span(_fork(columns[number], legs), "dim"))
    return [tuple(row) for row in rows]


def _last_children(tree: Sequence[TreeNode]) -> list[bool]:
    """For each node, whether no sibling comes after it."""
    is_last = [True] * len(tree)
    path: list[int] = []
    for number, (_, depth) in enumerate(tree):
        if depth < len(path):
            is_last[path[depth]] = False
            del path[depth:]
        path.append(number)
    return is_last


def outline(tree: Sequence[TreeNode], most: int) -> Iterator[Line]:
    """A node a line. Levels too deep to indent begin again at the margin, behind the depth left out."""
    room = max(4, (most - 24) // 2)
    fronts = [""]  # what stands before the children of each node on the path to here
    for (label, depth), is_last in zip(tree, _last_children(tree)):
        if not depth:
            yield Span("", "dim"), label
            continue
        del fronts[depth:]
        front = fronts[-1]
        yield Span(front + ("└ " if is_last else "├ "), "dim"), label
        fronts.append(front + ("  " if is_last else "│ ") if depth % room else f"+{depth} ")
