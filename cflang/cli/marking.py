"""What `cflang grade` and `cflang autograder` have in common."""

from __future__ import annotations

import argparse
from collections.abc import Callable

from cflang.explain.inline import line
from cflang.grading.sheet import Sheet
from cflang.output import Output
from cflang.render.document import Note


def positive(kind: Callable[[str], float]) -> Callable[[str], float]:
    def number(text: str) -> float:
        if not 0 < (value := kind(text)) <= 10**6:
            raise argparse.ArgumentTypeError("this must be above 0, and at most a million")
        return value

    return number


def add_allowance(parser: argparse.ArgumentParser, megabytes: int) -> None:
    parser.add_argument(
        "--timeout",
        type=positive(float),
        default=10,
        metavar="S",
        help="seconds to read a submission, and for each check; by default 10",
    )
    parser.add_argument(
        "--memory",
        type=positive(int),
        default=megabytes,
        metavar="MB",
        help=f"for each submission; by default {megabytes}",
    )


def read_sheet(arguments: argparse.Namespace, output: Output) -> Sheet:
    sheet = Sheet(arguments.sheet, dict(arguments.limit), arguments.encoding)
    output.show([Note(line(note)) for note in dict.fromkeys(sheet.notes)], output.errors)
    return sheet
