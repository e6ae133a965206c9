"""What all the readers share: quotes, look-alike characters, LaTeX names, and the end of a `<…>` literal."""

from __future__ import annotations

import re
import unicodedata
from typing import Generic, NamedTuple, TypeVar

T = TypeVar("T", covariant=True)


class Reading(NamedTuple, Generic[T]):
    """A value, and a line for each choice made between two readings."""

    value: T
    notes: tuple[str, ...] = ()


# What `\name` stands for: on Tab in the shell, in scripts, and in text pasted from LaTeX.
LATEX = {
    "cup": "∪", "cap": "∩", "cdot": "·", "circ": "·", "setminus": "−", "neg": "¬", "lnot": "¬", "in": "∈",
    "notin": "∉", "ne": "≠", "neq": "≠", "subseteq": "⊆", "supseteq": "⊇", "le": "≤", "leq": "≤", "ge": "≥",
    "geq": "≥", "emptyset": "∅", "varnothing": "∅", "infty": "∞", "to": "→", "rightarrow": "→",
    "longrightarrow": "→", "mapsto": "→", "Rightarrow": "⇒", "mid": "|", "vert": "|", "eps": "ε", "epsilon": "ε",
    "varepsilon": "ε", "lambda": "λ", "Lambda": "Λ", "delta": "δ", "Sigma": "Σ", "bot": "⊥", "inv": "⁻¹",
    "land": "∧", "wedge": "∧", "lor": "∨", "vee": "∨", "times": "×", "ast": "*", "prime": "'", "ldots": "…",
    "dots": "…", "cdots": "…", "langle": "<", "rangle": ">",
}  # fmt: skip

EPSILON_NAMES = frozenset({"ε", "λ", "eps", "epsilon", "lambda"})

# After a backslash a quote opens only a short text, or an unclosed line of \" would be searched from each of them.
DOUBLE_QUOTED = r'(?:(?<!\\)"(?:[^"\\\n]|\\.)*+"|"(?:[^"\\\n]|\\.){0,60}+")'
SINGLE_QUOTED = r"(?:(?<!\\)'(?:[^'\\\n]|\\.)*+'|'(?:[^'\\\n]|\\.){0,60}+')"
# `<noun phrase>`, or `<"any text">` for a name that has no other spelling.
ANGLED = rf"<{DOUBLE_QUOTED}>|<[^\W\d][\w \-'/.]{{0,200}}(?<![ \-])>"
# A script may have a name `ebnf` and compare it with <, so the literal is known by the rule that follows.
EBNF_KEYWORD = (
    r"ebnf(?=\s*<[ \t]*(?:$|[\n#%/>]|\(\*|\d+[.)] "
    r"|(?:<[^<>\n]+>|[^\W\d][\w' -]{0,200})(?<! ) *(?:-+>|→|⟶|\\to|\\rightarrow|:|=(?!=))))"
)

_LOOK_ALIKES = {
    **dict.fromkeys("“”„‟″«»", '"'),
    **dict.fromkeys("‘’‚‛′", "'"),
    **dict.fromkeys("\t\xa0\u2002\u2003\u2009\u200a\u202f\u3000\f\v", " "),
    **dict.fromkeys("\u200b\u200c\u200d\u2060\ufeff\xad", ""),
    **dict.fromkeys("∣│¦", "|"),
    **dict.fromkeys("−–—‐‑", "-"),
    **dict.fromkeys("ϵɛƐ", "ε"),
    **dict.fromkeys("⟶➝➔➜⭢\uf0ae\uf0e0", "→"),
    "∗": "*", "⟨": "<", "⟩": ">", "ℎ": "h", "\uf065": "ε", "\uf06c": "λ",
}  # fmt: skip


def look_alike(char: str) -> str:
    """The character that would be typed for this one, or nothing for one that cannot be seen."""
    if "\U0001d400" <= char <= "\U0001d7ff" or "\uff01" <= char <= "\uff5e":  # maths italics, full width
        char = unicodedata.normalize("NFKC", char)
    return _LOOK_ALIKES.get(char, char)


class Respelling(NamedTuple):
    """What a stretch of text stands for."""

    start: int
    end: int
    meaning: str


