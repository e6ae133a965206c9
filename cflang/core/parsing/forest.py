"""The parse trees of a word, read off its chart, in the grammar's own rules."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from math import inf

from cflang.core.grammar.value import Variable
from cflang.core.limits import Meter
from cflang.core.parsing.chart import Chart
from cflang.core.parsing.tree import Tree

Node = tuple[int, int, int]  # a symbol, and the start and end of the part that it derives
Children = tuple[Node, ...]
Choices = list[tuple[Node, Children]]  # a tree, as the choice made at each of its nodes in preorder


class Forest:
    def __init__(self, chart: Chart) -> None:
        self.chart = chart
        self.root: Node = (0, 0, len(chart.word))
        self._preferred: dict[Node, Children] = {}

    def _is_leaf(self, node: Node) -> bool:
        return not self.chart.binary.bodies[node[0]]

    def alternatives(self, node: Node) -> Iterator[Children]:
        """Each way to derive the node in one step."""
        symbol, start, end = node
        derives, row = self.chart.derives, self.chart.rows[start]
        for body in self.chart.binary.bodies[symbol]:
            if not body:
                if start == end:
                    yield ()
            elif len(body) == 1:
                if derives(body[0], start, end):
                    yield ((body[0], start, end),)
            elif body[0] in row or body[0] in self.chart.binary.nullable:
                left, right = body
                middles = (row.get(left, 0) & ((2 << end) - 1)) >> start | (
                    left in self.chart.binary.nullable
                )
                # From both ends in turn, so that left and right recursion each find their split at once.
                from_left = True
                while middles:
                    offset = (middles & -middles if from_left else middles).bit_length() - 1
                    middles ^= 1 << offset
                    from_left = not from_left
                    if derives(right, start + offset, end):
                        yield (left, start, start + offset), (right, start + offset, end)

    def _prefer(self, node: Node) -> Children:
        """An alternative such that always taking the preferred one gives a finite tree."""
        symbol, start, end = node
        if start == end:
            return tuple((child, start, end) for child in self.chart.binary.empty_body[symbol])
        # Search the nodes of the same span for the nearest that splits it, or is settled already.
        came_by: dict[Node, tuple[Node, Children] | None] = {node: None}
        queue = deque([node])
        while node not in self._preferred:
            parent = queue.popleft()
            for children in self.alternatives(parent):
                same = next((child for child in children if child[1:] == (start, end)), None)
                if same is None or self._is_leaf(same) or same in self._preferred:
                    link: tuple[Node, Children] | None = parent, children
                    while link:
                        self._preferred[link[0]] = link[1]
                        link = came_by[link[0]]
                    break
                if same not in came_by:
                    came_by[same] = parent, children
                    queue.append(same)
        return self._preferred[node]

    def _complete(self, choices: Choices) -> Choices:
        """Finish a tree whose first choices are made, by preferred ones."""
        choices, pending, done = choices[:], [self.root], 0
        meter = Meter("work", "this parse tree")
        while pending:
            node = pending.pop()
            if not self._is_leaf(node):
                if done == len(choices):
                    meter.add(4)
                    choices.append((node, self._prefer(node)))
                pending += reversed(choices[done][1])
                done += 1
        return choices

    def _tree(self, choices: Choices) -> Tree:
        symbols = self.chart.binary.symbols
        built: list[list[Tree | str]] = []  # each in reverse, so that a tail is extended and not copied
        for (symbol, _, _), children in reversed(choices):
            parts: list[list[Tree | str]] = [
                [self.chart.word[child[1]]] if self._is_leaf(child) else built.pop() for child in children
            ]
            backwards = parts.pop() if parts else []
            backwards += parts[0] if parts else []
            head = symbols[symbol] if symbol < len(symbols) else None
            built.append(
                [Tree(head, tuple(reversed(backwards)))] if isinstance(head, Variable) else backwards
            )
        [[tree]] = built
        assert isinstance(tree, Tree)
        return tree

    def trees(self) -> Iterator[Tree]:
        """Every tree once, even of infinitely many: those that depart least from the first come first."""

        def departures(choices: Choices, settled: int) -> Iterator[Choices]:
            for at in range(settled, len(choices)):
                node, chosen = choices[at]
                yield from (
                    [*choices[:at], (node, other)] for other in self.alternatives(node) if other != chosen
                )

        queue: deque[Iterator[Choices]] = deque([iter([[]])] if self.chart.accepted else [])
        while queue:
            for beginning in queue.popleft():
                choices = self._complete(beginning)
                yield self._tree(choices)
                queue.append(departures(choices, len(beginning)))

    def spans(self) -> list[Node]:
        """The nodes of the first tree."""
        return [node for node, _ in self._complete([])] if self.chart.accepted else []

    def count(self) -> int | float:
        """The number of trees, by sums of products over the forest; a cycle in it makes that infinite."""
        if not self.chart.accepted:
            return 0
        meter = Meter("work", "counting these trees")
        counts: dict[Node, int] = {}
        opened: dict[Node, list[Children]] = {}
        pending = [self.root]
        while pending:
            node = pending[-1]
            if node in counts:
                pending.pop()
            elif node in opened:
                total = 0
                for children in opened.pop(node):
                    ways = 1
                    for child in children:
                        ways *= counts[child]
                    total += ways
                counts[node] = total
            else:
                opened[node] = [()] if self._is_leaf(node) else list(self.alternatives(node))
                meter.add(4 * len(opened[node]))
                unknown = [child for children in opened[node] for child in children if child not in counts]
                if any(child in opened for child in unknown):
                    return inf
                pending += unknown
        return counts[self.root]
