"""The text file that Blackboard writes for each attempt.

Its wording varies with the locale and its order does not: a few fields, and then the typed work, the comments
and the files, each under a heading.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from html import unescape

from cflang.core.record import Record
from cflang.grading.downloads import typed

_NAME = re.compile(r"\s*[^:：\n]+[:：] *(?P<name>.*?) *\((?P<username>[^()\n]+)\) *$", re.MULTILINE)
_HEADING = re.compile(r"(?<=\n\n)[^\s:：][^:：\n]{3,60}[:：] *$", re.MULTILINE)
_IN_ENGLISH = re.compile(r"^(?:Submission Field|Comments|Files):", re.MULTILINE)
_NO_WORK = "There is no student submission text data"


class Receipt(Record):
    """`originals` has the student's own name for each stored file."""

    name: str
    username: str
    work: typed.Typed
    originals: Mapping[str, str]


def _sections(text: str) -> tuple[str, str, bool]:
    """The typed work, the list of files, and whether the headings were English."""
    headings = list(_IN_ENGLISH.finditer(text))
    is_english = bool(headings)
    if not is_english:
        headings = list(_HEADING.finditer(text))
    if not headings:
        return "", "", is_english
    # The work may itself have lines that look like headings, so those after it are counted from the end.
    first, last = headings[0], headings[-1]
    has_files = last[0] == "Files:" if is_english else len(headings) > 1
    after = [heading.start() for heading in headings[1:]][-2 if has_files else -1 :]
    work = text[first.end() : after[0] if after else len(text)]
    if is_english and first[0] != "Submission Field:":
        work = ""
    return work, text[last.end() :] if has_files else "", is_english


def read_receipt(text: str) -> Receipt | None:
    if not (who := _NAME.match(text)):
        return None
    work, files, is_english = _sections(text)
    names = re.findall(r"(?m)^[ \t]*[^:：\n]+[:：] *(.+?) *$", files)
    is_a_sentence = re.fullmatch(r"\s*[\w'’]+(?:,? [\w'’]+){4,}\.\s*", work)
    if _NO_WORK in work or (is_a_sentence and not is_english):
        work = ""
    if typed.has_markup(work):
        page = typed.from_html(work)
    else:
        page = typed.from_text(re.sub(r"&#?\w+;", lambda entity: unescape(entity[0]), work))
    return Receipt(who["name"], who["username"], page, dict(zip(names[1::2], names[::2])))
