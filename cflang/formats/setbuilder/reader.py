"""A whole set-builder."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping

from cflang.core.errors import CflangError, Place
from cflang.core.language import Language
from cflang.core.limits import check
from cflang.core.setbuilder.terms import term
from cflang.core.setbuilder.value import SetBuilder
from cflang.formats.setbuilder.conditions import ConditionReader
from cflang.formats.setbuilder.patterns import (
    IN,
    KEYWORDS,
    NAME,
    as_typed,
)
from cflang.formats.spelling import Reading


def _read(
    text: str, language: Callable[[str], tuple[Language, str]], numbers: Mapping[str, int]
) -> Reading[SetBuilder]:
    reader = ConditionReader(text, language, numbers)
    bar = r"(?<!\^)\||:"
    pattern, conditions = reader.pattern(rf"{bar}|(?<!\w){IN}|∈"), []
    if reader.take(IN):
        conditions.append(reader.membership([pattern], bar))
    if not reader.take(bar):
        raise reader.fail("`|`")
    conditions.append(reader.conditions())
    if text[reader.at :].strip():
        raise reader.fail("`and`, `or` or a comma")
    domains: dict[str, Language] = {}
    rest = []
    for part in term("and", *conditions).conjuncts():
        if part.kind == "in" and part.args[0].kind == "word" and part.args[0].args[0] not in domains:
            domains[part.args[0].args[0]] = part.args[1]
        else:
            rest.append(part)
    if loose := [name for name in reader.words if name not in domains]:
        raise CflangError(
            f"{loose[0]} needs a set to range over, outside any `or` or `not`", f"add {loose[0]} in {{a,b}}*"
        )
    condition = term("and", *rest)
    if both := [name for name in condition.leaves("name") if name in pattern.leaves("symbol")]:
        hint = f"for a word add {both[0]} in {{a,b}}*; for a counter write a^{both[0]}"
        raise CflangError(f"{both[0]} is a symbol before the bar and a number after it", hint)
    for (start, end), new in sorted(reader.edits.items(), reverse=True):
        text = text[:start] + new + text[end:]
    return Reading(
        SetBuilder(f"{{ {text.strip()} }}", pattern, domains, condition, reader.counts), tuple(reader.notes)
    )


def read_set_builder(
    place: Place, language: Callable[[str], tuple[Language, str]], numbers: Mapping[str, int]
) -> Reading[SetBuilder]:
    """`language` evaluates the text after `in`, and gives with it a text that names nothing of the script.

    `numbers` are the script's. One is a constant here unless it stands both in an exponent and after the bar.
    """
    text = as_typed(place.text[1:-1]).rstrip("\\")
    check("nesting", len(re.findall(r"[-+*^%!]|\bnot\b", text)) // 10, "this set-builder")
    front, back = [*re.split(r"(?<!\^)\||:", text, maxsplit=1), ""][:2]
    counters = set(re.findall(NAME, front)) & set(re.findall(NAME, re.sub(KEYWORDS, "", back)))
    return _read(text, language, {name: value for name, value in numbers.items() if name not in counters})
