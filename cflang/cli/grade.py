"""`cflang grade`."""

from __future__ import annotations

import argparse
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

from cflang.cli.shared import add_shared_options, report
from cflang.core.errors import CflangError
from cflang.core.limits import limited
from cflang.explain.inline import line
from cflang.formats.files import write_whole
from cflang.grading import reports
from cflang.grading.marks import Marked
from cflang.grading.pool import cores, mark_all
from cflang.grading.sheet import Sheet
from cflang.grading.submission import entries, is_one_submission
from cflang.grading.worker import Allowance
from cflang.output import Output
from cflang.render.document import Note

_FILES = {
    "csv": "the marks, for a spreadsheet",
    "json": "the marks and the feedback, for a program",
    "html": "a report with feedback for each student",
    "gradescope": "Gradescope's results.json, for one submission",
}


def _positive(kind: Callable[[str], float]) -> Callable[[str], float]:
    def number(text: str) -> float:
        if not 0 < (value := kind(text)) <= 10**6:
            raise argparse.ArgumentTypeError("this must be above 0, and at most a million")
        return value

    return number


def _arguments(argv: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="cflang grade", description="Mark submissions against a sheet of checks.", allow_abbrev=False
    )
    parser.add_argument("sheet", type=Path, metavar="SHEET.cfl")
    parser.add_argument(
        "target", type=Path, metavar="FOLDER", help="a folder of submissions, or one submission"
    )
    for name, meaning in _FILES.items():
        parser.add_argument(f"--{name}", metavar="F", help=f"write {meaning}")
    parser.add_argument(
        "--single", action="store_true", help="the folder is one submission, whatever its files are called"
    )
    parser.add_argument(
        "--timeout",
        type=_positive(float),
        default=10,
        metavar="S",
        help="seconds to read a submission, and for each check; by default 10",
    )
    parser.add_argument(
        "--memory",
        type=_positive(int),
        default=1024,
        metavar="MB",
        help="for each submission; by default 1024",
    )
    parser.add_argument(
        "--jobs",
        type=_positive(int),
        default=cores(),
        metavar="N",
        help="submissions at once; by default one for each core",
    )
    add_shared_options(parser)
    return parser.parse_args(argv)


def _submissions(arguments: argparse.Namespace, sheet: Sheet, outputs: Iterable[str]) -> dict[str, Path]:
    if not arguments.target.exists():
        raise CflangError(f"there is no file or folder {arguments.target}")
    target: Path = arguments.target.resolve()
    own = {Path(name).resolve() for name in (str(sheet.path), *outputs)}
    if target in own:
        raise CflangError(
            f"{arguments.target} is both the submission and the sheet or a report", "choose another name"
        )
    paths = [target] if arguments.single or is_one_submission(target, sheet.asked) else entries(target)
    paths = [path for path in paths if path not in own]
    if not paths:
        raise CflangError(f"there are no submissions in {arguments.target}")
    return _by_name(paths)


def _by_name(paths: Sequence[Path]) -> dict[str, Path]:
    """A file's name is taken without its extension, unless two would then be the same."""
    stems = {path: path.name if path.is_dir() else path.stem for path in paths}
    uses = Counter([*stems.values(), *(path.name for path in paths if path.name != stems[path])])
    return {stem if uses[stem] == 1 else path.name: path for path, stem in stems.items()}


def _with_progress(marked: Iterator[Marked], total: int) -> Iterator[Marked]:
    if not sys.stderr.isatty() or total == 1:
        yield from marked
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = *Progress.get_default_columns()[:2], MofNCompleteColumn()
    # No refresh thread: it could hold a lock at the moment of a fork.
    with Progress(*columns, console=Console(stderr=True), auto_refresh=False, transient=True) as progress:
        task = progress.add_task("marking", total=total)
        progress.refresh()
        for done, each in enumerate(marked, 1):
            progress.update(task, completed=done, refresh=done % (1 + total // 200) == 0)
            yield each


def _grade(arguments: argparse.Namespace, output: Output) -> None:
    outputs = {kind: name for kind in _FILES if (name := getattr(arguments, kind))}
    for name in outputs.values():  # before the class is marked, not after
        if not Path(name).resolve().parent.is_dir() or Path(name).resolve() == arguments.sheet.resolve():
            raise CflangError(
                f"cannot write {name}: "
                + ("it is the sheet" if Path(name).exists() else "there is no such folder")
            )
    sheet = Sheet(arguments.sheet, dict(arguments.limit), arguments.encoding)
    output.show([Note(line(note)) for note in dict.fromkeys(sheet.notes)], output.errors)
    submissions = _submissions(arguments, sheet, outputs.values())
    if "gradescope" in outputs and len(submissions) > 1:
        what = f"--gradescope is for one submission, and {arguments.target} holds {len(submissions)}"
        raise CflangError(what, "if the folder is one student's, add --single")
    finished = mark_all(sheet, submissions, Allowance(arguments.timeout, arguments.memory), arguments.jobs)
    marked = sorted(
        _with_progress(finished, len(submissions)), key=lambda each: (each.name.casefold(), each.name)
    )
    texts: dict[str, Callable[[], str]] = {
        "csv": lambda: reports.csv_text(marked),
        "json": lambda: reports.json_text(marked),
        "html": lambda: reports.html_text(marked, arguments.sheet.stem),
        "gradescope": lambda: reports.gradescope_text(marked[0]),
    }
    try:
        for kind, name in outputs.items():
            write_whole(Path(name), texts[kind]().encode(errors="replace"), name)
    finally:
        with limited({"lines": 10**9}):
            output.show(reports.class_blocks(marked) if marked[1:] else reports.feedback_blocks(marked[0]))


def grade(argv: Sequence[str]) -> int:
    arguments, output = _arguments(argv), Output(sys.stdout, sys.stderr)
    try:
        with limited(dict(arguments.limit)):
            _grade(arguments, output)
    except CflangError as error:
        report(error, output)
        return error.status
    return 0
