"""The files that one submission holds, in its folders and its own zips."""

from __future__ import annotations

import os
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from cflang.core.record import Record
from cflang.grading import archives
from cflang.grading.archives import NotRead, PassedOver
from cflang.grading.filenames import is_litter, is_report, may_be_answer, may_be_report


class Held(Record):
    """A file or a folder. A script may read only what lies within its `root`."""

    path: Path
    root: Path
    shown: str
    zips_deep: int = 0

    @property
    def name(self) -> str:
        return self.path.name

    @property
    def is_folder(self) -> bool:
        return self.path.is_dir() and not self.path.is_symlink()


def _is_report(path: Path) -> bool:
    with suppress(OSError):
        if may_be_report(path.name) and path.is_file() and not path.is_symlink():
            with path.open("rb") as file:
                return is_report(file.read(60))
    return False


def _entries(folder: Held) -> list[Held]:
    paths = sorted(p for p in folder.path.iterdir() if not is_litter(p.name) and not _is_report(p))
    within = f"{folder.shown}/" if folder.shown else ""
    return [Held(path, folder.root, within + path.name, folder.zips_deep) for path in paths]


class Holdings:
    """`levels` has the files by how deep they lie. A zip, or a folder that is alone, adds no depth.

    Zips are unpacked into `scratch`, and are left closed if there is none.
    """

    def __init__(self, root: Path, scratch: Path | None) -> None:
        self._scratch, self._unpacker, self._zips = scratch, archives.Unpacker(), 0
        self.passed_over = self._unpacker.passed_over
        self.levels: list[list[Held]] = []
        groups, count = [[Held(root, root, "" if root.is_dir() else root.name)]], 0
        while groups and count <= archives.MOST_FILES and len(self.levels) < archives.MOST_FOLDERS_DEEP:
            found = [held for group in groups for held in self._opened(group)]
            self.levels.append([held for held in found if not held.is_folder])
            groups = [_entries(held) for held in found if held.is_folder and os.access(held.path, os.R_OK)]
            count += len(found)

    @property
    def files(self) -> list[Held]:
        return [held for level in self.levels for held in level]

    @property
    def clashes(self) -> list[str]:
        return list(filter(may_be_answer, self._unpacker.clashes))

    def _opened(self, group: Sequence[Held]) -> list[Held]:
        while len(group) == 1 and group[0].is_folder:
            group = _entries(group[0])
        found = []
        for held in group:
            if self._scratch and archives.is_zip(held.name) and held.path.is_file():
                try:
                    found += self._opened([self._unpacked(held, self._scratch)])
                except NotRead as why:
                    self.passed_over.append(PassedOver(held.shown, str(why)))
            else:
                found.append(held)
        return found

    def _unpacked(self, archive: Held, scratch: Path) -> Held:
        if archive.path.is_symlink():
            raise NotRead(archives.A_LINK)
        if archive.zips_deep >= archives.MOST_ZIPS_DEEP:
            raise NotRead(f"zips are opened only {archives.MOST_ZIPS_DEEP} deep")
        self._zips += 1
        folder, within = scratch / str(self._zips), f"{archive.shown}/"
        with archive.path.open("rb") as source:
            files, refused = archives.members(source, is_confined=True)
            self.passed_over += [PassedOver(within + each.name, each.why) for each in refused]
            self._unpacker.unpack((f for f in files if not any(map(is_litter, f.path))), folder, within)
        return Held(folder, folder, archive.shown, archive.zips_deep + 1)
