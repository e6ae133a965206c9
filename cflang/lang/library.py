"""The library of classic languages."""

from __future__ import annotations

from functools import cache
from pathlib import Path


@cache
def entries() -> dict[str, Path]:
    """The folder is inside the package in a wheel, and beside it in a clone."""
    package = Path(__file__).parent.parent
    folder = package / "grammars" if (package / "grammars").is_dir() else package.parent / "grammars"
    return {path.stem: path for path in sorted(folder.glob("*.cfl"))}


def description(name: str) -> str:
    """An entry's first line says what it is."""
    return entries()[name].read_text(encoding="utf-8").partition("\n")[0].lstrip("# ")
