"""The linear-time analyses on ten times the grammar."""

import gc
from collections.abc import Callable, Iterator

from benchmarks.harness import Row, at_most, timed
from cflang.core.grammar import analysis, lengths, simplify
from cflang.core.grammar.value import Grammar, Rule, Variable

ANALYSES: dict[str, Callable[[Grammar], object]] = {
    "nullable": analysis.nullable,
    "generating": analysis.generating,
    "reachable": analysis.reachable,
    "trim": simplify.trim,
    "finite?": lengths.longest_or_cycle,
}


def chain(size: int) -> Grammar:
    """Each round finds one more variable, which makes the round-by-round method quadratic."""
    names = [Variable(f"V{n}") for n in range(size + 1)]
    rules = [Rule(names[n], body) for n in range(size) for body in ((names[n + 1],), ("a", names[n + 1]))]
    return Grammar(names[0], [*rules, Rule(names[-1], ())])


def seconds(analyse: Callable[[Grammar], object], size: int) -> float:
    fresh = [chain(size) for _ in range(9)]  # a grammar remembers its analyses
    unused = iter(fresh)
    gc.disable()  # or it would time the collector's walks over those grammars
    try:
        return timed(lambda: analyse(next(unused)), rounds=9)
    finally:
        gc.enable()


def rows() -> Iterator[Row]:
    for name, analyse in ANALYSES.items():
        yield at_most(
            f"{name}, 50,000 variables",
            seconds(analyse, 50_000),
            "5,000 variables",
            seconds(analyse, 5000),
            15,
        )
