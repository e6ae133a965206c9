"""Where a student's right answer may be in sight and not read, the mark is left to review and is never a silent 0."""

import pytest

from tests.grading.downloads import ONE, RIGHT, WRONG, put, report, scores, zipped

pytestmark = pytest.mark.usefixtures("folder")


def score(files, sheet=ONE):
    """Of one student in a Moodle download."""
    named = {
        f"Ann Lee_1_assignsubmission_{'onlinetext' if name == 'onlinetext.html' else 'file'}/{name}": text
        for name, text in files.items()
    }
    return scores(report(put(named), sheet=sheet))["Ann Lee"]


@pytest.mark.parametrize(
    ("page", "files", "mark"),
    [
        ("<p>https://docs.example/x</p>", {}, None),
        ('<p>My work: <a href="https://docs.example/x">here</a></p>', {}, None),
        ('<p>S -&gt; aSb | ab</p><p><img src="rest.png"></p>', {}, None),
        ("<p>S -&gt; aSb | ε</p><p># as in https://notes.example/3</p>", {}, 3),
        ('<p><a href="@@PLUGINFILE@@/G.txt">G.txt</a></p>', {"G.txt": WRONG}, 0),
        ("<p>I used https://notes.example/3</p>", {"G.txt": WRONG}, 0),
        ("<p>S -&gt; aSb | ε <s>| b</s><del> | a</del></p>", {}, 3),
    ],
)
def test_typed_work_with_a_link_a_picture_or_a_correction(page, files, mark):
    assert score({"onlinetext.html": page, **files}) == mark


TWO = """G = answer "G" kind=grammar; H = answer "H" kind=grammar
check "g": G == grammar <S -> aSb | ε> upto 6
check "h" points=2: H == grammar <S -> aSb | ab> upto 6
"""


@pytest.mark.parametrize(
    ("files", "sheet", "mark"),
    [
        ({"G.txt": WRONG, "G (1).txt": RIGHT}, ONE, None),
        ({"G.txt": "", "hw3.txt": RIGHT}, ONE, None),
        ({"G.txt": RIGHT, "G_old.txt": WRONG}, ONE, 3),
        ({"G.txt": WRONG, "exercise 2.txt": RIGHT, "G_why.txt": "It is so by induction."}, ONE, 0),
        ({"q1.txt": RIGHT, "q2.txt": WRONG}, TWO, None),
        ({"G.txt": RIGHT, "thanks.txt": "Thank you."}, TWO, 1),
    ],
)
def test_a_file_that_is_left_over_and_may_be_the_answer(files, sheet, mark):
    assert score(files, sheet) == mark


BOTH = f"G:\n{RIGHT}H:\n{WRONG}"
WITH_A_WORD = """G = answer "G" kind=grammar; w = answer "w" kind=word
check "g": G == grammar <S -> aSb | ε> upto 6
check "w" points=2: w in grammar <S -> aSb | ε>
"""


@pytest.mark.parametrize(
    ("files", "sheet"),
    [
        ({"Cy_H_hw3.txt": BOTH}, TWO),
        ({"G.txt": BOTH}, TWO),
        ({"hw3G.txt": RIGHT, "hw3H.txt": WRONG}, TWO),
        ({"G.txt": "G: 'a' H 'b' | ;\nH: G ;\n", "H.txt": WRONG}, TWO),
        ({"q1.txt": RIGHT, "q2.txt": "aabb"}, WITH_A_WORD),
    ],
)
def test_answers_in_carelessly_named_files_are_found(files, sheet):
    assert score(files, sheet) == 3


def test_usernames_that_may_have_lost_their_start_are_warned_of():
    files = {f"HW 3_s_{n}_attempt_2025-10-01-13-05-00_G.txt": RIGHT for n in (101, 102)}
    assert "what follows HW 3_s_" in report(put(files), sheet=ONE)["warnings"][0]


def test_a_capital_does_not_make_two_students_of_one():
    files = {"Lee_G.txt": RIGHT, "lee_H.txt": WRONG, "bo_G.txt": RIGHT, "bo_H.txt": RIGHT}
    assert scores(report(put(files), sheet=TWO)) == {"Lee": 3, "bo": 1}


def test_the_downloads_of_two_sections_side_by_side_are_warned_of():
    section = {"leeann_501_9001_G.txt": RIGHT, "mobo_502_9002_G.txt": RIGHT}
    files = {"a.zip": zipped(section), **{f"b/{name}": text for name, text in section.items()}}
    warnings = report(put(files), sheet=ONE)["warnings"]
    assert [each.split()[0] for each in warnings if "a Canvas download with 2" in each] == ["a.zip", "b"]
