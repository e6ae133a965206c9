"""Patterns, arithmetic and conditions, and their values when only ranges of the counters are known."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from itertools import count
from math import ceil, factorial, inf, isqrt
from typing import Any, NamedTuple

from cflang.core.languages.membership import accepts
from cflang.core.limits import Meter, check
from cflang.core.words import Word


class Term(NamedTuple):
    """A node of a set-builder. The kinds, with their arguments:

    patterns    symbol(a)  word(w)  seq(patterns…)  repeat(pattern, number)  mirror(pattern)
    numbers     number(k)  name(n)  + − * / % ^ max min (two numbers)  !, abs, next prime (number)
    conditions  < ≤ = (two numbers)  and, or (conditions…)  not(condition)  prime, square (number)
                same, contains, starts, ends (two patterns)  in(pattern, language)

    The names |w| and #a(w) stand for the length of a word variable and a count of symbols in it.
    """

    kind: str
    args: tuple[Any, ...] = ()

    def walk(self) -> Iterator[Term]:
        yield self
        for argument in self.args:
            if isinstance(argument, Term):
                yield from argument.walk()

    def leaves(self, kind: str) -> list[str]:
        return list(dict.fromkeys(term.args[0] for term in self.walk() if term.kind == kind))

    def conjuncts(self) -> list[Term]:
        return [part for each in self.args for part in each.conjuncts()] if self.kind == "and" else [self]


def term(kind: str, *args: object) -> Term:
    return Term(kind, args)


ON_WORDS = ("same", "contains", "starts", "ends", "in")
Number = int | Fraction | float  # a float is ±∞
Range = tuple[Number, Number]
Ranges = Mapping[str, Range]
Words = Mapping[str, Word]
ANY_COUNT: Range = (0, inf)
_HUGE = 10**40


def size(pattern: Term, only: str | None = None) -> Term:
    """The number of symbols in a pattern, or of those equal to `only`."""
    match pattern:
        case Term("symbol", (symbol,)):
            return term("number", int(only in (None, symbol)))
        case Term("word", (name,)):
            return term("name", f"|{name}|" if only is None else f"#{only}({name})")
        case Term("mirror", (inner,)):
            return size(inner, only)
        case Term("repeat", (inner, times)):
            each = size(inner, only)
            if any(part.kind == "−" for part in times.walk()):  # so that its range starts at 0
                times = term("abs", times)
            return (
                times
                if each == term("number", 1)
                else each
                if each == term("number", 0)
                else term("*", each, times)
            )
    parts = [size(part, only) for part in pattern.args]
    constant = sum(part.args[0] for part in parts if part.kind == "number")
    parts = [part for part in parts if part.kind != "number"]
    total = term("number", constant) if constant or not parts else parts.pop()
    for part in parts:
        total = term("+", total, part)
    return total


def _loose(low: Number, high: Number) -> Range:
    """Widened where huge, so that it can meet ∞ as a float."""
    return -inf if low < -_HUGE else min(low, _HUGE), inf if high > _HUGE else max(high, -_HUGE)


def _power(base: Number, exponent: Number) -> Number:
    if base in (0, 1) or exponent == 0:
        return base if exponent > 0 else 1
    if exponent < 0 or exponent != int(exponent):
        return Fraction(1, 3)  # no whole number, and so no number of repeats
    check("length", abs(int(base)).bit_length() * exponent, "a number in this set-builder")
    power: Number = base ** int(exponent)
    return power


_EXACT: dict[str, Callable[[Any, Any], Number]] = {
    "+": operator.add, "−": operator.sub, "*": operator.mul, "^": _power, "/": lambda a, b: Fraction(a) / b,
    "%": lambda a, b: a % b if b else a, "max": max, "min": min,
}  # fmt: skip


def _between(kind: str, a: Range, b: Range) -> Range:
    (a0, a1), (b0, b1) = _loose(*a), _loose(*b)
    if kind in ("max", "min"):
        return _EXACT[kind](a0, b0), _EXACT[kind](a1, b1)
    if kind == "+":
        return a0 + b0, a1 + b1
    if kind == "−":
        return a0 - b1, a1 - b0
    if kind in "*/":
        corners = [
            x and y and (x * y if kind == "*" else x * Fraction(1, int(y)))
            for x in (a0, a1)
            for y in (b0, b1)
        ]
        return min(corners), max(corners)
    if kind == "%":
        return (0, b1) if b0 > 0 else (-inf, inf)
    if a0 < 0 or b0 < 0:
        return -inf, inf
    low = int(a0) ** int(min(b0, 140)) if a0 >= 1 else 0
    return low, inf if a1 == inf or b1 > 140 else (int(a1) + (a1 % 1 > 0)) ** (int(b1) + (b1 % 1 > 0)) or 1


def _factorial(low: Number, high: Number) -> Range:
    if low == high:
        check("length", 20 * low, "a number in this set-builder")
        return (factorial(int(max(low, 0))),) * 2
    return factorial(int(min(max(low, 0), 40))), factorial(int(max(high, 0))) if high <= 40 else inf


def _absolute(low: Number, high: Number) -> Range:
    return max(low, -high, 0), max(-low, high)


def _next_prime(low: Number, high: Number) -> Range:
    if low != high:
        return low, 2 * max(high, 1)  # Bertrand's postulate
    return (next(n for n in count(max(ceil(low), 2)) if _is_prime(n)),) * 2


_UNARY = {"!": _factorial, "abs": _absolute, "next prime": _next_prime}


def ranger(number: Term) -> Callable[[Ranges], Range]:
    """A function for the range of a number, given those of the names. It is exact on single values."""
    kind, args = number
    if kind == "number":
        return lambda _: (args[0], args[0])
    if kind == "name":
        return lambda ranges: ranges.get(args[0], ANY_COUNT)
    left = ranger(args[0])
    if kind in _UNARY:
        return lambda ranges: _UNARY[kind](*left(ranges))
    right, exact = ranger(args[1]), _EXACT[kind]

    def value(ranges: Ranges) -> Range:
        a, b = left(ranges), right(ranges)
        if a[0] == a[1] and b[0] == b[1]:
            result = exact(a[0], b[0])
            return result, result
        return _between(kind, a, b)

    return value


def times_of(number: Term, ranges: Ranges) -> int | None:
    """An exponent's value, if it is a whole number from 0 up."""
    value = ranger(number)(ranges)[0]
    return int(value) if value >= 0 and value == int(value) else None


