"""Any text in a form that pdflatex prints as it stands."""

from __future__ import annotations

import unicodedata
from functools import cache

_TEXT = {
    **{mark: "\\" + mark for mark in "#$%&_{}"},
    # Braces keep these out of ligatures, and from being read as the arguments of \\.
    **{mark: f"{{{mark}}}" for mark in "-,[]*"},
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "<": r"\textless{}",
    ">": r"\textgreater{}", "|": r"\textbar{}", '"': r"\textquotedbl{}", "'": r"\textquotesingle{}",
    "`": r"\textasciigrave{}", "…": r"\dots{}", "–": r"\textendash{}", "—": r"\textemdash{}", "›": r"\guilsinglright{}",
    "“": r"\textquotedblleft{}", "”": r"\textquotedblright{}", "„": r"\quotedblbase{}", "‘": r"\textquoteleft{}",
    "’": r"\textquoteright{}", "«": r"\guillemotleft{}", "»": r"\guillemotright{}", "§": r"\S{}", "€": r"\texteuro{}",
    "£": r"\pounds{}", "°": r"\textdegree{}", "¿": r"\textquestiondown{}", "¡": r"\textexclamdown{}", "¢": r"\textcent{}",
    "ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "æ": r"\ae{}", "Æ": r"\AE{}", "œ": r"\oe{}", "Œ": r"\OE{}", "ł": r"\l{}",
    "Ł": r"\L{}", "ı": r"\i{}", "đ": r"\dj{}", "ð": r"\dh{}", "þ": r"\th{}",
    "─": "{-}", "│": r"\textbar{}", **dict.fromkeys("┌┐└┘├┤┬┴┼", "+"),
}  # fmt: skip
_MATH = {
    "→": "rightarrow", "⟶": "rightarrow", "←": "leftarrow", "↦": "mapsto", "⇒": "Rightarrow", "⇔": "Leftrightarrow",
    "ε": "varepsilon", "ϵ": "epsilon", "λ": "lambda", "Λ": "Lambda", "∅": "emptyset", "∪": "cup", "∩": "cap",
    "·": "cdot", "⋅": "cdot", "∘": "circ", "•": "bullet", "¬": "neg", "∈": "in", "∉": "notin", "≠": "neq", "≡": "equiv",
    "⊆": "subseteq", "⊇": "supseteq", "⊊": "subsetneq", "⊋": "supsetneq", "⊂": "subset", "⊃": "supset", "≤": "leq",
    "≥": "geq", "∞": "infty", "⊥": "bot", "⊤": "top", "⊢": "vdash", "⊣": "dashv", "✓": "checkmark", "✗": "times",
    "×": "times", "÷": "div", "±": "pm", "∧": "wedge", "∨": "vee", "∀": "forall", "∃": "exists", "∣": "mid", "∗": "ast",
    "∖": "setminus", "⟨": "langle", "⟩": "rangle", "′": "prime", "□": "square", "ℕ": "mathbb{N}", "−": "mathord{-}",
}  # fmt: skip
_GREEK = (
    "alpha beta gamma delta zeta eta theta iota kappa mu nu xi pi rho sigma tau upsilon phi chi psi omega "
)
_GREEK += "Gamma Delta Theta Xi Pi Sigma Upsilon Phi Psi Omega"
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327\u0328", "`'^~=u.\"rHvck")
)


@cache
def _character(char: str) -> str:
    if char in _TEXT or " " <= char <= "~":
        return _TEXT.get(char, char)
    if char in _MATH:
        return rf"\ensuremath{{\{_MATH[char]}}}"
    *kind, name = unicodedata.name(char, "?").split()
    name = name.capitalize() if "CAPITAL" in kind else name.lower()
    if kind[:1] == ["GREEK"] and len(kind) == 3 and name in _GREEK.split():
        return rf"\ensuremath{{\{name}}}"
    base, *marks = list(unicodedata.normalize("NFD", char))
    if base.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
        return rf"\{_ACCENTS[marks[0]]}{{{base}}}"
    if (plain := unicodedata.normalize("NFKC", char)) != char:
        shift = unicodedata.decomposition(char).partition(" ")[0]
        command = {"<super>": r"\textsuperscript", "<sub>": r"\textsubscript"}.get(shift, "")
        return f"{command}{{{tex(plain)}}}"
    return rf"\fbox{{\tiny U+{ord(char):04X}}}"  # pdflatex's fonts have no such character


def tex(text: str) -> str:
    """A long run of characters may break, both on the page and in the source."""
    words = (
        "\\allowbreak%\n".join("".join(map(_character, word[at : at + 12])) for at in range(0, len(word), 12))
        if len(word) > 24
        else "".join(map(_character, word))
        for word in text.split(" ")
    )
    return " ".join(words)
