"""What finite automata and PDAs share: the header lines, the names of states, and input symbols."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence

from cflang.core.automata.finite import EPSILON, Edge
from cflang.core.automata.pda import Move
from cflang.core.errors import CflangError, Place, nearest
from cflang.syntax.machines import tree
from cflang.syntax.machines.tree import MachineText
from cflang.syntax.spelling import DOUBLE_QUOTED, EPSILON_NAMES, unquote
from cflang.syntax.tokens import Token

_QUOTED = re.compile(rf"{DOUBLE_QUOTED}|'[^']+'")


def unquoted(text: str) -> str:
    return unquote(text) if _QUOTED.fullmatch(text) else text


def text_of(field: Token | None) -> str:
    return field.text if field else ""


def is_epsilon(text: str) -> bool:
    return text.lower() in EPSILON_NAMES or text in ("", '""', "''")


def _alphabet(machine: MachineText) -> list[str]:
    letters = (unquoted(letter.text) for line in machine.all(tree.Alphabet) for letter in line.letters)
    return [letter for letter in letters if letter]


class Header:
    """The start and final states and the alphabet. A line that comes twice adds to the first."""

    def __init__(self, machine: MachineText, moves: Sequence[Edge | Move]) -> None:
        self._used = dict.fromkeys(state for move in moves for state in (move.source, move.target))
        written: list[tree.FiniteMove | tree.PushdownMove] = [
            *machine.all(tree.FiniteMove),
            *machine.all(tree.PushdownMove),
        ]
        self._machine = machine
        self._subsets = {move.source.text for move in written if move.source.text.startswith("{")}
        lines = machine.all(tree.StateLine)
        self.names_finals = any(line.kind == "final" for line in lines)
        self._starts = self._named("start", lines)
        self.starts = [unquoted(name.text) for name in self._starts]
        self.finals = [unquoted(name.text) for name in self._named("final", lines)]
        self.alphabet = _alphabet(machine)

    def check_start(self) -> None:
        machine, starts = self._machine, self._starts
        if not starts:
            raise CflangError(
                f"this {machine.keyword} has no start state", "add a line such as: start p", machine.place
            )
        if len(starts) > 1 and machine.keyword != "nfa":
            raise CflangError(f"a {machine.keyword} has one start state", "keep one", starts[1].place)

    def _named(self, kind: str, lines: Sequence[tree.StateLine]) -> list[Token]:
        return [name for line in lines if line.kind == kind for name in self._names(line)]

    def _names(self, line: tree.StateLine) -> tuple[Token, ...]:
        """`{p,q}` is two states, unless the machine has subsets for states."""
        names, members = line.states
        if not line.states.is_braced or names[0].text in self._used or names[0].text in self._subsets:
            return names
        if members and all(member.text in self._used for member in members):
            return members
        if self._subsets and names[0].text.count("{") == 1:
            return names
        if members is None:
            raise CflangError(
                f"these are not names of states: {names[0].text}", f"write {line.kind} p, q", names[0].place
            )
        return members

    def notes_on_unused(self) -> list[str]:
        kinds = dict.fromkeys(self.starts, "start") | {
            q: "final" for q in self.finals if q not in self.starts
        }
        unused = [state for state in kinds if state not in self._used] if self._used else []
        notes = []
        for state in unused[:5]:
            guess = nearest(state, self._used)
            mend = f"; did you mean {guess}?" if guess else ""
            notes.append(f"no move mentions the {kinds[state]} state {state}{mend}")
        return notes


def input_symbol(text: str, place: Place) -> str:
    if is_epsilon(text):
        return EPSILON
    if " " in text and not re.fullmatch(DOUBLE_QUOTED, text):
        raise CflangError(f"a move reads one symbol, not `{text}`", "write a move for each", place)
    return unquoted(text)


def check_inputs(reads: Mapping[str, Place], alphabet: Collection[str]) -> list[str]:
    """Refuses a word in place of a symbol, and gives a note where one may have been meant."""
    undeclared = [text for text in reads if text not in alphabet]
    for text in undeclared:
        if len(text) > 1 and not is_epsilon(text) and all(letter in reads for letter in text):
            hint = f'read it in {len(text)} moves, or write "{text}" for one symbol of that name'
            raise CflangError(f"a move reads one symbol, and {text} is {len(text)}", hint, reads[text])
    notes = []
    for pattern, part in (("[abc]{2,}|[01]{2,}", "letter"), (r"\w+(?:[|+/-]\w+)+|\[.+\]", "choice")):
        if text := next(filter(re.compile(pattern).fullmatch, undeclared), ""):
            notes.append(
                f'read {text} as one input symbol; write a move for each {part}, or "{text}" to say so'
            )
    if "e" in undeclared and "d" not in reads:
        notes.append('read e as an input symbol; for the empty word write ε or eps, and "e" to say so')
    return notes
