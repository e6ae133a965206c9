import pytest

from tests.running import ROOT

SHEET = (ROOT / "examples" / "grading" / "sheet.cfl").read_text(encoding="utf-8")
RIGHT = "S -> AT | AB; T -> SB; A -> a; B -> b"


def marks(worker, sheet, *answers):
    reply = worker.call("exercise", "mark", sheet, answers)
    return reply["summary"], [card["kind"] for card in reply["cards"][1:-1]], reply


def test_a_sheet_is_described_by_its_answers_and_its_opening_comment(worker):
    described = worker.call("exercise", "describe", SHEET)
    assert [answer["name"] for answer in described["answers"]] == ["G"]
    assert described["statement"].endswith("for the words a^n b^n with n >= 1.")


@pytest.mark.parametrize(
    ("answer", "summary", "kinds"),
    [
        (RIGHT, "Every check passes", ["right", "right"]),
        (f"Mine = grammar <{RIGHT}>", "Every check passes", ["right", "right"]),
        ("S -> aSb | ab", "3 of 4 points", ["right", "wrong"]),
        ("G = cnf grammar <S -> aSb | ab>", "3 of 4 points", ["right", "unusable"]),
        ("G = grammar { a^n b^n | n >= 1 }\nH = grammar <S -> a>", "0 of 4 points", ["unusable", "unusable"]),
        ("", "0 of 4 points", ["unusable", "unusable"]),
    ],
)
def test_an_answer_is_marked_by_the_rules_of_the_grader(worker, answer, summary, kinds):
    assert marks(worker, SHEET, answer)[:2] == (summary, kinds)


def test_what_is_not_decided_is_not_called_wrong(worker):
    sheet = 'limits length=300\nw = answer "w" kind=word\ncheck "long": w^900 == "a"'
    assert marks(worker, sheet, "a")[:2] == ("0 of 1 points, with 1 not decided", ["review"])


@pytest.mark.parametrize("answer", ["H = grammar <S -> a>\nG = cnf Wrong", "start p\nfinal p\nWrong , a ->"])
def test_a_slip_in_an_answer_is_placed_by_its_line(worker, answer):
    *_, reply = marks(worker, SHEET, answer)
    assert answer[slice(*reply["problems"][0]["span"])] == "Wrong"
    shown = "".join(card["html"] for card in reply["cards"])
    assert shown.count(f"line {answer.count(chr(10)) + 1}: ") == 1


@pytest.mark.parametrize("kind", ["grammar", "pda", "dfa", "nfa", "regex"])
def test_the_sample_in_an_empty_editor_is_an_answer_of_its_kind(worker, kind):
    sheet = f'check "some": not empty? answer "X" kind={kind}'
    [answer] = worker.call("exercise", "describe", sheet)["answers"]
    assert marks(worker, sheet, answer["shape"].partition("\n")[2])[0] == "Every check passes"


@pytest.mark.parametrize(
    ("sheet", "message"),
    [
        ('G = answer "G"', "the sheet has no checks"),
        ('\ncheck "c": answer "G" == Rf', "line 2 of the sheet: `Rf`"),
    ],
)
def test_a_fault_of_the_sheet_names_no_temporary_file(worker, sheet, message):
    assert worker.reply("exercise", "describe", sheet)["error"]["message"].startswith(message)


def test_a_check_tells_as_much_as_its_sheet_allows(worker):
    told = {}
    for level in ("none", "witness", "hint"):
        sheet = f'G = answer "G"\ncheck "c" feedback={level}: G == {{ a^n b^n | n >= 0 }}'
        told[level] = marks(worker, sheet, "S -> aSb | aab | ε")[2]["cards"][1]["html"]
    assert "aab" not in told["none"] and "aab" in told["witness"]
    assert len(told["hint"]) > len(told["witness"])


def test_working_is_handed_in_as_text(worker):
    sheet = 'D = answer "D" kind=text\ncheck "c": derivation? grammar <S -> aSb | ε> "ab" D'
    assert marks(worker, sheet, "S => aSb\n=> ab\n")[1] == ["right"]
    assert marks(worker, sheet, "S => ab")[1] == ["wrong"]


def test_working_that_cannot_be_read_is_underlined_in_its_own_answer(worker):
    sheet = "G = grammar <S -> aSb | ε>\n" + "".join(
        f'check "{name}": derivation? G "ab" answer "{name}" kind=text\n' for name in "DE"
    )
    *_, reply = marks(worker, sheet, "S => aSb => ab", "S => aSb\n=> ?")
    assert reply["problems"][0] is None and reply["problems"][1]["span"] == [12, 13]
    assert "cannot be read: line 2: " in reply["cards"][2]["html"]
