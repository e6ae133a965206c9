"""The text of set-builders, and of patterns such as 0^p 1^p."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Mapping
from contextlib import suppress

from cflang.core.errors import CflangError, Place
from cflang.core.language import Language
from cflang.core.limits import check
from cflang.core.setbuilder.terms import Term, size, term
from cflang.core.setbuilder.value import SetBuilder
from cflang.core.words import Word
from cflang.formats.spelling import DOUBLE_QUOTED, Reading, plain, unquote

_NAME = r"[^\W\d_ελℕ](?:_?[\d₀-₉]+)?"
_NAMES = rf"{_NAME}(?: *, *{_NAME})*"
_IN = r"(?:∈|in\b)"
_NATURALS = r"(?:ℕ|N\b|Nat\b|N_?0|ℕ[₀0]|ℕ_0)"
_KEYWORDS = (
    r"(?:and|or|not|in|is|mod|div|for|where|with|contains|starts|ends|does|even|odd|prime|some|divides)\b"
)
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹ⁿⁱʲᵏˡᵐᵖᴿ⁺⁻"
_RELATIONS = r"<=|>=|!=|==|/=|<>|≤|≥|≠|=|<|>|≡"
_CONDITION_HINT = "a condition looks like n >= 1, i = j or j = k, #a(w) = #b(w), or w in {a,b}*"


def _typed(text: str) -> str:
    """Superscripts and LaTeX as they would be typed."""

    def lowered(match: re.Match[str]) -> str:
        exponent = unicodedata.normalize("NFKC", match[0]).replace("−", "-")
        return f"^{exponent} " if len(exponent) == 1 else f"^({exponent})"

    text = "\n".join(map(plain, text.replace(r"\mathbb{N}", "ℕ").replace(r"\bmod", " mod ").split("\n")))
    return re.sub(rf"{DOUBLE_QUOTED}|([{_RAISED}]+)", lambda m: lowered(m) if m[1] else m[0], text)


class _Reader:
    def __init__(
        self, text: str, language: Callable[[str], tuple[Language, str]], numbers: Mapping[str, int]
    ) -> None:
        self.text, self.at, self.language, self.numbers = text, 0, language, numbers
        declared = re.findall(rf"(?<![\w^])({_NAMES}) *{_IN} *+(?!{_NATURALS})", text)
        self.words = [name for names in declared for name in re.findall(_NAME, names)]
        self.counts: dict[str, tuple[Word, str]] = {}
        self.notes: list[str] = []
        self.edits: dict[
            tuple[int, int], str
        ] = {}  # what the script's names stood for, to keep the text whole
        self.depth = 0

    def peek(self, pattern: str) -> re.Match[str] | None:
        return re.compile(rf"\s*+({pattern})").match(self.text, self.at)

    def take(self, pattern: str) -> str:
        match = self.peek(pattern)
        self.at = match.end() if match else self.at
        return match[1] if match else ""

    def fail(self, what: str, hint: str = _CONDITION_HINT) -> CflangError:
        rest = self.text[self.at :].strip()
        return CflangError(f"{what} is needed " + (f"at `{rest[:20]}`" if rest else "at the end"), hint)

    def expect(self, mark: str) -> None:
        if not self.take(re.escape(mark)):
            raise self.fail(f"`{mark}`")

    def inside(self, read: Callable[[], Term], closing: str) -> Term:
        self.depth += 1
        check("nesting", self.depth, "this set-builder")
        try:
            inner = read()
        finally:
            self.depth -= 1
        self.expect(closing)
        return inner

    # Patterns

    def word_variable(self) -> str:
        return self.take("|".join(sorted(map(re.escape, self.words), key=len, reverse=True)) or "(?!)")

    def item(self, stop: str, grouped: bool) -> Term | None:
        if self.peek(rf"$|{stop}") or (grouped and self.peek(r"\)")):
            return None
        if self.take(r"\((?!\^)"):
            atom = self.inside(lambda: self.pattern(stop, grouped=True), ")")
        elif quoted := self.take(rf"{DOUBLE_QUOTED}|'[^']+'"):
            atom = term("symbol", unquote(quoted)) if quoted[1:-1] else term("seq")
        elif name := self.word_variable():
            atom = term("word", name)
        elif self.take(r"[ελ]|eps\b|[·∘]"):
            atom = term("seq")
        elif self.peek(r"[*^{}\"]"):
            raise self.fail(
                "a symbol", 'repeat with a counter, as in b^m; a terminal such as "*" goes in quotes'
            )
        else:
            atom = term("symbol", self.take(r"\S"))
        while self.take(r"\^"):
            atom = term("mirror", atom) if self.take(r"R|\{R\}") else term("repeat", atom, self.exponent())
        return atom

    def pattern(self, stop: str, grouped: bool = False) -> Term:
        items = list(iter(lambda: self.item(stop, grouped), None))
        return items[0] if len(items) == 1 else Term("seq", tuple(items))

    def exponent(self) -> Term:
        if bracket := self.take(r"[({]"):
            return self.inside(self.sum, ")" if bracket == "(" else "}")
        if not self.peek(r"\d|\||[^\W_]"):
            raise self.fail("an exponent", "write a^n, a^3, a^(2n+1) or w^R")
        if self.peek(r"\d+[i-npq](?![\w^])") or self.peek(r"[^\W\d](?:!|[+-]\d(?!\^))"):
            written = self.take(r"\d+\w|\w!|\w[+-]\d+")
            self.notes.append(f"read ^{written} as ^({written}); put a blank to end the exponent sooner")
            return _Reader(written, self.language, self.numbers).sum()
        return self.atom(r"[^\W\d_ελℕ](?:_\d+|[₀-₉]+)?")  # in 0^n1^n the 1 is a symbol

    # Numbers

    def count(self, symbols: str) -> Term:
        name = self.word_variable()
        if not name:
            raise self.fail("a word variable", "say what it ranges over, as in w in {a,b}*")
        part = (unquote(symbols),) if symbols[0] == '"' else tuple(symbols.strip("{}") or symbols)
        self.counts[f"#{symbols}({name})"] = part, name
        return term("name", f"#{symbols}({name})")

    def atom(self, name_pattern: str = _NAME) -> Term:
        if digits := self.take("[0-9]{1,18}"):
            return term("number", int(digits))
        if self.take(r"\("):
            return self.inside(self.sum, ")")
        if counting := self.peek(rf"(?:#_?|[nN]_)({DOUBLE_QUOTED}|\S[^\s(]*)\("):
            self.at, symbols = counting.end(), counting[2]
            return self.inside(lambda: self.count(symbols), ")")
        if counting := self.peek(rf"\|({_NAME})\|_(\S)"):
            self.at = counting.start(2)
            found, self.at = self.count(counting[3]), counting.end()
            return found
        if self.take(r"\|"):
            inner = self.inside(lambda: self.pattern(r"\|"), "|")
            if not inner.leaves("word"):
                raise CflangError(
                    "|…| is the length of a word variable", "say what it ranges over, as in w in {a,b}*"
                )
            return size(inner)
        if self.peek(_KEYWORDS) or self.peek(r"[^\W\d]{3}") or not (name := self.take(name_pattern)):
            raise self.fail("a number")
        if name in self.words:
            raise CflangError(f"{name} ranges over words, but a number is needed", f"its length is |{name}|")
        if name in self.numbers:
            self.edits[self.at - len(name), self.at] = f"({self.numbers[name]})"
            self.notes.append(
                f"took {name} = {self.numbers[name]} from the script; for a counter use another letter"
            )
            return term("number", self.numbers[name])
        return term("name", name)

    def factor(self) -> Term:
        if self.take("-"):
            return term("−", term("number", 0), self.factor())
        base = self.atom()
        while self.take("!(?!=)"):
            base = term("!", base)
        if self.take(r"\^"):
            return term("^", base, self.inside(self.sum, "}") if self.take(r"\{") else self.factor())
        return base

    def product(self) -> Term:
        total = self.factor()
        while True:
            if sign := self.take(r"[*·×%]|/(?!=)|mod\b"):
                total = term({"%": "%", "mod": "%", "/": "/"}.get(sign, "*"), total, self.factor())
                if sign == "/" and (total.args[1].kind != "number" or total.args[1].args[0] <= 0):
                    raise CflangError(
                        "a set-builder can divide only by a positive number", "multiply the other side"
                    )
            elif self.peek(rf"(?!{_KEYWORDS}|[^\W\d]{{3}})(?:{_NAME}|#|\((?! *mod))") or (
                total.kind == "number" and self.peek(r"\|")
            ):
                total = term("*", total, self.factor())
            else:
                return total

    def sum(self) -> Term:
        total = self.product()
        while sign := self.take(r"[+-]"):
            total = term("+" if sign == "+" else "−", total, self.product())
        return total

    # Conditions

    def membership(self, patterns: list[Term], stop: str = "") -> Term:
        if self.take(_NATURALS):
            return term("and")
        start, depth = self.at, 0
        ends = (
            rf"{DOUBLE_QUOTED}|[(\[{{<]|[)\]}}]|(?<!-)>|,|;|"
            rf"\b(?:and|or|for|where|with)\b|[∧∨]|{stop or '$'}|$"
        )
        for match in re.compile(ends).finditer(self.text, start):
            self.at = match.start()
            depth += (match[0] in ("(", "[", "{", "<")) - (match[0] in (")", "]", "}", ">"))
            if depth < 0 or (not depth and not re.match(r'[)\]}>"]', match[0])):
                break
        language, whole = self.language(self.text[start : self.at])
        self.edits[start, self.at] = whole
        return term("and", *(term("in", pattern, language) for pattern in patterns))

    def about_words(self) -> Term:
        stop = rf"(?<!\w){_KEYWORDS}|{_RELATIONS}|[,;∈∉∧∨]"
        left = self.pattern(stop, grouped=True)
        negative = self.take(r"(?:does )?not\b|is not\b") or self.peek("∉|≠|!=|<>|/=")
        if self.take(rf"{_IN}|∉"):
            claim = self.membership([left])
        elif self.take(r"(?:is )?(?:a )?palindrome"):
            claim = term("same", left, term("mirror", left))
        elif verb := self.take(r"contains?|starts? with|ends? with|==?|≠|!=|<>|/="):
            claim = term(
                {"c": "contains", "s": "starts", "e": "ends"}.get(verb[0], "same"),
                left,
                self.pattern(stop, True),
            )
        else:
            raise self.fail("=, ≠, in, contains, starts with or ends with")
        return term("not", claim) if negative else claim

    def quality(self) -> Callable[[Term], Term]:
        negative = self.take(r"not\b")
        name = self.take(r"even|odd|(?:a )?prime(?: number)?|(?:a )?(?:perfect )?square")
        if not name:
            raise self.fail("a comparison, or even, odd, prime or square,")

        def of(number: Term) -> Term:
            parity = term("=", term("%", number, term("number", 2)), term("number", int(name == "odd")))
            claim = next((term(kind, number) for kind in ("prime", "square") if kind in name), parity)
            return term("not", claim) if negative else claim

        return of

    def comparison(self) -> Term:
        lefts = [self.sum()]
        while self.take(","):  # n, m >= 0
            lefts.append(self.sum())
        if self.take(r"is\b|are\b") or not self.peek(_RELATIONS):
            return term("and", *map(self.quality(), lefts))
        claims = []
        while sign := self.take(_RELATIONS):
            rights = [self.sum()]
            while (
                self.peek(rf", *{_NAME} *(?:$|,(?! *{_NAMES} *(?:{_RELATIONS}|{_IN}))|and\b)")
                and lefts[0].kind == "number"
            ):
                self.take(",")  # 0 <= n, m
                rights.append(self.sum())
            modulus = self.inside(self.sum, ")") if self.take(r"\( *mod\b") else None
            if sign == "≡" and not modulus and rights[0].kind == "%":
                rights[0], modulus = rights[0].args
            elif (
                sign in ("=", "==")
                and rights[0].kind == "%"
                and lefts[0].kind != "%"
                and not rights[0].leaves("name")
            ):
                self.notes.append("read a = b mod m as a ≡ b (mod m)")
                rights[0], modulus = rights[0].args
            claims += [_related(sign, left, right, modulus) for left in lefts for right in rights]
            lefts = rights
        return term("and", *claims)

    def literal(self) -> Term:
        if self.take(r"not\b|¬"):
            return term("not", self.literal())
        if names := self.peek(rf"({_NAMES}) *{_IN}"):
            self.at = names.end()
            return self.membership([term("word", name) for name in re.findall(_NAME, names[2])])
        start = self.at
        if self.take(r"\("):
            with suppress(CflangError):
                inner = self.inside(self.conditions, ")")
                if not self.peek(rf"{_RELATIONS}|[-+*/%^]"):
                    return inner
            self.at = start
        ahead = re.split(rf"{_RELATIONS}|[,∈∉]|(?<!\w){_KEYWORDS}", self.text[start:], maxsplit=1)[0]
        wordy = not re.search(r"[|#]|_\S+\(", ahead) and any(name in ahead for name in self.words)
        return self.about_words() if wordy else self.comparison()

    def conditions(self) -> Term:
        """`and` binds tighter than `or`, and a comma loosest of all."""
        groups: list[list[list[Term]]] = [[[self.literal()]]]
        while link := self.take(r",? *(?:and\b|or\b|for some\b|where\b|with\b)|[,;∧∨]|&&?"):
            if link.lstrip(", ") in ("or", "∨"):
                groups[-1].append([])
            elif link not in ("and", "∧", "&", "&&"):
                groups.append([[]])
            if not (link.endswith("some") and self.take(rf"{_NAMES} *$")):
                groups[-1][-1].append(self.literal())
        if any(len(group) > 1 and any(len(parts) > 1 for parts in group) for group in groups):
            self.notes.append("read `and` as binding tighter than `or`; brackets settle it")
        choices = ([term("and", *parts) for parts in group] for group in groups)
        return term("and", *(term("or", *each) if each[1:] else each[0] for each in choices))


def _related(sign: str, left: Term, right: Term, modulus: Term | None) -> Term:
    if modulus:
        left, right = term("%", left, modulus), term("%", right, modulus)
    if sign in (">", ">=", "≥"):
        left, right = right, left
    kind = "<" if sign in "<>" and len(sign) == 1 else "≤" if sign in ("<=", ">=", "≤", "≥") else "="
    claim = term(kind, left, right)
    return term("not", claim) if sign in ("!=", "≠", "/=", "<>") else claim


def _read(
    text: str, language: Callable[[str], tuple[Language, str]], numbers: Mapping[str, int]
) -> Reading[SetBuilder]:
    reader = _Reader(text, language, numbers)
    bar = r"(?<!\^)\||:"
    pattern, conditions = reader.pattern(rf"{bar}|(?<!\w){_IN}|∈"), []
    if reader.take(_IN):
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
    text = _typed(place.text[1:-1]).rstrip("\\")
    check("nesting", len(re.findall(r"[-+*^%!]|\bnot\b", text)) // 10, "this set-builder")
    front, back = [*re.split(r"(?<!\^)\||:", text, maxsplit=1), ""][:2]
    counters = set(re.findall(_NAME, front)) & set(re.findall(_NAME, re.sub(_KEYWORDS, "", back)))
    return _read(text, language, {name: value for name, value in numbers.items() if name not in counters})


def read_pattern(text: str) -> list[tuple[str, Term]]:
    """The blocks of a pattern without word variables, each with its text."""

    def no_language(_: str) -> tuple[Language, str]:
        raise CflangError("a pattern has only symbols and exponents")

    reader, blocks = _Reader(_typed(text), no_language, {}), []
    reader.words, start = [], 0
    while block := reader.item("(?!)", grouped=False):
        blocks.append((reader.text[start : reader.at].strip(), block))
        start = reader.at
    return blocks
