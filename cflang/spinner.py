"""What is being done and how far it has got, on the terminal, after half a second of silence."""

from __future__ import annotations

import os
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from cflang.core import progress

_DELAY = 0.5


def _doing() -> str:
    stage = progress.current()
    if stage is None:
        return "working"
    if not stage.unit:
        return stage.what
    out_of = "" if stage.total is None else f" of {stage.total:,}"
    return f"{stage.what}: {stage.done:,}{out_of} {stage.unit}"


class Spinner:
    """A thread that only sleeps and writes one line, so that it takes no time from the computation."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._lock = threading.RLock()
        self._since = 0.0
        self._shown = 0

    @contextmanager
    def running(self) -> Iterator[None]:
        if not self._stream.isatty() or os.environ.get("TERM") == "dumb":
            yield
            return
        stop, self._since = threading.Event(), time.monotonic()
        threading.Thread(target=self._spin, args=(stop,), daemon=True).start()
        try:
            yield
        finally:
            with self.paused():
                stop.set()

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Clear the line for other output; the half second starts again afterwards."""
        with self._lock:
            if self._shown:
                self._write("\r" + " " * self._shown + "\r")
                self._shown = 0
            try:
                yield
            finally:
                self._since = time.monotonic()

    def _write(self, text: str) -> None:
        with suppress(OSError):
            self._stream.write(text)
            self._stream.flush()

    def _spin(self, stop: threading.Event) -> None:
        frames = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏" if (self._stream.encoding or "").lower().startswith("utf") else "|/-\\"
        while not stop.wait(0.1):
            with self._lock:
                waited = time.monotonic() - self._since
                if waited >= _DELAY and not stop.is_set():
                    frame = frames[int(waited * 10) % len(frames)]
                    self._show(f"{frame} {_doing()}, {waited:.0f} s (Ctrl-C stops)")

    def _show(self, text: str) -> None:
        # A line that wrapped could not be cleared. The 2 is for the ^C that the terminal may echo.
        with suppress(OSError, ValueError):
            text = text[: (os.get_terminal_size(self._stream.fileno()).columns or 80) - 3]
        self._write("\r" + text.ljust(self._shown - 2))
        self._shown = max(self._shown, len(text) + 2)
