"""The steps of searching and counting among the words of each length."""

from __future__ import annotations

from collections.abc import Iterator

from cflang.core.facts.searches import ComparedByLength, Counted, SearchedByLength, TriedSuspects
from cflang.explain.steps.section import Section, sections


@sections.register(ComparedByLength)
def _compared(_: ComparedByLength) -> Iterator[Section]:
    why = "The words of each length are built as one set for each side, and the sets are compared."
    yield Section("Compare length by length", why)


@sections.register(SearchedByLength)
def _searched(_: SearchedByLength) -> Iterator[Section]:
    why = "For each variable, the words of two different rules or splits are compared as sets."
    yield Section("Search length by length", why)


@sections.register(TriedSuspects)
def _tried_suspects(_: TriedSuspects) -> Iterator[Section]:
    why = (
        "That does not get far enough. But two trees of a word part at a conflict of the LALR(1) table, where two "
        "bodies overlap. So a form is grown around each such place until both choices fit it. Its variables and its "
        "context get their shortest words, and a parser confirms the two trees."
    )
    yield Section("Search from the conflicts", why)


@sections.register(Counted)
def _counted(step: Counted) -> Iterator[Section]:
    ways = {
        "trees": "An unambiguous grammar for the language has one tree for each word, so its trees are counted.",
        "trees of any grammar": "They are too many to build as a set, so the grammar's trees are counted instead.",
        "sets": "They are built as a set, so that a word with several trees counts once.",
        "longest word": "There are none, since the longest word is shorter.",
    }
    yield Section("Count the words", ways[step.by])
