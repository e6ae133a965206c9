"""The results that Gradescope and PrairieLearn read, and their scripts in the layouts that they specify."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from importlib import import_module
from pathlib import Path

import pytest

from cflang.cli import main
from tests.grading.classes import write
from tests.grading.downloads import CANVAS, ONE, RIGHT, WRONG, call, put

pytestmark = pytest.mark.usefixtures("folder")
needs_bash = pytest.mark.skipif(sys.platform == "win32", reason="the scripts are for Linux")
BOTH = "--gradescope", "results/g.json", "--prairielearn", "results/p.json"
COURSE = {
    "course/hw/it's 3.cfl": 'use "../shared/ref.cfl"\nuse anbn\nG = answer "G"\n'
    'check "a" points=3: G == Ref upto 6\ncheck "b": G == load "late.txt" upto 6',
    "course/shared/ref.cfl": 'Ref = load "ref.txt"',
    "course/shared/ref.txt": RIGHT,
    "course/hw/late.txt": WRONG,
    "course/hw/solution.txt": "not used",
}
SHEET = next(iter(COURSE))


def read(path):
    return json.loads(Path(path).read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    ("files", "score", "phrase"),
    [
        ({}, 0, "no files"),
        ({"G.txt": "S"}, 0, "cannot be used"),
        ({"hw.zip": "broken"}, 0, "damaged"),
        ({"hw.txt": RIGHT, "notes.txt": "It was hard."}, 3, "right"),
    ],
)
def test_any_submission_gets_results(files, score, phrase):
    assert call(put(files), *BOTH, sheet=ONE) == 0
    gradescope, prairielearn = read("results/g.json"), read("results/p.json")
    assert (gradescope["score"], prairielearn["score"]) == (score, score / 3)
    assert prairielearn["gradable"] is bool(score)
    assert phrase in gradescope["tests"][0]["output"] and phrase in prairielearn["tests"][0]["output"]


@pytest.mark.parametrize(
    ("sheet", "target"),
    [
        (ONE + "secret = (", "download"),
        ('G = answer "G"\ncheck "c": G == regex "(secret"', "download"),
        (ONE, "secret"),
    ],
)
def test_a_fault_gets_results_that_give_nothing_away(sheet, target):
    put({"G.txt": RIGHT})
    assert call(target, *BOTH, sheet=sheet) == 2
    gradescope, prairielearn = read("results/g.json"), read("results/p.json")
    assert gradescope["score"] == 0 and [test["visibility"] for test in gradescope["tests"]] == ["hidden"]
    assert prairielearn["gradable"] is False
    assert "not marked" in gradescope["output"] and "secret" not in gradescope["output"] + str(prairielearn)


@pytest.mark.parametrize("files", [CANVAS, {"ann.txt": RIGHT, "bo.txt": WRONG}])
def test_a_class_is_not_one_submission(files, capsys):
    assert call(put(files), *BOTH, sheet=ONE) == 2
    assert "is for one submission" in capsys.readouterr().err and read("results/g.json")["score"] == 0


def program(path, text):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(f"#!/bin/sh\n{text}\n")
    Path(path).chmod(0o755)


def python_without_cflang(path):
    """It has cflang's dependencies, and stands in for pip, which would need the network."""
    packages = os.pathsep.join(
        {str(Path(import_module(name).__file__).parents[1]) for name in ("lark", "z3")}
    )
    # A package that is installed is found after the one that the script names.
    program(
        path,
        f"""case "$*" in
        "-m venv"*) mkdir -p "$4/bin" && cp "$0" "$4/bin/python" ;;
        "-m pip install"*|"-m compileall"*) echo "$*" >> "{Path.cwd()}/calls" ;;
        *) export PYTHONPATH="$PYTHONPATH:{packages}" XDG_CACHE_HOME="{os.environ.get("XDG_CACHE_HOME", "")}"
           exec "{sys.executable}" -S "$@" ;;
        esac""",
    )


def run(script, **environment):
    return subprocess.run(
        [Path(script).resolve()], env={"PATH": str(Path("bin").resolve()), **environment}, capture_output=True
    ).returncode


