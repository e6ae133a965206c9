"""From an LR conflict to a sentential form with two trees (after Isradisaikul and Myers, 2015).

The rivals of the conflict go on until both have made the same variable of the same form. The form grows outward from
the conflict, the likeliest first, with its variables left as they are wherever that will do.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from heapq import heappop, heappush
from itertools import count, islice, zip_longest
from typing import NamedTuple

from cflang.core.budget import Budget, OutOfBudget
from cflang.core.grammar.contexts import contexts
from cflang.core.grammar.lengths import least_length
from cflang.core.grammar.value import Body, Grammar, Symbol, Variable
from cflang.core.parsing.closures import Item
from cflang.core.parsing.corners import Parser
from cflang.core.parsing.lookahead import lookahead
from cflang.core.parsing.lr import LRAutomaton
from cflang.core.parsing.rivals import Fork, Pair, Rivals
from cflang.core.progress import stage

# What the search takes for dear. These were tuned on rules added at random to six programming languages.
_SYMBOL = 2  # each symbol of the form's shortest word
_DETOUR = 8  # taking apart a variable that both parsers could read whole, which seldom helps
_TO_COME = 5  # each symbol that a begun rule still needs
_LEAD = 6  # each symbol on the left that one parser has yet to take in
_HEIGHT = 12  # each that one of them must add there before it can read what the other awaits

_DEEPEST = 16  # rules that one parser may have begun; each step costs more with more
_FIRST_TURN = 24  # steps, which is enough for most ambiguities


class Unifying(NamedTuple):
    """The variable derives a form in two ways, whose LR parses differ between `before` and `after`."""

    variable: Variable
    before: Body
    after: Body
    length: int  # of a shortest word of the grammar with this in it


class _Attempt(NamedTuple):
    pair: Pair
    before: Body
    after: Body
    size: int  # of a shortest word of the form
    takes_apart: bool = False


def _mixed(among: Iterable[Fork]) -> list[Fork]:
    """Forks that reduce by the same rule fare alike, so one of each comes first."""
    alike: dict[Item, list[Fork]] = {}
    for fork in among:
        alike.setdefault(fork[1], []).append(fork)
    return [fork for row in zip_longest(*alike.values()) for fork in row if fork]


class _Heights:
    """How many symbols must stand to the left of a variable, until one of some terminals can come after it."""

    def __init__(self, grammar: Grammar, budget: Budget) -> None:
        self._budget, sets = budget, lookahead(grammar)
        self._followed: list[tuple[int, Variable, int]] = []
        self._lasts: dict[Variable, list[tuple[int, Variable]]] = {}
        self._known: dict[int, dict[Symbol, int]] = {}
        for head, body in grammar.rules:
            left = 0
            for symbol, (first, vanishes) in zip(body, sets.tails(body)[1:]):
                if isinstance(symbol, Variable):
                    self._followed.append((left, symbol, first))
                    if vanishes:
                        self._lasts.setdefault(head, []).append((left, symbol))
                left += least_length(grammar, (symbol,))

    def before(self, terminals: int) -> Mapping[Symbol, int]:
        if terminals not in self._known:
            found: dict[Symbol, int] = {}
            heap = sorted((left, variable) for left, variable, first in self._followed if first & terminals)
            while heap:
                height, variable = heappop(heap)
                if variable not in found:
                    found[variable] = height
                    for left, last in self._lasts.get(variable, ()):
                        heappush(heap, (height + left, last))
            self._known[terminals] = found
            self._budget.spend(len(self._followed) // 2 + 15 * len(found))
        return self._known[terminals]


class Counterexamples:
    def __init__(self, automaton: LRAutomaton) -> None:
        self.budget = Budget()
        self._rivals = Rivals(automaton, self.budget)
        self._grammar, self._corners = self._rivals.grammar, self._rivals.corners
        self._heights = _Heights(self._grammar, self.budget)
        self._shared: dict[tuple[Symbol, Symbol], list[Symbol]] = {}

    def _readable(self, goal: Symbol, other: Symbol, takes_apart: bool) -> Sequence[Symbol]:
        """The symbols that can begin both goals: all of them, or those that are not just part of another."""
        corners = self._corners
        if takes_apart:
            self.budget.spend(len(corners.of(goal)))
            return [symbol for symbol in corners.of(goal) if symbol in corners.of(other)]
        if (goal, other) not in self._shared:
            highest = corners.highest_shared(goal, other) + corners.highest_shared(other, goal)
            self._shared[goal, other] = list(dict.fromkeys(highest))
        return self._shared[goal, other]

    def _onward(self, attempt: _Attempt) -> Iterator[_Attempt]:
        pair, before, after, size, takes_apart = attempt
        has_variables = False
        for stack, other in self._rivals.meetings(pair):
            if max(len(stack), len(other)) > _DEEPEST:
                continue
            for symbol in self._readable(stack[-1].awaited, other[-1].awaited, takes_apart):
                has_variables = has_variables or not isinstance(symbol, str)
                read = Pair((Parser(stack, symbol), Parser(other, symbol)), pair.lead)
                yield _Attempt(read, before, (*after, symbol), size + self._corners.length(symbol))
        if takes_apart:
            return
        if has_variables:
            yield attempt._replace(takes_apart=True)
        for climbed, new in self._rivals.climbs(pair):
            yield _Attempt(climbed, new + before, after, size + least_length(self._grammar, new))

    def _around(self, variable: Symbol) -> int:
        context = contexts(self._grammar).get(variable) if isinstance(variable, Variable) else None
        return context.length if context else 0

    def _unified(self, attempt: _Attempt) -> Unifying | None:
        one, other = (self._corners.prospects(parser).roots for parser in attempt.pair.parsers)
        if attempt.pair.lead != ((), ()) or not (shared := [root for root in one if root in other]):
            return None
        root = min(shared, key=self._around)
        variable = root if root in self._grammar.rules_of else self._grammar.start  # for the added S'
        return Unifying(variable, attempt.before, attempt.after, attempt.size + self._around(root))

    def _least_length(self, attempt: _Attempt) -> int:
        """No word that comes of this attempt is shorter."""
        parsers, lead = attempt.pair
        return attempt.size + max(
            self._around(parser.root) + parser.to_come - least_length(self._grammar, not_taken)
            for parser, not_taken in zip(parsers, lead[::-1] if lead else ((), ()))
        )

    def _estimate(self, pair: Pair) -> int:
        """Of how far the parsers are from the same variable."""
        one, other = pair.parsers
        estimate = _TO_COME * max(one.to_come, other.to_come) + _LEAD * sum(map(len, pair.lead or ()))
        for climber, waiter in ((one, other), (other, one)):
            if climber.recognised is None and not climber.to_come and waiter.to_come:
                awaited = self._corners.prospects(waiter).inside
                if not climber.stack[-1].first & awaited:
                    estimate += _HEIGHT * self._heights.before(awaited).get(climber.root, 50)
        return estimate

    def _steps(self, fork: Fork, seen: set[Pair], best: list[Unifying]) -> Iterator[None]:
        """Best first, a step at a time. What it finds goes into `best`, where each is shorter than the last."""
        if not (start := self._rivals.start(fork)):
            return
        pair, before = start
        heap, order = [(0, 0, 0, _Attempt(pair, before, (), least_length(self._grammar, before)))], count(1)
        while heap:
            _, _, cost, attempt = heappop(heap)
            if attempt.pair in seen and not attempt.takes_apart:
                continue
            if best and self._least_length(attempt) >= best[-1].length:
                continue
            seen.add(attempt.pair)
            found = self._unified(attempt)
            if found and (not best or found.length < best[-1].length):
                best.append(found)
            onward = [] if found else list(self._onward(attempt))
            self.budget.spend(40 + (30 + len(attempt.before + attempt.after) // 4) * len(onward))
            # One of many choices is the less likely to be right.
            cost += 1 + len(onward).bit_length()
            for each in onward:
                own = cost + (_DETOUR if each.takes_apart else _SYMBOL * (each.size - attempt.size))
                heappush(heap, (own + self._estimate(each.pair), next(order), own, each))
            yield

    def search(self, among: Iterable[Fork], units: int, polish: int = 0) -> Unifying | None:
        """The forks take ever longer turns, since many lead nowhere. After a find, `polish` goes into shorter ones."""
        seen: set[Pair] = set()
        best: list[Unifying] = []
        turns = deque((self._steps(fork, seen, best), _FIRST_TURN) for fork in _mixed(among))
        self.budget.left, spare = units, 0
        with suppress(OutOfBudget), stage("following the conflicts", "steps") as progress:
            while turns:
                steps, length = turns.popleft()
                taken = 0
                for _ in islice(steps, length):
                    taken += 1
                    if best and self.budget.left > polish:
                        spare, self.budget.left = self.budget.left - polish, polish
                progress.done += taken
                if taken == length:
                    turns.append((steps, 2 * length))
        self.budget.left += spare
        return best[-1] if best else None
