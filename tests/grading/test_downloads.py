import csv
import unicodedata
from pathlib import Path

import pytest

from cflang.grading.downloads import typed
from cflang.grading.downloads.finding import Search, find_download
from cflang.grading.downloads.receipts import read_receipt
from tests.grading import downloads as d
from tests.grading.downloads import ONE, RIGHT, WRONG, call, passed_over, put, report, scores

pytestmark = pytest.mark.usefixtures("folder")
LITTER = {".DS_Store": "x", "Thumbs.db": "x", "__MACOSX/._G.txt": "x"}
CLASSES = {
    "canvas": (
        d.CANVAS,
        {"leeann (501)": 4, "leeann (506)": 3, "müllerjörg": 1, "o_neil2bo": 3, "kimjo": 4, "roelu": None},
    ),
    "moodle": (d.MOODLE, {"Ann Lee": 4, "Jörg Müller": 1, "Bo O'Neil": 3, "Jo Kim": 4}),
    "blackboard": (d.BLACKBOARD, {"Ann Lee": 4, "Jörg Müller": 1, "Jo Kim": 4, "a_bo": 3}),
    "d2l": (d.D2L, {"Ann Lee": 4, "Jörg Müller": 1, "Jo Kim": 4}),
    "gradescope": (d.GRADESCOPE, {"Ann Lee": 4, "Jörg Müller & Bo Ø": 1}),
    "plain": (d.PLAIN, {"ann": 4, "bo": 3, "jörg": 1}),
}


def found(files, form="zip", asked=("G", "n"), layout=None):
    return find_download(Path(put(files, form)).resolve(), Search(asked, {}, layout))


def contents(download):
    return {name: (h.id, h.is_late, sorted(f.shown for f in h.files)) for name, h in download.handins.items()}


@pytest.mark.parametrize("form", ["folder", "zip"])
@pytest.mark.parametrize("layout", CLASSES)
def test_each_layout_is_marked(layout, form, capsys):
    files, expected = CLASSES[layout]
    data = report(put(files | LITTER, form))
    assert (data["layout"], scores(data)) == (layout, expected)
    assert passed_over(data) >= {".DS_Store", "Thumbs.db", "__MACOSX"}
    students = sum(len(each["students"]) for each in data["submissions"])
    first_line = capsys.readouterr().out.splitlines()[0]
    assert layout in first_line.lower() and f"{students} students" in first_line


@pytest.mark.parametrize("form", ["folder", "zip"])
@pytest.mark.parametrize("layout", CLASSES)
def test_a_top_folder_and_names_in_two_code_points_change_nothing(layout, form):
    files, expected = CLASSES[layout]
    wrapped = {unicodedata.normalize("NFD", f"HW 3/{name}"): text for name, text in files.items()}
    download = found(wrapped | LITTER, form)
    assert (download.layout, set(download.handins)) == (layout, set(expected))


def test_a_download_that_still_lies_in_its_folder_is_opened():
    assert found({"submissions.zip": d.zipped(d.MOODLE)}, "folder").layout == "moodle"


def test_names_ids_and_lateness_reach_every_report(capsys):
    data = report(put(d.CANVAS), "--csv", "m.csv", "--html", "m.html")
    late = data["by_name"]["müllerjörg"]
    assert (late["id"], late["late"], data["by_name"]["kimjo"]["late"]) == ("502", True, False)
    with open("m.csv", encoding="utf-8-sig", newline="") as file:
        rows = {row["submission"]: row for row in csv.DictReader(file)}
    assert [rows["müllerjörg"][key] for key in ("name", "id", "late")] == ["müllerjörg", "502", "late"]
    assert "id 502, late" in Path("m.html").read_text(encoding="utf-8")
    shown = capsys.readouterr()
    assert "1 late" in shown.out and "more than one submission has the name leeann" in shown.err
    assert "example.org/hw" in data["by_name"]["roelu"]["checks"][0]["feedback"]


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (
            ["anon_aB3x9_71_G.txt", "LATE_anon_77777_72_G-3.txt", "anon_Zz1_text.html"],
            {
                "anon_aB3x9": ("aB3x9", False, ["G.txt"]),
                "anon_77777": ("77777", True, ["G.txt"]),
                "anon_Zz1": ("Zz1", False, ["typed text.txt"]),
            },
        ),
        (
            ["team_1_501_9001_G.txt", "team_2_late_502_9002_G.txt", "team_3_503_text.html"],
            {
                "team_1": ("501", False, ["G.txt"]),
                "team_2": ("502", True, ["G.txt"]),
                "team_3": ("503", False, ["typed text.txt"]),
            },
        ),
        (
            ["lab_1_501_9001_G.txt", "team_1_502_9002_G.txt"],
            {"lab_1": ("501", False, ["G.txt"]), "team_1": ("502", False, ["G.txt"])},
        ),
        (
            ["李明_501_9001_2025_G.txt", "bo_502_9002_7_part-1.txt", "bo_502_9003_text.html"],
            {"李明": ("501", False, ["2025_G.txt"]), "bo": ("502", False, ["7_part-1.txt", "text.html"])},
        ),
    ],
)
def test_canvas_names(names, expected):
    assert contents(found(dict.fromkeys(names, "<p>x</p>"))) == expected


