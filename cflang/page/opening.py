"""Files that are dropped on the page."""

from __future__ import annotations

from base64 import b64decode

from cflang.core.errors import CflangError, Place
from cflang.formats.detect import format_of, script_in
from cflang.formats.files import decode


def read(name: str, base64: str) -> dict[str, object]:
    """The text, decoded as `load` would, and whether it is a `script`, a `jflap` file or other `data`."""
    text, notes = decode(b64decode(base64), name)
    if not text.strip():
        raise CflangError(f"{name} is empty")
    file = Place.whole(text, name)
    kind = format_of(file)
    if kind == "script":
        text = script_in(file).text
    return {
        "text": text,
        "kind": kind if kind in ("script", "jflap") else "data",
        "notes": [note.replace("use --encoding", "save it as UTF-8") for note in notes],
    }
