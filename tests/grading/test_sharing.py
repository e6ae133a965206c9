"""Marks depend neither on the rest of the class, nor on how processes are started."""

import json
import mmap
import os
import subprocess
import sys
from itertools import product

import pytest

from cflang.cli import main
from cflang.grading import sheet as sheets
from cflang.grading.confinement import OutOfTime
from cflang.grading.sharing import SharedMarks
from cflang.grading.submission import Submission
from tests.grading.classes import grade, statuses, write

forks = pytest.mark.skipif(not hasattr(os, "fork"), reason="the probe is planted in forked processes")
RIGHT = "G = grammar <S -> aSb | ε>\n"
SHEET = """Ref = { a^n b^n | n >= 0 }
G = answer "G"; k = answer "k"; Mirror = G^R
check "language" feedback=hint: G == Ref
check "mirror": "ba" in Mirror
check "number": k == 2
check "both": { a^m b^m | m = k } ⊆ G upto 8
check "written": not empty? answer "G" written=yes
"""


def marked(*options):
    assert main(["grade", "sheet.cfl", "class", "--json", "m.json", "--jobs", "1", *options]) == 0
    with open("m.json", encoding="utf-8") as file:
        return json.load(file)["submissions"]


@pytest.fixture
def checks_run(folder, monkeypatch):
    """The labels of the checks that were really run, in any process."""
    log, attempt = folder / "log", sheets._Marking._attempt

    def logged(self, statement):
        with log.open("a") as file:
            file.write(getattr(statement, "label", "") + "\n")
        return attempt(self, statement)

    monkeypatch.setattr(sheets._Marking, "_attempt", logged)
    return lambda: log.read_text().split()


@forks
def test_sharing_changes_no_mark_and_no_feedback(folder, monkeypatch):
    grammars = [
        RIGHT,
        "G = grammar <T -> aTb | ε>\n",
        "G = grammar <S -> aSb | ab>\n",
        RIGHT + "G = trim G\n",
        "",
    ]
    answers = product(grammars, ["k = 2", "k = 0", ""], range(2))
    write(folder, {"sheet.cfl": SHEET, **{f"class/{n}.cfl": g + k for n, (g, k, _) in enumerate(answers)}})
    shared = marked()
    monkeypatch.setattr(SharedMarks, "known", lambda *_: {})
    assert shared == marked()
    assert len({json.dumps(each["checks"]) for each in shared}) >= 12


@forks
def test_each_distinct_answer_is_checked_once_whatever_its_layout_and_its_company(folder, checks_run):
    layouts = [RIGHT, "# mine\nG=grammar <S → a S b | ε>\n", "G = grammar <S -> aSb | ab>\n"]
    files = {f"class/{n}{k}.cfl": f"{text}k = {k}" for n, text in enumerate(layouts) for k in (1, 2, 3)}
    write(folder, {"sheet.cfl": SHEET, **files})
    marked()
    counts = {label: checks_run().count(label) for label in ("language", "mirror", "number", "both")}
    assert counts == {"language": 2, "mirror": 2, "number": 3, "both": 6}


def test_an_answer_that_reaches_a_check_through_a_file_is_followed(folder):
    write(folder, {"part.cfl": 'G = answer "G"\ncheck "inner": "ab" in G\nH = G^R'})
    files = {"a.cfl": RIGHT, "b.cfl": "G = grammar <S -> a>"}
    marks = grade(folder, 'use "part.cfl"\ncheck "outer": "a" in answer "G"', files, "--jobs", "1")
    assert statuses(marks) == {"a": "right wrong", "b": "wrong right"}


@forks
@pytest.mark.parametrize("fault", [OutOfTime, MemoryError])
def test_bad_luck_in_one_process_is_not_passed_on(folder, monkeypatch, fault):
    result_of = sheets._Marking.result_of

    def unlucky_once(self, statement, timer):
        if hasattr(statement, "label") and not (folder / "struck").exists():
            (folder / "struck").touch()
            OutOfTime.has_struck = fault is OutOfTime
            raise fault
        return result_of(self, statement, timer)

    monkeypatch.setattr(sheets._Marking, "result_of", unlucky_once)
    sheet = 'check "c": "ab" in answer "G"'
    write(folder, {"sheet.cfl": sheet, "class/a.cfl": RIGHT, "class/b.cfl": RIGHT})
    assert [each["checks"][0]["status"] for each in marked()] == ["review", "right"]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux limits a process's memory")
def test_a_submission_that_fills_its_memory_settles_nothing_for_others(folder, checks_run, monkeypatch):
    answer = Submission.answer

    def greedy(self, *asked):
        if self.root.stem == "a":
            mmap.mmap(-1, 150 << 20).close()
        return answer(self, *asked)

    monkeypatch.setattr(Submission, "answer", greedy)
    write(folder, {"sheet.cfl": 'check "c": "ab" in answer "G"', **{f"class/{n}.cfl": RIGHT for n in "abc"}})
    assert [each["score"] for each in marked("--memory", "200")] == [1, 1, 1]
    assert checks_run() == ["c", "c"]


STARTER = """
import multiprocessing, sys, time
from cflang.cli import main
from cflang.grading import sheet

whole = sheet._Rehearsal.whole
def slowly(self, statements):
    if multiprocessing.parent_process():
        open("spawned", "w").close()
        time.sleep(4)  # longer than a process may be silent
    whole(self, statements)
sheet._Rehearsal.whole = slowly

if __name__ == "__main__":
    multiprocessing.set_start_method(sys.argv[1])
    sys.exit(main(["grade", "sheet.cfl", "class", "--json", sys.argv[1], "--timeout", "0.6", "--jobs", "3"]))
"""


@forks
def test_the_start_method_changes_no_mark_even_if_the_sheet_is_slow(folder):
    # The limit comes after the line that would pass it, which a second run of the sheet must respect.
    sheet = 'many = 1..500\nlimits items=100\nG = answer "G"\ncheck "c": "ab" in G\ncheck "d": words G upto 400 == []'
    files = {"class/a.cfl": RIGHT, "class/b.txt": "S -> a", "class/c.cfl": "G = ("}
    write(folder, {"sheet.cfl": sheet, "start.py": STARTER, **files})
    for method in ("fork", "spawn"):
        subprocess.run([sys.executable, "start.py", method], check=True, capture_output=True)
        assert (folder / "spawned").exists() == (method == "spawn")
    assert (folder / "fork").read_text() == (folder / "spawn").read_text()
    found = json.loads((folder / "spawn").read_text())["submissions"]
    assert [each["checks"][0]["status"] for each in found] == ["right", "wrong", "unusable"]
