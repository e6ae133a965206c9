"""The syntax tree.

Whether a name is a command depends on what the user has bound, so a `Phrase` keeps its operands and
operators in a flat row, and the evaluator groups them.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from cflang.core.errors import CflangError, Place


class Token(NamedTuple):
    """`kind` is a terminal of cflang.lark. `text` is the one spelling of an operator, or a literal's keyword."""

    kind: str
    text: str
    place: Place


class Brackets(NamedTuple):
    opening: str
    items: Sequence[Expression]
    place: Place


class Power(NamedTuple):
    exponent: Token | Brackets
    negative: bool
    place: Place


class Option(NamedTuple):
    name: str
    value: Token | Brackets
    place: Place


Item = Token | Brackets | Power | Option


class Phrase(NamedTuple):
    items: Sequence[Item]
    place: Place


class Logic(NamedTuple):
    operator: str
    operands: Sequence[Expression]
    place: Place


Expression = Phrase | Logic


class Bind(NamedTuple):
    name: str
    expression: Expression
    steps: bool
    place: Place


class Show(NamedTuple):
    expression: Expression
    steps: bool
    place: Place


class Assert(NamedTuple):
    expression: Expression
    why: Token | None
    place: Place


class Check(NamedTuple):
    label: Token
    options: Sequence[Option]
    expression: Expression
    place: Place


class For(NamedTuple):
    name: str
    collection: Expression
    body: Sequence[Statement]
    place: Place


class Print(NamedTuple):
    parts: Sequence[Expression]
    place: Place


class Use(NamedTuple):
    entry: Token
    place: Place


class Broken(NamedTuple):
    """A statement that could not be read. Its error is raised when its turn comes."""

    error: CflangError
    place: Place


Statement = Bind | Show | Assert | Check | For | Print | Use | Broken
