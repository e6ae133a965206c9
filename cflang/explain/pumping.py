"""Splits u v w x y laid out, each part in its own colour."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

from cflang.core.language import Language
from cflang.core.languages.membership import accepts
from cflang.core.parsing.tree import Tree
from cflang.core.pumping.trial import Split
from cflang.core.questions.pumping import Repeat
from cflang.core.words import Word, spell
from cflang.explain.inline import joined, table
from cflang.explain.layout import starred, tree_nodes
from cflang.explain.lemmas import LEMMAS, PARTS
from cflang.render.document import Line, Role, Span, Table, Trees


def _text(word: Word, alphabet: Sequence[str]) -> str:
    runs = [(symbol, len(list(run))) for symbol, run in groupby(word)]
    if len(runs) <= 8 and any(times > 9 for _, times in runs):
        return " ".join(f"{symbol}^{times}" if times > 1 else symbol for symbol, times in runs)
    if len(word) > 60:
        return f"{spell(word[:20], alphabet)}…{spell(word[-20:], alphabet)}"
    return spell(word, alphabet) or "ε"


def split_line(split: Split, alphabet: Sequence[str], lemma: str = "cf") -> Line:
    parts = LEMMAS[lemma].named(split)
    return joined(((Span(_text(part, alphabet), role),) for role, _, part in parts), "·", "dim")


def pumped_line(split: Split, i: int, alphabet: Sequence[str]) -> Line:
    parts = zip((split.u, split.v * i, split.w, split.x * i, split.y), PARTS)
    spans = [Span(_text(part, alphabet), role) for part, role in parts if part]
    is_spaced = any(len(symbol) > 1 for symbol in alphabet) or any("^" in span.text for span in spans)
    gap = " " if is_spaced else ""
    return joined(((span,) for span in spans), gap) or (Span("ε"),)


def split_table(split: Split, alphabet: Sequence[str], lemma: str = "cf") -> Table:
    parts = LEMMAS[lemma].named(split)
    return table(
        [Span(letter, role) for role, letter, _ in parts],
        [[Span(_text(part, alphabet), role) for role, _, part in parts]],
    )


def pumped_table(language: Language, split: Split, lemma: str = "cf") -> Table:
    rows = (
        (i, pumped_line(split, i, language.alphabet), accepts(language, split.pumped(i))) for i in range(4)
    )
    return table(["i", LEMMAS[lemma].pumped(gap=" "), "in the language"], rows)


def marked_tree(repeat: Repeat) -> Trees:
    """The repeated variable is marked, and starred for where there is no colour."""
    leaves = [role for part, role in zip(repeat.split, PARTS) for _ in part]

    def role(node: Tree | int) -> Role | None:
        if isinstance(node, int):
            return leaves[node]
        return "mark" if node is repeat.upper or node is repeat.lower else None

    return Trees([starred(tree_nodes(repeat.tree, role))])
