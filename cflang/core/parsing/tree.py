"""Parse trees. They may be thousands of levels deep, so nothing here recurses."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from cflang.core.grammar.value import Body, Rule, Variable
from cflang.core.words import Word


class Tree:
    """A variable over its children, which are trees and terminals. No children means an ε-rule."""

    __slots__ = ("children", "head")

    def __init__(self, head: Variable, children: Sequence[Tree | str]) -> None:
        self.head = head
        self.children = children

    @property
    def rule(self) -> Rule:
        return Rule(self.head, tuple(c if isinstance(c, str) else c.head for c in self.children))

    def walk(self, rightmost: bool = False) -> Iterator[Tree | str]:
        """Every node and leaf, each before its children."""
        pending: list[Tree | str] = [self]
        while pending:
            node = pending.pop()
            yield node
            if isinstance(node, Tree):
                pending += node.children if rightmost else reversed(node.children)

    def rules(self, rightmost: bool = False) -> list[Rule]:
        """The rules of its leftmost, or rightmost, derivation."""
        return [node.rule for node in self.walk(rightmost) if isinstance(node, Tree)]

    @property
    def word(self) -> Word:
        return tuple(node for node in self.walk() if isinstance(node, str))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Tree) and self.rules() == other.rules()

    def __hash__(self) -> int:
        return hash(self.rule)

    def __repr__(self) -> str:
        return f"Tree({'; '.join(map(str, self.rules()))})"


def sentential_forms(start: Variable, rules: Iterable[Rule], rightmost: bool = False) -> Iterator[Body]:
    """The forms that a leftmost, or rightmost, derivation passes through."""
    form: Body = (start,)
    yield form
    for head, body in rules:
        at = len(form) - 1 - form[::-1].index(head) if rightmost else form.index(head)
        form = form[:at] + body + form[at + 1 :]
        yield form
