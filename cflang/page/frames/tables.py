"""The CYK table, filled an entry at a time."""

from __future__ import annotations

from collections.abc import Iterator

from cflang.core.grammar.value import Grammar, Variable
from cflang.core.parsing.cyk import CykTable, Table, cell_name
from cflang.core.words import Word
from cflang.explain import narration
from cflang.explain.inline import line
from cflang.page.frames.films import Film, Frame, check_size, spans, symbol_texts
from cflang.render.glyphs import visible

_LONGEST_WORD = 40
_MOST_REASONS = 500  # beyond this, an entry is shown with its first reason only
_MOST_RULES = 100  # to list beside the table

Entry = tuple[int, int, Variable]


def _fillings(grammar: Grammar, word: Word, table: Table, number: dict[Entry, int]) -> Iterator[Frame]:
    """`entry` is made from the entries `parts` by the rule of that number."""
    rules = {rule: at for at, rule in enumerate(grammar.rules)}
    shows_all = sum(len(reasons) for cell in table.values() for reasons in cell.values()) <= _MOST_REASONS
    for (i, j), cell in table.items():
        if not cell:
            yield {"caption": spans(narration.cell_empty(word, i, j)), "cell": [i, j]}
        for variable in sorted(cell):
            reasons = cell[variable] if shows_all else cell[variable][:1]
            for at, reason in enumerate(reasons):
                rule, k = reason
                halves = [] if k is None else [(i, k), (k, j)]
                caption = narration.entry_made(word, i, j, reason, at > 0, len(cell[variable]) - len(reasons))
                yield {
                    "caption": spans(caption),
                    "cell": [i, j],
                    "entry": number[i, j, variable],
                    "parts": [number[*half, Variable(str(part))] for half, part in zip(halves, rule.body)],
                    "rule": rules[rule],
                }


def cyk_film(grammar: Grammar, word: Word) -> Film:
    """The cell [i, j] is for word[i:j]."""
    check_size("this word", len(word), "symbols", _LONGEST_WORD)
    chart = CykTable(grammar, word)
    check_size("this table", sum(len(cell) for row in chart.cells for cell in row), "entries")
    table = chart.filling().table
    entries = [(i, j, variable) for (i, j), cell in table.items() for variable in sorted(cell)]
    marked = chart.one_parse if chart.accepted else frozenset()
    rules = chart.grammar.rules
    return {
        "kind": "cyk",
        "word": symbol_texts(word),
        "cells": [{"span": [i, j], "name": cell_name(j - i - 1, i)} for i, j in table],
        "entries": [
            {"cell": [i, j], "name": visible(variable.name), "inTree": (j - i - 1, i, variable) in marked}
            for i, j, variable in entries
        ],
        "rules": [spans(line(rule)) for rule in rules] if len(rules) <= _MOST_RULES else [],
        "frames": [
            {"caption": spans(narration.table_begun(chart.converted))},
            *_fillings(chart.grammar, word, table, {entry: at for at, entry in enumerate(entries)}),
            {"caption": spans(narration.table_read(chart.grammar.start, chart.accepted))},
        ],
    }
