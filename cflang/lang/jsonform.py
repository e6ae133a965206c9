"""Values as JSON data. The kinds and keys are a contract with users' programs."""

from __future__ import annotations

import json
import sys
from typing import TYPE_CHECKING

from cflang.core.automata.finite import NFA
from cflang.core.automata.pda import PDA, Move
from cflang.core.automata.regex import Regex
from cflang.core.facts import AboutHandwork
from cflang.core.grammar.value import Grammar, Rule, Variable
from cflang.core.language import Language
from cflang.core.languages.finite import Finite
from cflang.core.parsing.tree import Tree
from cflang.core.verdict import Proof, Verdict
from cflang.explain.inline import Form
from cflang.explain.verdicts import reason
from cflang.lang.source import write_morphism
from cflang.lang.values import Morphism, Report, Value, WordSet, WordValue

if TYPE_CHECKING:
    from cflang.core.mending.answers import Part


def symbol_data(symbol: object) -> dict[str, object]:
    return {"var": symbol.name} if isinstance(symbol, Variable) else {"term": symbol}


def _tree(tree: Tree) -> list[dict[str, object]]:
    """The nodes in preorder, with children by number: nesting would be too deep for most JSON readers."""
    nodes: list[dict[str, object]] = []
    pending: list[tuple[Tree | str, list[int]]] = [(tree, [])]
    while pending:
        node, siblings = pending.pop()
        siblings.append(len(nodes))
        if isinstance(node, str):
            nodes.append({"term": node})
        else:
            children: list[int] = []
            nodes.append({"var": node.head.name, "children": children})
            pending += [(child, children) for child in reversed(node.children)]
    return nodes


def _rule(rule: Rule) -> list[object]:
    return [rule.head.name, [symbol_data(symbol) for symbol in rule.body]]


def _move(move: Move) -> list[object]:
    return [move.source, move.read or None, list(move.pop), move.target, list(move.push)]


def part_data(part: Part, whole: Language) -> object:
    """A rule or a move as it stands in the data of the whole."""
    if isinstance(part, Rule):
        return _rule(part)
    if isinstance(part, Move):
        return _move(part) if isinstance(whole, PDA) else [part.source, part.read or None, part.target]
    return {"final": part.state}


def _grammar(grammar: Grammar) -> dict[str, object]:
    return {
        "start": grammar.start.name,
        "variables": [variable.name for variable in grammar.variables],
        "terminals": list(grammar.alphabet),
        "rules": list(map(_rule, grammar.rules)),
    }


def _states(machine: NFA | PDA) -> dict[str, object]:
    return {
        "start": machine.start,
        "states": list(machine.states),
        "final": [state for state in machine.states if state in (machine.finals or ())],
        "alphabet": list(machine.alphabet),
    }


def _pda(machine: PDA) -> dict[str, object]:
    moves = list(map(_move, machine.moves))
    return {**_states(machine), "stack": list(machine.stack), "accept": machine.acceptance, "moves": moves}


def _language(language: Language) -> tuple[str, object]:
    from cflang.formats.literals import write_language
    from cflang.formats.regex import write_regex

    match language:
        case Grammar():
            return "grammar", _grammar(language)
        case NFA():
            moves = [[p, a or None, q] for p, a, q in language.edges]
            return language.keyword, {**_states(language), "moves": moves}
        case PDA():
            return "pda", _pda(language)
        case Regex():
            return "regex", write_regex(language)
        case Finite():
            return "set", [list(word) for word in language.words]
    return "language", {
        "text": write_language(language, "source"),
        "read_as": write_language(language),
        "alphabet": list(language.alphabet),
    }


def kind_and_data(value: Value) -> tuple[str, object]:
    match value:
        case Verdict():
            return "verdict", value.value
        case WordValue():
            return "word", list(value.over())
        case None:
            return "none", None
        case int() | float():
            return "number", value if isinstance(value, int) else "infinite"
        case list():
            return "list", [kind_and_data(item)[1] for item in value]
        case Variable():
            return "variable", value.name
        case Form():
            return "form", [str(symbol) for symbol in value.symbols]
        case Tree():
            return "tree", _tree(value)
        case Report():
            return value.kind, value.data()
        case Morphism():
            return "mapping", write_morphism(value, "source")
    return _language(value.over() if isinstance(value, WordSet) else value)


def _proof(proof: Proof) -> dict[str, object]:
    return {"method": proof.method, "parts": [_proof(part) for part in proof.parts]}


def evidence_data(verdict: Verdict) -> dict[str, object]:
    data: dict[str, object] = {"reason": reason(verdict)}
    if verdict.witness is not None:
        data["witness"] = list(verdict.witness)
    if verdict.upto is not None:
        data["upto"] = verdict.upto
    if isinstance(verdict.reason, AboutHandwork) and verdict.reason.step is not None:
        data["step"] = verdict.reason.step
    if verdict.proof is not None:
        data["proof"] = _proof(verdict.proof)
    return data


def dumps(data: object, ascii_only: bool = False, indent: int | None = None) -> str:
    """JSON text, with integers of any length and no control character left bare."""
    most = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        text = json.dumps(data, ensure_ascii=ascii_only, indent=indent)
    finally:
        sys.set_int_max_str_digits(most)
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or c == "\n" else json.dumps(c)[1:-1] for c in text)
