"""What commands and expressions may ask of the session that runs them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Protocol

from cflang.core.language import Language
from cflang.lang.results import Result
from cflang.lang.values import Outcome, Value
from cflang.render.document import Block

Emit = Callable[[Result], None]


class Quit(Exception):
    """`quit` ends the script, or the shell."""


class Player(Protocol):
    """Somebody at a terminal."""

    def show(self, blocks: Iterable[Block]) -> None: ...

    def ask(self, prompt: str) -> str: ...


class Session(Protocol):
    limits: dict[str, int]
    encoding: str | None
    player: Player | None
    shows_pictures: bool  # whether results go to a page or a notebook
    is_marking: bool  # whether the script is a sheet that marks a submission
    drawn: set[Path]
    running: list[Path]  # the script files being run, outermost first

    @property
    def names(self) -> dict[str, Outcome]: ...

    def note(self, text: str) -> None: ...

    def path(self, name: str, writing: bool = False) -> Path: ...

    def answer(self, name: str, options: Mapping[str, str]) -> Outcome: ...

    def handed_in_as(self, value: Value) -> str:
        """The name of the answer that this very value is, or nothing."""

    def permit_solving(self, what: str, language: Language) -> None:
        """Raise an error where cflang would be doing a student's exercise on this language."""

    def names_in(self, path: Path, name: str, emit: Emit) -> dict[str, Outcome]: ...
