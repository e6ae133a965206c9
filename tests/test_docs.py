import re
import shlex
import shutil

import pytest

from cflang.lang import table
from docs import generate
from tests.running import ROOT, process

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(kind, pages=PAGES):
    return [
        code
        for page in pages
        for code in re.findall(rf"(?s)```{kind}\n(.*?)```", page.read_text(encoding="utf-8"))
    ]


def test_the_examples_run_and_what_is_generated_is_current():
    for path, text in generate.files().items():
        assert path.read_text(encoding="utf-8") == text, f"run `make docs` for {path.name}"


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks("python", [page])], ids=lambda page: page.stem
)
def test_the_python_examples_run(page, monkeypatch):
    table.find("")
    monkeypatch.setattr(table, "_COMMANDS", dict(table._COMMANDS))  # one example declares a command
    names = {"__name__": "example"}
    exec("\n".join(blocks("python", [page])), names)
    assert len(names) > 3


@pytest.mark.parametrize(
    "call", [line for code in blocks("sh") for line in code.splitlines() if line.startswith("cflang")]
)
def test_the_calls_run(call, folder):
    shutil.copytree(ROOT / "examples", folder / "examples")
    assert process(*shlex.split(call)[1:]).returncode == 0


@pytest.mark.parametrize("sheet", [*blocks("cfl sheet"), table.find("answer").example])
def test_the_sheets_mark_a_right_answer(sheet, folder):
    (folder / "sheet.cfl").write_text(sheet, encoding="utf-8")
    assert re.search(
        r"right: (\d) of \1",
        process("grade", "sheet.cfl", ROOT / "examples/grading/submissions/right.cfl").stdout,
    )


def test_links_lead_somewhere():
    links = [
        (page, target)
        for page in PAGES
        for target in re.findall(r"\]\(([\w./]+)[#)]", page.read_text(encoding="utf-8"))
    ]
    assert (
        links and [(page.name, target) for page, target in links if not (page.parent / target).exists()] == []
    )
