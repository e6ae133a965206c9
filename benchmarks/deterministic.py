"""Membership in linear time, on arithmetic expressions."""

from collections.abc import Iterator
from random import Random

import lark

from benchmarks.harness import Row, at_most, faster, memory, timed
from benchmarks.membership import deciding
from benchmarks.peers import for_lark
from cflang import Grammar

ARITHMETIC = "E -> E+T | T; T -> T*F | F; F -> (E) | a"


class NoTree(lark.Transformer):
    """Lark only has to recognise, as cflang does."""

    def __default__(self, *_: object) -> bool:
        return True


def expression(length: int) -> str:
    random, symbols, depth = Random(0), [], 0
    while len(symbols) + depth < length:
        opened = random.choice([0, 0, 0, 1, 2])
        closed = min(depth + opened, random.choice([0, 0, 1, 1, 2]))
        depth += opened - closed
        symbols += "(" * opened + "a" + ")" * closed + random.choice("+*")
    return "".join(symbols) + "a" + ")" * depth


def rows() -> Iterator[Row]:
    short, long = expression(100_000), expression(1_000_000)
    small, large = (deciding(ARITHMETIC, text) for text in (short, long))
    parser = for_lark(Grammar.parse(ARITHMETIC), parser="lalr", transformer=NoTree())
    yield at_most("∈, arithmetic, 1,000,000 symbols", large, "100,000 symbols", small, 12)
    yield faster(
        "∈, arithmetic, 1,000,000 symbols",
        large,
        "Lark's LALR",
        timed(lambda: parser.parse(long), True, 2),
        2,
    )
    yield memory("∈, arithmetic, 1,000,000 symbols", f'assert "{long}" ∈ grammar <{ARITHMETIC}>', 500)
