"""Graph searches, without recursion, in an order that depends only on the order of the edges."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TypeVar

N = TypeVar("N", bound=Hashable)


def search(starts: Iterable[N], successors: Callable[[N], Iterable[N]]) -> dict[N, N | None]:
    """The reachable nodes in breadth-first order, each with the node it was first reached from."""
    parents: dict[N, N | None] = dict.fromkeys(starts)
    queue = list(parents)
    for node in queue:
        for successor in successors(node):
            if successor not in parents:
                parents[successor] = node
                queue.append(successor)
    return parents


def path_to(node: N, parents: dict[N, N | None]) -> list[N]:
    """The path that `search` took to a node."""
    path = [node]
    while (parent := parents[path[-1]]) is not None:
        path.append(parent)
    return path[::-1]


def components(nodes: Iterable[N], successors: Callable[[N], Iterable[N]]) -> list[list[N]]:
    """The strongly connected components, each after those it reaches (Tarjan), in linear time."""
    found: list[list[N]] = []
    low: dict[N, int] = {}
    done: set[N] = set()
    pending: list[N] = []
    calls: list[tuple[N, int, Iterator[N]]] = []

    def enter(node: N) -> None:
        low[node] = len(pending)
        calls.append((node, len(pending), iter(successors(node))))
        pending.append(node)

    for root in nodes:
        if root not in low:
            enter(root)
        while calls:
            node, position, rest = calls[-1]
            for successor in rest:
                if successor not in low:
                    enter(successor)
                    break
                if successor not in done:
                    low[node] = min(low[node], low[successor])
            else:
                calls.pop()
                if low[node] == position:
                    found.append(pending[position:])
                    done.update(found[-1])
                    del pending[position:]
                else:
                    low[calls[-1][0]] = min(low[calls[-1][0]], low[node])
    return found


def bits(mask: int) -> Iterator[int]:
    """The members of a set held in an integer, in ascending order."""
    text = bin(mask)[:1:-1]
    at = text.find("1")
    while at >= 0:
        yield at
        at = text.find("1", at + 1)
