import csv
import io
from pathlib import Path

import pytest

from cflang.core.errors import CflangError
from cflang.grading.downloads.finding import Search, find_download
from cflang.grading.gradebooks.gradebook import Gradebook
from cflang.grading.gradebooks.roster import read_roster
from cflang.grading.marks import Check, Mark, Marked
from tests.grading import downloads as d
from tests.grading.downloads import RIGHT, call, put

pytestmark = pytest.mark.usefixtures("folder")
CANVAS_EXPORT = """Student,ID,SIS User ID,SIS Login ID,Section,HW 2 (81),HW 3 (82),Current Score
    Points Possible,,,,,5.00,10.00,(read only)
"Lee, Ann",501,s1,alee,A,5,,50
"Müller, Jörg",502,s2,jm,B,4,,40
"Roe, Lu",505,s5,lr,B,4,,40
"Away, Al",600,s9,aa,A,,,
"""
D2L_EXPORT = """OrgDefinedId,Username,Last Name,First Name,HW 3 Points Grade <Numeric MaxPoints:4>,End-of-Line Indicator
#001,#alee,Lee,Ann,,#
#002,#jm,Muller,Jorg,,#
"""
D2L_ROWS = [
    ["OrgDefinedId", "Username", "HW 3 Points Grade <Numeric MaxPoints:4>", "End-of-Line Indicator"],
    ["#001", "#alee", "1", "#"],
    ["#002", "#jm", "3", "#"],
]


def gradebook(files, roster=None, column=None):
    """The rows and the messages, if the submissions have the scores 1, 2, … in the order of their names."""
    download = find_download(Path(put(files, "zip")).resolve(), Search(["G", "n"], {}))
    if roster:
        Path("roster.csv").write_bytes(d.as_bytes(roster))
    book = Gradebook(download, read_roster(Path("roster.csv")) if roster else None, column, "hw3", 4)
    marked = [
        Marked(name, [Check("c", score, "")], [Mark("right", "")], [], {})
        for score, name in enumerate(sorted(download.handins), 1)
    ]
    said = "\n".join([*book.summary(marked, "F"), *book.warnings(marked, "F")])
    return list(csv.reader(io.StringIO(book.text(marked)))), said


def moodle(*names):
    return {f"{name}_assignsubmission_file/G.txt": RIGHT for name in names}


def d2l(*names):
    return {f"{n}-9 - {name} - Oct 1, 2025 105 PM/G.txt": RIGHT for n, name in enumerate(names, 1)}


def test_from_a_canvas_download_to_its_import(capsys):
    Path("export.csv").write_text(CANVAS_EXPORT, encoding="utf-8-sig")
    assert call(put(d.CANVAS, "zip"), "--gradebook", "out.csv", "--roster", "export.csv") == 0
    with open("out.csv", encoding="utf-8", newline="") as file:
        assert list(csv.reader(file)) == [
            ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "HW 3 (82)"],
            ["kimjo", "504", "", "", "", "4"],
            ["Lee, Ann", "501", "s1", "alee", "A", "4"],
            ["leeann", "506", "", "", "", "3"],
            ["Müller, Jörg", "502", "s2", "jm", "B", "1"],
            ["o_neil2bo", "503", "", "", "", "3"],
            ["Roe, Lu", "505", "s5", "lr", "B", ""],
        ]
    out, err = (" ".join(text.split()) for text in capsys.readouterr())
    assert "no submission, and so not in out.csv: Al Away" in out
    assert "to review: roelu" in err and "not on the roster: kimjo, leeann (506) and o_neil2bo" in err
    assert "HW 3 is worth 10 in the gradebook, and the sheet has 4" in err


