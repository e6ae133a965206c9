"""`cflang grade`."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from cflang.cli.marking import add_allowance, positive, read_sheet
from cflang.cli.shared import add_shared_options, report
from cflang.core.errors import CflangError
from cflang.core.limits import limited
from cflang.explain.inline import paragraph
from cflang.formats.files import write_whole
from cflang.grading import reports, results_files
from cflang.grading.accidents import accidents
from cflang.grading.archives import is_zip
from cflang.grading.downloads.finding import Search, find_download, single
from cflang.grading.downloads.handins import SYSTEMS, Download
from cflang.grading.gradebooks.gradebook import Gradebook
from cflang.grading.gradebooks.roster import read_roster
from cflang.grading.marks import Marked
from cflang.grading.pool import cores, mark_all
from cflang.grading.sheet import Sheet
from cflang.grading.worker import Allowance
from cflang.lang.interpreter import as_user_error
from cflang.output import Output
from cflang.phrases import listed

_FILES = {
    "gradebook": "the marks, for the course system to import",
    "csv": "the marks, for a spreadsheet",
    "json": "the marks and the feedback, for a program",
    "html": "a report with feedback for each student",
    "gradescope": "Gradescope's results.json, for one submission",
    "prairielearn": "PrairieLearn's results.json, for one submission",
}
_FOR_ONE = ("gradescope", "prairielearn")


def _arguments(argv: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="cflang grade",
        description="Mark submissions against a sheet of checks.",
        epilog="To have Gradescope or PrairieLearn mark each upload: cflang autograder --help.",
        allow_abbrev=False,
    )
    parser.add_argument("sheet", type=Path, metavar="SHEET.cfl")
    parser.add_argument(
        "target",
        type=Path,
        metavar="FOLDER_OR_ZIP",
        help="a download from Canvas, Moodle, Blackboard, D2L or Gradescope, a plain class, or one submission",
    )
    for name, meaning in _FILES.items():
        parser.add_argument(f"--{name}", metavar="F", help=f"write {meaning}")
    parser.add_argument(
        "--roster", type=Path, metavar="F", help="for --gradebook: the system's export of its gradebook"
    )
    parser.add_argument(
        "--column", metavar="TITLE", help="for --gradebook: the assignment; by default the sheet's name"
    )
    reading = parser.add_mutually_exclusive_group()
    reading.add_argument(
        "--single", action="store_true", help="the target is one submission, whatever its files are called"
    )
    reading.add_argument("--layout", choices=[*SYSTEMS, "plain"], help="by default it is told from the names")
    add_allowance(parser, megabytes=1024)
    parser.add_argument(
        "--jobs",
        type=positive(int),
        default=cores(),
        metavar="N",
        help="submissions at once; by default one for each core",
    )
    add_shared_options(parser)
    arguments = parser.parse_args(argv)
    if (arguments.roster or arguments.column) and not arguments.gradebook:
        parser.error("--roster and --column are for --gradebook F")
    return arguments


def _own_files(arguments: argparse.Namespace) -> dict[Path, str]:
    inputs = {"the sheet": arguments.sheet, "the roster": arguments.roster}
    return {path.resolve(): what for what, path in inputs.items() if path}


def _outputs(arguments: argparse.Namespace) -> dict[str, str]:
    return {kind: name for kind in _FILES if (name := getattr(arguments, kind))}


def _require_writable(kind: str, arguments: argparse.Namespace) -> None:
    """Before the class is marked, not after."""
    name = getattr(arguments, kind)
    path = Path(name).resolve()
    if what := _own_files(arguments).get(path):
        raise CflangError(f"cannot write {name}: it is {what}")
    if path == arguments.target.resolve():
        what = f"{arguments.target} is both the submission and the sheet or a report"
        raise CflangError(what, "choose another name")
    if kind in _FOR_ONE:  # their systems do not promise that the folder exists
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
    if not path.parent.is_dir():
        raise CflangError(f"cannot write {name}: there is no such folder")


def _not_for_a_class(kind: str, target: Path, count: int) -> CflangError:
    what = f"--{kind} is for one submission, and {target} holds {count}"
    return CflangError(what, "if the folder is one student's, add --single")


def _download(arguments: argparse.Namespace, sheet: Sheet) -> tuple[Download, CflangError | None]:
    """What there is to mark, and the error that it is if a class was taken for one submission."""
    if not arguments.target.exists():
        raise CflangError(f"there is no file or folder {arguments.target}")
    target: Path = arguments.target.resolve()
    if target == sheet.path.resolve():
        raise CflangError(f"{arguments.target} is both the submission and the sheet", "choose another name")
    if arguments.single:
        return single(target), None
    outputs = _outputs(arguments)
    own = {Path(name).resolve(): "a report" for name in outputs.values()} | _own_files(arguments)
    for_one = next((kind for kind in _FOR_ONE if kind in outputs), None)
    try:
        download = find_download(target, Search(sheet.asked, own, arguments.layout))
    except CflangError:
        if for_one:  # a zip that is broken is the student's
            return single(target), None
        raise
    count = len(download.handins)
    if for_one and count != 1:
        error = _not_for_a_class(for_one, arguments.target, count)
        if download.layout in SYSTEMS:
            raise error
        return single(target), error if count else None
    if not count:
        passed = f"passed over {listed(each.name for each in download.passed_over)}"
        raise CflangError(
            f"there are no submissions in {arguments.target}", passed if download.passed_over else ""
        )
    return download, None


def _gradebook(arguments: argparse.Namespace, sheet: Sheet, download: Download) -> Gradebook | None:
    if not arguments.gradebook:
        return None
    roster = read_roster(arguments.roster, arguments.encoding) if arguments.roster else None
    return Gradebook(download, roster, arguments.column, arguments.sheet.stem, sheet.points)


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


def _write(name: str, text: str) -> None:
    write_whole(Path(name), text.encode(errors="replace"), name)


def _show(result: reports.Marking, output: Output) -> None:
    with limited({"lines": 10**9}):
        if result.marked[1:]:
            output.show(reports.class_blocks(result))
        else:
            output.show(reports.feedback_blocks(result, result.marked[0]))
        output.show(reports.passed_over_blocks(result, most=12))


def _grade(arguments: argparse.Namespace, output: Output, unwritten: dict[str, str]) -> None:
    """Each file is taken out of `unwritten` once it is written."""
    for kind in unwritten:
        _require_writable(kind, arguments)
    sheet = read_sheet(arguments, output)
    download, if_a_class = _download(arguments, sheet)
    gradebook = _gradebook(arguments, sheet, download)
    if arguments.target.is_dir() or is_zip(arguments.target.name):
        output.show(reports.found_blocks(download))
    finished = mark_all(
        sheet, download.handins, Allowance(arguments.timeout, arguments.memory), arguments.jobs
    )
    marked = sorted(
        _with_progress(finished, len(download.handins)), key=lambda each: (each.name.casefold(), each.name)
    )
    warnings = list(download.warnings)
    if gradebook:
        warnings += gradebook.warnings(marked, arguments.gradebook)
    result = reports.Marking(download, marked, [*warnings, *accidents(marked, download, sheet.asked)])
    texts: Mapping[str, Callable[[], str]] = {
        "gradebook": lambda: gradebook.text(marked) if gradebook else "",
        "csv": lambda: reports.csv_text(result),
        "json": lambda: reports.json_text(result),
        "html": lambda: reports.html_text(result, arguments.sheet.stem),
        "gradescope": lambda: results_files.gradescope_text(marked[0]),
        "prairielearn": lambda: results_files.prairielearn_text(marked[0]),
    }
    try:
        for kind in list(unwritten):
            _write(unwritten[kind], texts[kind]())
            del unwritten[kind]
    finally:
        _show(result, output)
    with limited({"lines": 10**9}):
        if gradebook:
            output.show(map(paragraph, gradebook.summary(marked, arguments.gradebook)))
        output.show(reports.warning_blocks(result.warnings), output.errors)
    if if_a_class and marked[0].to_review and not marked[0].answers:
        raise if_a_class


def _fault_texts(error: CflangError) -> dict[str, str]:
    """With no results at all, a student sees only that the autograder is broken."""
    return {
        "gradescope": results_files.gradescope_fault(str(error)),
        "prairielearn": results_files.prairielearn_fault(),
    }


def _write_fault(error: CflangError, arguments: argparse.Namespace, unwritten: Mapping[str, str]) -> None:
    for kind, text in _fault_texts(error).items():
        if kind in unwritten:
            with suppress(CflangError):
                _require_writable(kind, arguments)
                _write(unwritten[kind], text)


def _write_faulty_call(argv: Sequence[str]) -> None:
    """For options that could not be read. Only a file that is sure to be the results is written."""
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False, exit_on_error=False)
    for kind in _FOR_ONE:
        parser.add_argument(f"--{kind}")
    with suppress(argparse.ArgumentError):
        files, others = parser.parse_known_args(argv)
        for kind, text in _fault_texts(CflangError("the options of `cflang grade` are wrong")).items():
            if (name := getattr(files, kind)) and name.endswith(".json") and name not in others:
                with suppress(OSError, CflangError):
                    Path(name).parent.mkdir(parents=True, exist_ok=True)
                    _write(name, text)


def grade(argv: Sequence[str]) -> int:
    try:
        arguments, output = _arguments(argv), Output(sys.stdout, sys.stderr)
    except SystemExit as leaving:
        if leaving.code:
            _write_faulty_call(argv)
        raise
    unwritten = _outputs(arguments)
    try:
        with limited(dict(arguments.limit)):
            _grade(arguments, output, unwritten)
    except OSError as failure:
        _write_fault(CflangError(str(failure)), arguments, unwritten)
        raise
    except Exception as failure:
        error = as_user_error(failure)
        _write_fault(error, arguments, unwritten)
        report(error, output)
        return error.status
    return 0
