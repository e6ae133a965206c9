"""A peer as a whole process: recognisers.py PEER GRAMMAR.lark WORD.txt. The status is 0 if it accepts the word.

Each terminal is one ASCII character, so that the peer spends next to nothing on splitting the text.
"""

import sys
from pathlib import Path


def by_lark(grammar: str, word: str) -> bool:
    import lark

    try:
        lark.Lark(grammar, parser="earley", lexer="basic", ambiguity="forest").parse(word)
    except lark.UnexpectedInput:
        return False
    return True


def by_llguidance(grammar: str, word: str) -> bool:
    from llguidance import LLMatcher, LLTokenizer

    matcher = LLMatcher(LLTokenizer("byte"), LLMatcher.grammar_from_lark(grammar), log_level=0)
    return matcher.consume_tokens(list(word.encode())) and matcher.is_accepting()


if __name__ == "__main__":
    accepts = {"lark": by_lark, "llguidance": by_llguidance}[sys.argv[1]]
    sys.exit(0 if accepts(*(Path(name).read_text(encoding="ascii") for name in sys.argv[2:])) else 1)
