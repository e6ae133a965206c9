"""Results as the page shows them."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable

from cflang.core.errors import Place
from cflang.core.limits import limit
from cflang.explain.inline import aside
from cflang.formats.files import normalised
from cflang.render import html
from cflang.render.document import Block, Source

LONGEST = 400_000  # characters of HTML in one card; laying out more would freeze a phone


def _beginning(block: Block) -> str:
    from cflang.render.terminal import Terminal

    lines = Terminal().text([block]).split("\n")
    shown = Source("\n".join(lines[: limit("lines")])[: LONGEST // 10])
    return html.render([shown, aside("The rest is too long for the page. A downloaded sheet has all of it.")])


def html_of(blocks: Iterable[Block]) -> str:
    parts, room = [], LONGEST
    for block in blocks:
        part = html.render([block])
        if len(part) > room:
            parts.append(_beginning(block))
            break
        parts.append(part)
        room -= len(part)
    return "".join(parts)


def span_in(typed: str, place: Place) -> list[int]:
    """Where a place in the normalised text lies in the editor's, which counts in UTF-16 units."""

    def offset(at: int) -> int:
        if typed != place.source:
            at = bisect_left(range(len(typed) + 1), at + 1, key=lambda end: len(normalised(typed[:end]))) - 1
        return len(typed[:at].encode("utf-16-le", "surrogatepass")) // 2

    return [offset(place.start), offset(place.end)]
