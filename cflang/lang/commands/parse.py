"""Commands about one word."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from cflang.core.facts.languages import AmongDerivations, InCykTable
from cflang.core.grammar.chomsky import cnf
from cflang.core.grammar.value import Grammar
from cflang.core.language import Language
from cflang.core.languages.convert import to_grammar
from cflang.core.limits import Meter, check
from cflang.core.parsing.cyk import CykTable
from cflang.core.parsing.membership import parse
from cflang.core.questions.decidable import member
from cflang.core.verdict import Verdict
from cflang.core.words import Word
from cflang.core.working import Later
from cflang.explain import layout
from cflang.explain.inline import Form, aside, joined
from cflang.explain.verdicts import reason
from cflang.lang.membership import derivation, membership, with_evidence
from cflang.lang.table import GRAMMAR, LANGUAGE, WORD, Call, Option, choice, command
from cflang.lang.values import Outcome, Replay, Report, Value
from cflang.phrases import counted, roughly
from cflang.render.document import Block, Line, Span, Triangle

BAABA = "G = grammar <S -> AB | BC; A -> BA | a; B -> CC | b; C -> AB | a>\n"
SUMS = "G = grammar <E -> E+E | a>\n"

_MOST_NODES = 1_000_000  # in the trees that are given unasked
_NODE_SIZE = 3  # what a node counts against the limit `length`


def _by_derivations(grammar: Grammar, word: Word) -> Outcome:
    from cflang.core.questions.exhaustive import search_derivations

    used, steps, tried, forms, found = search_derivations(grammar, word)
    fact = AmongDerivations(word, grammar.alphabet, bool(found), steps, tried, forms)

    def evidence() -> Iterator[Block]:
        if found:
            yield layout.derivation_table(layout.derivation_forms(used.start, found), found)

    return Outcome(Verdict(bool(found), fact), evidence, [*cnf(grammar).steps, fact])


@command(
    "member?",
    LANGUAGE,
    WORD,
    choice("method", "the fast parser, or all CNF derivations of 2|w| − 1 steps", "cyk", "derivations"),
    example=BAABA + 'member? G "baaba" method=derivations',
)
def is_member(call: Call, language: Language, word: Word, method: str) -> Outcome:
    """Is the word in the language? The same as w ∈ L.

    A no names the longest prefix that can still be completed, and what could come next.
    For a grammar, `steps` shows a leftmost derivation; `steps cyk` fills the table.
    """
    if method == "derivations":
        return _by_derivations(to_grammar(call.with_rules(language)).value, word)
    return membership(language, word)


@command(
    "cyk",
    GRAMMAR,
    WORD,
    choice(
        "layout",
        "a pyramid over the word, rows by length, or an upper-triangular matrix",
        "pyramid",
        "rows",
        "matrix",
    ),
    example=BAABA + 'cyk G "baaba"',
)
def cyk(call: Call, grammar: Grammar, word: Word, **options: str) -> Outcome:
    """The CYK table of a word, with the entries of one parse marked.

    A grammar in Chomsky normal form is used as written; any other is converted first.
    `steps cyk` gives the split and the rule behind each entry.
    """
    chart = CykTable(grammar, word)
    verdict = Verdict(chart.accepted, InCykTable(word, grammar.alphabet, chart.accepted, chart.grammar.start))
    if chart.converted:
        call.note("the grammar is not in Chomsky normal form, so the table is for `cnf G`")

    def cell(k: int, i: int) -> Line:
        names = (
            Span(v.name, "mark" if (k, i, v) in chart.one_parse else "variable") for v in chart.cells[k][i]
        )
        return joined(((name,) for name in names), ",") or (Span("∅", "dim"),)

    def blocks() -> Iterator[Block]:
        if chart.converted and word:
            yield layout.grammar_block(chart.grammar)
        if word:
            cells = [[cell(k, i) for i in range(len(row))] for k, row in enumerate(chart.cells)]
            yield Triangle(cells, word, options["layout"])
        yield layout.verdict_block(verdict)
        if chart.accepted and word:
            yield aside("The marked entries are those of one parse tree.")

    def data() -> object:
        cells = [[[variable.name for variable in cell] for cell in row] for row in chart.cells]
        return {"accepted": chart.accepted, "cells": cells, "word": list(word), "converted": chart.converted}

    steps = [*(cnf(grammar).steps if chart.converted else ()), Later(lambda: [chart.filling()])]
    return Outcome(Report("cyk", data, blocks, verdict), steps=steps, replay=Replay("cyk", grammar, word))


@command("tree", GRAMMAR, WORD, example=SUMS + 'tree G "a+a"')
def tree(_: Call, grammar: Grammar, word: Word) -> Outcome | Value:
    """A parse tree in the grammar's own rules, or a no that says where the word goes wrong."""
    found = member(grammar, word)
    return found.parse.tree() if found.parse and found.verdict.value else with_evidence(grammar, word, found)


