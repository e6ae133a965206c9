"""Telling which layout a folder or a zip has."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from cflang.core.errors import CflangError
from cflang.core.record import Record
from cflang.grading import filenames
from cflang.grading.archives import NotRead, PassedOver, is_zip
from cflang.grading.downloads import blackboard, canvas, d2l, gradescope, moodle, plain
from cflang.grading.downloads.entries import Entry, OnDisk
from cflang.grading.downloads.handins import SYSTEMS, Download, Handin, Sorted
from cflang.phrases import counted, listed

# Canvas is last, since its names are the least distinctive.
_LAYOUTS: dict[str, Callable[[Sequence[Entry], Collection[str]], Sorted]] = {
    "gradescope": gradescope.sort,
    "moodle": moodle.sort,
    "blackboard": blackboard.sort,
    "d2l": d2l.sort,
    "canvas": canvas.sort,
}
_MOST_WRAPPERS = 3
_MOST_SECTIONS = 20
_OTHER_ARCHIVES = (".rar", ".7z", ".tar", ".gz", ".tgz")


class Search(Record):
    """`own` says what each of the call's other files is, since they may lie among the submissions."""

    asked: Collection[str]
    own: Mapping[Path, str]
    layout: str | None = None


def _why_nobodys(entry: Entry, search: Search) -> str | None:
    if filenames.is_litter(entry.name.rstrip("~") or "."):
        return "it is hidden, or a file of the operating system"
    if entry.place and entry.place in search.own:
        return f"it is {search.own[entry.place]}"
    if entry.is_folder:
        return None
    if filenames.is_readme(entry.name) or entry.name.lower() == "index.html":
        return "it is nobody's submission"
    with suppress(NotRead, OSError):
        for path, what in search.own.items():
            if entry.name == path.name and not entry.place and entry.read() == path.read_bytes():
                return f"it is a copy of {what}"
    return None


def _entries(folder: Entry, search: Search) -> tuple[list[Entry], list[PassedOver]]:
    reasons = {entry: _why_nobodys(entry, search) for entry in folder.inside()}
    skipped = [PassedOver(entry.name, why) for entry, why in reasons.items() if why]
    return [entry for entry, why in reasons.items() if not why], skipped


def _is_leftover(entry: Entry) -> bool:
    if entry.name.endswith("~"):
        return True
    with suppress(NotRead, OSError):
        return filenames.may_be_report(entry.name) and filenames.is_report(entry.read())
    return False


def _may_be_work(entry: Entry) -> bool:
    if entry.is_folder or is_zip(entry.name):
        return True
    return filenames.may_be_answer(entry.name) and not _is_leftover(entry)


def _named(handins: Sequence[Handin]) -> tuple[dict[str, Handin], list[str]]:
    """Those who share a name are told apart by their ids, and else by numbers."""
    uses = Counter(handin.name for handin in handins)
    named: dict[str, Handin] = {}
    for handin in handins:
        name = wanted = f"{handin.name} ({handin.id})" if uses[handin.name] > 1 and handin.id else handin.name
        number = 1
        while name in named or (name != handin.name and name in uses):
            number += 1
            name = f"{wanted} #{number}"
        named[name] = handin
    shared = [name for name, count in uses.items() if count > 1]
    if not shared or (len(uses) == 1 and len({handin.id for handin in handins}) == len(handins) > 2):
        return named, []  # an anonymous download calls everybody the same
    return named, [f"more than one submission has the name {listed(shared)}; each is marked on its own"]


def _download(layout: str, found: Sorted, skipped: Sequence[PassedOver], *warnings: str) -> Download:
    handins, on_names = _named(found.handins)
    strays = [PassedOver(e.name, f"it is not named as {SYSTEMS[layout]} names work") for e in found.strays]
    if work := [entry.name for entry in found.strays if _may_be_work(entry)]:
        warnings += (
            f"not marked, since {SYSTEMS[layout]} would not name a submission so: {listed(work)}. "
            "If that is somebody's work, mark it by itself",
        )
    passed_over = [*skipped, *found.passed_over, *strays]
    return Download(layout, handins, passed_over, [*found.warnings, *on_names, *warnings], found.title)


