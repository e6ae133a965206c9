"""What the editor knows before the engine has loaded. It is written to a file when the site is built."""

from __future__ import annotations

from pathlib import Path

from cflang.lang import library
from cflang.lang.manual import TOPICS, help_blocks
from cflang.lang.table import AREAS, Command, commands
from cflang.render import html
from cflang.syntax.script.terminals import LITERALS, OPENERS, RESERVED
from cflang.syntax.spelling import LATEX
from cflang.version import __version__


def _command(command: Command) -> dict[str, object]:
    return {
        "name": command.name,
        "area": AREAS[command.area],
        "usage": command.usage,
        "summary": command.paragraphs[0],
        "help": html.render(help_blocks(command.name)),
        "example": command.example,
        "options": [
            {"name": option.name, "summary": option.meaning, "choices": list(option.choices)}
            for option in command.options
        ],
    }


def _script(path: Path) -> dict[str, str]:
    """The first line of an example, and of an entry of the library, says what it is."""
    text = path.read_text(encoding="utf-8")
    summary = text.partition("\n")[0].removeprefix("print").strip('#" ')
    return {"name": path.stem, "summary": summary.partition(" Run it with")[0], "text": text}


def catalogue(examples: Path) -> dict[str, object]:
    return {
        "version": __version__,
        "style": html.STYLE.removeprefix("<style>").removesuffix("</style>"),
        "commands": [_command(command) for command in commands()],
        "topics": [
            {"name": name, "help": html.render(help_blocks(name)), "example": topic.example}
            for name, topic in TOPICS.items()
        ],
        "keywords": [*RESERVED, *OPENERS, "do", "end"],
        "literals": [*LITERALS, "ebnf"],
        "symbols": LATEX,
        "examples": [_script(path) for path in sorted(examples.glob("*.cfl"))],
        "library": [_script(path) for path in library.entries().values()],
    }