def _how_many(count: int | float) -> str:
    return counted(count, "tree") if isinstance(count, int) else "infinitely many trees"


@command(
    "trees",
    GRAMMAR,
    WORD,
    Option(
        "limit",
        "the most trees to give; by default all of up to 200, and otherwise 10, or fewer if they are huge",
    ),
    example=SUMS + 'trees G "a+a+a"',
)
def trees(call: Call, grammar: Grammar, word: Word, limit: int | None) -> Outcome:
    """The parse trees of a word."""
    parsed = parse(grammar, word)
    count = parsed.count()
    if not count:
        return Outcome([], lambda: [layout.verdict_block(member(grammar, word).verdict)], instead=True)
    by_default = limit is None
    if limit is None:
        limit = 200 if count <= 200 else 10
    most = int(min(count, limit))
    check("items", most, "these trees")
    found: list[Value] = []
    meter = Meter("length", "these trees together")
    for each in islice(parsed.trees(), most):
        nodes = sum(1 for _ in each.walk())
        meter.add(_NODE_SIZE * nodes)
        found.append(each)
        if by_default and meter.used // _NODE_SIZE + nodes > _MOST_NODES:
            break
    if len(found) < count:
        these = "this is" if by_default and len(found) == 1 else "these are"
        call.note(f"{these} {roughly(len(found))} of {_how_many(count)}; limit=n gives more")
    return Outcome(found, lambda: [aside(f"The word has {_how_many(count)}.")] if len(found) == count else [])


@command("ntrees", GRAMMAR, WORD, example=SUMS + 'ntrees G "a+a+a+a+a"')
def ntrees(_: Call, grammar: Grammar, word: Word) -> Outcome:
    """The number of parse trees of a word, which may be infinite."""
    count = parse(grammar, word).count()

    def evidence() -> Iterator[Block]:
        if not count:
            yield aside(reason(member(grammar, word).verdict))
        elif isinstance(count, float):
            yield aside("A variable in a tree of this word can derive just itself, any number of times.")

    return Outcome(count, evidence)


@command(
    "derive",
    GRAMMAR,
    WORD,
    choice("order", "rewrite the leftmost or the rightmost variable", "left", "right"),
    example=SUMS + 'derive G "a+a" order=right',
)
def derive(_: Call, grammar: Grammar, word: Word, order: str) -> Outcome:
    """The sentential forms of a derivation, with the rule of each step."""
    found = member(grammar, word)
    if not (found.parse and found.verdict.value):
        return with_evidence(grammar, word, found)
    rightmost = order == "right"
    forms, rules = derivation(grammar, word, found.parse, rightmost)
    return Outcome(
        [Form(each) for each in forms],
        lambda: [layout.derivation_table(forms, rules, rightmost)],
        instead=True,
        replay=Replay("rightmost" if rightmost else "leftmost", grammar, word),
    )
