"""Text that remembers where each of its characters stands, its tokens, and their way into a Lark parser."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

import lark

from cflang.core.errors import Place
from cflang.syntax.spelling import Respelling, respellings


class Text(NamedTuple):
    """`chars[i]` stands for `origin.source[starts[i]:ends[i]]`, so that → may point at a pasted `\\to`."""

    chars: str
    origin: Place
    starts: Sequence[int]
    ends: Sequence[int]

    @staticmethod
    def of(place: Place) -> Text:
        return Text(place.text, place, range(place.start, place.end), range(place.start + 1, place.end + 1))

    def place(self, start: int, end: int) -> Place:
        file, source = self.origin.file, self.origin.source
        if start < end:
            return Place(file, source, self.starts[start], self.ends[end - 1])
        point = self.ends[start - 1] if start else self.origin.start
        return Place(file, source, point, point)

    @property
    def whole(self) -> Place:
        return self.place(0, len(self.chars))

    def cut(self, marks: Iterable[tuple[int, int]]) -> list[Text]:
        """The parts between these stretches."""
        parts, at = [], 0
        for start, end in marks:
            parts.append(self.part(at, start))
            at = end
        return [*parts, self.part(at, len(self.chars))]

    def part(self, start: int, end: int) -> Text:
        return Text(self.chars[start:end], self.origin, self.starts[start:end], self.ends[start:end])

    def stripped(self) -> Text:
        margin = len(self.chars) - len(self.chars.lstrip())
        return self.part(margin, len(self.chars.rstrip()))

    def respelled(self, changes: Sequence[Respelling]) -> Text:
        if not changes:
            return self
        parts, starts, ends, at = [], list[int](), list[int](), 0
        for start, end, meaning in changes:
            parts += [self.chars[at:start], meaning]
            starts += [*self.starts[at:start], *[self.starts[start]] * len(meaning)]
            ends += [*self.ends[at:start], *[self.ends[end - 1]] * len(meaning)]
            at = end
        chars = "".join(parts) + self.chars[at:]
        return Text(chars, self.origin, [*starts, *self.starts[at:]], [*ends, *self.ends[at:]])

    def as_typed(self) -> Text:
        """With look-alike characters and LaTeX's names read as what they stand for."""
        return self.respelled(respellings(self.chars))


class Token(NamedTuple):
    type: str  # the name of a terminal
    text: str
    start: int
    within: Text
    gap: int = 0  # the blanks before it

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    @property
    def place(self) -> Place:
        return self.within.place(self.start, self.end)


class Unexpected(Exception):
    """The grammar has no place for this token. Each notation has its own words for that."""

    def __init__(self, token: Token, pending: set[str]) -> None:
        self.token = token
        self.pending = pending  # the types of the tokens before it that are in no finished rule


END = "$END"


@cache
def terminal(parser: lark.Lark, name: str) -> re.Pattern[str]:
    return re.compile(parser.get_terminal(name).pattern.to_regexp())


@cache
def _any_of(parser: lark.Lark, names: tuple[str, ...]) -> re.Pattern[str]:
    patterns = (f"(?P<{name}>{parser.get_terminal(name).pattern.to_regexp()})" for name in names)
    return re.compile("|".join([*patterns, r"\S"]))


def scan(parser: lark.Lark, names: tuple[str, ...], text: Text) -> Iterator[Token]:
    """The tokens of these terminals, the first that fits at each point. A stray character has no type."""
    at = 0
    for match in _any_of(parser, names).finditer(text.chars):
        start = match.start()
        yield Token(match.lastgroup or "", match[0], start, text, start - at)
        at = match.end()


def _placed(run: Any, text: Text) -> Iterator[Token]:
    for token in run.lexer_thread.lex(run.parser_state):
        yield Token(token.type, text.chars[token.start_pos : token.end_pos], token.start_pos, text)


def lex(parser: lark.Lark, start: str, text: Text) -> Iterator[Token]:
    """The tokens that Lark's basic lexer finds."""
    return _placed(parser.parse_interactive(text.chars, start), text)


def parse(
    parser: lark.Lark, start: str, text: Text, tokens: Iterable[Token] | None = None, mask: str = ""
) -> Any:
    """What the parser's transformer makes of the tokens. Without any, Lark's own lexer finds them.

    It looks at `mask` in their place, if that is given: a text of the same length.
    """
    run = parser.parse_interactive(mask or text.chars, start)
    feed: Any = run.parser_state.feed_token
    try:
        for token in _placed(run, text) if tokens is None else tokens:
            feed(token)
        return feed(Token(END, "", len(text.chars), text), True)
    except lark.UnexpectedInput as error:
        stray = getattr(error, "token", None)
        if not isinstance(stray, Token):  # Lark's lexer has found nothing that fits
            at = error.pos_in_stream or 0
            stray = Token("", text.chars[at:], at, text)
        pending = {each.type for each in run.parser_state.value_stack if isinstance(each, Token)}
        raise Unexpected(stray, pending) from None
