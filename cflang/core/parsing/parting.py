"""Where two trees of one word part, and what is left of them without the subtrees that they share."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from cflang.core.grammar.value import Body, Symbol, Variable
from cflang.core.parsing.tree import Tree

Outline = list[tuple[Symbol | None, int]]  # a tree in preorder, with depths; None is the ε of an ε-rule
_Shape = tuple[int, int, int]  # a number that only equal subtrees share, and the start and end of one


class Parting(NamedTuple):
    """The variable derives `form` in both ways, and that derives word[start:end]."""

    variable: Variable
    start: int
    end: int
    form: Body
    outlines: tuple[Outline, Outline]


def _shapes(trees: Collection[Tree]) -> dict[int, _Shape]:
    """By the identity of each node. A node of one tree is no node of another."""
    numbers: dict[tuple[object, ...], int] = {}
    shapes: dict[int, _Shape] = {}
    for tree in trees:
        starts, position = [], 0
        for node in tree.walk():
            if isinstance(node, Tree):
                starts.append((node, position))
            else:
                position += 1
        for node, start in reversed(starts):
            below = [
                (child, 0, 1) if isinstance(child, str) else shapes[id(child)] for child in node.children
            ]
            number = numbers.setdefault((node.head, *(each[0] for each in below)), len(numbers))
            shapes[id(node)] = number, start, start + sum(end - begin for _, begin, end in below)
    return shapes


def _lowest_difference(one: Tree, other: Tree, shapes: dict[int, _Shape]) -> tuple[Tree, Tree]:
    """Go down as long as the two use the same rule, and share the word out in the same way."""
    while one.rule == other.rule:
        pairs = [
            (a, b)
            for a, b in zip(one.children, other.children)
            if isinstance(a, Tree) and isinstance(b, Tree)
        ]
        if any(shapes[id(a)][1:] != shapes[id(b)][1:] for a, b in pairs):
            break
        one, other = next((a, b) for a, b in pairs if shapes[id(a)] != shapes[id(b)])
    return one, other


def _outline(tree: Tree, closed: Collection[int]) -> tuple[Outline, Body]:
    """With the closed nodes as leaves."""
    outline: Outline = []
    leaves: list[Symbol] = []
    pending: list[tuple[Tree | str, int]] = [(tree, 0)]
    while pending:
        node, depth = pending.pop()
        symbol = node if isinstance(node, str) else node.head
        outline.append((symbol, depth))
        if isinstance(node, str) or id(node) in closed:
            leaves.append(symbol)
        elif node.children:
            pending += [(child, depth + 1) for child in reversed(node.children)]
        else:
            outline.append((None, depth + 1))
    return outline, tuple(leaves)


def parting(one: Tree, other: Tree) -> Parting:
    """For two different trees of the same word."""
    shapes = _shapes([one, other])
    roots = _lowest_difference(one, other, shapes)
    inner = [[id(node) for node in root.walk() if isinstance(node, Tree)][1:] for root in roots]
    shared = {shapes[node] for node in inner[0]} & {shapes[node] for node in inner[1]}
    # Subtrees for ε stay open: several may stand at one position, and need not be the same in both trees.
    closed = {
        node for node in inner[0] + inner[1] if shapes[node] in shared and shapes[node][1] < shapes[node][2]
    }
    (first, form), (second, _) = (_outline(root, closed) for root in roots)
    return Parting(roots[0].head, *shapes[id(roots[0])][1:], form, (first, second))
