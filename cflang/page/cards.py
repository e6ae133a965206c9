"""Results as the page shows them."""

from __future__ import annotations

from bisect import bisect_left
from collections import deque
from collections.abc import Iterable

from cflang.core.errors import Place
from cflang.core.limits import limit
from cflang.explain.inline import aside
from cflang.formats.files import normalised
from cflang.render import html
from cflang.render.document import Block, Note, Paragraph, Source

LONGEST = 400_000  # characters of HTML in one card; laying out more would freeze a phone


def _beginning(block: Block) -> str:
    from cflang.render.terminal import Terminal

    lines = Terminal().text([block]).split("\n")
    shown = Source("\n".join(lines[: limit("lines")])[: LONGEST // 10])
    more = aside("… and more, which is too long for the page. A downloaded sheet has all of it.")
    return f'<div class="cut">{html.render([shown])}</div>{html.render([more])}'


def html_of(blocks: Iterable[Block]) -> str:
    """What is too long is cut, but its last few sentences stay: the answer and the notes come last."""
    parts, room, rest = [], LONGEST, iter(blocks)
    for block in rest:
        part = html.render([block])
        if len(part) > room:
            ending = [each for each in deque(rest, maxlen=8) if isinstance(each, Paragraph | Note)]
            parts += [_beginning(block), html.render(ending)]
            break
        parts.append(part)
        room -= len(part)
    return "".join(parts)


def utf16_length(text: str) -> int:
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def span_in(typed: str, place: Place) -> list[int]:
    """Where a place in the normalised text lies in the editor's, which counts in UTF-16 units."""

    def offset(at: int) -> int:
        if typed != place.source:
            at = bisect_left(range(len(typed) + 1), at + 1, key=lambda end: len(normalised(typed[:end]))) - 1
        return utf16_length(typed[:at])

    return [offset(place.start), offset(place.end)]
