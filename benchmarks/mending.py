"""How many right answers with one slip are mended with one edit, and how long that takes as a whole process."""

import compileall
from collections.abc import Iterator
from pathlib import Path
from statistics import median

import cflang
from benchmarks.exercises import Run, run
from benchmarks.harness import Row, at_most
from benchmarks.slips import Slip, slips
from cflang.formats.literals import write_language

SEED = 100  # the search was tuned on the seeds below 10
MOST_STARTS = 20


def repaired(slip: Slip) -> Run:
    """The script has the exercise and the wrong answer. The right one is overwritten unseen."""
    return run(f"{slip.script}\nG = {write_language(slip.wrong, 'saved')}\nrepair G L")


def share(what: str, count: int, total: int, target: int | None) -> Row:
    percent = 100 * count / total
    return Row(
        what,
        f"{count} of {total}",
        "",
        f"{percent:.0f}%",
        f"≥ {target}%" if target else "",
        percent >= (target or 0),
    )


def rows() -> Iterator[Row]:
    compileall.compile_dir(Path(cflang.__file__).parent, quiet=1)
    pairs = [(repaired(slip), run("1")) for slip in slips(SEED)]
    runs, trivial = [each for each, _ in pairs], median(each.seconds for _, each in pairs)
    mended = [
        each for each in runs if each.answer.get("edits") == 1 and each.seconds <= MOST_STARTS * trivial
    ]
    yield share(f"one slip, mended with one edit within {MOST_STARTS} starts", len(mended), len(runs), 90)
    yield share(
        "one slip, mended so and proved", sum(each.answer["proved"] for each in mended), len(runs), None
    )
    seconds = median(each.seconds for each in runs)
    yield at_most("one slip, the median repair", seconds, "a trivial script", trivial, MOST_STARTS)
