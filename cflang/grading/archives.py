"""Files that lie in a zip or a folder, and copying them into a temporary folder within limits."""

from __future__ import annotations

import re
import stat
import sys
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import IO

from cflang.core.record import Record

# For one submission, with all its archives together.
MOST_MEGABYTES, MOST_FILES, MOST_ZIPS_DEEP, MOST_FOLDERS_DEEP = 100, 2000, 3, 30
MOST_ENTRIES = 200_000  # in any one zip
A_LINK = "it is a link, and links are not followed"
_OTHER_METHOD = "it is compressed by an unusual method"
# Info-ZIP's extra field, which some Windows programs write beside a name in a code page.
_UNICODE_NAME = 0x7075


class NotRead(Exception):
    """The message says why."""


class Stored(Record):
    """A file, by its path within whatever holds it. One with a `refusal` cannot be opened."""

    path: tuple[str, ...]
    size: int
    open: Callable[[], IO[bytes]]
    refusal: str = ""

    @property
    def shown(self) -> str:
        return "/".join(self.path)

    def at(self, *path: str) -> Stored:
        return Stored(path, self.size, self.open, self.refusal)

    def read(self, most: int = MOST_MEGABYTES << 20) -> bytes:
        if self.refusal:
            raise NotRead(self.refusal)
        if self.size > most:
            raise NotRead(f"it passes the limit of {MOST_MEGABYTES} MB for a submission")
        try:
            with self.open() as file:
                return file.read(self.size + 1)  # to its end, where a zip's checksum is tested
        except NotImplementedError:
            raise NotRead(_OTHER_METHOD) from None
        except MemoryError:
            raise NotRead("it is too large to unpack") from None
        except Exception as error:  # each decompressor has errors of its own
            cause = error.strerror if isinstance(error, OSError) else None
            raise NotRead(f"it cannot be read: {cause.lower()}" if cause else "it is damaged") from None


class PassedOver(Record):
    name: str
    why: str


def is_zip(name: str) -> bool:
    return name.lower().endswith(".zip")


def _name_of(member: zipfile.ZipInfo) -> str:
    """A name that is not flagged as UTF-8 is in code page 437 by the standard, and often UTF-8 all the same."""
    if member.flag_bits & 0x800:
        return member.filename
    raw, extra = member.filename.encode("cp437", "replace"), member.extra
    while len(extra) >= 4:
        kind, size = int.from_bytes(extra[:2], "little"), int.from_bytes(extra[2:4], "little")
        if kind == _UNICODE_NAME and extra[5:9] == zlib.crc32(raw).to_bytes(4, "little"):
            return extra[9 : 4 + size].decode(errors="replace")
        extra = extra[4 + size :]
    with suppress(UnicodeDecodeError):
        return raw.decode()
    return member.filename


def members(source: Path | IO[bytes], is_confined: bool = False) -> tuple[list[Stored], list[PassedOver]]:
    """A zip's files, with nothing unpacked. A folder that is empty shows as a path whose last part is empty.

    `zipfile` puts no bound on what bzip2 or LZMA gives, so those are only for a process that `is_confined`.
    """
    try:
        archive = zipfile.ZipFile(source)
    except Exception:  # a damaged directory raises nearly anything
        raise NotRead("it is damaged, or is not a zip") from None
    if len(archive.infolist()) > MOST_ENTRIES:
        raise NotRead(f"it has more than {MOST_ENTRIES:,} entries")
    named = [(unicodedata.normalize("NFC", _name_of(m)).replace("\\", "/"), m) for m in archive.infolist()]
    is_rooted = all(name.startswith("/") for name, _ in named)  # as some programs write every name
    found, refused = [], []
    for name, member in named:
        path = tuple(part for part in name.split("/") if part not in ("", "."))
        if not path:
            continue
        if ".." in path or re.match(r"[A-Za-z]:/", name) or (name.startswith("/") and not is_rooted):
            refused.append(PassedOver(name, "its path leads out of the archive"))
            continue
        refusal = ""
        if stat.S_ISLNK(member.external_attr >> 16):
            refusal = A_LINK
        elif member.flag_bits & 1:
            refusal = "it needs a password"
        elif member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) and not is_confined:
            refusal = _OTHER_METHOD
        path += ("",) if name.endswith("/") else ()
        found.append(Stored(path, member.file_size, partial(archive.open, member), refusal))
    return found, refused


def _as_file_name(part: str) -> str:
    """Windows reads `:` as a drive, and some names as devices."""
    if sys.platform == "win32":
        part = re.sub(r'[<>:"|?*\x00-\x1f]|[. ]$', "_", part)
        part = re.sub(r"(?i)^(?=(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$))", "_", part)
    while len(part.encode(errors="replace")) > 240:
        part = part[len(part) // 8 :]  # the end has the suffix
    return part


class Unpacker:
    """Copies the files of one submission. `clashes` has those whose name was taken by other contents."""

    def __init__(self) -> None:
        self._bytes_left, self._files_left = MOST_MEGABYTES << 20, MOST_FILES
        self.passed_over: list[PassedOver] = []
        self.clashes: list[str] = []

    def _copy(self, file: Stored, folder: Path, shown: str) -> None:
        if len(file.path) > MOST_FOLDERS_DEEP:
            raise NotRead(f"it lies more than {MOST_FOLDERS_DEEP} folders deep")
        self._files_left -= 1
        if not file.refusal and file.size <= self._bytes_left:
            room, self._bytes_left = self._bytes_left, self._bytes_left - file.size  # also if it is damaged
        else:
            room = 0
        data, target = file.read(room), folder.joinpath(*map(_as_file_name, file.path))
        try:
            if target.is_file():
                self.clashes += [shown] if target.read_bytes() != data else []
                return
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(data)
        except (OSError, ValueError) as error:
            raise NotRead(f"it cannot be unpacked: {getattr(error, 'strerror', None) or error}") from None

    def unpack(self, files: Iterable[Stored], folder: Path, within: str = "") -> None:
        """Answers are small and near the top, so such files come first."""
        waiting = sorted((file for file in files if file.path[-1]), key=lambda f: (len(f.path), f.size))
        folder.mkdir(parents=True, exist_ok=True)
        for done, file in enumerate(waiting):
            if self._files_left <= 0:
                more = f"everything from {within}{file.shown} on ({len(waiting) - done:,} in all)"
                self.passed_over.append(PassedOver(more, f"a submission may have {MOST_FILES:,} files"))
                return
            try:
                self._copy(file, folder, within + file.shown)
            except NotRead as why:
                self.passed_over.append(PassedOver(within + file.shown, str(why)))