def test_of_two_uploads_under_one_name_the_later_counts():
    data = report(put({"a_1_20_G-1.txt": RIGHT, "a_1_9_G.txt": WRONG}), sheet=ONE)
    assert scores(data) == {"a": 3} and passed_over(data) == {"a_1_9_G.txt"}


@pytest.mark.parametrize(
    "names", [["hw_1_2_ann.txt", "hw_1_2_bo.txt"], ["ann_2025_10_1.txt", "bo_2025_11_2.txt"]]
)
def test_plain_names_with_numbers_are_not_taken_for_canvas(names):
    download = found(dict.fromkeys(names, RIGHT))
    assert download.layout == "plain" and len(download.handins) == 2


def test_the_layout_can_be_named(capsys):
    target = put({"a_1_2_G.txt": RIGHT, "b.txt": RIGHT, "c.txt": WRONG})
    assert "--layout canvas" in report(target, sheet=ONE)["warnings"][0]
    data = report(target, "--layout", "canvas", sheet=ONE)
    assert scores(data) == {"a": 3} and "b.txt and c.txt" in data["warnings"][0]
    assert call(target, "--layout", "d2l") == 2 and "as D2L names work" in capsys.readouterr().err


def test_moodle_anonymous_and_groups():
    names = ["Participant_5", "Participant_6", "Group A_6", "Default group"]
    download = found({f"{name}_assignsubmission_file/G.txt": RIGHT for name in names})
    assert {name: handin.id for name, handin in download.handins.items()} == {
        "Participant (5)": "5",
        "Participant (6)": "6",
        "Group A": "6",
        "Default group": "",
    }


def test_typed_text_beside_a_file():
    work = {
        "Comment_1": ("See the file.", "hw3.txt", RIGHT),
        "Same_2": (RIGHT, "hw3.txt", RIGHT),
        "Differs_3": (WRONG, "hw3.txt", RIGHT),
        "Named_4": (WRONG, "G.txt", RIGHT),
        "Typed_5": (RIGHT, "scan.pdf", "%PDF-"),
        "Picture_6": ('<img src="g.png">', "scan.pdf", "%PDF-"),
    }
    files = {}
    for who, (text, name, content) in work.items():
        files[f"{who}_assignsubmission_onlinetext/onlinetext.html"] = f"<p>{text}</p>"
        files[f"{who}_assignsubmission_file/{name}"] = content
    data = report(put(files), sheet=ONE)
    assert scores(data) == {"Comment": 3, "Same": 3, "Differs": None, "Named": 3, "Typed": 3, "Picture": None}
    assert data["by_name"]["Named"]["notes"] == ["no answer was taken from the typed text"]
    assert "Typed: scan.pdf" in passed_over(data)


@pytest.mark.parametrize(
    ("page", "text"),
    [
        ("<p>S -&gt;\n <b>a</b>Sb</p>\n<p>&nbsp;| b</p>", "S -> aSb\n | b"),
        ("<div>a<br/><br>b</div><style>p {}</style>", "a\n\nb"),
        ("<pre>S\n  -> a</pre><ul><li>x</li><li>a<sup>n</sup></li></ul>", "S\n  -> a\nx\na^n"),
        ("<table><tr><td><p>A</p></td><td>B</td></tr>\n<tr><td></td><td>S</td></tr></table>", "A\tB\n\tS"),
        ('<p><img data-equation-content="S \\to a"></p>', "$S \\to a$"),
        ("S -&gt; a\nS -&gt; b", "S -> a\nS -> b"),
    ],
)
def test_typed_html_is_read_as_it_is_shown(page, text):
    assert typed.from_html(page).files[0].read().decode() == text


def test_receipts_with_awkward_work_and_in_another_language():
    work = "G = grammar <S -> a>\n\nComments:\n<p> ::= b"
    assert (
        read_receipt(d.receipt("A (B) C (ab1)", work=work).replace("\r", "")).work.files[0].read()
        == work.encode()
    )
    dutch = read_receipt(
        "Naam: An Peeters (s1)\nOpdracht: T\n\nInzendingsveld:\nEr zijn geen tekstgegevens voor deze opdracht.\n\n"
        "Opmerkingen:\nGeen.\n\nBestanden:\n\tOorspronkelijke bestandsnaam: G.txt\n\tBestandsnaam: x.txt\n"
    )
    assert (dutch.name, dutch.username, dutch.work.files) == ("An Peeters", "s1", [])
    assert dutch.originals == {"x.txt": "G.txt"}


def test_work_that_is_out_of_reach_is_left_to_review():
    files = d.attempt("lost", "01-09-00-00", "Lost", {"G.txt": RIGHT})
    del files["HW_3_lost_attempt_2025-10-01-09-00-00_G.txt"]
    files |= d.attempt("idle", "01-09-00-00", "Idle", {})
    assert scores(report(put(files), sheet=ONE)) == {"Lost": None, "Idle": 0}


