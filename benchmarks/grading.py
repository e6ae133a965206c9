"""Marking a class, as a whole process."""

import csv
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.harness import CFLANG, Row, at_most, faster, timed, whole_process

SHEET = """Ref = { a^n b^n | n >= 0 }
G = answer "G"
check "language" points=3: G == Ref upto 14
check "normal form" points=1: cnf? G
"""
SCORES = {
    "S -> aSb | ε": 3,
    "S -> aSb | ab": 0,
    "S -> aSb | SS | ε": 0,
    "Z -> AT | AB | ε; S -> AT | AB; T -> SB; A -> a; B -> b": 4,
    "S -> AB; A -> AA | a; B -> BB | b": 1,
}


def marking(size: int) -> float:
    with TemporaryDirectory() as name:
        folder, texts = Path(name), list(SCORES) * (size // len(SCORES))
        (folder / "sheet.cfl").write_text(SHEET)
        (folder / "class").mkdir()
        for number, text in enumerate(texts):
            (folder / "class" / f"{number:04}.cfl").write_text(f"G = grammar <{text}>\n", encoding="utf-8")
        command = *CFLANG, "grade", folder / "sheet.cfl", folder / "class", "--csv", folder / "marks.csv"
        seconds = timed(lambda: whole_process(*command), 0, 2)
        with (folder / "marks.csv").open(encoding="utf-8-sig") as file:
            assert [int(row["score"]) for row in csv.DictReader(file)] == [SCORES[text] for text in texts]
        return seconds


def rows() -> Iterator[Row]:
    hundred, thousand = marking(100), marking(1000)
    yield at_most("grade 1,000 submissions", thousand, "100 submissions", hundred, 12)
    start = timed(lambda: whole_process(*CFLANG, "-c", "1"), 0, 20)
    yield faster(
        "grade 1,000 submissions", thousand, "200 times the quickest start of cflang", 200 * start, 1
    )
