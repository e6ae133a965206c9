"""A parse tree in brackets or as an indented outline."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from cflang.core.errors import Unreadable
from cflang.syntax.tables import lalr
from cflang.syntax.tokens import END, Text, Token, Unexpected, parse
from cflang.syntax.work.markup import Symbols

EXAMPLE = "a tree looks like [S a [S ε] b]"
_QUOTING = "; a bracket that is a terminal goes in quotes, as in '{}'"
_MARGIN = r"[\s│├└─|`]*(?:[-+*•◦▪{}]+\s+)?(?=\S)"


class Node(NamedTuple):
    """A leaf has None for its children, and its label may be several symbols."""

    label: Text
    children: list[Node] | None


def _node(label: Token, children: Sequence[Node | Token]) -> Node:
    def text(token: Token) -> Text:
        return token.within.part(token.start, token.end)

    return Node(
        text(label), [each if isinstance(each, Node) else Node(text(each), None) for each in children]
    )


class _Builder:
    """A method for each rule of trees.lark, called as it is reduced."""

    def enclosed(self, parts: list[Any]) -> Node:
        return _node(parts[1], parts[2:-1])

    def applied(self, parts: list[Any]) -> Node:
        return _node(parts[0], parts[2:-1])


_BUILDER = _Builder()


def _tokens(lines: Sequence[Text], symbols: Symbols, pair: str) -> Iterator[Token]:
    opening, closing = map(re.escape, pair)
    comma = "" if symbols.spell(",") else ","
    dot = "" if symbols.spell(".") else r"(?: *\.)?"  # as qtree has it
    pattern = rf"(?P<OPEN>{opening}{dot})|(?P<CLOSE>{closing})|(?P<SYMBOLS>[^\s{comma}{opening}{closing}]+)"
    for line in lines:
        for found in re.finditer(pattern, symbols.masked(line.chars)):
            yield Token(found.lastgroup or "", line.chars[found.start() : found.end()], found.start(), line)


def _mistake(tokens: Sequence[Token], stray: Token, hint: str) -> Unreadable:
    unclosed: list[Token] = []
    for token in tokens:
        if token is stray:
            break
        if token.type == "OPEN":
            unclosed.append(token)
        elif token.type == "CLOSE":
            unclosed.pop()
    if stray.type == END and unclosed:
        return Unreadable(f"this {unclosed[-1].text[0]} is never closed", hint, unclosed[-1].place)
    if unclosed:
        return Unreadable("a variable must come first in a node", hint, stray.place)
    what = f"this {stray.text} closes nothing" if stray.type == "CLOSE" else "this stands outside the tree"
    return Unreadable(what, hint, stray.place)


def _bracketed(lines: Sequence[Text], symbols: Symbols, pair: str) -> Node:
    tokens = list(_tokens(lines, symbols, pair))
    parser = lalr("work/trees", "enclosed", "applied", lexer="basic", transformer=_BUILDER)
    try:
        root: Node = parse(parser, "enclosed" if tokens[0].type == "OPEN" else "applied", lines[-1], tokens)
        return root
    except Unexpected as error:
        hint = EXAMPLE + (
            _QUOTING.format(pair[0]) if symbols.spell(pair[0]) or symbols.spell(pair[1]) else ""
        )
        raise _mistake(tokens, error.token, hint) from None


def _outline(lines: Sequence[Text], symbols: Symbols) -> Node:
    """Each line is a node, under the nearest line above it that begins further left."""
    bullets = _MARGIN.format("" if symbols.spell("o") else "o")  # a word processor's second level
    margins = [found.end() if (found := re.match(bullets, line.chars)) else 0 for line in lines]
    path: list[tuple[int, Node]] = []
    for line, margin, following in zip(lines, margins, [*margins[1:], 0]):
        node = Node(line.part(margin, len(line.chars)).stripped(), [] if following > margin else None)
        if path and margin <= path[0][0]:
            raise Unreadable("this is not indented under the root", EXAMPLE, node.label.whole)
        while path and path[-1][0] >= margin:
            path.pop()
        if path and (siblings := path[-1][1].children) is not None:
            siblings.append(node)
        path.append((margin, node))
    return path[0][1]


def parse_tree(lines: Sequence[Text], symbols: Symbols) -> Node:
    if bracket := re.search(r"[\[(]", symbols.masked(lines[0].chars)):
        return _bracketed(lines, symbols, "[]" if bracket[0] == "[" else "()")
    if len(lines) == 1:
        raise Unreadable("this is no tree", EXAMPLE, lines[0].whole)
    for line in lines:
        if (edge := re.search(r"[/\\┌┐┴┬┼]", line.chars)) and not symbols.spell(edge[0]):
            raise Unreadable("a picture of a tree cannot be read", EXAMPLE, line.place(*edge.span()))
    return _outline(lines, symbols)