_IN_NOTES = {"Gamma": "Γ", "Delta": "Δ", "ni": "∋", "vdash": "⊢", "lbrace": "{", "rbrace": "}"}
_SILENT = ("left", "right", "big", "Big", "bigl", "bigr", "nonumber", "notag")
_FONT = r"\\(?:text\w*|math\w+|mbox|emph)\{"
_COMMAND = (
    rf"|(?P<font>{_FONT})(?=[^{{}}]*\}})"
    rf"|(?P<subscript>(?:(?<!\\)\\)?_\{{)(?=(?P<index>(?:\w|{_FONT}\w*\}})+)\}})"
    r"|(?P<closing>(?<! ) +(?=\\rangle))|\\(?P<name>[A-Za-z]+) *"
    r"|(?<!\\)\\(?:(?P<space>[,;:!])|(?P<escaped>[#$%&_{}]))"
)
_FOREIGN = rf"{DOUBLE_QUOTED}|'\\+'|(?P<foreign>[A-Za-z=<>]?[^\0-\x08\n\r-\x7f]+)"


def _characters(text: str, start: int) -> list[Respelling]:
    typed = "".join(map(look_alike, text))
    if not unicodedata.is_normalized("NFC", typed):  # an accent that stands apart from its letter
        return [Respelling(start, start + len(text), unicodedata.normalize("NFC", typed))]
    changed = ((at, char) for at, char in enumerate(text, start) if look_alike(char) != char)
    return [Respelling(at, at + 1, look_alike(char)) for at, char in changed]


def _command(match: re.Match[str]) -> list[Respelling]:
    start, end = match.span()
    if match["font"]:
        brace = match.string.index("}", end)
        return [Respelling(start, end, ""), Respelling(brace, brace + 1, "")]
    if match["subscript"]:
        brace = match.end("index")
        return [Respelling(start, end, "_"), Respelling(brace, brace + 1, "")]
    if match["closing"]:
        return [Respelling(start, end, "")]
    if match["escaped"]:
        return [Respelling(start, end, match["escaped"])]
    name = match["name"]
    if match["space"] or name in ("quad", "qquad", "enspace"):
        return [Respelling(start, end, " ")]
    if name in _SILENT:
        return [Respelling(start, end, "")]
    if name in _IN_NOTES:
        return [Respelling(start, match.end("name"), _IN_NOTES[name])]
    if name in ("langle", "rangle", "prime"):  # the blanks after these only end the command
        return [Respelling(start, end, LATEX[name])]
    return [Respelling(start, match.end("name"), LATEX[name])] if name in LATEX else []


def respellings(line: str) -> list[Respelling]:
    """What was pasted from a PDF, a word processor or LaTeX, from left to right. Quoted text is spared."""
    has_commands = "\\" in line or "_{" in line
    if not has_commands and line.isascii() and line.isprintable():
        return []
    found = []
    for match in re.finditer(_FOREIGN + _COMMAND if has_commands else _FOREIGN, line):
        if match["foreign"]:
            found += _characters(match[0], match.start())
        elif match.lastgroup:
            found += _command(match)
    return sorted(found)


def plain(line: str) -> str:
    """A line as if typed, for text whose places are not needed."""
    parts, at = [], 0
    for start, end, meaning in respellings(line):
        parts += [line[at:start], meaning]
        at = end
    return "".join(parts) + line[at:]


_ESCAPE = r"""\\(["'\\])|\\u(?![dD][89a-fA-F])([0-9a-fA-F]{4})"""


def _escaped(match: re.Match[str]) -> str:
    return match[1] or chr(int(match[2], 16))


def escapes(text: str) -> list[Respelling]:
    """Those between the quotes of a string literal."""
    return [Respelling(*match.span(), _escaped(match)) for match in re.finditer(_ESCAPE, text)]


def unquote(literal: str) -> str:
    """The text of a string literal. Other backslashes stay, as in a Windows path."""
    text = literal[1:-1]
    return re.sub(_ESCAPE, _escaped, text) if "\\" in text else text


_SKIPPED = (
    rf"""(?m:^[ \t]*\#(?!\s*(?:->|→)).*)|'"'|"\\"(?=[\s|>])|{DOUBLE_QUOTED}|[“„][^“”"\n]*[”“"]|['‘][<>]=?['’]"""
    rf"""|(?<![\w'’])(?:{SINGLE_QUOTED}(?!\w)|‘[^’\n]*’)|[-=−–—]>|{ANGLED}"""
)


def literal_end(source: str, start: int, nested: bool = False) -> int | None:
    """Where the `>` stands that closes a literal whose text begins at `start`.

    With `nested`, literals inside it are passed over.
    """
    opening = (
        rf"|(?P<open>\b(?:grammar|{EBNF_KEYWORD}|pda|dfa|nfa|hom|subst)\s*<)"
        r"|\{(?:[^{}<\n]|<=|< |\{[^{}]*\})*\}"
        if nested
        else ""
    )
    depth = 1
    for match in re.compile(f"(?P<close>>){opening}|{_SKIPPED}").finditer(source, start):
        depth += {"open": 1, "close": -1}.get(match.lastgroup or "", 0)
        if not depth:
            return match.start()
    return None
