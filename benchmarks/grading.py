"""Marking a class, as a whole process."""

import csv
from collections.abc import Iterator
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from benchmarks.harness import CFLANG, Row, at_most, faster, timed, whole_process

SHEET = """Ref = {{ a^n b^n | n >= 0 }}
G = answer "G"
check "language" points=3: G == Ref{bound}
check "normal form" points=1: cnf? G
"""
SCORES = {
    "S -> aSb | ε": 3,
    "S -> aSb | ab": 0,
    "S -> aSb | SS | ε": 0,
    "Z -> AT | AB | ε; S -> AT | AB; T -> SB; A -> a; B -> b": 4,
    "S -> AB; A -> AA | a; B -> BB | b": 1,
}


def _with_other_names(text: str, number: int) -> str:
    """The same grammar with another letter for S, which is another answer to the grader."""
    return text.replace("S", "SCDEFGHIJK"[number])


def marking(size: int, bound: str = " upto 14", spellings: int = 1) -> float:
    """The class has each of the answers in so many spellings, in a fixed random order."""
    scores = {_with_other_names(text, n): score for text, score in SCORES.items() for n in range(spellings)}
    texts = list(scores) * (size // len(scores))
    Random(0).shuffle(texts)
    with TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "sheet.cfl").write_text(SHEET.format(bound=bound))
        (folder / "class").mkdir()
        for number, text in enumerate(texts):
            (folder / "class" / f"{number:04}.cfl").write_text(f"G = grammar <{text}>\n", encoding="utf-8")
        command = *CFLANG, "grade", folder / "sheet.cfl", folder / "class", "--csv", folder / "marks.csv"
        seconds = timed(lambda: whole_process(*command), 0, 2)
        with (folder / "marks.csv").open(encoding="utf-8-sig") as file:
            assert [int(row["score"]) for row in csv.DictReader(file)] == [scores[text] for text in texts]
        return seconds


def rows() -> Iterator[Row]:
    hundred, thousand = marking(100), marking(1000)
    yield at_most("grade 1,000 submissions", thousand, "100 submissions", hundred, 12)
    start = timed(lambda: whole_process(*CFLANG, "-c", "1"), 0, 20)
    yield faster(
        "grade 1,000 submissions", thousand, "200 times the quickest start of cflang", 200 * start, 1
    )
    proved, bounded = marking(1000, "", 10), marking(1000, " upto 12", 10)
    yield at_most("grade 1,000 submissions, 50 distinct, by proof", proved, "with upto 12", bounded, 3)
