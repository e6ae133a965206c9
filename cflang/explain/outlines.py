"""Trees whose leaves may be variables, with long chains of unit rules left out."""

from __future__ import annotations

from cflang.core.parsing.parting import Outline
from cflang.explain.inline import symbol_span
from cflang.render.document import Flow, Span, TreeNode

_KEPT = 2  # nodes at each end of a chain


def set_apart(*symbols: object) -> Flow:
    """A form or a rule on a line of its own, where it breaks less often than at the end of a sentence."""
    return Flow(
        [(Span(" "),), *((each,) if isinstance(each, Span) else (symbol_span(each),) for each in symbols)]
    )


def _chain(outline: Outline, start: int) -> int:
    """How many nodes from this one on are each the only child of the one before."""
    depth, end = outline[start][1], start + 1
    while end < len(outline) and outline[end][1] > depth:
        end += 1
    depths = [below for _, below in outline[start:end]]
    length = 1
    while depths.count(depth + length) == 1:
        length += 1
    return length


def outline_nodes(outline: Outline, marked: int | None = None) -> list[TreeNode]:
    """The marked node gets a *, and ends its chain."""
    labels = [Span("ε", "dim") if symbol is None else symbol_span(symbol) for symbol, _ in outline]
    if marked is not None:
        labels[marked] = Span(labels[marked].text + "*", "mark")
    nodes: list[TreeNode] = []
    shown_at = {-1: -1}  # for each depth, where the last node of that depth was put
    at = 0
    while at < len(outline):
        length, top = _chain(outline, at), outline[at][1]
        if marked is not None and at <= marked:
            length = min(length, marked + 1 - at)
        chain = labels[at : at + length]
        if length > 2 * _KEPT + 1:
            chain[_KEPT:-_KEPT] = [Span("…", "dim")]
        nodes += [TreeNode(label, depth) for depth, label in enumerate(chain, shown_at[top - 1] + 1)]
        shown_at[top + length - 1] = nodes[-1].depth
        at += length
    return nodes
