"""The comment in a literal that says where its states are drawn: `# layout: p 80 120, q 250 120`."""

from __future__ import annotations

import re
from collections.abc import Mapping

from cflang.formats.automata.diagram import Point
from cflang.formats.automata.parts import unquoted
from cflang.formats.automata.writer import state_text
from cflang.syntax.spelling import DOUBLE_QUOTED

_WIDTH = 60
_ENTRY = re.compile(rf'({DOUBLE_QUOTED}|[^\s",][^\s"]*+) +(-?[0-9]{{1,6}}) +(-?[0-9]{{1,6}})')
# Any other comment that begins so is the user's own.
_LINE = re.compile(rf"\n[ \t]*# layout:(?P<entries>(?: +{_ENTRY.pattern},?)++)[ \t]*(?=\n)")


def read_layout(text: str) -> dict[str, Point]:
    entries = (entry for line in _LINE.finditer(text) for entry in _ENTRY.findall(line["entries"]))
    return {unquoted(name): (int(x), int(y)) for name, x, y in entries}


def without_layout(text: str) -> str:
    return _LINE.sub("", text)


def with_layout(literal: str, places: Mapping[str, Point], indent: str) -> str:
    """The comment stays where it is. A new one goes last."""
    rows: list[str] = []
    for state, (x, y) in places.items():
        entry = f"{state_text(state)} {x} {y}"
        if rows and len(rows[-1]) + len(entry) < _WIDTH:
            rows[-1] += f", {entry}"
        else:
            rows.append(entry)
    comment = "".join(f"\n{indent}# layout: {row}" for row in rows)
    if old := _LINE.search(literal):
        return literal[: old.start()] + comment + without_layout(literal[old.start() :])
    if not rows:
        return literal
    before, line_break, last = literal.rpartition("\n")
    if line_break and last.strip() == ">":
        return f"{before}{comment}\n{last}"
    return f"{literal[:-1].rstrip()}{comment}\n>"
