"""Folders and zips as one kind of tree, which is looked at without unpacking anything."""

from __future__ import annotations

import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Sequence
from contextlib import suppress
from io import BytesIO
from pathlib import Path

from cflang.grading import archives
from cflang.grading.archives import NotRead, PassedOver, Stored
from cflang.grading.filenames import is_litter


class Entry(ABC):
    """A file or a folder. `place` is where it lies, if that is on the disk."""

    name: str
    is_folder: bool
    place: Path | None = None

    @abstractmethod
    def inside(self) -> list[Entry]:
        """The entries of a folder."""

    @abstractmethod
    def files(self) -> list[Stored]:
        """The file itself, or those within the folder by their paths from it. Litter is left out."""

    def files_as(self, name: str) -> list[Stored]:
        """As if the entry had another name. A folder that is given none adds nothing to the paths."""
        if not self.is_folder:
            return [file.at(name or self.name) for file in self.files()]
        return [file.at(name, *file.path) if name else file for file in self.files()]

    def read(self) -> bytes:
        if self.is_folder:
            raise NotRead("it is a folder")
        return self.files()[0].read()

    def unzipped(self) -> tuple[Entry, list[PassedOver]]:
        """A zip as a folder, and what is refused in it."""
        is_plain_file = self.place and self.place.is_file() and not self.place.is_symlink()
        files, refused = archives.members(
            self.place if self.place and is_plain_file else BytesIO(self.read())
        )
        return _Zipped(self.name, files, True), refused


class OnDisk(Entry):
    def __init__(self, place: Path) -> None:
        self.name, self._place = unicodedata.normalize("NFC", place.name), place
        self.place, self.is_folder = place, place.is_dir() and not place.is_symlink()

    def inside(self) -> list[Entry]:
        return [OnDisk(path) for path in sorted(self._place.iterdir())]

    def _stored(self, *path: str) -> Stored:
        size, refusal = 0, "it is not a plain file"
        if self._place.is_symlink():
            refusal = archives.A_LINK
        elif self._place.is_file():
            size, refusal = self._place.stat().st_size, ""
        return Stored(path, size, lambda: self._place.open("rb"), refusal)

    def files(self) -> list[Stored]:
        if not self.is_folder:
            return [self._stored(self.name)]
        found: list[Stored] = []
        folders: list[tuple[Path, tuple[str, ...]]] = [(self._place, ())]
        for folder, path in folders:  # which grows
            with suppress(OSError):
                for entry in map(OnDisk, sorted(p for p in folder.iterdir() if not is_litter(p.name))):
                    if entry.is_folder:
                        folders.append((entry._place, (*path, entry.name)))
                    else:
                        found.append(entry._stored(*path, entry.name))
            if len(found) > archives.MOST_FILES:
                break
        return found


class _Zipped(Entry):
    def __init__(self, name: str, files: Sequence[Stored], is_folder: bool) -> None:
        self.name, self._files, self.is_folder = name, files, is_folder

    def inside(self) -> list[Entry]:
        found: list[Entry] = []
        folders: dict[str, list[Stored]] = {}
        for file in self._files:
            if file.path[1:]:
                folders.setdefault(file.path[0], []).append(file.at(*file.path[1:]))
            elif file.path[0]:
                found.append(_Zipped(file.path[0], [file], False))
        found += [_Zipped(name, files, True) for name, files in folders.items()]
        return sorted(found, key=lambda entry: entry.name)

    def files(self) -> list[Stored]:
        if not self.is_folder:
            return list(self._files)
        return [file for file in self._files if file.path[-1] and not any(map(is_litter, file.path))]