@pytest.fixture
def image(folder):
    """The course, and a machine with a shell's usual tools and no Python."""
    write(folder, COURSE)
    (folder / "bin").mkdir()
    for tool in ("bash", "dirname", "mkdir", "mktemp", "cp", "rm", "sed"):
        (folder / "bin" / tool).symlink_to(shutil.which(tool))
    return folder


@needs_bash
def test_the_gradescope_bundle_installs_a_python_beside_the_old_one_and_marks(image):
    assert main(["autograder", SHEET, "-o", "bundle.zip"]) == 0
    shutil.rmtree("course")
    with zipfile.ZipFile("bundle.zip") as bundle:
        assert not any("solution" in name or name.endswith(".pyc") for name in bundle.namelist())
        assert b"--memory 512" in bundle.read("mark.sh")
        for member in bundle.infolist():
            Path(bundle.extract(member, "autograder/source")).chmod(member.external_attr >> 16)
    shutil.copy("autograder/source/run_autograder", "autograder")
    program("bin/python3", "exit 1")
    python_without_cflang("new")
    program(
        "bin/apt-get",
        f'case "$*" in install*python3.11-venv) cp "{image}/new" "{image}/bin/python3.11";; esac',
    )

    assert run("autograder/run_autograder") != 0  # before it is set up
    assert "not marked" in read("autograder/results/results.json")["output"]
    assert run("autograder/source/setup.sh") == 0
    assert "requirements.txt" in Path("calls").read_text() and "exit 1" in Path("bin/python3").read_text()
    write(
        image, {"autograder/submission/mine.txt": RIGHT, "autograder/submission/lark.py": "raise SystemExit"}
    )
    assert run("autograder/run_autograder") == 0
    assert [test["score"] for test in read("autograder/results/results.json")["tests"]] == [3, 0]


@needs_bash
def test_the_prairielearn_question_marks_and_keeps_the_instructors_edits(image):
    command = ["autograder", SHEET, "--for", "prairielearn", "-o", "q", "--image", "me/cfl:1"]
    assert main(command) == 0
    info = read("q/info.json")
    assert (info["gradingMethod"], info["externalGradingOptions"]["image"]) == ("External", "me/cfl:1")
    assert 'file-name="G.txt"' in Path("q/question.html").read_text()
    assert "COPY image /opt/cflang" in Path("q/Dockerfile").read_text()
    Path("q/question.html").write_text("mine")
    assert main(command) == 0
    assert read("q/info.json") == info and Path("q/question.html").read_text() == "mine"

    shutil.rmtree("course")
    shutil.copytree("q/tests", "grade/tests")
    write(image, {"grade/student/G.txt": RIGHT})
    entrypoint = info["externalGradingOptions"]["entrypoint"].removeprefix("/")
    assert run(entrypoint) == 0 and read("grade/results/results.json")["gradable"] is False  # with no Python
    python_without_cflang("bin/python3")
    assert run(entrypoint, PYTHONPATH=str(image / "q/image/lib")) == 0
    assert read("grade/results/results.json")["score"] == 0.75


@pytest.mark.parametrize(
    ("line", "output", "phrase"),
    [
        ('check "c": G == load "gone.txt"', "b.zip", "no file gone.txt"),
        ('check "c": G == load "HERE/ref.txt"', "b.zip", "by its path from the sheet's folder"),
        ('check "c": cnf? G', "mine", "not a question that cflang made"),
    ],
)
def test_an_autograder_that_would_not_work_is_not_written(folder, line, output, phrase, capsys):
    sheet = 'G = answer "G"\n' + line.replace("HERE", folder.as_posix())
    write(folder, {"s.cfl": sheet, "ref.txt": RIGHT, "mine/info.json": "{}"})
    assert main(["autograder", "s.cfl", "--for", "prairielearn", "-o", output]) == 2
    assert phrase in " ".join(capsys.readouterr().err.split())
    assert not Path("b.zip").exists() and os.listdir("mine") == ["info.json"]


@pytest.mark.parametrize("option", ["--timeout=x", "--limit=zz=1", "--no-such-option"])
def test_results_are_written_even_if_the_options_are_wrong(option):
    with pytest.raises(SystemExit, match="2"):
        call(put({"G.txt": RIGHT}), "--gradescope", "out/results.json", option)
    assert json.loads(Path("out/results.json").read_text(encoding="utf-8"))["score"] == 0
