"""Membership and trees in linear time, from an LR table without conflicts."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain

from cflang.core.budget import attempt
from cflang.core.grammar.value import Grammar
from cflang.core.language import derived
from cflang.core.limits import Meter
from cflang.core.parsing.chart import Stuck
from cflang.core.parsing.lookahead import END
from cflang.core.parsing.lr import LRAutomaton, lr_automaton
from cflang.core.parsing.tree import Tree
from cflang.core.progress import stage
from cflang.core.words import Word

_STRETCH = 50_000  # symbols between two reports of progress


def conflict_free(grammar: Grammar, units: int) -> LRAutomaton | None:
    """The LALR(1) automaton, or else the LR(1) one, if it has no conflicts and takes no more work than this."""
    with attempt(units):
        merged = lr_automaton(grammar, "lalr")
        if not merged.conflicts:
            return merged
        # Merging states cannot make a shift/reduce conflict, so LR(1) would have that too.
        if all(conflict.actions[0].kind != "shift" for conflict in merged.conflicts):
            full = lr_automaton(grammar, "lr1")
            return None if full.conflicts else full
    return None


class Driver:
    """The table as plain numbers: a state to shift to, or minus the number of a rule. 0 accepts."""

    def __init__(self, automaton: LRAutomaton) -> None:
        self.rules = automaton.rules
        self.alphabet = automaton.grammar.alphabet
        self.actions = [
            {t: action.number if action.kind == "shift" else -action.number for t, [action] in row.items()}
            for row in automaton.actions
        ]
        gotos: dict[object, dict[int, int]] = {}
        for state, row in enumerate(automaton.goto):
            for symbol, target in row.items():
                gotos.setdefault(symbol, {})[state] = target
        self.reductions = [(len(body), gotos.get(head, {})) for head, body in self.rules]

    def feed(self, stack: list[int], symbols: Iterable[str]) -> int:
        """How many of the symbols the parser takes."""
        actions, reductions, push = self.actions, self.reductions, stack.append
        state, taken = stack[-1], 0
        try:
            for symbol in symbols:
                state = actions[state][symbol]
                while state < 0:
                    size, goto = reductions[-state]
                    if size == 1:
                        state = stack[-1] = goto[stack[-2]]
                    else:
                        if size:
                            del stack[-size:]
                        state = goto[stack[-1]]
                        push(state)
                    state = actions[state][symbol]
                push(state)
                taken += 1
        except KeyError:
            pass
        return taken


class LinearParse:
    def __init__(self, driver: Driver, word: Word) -> None:
        self._driver, self._word = driver, word
        stack, self._taken = [0], 0
        with stage("parsing", "symbols", len(word)) as progress:
            for start in range(0, len(word), _STRETCH):
                if self._taken == start:
                    self._taken += driver.feed(stack, word[start : start + _STRETCH])
                    progress.done = self._taken
        self.accepted = self._taken == len(word) and driver.feed(stack, [END]) == 1

    def tree(self) -> Tree:
        driver = self._driver
        states, nodes = [0], list[Tree | str]()
        meter = Meter("work", "this parse tree")
        with stage("building the tree", "symbols", len(self._word)) as progress:
            for progress.done, symbol in enumerate(chain(self._word, [END])):
                while (action := driver.actions[states[-1]][symbol]) < 0:
                    meter.add()
                    size, goto = driver.reductions[-action]
                    cut = len(nodes) - size
                    nodes[cut:] = [Tree(driver.rules[-action].head, tuple(nodes[cut:]))]
                    states[cut + 1 :] = [goto[states[cut]]]
                states.append(action)
                nodes.append(symbol)
        assert isinstance(nodes[0], Tree)
        return nodes[0]

    def trees(self) -> Iterator[Tree]:
        if self.accepted:
            yield self.tree()

    def count(self) -> int:
        """A grammar without conflicts is unambiguous."""
        return int(self.accepted)

    def stuck(self) -> Stuck:
        """An LR parser never shifts a wrong symbol, but it may reduce on one, so go back to the last shift."""
        stack = [0]
        self._driver.feed(stack, self._word[: self._taken])
        expected = [t for t in self._driver.actions[stack[-1]] if self._driver.feed(stack[:], [t])]
        return Stuck(self._taken, tuple(sorted(filter(None, expected))), END in expected)


@derived
def _drivers(_: Grammar) -> list[Driver]:
    return []


def driver_for(grammar: Grammar, length: int) -> Driver | None:
    """A parser for a trim grammar, if the word is long enough for the table to beat Earley's parser."""
    if length < 200 * grammar.size:
        return None
    if not _drivers(grammar) and (automaton := conflict_free(grammar, 10 * length)):
        _drivers(grammar).append(Driver(automaton))
    return next(iter(_drivers(grammar)), None)
