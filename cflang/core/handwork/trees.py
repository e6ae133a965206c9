"""Checking a parse tree that was written by hand."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cflang.core.grammar.analysis import nullable
from cflang.core.grammar.value import Body, Grammar, Rule, Symbol, Variable
from cflang.core.handwork.chains import Mistake, Slip
from cflang.core.handwork.derivations import NotTheStart, Stranger, no_such_rule
from cflang.core.handwork.forms import Derives, Rewrite
from cflang.core.parsing.tree import Tree
from cflang.core.words import Word


class Drawn(NamedTuple):
    """A node. A leaf has None for its children, and a node over ε has none."""

    symbol: Symbol
    depth: int
    children: Body | None


Drawing = Sequence[Drawn]  # in preorder


class TerminalWithChildren(Slip):
    terminal: str


class VariableAsLeaf(Slip):
    variable: Variable
    has_epsilon_rule: bool


class LevelsSkipped(Slip):
    misleads = False
    rule: Rule
    rewrites: Sequence[Rewrite]


class VanishedLeftOut(Slip):
    """The node has the body of this rule, but for variables that can vanish."""

    misleads = False
    rule: Rule
    variables: Sequence[Variable]


class OtherYield(Slip):
    leaves: Body
    word: Word


def drawing_of(tree: Tree) -> Drawing:
    drawing = []
    pending: list[tuple[Tree | str, int]] = [(tree, 0)]
    while pending:
        node, depth = pending.pop()
        if isinstance(node, str):
            drawing.append(Drawn(node, depth, None))
        else:
            drawing.append(Drawn(node.head, depth, node.rule.body))
            pending += [(child, depth + 1) for child in reversed(node.children)]
    return drawing


def numbered(drawing: Drawing) -> Iterator[tuple[int | None, Drawn]]:
    """A node has the number of its step in the leftmost derivation. A terminal leaf has none."""
    step = 0
    for node in drawing:
        is_step = isinstance(node.symbol, Variable) or node.children is not None
        step += is_step
        yield step if is_step else None, node


def _left_out(grammar: Grammar, body: Body, children: Body) -> list[Variable]:
    """The nullable variables of a body without which it is the children. Empty where that fails."""
    missing, matched = [], 0
    for symbol in body:
        if children[matched : matched + 1] == (symbol,):
            matched += 1
        elif isinstance(symbol, Variable) and symbol in nullable(grammar):
            missing.append(symbol)
        else:
            return []
    return missing if matched == len(children) else []


def _slip(grammar: Grammar, node: Drawn) -> Slip | None:
    if isinstance(node.symbol, str):
        return TerminalWithChildren(node.symbol) if node.symbol in grammar.alphabet else Stranger(node.symbol)
    rules = grammar.rules_of.get(node.symbol, ())
    if node.children is None:
        return VariableAsLeaf(node.symbol, Rule(node.symbol, ()) in rules)
    rule = Rule(node.symbol, node.children)
    if rule in rules:
        return None
    for meant in rules if node.children else ():
        if variables := _left_out(grammar, meant.body, node.children):
            return VanishedLeftOut(meant, variables)
    derives = Derives(grammar, (rule.head,), rule.body)
    if derives.holds and rule.body != (rule.head,):
        return LevelsSkipped(rule, derives.rewrites())
    return no_such_rule(grammar, rule)


def mistakes(grammar: Grammar, word: Word, drawing: Drawing) -> list[Mistake]:
    """The root as step 0, the wrong nodes, and then a wrong yield as one step more."""
    root, steps = drawing[0].symbol, [(step, node) for step, node in numbered(drawing) if step]
    found = [] if root == grammar.start else [Mistake(0, NotTheStart((root,), grammar.start))]
    found += (Mistake(step, slip) for step, node in steps if (slip := _slip(grammar, node)))
    leaves = tuple(node.symbol for node in drawing if node.children is None)
    if leaves != word:
        found.append(Mistake(len(steps) + 1, OtherYield(leaves, word), any(m.slip.misleads for m in found)))
    return found
