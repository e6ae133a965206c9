"""Other ways in which textbooks put a condition, reworded into those that the reader knows."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial

from cflang.formats.setbuilder.patterns import word_variables
from cflang.formats.spelling import DOUBLE_QUOTED

_NUMBERS = ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"]
_HOW_MANY = {"at least": ">=", "at most": "<=", "exactly": "=", "more than": ">", "fewer than": "<"}
_PARTS = {
    "substring": "contains",
    "subword": "contains",
    "factor": "contains",
    "prefix": "starts with",
    "suffix": "ends with",
}


def _count(match: re.Match[str]) -> str:
    number = _NUMBERS.index(match[3]) if match[3] in _NUMBERS else match[3]
    return f"#{match[4]}({match[1]}) {_HOW_MANY[match[2]]} {number}"


def _one_of(name: str, match: re.Match[str]) -> str:
    return (
        "(" + " or ".join(f"{name} = {number}" for number in re.findall(r"\d+", match[1] or match[2])) + ")"
    )


def reworded(text: str, notes: list[str]) -> str:
    def rewrite(pattern: str, new: str | Callable[[re.Match[str]], str], note: str = "") -> None:
        nonlocal text

        def replacement(match: re.Match[str]) -> str:
            if match[0][0] == '"':
                return match[0]
            result = match.expand(new) if isinstance(new, str) else new(match)
            notes.extend([f"read {match[0]} as {result}{note}"] if note else [])
            return result

        text = re.sub(f"{DOUBLE_QUOTED}|{pattern}", replacement, text)

    less, bound = r"(<=|≤|<)", r"(\d+|[a-z]\b)"
    rewrite(
        rf"\b(\d+) *{less} *([a-z]) *, *([a-z]) *{less} *{bound}(?= *(?:$|,|and\b))",
        r"\1 \2 \3 \5 \6 and \1 \2 \4 \5 \6",
        "; for the other reading write `and`",
    )
    rewrite(
        r"\bis (not )?(?:a multiple of|divisible by) (\d+|[a-z]\b)",
        lambda m: f"is {m[1] or ''}multiple {m[2]}",
    )
    rewrite(r" \|\| ", " or ")
    rewrite(r"\b(\w+) divides (\w+|\|\w\|)", r"\2 is multiple \1")
    rewrite(r"\b([a-z]) and ([a-z]) are\b", r"\1, \2 are")
    rewrite(r"(?:∈|\bin) *[ℕN]\^?\+", ">= 1")
    for name in dict.fromkeys(
        re.findall(r"\^[({]?\d*([a-z])", text)
    ):  # a counter that ranges over listed numbers
        listing = rf"\b{name} *(?:(?:∈|in) *\{{([\d, ]+)\}}|= *(\d+(?: *, *\d+)+)(?= *$))"
        rewrite(listing, partial(_one_of, name))
    if not (words := word_variables(text)):
        return text
    w = f"({'|'.join(sorted(map(re.escape, words), key=len, reverse=True))})"
    rewrite(rf"\b[nN]([^\W_])\( *{w} *\)", r"#\1(\2)")
    rewrite(rf"\blen(?:gth)?\( *{w} *\)|\b(?:the )?length of {w}\b", r"|\1\2|")
    rewrite(rf"\b{w} has (odd|even) length", r"|\1| is \2")
    rewrite(rf"\brev(?:erse)?\( *{w} *\)|{w}\^(?:rev\b|\{{rev\}})", r"\1\2^R")
    for mark in ("r", "T"):  # unless it is a counter, which the condition would name
        if not re.search(rf"(?<![\w^]){mark}\b", text):
            rewrite(rf"{w}\^{mark}(?![a-z]{{2}})", r"\1^R")
    if not re.search(r"(?<![\w^])R", text):
        rewrite(rf"{w}R", r"\1^R", '; for a terminal write "R"')
    amount = rf"({'|'.join(_HOW_MANY)}) (\d+|{'|'.join(_NUMBERS)})"
    rewrite(rf"\b{w} (?:contains|has) {amount} (\S)(?:['’]?s)?(?!\w)", _count)
    rewrite(rf"\b{w} (?:contains|has) an (odd|even) number of (\S)['’]?s\b", r"#\3(\1) is \2")
    rewrite(
        rf"\b{w} (?:contains|has) (?:an equal|the same) number of (\S)['’]?s and (\S)['’]?s\b",
        r"#\2(\1) = #\3(\1)",
    )
    rewrite(rf"\b{w} (?:contains|has) more (\S)['’]?s than (\S)['’]?s\b", r"#\2(\1) > #\3(\1)")
    rewrite(r"\bcontains no\b", "does not contain")
    rewrite(r"\bbegin(s?) with\b", r"start\1 with")
    rewrite(r"\b(contains?) the (?:substring|subword)\b| as a (?:substring|subword)\b", r"\1")
    rewrite(
        rf"([^\s|:,]+) is (not )?a ({'|'.join(_PARTS)}) of ([\w^]+)",
        lambda m: f"{m[4]} {m[2] or ''}{_PARTS[m[3]]} {m[1]}",
    )
    rewrite(
        rf"\b{w}( (?:starts with|ends with|contains) \S+ (?:and|or)) (?=starts |ends |contains |does )",
        r"\1\2 \1 ",
    )
    return text
