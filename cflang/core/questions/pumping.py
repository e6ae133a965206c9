"""The pumping lemma: splits that a parse tree gives, and the search over all splits of a word."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from cflang.core.facts.pumping import Survives, UnfitWord
from cflang.core.grammar.chomsky import in_cnf
from cflang.core.grammar.value import Grammar, Rule, Variable
from cflang.core.language import Language
from cflang.core.parsing.membership import parse
from cflang.core.parsing.tree import Tree
from cflang.core.proofs.claims import Established, Within, proved
from cflang.core.proofs.inclusion import settle
from cflang.core.pumping.trial import Referee, Split, Trial
from cflang.core.verdict import Verdict
from cflang.core.words import Word


class Repeat(NamedTuple):
    """A tree with a variable twice on one path, and the split that this gives."""

    tree: Tree
    upper: Tree
    lower: Tree
    split: Split


def _spans(nodes: Sequence[Tree | str]) -> dict[int, range]:
    """For the nodes of a tree in preorder, the positions of the yield of each, by its identity."""
    start, position = {}, 0
    for node in nodes:
        if isinstance(node, str):
            position += 1
        else:
            start[id(node)] = position
    spans: dict[int, range] = {}
    for node in reversed(nodes):
        if isinstance(node, Tree):
            size = sum(len(spans[id(child)]) if isinstance(child, Tree) else 1 for child in node.children)
            spans[id(node)] = range(start[id(node)], start[id(node)] + size)
    return spans


def _repeating(nodes: Sequence[Tree | str]) -> Iterator[Tree]:
    """The nodes whose variable occurs again below them, from the last to the first."""
    below: dict[int, frozenset[Variable]] = {}
    for node in reversed(nodes):
        if isinstance(node, Tree):
            inner = (below.pop(id(child)) for child in node.children if isinstance(child, Tree))
            heads = frozenset[Variable]().union(*inner)
            if node.head in heads:
                yield node
            below[id(node)] = heads | {node.head}


def _lowest_repeat(tree: Tree) -> Repeat | None:
    """The first repeat with the shortest yield. No path below it repeats, so in CNF that is at most 2^k."""
    nodes = list(tree.walk())
    spans = _spans(nodes)
    upper = min(reversed(list(_repeating(nodes))), key=lambda node: len(spans[id(node)]), default=None)
    if upper is None:
        return None
    lower = next(n for n in islice(upper.walk(), 1, None) if isinstance(n, Tree) and n.head == upper.head)
    outer, inner = spans[id(upper)], spans[id(lower)]
    return Repeat(tree, upper, lower, Split.at(tree.word, outer.start, inner.start, inner.stop, outer.stop))


def find_repeat(grammar: Grammar, word: Word) -> Repeat | Tree | None:
    """A repeat in a tree of the word; else a tree without one; None if the word has no tree."""
    parsed = parse(in_cnf(grammar), word)
    if not parsed.accepted:
        return None
    trees = islice(parsed.trees(), 50)
    if repeat := next(filter(None, map(_lowest_repeat, trees)), None):
        return repeat
    # The word is then shorter than p, so a repeat in the grammar's own tree meets the lemma's bound as well.
    own = _lowest_repeat(parse(grammar, word).tree())
    return own if own and own.split.v + own.split.x else parsed.tree()


def _always_survives(language: Language, split: Split) -> Established | None:
    """A proof that u vⁱ w xⁱ y is in the language for every i."""
    start, middle = Variable("S"), Variable("A")
    u, v, w, x, y = split
    pumped = Grammar(start, [Rule(start, (*u, middle, *y)), Rule(middle, (*v, middle, *x)), Rule(middle, w)])
    return proved(settle(Within(pumped, language), 200_000))


def survival(language: Language, split: Split, trial: Trial) -> Verdict:
    """Whether the word refutes the lemma, given a split that survives every i tried: no, or unknown."""
    proof = _always_survives(language, split)
    tried = None if proof else Referee.candidates(split, trial.p)
    fact = Survives(trial.p, split, language.alphabet, tried, trial.lemma)
    return Verdict(False, fact, trial.word, trial.p, proof) if proof else Verdict(None, fact, trial.word)


def unfitness(referee: Referee, trial: Trial) -> UnfitWord | None:
    """The lemma speaks only of words in the language with at least p marks."""
    if trial.size >= trial.p and referee.has(trial.word):
        return None
    marks = trial.size if trial.lemma == "ogden" else None
    return UnfitWord(trial.p, trial.word, referee.language.alphabet, False, marks)


class Case(NamedTuple):
    """The splits whose v and x touch the same blocks: how many, an example, and the values of i needed."""

    splits: int
    example: Split
    breaking: tuple[int, ...]  # the first is for the example


def cases_of(referee: Referee, trial: Trial) -> dict[tuple[int, ...], Case] | Split:
    """The cases of the argument for one p, or a split that survives every i tried."""
    block_at = [number for number, block in enumerate(trial.blocks) for _ in block]
    cases: dict[tuple[int, ...], Case] = {}
    for split in trial.splits():
        if (i := referee.breaking(split, trial.p)) is None:
            return split
        x_end = len(trial.word) - len(split.y)
        touched = block_at[len(split.u) : len(split.u + split.v)] + block_at[x_end - len(split.x) : x_end]
        key = tuple(dict.fromkeys(touched))
        old = cases.get(key, Case(0, split, (i,)))
        typical = bool(split.x) and not old.example.x  # an example reads best with both v and x
        values = tuple(dict.fromkeys((i, *old.breaking) if typical else (*old.breaking, i)))
        cases[key] = Case(old.splits + 1, split if typical else old.example, values)
    return dict(sorted(cases.items()))
