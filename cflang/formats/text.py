"""A file of plain text: whether it holds rules, a machine or something else, and the language in it."""

from __future__ import annotations

import re
from collections.abc import Mapping

from cflang.core.errors import CflangError, Place
from cflang.core.language import Language
from cflang.formats import kinds
from cflang.formats.notation.reader import read_grammar
from cflang.syntax.spelling import Reading

_START_LINE = r"(?m)(?:^|;)[ \t]*start +\w+ *(?:;|$)"
_STACK = r"(?m)(?:^|;)[ \t]*(?:stack|accept empty)\b|,[^,;\n]*,[^,;\n]*(?:->|→|=)[^;\n]*,"
# Only a text with one of these is looked at as a machine, which spares a grammar that time.
_SIGN_OF_MACHINE = (
    r"(?m)[δΔ𝛿]|[Dd]elta|^[qs]\d+ *(?:-+>|→)"
    r"|^[^\w\n]*(?i:(?:final|accept\w*|end)[ _]?states?|states|transitions|final|accept)\b|\bF *="
    r"|^[^\n>→:]{0,12}\( *\w+ *,|^[^\w\n]*\w+ *,[^\n>→]{0,80}(?:->|→)|^[^\w\n]*\w+ *-+[^\s>-][^\n>]{0,40}-(?:>|→)|= *\(\\?\{"
)


def missing_keyword(text: str) -> str | None:
    """If the text looks like the inside of an automaton's literal, the keyword for it."""
    if not re.search(_START_LINE, text):
        return None
    return "pda" if re.search(_STACK, text) else "nfa"


def read_machine_file(file: Place, options: Mapping[str, str]) -> Reading[Language]:
    from cflang.formats.automata.described import machine_described
    from cflang.formats.automata.reader import read_machine
    from cflang.syntax.machines.described import parse_described

    if not (keyword := missing_keyword(file.text)):
        return machine_described(parse_described(file), options)
    try:
        machine, notes = read_machine(file, keyword)
    except CflangError as error:
        try:
            return machine_described(parse_described(file), options)
        except CflangError:
            raise error from None
    idle = (f"{name}= does not apply to this file, and is ignored" for name in options)
    return Reading(machine, (*notes, *idle))


def _holds(file: Place) -> tuple[bool, bool]:
    """Whether the file describes a machine, and whether it has a grammar too."""
    if re.search(_START_LINE, file.text):
        return True, False
    if not re.search(_SIGN_OF_MACHINE, file.text[:100_000]):
        return False, True
    from cflang.formats.automata.surroundings import holds_grammar, is_machine
    from cflang.syntax.machines.described import parse_described

    try:
        text = parse_described(
            file.at(0, file.text.rfind("\n", 0, 100_000)) if len(file.text) > 100_000 else file
        )
    except CflangError as error:  # a move that cannot be read
        if error.status != 2:
            raise
        return True, bool(re.search(r"(?m)^[^\w\n]*[A-Z<]\S* *(?:->|→|::=|\\to|\\rightarrow)", file.text))
    return is_machine(text), holds_grammar(text)


def _rules(file: Place) -> Reading[Language]:
    """Rules may stand in a file of another kind, but `x = 1` and `p->next` in a program are none."""
    kind = kinds.likely_kind(file)
    if kind == "a table" and re.search(r"\w[ &]*(?:->|→|::=|\\to|\\rightarrow)", file.text):
        kind = None
    try:
        grammar, notes = read_grammar(file, in_file=True)
    except CflangError as error:
        if kind and error.status == 2:
            raise kinds.refusal(file, kind) from None
        raise
    if kind in (None, "a table") or not any(note.startswith("skipped") for note in notes):
        return Reading(grammar, notes)
    if not re.search(r"(?m)^[^\w\n]*\w+>? +(?:->|→|::=) |^ *[A-Z] *(?:->|→)", file.text):
        raise kinds.refusal(file, str(kind))
    return Reading(
        grammar, (f"{file.file} looks like {kind}; only the lines that look like rules were read", *notes)
    )


def read_plain(file: Place, options: Mapping[str, str]) -> Reading[Language]:
    if kind := kinds.data_kind(file):
        raise kinds.refusal(file, kind)
    has_machine, has_grammar = _holds(file)
    if not has_machine:
        return _rules(file)
    if not has_grammar:
        try:
            return read_machine_file(file, options)
        except CflangError as error:
            kind = kinds.likely_kind(file)
            if error.status == 2 and kind and kind != "a table":
                raise kinds.refusal(file, kind) from None
            raise
    try:
        grammar, notes = _rules(file)
    except CflangError as error:
        error.hint = "this file seems to hold rules and a machine; format=machine reads the machine"
        raise
    return Reading(
        grammar, ("read the rules, and not the machine beside them; format=machine reads that", *notes)
    )
