"""What in the manual comes from the program: the reference, the shown outputs, the limits and the picture.

`make docs` writes them, and a test checks that they are current.
"""

import re
import shutil
from collections.abc import Iterator
from contextlib import chdir
from html import escape
from pathlib import Path
from tempfile import TemporaryDirectory

from cflang.core.errors import Place
from cflang.core.limits import LIMITS
from cflang.lang import library
from cflang.lang.interpreter import Interpreter
from cflang.lang.results import Result
from cflang.lang.table import AREAS, commands
from cflang.render.document import Line, Span
from cflang.render.terminal import Terminal

DOCS = Path(__file__).resolve().parent
# A block of code, and perhaps the block that shows its output. A sheet for the grader is marked `cfl sheet`.
EXAMPLE = re.compile(r"```cfl\n(?P<code>(?:(?!```).*\n)*)```\n(?P<shown>\n```text\n(?:(?!```).*\n)*```\n)?")
SESSION = [
    "G = grammar <S -> AB | BC; A -> BA | a; B -> CC | b; C -> AB | a>",
    'cyk G "baaba"',
    "infinite? G",
    "grammar <S -> aSb | ab> == { a^n b^n | n >= 0 }",
]
COLOURS = {
    "variable": "#6cc7e8",
    "terminal": "#8fd694",
    "dim": "#8a93a0",
    "yes": "#8fd694",
    "no": "#ff8a80",
    "mark": "#ffd75f",
}


def run(code: str, interpreter: Interpreter) -> list[Result]:
    results: list[Result] = []
    interpreter.run(Place.whole(code), results.append)
    return results


def with_outputs(page: str) -> str:
    """The examples of a page run in one session. One that fails must show how."""
    interpreter = Interpreter()

    def refreshed(match: re.Match[str]) -> str:
        results = [result for result in run(match["code"], interpreter) if not result.is_quiet]
        output = "\n".join(Terminal(80).text(result.blocks()).lstrip("\n") for result in results)
        assert match["shown"] or not any(result.status for result in results), output
        return f"```cfl\n{match['code']}```\n" + f"\n```text\n{output}```\n" * bool(match["shown"])

    with TemporaryDirectory() as folder, chdir(folder):
        shutil.copytree(DOCS.parent / "examples", "examples")
        return EXAMPLE.sub(refreshed, page)


def prose(text: str) -> str:
    """Help text in Markdown: what stands in backticks is code already."""
    parts = text.split("`")
    return "`".join(
        part if at % 2 else re.sub(r"[\\*<|\[$]", r"\\\g<0>", part) for at, part in enumerate(parts)
    )


def table(header: str, rows: list[tuple[str, ...]]) -> str:
    lines = [header, " | ".join(["---"] * len(rows[0])), *map(" | ".join, rows)]
    return "".join(f"| {line} |\n" for line in lines)


def reference() -> Iterator[str]:
    yield (
        "# Command reference\n\n`make docs` writes this page from the command table. "
        "`help NAME` shows the same in the shell.\n"
    )
    for area, title in AREAS.items():
        yield f"## {title}\n"
        for command in (command for command in commands() if command.area == area):
            yield f"### `{command.usage}`\n"
            yield from (prose(paragraph) + "\n" for paragraph in command.paragraphs)
            if command.options:
                yield table(
                    "option | meaning",
                    [("`" + o.usage.replace("|", r"\|") + "`", prose(o.meaning)) for o in command.options],
                )
            yield f"```cfl\n{command.example}\n```\n"
    yield "## The library\n\n`use NAME` binds that name, and `help NAME` shows its source.\n"
    yield table(
        "name | language", [(f"`{name}`", prose(library.description(name))) for name in library.entries()]
    )


def picture() -> str:
    interpreter, lines = Interpreter(), list[Line]()
    for code in SESSION:
        lines.append((Span("cfl> ", "dim"), Span(code, "strong")))
        lines += Terminal(80, styled=True).lines(
            block for result in run(code, interpreter) for block in result.blocks()
        )
    shapes = []
    for row, line in enumerate(lines):
        column = 0
        for text, role in line:
            # Each character has its own place, so that the boxes join in any font.
            places = " ".join(
                f"{16 + 8.4 * (column + at):.1f}" for at, char in enumerate(text) if char != " "
            )
            if places:
                letters = escape(text.replace(" ", ""))
                shapes.append(
                    f'<text x="{places}" y="{26 + 16 * row}" '
                    f'fill="{COLOURS.get(role, "#e6e6e6")}">{letters}</text>\n'
                )
            column += len(text)
    size = f'width="704" height="{16 * len(lines) + 28}"'
    font = 'font-family="DejaVu Sans Mono,Menlo,Consolas,monospace" font-size="14"'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} {font}>\n<rect {size} '
        f'rx="8" fill="#1d2127"/>\n{"".join(shapes)}</svg>\n'
    )


def files() -> dict[Path, str]:
    written = (
        path for path in (DOCS.parent / "README.md", *sorted(DOCS.glob("*.md"))) if path.name != "commands.md"
    )
    pages = {path: with_outputs(path.read_text(encoding="utf-8")) for path in written}
    limits = table(
        "limit | default | counts",
        [(f"`{name}`", f"{most:,}", counts) for name, (most, counts) in LIMITS.items()],
    )
    pages[DOCS / "limits.md"] = re.sub(r"\| limit \|.*\n(?:\|.*\n)*", limits, pages[DOCS / "limits.md"])
    return pages | {DOCS / "commands.md": "\n".join(reference()), DOCS / "session.svg": picture()}


if __name__ == "__main__":
    for path, text in files().items():
        path.write_text(text, encoding="utf-8", newline="\n")
