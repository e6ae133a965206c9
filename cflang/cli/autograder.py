"""`cflang autograder`."""

from __future__ import annotations

import argparse
import shlex
import shutil
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from cflang.cli.marking import add_allowance, read_sheet
from cflang.cli.shared import add_shared_options, report
from cflang.core.errors import CflangError
from cflang.core.limits import limited
from cflang.explain.inline import paragraph
from cflang.formats.files import write_whole
from cflang.grading.archives import is_zip
from cflang.grading.autograders import gradescope, prairielearn
from cflang.grading.autograders.contents import Files, Packed, is_executable, packed, zipped
from cflang.grading.sheet import Sheet
from cflang.output import Output
from cflang.phrases import listed
from cflang.render.document import Block, Source
from cflang.version import __version__

_MEGABYTES = 512  # Gradescope has 768 for the submission, the grader and its own harness together


def _arguments(argv: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="cflang autograder",
        description="Pack a sheet, its files and cflang, so that a course system marks each upload.",
        allow_abbrev=False,
    )
    parser.add_argument("sheet", type=Path, metavar="SHEET.cfl")
    parser.add_argument(
        "-o",
        dest="output",
        type=Path,
        required=True,
        metavar="BUNDLE.zip",
        help="for PrairieLearn, a name that does not end in .zip gives a folder",
    )
    parser.add_argument(
        "--for",
        dest="system",
        choices=["gradescope", "prairielearn"],
        default="gradescope",
        help="by default gradescope",
    )
    parser.add_argument(
        "--image",
        default=f"cflang-grader:{__version__}",
        metavar="NAME",
        help="for PrairieLearn: the name under which you will push the Docker image",
    )
    add_allowance(parser, _MEGABYTES)
    add_shared_options(parser)
    arguments = parser.parse_args(argv)
    if arguments.system == "gradescope" and not is_zip(arguments.output.name):
        parser.error("Gradescope takes a zip, so the name after -o must end in .zip")
    return arguments


def _options(arguments: argparse.Namespace) -> Iterator[str]:
    """Those of this call that hold for the marking."""
    yield from ("--timeout", f"{arguments.timeout:g}", "--memory", str(arguments.memory))
    for name, value in arguments.limit:
        yield from ("--limit", f"{name}={value}")
    if arguments.encoding:
        yield from ("--encoding", arguments.encoding)


def _write_question(folder: Path, files: Files) -> list[str]:
    """Give the files that are kept as the instructor left them."""
    is_ours = (folder / prairielearn.ENTRYPOINT).is_file() and (folder / "image/lib/cflang").is_dir()
    if folder.exists() and not is_ours and (not folder.is_dir() or any(folder.iterdir())):
        raise CflangError(f"{folder} exists, and is not a question that cflang made", "choose another name")
    kept = [name for name in prairielearn.EDITED if (folder / name).exists()]
    shutil.rmtree(folder / "image/lib/cflang", ignore_errors=True)  # no module of another version may stay
    for name, data in files.items():
        if name not in kept:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(data)
            if is_executable(data):
                (folder / name).chmod(0o755)
    return kept


def _write(target: Path, files: Files, sheet: Sheet) -> list[str]:
    if target.resolve() in {path.resolve() for path in (sheet.path, *sheet.files)}:
        raise CflangError(f"cannot write {target}: it is the sheet, or one of its files")
    if is_zip(target.name):
        write_whole(target, zipped(files), str(target))
        return []
    try:
        return _write_question(target, files)
    except OSError as error:
        raise CflangError(f"cannot write {target}: {(error.strerror or str(error)).lower()}") from None


def _for_gradescope(arguments: argparse.Namespace, sheet: Sheet, files: Packed) -> Iterator[Block]:
    _write(arguments.output, gradescope.bundle(files), sheet)
    yield paragraph(f"Wrote {arguments.output}, with cflang and {listed(files.files)}.")
    yield paragraph(f"Upload it as the autograder of a programming assignment with {sheet.points:g} points.")


def _for_prairielearn(arguments: argparse.Namespace, sheet: Sheet, files: Packed) -> Iterator[Block]:
    question = prairielearn.question(sheet, files, arguments.image, arguments.timeout)
    kept = _write(arguments.output, question, sheet)
    yield paragraph(f"Wrote the question {arguments.output}, with {listed(files.files)}.")
    if kept:
        yield paragraph(f"Left {listed(kept)} as they were, so see that they still fit the sheet.")
    yield paragraph(
        "Write the exercise in its question.html. Then, in its folder, publish the image in info.json:"
    )
    image = shlex.quote(arguments.image)
    yield Source(f"docker build -t {image} . && docker push {image}")


def autograder(argv: Sequence[str]) -> int:
    arguments, output = _arguments(argv), Output(sys.stdout, sys.stderr)
    make = _for_gradescope if arguments.system == "gradescope" else _for_prairielearn
    try:
        with limited(dict(arguments.limit)):
            sheet = read_sheet(arguments, output)
            output.show(list(make(arguments, sheet, packed(sheet, list(_options(arguments))))))
    except CflangError as error:
        report(error, output)
        return error.status
    return 0
