"""Downloads as course systems make them, in a folder or a zip."""

import io
import json
import zipfile
from pathlib import Path

from cflang.cli import main

SHEET = """G = answer "G"; n = answer "n"
check "grammar" points=3: G == grammar <S -> aSb | ε> upto 6
check "number": n == 2
"""
ONE = 'check "grammar" points=3: answer "G" == grammar <S -> aSb | ε> upto 6\n'
RIGHT, WRONG = "S -> aSb | ε\n", "S -> aSb | ab\n"
IN_HTML = "<p>G:</p>\n<p>S -&gt; aSb<br>S&nbsp;&rarr; &epsilon;</p><p>n = 2</p>"


def as_bytes(content):
    return content.encode() if isinstance(content, str) else content


def zipped(files):
    """`files` may be pairs, so that a name can repeat or be a ZipInfo."""
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, content in files.items() if isinstance(files, dict) else files:
            archive.writestr(name, as_bytes(content))
    return out.getvalue()


def put(files, form="folder"):
    """The name of the target."""
    if form == "zip":
        Path("download.zip").write_bytes(zipped(files))
        return "download.zip"
    Path("download").mkdir()
    for name, content in files.items():
        Path("download", name).parent.mkdir(parents=True, exist_ok=True)
        Path("download", name).write_bytes(as_bytes(content))
    return "download"


def call(target, *options, sheet=SHEET):
    Path("hw3.cfl").write_text(sheet, encoding="utf-8")
    return main(["grade", "hw3.cfl", target, *options])


def report(target, *options, sheet=SHEET):
    assert call(target, "--json", "marks.json", *options, sheet=sheet) == 0
    data = json.loads(Path("marks.json").read_text(encoding="utf-8"))
    return data | {"by_name": {each["submission"]: each for each in data["submissions"]}}


def scores(data):
    """None for one that is to review."""
    return {name: None if each["review"] else each["score"] for name, each in data["by_name"].items()}


def passed_over(data):
    return {each["name"] for each in data["passed_over"]}


def canvas_page(body):
    head = "<html><head><title>HW: S -> x</title></head><body>\n<h1>HW 3, S -&gt; x: Kim</h1>"
    return f'{head}\n<div style="width: 600px">\n  {body}\n</div></body></html>'


def receipt(who, files=(), work="There is no student submission text data for this assignment."):
    pairs = "\n\n".join(f"\tOriginal filename: {own}\n\tFilename: {stored}" for own, stored in files)
    return (
        f"Name: {who}\nAssignment: HW_3\nDate Submitted: Wednesday, October 1, 2025 1:05:00 PM EDT\n"
        f"Current Grade: Needs Grading\n\nSubmission Field:\n{work}\n\n"
        f"Comments:\nS -> a was my first try\n\nFiles:\n{pairs or 'No files were attached to this submission.'}\n"
    ).replace("\n", "\r\n")


def attempt(username, time, who, files):
    prefix = f"HW_3_{username}_attempt_2025-10-{time}"
    stored = {f"{prefix}_{name}": content for name, content in files.items()}
    return {f"{prefix}.txt": receipt(f"{who} ({username})", zip(files, stored)), **stored}


CANVAS = {
    "leeann_501_9001_G.txt": RIGHT,
    "leeann_501_9002_n.txt": "2",
    "müllerjörg_LATE_502_9003_G-1.txt": WRONG,
    "müllerjörg_LATE_502_9004_n-2.txt": "2",
    "o_neil2bo_503_9005_20251234_hw.zip": zipped({"hw/G.txt": RIGHT, "hw/n.txt": "3"}),
    "kimjo_504_text.html": canvas_page(IN_HTML),
    "roelu_505_link.html": '<meta http-equiv="Refresh" content="0; url=https://example.org/hw">',
    "leeann_506_9006_all.cfl": 'G = load "mine.txt"',
    "leeann_506_9007_mine-1.txt": RIGHT,
}
MOODLE = {
    "Ann Lee_11_assignsubmission_file/G.txt": RIGHT,
    "Ann Lee_11_assignsubmission_onlinetext/onlinetext.html": "<html><body><p>2</p></body></html>",
    "Jörg Müller_12_assignsubmission_file_/README.md": "hello",
    "Jörg Müller_12_assignsubmission_file_/hw/one/G.txt": WRONG,
    "Jörg Müller_12_assignsubmission_file_/hw/two/n.txt": "2",
    "Bo O'Neil_13_assignsubmission_file_G.txt": RIGHT,
    "Bo O'Neil_13_assignsubmission_file_n.txt": "3",
    "Jo Kim_14_assignsubmission_onlinetext_texteenligne.html": f"<html><body>{IN_HTML}</body></html>",
}
BLACKBOARD = {
    **attempt("a_lee", "01-09-00-00", "Ann Lee", {"G.txt": WRONG, "n.txt": "1"}),
    **attempt("a_lee", "01-13-05-00", "Ann Lee", {"G.txt": RIGHT, "n.txt": "2"}),
    "HW_3_a_mu_attempt_2025-10-02-10-00-00.txt": receipt(
        "Jörg Müller (a_mu)", [("G.txt", "HW_3_a_mu_attempt_2025-10-02-10-00-00_47.txt"), ("n.txt", "6e.txt")]
    ),
    "HW_3_a_mu_attempt_2025-10-02-10-00-00_47.txt": WRONG,
    "6e.txt": "2",
    "HW_3_a_kim_attempt_2025-10-02-11-00-00.txt": receipt("Jo Kim (a_kim)", work=IN_HTML),
    "HW_3_a_bo_attempt_2025-10-02-12-00-00_G.txt": RIGHT,
}
D2L = {
    "index.html": "<html></html>",
    "71-400 - Ann Lee - Oct 1, 2025 105 PM/G.txt": RIGHT,
    "71-400 - Ann Lee - Oct 1, 2025 105 PM/n.txt": "2",
    "71-400 - Ann Lee - Oct 1, 2025 1130 AM/G.txt": WRONG,
    "71-400 - Ann Lee - Oct 1, 2025 1205 AM/G.txt": WRONG,
    "71-400 - Ann Lee - Sep 30, 2025 1159 PM/G.txt": WRONG,
    "72-400 - Jörg Müller - Oct 2, 2025 900 AM - G.txt": RIGHT,
    "72-400 - Jörg Müller - Oct 10, 2025 1205 PM - G.txt": WRONG,
    "72-400 - Jörg Müller - Oct 10, 2025 1205 PM - hw - n.txt": "2",
    "73-400 - Jo Kim - 3 October 2025 1305/text.html": IN_HTML,
}
GRADESCOPE = {
    "assignment_7_export/submission_metadata.yml": """---
submission_1:
  :submitters:
  - :name: Ann Lee
    :sid: 0123
    :email: ann@example.edu
  :created_at: 2025-10-01 13:05:00.000000000 Z
  :history: !ruby/array:Thing []
submission_2:
  :submitters:
  - :name: "J\\xF6rg M\\xFCller"
    :sid: '77'
  - :name: !binary |-
      Qm8gw5g=
    :sid:
""",
    "assignment_7_export/submission_1/G.txt": RIGHT,
    "assignment_7_export/submission_1/n.txt": "2",
    "assignment_7_export/submission_2/all.cfl": f"G = grammar <{WRONG}>\nn = 2",
}
PLAIN = {
    "README.md": "The class of 2025",
    "ann/G.txt": RIGHT,
    "ann/n.txt": "2",
    "bo.zip": zipped({"G.txt": RIGHT, "n.txt": "3"}),
    "jörg.cfl": f"G = grammar <{WRONG}>\nn = 2",
}
