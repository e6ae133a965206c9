"""The rule of one large grammar that another lacks, and its place."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cflang.core.differences.lack import Lack
from cflang.core.parsing.parting import Outline
from cflang.core.words import Word, show
from cflang.explain.inline import aside, paragraph
from cflang.explain.outlines import outline_nodes, set_apart
from cflang.render.document import Block, Span, Trees


def _outline(lack: Lack) -> tuple[Outline, int]:
    """The rules on the way down to the one that is lacking, and where that one's head is among the nodes."""
    outline: Outline = [((lack.places[-1].rule if lack.places else lack.rule).head, 0)]
    behind: Outline = []
    for depth, place in enumerate(reversed(lack.places), 1):
        outline += [(symbol, depth) for symbol in place.rule.body[: place.at + 1]]
        behind[:0] = [(symbol, depth) for symbol in place.after]
    body = [(symbol, len(lack.places) + 1) for symbol in lack.rule.body or [None]]
    return [*outline, *body, *behind], len(outline) - 1


def lack_blocks(lack: Lack, has: str, lacks: str, word: Word, alphabet: Sequence[str]) -> Iterator[Block]:
    lacks = lacks.replace("the ", "The ", 1)
    if lack.is_dropped:
        yield paragraph(f"{lacks} does not have this rule of {has}:")
    else:
        yield paragraph(f"{lacks} has nothing for this rule of {has}, at the place marked *:")
    yield set_apart(lack.rule.head, Span("→"), *lack.rule.body or [Span("ε", "terminal")])
    yield Trees([outline_nodes(*_outline(lack))])
    if lack.instead is not None:
        instead, part = (show(each, alphabet) for each in (lack.instead, word[lack.start : lack.end]))
        yield aside(f"With {instead} in place of {part} at the *, both have the word.")
