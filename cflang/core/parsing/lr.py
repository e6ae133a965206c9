"""LR(0), SLR(1), LALR(1) and canonical LR(1) automata and tables.

The grammar gets a rule S' → S, numbered 0, and the parser accepts when it would reduce that at the end of the
input. No end marker is shifted.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from heapq import heappop, heappush
from itertools import repeat, zip_longest
from math import inf
from typing import Literal, NamedTuple

from cflang.core.grammar.lengths import first_words, least_lengths
from cflang.core.grammar.value import Grammar, Rule, Symbol, Variable
from cflang.core.language import derived
from cflang.core.limits import Meter
from cflang.core.parsing.closures import Closure, Closures, Item, Kernel
from cflang.core.parsing.lookahead import END, lookahead
from cflang.core.progress import Stage, stage
from cflang.core.words import Word
from cflang.core.working import StepRecord

Method = Literal["lr0", "slr", "lalr", "lr1"]
Items = dict[Item, int]  # each with its lookaheads

METHODS: dict[str, Method] = {"lr0": "lr0", "slr": "slr", "lalr": "lalr", "lr1": "lr1"}
TITLES = {"ll1": "LL(1)", "lr0": "LR(0)", "slr": "SLR(1)", "lalr": "LALR(1)", "lr1": "LR(1)"}


class Action(NamedTuple):
    kind: Literal["shift", "reduce", "accept"]
    number: int  # of the state, or of the rule


class Conflict(NamedTuple):
    state: int
    terminal: str
    actions: Sequence[Action]

    @property
    def kind(self) -> str:
        return "shift/reduce" if self.actions[0].kind == "shift" else "reduce/reduce"


class LRAutomaton:
    """The item sets, by their kernels. LALR(1) has those of LR(0), and spreads lookaheads through them."""

    def __init__(self, grammar: Grammar, method: Method) -> None:
        self.grammar, self.method, self.sets = grammar, method, lookahead(grammar)
        self.rules = [
            Rule(Variable(grammar.namer().primed(grammar.start.name)), (grammar.start,)),
            *grammar.rules,
        ]
        self.has_lookaheads = method in ("lalr", "lr1")
        self.kernels: list[Items] = [{(0, 0): self.sets.bit[END] if self.has_lookaheads else 0}]
        self.goto: list[dict[Symbol, int]] = []
        self.closures: list[Closure] = []
        what = f"the {TITLES[method]} automaton"
        work = Meter("work", what)
        with stage(what, "states") as progress:
            self._build(work, progress)
            if method == "lalr":
                self._spread(work)

    def _build(self, work: Meter, progress: Stage) -> None:
        closures, states = Closures(self.rules, self.sets, work), Meter("states", work.what)
        is_canonical = self.method == "lr1"
        known: dict[frozenset[object], int] = {}
        # The same in another order is the same state, but most often it comes in the same order, which is quicker.
        as_written: dict[object, int] = {}

        def state_of(kernel: Kernel, masks: Iterable[int]) -> int:
            items = dict(zip(kernel, masks))
            state = known.setdefault(frozenset(items.items()), len(self.kernels))
            if state == len(self.kernels):
                states.add()
                work.add(20 + 5 * len(items))
                self.kernels.append(items)
            return state

        for state, items in enumerate(self.kernels):
            self.closures.append(closure := closures.of(tuple(items)))
            masks = self._slots(state) if is_canonical else []
            work.add(len(masks) + (10 if is_canonical else 2) * len(closure.moves))
            row = {}
            for symbol, (kernel, slots) in closure.moves.items():
                key = (kernel, *[masks[slot] for slot in slots]) if is_canonical else kernel
                target = as_written.get(key)
                if target is None:
                    taken = [masks[slot] for slot in slots] if is_canonical else repeat(0)
                    target = as_written[key] = state_of(kernel, taken)
                row[symbol] = target
            self.goto.append(row)
            progress.done = state

    def _spread(self, work: Meter) -> None:
        """Pass lookaheads along the moves, until no kernel gains any. Early states go first, as they feed the rest."""
        kernels = self.kernels
        passed: list[list[int]] = [[] for _ in kernels]
        heap = list(range(len(kernels)))
        waiting = set(heap)
        while heap:
            waiting.remove(state := heappop(heap))
            masks, moves = self._slots(state), self.closures[state].moves
            gains = [mask != old for mask, old in zip_longest(masks, passed[state], fillvalue=0)]
            passed[state] = masks
            work.add(len(masks) + 2 * len(moves))
            for (kernel, slots), target in zip(moves.values(), self.goto[state].values()):
                for item, slot in zip(kernel, slots):
                    if gains[slot] and masks[slot] & ~kernels[target][item]:
                        kernels[target][item] |= masks[slot]
                        if target not in waiting:
                            waiting.add(target)
                            heappush(heap, target)

    def _slots(self, state: int) -> list[int]:
        return self.closures[state].slots(list(self.kernels[state].values()))

    def items(self, state: int) -> Items:
        """The kernel, and then the rest of its closure."""
        closure, masks = self.closures[state], self._slots(state)
        slots = closure.kernel | closure.prediction.items
        return {item: masks[slot] if self.has_lookaheads else 0 for item, slot in slots.items()}

    def _reductions(self, state: int) -> dict[int, int]:
        """The rules that the state reduces by, each with the terminals on which it does."""
        complete, end = self.closures[state].complete, self.sets.bit[END]
        if self.has_lookaheads and complete:
            masks = self._slots(state)
            return {number: masks[slot] for number, slot in complete.items()}
        if self.method == "slr":
            return {n: self.sets.follow.get(self.rules[n].head, 0) if n else end for n in complete}
        return {number: 2 * end - 1 if number else end for number in complete}

    def _row(self, state: int, terminals: int = -1) -> dict[str, list[Action]]:
        """The actions of a state on these terminals."""
        bit = self.sets.bit
        row = {
            t: [Action("shift", to)]
            for t, to in self.goto[state].items()
            if isinstance(t, str) and bit[t] & terminals
        }
        for number, mask in self._reductions(state).items():
            for terminal in self.sets.members(mask & terminals):
                row.setdefault(terminal, []).append(Action("reduce" if number else "accept", number))
        return row

    @cached_property
    def actions(self) -> list[dict[str, list[Action]]]:
        table: list[dict[str, list[Action]]] = []
        meter = Meter("work", f"the {TITLES[self.method]} table")
        for state in range(len(self.goto)):
            table.append(self._row(state))
            meter.add(5 * sum(map(len, table[-1].values())))
        return table

    def _contested(self, state: int) -> int:
        """The terminals on which a state has two actions."""
        if not self.closures[state].complete:
            return 0
        taken, twice = sum(self.sets.bit[t] for t in self.goto[state] if isinstance(t, str)), 0
        for mask in self._reductions(state).values():
            twice |= taken & mask
            taken |= mask
        return twice

    @cached_property
    def conflicts(self) -> list[Conflict]:
        found: list[Conflict] = []
        meter = Meter("work", f"the {TITLES[self.method]} table")
        for state in range(len(self.goto)):
            if terminals := self._contested(state):
                row = self._row(state, terminals)
                meter.add(len(self.goto[state]) + 20 * sum(map(len, row.values())))
                found += [Conflict(state, t, actions) for t, actions in row.items() if actions[1:]]
        return found

    def items_of(self, state: int, terminal: str, action: Action) -> list[Item]:
        """The items that call for an action."""
        if action.kind != "shift":
            return [(action.number, len(self.rules[action.number].body))]
        return [(number, dot - 1) for number, dot in self.closures[state].moves[terminal].kernel]

    @cached_property
    def _paths(self) -> dict[int, tuple[int, int, Symbol]]:
        """For each state that some input reaches: the least length, and the last edge on the way."""
        least = least_lengths(self.grammar)
        paths: dict[int, tuple[int, int, Symbol]] = {}
        heap = [(0, 0, 0)]
        while heap:
            length, state, source = heappop(heap)
            if state not in paths:
                paths[state] = (
                    length,
                    source,
                    next((s for s, to in self.goto[source].items() if to == state), END),
                )
                for symbol, target in self.goto[state].items():
                    if isinstance(symbol, str) or symbol in least:
                        heappush(
                            heap, (length + (1 if isinstance(symbol, str) else least[symbol]), target, state)
                        )
        return paths

    def length_to(self, state: int) -> float:
        """Of a shortest input that reaches the state; infinite if none does."""
        return self._paths[state][0] if state in self._paths else inf

    def distance(self, conflict: Conflict) -> float:
        return self.length_to(conflict.state)

    def input_reaching(self, state: int) -> Word | None:
        """A shortest input that can be reduced to the stack of that state."""
        if state not in self._paths:
            return None
        symbols = []
        while state:
            _, state, symbol = self._paths[state]
            symbols.append(symbol)
        return first_words(self.grammar)(tuple(reversed(symbols)))


class ItemSetsBuilt(StepRecord):
    automaton: LRAutomaton


class TableBuilt(StepRecord):
    """The table of an LR automaton, or the LL(1) table of a grammar."""

    source: LRAutomaton | Grammar


@derived
def _built(_: Grammar) -> dict[Method, LRAutomaton]:
    return {}


def lr_automaton(grammar: Grammar, method: Method) -> LRAutomaton:
    if method not in _built(grammar):
        _built(grammar)[method] = LRAutomaton(grammar, method)
    return _built(grammar)[method]


class LRStep(NamedTuple):
    stack: Sequence[tuple[Symbol, int]]  # symbols with their states; valid until the next step
    position: int
    actions: Sequence[Action]  # none is an error, and several are a conflict


def lr_steps(automaton: LRAutomaton, word: Word) -> Iterator[LRStep]:
    """The parse, as far as the table leaves no choice."""
    stack: list[tuple[Symbol, int]] = [(END, 0)]
    position, meter = 0, Meter("items", "this parse")
    while True:
        meter.add()
        ahead = word[position] if position < len(word) else END
        actions = automaton.actions[stack[-1][1]].get(ahead, ())
        yield LRStep(stack, position, actions)
        if len(actions) != 1 or actions[0].kind == "accept":
            return
        if actions[0].kind == "shift":
            stack.append((ahead, actions[0].number))
            position += 1
        else:
            head, body = automaton.rules[actions[0].number]
            del stack[len(stack) - len(body) :]
            stack.append((head, automaton.goto[stack[-1][1]][head]))
