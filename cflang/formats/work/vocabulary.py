"""Rows of symbols, read by the names that a grammar or a machine has."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Generic, TypeVar

from cflang.core.errors import Unreadable
from cflang.core.grammar.value import Symbol
from cflang.core.limits import check
from cflang.core.words import EPSILONS, quote
from cflang.syntax.spelling import EPSILON_NAMES, plain
from cflang.syntax.tokens import Text

S = TypeVar("S", bound=Symbol)

_DIGITS = "0123456789"
_LOWERED, _RAISED = "₀₁₂₃₄₅₆₇₈₉", "⁰¹²³⁴⁵⁶⁷⁸⁹"
_POWER = re.compile(rf"\^\{{ *(\d{{1,7}}) *\}}|\^(\d{{1,7}})|([{_RAISED}]{{1,7}})")
_INDICES, _LOWERED_INDICES = _DIGITS + "aehijklmnoprstuvx", _LOWERED + "ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ"
_LOWER, _RAISE_TO_THE_LINE = (
    str.maketrans(_INDICES, _LOWERED_INDICES),
    str.maketrans(_LOWERED_INDICES, _INDICES),
)
_INDEXED = re.compile(r"(.*[^\W\d_])_?([0-9]+)"), re.compile(r"([^\W\d_])_?([^\W_]+)")  # as S12, and as qf
_STRANGER = re.compile(r"[^\W_]'*")
_LIKE_EPSILON = "∈∊Єℇ\x0f"  # the last is TeX's, copied from an old PDF
_PROSE = 3  # so many unknown letters in a row are no slip of the pen


def _other_spellings(symbol: Symbol) -> Iterator[str]:
    name = str(symbol)
    yield plain(name)
    if isinstance(symbol, str):
        yield from (quote(name), f"'{name}'")
    else:
        yield name[1:-1] if name.startswith("<") and name.endswith(">") else f"<{name}>"
    for pattern in _INDEXED:
        if indexed := pattern.fullmatch(name.translate(_RAISE_TO_THE_LINE)):
            stem, index = indexed.groups()
            yield from (stem + index, f"{stem}_{index}", stem + index.translate(_LOWER))


class Vocabulary(Generic[S]):
    """Of two symbols with one name, the first has it. Another spelling counts only where it can mean nothing else."""

    def __init__(self, symbols: Iterable[S], more: Mapping[str, S | None] | None = None) -> None:
        symbols = list(symbols)
        self._meaning: dict[str, S | None] = {str(symbol): symbol for symbol in reversed(symbols) if symbol}
        self._sizes = sorted(set(map(len, self._meaning)), reverse=True)
        others: dict[str, S | None] = {
            text: each for each in symbols if each for text in _other_spellings(each)
        }
        others |= {**dict.fromkeys([*EPSILONS, *EPSILON_NAMES, *_LIKE_EPSILON]), **(more or {})}
        self._meaning |= {text: symbol for text, symbol in others.items() if text and not self.spell(text)}
        self._sizes = sorted(set(map(len, self._meaning)), reverse=True)
        marked = (text for text in self._meaning if len(text) > 1 and not re.fullmatch(r"[\w']+", text))
        self._marked = re.compile("|".join(map(re.escape, sorted(marked, key=len, reverse=True))) or "(?!)")

    def masked(self, chars: str) -> str:
        return self._marked.sub(lambda found: "x" * len(found[0]), chars)

    def _names_at(self, chars: str, at: int) -> Iterator[str]:
        """The longest first."""
        fitting = (chars[at : at + size] for size in self._sizes if at + size <= len(chars))
        return (name for name in fitting if name in self._meaning)

    def _readable(self, chars: str) -> list[bool]:
        """For each position, whether symbols spell the rest."""
        rest = [False] * len(chars) + [True]
        for at in reversed(range(len(chars))):
            is_gap = chars[at].isspace() and rest[at + 1]
            rest[at] = is_gap or any(rest[at + len(name)] for name in self._names_at(chars, at))
        return rest

    def spell(self, chars: str) -> bool:
        return self._readable(chars)[0]

    def _power(self, text: Text, found: re.Match[str]) -> tuple[int, int]:
        """Its value and its end. Where digits are symbols, 0^21^2 is read as LaTeX reads it."""
        digits = found[found.lastindex or 0]
        if not found[2] or len(digits) == 1 or not self.spell(digits[1:]):
            return int(digits.translate(str.maketrans(_RAISED, _DIGITS))), found.end()
        if text.chars.startswith("^", found.end()):
            return int(digits[0]), found.start() + 2
        hint = f"write ^{{{digits}}}, or ^{digits[0]} {digits[1:]}"
        raise Unreadable("it is not clear where this exponent ends", hint, text.place(*found.span()))

    def scan(self, text: Text, whose: str) -> list[S | str | None]:
        """The symbols, with None for an ε. An unknown letter is one too, so that the check can name it."""
        chars, readable, at, strangers = text.chars, self._readable(text.chars), 0, 0
        symbols: list[S | str | None] = []
        while at < len(chars):
            names = list(self._names_at(chars, at))
            if names:
                name = next((name for name in names if readable[at + len(name)]), names[0])
                symbols.append(self._meaning[name])
                at, strangers = at + len(name), strangers if name == "e" else 0  # prose has that letter too
            elif chars[at].isspace():
                at += 1
            elif symbols and (power := _POWER.match(chars, at)):
                times, at = self._power(text, power)
                check("length", len(symbols) + times, "this form")
                symbols[-1:] = symbols[-1:] * times
            elif symbols and isinstance(symbols[-1], str) and chars[at] in _LOWERED:  # id₁ + id₂
                at += 1
            elif (stranger := _STRANGER.match(chars, at)) and (strangers := strangers + 1) < _PROSE:
                symbols.append(stranger[0])
                at = stranger.end()
            else:
                raise _no_symbol(text, at, whose)
        return symbols

    def read(self, text: Text, whose: str) -> tuple[S | str, ...]:
        return tuple(symbol for symbol in self.scan(text, whose) if symbol is not None)


def _no_symbol(text: Text, at: int, whose: str) -> Unreadable:
    words = (found.span() for found in re.finditer(r"\\?\w+", text.chars))
    start, end = next((span for span in words if span[0] <= at < span[1]), (at, at + 1))
    hint = "leave out prose, or put // before it" if text.chars[start:end].isalpha() else ""
    return Unreadable(f"{quote(text.chars[start:end])} is no symbol of {whose}", hint, text.place(start, end))
