"""A cflang grammar in the form of each peer."""

import json

import lark
import nltk
from pyformlang import cfg

from cflang import Grammar


def for_pyformlang(grammar: Grammar) -> cfg.CFG:
    def symbol(name: str) -> object:
        return cfg.Variable(name) if name in grammar.variables else cfg.Terminal(name)

    rules = {cfg.Production(cfg.Variable(head), list(map(symbol, body))) for head, body in grammar.rules}
    return cfg.CFG(start_symbol=cfg.Variable(grammar.start), productions=rules)


def for_lark(grammar: Grammar, **options: object) -> lark.Lark:
    def alternatives(variable: str) -> str:
        bodies = (body for head, body in grammar.rules if head == variable)
        return " | ".join(
            " ".join(s.lower() if s in grammar.variables else json.dumps(s) for s in body) for body in bodies
        )

    text = "\n".join(f"{variable.lower()}: {alternatives(variable)}" for variable in grammar.variables)
    return lark.Lark(text, start=grammar.start.lower(), lexer="basic", **options)


def for_nltk(grammar: Grammar) -> nltk.CFG:
    def symbol(name: str) -> object:
        return nltk.Nonterminal(name) if name in grammar.variables else name

    rules = [nltk.Production(nltk.Nonterminal(head), list(map(symbol, body))) for head, body in grammar.rules]
    return nltk.CFG(nltk.Nonterminal(grammar.start), rules)
