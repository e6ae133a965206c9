"""The two trees of an ambiguous word: whole if they are small, and otherwise from where they part."""

from __future__ import annotations

from collections.abc import Iterator

from cflang.core.grammar.shape import is_large
from cflang.core.grammar.value import Grammar
from cflang.core.parsing.parting import parting
from cflang.core.parsing.tree import Tree
from cflang.explain import layout
from cflang.explain.inline import aside, paragraph
from cflang.explain.outlines import outline_nodes, set_apart
from cflang.render.document import Block, Span, Trees

_WHOLE = 30  # symbols of a word whose trees are shown whole
_PARTED = 400  # nodes of a tree that is shown at all


def both_trees(grammar: Grammar, one: Tree, other: Tree) -> Iterator[Block]:
    if not is_large(grammar) and len(one.word) <= _WHOLE:
        yield layout.trees_block(one, other)
        return
    variable, _, _, form, outlines = parting(one, other)
    drawn = [outline_nodes(outline) for outline in outlines]
    if max(map(len, drawn)) > _PARTED:
        yield paragraph("The trees part at ", variable, ". `trees G w limit=2` shows them.")
        return
    yield paragraph("The trees part at ", variable, ", which derives this in two ways:")
    yield set_apart(*form or [Span("ε", "terminal")])
    yield Trees(drawn)
    if any(len(nodes) < len(outline) for nodes, outline in zip(drawn, outlines)):
        yield aside("… stands for a chain of unit rules.")
