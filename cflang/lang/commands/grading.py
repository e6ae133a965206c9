"""Commands for marking: what a student handed in, and whether a hand-filled table is right."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby

from cflang.core.automata.finite import NFA
from cflang.core.automata.pda import PDA
from cflang.core.automata.regex import Regex
from cflang.core.errors import CflangError
from cflang.core.facts.machines import TableChecked
from cflang.core.grammar.value import Grammar
from cflang.core.handwork.cyk import mistakes
from cflang.core.parsing.cyk import CykTable, cell_name
from cflang.core.verdict import Verdict
from cflang.core.words import Word
from cflang.explain.inline import Form, SetOf, table
from cflang.formats.cyk_table.layouts import read_table
from cflang.formats.cyk_table.rows import rows_of_texts
from cflang.lang.coercion import as_text, as_words
from cflang.lang.commands.files import READING
from cflang.lang.table import GRAMMAR, TEXT, WORD, Call, Option, Parameter, choice, command
from cflang.lang.values import Outcome, Value, WordValue, noun
from cflang.phrases import listed

_KINDS: dict[str, tuple[type, str]] = {
    "grammar": (Grammar, "a grammar"), "pda": (PDA, "a PDA"), "dfa": (NFA, "a DFA"), "nfa": (NFA, "an NFA"),
    "regex": (Regex, "a regex"), "word": (WordValue, "a word"), "number": (int, "a number"), "table": (list, "a table"),
    "text": (WordValue, "text"),
}  # fmt: skip


def is_of_kind(value: Value, kind: str) -> bool:
    parts = value if kind == "text" and isinstance(value, list) else [value]  # text may be a list of lines
    return all(isinstance(part, _KINDS[kind][0]) for part in parts)


@command(
    "answer",
    TEXT._replace(name='"name"'),
    Option("kind", "what the answer must be", tuple(_KINDS)),
    choice("written", "whether it must be written out, and not computed by a command", "no", "yes"),
    *READING,
    operand=True,
    example='G = answer "G" kind=grammar written=yes\ncheck "normal form" points=2: cnf? G',
)
def answer(call: Call, name: str, written: str, **given: str | None) -> Outcome:
    """In a sheet run by `cflang grade`, what the student handed in under this name.

    An answer that is missing, broken, or not as required costs the checks that use it. The other options are those of
    `load`, for an answer in a file.
    """
    outcome = call.interpreter.answer(name, {key: text for key, text in given.items() if text is not None})
    value, kind = outcome.value, given["kind"]
    if kind and not is_of_kind(value, kind):
        found = "was computed" if kind == "text" and not outcome.written else f"is {noun(value)}"
        raise CflangError(f"the answer {name} must be {_KINDS[kind][1]}, but it {found}")
    if kind == "dfa" and isinstance(value, NFA) and value.clash():
        raise CflangError(f"the answer {name} must be a DFA, but it has {listed(value.clash())}")
    if written == "yes" and not outcome.written:
        raise CflangError(f"the answer {name} must be written out, but it was computed")
    return outcome


def _rows(value: Value, _: Call) -> list[list[str]]:
    def cell(item: Value) -> str:
        words = as_words(item)
        return " ".join(word.text for word in words.words) if words is not None else as_text(item)

    if not isinstance(value, list):
        raise CflangError(f"a table is a list of rows, but this is {noun(value)}", 'write ["A B,C", "S"]')
    rows: list[list[str]] = []
    for are_lists, alike in groupby(value, lambda row: isinstance(row, list)):
        if are_lists:
            rows += [list(map(cell, row)) for row in alike if isinstance(row, list)]
        else:
            rows += rows_of_texts(list(map(as_text, alike)))
    return rows


@command(
    "cyk?",
    GRAMMAR,
    WORD,
    Parameter("T", "a table", _rows),
    choice(
        "layout",
        "rows by length in either order, a triangular matrix, or whichever fits best",
        "any",
        "rows",
        "matrix",
    ),
    example='G = grammar <S -> AB; A -> a | AA; B -> b>\ncyk? G "aab" ["A A B", "- S", "-"]',
)
def is_cyk_table(call: Call, grammar: Grammar, word: Word, rows: list[list[str]], layout: str) -> Outcome:
    """Is this hand-filled CYK table right? A no tells first mistakes from those that only follow from them.

    The table is a list of rows. A row is a text such as "B A,C -", or a list such as ["B", "A,C", "-"].
    """
    chart = CykTable(grammar, word)
    if chart.converted:
        call.note(
            "the grammar is not in Chomsky normal form, so the table is checked against that of `cnf G`"
        )
    cells, notes = read_table(rows, word, chart, layout)
    for note in notes:
        call.note(note)
    found = mistakes(chart, cells)
    verdict = Verdict(not found, TableChecked(word, grammar.alphabet, found))
    if not found:
        return Outcome(verdict)

    def evidence() -> Iterator[Sequence[object]]:
        for m in found:
            sets = SetOf(sorted(m.written)), SetOf(sorted(m.right))
            yield (
                cell_name(m.k, m.i),
                Form(word[m.i : m.i + m.k + 1]),
                *sets,
                "follows" if m.follows else "first mistake",
            )

    return Outcome(verdict, lambda: [table(["cell", "part", "written", "right", ""], evidence())])
