"""The lines of a table, without what only draws or styles it."""

from __future__ import annotations

import re

from cflang.syntax.spelling import Respelling
from cflang.syntax.tokens import Text

_ARGUMENT = r"\{(?:[^{}]|\{[^{}]*+\})*+\}"
_MARKUP = re.compile(
    rf"(?P<layout>\\begin\{{(?:tabular|array)\}}(?:\[\w\])?{_ARGUMENT}|\\(?:begin|end)\{{[\w*]+\}}(?:\[[\w!]+\])?"
    rf"|\\(?:cline|hhline|cellcolor|caption|label|documentclass|usepackage){_ARGUMENT}"
    r"|\\(?:hline|toprule|midrule|bottomrule|centering|q?quad)(?![a-zA-Z])|\\[,;: \[\]()]|<br */?>|&nbsp;)"
    rf"|(?P<style>\\multicolumn\{{\d+\}}{_ARGUMENT}|\\(?:text|math)[a-z]*+(?=\{{))"
    r"|(?P<subscript>_\{\w+\})"
    r"|(?P<nothing>\\(?:emptyset|varnothing|empty|[pP]hi|O|o|(?:var)?epsilon)(?![a-zA-Z]))"
    r"|(?P<escaped>\\[{}_])|(?P<silent>[$`]|\*\*)|(?P<brace>[{}])|\\\\"
)
_NO_ROW = re.compile(r"\s*+(?:[#%].*|```\w*\s*|[-|\s]*+[+=:][-+=:|\s]*+|(?=.*[─━═])[-+\s─-╿]++)")
_LATEX_ROW_END = re.compile(r"\\\\(?:\[\w+\])?")


def _respellings(chars: str) -> list[Respelling]:
    changes: list[Respelling] = []
    is_argument: list[bool] = []  # for each open brace, whether it only holds what a command styles
    style_ends = -1
    for mark in _MARKUP.finditer(chars):
        meaning = mark[0]
        match mark.lastgroup:
            case "layout":
                meaning = " "
            case "style":
                meaning, style_ends = "", mark.end()
            case "subscript":
                meaning = f"_{mark[0][2:-1]}"
            case "nothing":
                meaning = "∅"
            case "escaped":
                meaning = mark[0][1]
            case "silent":
                meaning = ""
            case "brace" if mark[0] == "{":
                is_argument.append(mark.start() == style_ends)
                meaning = "" if is_argument[-1] else "{"
            case "brace" if is_argument and is_argument.pop():
                meaning = ""
        if meaning != mark[0]:
            changes.append(Respelling(*mark.span(), meaning))
    return changes


def plain(text: Text) -> Text:
    return text.respelled(_respellings(text.chars))


def is_row(line: Text) -> bool:
    """Comments, fences and the lines of a frame are none. Dashes alone may be empty cells, so they are left in."""
    return not _NO_ROW.fullmatch(line.chars)


def _cut(text: Text, ends: re.Pattern[str]) -> list[Text]:
    return text.cut(mark.span() for mark in ends.finditer(text.chars))


def lines_of(file: Text) -> list[Text]:
    """In LaTeX a row ends at \\\\, wherever the lines break."""
    if _LATEX_ROW_END.search(file.chars):
        remarks = re.finditer(r"(?m)(?<!\\)%.*|^ *```\w*|^ *#.*", file.chars)
        file = file.respelled([Respelling(*remark.span(), "") for remark in remarks])
        lines = _cut(plain(file), _LATEX_ROW_END)
    else:
        lines = [plain(line) for line in _cut(file, re.compile("\n")) if is_row(line)]
    return [line for line in lines if line.chars.strip(" \n") and is_row(line)]
