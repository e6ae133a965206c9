"""What the name of a file says about it."""

from __future__ import annotations

import re
from collections.abc import Collection
from pathlib import PurePosixPath

# The file that stands for what was typed into a course system's text box.
TYPED = "typed text.txt"

_LITTER = ("__macosx", "thumbs.db", "desktop.ini")
_NO_ANSWERS = (
    *(".pdf", ".doc", ".docx", ".odt", ".rtf", ".pages", ".xlsx", ".pptx", ".html", ".bak"),
    *(".png", ".jpg", ".jpeg", ".svg", ".gif", ".heic", ".webp", ".mp4", ".mov"),
    *(".zip", ".rar", ".7z", ".tar", ".gz", ".tgz"),
)
_REPORTS = (
    b"\xef\xbb\xbfsubmission,score,",
    b'{\n "format": ',
    b'{\n "score": ',
    b'{\n "gradable": ',
    b'<!DOCTYPE html>\n<html lang="en"><head><meta',
    *(b'"Student","ID",', b'"Identifier",', b'"Username",', b'"OrgDefinedI', b'"Name","ID",'),  # gradebooks
)


def stem(name: str) -> str:
    return PurePosixPath(name).stem


def suffix(name: str) -> str:
    return PurePosixPath(name).suffix.lower()


def is_litter(name: str) -> bool:
    return name.startswith(".") or name.endswith("~") or name.lower() in _LITTER


def is_readme(name: str) -> bool:
    return stem(name).lower() == "readme"


def may_be_answer(name: str) -> bool:
    return suffix(name) not in _NO_ANSWERS and not is_readme(name)


def may_be_report(name: str) -> bool:
    return suffix(name) in (".csv", ".json", ".html")


def is_report(contents: bytes) -> bool:
    """An earlier run may have left its own files in the folder."""
    return contents.startswith(_REPORTS)


def answers_mentioned(name: str, asked: Collection[str]) -> set[str]:
    """hw3_G.txt mentions G, and so does hw3G.txt."""
    apart = set(re.split(r"[\W_]+", stem(name))) & set(asked)
    return apart or set(re.findall(r"(?<=\d)[^\W\d_]+$", stem(name))) & set(asked)
