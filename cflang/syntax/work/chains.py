"""A derivation or a computation, cut at its arrows and lines."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Literal, NamedTuple

from cflang.core.errors import Place, Unreadable
from cflang.syntax.spelling import Respelling
from cflang.syntax.tokens import Text
from cflang.syntax.work.markup import Symbols

_MAIN = r"(?<!\S)=⇒|[⇒⟹⇨⊢├]|=+>|\|-+>?"
_OF_A_FONT = r"(?<!\S)[àèÞ®](?!\S)"  # the arrows of Wingdings and Symbol, once the font is lost
_ARROW = re.compile(
    rf"(?P<starred>=\*=*>|-\*-*>|(?<!\S)\*(?:{_MAIN}))|(?P<plain>{_MAIN}|(?<!\S)-→|[→↦]|-+>|{_OF_A_FONT})|(?P<same>=)"
    r"|(?<!\S)(?P<dots>…|⋯|\. ?\. ?\.)(?!\S)"
)
_ORDER = r"(?i:left(?:most)?|right(?:most)?|lmd?|rmd?)|ₗₘ"
_LABEL = re.compile(
    r"\^\{? *(?P<count>[*+]|\d{1,7}(?!\d)|[a-z])(?: *\})?|(?P<raised>[⁺⁰¹²³⁴⁵⁶⁷⁸⁹]{1,7}|ⁿ)|(?P<bare>[*+])"
    r"|(?P<digits>\d{1,7})(?=\s)|[GMP](?=[\s(])"  # a subscript comes out of a PDF on the line
    rf"|_?\{{?(?P<order>{_ORDER}|(?<=[_{{])[lrLR](?![a-z])|[LR](?=\s))\}}?|_\{{[^{{}}]*\}}|_(?:\d+|\w)"
)
_RAISED = str.maketrans("⁺⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ", "+0123456789n")
_TO_THE_NEXT = rf"(?:(?!{_MAIN}).)*+"
_REMARK = re.compile(
    r"^\s*(?P<number>(?:[Ss]tep *)?\d+ *[.):]|\d+(?= +[(⊢|])|\(\d+\)|[-•*])(?=\s)"
    r"|^\s*(?P<title>[^\W\d]{2}[^:=>⇒⊢→]{0,80}:)"
    r"|(?<=\s)(?P<comment>#|//|%|←|<-|∎|□|∈ *L\b(?: ?\(\w+\))?).*"
    r"|(?<=\s)(?:[(\[{] *)?(?P<word>(?i:by|using|use|via|rules?|moves?|appl\w+|since|because|accept\w*|push|pop|read)\b|✓)"
    rf"{_TO_THE_NEXT}"
    rf"|(?P<rule>(?<=\s)[(\[{{] *[^\s()\[\]{{}}]+ *(?:→|->)|(?<=\s\s)[^\s=]+ *(?:→|->)){_TO_THE_NEXT}"
    rf"|(?<=[)\s])\s(?P<move>[(\[]? *δ ?\([^()]*\) *[=∋]){_TO_THE_NEXT}"
    r"|(?<=\s)(?P<reference>\(\d+(?:\.\d+)?\)|\[\d+\])(?!\S)"
)


class Link(NamedTuple):
    """What joins two pieces. `steps` is *, +, a number, or nothing."""

    kind: Literal["arrow", "same", "line"]
    steps: str = ""
    order: Literal["left", "right"] | None = None


class Chain(NamedTuple):
    """`doubts` are the marks after an arrow that were taken for symbols."""

    pieces: Sequence[tuple[Link, Text]]
    remarks: Sequence[Text]
    doubts: Sequence[Text]


class _Arrow(NamedTuple):
    link: Link
    place: Place


def _has_a_form_a_line(whole: str, symbols: Symbols) -> bool:
    """Whether each → stands in a rule beside a form, so that none is a step."""
    lines = whole.split("\n")
    rules = [found[0] for line in lines for found in _REMARK.finditer(line) if found["rule"]]
    forms = [_REMARK.sub("", line) for line in lines]
    return (
        len(lines) > 1
        and all(len(_ARROW.findall(rule)) == 1 for rule in rules)
        and all(form.strip() and (symbols.spell(form) or not _ARROW.search(form)) for form in forms)
    )


class _Cutting:
    def __init__(self, lines: Sequence[Text], symbols: Symbols, may_begin: Callable[[str], bool]) -> None:
        self.symbols, self.may_begin = symbols, may_begin
        self.remarks: list[Text] = []
        self.doubts: list[Text] = []
        whole = symbols.masked("\n".join(line.chars for line in lines))
        self.rules_are_remarks = bool(re.search(_MAIN, whole)) or _has_a_form_a_line(whole, symbols)
        signs = {found[0] for found in _ARROW.finditer(whole)}
        self.signs = {sign for sign in signs if not symbols.spell(sign)}
        if not self.signs - {"="}:  # one that the symbols could spell is an arrow if no other is
            self.signs |= {sign for sign in signs if sign.endswith(">")}

    def _is_remark(self, found: re.Match[str]) -> bool:
        if found["rule"]:
            return self.rules_are_remarks
        sign = next(text for text in found.groupdict().values() if text)
        return not self.symbols.spell(sign)

    def without_remarks(self, line: Text) -> Text:
        changes = []
        for found in _REMARK.finditer(self.symbols.masked(line.chars)):
            if self._is_remark(found):
                changes.append(Respelling(*found.span(), " "))
                if not (found["number"] or found["title"] or found["comment"]):
                    self.remarks.append(line.part(*found.span()).stripped())
        return line.respelled(changes)

    def _labelled(self, line: Text, at: int) -> tuple[Link, int]:
        """The link for an arrow that ends here, and where its labels end."""
        link = Link("arrow")
        while label := _LABEL.match(line.chars, at):
            is_attached = bool(line.chars[label.end() : label.end() + 1].strip())
            if label["bare"] and link.steps:
                break
            if label["bare"] and is_attached and self.may_begin(label[0]):
                self.doubts.append(line.part(*label.span()))
                break
            if label[0].isalnum() and self.symbols.spell(label[0]):
                break
            if label["order"]:
                link = link._replace(order="right" if label["order"][0] in "rR" else "left")
            elif count := label["count"] or label["raised"] or label["bare"] or label["digits"]:
                count = count.translate(_RAISED)
                link = link._replace(steps="*" if count.isalpha() else count)
            at = label.end()
        return link, at

    def parts(self, line: Text) -> Iterator[_Arrow | Text]:
        mask, at, start = self.symbols.masked(line.chars), 0, 0
        while found := _ARROW.search(mask, at):
            at = found.end()
            if found[0] in self.signs:
                yield line.part(start, found.start()).stripped()
                link = Link("same")
                if not found["same"]:
                    link, at = self._labelled(line, at)
                if found["dots"]:
                    link = Link("line", "*")
                yield _Arrow(
                    link._replace(steps="*") if found["starred"] else link, line.place(*found.span())
                )
                start = at
        yield line.part(start, len(mask)).stripped()


def _without_full_stop(piece: Text, symbols: Symbols) -> Text:
    if piece.chars[-1:] in (".", ",", ";") and not symbols.spell(piece.chars[-1]):
        return piece.part(0, len(piece.chars) - 1).stripped()
    return piece


def _joined(first: Link, second: Link, place: Place, is_new_line: bool) -> Link:
    """Two links with nothing between: an arrow that is repeated on the next line, or dots."""
    if Link("line", "*") in (first, second) or (first.steps == "*" and second == Link("arrow")):
        return Link("arrow", "*", first.order or second.order)
    if first.kind == "line" or (is_new_line and first == second):
        return second
    raise Unreadable("nothing stands between these two arrows", "for the empty word write ε", place)


def _in_a_row(line: Text, pattern: str) -> Iterator[Text]:
    marks = [found.span() for found in re.finditer(pattern, line.chars)] if pattern else []
    return (piece.stripped() for piece in line.cut(marks))


def parse_chain(
    lines: Sequence[Text], symbols: Symbols, may_begin: Callable[[str], bool], in_a_row: str
) -> Chain:
    """`in_a_row` is the pattern of what parts the pieces of a line where there are no arrows at all."""
    cutting = _Cutting(lines, symbols, may_begin)
    pieces: list[tuple[Link, Text]] = []
    link, place = Link("line"), lines[0].whole
    for line in map(cutting.without_remarks, lines):
        for number, part in enumerate(cutting.parts(line) if cutting.signs else _in_a_row(line, in_a_row)):
            if isinstance(part, _Arrow):
                if not pieces:
                    raise Unreadable("nothing stands before the first arrow", "", part.place)
                link, place = _joined(link, part.link, part.place, number == 1), part.place
            elif (piece := _without_full_stop(part, symbols)).chars:
                pieces.append((link, piece))
                link = Link("line")
    if link != Link("line") or not pieces:
        what = "nothing follows the last arrow" if pieces else "there is nothing here but remarks"
        raise Unreadable(what, "for the empty word write ε", place)
    return Chain(pieces, cutting.remarks, cutting.doubts)