def spell_out(pattern: Term, ranges: Ranges, words: Mapping[str, tuple[Any, ...]]) -> tuple[Any, ...] | None:
    """The word of a pattern; None if some exponent is negative or a fraction."""
    kind, args = pattern
    if kind in ("symbol", "word"):
        return args if kind == "symbol" else words[args[0]]
    parts = [spell_out(part, ranges, words) for part in (args if kind == "seq" else args[:1])]
    times = times_of(args[1], ranges) if kind == "repeat" else 1
    if None in parts or times is None:
        return None
    word = (
        tuple(symbol for part in filter(None, parts) for symbol in part) if kind == "seq" else parts[0] or ()
    )
    check("length", len(word) * times, "this word")
    return word[::-1] if kind == "mirror" else word and word * times


def occurrences(part: Word, word: Word) -> int:
    return (
        word.count(part[0])
        if len(part) == 1
        else sum(word[at : at + len(part)] == part for at in range(len(word) + 1))
    )


def _is_prime(n: int) -> bool:
    Meter("work", "testing this number for a prime").add(isqrt(n))
    return n > 1 and all(n % divisor for divisor in range(2, isqrt(n) + 1))


Test = Callable[[Ranges, Words | None], bool | None]


def _on_words(kind: str, args: tuple[Any, ...]) -> Test:
    fits = (
        tester(term("=" if kind == "same" else "≤", size(args[1]), size(args[0]))) if kind != "in" else None
    )

    def test(ranges: Ranges, words: Words | None) -> bool | None:
        if fits and fits(ranges, None) is False:
            return False
        if words is None:
            return None
        word = spell_out(args[0], ranges, words)
        if kind == "in":
            return word is not None and accepts(args[1], word)
        part = spell_out(args[1], ranges, words)
        if word is None or part is None:
            return False
        if kind == "contains":
            return occurrences(part, word) > 0
        return part == (word[len(word) - len(part) :] if kind == "ends" else word[: len(part)])

    return test


def tester(condition: Term) -> Test:
    """A function that says whether the condition holds on all of the ranges, on none, or (None) perhaps."""
    kind, args = condition
    if kind in ON_WORDS:
        return _on_words(kind, args)
    if kind == "not":
        inner = tester(args[0])
        return lambda ranges, words: None if (holds := inner(ranges, words)) is None else not holds
    if kind in ("and", "or"):
        parts, decisive = [tester(part) for part in args], kind == "or"

        def connect(ranges: Ranges, words: Words | None) -> bool | None:
            result: bool | None = not decisive
            for part in parts:
                holds = part(ranges, words)
                if holds is decisive:
                    return decisive
                result = None if holds is None else result
            return result

        return connect
    left, right = ranger(args[0]), ranger(args[-1])

    def compare(ranges: Ranges, _: Words | None) -> bool | None:
        (a0, a1), (b0, b1) = left(ranges), right(ranges)
        if kind == "=":
            return False if a1 < b0 or b1 < a0 else a0 == a1 == b0 == b1 or None
        if kind == "<":
            return True if a1 < b0 else False if a0 >= b1 else None
        if kind == "≤":
            return True if a1 <= b0 else False if a0 > b1 else None
        if a0 != a1:
            return None
        return (
            a0 >= 0
            and a0 == int(a0)
            and (_is_prime(int(a0)) if kind == "prime" else isqrt(int(a0)) ** 2 == a0)
        )

    return compare
