"""Other people's programs on our grammars: Lark's Earley parser to check witnesses, and Bison to race."""

import re
import subprocess
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import lark
from lark.parsers.earley_forest import SymbolNode

from cflang.core.grammar.value import Grammar, Variable

_UNIFYING = re.compile(rb" Example: .*\n.* derivation\n +(\S+)\n(?:.*\n)*?.* derivation\n +(\S+)\n")


def _names(grammar: Grammar) -> dict[object, str]:
    variables = {variable: f"v{number}" for number, variable in enumerate(grammar.variables)}
    return variables | {terminal: f"T{number}" for number, terminal in enumerate(grammar.alphabet)}


def _alternatives(grammar: Grammar, variable: Variable, names: dict[object, str]) -> str:
    return " | ".join(" ".join(names[symbol] for symbol in body) for _, body in grammar.rules_of[variable])


class _Given(lark.lexer.Lexer):
    """The word comes as the names of its terminals."""

    def __init__(self, _: object) -> None:
        pass

    def lex(self, text: str) -> Iterator[lark.Token]:
        return (lark.Token(name, name) for name in text.split())


def _forest(grammar: Grammar, word: Sequence[str]) -> SymbolNode | None:
    names = _names(grammar)
    if not all(terminal in names for terminal in word):
        return None
    lines = [f"{names[v]}: {_alternatives(grammar, v, names)}" for v in grammar.variables]
    lines.append(f"%declare {' '.join(names[terminal] for terminal in grammar.alphabet)}")
    parser = lark.Lark("\n".join(lines), start="v0", lexer=_Given, ambiguity="forest")
    try:
        return parser.parse(" ".join(names[terminal] for terminal in word))
    except lark.UnexpectedInput:
        return None


def has_word(grammar: Grammar, word: Sequence[str]) -> bool:
    return _forest(grammar, word) is not None


def has_two_trees(grammar: Grammar, word: Sequence[str]) -> bool:
    pending, seen = [_forest(grammar, word)], set()
    while pending:
        node = pending.pop()
        if isinstance(node, SymbolNode) and id(node) not in seen:
            seen.add(id(node))
            if len(node.children) > 1:
                return True
            pending += [child for packed in node.children for child in packed.children]
    return False


class Bison(NamedTuple):
    seconds: float
    is_ambiguous: bool
    has_conflicts: bool


def bison(grammar: Grammar, folder: Path, patience: float) -> Bison:
    """It spends up to five seconds on each conflict, so it may be stopped. What it has found by then counts."""
    names = _names(grammar)
    lines = [f"%token {' '.join(names[terminal] for terminal in grammar.alphabet)}", "%%"]
    lines += [f"{names[v]}: {_alternatives(grammar, v, names)} ;" for v in grammar.variables]
    (folder / "grammar.y").write_text("\n".join(lines) + "\n")
    start = time.perf_counter()
    try:
        command = ["bison", "-Wcounterexamples", "grammar.y"]
        report = subprocess.run(command, cwd=folder, capture_output=True, timeout=patience, check=True).stderr
    except subprocess.TimeoutExpired as stopped:
        report = stopped.stderr or b"conflict"
    # Now and then it gives one example with derivations from two different variables, which shows nothing.
    is_ambiguous = any(one == other for one, other in _UNIFYING.findall(report))
    return Bison(time.perf_counter() - start, is_ambiguous, b"conflict" in report)
