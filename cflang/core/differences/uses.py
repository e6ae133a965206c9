"""The nodes of a word's tree, each as a rule over a part of the word."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from cflang.core.grammar.value import Grammar, Rule
from cflang.core.parsing.membership import parse
from cflang.core.parsing.tree import Tree
from cflang.core.words import Word


class Use(NamedTuple):
    rule: Rule
    start: int
    end: int
    parent: Use | None
    at: int  # its position in the parent's rule

    def above(self) -> Iterator[Use]:
        use = self.parent
        while use:
            yield use
            use = use.parent

    def replaced(self, word: Word, part: Word) -> Word:
        return word[: self.start] + part + word[self.end :]


def uses(grammar: Grammar, word: Word) -> list[Use]:
    """In preorder, for a word of the grammar."""
    tree = parse(grammar, word).tree()
    lengths: dict[int, int] = {}

    def length(node: Tree | str) -> int:
        return 1 if isinstance(node, str) else lengths[id(node)]

    for node in reversed(list(tree.walk())):
        if isinstance(node, Tree):
            lengths[id(node)] = sum(map(length, node.children))
    found = []
    pending = [(tree, Use(tree.rule, 0, len(word), None, 0))]
    while pending:
        node, use = pending.pop()
        found.append(use)
        end = use.end
        for at, child in reversed(list(enumerate(node.children))):
            if isinstance(child, Tree):
                pending.append((child, Use(child.rule, end - length(child), end, use, at)))
            end -= length(child)
    return found
