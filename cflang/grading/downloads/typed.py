"""What a student typed into a text box, which course systems keep as HTML."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial
from html.parser import HTMLParser
from io import BytesIO

from cflang.core.errors import CflangError
from cflang.core.record import Record
from cflang.formats.files import decode
from cflang.grading.archives import NotRead, Stored
from cflang.grading.filenames import TYPED

_BLOCKS = {
    "p",
    "div",
    "pre",
    "li",
    "tr",
    "table",
    "blockquote",
    "hr",
    "dt",
    "dd",
    *(f"h{n}" for n in "123456"),
}
_UNSEEN = {"head", "title", "script", "style"}
_URL = re.compile(r"\b(?:https?://|www\.)[^\s<>\"]{3,300}")
# Only with its end, since a variable <S> that was not escaped looks like the start.
_STRUCK_OUT = re.compile(r"(?is)<(s|del|strike)>.{0,2000}?</\1>")
_LONGEST = 20 << 20  # a picture that was pasted lies within the page


class Typed(Record):
    """No file stands for a box that was left empty."""

    files: list[Stored]
    gaps: list[str]


class _Text(HTMLParser):
    """The lines that a browser would show, with a tab between the cells of a table."""

    def __init__(self, skips_heading: bool) -> None:
        super().__init__()
        self.lines: list[list[str]] = [[]]
        self.has_picture = False
        self.links: list[str] = []
        self._skips_heading = skips_heading
        self._open = dict.fromkeys(["unseen", "pre", "cell"], 0)
        self._cells = 0

    def _end_line(self, even_if_empty: bool = False) -> None:
        if self._open["cell"]:
            self.lines[-1].append(" " if any(self.lines[-1]) else "")
        elif even_if_empty or "".join(self.lines[-1]).strip():
            self.lines.append([])
        else:
            self.lines[-1] = []

    def _is_unseen(self, tag: str) -> bool:
        return tag in _UNSEEN or (tag == "h1" and self._skips_heading)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "body":
            self._open["unseen"] = 0
        elif self._is_unseen(tag):
            self._open["unseen"] += 1
        elif tag in ("td", "th"):
            self.lines[-1].append("\t" if self._cells else "")
            self._open["cell"], self._cells = 1, self._cells + 1
        elif tag == "sup":
            self.lines[-1].append("^")
        elif tag == "a":
            target = dict(attrs).get("href") or "#"
            if not target.startswith(("#", "@@PLUGINFILE@@")):  # Moodle's own files lie beside the page
                self.links.append(target[:300])
        elif tag == "img":
            formula = dict(attrs).get("data-equation-content")  # Canvas's editor keeps its LaTeX here
            self.lines[-1].append(f"${formula}$" if formula else "")
            self.has_picture |= not formula
        elif tag == "br" or tag in _BLOCKS:
            if tag == "tr":
                self._open["cell"] = self._cells = 0
            self._open["pre"] += tag == "pre"
            self._end_line(even_if_empty=tag == "br")

    def handle_endtag(self, tag: str) -> None:
        if self._is_unseen(tag):
            self._open["unseen"] = max(0, self._open["unseen"] - 1)
            self._skips_heading &= tag != "h1"
        if tag in ("td", "th", "tr", "table"):
            self._open["cell"] = 0
        if tag == "pre":
            self._open["pre"] = max(0, self._open["pre"] - 1)
        if tag in _BLOCKS:
            self._end_line()

    def handle_data(self, data: str) -> None:
        if self._open["unseen"]:
            return
        if not self._open["pre"]:
            data = re.sub(r"[ \t\n]+", " ", data)
            data = data if any(self.lines[-1]) else data.lstrip(" ")
        self.lines[-1].append(data)


def has_markup(text: str) -> bool:
    """`grammar <S -> a>` and `<p> ::= a` have none."""
    return bool(re.search(r"(?i)</(?:p|div|pre|li|tr)>|<br ?/?>", text))


def from_text(text: str, has_picture: bool = False, links: Sequence[str] = ()) -> Typed:
    data = text.replace("\xa0", " ").replace("\u200b", "").strip("\n").rstrip().encode(errors="replace")
    files = [Stored((TYPED,), len(data), partial(BytesIO, data))] if data else []
    gaps = ["the typed text has a picture, which cannot be read"] if has_picture else []
    for link in [*links, *_URL.findall(text)][:1]:
        gaps.append(f"the typed text has a link to {link}, which is not followed")
    return Typed(files, gaps)


def from_html(page: str, skips_heading: bool = False) -> Typed:
    reader = _Text(skips_heading)
    if not has_markup(page):  # from a box without an editor, so its line ends are the student's
        page = page.replace("\n", "<br>")
    try:
        reader.feed(_STRUCK_OUT.sub("", page))
        reader.close()
    except AssertionError:  # as HTMLParser refuses a malformed <![ section
        return Typed([], ["the typed text is not valid HTML"])
    lines = ("".join(line).rstrip(" ") for line in reader.lines)
    text = "\n".join(re.sub(" ?\t ?", "\t", line) for line in lines)
    return from_text(text, reader.has_picture, reader.links)


def text_in(file: Stored, most: int = _LONGEST) -> str:
    try:
        return decode(file.read(most), file.shown).text
    except CflangError:
        raise NotRead("it is not text") from None


def from_page(file: Stored, skips_heading: bool = False) -> Typed:
    try:
        return from_html(text_in(file), skips_heading)
    except NotRead as why:
        return Typed([], [f"the typed text was not read: {why}"])
