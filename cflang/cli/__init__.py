"""The command line."""

from __future__ import annotations

import atexit
import gc
import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path


def _set_up_streams() -> None:
    """A file or a pipe gets UTF-8 and \\n on any machine, unless the user has named an encoding."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
        stream = getattr(sys, name)
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
            if not stream.isatty() and not os.environ.get("PYTHONIOENCODING"):
                stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")


def main(argv: Sequence[str] | None = None) -> int:
    argv = sys.argv[1:] if argv is None else argv
    _set_up_streams()
    gc.set_threshold(50_000)  # importing makes many objects and no garbage
    atexit.register(gc.freeze)  # and collecting them on the way out would take a tenth of a short run
    try:
        if argv and argv[0] == "grade":
            from cflang.cli.grade import grade

            return grade(argv[1:])
        if argv and argv[0] == "autograder":
            from cflang.cli.autograder import autograder

            return autograder(argv[1:])
        from cflang.cli.scripts import run

        return run(argv)
    except KeyboardInterrupt:
        print("\ncflang: interrupted", file=sys.stderr)
        return 130
    except OSError as error:
        # Python flushes standard output once more as it exits, which would fail again.
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            if not isinstance(error, BrokenPipeError):
                print(f"cflang: cannot go on: {error.strerror or error}", file=sys.stderr)
        return 0 if isinstance(error, BrokenPipeError) else 2
