"""Rows of FIRST or FOLLOW sets: `FIRST(E) = {(, a}`, `E: ( a`, or a table with a column of that name."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cflang.core.errors import Unreadable
from cflang.syntax.tokens import Text
from cflang.syntax.work.markup import Symbols
from cflang.syntax.work.tables import cells_of, columns

_NAME = r"(?P<name>(?i:first|follow|fi|fo))(?:_?1|₁)?"
_IS = r"\s*(?::?=|:|→|->)"
_VARIABLE = r"[^\W\d][\w']*+"
_HEAD = re.compile(
    rf"{_NAME} ?[(\[](?P<of>(?:(?!(?i:first|follow) ?[(\[]).){{1,200}}?)[)\]]{_IS}"
    rf"|(?:^|(?<=[;}}])|(?<=}},))\s*(?P<variables>{_VARIABLE}(?:, *{_VARIABLE})*+){_IS}"
)
_BARE_HEAD = re.compile(rf"\s*(?:{_NAME} ?[(\[])?(?P<variables>{_VARIABLE})(?(name)[)\]])\s*[,;]?")
_IN_WORKING = re.compile(r"(?:∪|\sU|\}U|[)}] *\+) *$")  # what stands before a set that is only an operand
_TITLE = re.compile(rf"\s*{_NAME}(?:[ -]?(?i:sets?))?\s*:?\s*")


class Row(NamedTuple):
    """`name` is FIRST or FOLLOW if the row or a title above it says so."""

    name: str | None
    heads: Sequence[Text]
    members: Text
    nullable: Text | None = None  # from a column of its own


def _name(found: re.Match[str]) -> str | None:
    return found["name"] and ("FIRST" if found["name"].lower().startswith("fi") else "FOLLOW")


def _heads(line: Text, found: re.Match[str]) -> list[Text]:
    if not found["variables"]:
        return [line.part(*found.span("of"))]
    start = found.start("variables")
    return [line.part(start + m.start(), start + m.end()) for m in re.finditer(_VARIABLE, found["variables"])]


def _rows_in(line: Text, symbols: Symbols, title: str | None, example: str) -> Iterator[Row]:
    mask = symbols.masked(line.chars)
    if not symbols.spell("|") and len(cells := cells_of(line, symbols)) == 2:
        yield Row(title, cells[:1], cells[1])
        return
    heads = [head for head in _HEAD.finditer(mask) if not _IN_WORKING.search(mask[: head.start()][-9:])]
    if not heads or mask[: heads[0].start()].strip(" -•*"):
        if not (bare := _BARE_HEAD.match(mask)):
            raise Unreadable("this row names no variable", example, line.whole)
        heads = [bare]
    sharing: list[Text] = []  # as in FIRST(E) = FIRST(T) = {a}
    for head, end in zip(heads, [*(each.start() for each in heads[1:]), None]):
        sharing += _heads(line, head)
        members = line.part(head.end(), end or len(mask)).stripped()
        if end and members.chars.endswith(";"):
            members = members.part(0, len(members.chars) - 1)
        elif end and not members.chars:
            continue
        yield Row(_name(head) or title, sharing, members)
        sharing = []


def parse_table(lines: Sequence[Text], symbols: Symbols, name: str) -> list[Row] | None:
    """Only the column with this name, and one that says which variables are nullable."""
    column = rf"{name}\b[^=:]*$"
    for variables in ("var|non-?term|symbol", "(?!first|follow|null)"):
        if name == "FIRST" and (table := columns(lines, symbols, variables, column, "null")):
            return [Row(name, [variable], members, nullable) for variable, members, nullable in table]
        if table := columns(lines, symbols, variables, column):
            return [Row(name, [variable], members) for variable, members in table]
    return None


def parse_rows(lines: Sequence[Text], symbols: Symbols, name: str) -> list[Row]:
    example = f"a row looks like {name}(E) = {{a, b}} or E: a b"
    rows: list[Row] = []
    title = None
    for line in lines:
        if found := _TITLE.fullmatch(line.chars):
            title = _name(found)
        else:
            rows += _rows_in(line, symbols, title, example)
    return rows