@pytest.mark.parametrize(
    ("files", "rows"),
    [
        ({"leeann_501_9_G.txt": ""}, [["Student", "ID", "Section", "HW 3"], ["leeann", "501", "", "1"]]),
        (
            moodle("=Ann_11"),
            [
                ["Identifier", "Full name", "Grade", "Last modified (grade)"],
                ["Participant 11", "'=Ann", "1", ""],
            ],
        ),
        (d.attempt("a_lee", "01-09-00-00", "Ann Lee", {}), [["Username", "HW 3"], ["a_lee", "1"]]),
        (
            d.GRADESCOPE,
            [
                ["Name", "ID", "Email", "HW 3"],
                ["Ann Lee", "0123", "ann@example.edu", "1"],
                ["Jörg Müller", "77", "", "2"],
                ["Bo Ø", "", "", "2"],
            ],
        ),
    ],
    ids=["canvas", "moodle", "blackboard", "gradescope"],
)
def test_a_download_that_has_the_key_needs_no_roster(files, rows):
    assert gradebook(files, column="HW 3")[0] == rows


def test_blackboards_column_keeps_its_id():
    files = d.attempt("a_lee", "01-09-00-00", "Ann Lee", {})
    roster = '"Last Name"\t"First Name"\t"Username"\t"Total [Total Pts: up to 9 Score] |1"\t'
    roster += '"HW_3 [Total Pts: 4 Score] |77"\t"Quiz [Total Pts: 5 Score] |78"\n"Lee"\t"Ann"\t"A_Lee"\t""\t""\t""\n'
    rows, said = gradebook(files, roster.encode("utf-16"))
    assert rows == [["Username", "HW_3 [Total Pts: 4 Score] |77"], ["a_lee", "1"]] and "\n" not in said
    assert "new text column" in gradebook(files)[1]


@pytest.mark.parametrize(
    "roster",
    [
        D2L_EXPORT,
        D2L_EXPORT.encode("utf-8-sig"),
        D2L_EXPORT.replace(",", "\t").encode("utf-16"),
        ("sep=;\n" + D2L_EXPORT.replace(",", ";").replace("Muller;Jorg", "MÜLLER;Jörg")).encode("cp1252"),
        "CS 301, autumn\n\n" + D2L_EXPORT.replace("\n", "\r\n\r\n"),
        D2L_EXPORT.replace("Last Name,First Name", "Name")
        .replace("Lee,Ann", '"Lee, Ann"')
        .replace("r,J", "r J"),
    ],
)
def test_d2l_is_matched_by_name_in_any_form_of_roster(roster):
    assert gradebook(d.D2L, roster)[0] == D2L_ROWS


def test_namesakes_get_no_mark_until_the_roster_tells_them_apart():
    files = d2l("Ann Lee", "Ann Lee", "Bo Roe", "Cy Dee", "Cy Dee")
    rows, said = gradebook(files, "Name,Username\nAnn Lee,a1\nAnn Lee,a2\nBo Roe,bo\nCy Dee,cy\n")
    assert rows[1:] == [["bo", "3", "#"], ["cy", "", "#"]]
    assert "Ann Lee (1-9) could be line 2 or 3" in said and "Cy Dee has the submissions" in said
    rows, _ = gradebook(files, "Name,Username,submission\nAnn Lee,a1,Ann Lee (2-9)\nAnn Lee,a2,1-9\n")
    assert rows[1:] == [["a2", "1", "#"], ["a1", "2", "#"]]


def test_a_moodle_groups_id_is_never_taken_for_a_participants():
    worksheet = "Identifier,Full name,Group,Grade,Last modified (grade)\nParticipant 1,Ann Lee,Owls,,-\n"
    worksheet += "Participant 2,Bo Roe,Owls,,-\nParticipant 3,Cy Dee,Larks,,-\n"
    rows, said = gradebook(moodle("Owls_3", "Wrens_3"), worksheet)
    assert rows[1:] == [["Participant 1", "Ann Lee", "1", ""], ["Participant 2", "Bo Roe", "1", ""]]
    assert "not on the roster: Wrens" in said and "not in F: Cy Dee" in said


