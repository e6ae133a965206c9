"""LL(1) tables and the predictive parser."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from cflang.core.grammar.lengths import first_word, least_lengths
from cflang.core.grammar.value import Body, Grammar, Rule, Symbol, Variable
from cflang.core.language import derived
from cflang.core.limits import Meter
from cflang.core.parsing.lookahead import END, lookahead
from cflang.core.words import Word

Cell = tuple[Variable, str]


@derived
def ll1_table(grammar: Grammar) -> Mapping[Cell, Sequence[Rule]]:
    """A → α stands under FIRST(α), and under FOLLOW(A) too if α is nullable."""
    sets, meter = lookahead(grammar), Meter("items", "this LL(1) table")
    table: dict[Cell, list[Rule]] = {}
    for rule in grammar.rules:
        mask, vanishes = sets.tails(rule.body)[0]
        for terminal in sets.members(mask | (sets.follow.get(rule.head, 0) if vanishes else 0)):
            meter.add()
            table.setdefault((rule.head, terminal), []).append(rule)
    return table


def input_reaching(grammar: Grammar, cell: Cell) -> Word | None:
    """A shortest input after which the variable is on top, and two of the cell's rules fit the terminal.

    It is a shortest path through pairs of a variable and whether the terminal can come right after it.
    """
    variable, terminal = cell
    sets, least = lookahead(grammar), least_lengths(grammar)
    bit = sets.bit[terminal]
    needs_follow = sum(bool(sets.tails(rule.body)[0][0] & bit) for rule in ll1_table(grammar)[cell]) < 2
    Node = tuple[Variable, bool]
    came_by: dict[Node, tuple[Node | None, Body]] = {}
    heap: list[tuple[int, int, Node, Node | None, Body]] = [
        (0, 0, (grammar.start, terminal == END), None, ())
    ]
    pushed = 0
    while heap:
        length, _, node, parent, passed = heappop(heap)
        if node in came_by:
            continue
        came_by[node] = parent, passed
        if node[0] == variable and (node[1] or not needs_follow):
            parts, link = [], came_by[node]
            while link[0]:
                parts.append(link[1])
                link = came_by[link[0]]
            return first_word(grammar, tuple(symbol for part in reversed(parts) for symbol in part))
        for _head, body in grammar.rules_of[node[0]]:
            reached = length
            for at, (symbol, (mask, vanishes)) in enumerate(zip(body, sets.tails(body)[1:])):
                if isinstance(symbol, Variable):
                    pushed += 1
                    heappush(
                        heap,
                        (
                            reached,
                            pushed,
                            (symbol, bool(mask & bit) or (vanishes and node[1])),
                            node,
                            body[:at],
                        ),
                    )
                    if symbol not in least:
                        break
                reached += least[symbol] if isinstance(symbol, Variable) else 1
    return None


class LLStep(NamedTuple):
    stack: Sequence[Symbol]  # the top comes last; valid until the next step
    position: int
    action: str  # expand, match, accept, error or conflict
    rules: Sequence[Rule] = ()


def ll1_steps(grammar: Grammar, word: Word) -> Iterator[LLStep]:
    """The parse, as far as the table leaves no choice."""
    table, meter = ll1_table(grammar), Meter("items", "this parse")
    stack: list[Symbol] = [grammar.start]
    position = 0
    while True:
        meter.add()
        ahead = word[position] if position < len(word) else END
        top = stack[-1] if stack else END
        rules = table.get((top, ahead), ()) if isinstance(top, Variable) else ()
        if len(rules) == 1:
            yield LLStep(stack, position, "expand", rules)
            stack[-1:] = reversed(rules[0].body)
        elif top == ahead != END:
            yield LLStep(stack, position, "match")
            stack.pop()
            position += 1
        else:
            yield LLStep(
                stack, position, "conflict" if rules else "accept" if top == ahead else "error", rules
            )
            return
