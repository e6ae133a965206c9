"""Marking a class, as a whole process."""

import csv
from collections.abc import Iterator, Mapping
from pathlib import Path
from random import Random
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
# Here a proof costs several times as much as a comparison of short words.
SUMS = 'check "language": answer "G" == grammar <E -> E+T | E-T | T; T -> T*F | T/F | F; F -> (E) | -F | a>'
SUMS_SCORES = {
    "S -> S+S | S-S | S*S | S/S | (S) | -S | a": 1,
    "S -> TR; R -> +TR | -TR | *TR | /TR | ε; T -> (S) | -T | a": 1,
    "S -> TR; R -> +S | -S | ε; T -> FP; P -> *T | /T | ε; F -> (S) | -F | a": 1,
    "S -> SOS | (S) | -S | a; O -> + | - | * | /": 1,
    "S -> S+S | S-S | S*S | S/S | (S) | a": 0,
}


def respelt(scores: Mapping[str, int], letters: str) -> dict[str, int]:
    """Each grammar with each letter for S. To the grader these are all distinct answers."""
    return {text.replace("S", letter): score for text, score in scores.items() for letter in letters}


def marking(size: int, sheet: str = SHEET, scores: Mapping[str, int] = SCORES) -> float:
    """The class gives each answer equally often, in a fixed random order."""
    texts = list(scores) * (size // len(scores))
    Random(0).shuffle(texts)
    with TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "sheet.cfl").write_text(sheet)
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
    fifty = respelt(SUMS_SCORES, "SBCDGHIJKL")
    proved, bounded = marking(1000, SUMS, fifty), marking(1000, f"{SUMS} upto 12", fifty)
    yield at_most("grade 1,000 submissions, 50 distinct, by proof", proved, "with upto 12", bounded, 3)
