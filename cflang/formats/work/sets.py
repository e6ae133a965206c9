"""FIRST and FOLLOW sets in the symbols of a grammar."""

from __future__ import annotations

import re
from collections.abc import Sequence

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

    def _without_commas(self, text: Text) -> Text:
        """A comma that is a terminal parts the members only if it stands right after one, somewhere in the row."""
        mask = self.vocabulary.masked(text.chars)
        if not self.vocabulary.spell(","):
            commas = [found.span() for found in re.finditer(",", mask)]
        elif re.search(r"\S,", mask):
            commas = [found.span(1) for found in re.finditer(r"(?:,|[^\s,]+)\s*(,)", mask)]
        else:
            commas = []
        return text.respelled([Respelling(*span, " ") for span in commas])

    def members(self, text: Text) -> set[Member]:
        if result := re.search(r"[})] *= *(?=\{)(?!.*[})] *=)", text.chars):
            self.notes.append("only the last set of a row is checked, and not the working before it")
            text = text.part(result.end(), len(text.chars))
        unions = re.finditer(r"\} *[∪U] *\{", text.chars)
        text = text.respelled([Respelling(*union.span(), ", ") for union in unions])
        if working := re.search(r"(?i)\b(?:first|follow) ?[(\[]", text.chars):
            what = "a set must be written out, and not given by other sets"
            raise Unreadable(what, "", text.place(working.start(), len(text.chars)))
        inside = self._inside(text.stripped()).stripped()
        if inside.chars in ("∅", "Ø", "-", "none") and not self.vocabulary.spell(inside.chars):
            return set()
        return set(self.vocabulary.scan(self._without_commas(inside), "the grammar"))


def read_sets(texts: Sequence[Text], grammar: Grammar, name: Name) -> Reading[list[Row]]:
    reader, rows = _Reader(grammar, name), dict[Body, set[Member]]()
    cells = written_lines(texts, reader.vocabulary, f"{name} set", tabs_divide=True)
    table = parse_table(cells, reader.vocabulary, name)
    for row in table or parse_rows(
        written_lines(texts, reader.vocabulary, f"{name} set"), reader.vocabulary, name
    ):
        if row.name not in (name, None):
            reader.notes.append(f"passed over the {row.name} sets; `{(row.name or '').lower()}?` checks them")
            continue
        members = reader.members(row.members)
        if row.nullable and row.nullable.chars.lower() in _YES:
            members.add(None)
        for head in row.heads:
            if rows.setdefault(reader.form(head), members) != members:
                what = f"{head.chars} has two different rows"
                raise Unreadable(what, "keep only the final set", head.whole)
    return Reading([Row(*pair) for pair in rows.items()], tuple(dict.fromkeys(reader.notes)))
