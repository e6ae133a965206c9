"""Sentential forms, derivations and trees in the symbols of a grammar."""

from __future__ import annotations

from collections.abc import Sequence

from cflang.core.errors import Unreadable
from cflang.core.grammar.value import Body, Grammar, Symbol, Variable
from cflang.core.handwork.chains import Line
from cflang.core.handwork.trees import Drawing, Drawn
from cflang.core.parsing.lookahead import lookahead
from cflang.formats.work.chains import notes_on, numbered
from cflang.formats.work.vocabulary import Vocabulary
from cflang.syntax.spelling import Reading
from cflang.syntax.tokens import Text
from cflang.syntax.work.chains import parse_chain
from cflang.syntax.work.markup import unnumbered, written_lines
from cflang.syntax.work.tables import columns
from cflang.syntax.work.trees import EXAMPLE, Node, parse_tree

_WHOSE = "the grammar"


def _vocabulary(grammar: Grammar) -> Vocabulary[Symbol]:
    """Lewis and Papadimitriou write e for the empty word."""
    return Vocabulary([*grammar.variables, *grammar.alphabet], {"e": None})


def read_form(text: Text, grammar: Grammar) -> Body:
    return Vocabulary[Symbol]([*grammar.variables, *grammar.alphabet]).read(text.as_typed(), _WHOSE)


def _lines_of_forms(texts: Sequence[Text], vocabulary: Vocabulary[Symbol]) -> Sequence[Text]:
    rows = written_lines(texts, vocabulary, "derivation", tabs_divide=True)
    if table := columns(rows, vocabulary, r"(sentential )?forms?$|(derivation|string|result|yield)s?$"):
        return [form for [form] in table]
    lines = written_lines(texts, vocabulary, "derivation")
    if lines[0].chars.count("|") > 1 and not vocabulary.spell("|"):
        what, header = "no column of this table is headed form or derivation", lines[0]
        raise Unreadable(what, "", header.whole)
    return unnumbered(lines)


def read_derivation(texts: Sequence[Text], grammar: Grammar) -> Reading[list[Line[Body]]]:
    vocabulary, sets = _vocabulary(grammar), lookahead(grammar)
    lines = _lines_of_forms(texts, vocabulary)
    beginnings = sets.members(sets.first.get(grammar.start, 0))
    commas = "|".join(mark for mark in ",;" if not vocabulary.spell(mark))
    chain = parse_chain(lines, vocabulary, lambda mark: any(a.startswith(mark) for a in beginnings), commas)
    scanned = [vocabulary.scan(piece, _WHOSE) for _, piece in chain.pieces]
    forms = [tuple(symbol for symbol in symbols if symbol is not None) for symbols in scanned]
    links = [link for link, _ in chain.pieces]
    return Reading(numbered(links, forms, [None in symbols for symbols in scanned]), tuple(notes_on(chain)))


class _TreeReader:
    def __init__(self, grammar: Grammar) -> None:
        self.vocabulary, self.notes = _vocabulary(grammar), list[str]()

    def _symbols(self, node: Node) -> Body:
        symbols = self.vocabulary.read(node.label, _WHOSE)
        if node.children and len(symbols) != 1:
            label = node.label.whole
            raise Unreadable("a node must be one variable, with a blank before its children", EXAMPLE, label)
        return symbols

    def drawing(self, root: Node) -> Drawing:
        drawing, pending = [], [(root, 0)]
        while pending:
            node, depth = pending.pop()
            symbols = self._symbols(node)
            is_bare = node.children == [] and len(symbols) == 1 and isinstance(symbols[0], Variable)
            if is_bare and not self.notes:
                self.notes.append(f"read the node {symbols[0]} with nothing under it as {symbols[0]} over ε")
            if node.children or is_bare:
                children = node.children or []
                drawing.append(Drawn(symbols[0], depth, tuple(s for c in children for s in self._symbols(c))))
                pending += [(child, depth + 1) for child in reversed(children)]
            elif depth:
                drawing += [Drawn(symbol, depth, None) for symbol in symbols]
            else:
                raise Unreadable("a tree needs a variable at its root", EXAMPLE, root.label.place(0, 1))
        return drawing


def read_tree(texts: Sequence[Text], grammar: Grammar) -> Reading[Drawing]:
    reader = _TreeReader(grammar)
    root = parse_tree(written_lines(texts, reader.vocabulary, "tree"), reader.vocabulary)
    return Reading(reader.drawing(root), tuple(reader.notes))
