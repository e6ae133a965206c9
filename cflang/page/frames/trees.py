"""A derivation, growing its tree a rule at a time."""

from __future__ import annotations

from cflang.core.parsing.tree import Tree
from cflang.explain import narration
from cflang.explain.inline import gap_for
from cflang.explain.layout import tree_nodes
from cflang.page.frames.films import Film, check_size, spans
from cflang.render.document import children_of
from cflang.render.figure import tree_columns
from cflang.render.glyphs import visible

_MOST_NODES = 3000


def derivation_film(tree: Tree, rightmost: bool) -> Film:
    """The nodes are in preorder. Frame n rewrites its `node`, whose children are `born` in that frame.

    So the sentential form of a frame is the row of the nodes that are born and not yet rewritten.
    """
    check_size("this tree", sum(1 for _ in tree.walk()), "nodes", _MOST_NODES)
    nodes, rules = tree_nodes(tree), tree.rules(rightmost)
    children = children_of(nodes)
    order, pending = [], [0]
    while pending:
        if children[node := pending.pop()]:
            order.append(node)
            pending += children[node] if rightmost else reversed(children[node])
    origin = {child: (node, step) for step, node in enumerate(order, 1) for child in children[node]}
    columns, width = tree_columns(nodes)
    shown = []
    for number, ((text, role), depth) in enumerate(nodes):
        parent, born = origin.get(number, (None, 0))
        where = {"x": round(columns[number]), "depth": depth, "parent": parent, "born": born}
        shown.append({"label": visible(text), "role": role} | where)
    steps = (
        {"caption": spans(narration.rewritten(rule, step == len(rules))), "node": node}
        for step, (node, rule) in enumerate(zip(order, rules), 1)
    )
    return {
        "kind": "derivation",
        "nodes": shown,
        "width": round(width),
        "gap": gap_for(node.label.text for node in nodes),
        "frames": [{"caption": spans(narration.derivation_begun(tree.head, rightmost))}, *steps],
    }
