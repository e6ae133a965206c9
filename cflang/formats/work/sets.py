"""FIRST and FOLLOW sets in the symbols of a grammar."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import Literal

from cflang.core.errors import Unreadable
from cflang.core.grammar.value import Body, Grammar, Symbol, Variable
from cflang.core.handwork.lookahead import Member, Name, Row
from cflang.core.parsing.lookahead import END, end_marker
from cflang.formats.work.vocabulary import Vocabulary
from cflang.syntax.spelling import Reading, Respelling
from cflang.syntax.tokens import Text
from cflang.syntax.work.markup import written_lines
from cflang.syntax.work.sets import parse_rows, parse_table

_YES = ("yes", "y", "true", "t", "1", "x", "✓", "✔", "ε", "nullable")
_ENDS = ("$", "#", "⊣", "⊥", "EOF", "eof", "<EOF>", "EOI")
_EITHER_WAY = re.compile(r"[^\s,]+ +, +[^\s,]+")  # two members, or three
_Parting = Literal["commas", "blanks"]


class _Reader:
    def __init__(self, grammar: Grammar, name: Name) -> None:
        self.grammar, self.name, self.notes = grammar, name, list[str]()
        ends: dict[str, Symbol | None] = {**dict.fromkeys([end_marker(grammar), *_ENDS], END), "e": None}
        self.vocabulary = Vocabulary[Symbol]([*grammar.variables, *grammar.alphabet], ends)

    def form(self, head: Text) -> Body:
        form = self.vocabulary.read(head, "the grammar") if self.vocabulary.spell(head.chars) else ()
        is_variable = len(form) == 1 and isinstance(form[0], Variable)
        if not is_variable and (self.name == "FOLLOW" or not form or END in form):
            place = head.whole
            raise Unreadable(f"{head.chars.strip() or 'this'} is no variable of the grammar", "", place)
        return form

    def _inside(self, text: Text) -> Text:
        """Without the braces of the set."""
        if found := re.fullmatch(r'("?\{)(.*)\}"?[.,;]?', text.chars):
            if self.vocabulary.spell("{}"):
                self.notes.append(
                    "read the outer { and } of a row as those of the set; as terminals, quote them"
                )
            return text.part(*found.span(2))
        if text.chars[-1:] in (".", ";") and not self.vocabulary.spell(text.chars[-1]):
            return text.part(0, len(text.chars) - 1)
        return text

    def listing(self, text: Text) -> Text:
        """The members as they are written, without the working before them."""
        if result := re.search(r"[})] *= *(?=\{)(?!.*[})] *=)", text.chars):
            self.notes.append("only the last set of a row is checked, and not the working before it")
            text = text.part(result.end(), len(text.chars))
        unions = re.finditer(r"\} *[∪U] *\{", text.chars)
        text = text.respelled([Respelling(*union.span(), ", ") for union in unions])
        difference = "" if self.vocabulary.spell("{}") else r"|(?<=\}) *[-\\] *\{"
        if working := re.search(rf"(?i)\b(?:first|follow) ?[(\[]{difference}", text.chars):
            what = "a set must be written out, and not given by other sets"
            raise Unreadable(what, "", text.part(working.start(), len(text.chars)).stripped().whole)
        return self._inside(text.stripped()).stripped()

    def _separators(self, listing: Text, habit: _Parting) -> list[tuple[int, int]]:
        mask = self.vocabulary.masked(listing.chars)
        if not self.vocabulary.spell(","):
            return [found.span() for found in re.finditer(",", mask)]
        are_separators = (_parting(mask) or habit) == "commas"
        commas = [found.span(1) for found in re.finditer(r"(?:,|[^\s,]+)\s*(,)", mask) if are_separators]
        if _EITHER_WAY.fullmatch(mask) or (commas and commas[-1][1] == len(mask)):
            taken = 'as a separator; for the terminal write ","' if are_separators else "as the terminal"
            self.notes.append(f"read the last comma in `{listing.chars}` {taken}")
        return commas

    def members(self, listing: Text, habit: _Parting) -> set[Member]:
        if listing.chars in ("∅", "Ø", "-", "none") and not self.vocabulary.spell(listing.chars):
            return set()
        blanks = [Respelling(*span, " ") for span in self._separators(listing, habit)]
        return set(self.vocabulary.scan(listing.respelled(blanks), "the grammar"))


def _parting(mask: str) -> _Parting | None:
    """What parts the members of a row, if the row itself shows that though a comma may be a member."""
    if re.search(r"\S,|,.*,", mask):
        return "commas"
    return "blanks" if mask.split()[1:] and not _EITHER_WAY.fullmatch(mask) else None


def _habit(masks: Iterable[str], has_braces: bool) -> _Parting:
    """A row that does not show it is read like the others. Failing those, a set in braces has commas."""
    shown = {parting for mask in masks if (parting := _parting(mask))}
    if len(shown) == 1:
        return shown.pop()
    return "commas" if has_braces else "blanks"


def read_sets(texts: Sequence[Text], grammar: Grammar, name: Name) -> Reading[list[Row]]:
    reader, rows = _Reader(grammar, name), dict[Body, set[Member]]()
    cells = written_lines(texts, reader.vocabulary, f"{name} set", tabs_divide=True)
    parsed = parse_table(cells, reader.vocabulary, name) or parse_rows(
        written_lines(texts, reader.vocabulary, f"{name} set"), reader.vocabulary, name
    )
    written = []
    for row in parsed:
        if row.name in (name, None):
            written.append((row, reader.listing(row.members)))
        else:
            reader.notes.append(f"passed over the {row.name} sets; `{(row.name or '').lower()}?` checks them")
    masks = (reader.vocabulary.masked(listing.chars) for _, listing in written)
    habit = _habit(masks, has_braces=any("{" in row.members.chars for row, _ in written))
    for row, listing in written:
        members = reader.members(listing, habit)
        if row.nullable and row.nullable.chars.lower() in _YES:
            members.add(None)
        for head in row.heads:
            if rows.setdefault(reader.form(head), members) != members:
                what = f"{head.chars} has two different rows"
                raise Unreadable(what, "keep only the final set", head.whole)
    return Reading([Row(*pair) for pair in rows.items()], tuple(dict.fromkeys(reader.notes)))
