"""The lines of a student's work, without what only styles or frames it.

Any mark may also be a symbol of the grammar, and then it is that symbol.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import Protocol

from cflang.core.errors import Unreadable
from cflang.syntax.spelling import Respelling
from cflang.syntax.tokens import Text


class Symbols(Protocol):
    def spell(self, chars: str) -> bool:
        """Whether the text is a row of symbols."""

    def masked(self, chars: str) -> str:
        """With a letter for each character of a symbol that has several, and a mark among them."""


_GROUP = r"\{(?:[^{}]|\{[^{}]*+\})*+\}"
_ARROWS = {
    "implies": "⇒", "Longrightarrow": "⇒", "Rightarrow": "⇒", "derives": "⇒", "yields": "⇒", "rightarrow": "→",
    "to": "→", "vdash": "⊢",
}  # fmt: skip
_ARROW = rf"\\(?:{'|'.join(_ARROWS)})(?![a-zA-Z])"
_MARKUP = re.compile(
    rf"(?P<layout>\\begin\{{(?:tabular|array)\}}(?:\[\w\])?{_GROUP}|\\(?:begin|end)\{{[\w*]+\}}|^ *```\w*"
    r"|\\(?:hline|toprule|midrule|bottomrule|centering|Tree)(?![a-zA-Z])|\\[ \[\]()]|&nbsp;|\u0332)"
    r"|(?P<row>\\\\(?:\[\w+\])?|<br */?>)"
    r"|(?P<style>\\(?:underline|uline|boldsymbol|bm|operatorname|text\w*|math\w+)\{)(?P<styled>[^{}]*+)\}"
    rf"|\\(?:overset|stackrel|(?P<under>underset))(?P<label>{_GROUP})\{{ *(?P<labelled>{_ARROW}) *\}}"
    rf"|\\x[Rr]ightarrow(?:\[(?P<below>[^][]*+)\])?(?P<above>{_GROUP})"
    rf"|(?P<arrow>{_ARROW})|\\[$&]|(?P<mark>\*\*|[$`&])|\\(?P<escaped>[*+])"
    r"|(?P<end>\\dashv)|(?P<prime>\^(?:\\prime|\{ *(?:\\prime|') *\}))|(?P<pasted>[\uf0de\uf0e8])",
    re.MULTILINE,
)
_SIGNS = {"row": "\n", "end": "⊣", "prime": "'", "pasted": "⇒"}  # the last from a word processor's fonts
_FRAME = re.compile(r"(?=.*(?:--|==|:-|-:|\|-\||[─━═]))[-+=:|\s─-╿]++")


def _labelled(arrow: str, above: str, below: str) -> str:
    def label(sign: str, text: str) -> str:
        bare = re.sub(r"\\(?:text|math)\w*|[{} ]", "", text).replace("\\ast", "*")
        return f"{'_' if bare.isalpha() else sign}{{{bare}}}" if bare else ""

    return f"{arrow}{label('^', above)}{label('_', below)} "


def _arrow(found: re.Match[str]) -> str:
    if found["above"]:
        return _labelled("⇒", found["above"], found["below"] or "")
    if found["labelled"]:
        labels = ("", found["label"]) if found["under"] else (found["label"], "")
        return _labelled(_ARROWS[found["labelled"][1:]], *labels)
    return _ARROWS[found["arrow"][1:]]


def _meaning_of_mark(mark: str, chars: str, symbols: Symbols) -> str:
    if mark == "&":
        is_layout = "\\\\" in chars or "\\begin" in chars or not symbols.spell("&")
        return ("|" if "{tabular}" in chars or "{array}" in chars else " ") if is_layout else mark
    if mark == "$" and ("\\$" in chars or re.search(r"(?m)^\s*\$[A-Z\\].*\$", chars)):
        return ""
    return mark if symbols.spell(mark) else ""


def _respellings(chars: str, symbols: Symbols) -> Iterator[Respelling]:
    marks = {mark: _meaning_of_mark(mark, chars, symbols) for mark in ("**", "$", "`", "&")}
    for found in _MARKUP.finditer(symbols.masked(chars)):
        start, end = found.span()
        if found["style"]:
            yield from (Respelling(*found.span("style"), ""), Respelling(end - 1, end, ""))
        elif found["above"] or found["labelled"] or found["arrow"]:
            yield Respelling(start, end, _arrow(found))
        elif found["mark"]:
            yield Respelling(start, end, marks[found["mark"]])
        elif found["layout"]:
            yield Respelling(start, end, "" if found[0] == "\u0332" else " ")
        elif found.lastgroup:
            yield Respelling(start, end, found["escaped"] or _SIGNS[found.lastgroup])


def _with_dividers(line: Text) -> Text:
    """The tabs of a spreadsheet as bars."""
    tabs = re.finditer("\t", line.chars)
    return line.respelled([Respelling(*tab.span(), "|") for tab in tabs])


def unnumbered(lines: Sequence[Text]) -> Sequence[Text]:
    """Numbers that count the lines are no symbols, even where digits are."""
    found = [each for line in lines if (each := re.match(r"\s*(\d{1,6})\s+(?=\S)", line.chars))]
    numbers = [int(each[1]) for each in found]
    if len(lines) < 2 or numbers not in (list(range(len(lines))), list(range(1, len(lines) + 1))):
        return lines
    return [line.part(each.end(), len(line.chars)) for line, each in zip(lines, found)]


def _is_blank(line: Text, symbols: Symbols) -> bool:
    chars = line.chars.strip()
    is_comment = chars.startswith(("#", "%", "//")) and not symbols.spell(chars[0])
    return not chars or is_comment or bool(_FRAME.fullmatch(chars) and not symbols.spell(chars))


def written_lines(
    texts: Sequence[Text], symbols: Symbols, work: str, tabs_divide: bool = False
) -> list[Text]:
    """Without empty lines, comments and the rules of a table."""
    lines = []
    for text in texts:
        plain = text.respelled(list(_respellings(text.chars, symbols)))
        for line in plain.cut([found.span() for found in re.finditer("\r?\n", plain.chars)]):
            if not _is_blank(line, symbols):
                lines.append((_with_dividers(line) if tabs_divide else line).as_typed())
    lines = [line for line in lines if line.chars.strip()]
    if not lines:
        raise Unreadable(f"there is no {work} here", "", texts[0].origin if texts else None)
    return lines