def test_a_translated_and_anonymous_worksheet_goes_back_whole():
    headings = "ID,Status,Bewertung,Bestwertung,Änderbar,Geändert (Abgabe),Geändert (Bewertung)"
    worksheet = f"{headings}\nTeilnehmer/in5,abgegeben,,4,Ja,-,-\n"
    rows, _ = gradebook(moodle("Teilnehmerin_5"), worksheet, "Bewertung")
    assert rows == [headings.split(","), ["Teilnehmer/in5", "abgegeben", "1", "4", "Ja", "-", "-"]]


def test_other_layouts_go_to_the_system_whose_roster_it_is():
    rows, _ = gradebook({"alee.txt": "", "Jörg_Müller.txt": "", "roelu.txt": ""}, CANVAS_EXPORT)
    assert {row[1]: row[-1] for row in rows} == {"ID": "HW 3 (82)", "502": "1", "501": "2", "505": "3"}
    rows, said = gradebook(d.GRADESCOPE, "OrgDefinedId,Name\n123,A. Lee\n78,Jörg Müller\n9,Bo Ø\n")
    assert rows[1:] == [["123", "1", "#"], ["9", "2", "#"]] and "not on the roster: Jörg Müller" in said


def test_a_canvas_group_is_spread_by_the_roster():
    files = {"team_a_501_9_G.txt": ""}
    assert "names only one member" in gradebook(files)[1]
    rows, _ = gradebook(files, "Name,ID,Group\nAnn,501,Team A\nBo,502,Team A\n")
    assert rows[1:] == [["Ann", "501", "", "1"], ["Bo", "502", "", "1"]]


def test_another_assignments_marks_are_not_overwritten():
    rows, said = gradebook({"a_501_9_G.txt": ""}, "Student,ID,Section,HW 2 (81)\nA,501,,5\n")
    assert rows[0][-1] == "hw3" and "Choose HW 2 with --column" in said


@pytest.mark.parametrize(
    ("files", "roster", "phrase"),
    [
        (d.D2L, None, "--roster"),
        (d.D2L, "Name,Email\nAnn Lee,a@example.edu\n", "OrgDefinedID or Username"),
        (d.D2L, "Name,Username\nZed,z\n", "no row for Ann Lee"),
        (d.D2L, "Name,Username\nLee, Ann,alee\n", "roster.csv:2: this row has 3 cells"),
        (d.D2L, "Name,OrgDefinedId\nAnn Lee,1.23E+08\n", "roster.csv:2: a spreadsheet has rounded"),
        (d.D2L, "Ann Lee,alee\n", "no column that says who"),
        ({"anon_a1B_9_G.txt": ""}, CANVAS_EXPORT, "anonymous"),
        (moodle("Group 1_4"), None, "grading worksheet"),
    ],
)
def test_what_cannot_be_imported_is_refused(files, roster, phrase):
    with pytest.raises(CflangError) as error:
        gradebook(files, roster)
    assert phrase in str(error.value)


def test_the_roster_is_neither_overwritten_nor_marked(capsys):
    target = put({"alee.txt": RIGHT, "jm.txt": RIGHT, "class.csv": D2L_EXPORT})
    assert call(target, "--gradebook", "download/class.csv", "--roster", "download/class.csv") == 2
    assert "it is the roster" in capsys.readouterr().err
    for name in ("first", "second"):
        data = d.report(target, "--gradebook", f"download/{name}.csv", "--roster", "download/class.csv")
    assert list(data["by_name"]) == ["alee", "jm"]


def test_a_moodle_id_whose_name_is_not_on_the_roster_may_be_a_groups():
    roster = "First name,Last name,Email address\nAnn,Lee,a@x\n"
    rows, said = gradebook(moodle("Ann Lee_7", "Pumpers_12"), roster)
    assert [row[0] for row in rows[1:]] == ["Participant 7"] and "for lack of a key: Pumpers" in said


def test_a_canvas_name_that_is_not_the_rosters_may_be_a_groups():
    _, said = gradebook({"pumpers_501_9001_G.txt": RIGHT, "müllerjörg_502_9002_G.txt": RIGHT}, CANVAS_EXPORT)
    assert "\npumpers may be a group" in said