def test_attempts_are_listed_and_never_guessed_at():
    files = {
        "1-9 - Ann - Oct 1, 2025 105 PM/G.txt": RIGHT,
        "1-9 - Ann - Oct 1, 2025 106 PM/n.txt": "2",
        "2-9 - Bo - 1 okt 2025 1305/G.txt": RIGHT,
        "2-9 - Bo - 2 okt 2025 1305/G.txt": WRONG,
    }
    data = report(put(files))
    assert scores(data) == {"Ann": 1, "Bo": None}
    assert data["by_name"]["Ann"]["notes"] == ["took the latest of 2 attempts; only an earlier one has G.txt"]
    assert "1-9 - Ann - Oct 1, 2025 105 PM" in passed_over(data)


def test_gradescope_metadata_that_does_not_fit_its_folders():
    metadata = "submission_1:\n  :submitters:\n  - :name: Ann\n    :sid: 0123\n"
    download = found({"submission_metadata.yml": metadata, "submission_2/G.txt": RIGHT})
    assert contents(download) == {"submission_2": ("", False, ["G.txt"]), "Ann": ("0123", False, [])}
    assert download.handins["Ann"].gaps and "names nobody for submission_2" in download.warnings[0]
    broken = found({"submission_metadata.yml": "a:\n b: [", "submission_2/G.txt": RIGHT})
    assert list(broken.handins) == ["submission_2"] and "is not valid YAML" in broken.warnings[0]


def test_plain_files_that_are_named_after_student_and_answer():
    files = {"ann_G.txt": RIGHT, "ann_n.txt": "2", "bo-G.txt": RIGHT}
    assert scores(report(put(files))) == {"ann": 4, "bo": 3}


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({f"{n}.pdf": "%PDF-" for n in "abc"}, "the files are .pdf"),
        (
            {f"{n}.cfl": f"H = grammar <{RIGHT}>; m = 2" for n in "ab"},
            "did not use the sheet's names, G and n",
        ),
        ({f"{n}.cfl": f"G = grammar <{WRONG}>; n = 2" for n in "abc"}, "3 of 3 fail on ε"),
        ({f"{n}/{m}.cfl": f"G = {{{m}}}; n = 2" for n in "abc" for m in "ab"}, "3 of 3 are left to review"),
    ],
)
def test_an_accident_ends_with_its_likely_cause(files, cause, capsys):
    assert call(put(files)) == 0
    warning = " ".join(capsys.readouterr().err.split())
    assert warning.startswith("warning:") and cause in warning


def test_an_ordinary_class_has_no_warning_and_an_empty_one_is_an_error(capsys):
    assert report(put(d.PLAIN))["warnings"] == []
    assert call(put({"README.md": ""}, "zip")) == 2
    assert "no submissions" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("files", "asked", "names"),
    [
        ({"ann.txt": RIGHT, "bo.cfl": "G = grammar <S -> a>"}, ["G"], ["ann", "bo"]),
        ({"ann_G.txt": RIGHT, "bo_G.txt": RIGHT}, ["G"], ["ann_G", "bo_G"]),
        ({"hw.txt": RIGHT, "notes.txt": "It took me an hour."}, ["G"], ["top"]),
        ({"hw.cfl": 'G = load "mine.txt"', "mine.txt": RIGHT}, ["G"], ["top"]),
        ({"q1.cfl": "G = {a}", "q2.cfl": "n = 2"}, ["G", "n"], ["top"]),
        ({"hw_G.txt": RIGHT, "hw_n.txt": "2"}, ["G", "n"], ["top"]),
    ],
)
def test_a_folder_that_is_alone_holds_a_class_or_one_student(files, asked, names):
    assert (
        list(found({f"top/{name}": text for name, text in files.items()}, "folder", asked).handins) == names
    )


def test_a_student_whose_file_looks_like_a_backup_or_a_report_is_not_dropped():
    files = {"a_1_2_G.txt~": RIGHT, "b_3_4_out.json": '{\n "format": 1}'}
    assert list(found(files).handins) == ["a", "b"]


def test_a_file_at_the_top_does_not_hide_the_answer_in_a_subfolder():
    files = {"a/notes.txt": "It is in hw.", "b/notes.txt": "I began with\nS -> a"}
    files |= {"a/hw/G.txt": RIGHT, "b/hw/G.txt": RIGHT}
    assert scores(report(put(files), sheet=ONE)) == {"a": 3, "b": None}


def test_files_with_any_names_are_told_apart_by_the_kinds_of_the_answers():
    files = {"a_1_8_first.txt": "start p; final p; p, a -> p", "a_1_9_second.txt": RIGHT}
    sheet = 'check "g": "ab" in answer "G" kind=grammar\ncheck "m" points=2: "aa" in answer "M" kind=dfa\n'
    assert scores(report(put(files), sheet=sheet)) == {"a": 3}
    assert scores(report("download", sheet=sheet + 'check "h": "ab" in answer "H" kind=grammar')) == {
        "a": None
    }
