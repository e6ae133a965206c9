"""Answers in plain text that are no grammar or machine, and several answers in one text."""

from __future__ import annotations

import re
from collections.abc import Collection

from cflang.core.errors import Place
from cflang.core.verdict import Verdict
from cflang.formats.cyk_table.rows import rows_of_file
from cflang.formats.detect import format_of
from cflang.formats.regex import read_regex
from cflang.lang.values import Value, WordValue


def short_answer(file: Place, name: str, kind: str | None, notes: list[str]) -> Value:
    """Text, a table, or a word, a number, a regex, a yes or a no on a line of its own. None for any other file."""
    if kind == "text":
        named = re.match(rf"\s*{re.escape(name)} *(?:=|:) *(?=[\"“]|\n)", file.text)
        return _unquoted(file.at(named.end() if named else 0, len(file.text)))
    if kind == "table":
        return [[WordValue.typed(cell) for cell in row] for row in rows_of_file(file)]
    line = re.fullmatch(rf"\s*(?:{re.escape(name)} *[=:] *)?([\"“]?)(.*?)[\"”]?\s*", file.text)
    if not line or not file.text.strip() or format_of(file) == "jflap":
        return None
    if kind == "regex":
        regex, more = read_regex(file.at(*line.span(2)))
        notes += more
        return regex
    return _one_line(line[2], is_word=kind == "word" or bool(line[1] and not kind))


def _unquoted(text: Place) -> WordValue:
    if quoted := re.fullmatch(r'\s*["“]([^"“”]*)["”]\s*', text.text):
        text = text.at(*quoted.span(1))
    return WordValue.typed(text.text, text)


def _one_line(text: str, is_word: bool) -> Value:
    if is_word:
        return WordValue.typed("" if text in ("eps", "epsilon") else text)
    if text.lower().rstrip(".") in ("yes", "no", "true", "false"):
        return Verdict(text[0] in "yYtT")
    return int(text) if re.fullmatch("[0-9]{1,4000}", text) else None


def labelled_part(file: Place, name: str, asked: Collection[str]) -> Place | None:
    """What follows `G:` or `G =` at the start of a line, up to the label of another answer."""
    names = "|".join(map(re.escape, asked))
    labels = list(re.finditer(rf"(?m)^[ \t]*({names})[ \t]*(?::(?![:=])|=(?![>=]))[ \t]*", file.text))
    ends = [label.start() for label in labels[1:]] + [len(file.text)]
    parts = [file.at(label.end(), end) for label, end in zip(labels, ends) if label[1] == name]
    return parts[0] if len(parts) == 1 else None
