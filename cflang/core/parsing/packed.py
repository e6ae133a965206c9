"""Many parse trees in one structure: a program with choices, each run of which builds one tree.

A part is read from right to left, and works on a stack of finished subtrees:

    a terminal   is pushed
    a `Join`     puts a variable over the subtrees on top
    a tuple      does all its parts
    a list       does any one of its parts

Parts are shared, and may contain themselves. Always taking the first of a list gives a finite tree.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Mapping
from math import inf, prod
from typing import TypeAlias

from cflang.core.grammar.value import Variable
from cflang.core.limits import Meter
from cflang.core.parsing.tree import Tree
from cflang.core.progress import Stage, stage


class Join:
    """A use of a rule. The child that was built first goes to the place `hole`, which by default is the last."""

    __slots__ = ("head", "hole", "size")

    def __init__(self, head: Variable, size: int, hole: int | None = None) -> None:
        self.head, self.size, self.hole = head, size, hole


Part: TypeAlias = "str | Join | tuple[Part, ...] | list[Part]"
NOTHING: Part = ()
Count = int | float  # the float is infinity
# Where a run does not take the first of a list: at which of its choices, and what.
Choices = Mapping[int, int]


def count(root: Part, known: dict[int, Count]) -> Count:
    """The number of runs. `known` has the counts of parts by their `id`, and gains those that are found."""
    opened: set[int] = set()
    pending = [root]
    while pending:
        part = pending[-1]
        if id(part) in known:
            pending.pop()
        elif isinstance(part, str | Join):
            known[id(part)] = 1
        elif id(part) not in opened:
            opened.add(id(part))
            pending += [inner for inner in part if id(inner) not in opened]
        else:
            # An inner part without a count is still open, so it contains itself.
            counts = [known.get(id(inner), inf) for inner in part]
            known[id(part)] = (
                inf if inf in counts else sum(counts) if isinstance(part, list) else prod(counts)
            )
    return known[id(root)]


def _run(root: Part, choices: Choices, progress: Stage) -> tuple[Tree, list[int]]:
    """One tree, and the number of options at each choice on the way."""
    meter = Meter("work", "this parse tree")
    built: list[Tree | str] = []
    options: list[int] = []
    pending = [root]
    nodes = 0
    while pending:
        part = pending.pop()
        if type(part) is tuple:
            pending += part
        elif type(part) is list:
            if len(part) == 1:
                pending.append(part[0])
            else:
                pending.append(part[choices.get(len(options), 0)])
                options.append(len(part))
        elif type(part) is Join:
            if part.size == 1:
                built[-1] = Tree(part.head, (built[-1],))
            else:
                children = [built.pop() for _ in range(part.size)]
                if part.hole is not None:
                    children.insert(part.hole, children.pop())
                built.append(Tree(part.head, tuple(children)))
            nodes += 1
            if not nodes % 1024:
                meter.add(4 * 1024)
                progress.done = nodes
        else:
            assert isinstance(part, str)
            built.append(part)
    [tree] = built
    assert isinstance(tree, Tree)
    return tree, options


def trees(root: Part) -> Iterator[Tree]:
    """Every tree once, even of infinitely many: those that depart least from the first come first."""

    def departures(choices: Choices, options: list[int]) -> Iterator[Choices]:
        for at in range(max(choices, default=-1) + 1, len(options)):
            for other in range(1, options[at]):
                yield {**choices, at: other}

    queue: deque[Iterator[Choices]] = deque([iter([{}])])
    while queue:
        for choices in queue.popleft():
            with stage("building a tree", "nodes") as progress:
                tree, options = _run(root, choices, progress)
            yield tree
            queue.append(departures(choices, options))