def _of_a_system(
    entries: Sequence[Entry], skipped: Sequence[PassedOver], search: Search
) -> tuple[Download | None, list[str]]:
    """The download, if at least half the work is named as one system does. Else a warning, if any is."""
    near_misses = []
    for layout, sort in _LAYOUTS.items():
        if search.layout not in (None, layout) or not (found := sort(entries, search.asked)).handins:
            continue
        fitting = len(entries) - len(found.strays)
        if search.layout or fitting >= sum(map(_may_be_work, found.strays)):
            return _download(layout, found, skipped), []
        near_misses.append(
            f"{counted(fitting, 'name')} of {len(entries)} would fit a {SYSTEMS[layout]} download, but each "
            f"entry was taken for a submission; --layout {layout} reads it as one"
        )
    return None, near_misses


def _downloads_among(work: Sequence[Entry], search: Search) -> Iterator[str]:
    """Warnings, where the downloads of several sections lie side by side."""
    for entry in work if len(work) <= _MOST_SECTIONS else ():
        found = None
        if entry.is_folder or is_zip(entry.name):
            with suppress(NotRead, OSError):
                inner = entry if entry.is_folder else entry.unzipped()[0]
                found, _ = _of_a_system(*_entries(inner, search), search)
        if found and len(found.handins) > 1:
            yield (
                f"{entry.name} is marked as one submission, but looks like a {SYSTEMS[found.layout]} download with "
                f"{len(found.handins)} students; grade each download by itself"
            )


def _within(folder: Entry, search: Search, wrappers: int = 0) -> Download | None:
    """None if the folder holds one student's files."""
    entries, skipped = _entries(folder, search)
    download, warnings = _of_a_system(entries, skipped, search)
    if download:
        return download
    # Only now, since a file that a course system has named is a student's, whatever it holds.
    leftovers = list(filter(_is_leftover, entries))
    skipped += [PassedOver(entry.name, "it is a report, a gradebook or a backup") for entry in leftovers]
    entries = [entry for entry in entries if entry not in leftovers]
    work = list(filter(_may_be_work, entries))
    if len(work) == 1 and (work[0].is_folder or is_zip(work[0].name)) and wrappers < _MOST_WRAPPERS:
        with suppress(NotRead, OSError):
            inner, refused = (work[0], []) if work[0].is_folder else work[0].unzipped()
            found = _within(inner, search, wrappers + 1)
            if found and (found.layout != "plain" or len(entries) == 1):
                beside = [
                    PassedOver(e.name, "it lies outside the download") for e in entries if e not in work
                ]
                return _with_more(found, [*skipped, *beside], refused)
    if wrappers and not plain.are_a_class(work, search.asked):
        return None
    if not search.layout and plain.are_one_students(entries, search.asked):
        return None
    return _download(
        "plain", plain.sort(entries, search.asked), skipped, *warnings, *_downloads_among(work, search)
    )


def _with_more(found: Download, skipped: Sequence[PassedOver], refused: Sequence[PassedOver]) -> Download:
    warnings = list(found.warnings)
    if refused:
        warnings.append(f"not marked, since the path leads out of the zip: {listed(e.name for e in refused)}")
    return Download(
        found.layout, found.handins, [*skipped, *refused, *found.passed_over], warnings, found.title
    )


def single(target: Path) -> Download:
    entry = OnDisk(target)
    name = entry.name if entry.is_folder else filenames.stem(entry.name)
    return Download("single", {name: plain.as_handin(entry, name)})


def _in_zip(target: Path, search: Search) -> Download | None:
    folder, refused = OnDisk(target).unzipped()
    files = folder.files()
    if files and all(file.refusal for file in files):
        raise NotRead(f"{files[0].refusal}; unpack it first")
    found = _within(folder, search)
    if found and found.layout == "plain" and len(found.handins) == 1:
        [handin] = found.handins.values()
        if [file.shown for file in handin.files] == [file.shown for file in files if not file.path[1:]]:
            return None  # one loose file, so the zip's own name says more
    return found and _with_more(found, [], refused)


def find_download(target: Path, search: Search) -> Download:
    """`target` is absolute, with no link in it."""
    found = None
    try:
        if target.is_dir():
            found = _within(OnDisk(target), search)
        elif is_zip(target.name):
            found = _in_zip(target, search)
        elif filenames.suffix(target.name) in _OTHER_ARCHIVES:
            raise NotRead("of all archives, only zips are opened; unpack it first")
    except NotRead as why:
        raise CflangError(f"cannot read {target.name}: {why}") from None
    except OSError as error:
        raise CflangError(f"cannot read {target.name}: {(error.strerror or str(error)).lower()}") from None
    if search.layout in SYSTEMS and (not found or found.layout != search.layout):
        raise CflangError(f"nothing in {target.name} is named as {SYSTEMS[search.layout]} names work")
    return found or single(target)
