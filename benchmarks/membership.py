"""Membership on ambiguous grammars. Each side has read its grammar; only cflang's preparation of it is timed."""

from collections.abc import Iterator
from functools import partial
from random import Random

import nltk

from benchmarks.harness import BAABA, BRACKETS, Row, faster, fastest, memory, timed
from benchmarks.peers import for_lark, for_nltk, for_pyformlang
from cflang import Grammar

GRAMMARS = {"baaba": (BAABA, 150), "SS or a": ("S -> SS | a", 150), "brackets": (BRACKETS, 20)}


def word_of(text: str, length: int) -> str:
    """A random word of the language."""
    grammar, random = Grammar.parse(text), Random(length)
    while True:
        symbols = random.choices(grammar.terminals, k=length)
        if text == BRACKETS:  # some rotation of equally many ( and ) is balanced
            symbols = random.sample("()" * (length // 2), length)
            cut = min(range(length), key=lambda at: 2 * symbols[:at].count("(") - at)
            symbols = symbols[cut:] + symbols[:cut]
        if symbols in grammar:
            return "".join(symbols)


def deciding(text: str, word: str, rounds: int = 5) -> float:
    fresh = [Grammar.parse(text) for _ in range(rounds)]
    return timed(lambda: word in fresh.pop(), True, rounds)


def nltk_accepts(parser: nltk.ChartParser, word: str) -> bool:
    return any(
        parser.chart_parse(list(word)).select(
            start=0, end=len(word), lhs=parser.grammar().start(), is_complete=True
        )
    )


def rows() -> Iterator[Row]:
    for name, (text, target) in GRAMMARS.items():
        grammar, word, long_word = Grammar.parse(text), word_of(text, 200), word_of(text, 2000)
        earley, pyformlang = (
            for_lark(grammar, parser="earley", ambiguity="forest"),
            partial(for_pyformlang(grammar).contains, word),
        )
        peers = {
            "pyformlang": pyformlang,
            "Lark's Earley": lambda earley=earley, word=word: earley.parse(word) is not None,
            "NLTK's chart": partial(
                nltk_accepts, nltk.BottomUpLeftCornerChartParser(for_nltk(grammar)), word
            ),
        }
        yield faster(
            f"∈, {name}, 200 symbols",
            deciding(text, word, 30),
            *fastest(peers, True),
            target,
        )
        ours = deciding(text, long_word)
        yield faster(f"∈, {name}, 2,000 symbols", ours, "pyformlang on 200", timed(pyformlang, True, 2), 3)
        yield memory(f"∈, {name}, 2,000 symbols", f'assert "{long_word}" ∈ grammar <{text}>', 200)
