"""How much a student is told, and a student's working as an answer."""

import json

import pytest

from tests.grading.classes import grade, statuses, write
from tests.running import last, process, results

SECRET = "Ref = grammar <Secret -> a Secret b | Hidden; Hidden -> c Hidden | c>\n"
WRONG = {
    "changed.cfl": "G = grammar <S -> aSb | T; T -> cT | ε>",
    "dropped.cfl": "G = grammar <S -> aSb | T; T -> c>",
    "machine.cfl": "G = pda <start p; stack Z; accept empty; p,a,ε -> p,A; p,ε,ε -> q,ε; q,c,ε -> q,ε;"
    " q,c,ε -> r,ε; r,ε,Z -> r,ε>",
}


def test_each_level_tells_more_and_none_gives_the_answer_away(folder):
    levels = ["feedback=none", "", "feedback=witness", "feedback=hint"]
    sheet = SECRET + 'G = answer "G"\n' + "".join(f'check "c" {level}: G == Ref\n' for level in levels)
    marks = grade(folder, sheet, WRONG, "--html", "report.html")
    for silent, usual, witness, hint in marks.values():
        assert (silent["status"], silent["feedback"]) == ("wrong", "") and "witness" not in silent
        assert usual["feedback"] == witness["feedback"] and "witness" in usual
        assert hint["feedback"].startswith(usual["feedback"] + ". Hint: ")
    assert "look at the rule T → ε" in marks["changed"][3]["feedback"]
    assert 'after "c" it allows only the end, not "c"; a rule for T may be' in marks["dropped"][3]["feedback"]
    assert "may be missing" in marks["machine"][3]["feedback"].partition("a move from")[2]
    told = json.dumps(marks, ensure_ascii=False)
    assert not any(secret in told for secret in ("T → c", "b, A"))
    assert not any(name in told + (folder / "report.html").read_text() for name in ("Secret", "Hidden"))


@pytest.mark.parametrize(
    "question",
    [
        "Ref == G",
        "Ref ⊆ G",
        "G ∪ Ref ⊆ G",
        "Ref · G == G",
        "compare Ref G",
        "compare G Ref",
        "(cnf Ref) == G",
    ],
)
def test_a_hint_is_never_about_the_sheets_rules(folder, question):
    marks = grade(folder, SECRET + f'G = answer "G"\ncheck "c" feedback=hint: {question}\n', WRONG)
    told = json.dumps(marks, ensure_ascii=False)
    assert "Hint: " in told and not any(secret in told for secret in ("Secret", "Hidden", "T_a"))


def test_a_level_may_have_a_name_and_a_misspelt_one_is_the_sheets_fault(folder):
    sheet = SECRET + 'level = "none"; G = answer "G"\ncheck "c" feedback=level: G == Ref\n'
    assert grade(folder, sheet, WRONG)["changed"][0]["feedback"] == ""
    write(folder, {"sheet.cfl": sheet.replace("=level", "=hnt")})
    done = process("grade", "sheet.cfl", "class")
    assert done.returncode == 2 and "did you mean hint?" in done.stderr


def test_a_picture_that_stands_for_an_answer_is_named(folder):
    sheet = SECRET + 'check "c": Ref == answer "G"\ncheck "d": Ref == answer "H"\n'
    first, _ = grade(folder, sheet, {"s/G.png": "", "s/H.txt": "S -> c"})["s"]
    assert first["status"] == "unusable" and "G.png cannot be read" in first["feedback"]


@pytest.mark.parametrize("question", ['Ref == answer "G"', '(answer "G") ⊆ Ref', 'compare (answer "G") Ref'])
def test_an_answer_that_the_sheet_does_not_bind_goes_by_its_name(folder, question):
    [check] = grade(folder, SECRET + f'check "c": {question}\n', WRONG)["changed"]
    assert "ε is in the answer G and not in Ref" in check["feedback"]


def test_a_script_keeps_to_feedback_none():
    data = last('check "c" feedback=none: grammar <S -> a> == {"b"}').json()
    assert data["value"] is False and "witness" not in data
    assert "feedback=" in results('check "c" told=none: true')[-1].error.hint


def test_a_submission_may_not_repair(folder):
    sheet = 'G = answer "G"\ncheck "c": G == { a^n b^n | n >= 0 }\n'
    [check] = grade(folder, sheet, {"s.cfl": "G = repair (grammar <S -> aSb>) { a^n b^n | n >= 0 }"})["s"]
    assert check["status"] == "unusable" and "may not use cflang to repair" in check["feedback"]


WORK = """\
G = grammar <S -> aSb | ε>
P = pda <start p; stack Z; accept empty; p, a, Z -> p, B; p, b, B -> p, ε>
check "derivation" feedback=hint: derivation? G "ab" answer "D" kind=text
check "form": derives? G "S" answer "A" kind=text
check "tree": tree? G "ab" answer "T" kind=text
check "computation": computation? P "ab" answer "C" kind=text
check "first": first? G answer "F" kind=text
check "follow": follow? G answer "W" kind=text
"""
FILES = {
    "D.txt": "S ⇒ aSb\r\n  ⇒ ab\r\n",
    "A.txt": "aaSbb\n",
    "T.md": "```\n[S a [S ε] b]\n```\n",
    "C.txt": 'C = "(p, ab, Z) |- (p, b, B) |- (p, ε, ε)"\n',
    "F.csv": 'variable,FIRST\nS,"a, ε"\n',
    "W.tex": "\\begin{align*}\n\\mathrm{FOLLOW}(S) &= \\{b, \\$\\} \\\\\n\\end{align*}\n",
}


def test_working_is_marked_and_what_cannot_be_read_costs_only_its_check(folder):
    changes = {
        "right": {},
        "unreadable": {"D.txt": "S => aSb\n  => ?\n", "T.md": "[S a"},
        "idle": {"D.txt": "S =>* ab", "C.txt": "(p, ab, Z) |-* (p, ε, ε)", "A.txt": "S", "T.md": ""},
        "wrong": {"D.txt": "S => aS => ab", "F.csv": "S: a"},
    }
    files = {f"{name}/{file}": text for name, own in changes.items() for file, text in (FILES | own).items()}
    files["script.cfl"] = (
        'D = ["S", "aSb", "ab"]; A = "S"; T = tree (grammar <S -> aSb | ε>) "ab"; C = "?"; F = "S: a ε"; W = "S: b $"'
    )
    marks = grade(folder, WORK, files)
    assert statuses(marks) == {
        "idle": "wrong right unusable wrong right right",
        "right": "right right right right right right",
        "script": "right right unusable unusable right right",
        "unreadable": "unusable right unusable right right right",
        "wrong": "wrong right right right wrong right",
    }
    assert "T.md:1:1: there is no tree" in marks["idle"][2]["feedback"]
    assert "D.txt:2:6" in marks["unreadable"][0]["feedback"]
    feedback = marks["wrong"][0]["feedback"]
    assert (
        "step 1 uses S → aS," in feedback and "look at the rules for S" in feedback and "aSb" not in feedback
    )
