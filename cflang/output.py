"""Where results go: a terminal or a pipe, as text or JSON lines."""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterable
from typing import TYPE_CHECKING, TextIO

from cflang.core.limits import limit
from cflang.lang.jsonform import dumps
from cflang.lang.results import Result
from cflang.render.document import Block
from cflang.spinner import Spinner

if TYPE_CHECKING:
    from cflang.render.terminal import Terminal


def terminal_for(stream: TextIO, width: int | None = None) -> Terminal:
    """A pipe gets a fixed width and no styles, so that a script prints the same bytes anywhere."""
    from cflang.render.terminal import PIPE_WIDTH, Terminal

    interactive = stream.isatty()
    styled = (interactive and os.environ.get("TERM") != "dumb") or bool(os.environ.get("FORCE_COLOR"))
    if styled and os.name == "nt":
        from rich.console import detect_legacy_windows

        styled = not detect_legacy_windows()
    width = width or (shutil.get_terminal_size().columns if interactive else PIPE_WIDTH)
    return Terminal(width, styled, not os.environ.get("NO_COLOR"), stream.encoding or "utf-8")


class Output:
    """Takes results as they come, and keeps the exit status. `echo` repeats each statement above its result."""

    shows_pictures = False

    def __init__(self, stream: TextIO, errors: TextIO, width: int | None = None) -> None:
        self.stream, self.errors, self.width = stream, errors, width
        self.spinner = Spinner(errors)
        self.status = 0
        self.echo = False
        self.in_shell = False
        self._last: Result | None = None

    def __call__(self, result: Result) -> None:
        self.add(result)
        self.status = max(self.status, result.status)

    def write(self, text: str, stream: TextIO) -> None:
        with self.spinner.paused():
            stream.write(text)
            stream.flush()

    def show(self, blocks: Iterable[Block], stream: TextIO | None = None, gap: bool = False) -> None:
        stream = stream or self.stream
        terminal = terminal_for(stream, self.width)
        if stream.isatty():
            self.write("\n" * gap + terminal.text(blocks, limit("lines")).removeprefix("\n"), stream)
            return
        pieces = terminal.pieces(list(blocks))  # all laid out first, since that may still be refused
        self.write("\n" * gap + next(pieces, "").removeprefix("\n"), stream)
        for piece in pieces:
            self.write(piece, stream)

    def begin(self, echo: bool) -> None:
        """A new script, or a new input in the shell."""
        self.echo, self._last = echo, None if self.in_shell else self._last

    def add(self, result: Result) -> None:
        if result.is_quiet and not self.in_shell:
            return
        runs_on = self._last and self._last.statement == result.statement != "show" and not self._last.status
        gap = self.echo and self._last is not None and not runs_on
        echo = self.echo and not (self.in_shell and result.statement in ("bind", "use"))
        self.show(result.blocks(echo), self.errors if result.error else self.stream, gap)
        self._last = result

    def finish(self) -> None:
        """Write whatever has been held back."""


class JsonOutput(Output):
    def add(self, result: Result) -> None:
        if result.is_data:
            unicode = (self.stream.encoding or "utf-8").lower().startswith("utf")
            self.write(dumps(result.data(), ascii_only=not unicode) + "\n", self.stream)
