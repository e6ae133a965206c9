"""Text made safe for a terminal: no control characters, and nothing that its encoding lacks."""

from __future__ import annotations

import unicodedata

_ASCII = {
    "→": "->", "⇒": "=>", "ε": "eps", "∅": "{}", "∪": "|", "∩": "&", "·": ".", "−": "-", "¬": "~", "∈": "in",
    "∉": "not in", "≠": "!=", "⊆": "<=", "⊇": ">=", "≤": "<=", "≥": ">=", "…": "...", "⁺": "+", "ⁿ": "^n", "ᵐ": "^m",
    "ⁱ": "^i", "⁻": "^-", "¹": "1", "∞": "infinite", "⊥": "_|_", "Σ": "Sigma", "δ": "delta", "α": "alpha",
    "β": "beta", "λ": "lambda", "›": ">", "✓": "ok", "✗": "x", "•": "*", "×": "x", "≡": "==", "⊢": "|-", "∂": "d",
    "─": "-", "│": "|", **dict.fromkeys("┌┐└┘├┤┬┴┼", "+"),
}  # fmt: skip


def visible(text: str) -> str:
    """Control characters, and those that reorder text, written as escapes."""
    if text.isprintable():
        return text
    text = text.replace("\t", " ").replace("\xa0", " ")
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def encodable(text: str, encoding: str) -> str:
    def spelt(char: str) -> str:
        if char.encode(encoding, "ignore"):
            return char
        plain = unicodedata.normalize("NFKC", char)
        return _ASCII.get(char) or (plain if plain.isascii() else ascii(char)[1:-1])

    if not text.isascii():
        return text.translate({ord(char): spelt(char) for char in set(text)})
    return text
