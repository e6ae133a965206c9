"""Blocks as lines for a terminal or a plain text file."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, zip_longest

from cflang.render import boxes
from cflang.render.boxes import padded, width_of
from cflang.render.document import (
    Block,
    Flow,
    Graph,
    Heading,
    Line,
    Machine,
    Note,
    Paragraph,
    Rules,
    Source,
    Span,
    Table,
    TreeNode,
    Trees,
    Triangle,
    squeezed,
    text_of,
)
from cflang.render.glyphs import encodable, visible

PIPE_WIDTH = 100

# rich lays out about a thousand rows a second; longer tables are only lined up.
_MOST_BOXED_ROWS = 400


def _emphasised(line: Line) -> Line:
    return tuple(Span(span.text, "strong") if span.role == "text" else span for span in line)


def _source(block: Source) -> Iterator[Line]:
    for number, part in enumerate(block.text.split("\n")):
        prompt = "› " if block.echo and not number else "  "
        yield Span(prompt, "dim"), Span(part, "strong" if block.echo else "code")


def _machine_line(text: str) -> Line:
    is_content = text.startswith(" ") and not text.startswith("  #")
    return (Span(text, "code" if is_content else "dim"),)


def _arcs(graph: Graph) -> Table:
    ends = [vertex.label.split("\n")[0] for vertex in graph.vertices]
    cells = [(ends[arc.source], arc.label.replace("\n", "; "), ends[arc.target]) for arc in graph.arcs]
    rows = [[(Span(text),) for text in row] for row in cells]
    return Table([(Span(title),) for title in ("from", "on", "to")], rows)


class Terminal:
    """`styled` allows bold and the like, and `colour` colours too."""

    def __init__(
        self, width: int = PIPE_WIDTH, styled: bool = False, colour: bool = False, encoding: str = "utf-8"
    ) -> None:
        self.width, self._styled, self._encoding = max(width, 20), styled, encoding
        self._unicode = encoding.lower().replace("-", "").startswith("utf")
        self._colour = colour

    def lines(self, blocks: Iterable[Block]) -> Iterator[Line]:
        return (line for block in blocks for line in self._block(block))

    def pieces(self, blocks: Iterable[Block]) -> Iterator[str]:
        """The whole text, some thousand lines at a time, since that of a program's tree would fill the memory."""
        lines = map(self._paint, self.lines(blocks))
        while some := list(islice(lines, 5000)):
            yield "\n".join([*some, ""])

    def text(self, blocks: Iterable[Block], most: int | None = None) -> str:
        """The blocks in full, or cut after `most` lines with one more that says so.

        An appendix that does not fit is left out whole, so that it does not push the answer off the screen.
        """
        shown: list[str] = []
        before_appendix = None
        for block in blocks:
            room = None if most is None else most + 1 - len(shown)
            shown += map(self._paint, islice(self._block(block), room))
            if most is not None and len(shown) > most:
                break
            if isinstance(block, Heading) and block.is_appendix:
                before_appendix = len(shown)
        if most is not None and len(shown) > most:
            del shown[most if before_appendix is None else before_appendix :]
            cut = (
                f"cut after {most} lines"
                if before_appendix is None
                else f"left out, as it passes {most} lines"
            )
            how = f'… {cut}. To see it all: limits lines={most * 100}, or save _ "result.md"'
            shown += map(self._paint, self._wrapped((Span(how, "unknown"),)))
        return "\n".join([*shown, ""])

    def _paint(self, line: Line) -> str:
        if self._styled:
            from cflang.render.with_rich import painted

            text = painted(line, self._colour)
        else:
            text = visible(text_of(line))
        return (text if self._unicode else encodable(text, self._encoding)).rstrip(" ")

    def _safe(self, line: Iterable[Span]) -> Line:
        """The line as it will be printed, for where its width matters."""
        if self._unicode:
            return tuple([s if s.text.isprintable() else Span(visible(s.text), s.role) for s in line])
        return tuple([Span(encodable(visible(text), self._encoding), role) for text, role in line])

    def _block(self, block: Block) -> Iterator[Line]:
        match block:
            case Heading(line):
                yield ()
                yield from self._wrapped(_emphasised(line))
            case Paragraph(line, True):
                yield from ((Span("# ", "dim"), *part) for part in Terminal(self.width - 2)._wrapped(line))
            case Paragraph(line):
                yield from self._wrapped(line)
            case Note(line, kind):
                yield from self._wrapped((Span(f"{kind}: ", "unknown"), *line), indent=6)
            case Source():
                yield from _source(block)
            case Flow(pieces):
                yield from self._flow(pieces, 1)
            case Table():
                yield from self._table(block)
            case Rules():
                yield from self._rules(block)
            case Triangle():
                yield from self._triangle(block)
            case Trees():
                yield from self._trees(block)
            case Machine(literal):
                yield from map(_machine_line, literal)
            case Graph():
                yield from self._table(_arcs(block))

    def _flow(self, pieces: Iterable[Line], indent: int, gap: str = " ") -> Iterator[Line]:
        current: list[Span] = []
        used = 0
        for piece in map(self._safe, pieces):
            width = width_of(piece)
            if current and used + len(gap) + width > self.width:
                yield tuple(current)
                current, used = [Span(" " * indent)], indent
            elif current:
                current.append(Span(gap))
                used += len(gap)
            current += piece
            used += width
        yield tuple(current)

    def _wrapped(self, line: Line, indent: int = 0) -> Iterator[Line]:
        words: list[list[Span]] = [[]]
        for text, role in line:
            first, *others = text.split(" ")
            words[-1].append(Span(first, role))
            words += [[Span(other, role)] for other in others]
        return self._flow(map(tuple, words), indent)

    def _rules(self, block: Rules) -> Iterator[Line]:
        width = min(24, max(width_of(self._safe(head)) for head, _ in block.rows))
        yield (Span("grammar <", "dim"),)
        for head, (first, *others) in block.rows:
            pieces = [(Span("  "), *padded(self._safe(head), width), Span(" → ", "dim"), *first)]
            yield from self._flow(pieces + [(Span("| ", "dim"), *body) for body in others], width + 3)
        parts = re.split("(?<=;) ", text_of(block.summary))
        clauses = [
            (Span(t, "dim"),)
            for part in parts
            for t in (part.split(" ") if len(part) > self.width - 4 else [part])
        ]
        for number, line in enumerate(Terminal(self.width - 4)._flow(clauses, 0)):
            yield Span("  # " if number else "> # ", "dim"), *line

    def _triangle(self, block: Triangle) -> Iterator[Line]:
        def starred(cell: Line) -> Line:
            return tuple(
                Span(s.text + "*") if s.role == "mark" and not self._styled else s for s in self._safe(cell)
            )

        block = block._replace(cells=[[starred(cell) for cell in row] for row in block.cells])
        if block.layout == "pyramid":
            word = [self._safe([Span(symbol, "terminal")]) for symbol in block.word]
            if drawn := boxes.pyramid(block.cells, word, self.width):
                yield from drawn
                return
            yield from self._wrapped((Span("Too wide for a pyramid, so in rows by length:", "dim"),))
        yield from self._table(block.table())

    def _trees(self, block: Trees) -> Iterator[Line]:
        shelf: list[tuple[list[Line], int]] = []

        def flush() -> Iterator[Line]:
            for row in zip_longest(*(lines for lines, _ in shelf), fillvalue=()):
                yield tuple(span for part, (_, width) in zip(row, shelf) for span in padded(part, width + 6))
            shelf.clear()

        for number, tree in enumerate(block.trees):
            safe = {label: self._safe([label])[0] for label in {node.label for node in tree}}
            if any(label != printed for label, printed in safe.items()):
                tree = [TreeNode(safe[label], depth) for label, depth in tree]
            drawn = boxes.upright(tree, self.width)
            width = max(map(width_of, drawn)) if drawn else self.width
            if sum(taken + 6 for _, taken in shelf) + width > self.width:
                yield from flush()
            if number and not shelf:
                yield ()
            if drawn:
                shelf.append((drawn, width))
            else:
                yield from boxes.outline(tree, self.width)
        yield from flush()

    def _table(self, block: Table) -> Iterator[Line]:
        header, *body = ([self._safe(cell) for cell in row] for row in (block.columns, *block.rows))
        panels = Table(header, body, block.fixed).panels(self.width, width_of)
        for rows, widths in panels:
            if len(rows) <= _MOST_BOXED_ROWS and len(panels) <= 8:
                from cflang.render.with_rich import boxed

                yield from boxed(rows, squeezed(widths, self.width))
            else:
                yield from self._lined_up(rows, widths)

    def _lined_up(self, rows: Sequence[Sequence[Line]], widths: list[int]) -> Iterator[Line]:
        widths = [min(width, self.width) for width in widths]
        for number, row in enumerate(rows):
            yield tuple(
                s for cell, width in zip(row, widths) for s in (Span("│ ", "dim"), *padded(cell, width + 1))
            )
            if not number:
                yield (Span("├" + "┼".join("─" * (width + 2) for width in widths), "dim"),)
