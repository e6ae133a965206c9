import csv
import json
import os
import signal
import sys

import pytest

from cflang.cli import main
from cflang.grading.submission import Submission
from tests.grading.classes import grade, statuses, write
from tests.running import ROOT, UNSETTLED, process, value

EXAMPLE = ROOT / "examples" / "grading"
SHEET = 'Ref = { a^n b^n | n >= 0 }\nG = answer "G"\ncheck "language" points=3: G == Ref upto 14\n'
RIGHT = "G = grammar <S -> aSb | ε>\n"


def test_the_example_class(folder):
    done = process(
        "grade",
        EXAMPLE / "sheet.cfl",
        EXAMPLE / "submissions",
        "--timeout",
        "1",
        "--csv",
        "m.csv",
        "--html",
        "r.html",
    )
    with (folder / "m.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.reader(file))
    assert rows[0] == ["submission", "score", "max_score", "language", "normal form", "review", "notes"]
    assert {row[0]: row[1] for row in rows[1:]} == {
        "broken": "0",
        "computed": "3",
        "from_jflap": "3",
        "never_ending": "0",
        "right": "4",
        "wrong": "1",
        "wrong_too": "1",
    }
    assert "<td>wrong, wrong_too</td>" in (folder / "r.html").read_text(encoding="utf-8")
    assert done.returncode == 0 and "7 submissions" in done.stdout


def test_a_missing_or_broken_answer_costs_only_its_checks(folder):
    sheet = SHEET + 'n = answer "n"; twice = n * 2\ncheck "count": twice == 2\n'
    marks = grade(
        folder,
        sheet,
        {
            "only_g.cfl": RIGHT,
            "broken_g.cfl": "G = grammar <S => a | >>\nn = 1",
            "slip_between.cfl": RIGHT + "cnff G\noops (\nn = 1",
            "hangs_between.cfl": RIGHT + "for i in 1..999999: for j in 1..999999: x = i\nn = 1",
            "pun.cfl": "G = Ref; n = 1",
            "files/G.txt": "S -> aSb | ε",
            "files/n.cfl": "1",
            "nested/hw/all.cfl": RIGHT + "n = 2",
            "one_file.txt": "S -> aSb | ε",
        },
        "--timeout",
        "1",
    )
    assert statuses(marks) == {
        "only_g": "right unusable",
        "broken_g": "unusable right",
        "slip_between": "right right",
        "hangs_between": "right right",
        "pun": "unusable right",
        "files": "right right",
        "nested": "right wrong",
        "one_file": "unusable unusable",
    }
    assert (
        "no answer n" in marks["only_g"][1]["feedback"]
        and "broken_g.cfl:1" in marks["broken_g"][0]["feedback"]
    )


def test_an_unknown_or_a_limit_is_flagged_and_not_called_wrong(folder):
    answer, language = UNSETTLED
    sheet = f'G = answer "G"\ncheck "all": G == {language}\ncheck "many": words G upto 60 == []'
    marks = grade(folder, sheet, {"a.cfl": f"G = {answer}"}, "--gradescope", "results.json")
    assert statuses(marks) == {"a": "review review"}
    results = json.loads((folder / "results.json").read_text())
    assert results["score"] == 0 and results["tests"][0]["name"] == "all (to review)"


def test_a_submission_reads_and_writes_nothing_outside_itself(folder):
    write(
        folder,
        {"solution.cfl": RIGHT, "class/linked_file/notes.txt": "", "class/honest/mine.txt": "S -> aSb | ε"},
    )
    for link, target in {
        "class/link.cfl": "solution.cfl",
        "class/linked_file/G.cfl": "solution.cfl",
        "class/linked_folder": "class/honest",
    }.items():
        (folder / link).symlink_to(folder / target)
    files = {
        "up.cfl": 'use "../solution.cfl"',
        "absolute.cfl": f'G = load "{folder}/solution.cfl"',
        "neighbour.cfl": 'G = load "honest/mine.txt"',
        "writer/a.cfl": 'G = save "a" "G.txt"',
        "honest/a.cfl": 'G = load "mine.txt"',
    }
    marks = statuses(grade(folder, SHEET, files))
    assert marks.pop("honest") == "right" and set(marks.values()) == {"unusable"} and len(marks) == 7
    assert not (folder / "class" / "writer" / "G.txt").exists()


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux limits a process's memory")
def test_a_greedy_submission_meets_the_memory_limit(folder):
    greedy = "_; limits items=999999999999\nG = 1..9999999999"
    marks = grade(folder, SHEET, {"greedy.cfl": greedy, "modest.cfl": RIGHT}, "--memory", "200")
    assert (
        statuses(marks) == {"greedy": "unusable", "modest": "right"}
        and "memory" in marks["greedy"][0]["feedback"]
    )


@pytest.mark.skipif(not hasattr(os, "fork"), reason="the fault is planted in forked processes")
@pytest.mark.parametrize("fault", ["SIGKILL", "SIGSTOP"], ids=["crash", "freeze"])
def test_a_process_that_dies_or_freezes_affects_no_other(folder, monkeypatch, fault):
    honest = Submission.answer
    monkeypatch.setattr(
        Submission,
        "answer",
        lambda self, *asked: (
            os.kill(os.getpid(), getattr(signal, fault)) if self.root.stem == "b" else honest(self, *asked)
        ),
    )
    write(folder, {"sheet.cfl": SHEET, **{f"class/{name}.cfl": RIGHT for name in "abc"}})
    assert main(["grade", "sheet.cfl", "class", "--json", "m.json", "--timeout", "0.5"]) == 0
    assert [
        (each["score"], each["review"]) for each in json.loads((folder / "m.json").read_text())["submissions"]
    ] == [(3, False), (0, True), (3, False)]


def test_written_out_and_of_the_right_kind(folder):
    files = {
        "typed.cfl": RIGHT,
        "alias.cfl": "H = grammar <S -> a>; G = (H)",
        "file.txt": "S -> a",
        "computed.cfl": RIGHT + "G = trim G",
        "library.cfl": "use anbn; G = anbn",
        "builder.cfl": "G = { a^n b^n | n >= 0 }",
        "loaded/G.cfl": 'G = load "h.cfl"',
        "loaded/h.cfl": "cnf grammar <S -> ab>",
    }
    marks = statuses(grade(folder, 'check "any": not empty? answer "G" kind=grammar written=yes', files))
    assert {name for name, status in marks.items() if status == "right"} == {"typed", "alias", "file"}


def test_a_hand_filled_cyk_table(folder):
    sheet = 'G = grammar <S -> AB; A -> a | AA; B -> b>\ncheck "table": cyk? G "aab" answer "T" kind=table'
    marks = grade(
        folder,
        sheet,
        {
            "text.txt": "S\nA  S\nA  A  B\n",
            "slip.cfl": 'T = [["A", "A", "B"], ["-", "S"], [{}]]',
            "short.cfl": 'T = ["A"]',
        },
    )
    assert statuses(marks) == {"text": "right", "slip": "wrong", "short": "unusable"}
    assert (
        "1 first mistake: cell 1–2" in marks["slip"][0]["feedback"]
        and "cell 1–3 only follows" in marks["slip"][0]["feedback"]
    )


@pytest.mark.parametrize(
    "table",
    [
        '["A | A | S", "| | A | S |", "- - B"] layout=matrix',
        '["{A} {A} {S}", "A S", "B"] layout=matrix',
        '["A A B", "A S -", "S - -"]',
    ],
)
def test_the_layouts_of_a_hand_filled_table(table):
    assert value(f'cyk? grammar <S -> AB; A -> a | AA; B -> b> "aab" {table}') is True


def test_checks_in_a_loop_and_one_submission_as_the_target(folder):
    sheet = 'G = answer "G"\nfor w in ["ab", "ba"]: check "has": w ∈ G'
    for target in ("class/me", "class/me/G.txt"):
        [checks] = grade(folder, sheet, {"me/G.txt": "S -> ab"}, target=target).values()
        assert [(check["label"], check["score"]) for check in checks] == [
            ('has (w = "ab")', 1),
            ('has (w = "ba")', 0),
        ]


def test_names_stay_text_in_the_reports(folder):
    grade(
        folder,
        SHEET.replace("language", "=1+1"),
        {"=cmd().cfl": RIGHT, "<img src=x>.txt": 'S -> "<script>"'},
        "--csv",
        "m.csv",
        "--html",
        "r.html",
    )
    with (folder / "m.csv").open(encoding="utf-8-sig", newline="") as file:
        assert not any(cell.startswith("=") for row in csv.reader(file) for cell in row)
    page = (folder / "r.html").read_text(encoding="utf-8")
    assert "&lt;img" in page and "<img" not in page and "<script" not in page


@pytest.mark.parametrize(
    ("sheet", "phrase"),
    [
        (SHEET.replace("== Ref", "== Reff"), "did you mean Ref"),
        (SHEET + "assert empty? Ref", "own assertion"),
        ('G = answer "G"', "no checks"),
    ],
)
def test_a_fault_of_the_sheet_is_not_charged_to_the_class(folder, sheet, phrase):
    write(folder, {"sheet.cfl": sheet, "class/a.cfl": RIGHT})
    done = process("grade", "sheet.cfl", "class", "--csv", "m.csv")
    assert done.returncode == 2 and phrase in done.stderr and not (folder / "m.csv").exists()


@pytest.mark.parametrize(
    "question", ['G == load "nope.jff"', 'G == regex "(ab"', "cnf G", 'cyk G "ab" layout=oval']
)
def test_a_fault_after_the_answer_in_a_check_is_the_sheets_too(folder, question):
    write(
        folder,
        {"sheet.cfl": f'G = answer "G"\ncheck "x": {question}', "class/a.cfl": RIGHT, "class/b.cfl": RIGHT},
    )
    done = process("grade", "sheet.cfl", "class")
    assert done.returncode == 2 and done.stderr.startswith("sheet.cfl:2:")


@pytest.mark.parametrize(
    ("question", "right", "other"),
    [
        ('G* == regex "a*"', "grammar <S -> a>", "5"),
        ('G+ == regex "aa*"', "grammar <S -> a>", "5"),
        ("G + 1 == 6", "5", "grammar <S -> a>"),
        ('L(G) == "a"', "grammar <S -> a>", "5"),
        ('G("a") == "b"', "hom <a -> b>", "grammar <S -> a>"),
    ],
)
def test_an_answer_of_another_kind_before_an_operator_costs_only_its_author(folder, question, right, other):
    sheet = f'L = ∅; G = answer "G"\ncheck "x": {question}'
    marks = grade(folder, sheet, {"a.cfl": f"G = {right}", "b.cfl": f"G = {other}"})
    assert statuses(marks) == {"a": "right", "b": "unusable"}
    assert "kind of value" in marks["b"][0]["feedback"]


@pytest.mark.parametrize("reference", ["Ref", "L"])
def test_a_sheet_may_write_the_language_of_an_answer(folder, reference):
    sheet = SHEET.replace("G == Ref", "L(G) == Ref").replace("Ref", reference)
    marks = grade(folder, sheet, {"a.cfl": RIGHT, "b.cfl": "G = grammar <S -> aSb | ab>"})
    assert statuses(marks) == {"a": "right", "b": "wrong"}


def test_an_answer_may_be_a_constant_in_a_set_builder_and_is_never_a_counter(folder):
    sheet = """k = answer "k"; n = answer "n"; G = answer "G"
    Ref = { a^n b^k | n < 2 }; check "bound": Ref == {bb, abb} upto 8
    check "inline": { a^m | not (m >= k) } == {ε, a} upto 8
    check "range": { w w | w in {a}*, (w in G or |w| < k) } == {ε, aa} upto 8
    check "apart": G == { a^n b^n | n >= 0 } upto 8"""
    marks = grade(folder, sheet, {"a.cfl": RIGHT + "k = 2", "b.cfl": RIGHT + "k = 3", "c.cfl": RIGHT})
    assert statuses(marks) == {
        "a": "right right right right",
        "b": "wrong wrong wrong right",
        "c": "unusable unusable unusable right",
    }


def test_short_answers_in_plain_files_and_fractions_of_points(folder):
    sheet = """check "w" points=0.5: answer "W" kind=word == "01"
    check "n" points=1.5: answer "N" == 2; check "y": not answer "Y"; check "r": answer "R" kind=regex == regex "a*|b\""""
    marks = grade(
        folder,
        sheet,
        {
            "me/W.txt": "W = 01",
            "me/N.txt": "2\n",
            "me/Y.txt": "No.",
            "me/hw_R.txt": "a*+b",
            "me/README.md": "",
        },
    )
    assert [check["score"] for check in marks["me"]] == [0.5, 1.5, 1, 1]


def test_which_file_holds_the_answer(folder):
    files = {
        "two/draft.cfl": "G = grammar <S -> a>",
        "two/final.cfl": RIGHT,
        "renamed.cfl": "My" + RIGHT,
        "litter/G.txt": "S -> aSb | ε",
        "litter/G.bak": "",
        "operator.cfl": 'G = {""} | grammar <S -> aSb | ab>',
        "slip.txt": "S -> aSb | e",
    }
    grade(folder, SHEET, files, "--csv", "class/marks.csv")
    marks = grade(folder, SHEET, files)
    assert statuses(marks) == {
        "two": "review",
        "renamed": "right",
        "litter": "right",
        "operator": "right",
        "slip": "wrong",
    }
    assert 'only G has the terminal "e"' in marks["slip"][0]["feedback"]


def test_cyk_tables_as_students_hand_them_in(folder):
    files = {
        "word_below.txt": "  S\n A S\nA A B\na a b",
        "labelled.txt": "My table\n3: S\n2: A S\n1: A A B",
        "markdown.md": "| len | a | a | b |\n|---|---|---|---|\n| 1 | A | A | "
        "B |\n| 2 | A | S | |\n| 3 | S | | |",
        "excel.csv": "A,A,B\nA,S,\nS,,",
        "matrix.txt": "A\tA\tS\n\tA\tS\n\t\tB",
    }
    sheet = 'G = grammar <S -> AB; A -> a | AA; B -> b>\ncheck "table": cyk? G "aab" answer "T" kind=table'
    assert set(statuses(grade(folder, sheet, files)).values()) == {"right"}


@pytest.mark.parametrize(
    ("language", "kind", "ways"),
    [
        (
            "{ a^n b^n | n >= 0 }",
            "kind=grammar",
            ["grammar L", "cnf L", "grammar (L ∪ L)", "grammar pda L", "grammar (L − {b})"],
        ),
        (
            "{ w in {a,b}* | w does not contain bb }",
            "",
            ["dfa L", "nfa L", "regex L", "describe L", "prefixes L", "L / {ε}"],
        ),
    ],
)
def test_a_submission_cannot_have_its_answer_made_from_a_set_builder(folder, language, kind, ways):
    scripts = {f"{number}.cfl": f"L = {language}\nG = {way}\n" for number, way in enumerate(ways)}
    marks = grade(folder, f'check "language": answer "G" {kind} == {language}\n', scripts)
    assert list(statuses(marks).values()) == ["unusable"] * len(ways)
    assert all("a submission may not" in checks[0]["feedback"] for checks in marks.values())
    assert all(value(f"{script}G == L") is True for script in scripts.values())


def test_a_check_makes_grammars_for_the_sheets_set_builders_and_not_for_an_answer(folder):
    sheet = 'L = { a^n b^n | n >= 0 }\nG = answer "G"\ncheck "one tree": not ambiguous? G\n'
    sheet += 'check "mirrored": not ambiguous? G^R\ncheck "language": G == cnf L\n'
    marks = grade(folder, sheet, {"copied.cfl": "G = { a^i b^j | i = j }", "written.cfl": RIGHT})
    assert statuses(marks) == {"copied": "unusable unusable right", "written": "right right right"}
