"""`cflang`: running scripts, and opening the shell."""

from __future__ import annotations

import argparse
import io
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from cflang.cli.shared import add_shared_options, report
from cflang.core.errors import CflangError, Place
from cflang.core.limits import check, limit, limited
from cflang.version import __version__

if TYPE_CHECKING:
    from cflang.lang.interpreter import Interpreter
    from cflang.output import Output

_STATUSES = (
    "Exit status: 0 all well, 1 an assertion failed, 2 an error, 3 a limit was reached, 130 interrupted."
)
_NOT_WRITTEN = (".pdf", ".doc", ".docx", ".odt", ".png", ".svg", ".jff", ".cfl")


def _arguments(argv: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="cflang",
        description="A language and shell for context-free languages. With no script, it opens the shell. "
        "To mark a class: cflang grade --help, and cflang autograder --help.",
        epilog=_STATUSES,
        allow_abbrev=False,
    )
    parser.add_argument(
        "files", nargs="*", metavar="FILE.cfl", help="scripts to run in turn; - is standard input"
    )
    parser.add_argument(
        "-c", dest="code", action="append", default=[], help="run this code, after any scripts"
    )
    parser.add_argument("-i", dest="stay", action="store_true", help="stay in the shell afterwards")
    parser.add_argument("--format", choices=["text", "json", "markdown", "latex", "html"])
    parser.add_argument("-o", dest="output", metavar="FILE", help="write the results to this file")
    parser.add_argument("--title", help="of a sheet; by default the script's name")
    parser.add_argument("--width", type=int, metavar="N", help="columns of text; by default 100 in a pipe")
    add_shared_options(parser)
    parser.add_argument("--version", action="version", version=f"cflang {__version__}")
    arguments = parser.parse_intermixed_args(argv)
    if not arguments.format and Path(arguments.output or "").suffix.lower() in _NOT_WRITTEN:
        parser.error("-o writes .txt, .json, .md, .html or .tex; for a PDF, run pdflatex on the .tex")
    return arguments


def _scripts(arguments: argparse.Namespace, output: Output) -> Iterator[tuple[Place, Path, bool]]:
    """Each script with its folder, and whether its statements are echoed."""
    from cflang.explain.inline import line
    from cflang.formats.files import decode, read_text
    from cflang.render.document import Note

    piped = not (arguments.files or arguments.code or _at_a_terminal())
    for name in ["-"] if piped else arguments.files:
        if name == "-":
            data = sys.stdin.buffer.read(limit("file") + 1) if sys.stdin else b""
            check("file", len(data), "standard input")
            text, notes = decode(data, "standard input", arguments.encoding)
        else:
            text, notes = read_text(Path(name), name, arguments.encoding)
        if notes:
            output.show([Note(line(note)) for note in notes], output.errors)
        yield Place.whole(text, "<stdin>" if name == "-" else name), Path(name).parent, True
    for code in arguments.code:
        yield (
            Place.whole(decode(os.fsencode(code), "the code").text if os.name != "nt" else code, "<-c>"),
            Path(),
            False,
        )


def _run_scripts(arguments: argparse.Namespace, interpreter: Interpreter, output: Output) -> None:
    try:
        with limited(interpreter.limits), output.spinner.running():
            for place, interpreter.folder, echo in _scripts(arguments, output):
                output.begin(echo)
                interpreter.running = [Path(place.file).resolve()]
                interpreter.run(place, output)
                if output.status >= 2:
                    return
    except CflangError as error:
        report(error, output)


def _output(arguments: argparse.Namespace) -> Output:
    from cflang.output import JsonOutput, Output
    from cflang.render.pages import BY_SUFFIX

    suffixes = {".json": "json", ".jsonl": "json", **BY_SUFFIX}
    form = arguments.format or suffixes.get(Path(arguments.output or "").suffix.lower(), "text")
    stream = io.StringIO() if arguments.output else sys.stdout
    if form in ("text", "json"):
        return (Output if form == "text" else JsonOutput)(stream, sys.stderr, arguments.width)
    from cflang.sheets import SheetOutput

    return SheetOutput(
        stream, sys.stderr, form, arguments.title or Path([*arguments.files, "cflang"][0]).stem
    )


def _write_results(arguments: argparse.Namespace, interpreter: Interpreter, output: Output) -> bool:
    """Run the scripts to their end, and say whether they got there without a `quit`."""
    from cflang.formats.files import write_whole
    from cflang.lang.session import Quit

    target = arguments.output
    if target and Path(target).resolve() in (Path(file).resolve() for file in arguments.files):
        raise CflangError(f"-o {target} would overwrite the script", "choose another name")
    finished = False
    with suppress(Quit):
        _run_scripts(arguments, interpreter, output)
        finished = True
    with limited(interpreter.limits):
        output.finish()
    if isinstance(output.stream, io.StringIO) and (output.stream.tell() or output.status < 2):
        write_whole(Path(target), output.stream.getvalue().encode(errors="replace"), target)
    return finished


def _at_a_terminal() -> bool:
    return sys.stdin is not None and sys.stdin.isatty()


def run(argv: Sequence[str]) -> int:
    arguments = _arguments(argv)  # first, so that --help need not wait for the imports
    from cflang.lang.interpreter import Interpreter
    from cflang.output import Output

    interpreter, output = Interpreter(dict(arguments.limit), arguments.encoding), _output(arguments)
    interpreter.shows_pictures = output.shows_pictures
    plain = Output(sys.stdout, sys.stderr, arguments.width)
    try:
        finished = _write_results(arguments, interpreter, output)
    except CflangError as error:
        report(error, plain)
        return error.status
    has_scripts = arguments.files or arguments.code
    if not finished or not _at_a_terminal() or (has_scripts and not arguments.stay):
        return output.status
    from cflang.shell.repl import Shell

    interpreter.shows_pictures, interpreter.running = False, []
    if has_scripts:
        print()
    Shell(interpreter, output if arguments.format == "json" and not arguments.output else plain).loop()
    return 0
