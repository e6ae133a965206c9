"""What every autograder carries: the sheet with its files, and cflang with a list of what it needs."""

from __future__ import annotations

import io
import os
import re
import shlex
import stat
import zipfile
from collections.abc import Mapping, Sequence
from importlib import metadata
from pathlib import Path

from cflang.core.errors import CflangError
from cflang.core.record import Record
from cflang.formats.files import read_bytes
from cflang.grading.sheet import Sheet
from cflang.lang import library

Files = Mapping[str, bytes]  # by their paths, with / in them

_NEEDED_TO_MARK = ("lark", "pyyaml", "rich", "z3-solver")
_NOT_NEEDED = ("__pycache__", "page", "shell")


class Packed(Record):
    """A sheet and its files, which lie to each other as they did. `call` marks with it, from their folder."""

    files: Files
    path: str
    options: Sequence[str]

    def call(self, folder: str, submission: str, results: str) -> str:
        """The arguments of `cflang`. All three are words of the shell."""
        sheet = f"{folder}/{shlex.quote(self.path)}"
        return f"grade {sheet} {submission} --single {shlex.join(self.options)} {results}"


def packed(sheet: Sheet, options: Sequence[str]) -> Packed:
    for name in sheet.files.values():
        if os.path.isabs(os.path.expanduser(name)):
            what = f"the sheet reads {name}, which the autograder's machine will not have"
            raise CflangError(what, "name the file by its path from the sheet's folder")
    places = {Path(os.path.abspath(path)): path for path in (sheet.path, *sheet.files)}
    top = os.path.commonpath([place.parent for place in places])
    files = {place.relative_to(top).as_posix(): read_bytes(path, str(path)) for place, path in places.items()}
    return Packed(files, next(iter(files)), options)


def within(folder: str, files: Files) -> dict[str, bytes]:
    return {f"{folder}/{path}": data for path, data in files.items()}


def program() -> Files:
    """The cflang that is running, so that the autograder gives the marks that the instructor saw."""
    package = Path(__file__).parents[2]
    files = {
        path.relative_to(package).as_posix(): path.read_bytes()
        for path in sorted(package.rglob("*"))
        if path.is_file() and not set(path.relative_to(package).parts[:-1]) & set(_NOT_NEEDED)
    }
    files |= {f"grammars/{path.name}": path.read_bytes() for path in library.entries().values()}
    return within("cflang", files)


def requirements() -> bytes:
    """The versions that are installed here, since another Z3 may prove other things."""
    lines = []
    for name in _NEEDED_TO_MARK:
        try:
            lines.append(f"{name}=={metadata.version(name)}\n")
        except metadata.PackageNotFoundError:
            lines.append(f"{name}\n")
    return "".join(lines).encode()


def script(name: str, **values: str) -> bytes:
    """A template of this folder, with @name@ filled in. Its line ends are those of Linux, wherever it lies."""
    template = (Path(__file__).parent / "templates" / name).read_text(encoding="utf-8")
    return re.sub(r"@(\w+)@", lambda slot: values[slot[1]], template).encode()


def is_executable(data: bytes) -> bool:
    return data.startswith(b"#!")


def zipped(files: Files) -> bytes:
    """With no dates, so that the same files give the same bytes."""
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for path, data in files.items():
            member = zipfile.ZipInfo(path)
            member.create_system = 3  # Unix, or the mode would be ignored
            member.external_attr = (stat.S_IFREG | (0o755 if is_executable(data) else 0o644)) << 16
            archive.writestr(member, data, zipfile.ZIP_DEFLATED)
    return out.getvalue()
