"""Replacing, removing and adding statements in the text of a literal, with the lines round them left as they are."""

from __future__ import annotations

import re
from collections.abc import Sequence

from cflang.core.errors import Place

_GAP = "\0"  # where a statement was, until its separators have gone too
_TIDYING = [
    (rf"(?:{_GAP}[ \t]*;[ \t]*)+(?=\S)", ""),
    (rf";[ \t]*{_GAP}", ""),
    (rf"\n[ \t]*{_GAP}[ \t;]*(?=\n)", ""),
    (rf"{_GAP}[ \t]*(?:#|//)", "#"),
    (_GAP, ""),
]
_END_OF_LINE = re.compile(r"[ \t;]*(?:(?<= )(?:#|//) .*)?(?=\n)")


class Rewriting:
    def __init__(self, literal: Place) -> None:
        self._literal = literal
        self._opening = literal.start + literal.text.index("<") + 1
        self._replaced: dict[Place, Sequence[str]] = {}
        self._added: dict[Place | None, list[str]] = {}
        first = re.search(r"\n([ \t]*)[^\s#>]", literal.text)
        self.indent = first[1] if first else "  "

    def replace(self, part: Place, statements: Sequence[str]) -> None:
        self._replaced[part] = statements

    def add_after(self, statement: Place | None, new: str) -> None:
        """After None is at the top."""
        self._added.setdefault(statement, []).append(new)

    def _line_end(self, at: int) -> int | None:
        """Where the line ends, if no other statement follows on it."""
        rest = _END_OF_LINE.match(self._literal.source, at, self._literal.end)
        return rest.end() if rest else None

    def _addition(self, after: Place | None, statements: Sequence[str]) -> tuple[int, int, str]:
        at = after.end if after else self._opening
        if (end := self._line_end(at)) is not None:
            return end, end, "".join(f"\n{self.indent}{each}" for each in statements)
        return at, at, "".join(f"; {each}" if after else f"{each}; " for each in statements)

    def result(self) -> str:
        changes = [(part.start, part.end, "; ".join(new) or _GAP) for part, new in self._replaced.items()]
        changes += [self._addition(after, new) for after, new in self._added.items()]
        source, at, pieces = self._literal.source, self._literal.start, []
        for start, end, new in sorted(changes):
            pieces += [source[at:start], new]
            at = end
        text = "".join(pieces) + source[at : self._literal.end]
        for pattern, replacement in _TIDYING:
            text = re.sub(pattern, replacement, text)
        return text
