"""From the tree of a PDA to the machine."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple, TypeVar

from cflang.core.automata.pda import PDA, Move, Stack
from cflang.core.errors import CflangError, Place
from cflang.formats.automata.parts import Header, check_inputs, input_symbol, is_epsilon, text_of, unquoted
from cflang.phrases import listed
from cflang.syntax.machines.tree import Acceptance, InitialStack, MachineText, PushdownMove, StackAlphabet
from cflang.syntax.spelling import DOUBLE_QUOTED, Reading

T = TypeVar("T")
_ONE_SYMBOL = r"[^\W\d_](?:[₀-₉]+|_[^\W_]+)?'*"


class _Row(NamedTuple):
    """One move, with its symbols as they are written."""

    source: str
    read: str
    pop: str
    target: str
    push: str
    read_at: Place
    statement: Place


def _rows(machine: MachineText) -> Iterator[_Row]:
    for move, place in machine.statements:
        if isinstance(move, PushdownMove):
            source, read_at = unquoted(move.source.text), move.read.place if move.read else place
            for target, push in move.outcomes:
                yield _Row(
                    source,
                    text_of(move.read),
                    text_of(move.pop),
                    unquoted(target.text),
                    text_of(push),
                    read_at,
                    place,
                )


def _words(text: str) -> list[str]:
    return [word for word in re.sub(DOUBLE_QUOTED, " ", text).split() if not is_epsilon(word)]


def _is_name(word: str, singles: Collection[str]) -> bool:
    """Z0, <x> and bottom are; but not ab, where a is a symbol."""
    if re.fullmatch(r"[^\W\d_](?:\d+|_\w+)'*|<.+>", word):
        return True
    return bool(re.fullmatch(r"[A-Za-z][a-z]+", word)) and len(set(word)) > 1 and word[0] not in singles


class _StackSymbols:
    """Splits AZ0 into A and Z0: a name is one symbol where it is popped whole or set apart by blanks."""

    def __init__(self, initial: str, rows: Sequence[_Row], declared: Collection[str]) -> None:
        pushed, inputs = {row.push for row in rows}, {row.read for row in rows}
        apart = {initial, *(row.pop for row in rows), *(text for text in pushed if " " in text)}
        words = {word for text in apart for word in _words(text)}
        singles = {text for text in words | pushed | inputs if len(text) == 1}
        names = [word for word in words if word in inputs or _is_name(word, singles)]
        if declared:
            singles = {symbol for symbol in declared if len(symbol) == 1}
            names = [*(name for name in names if not singles.issuperset(name)), *(set(declared) - singles)]
        names.sort(key=lambda name: (-len(name), name))
        self._pattern = re.compile("|".join([DOUBLE_QUOTED, *map(re.escape, names), _ONE_SYMBOL, r"\S"]))

    def split(self, text: str) -> Stack:
        found = [] if is_epsilon(text) else self._pattern.findall(text)
        return tuple(unquoted(symbol) for symbol in found if symbol not in ("ε", '""'))


def _only(machine: MachineText, kind: type[T], name: str) -> T | None:
    found = [(content, place) for content, place in machine.statements if isinstance(content, kind)]
    if len(found) > 1:
        raise CflangError(f"this is a second `{name}` line", "keep one", found[1][1])
    return found[0][0] if found else None


def _initial_stack(machine: MachineText) -> str:
    line = _only(machine, InitialStack, "stack")
    if not line or not line.symbols:
        return ""
    if "," in re.sub(DOUBLE_QUOTED, "", line.symbols.text):
        what = "`stack` gives what the stack holds at the start, not its alphabet"
        raise CflangError(what, "write stack Z", line.symbols.place)
    return line.symbols.text


def _finals(machine: MachineText, header: Header, acceptance: Acceptance | None) -> list[str] | None:
    """None for a machine that accepts by empty stack."""
    if acceptance and acceptance.mode == "empty":
        if header.finals:
            what = "this pda has final states and also accepts by empty stack"
            raise CflangError(what, "keep one, or write accept both to ask for both", acceptance.phrase.place)
        return None
    if acceptance and acceptance.mode == "both" and not header.names_finals:
        what = "this pda needs a final state and an empty stack, but it has no final states"
        raise CflangError(what, "add a line: final q", acceptance.phrase.place)
    if not header.names_finals:
        raise CflangError(
            "this pda does not say how it accepts", "add a line: final q, or accept empty", machine.place
        )
    return header.finals


def _never_on_the_stack(pda: PDA) -> list[str]:
    """The popped symbols that no move can push, whatever the states."""
    lacking = [set(move.pop) for move in pda.moves]
    waiting = defaultdict(list)
    for number, symbols in enumerate(lacking):
        for symbol in symbols:
            waiting[symbol].append(number)
    pending = [*pda.stack, *(symbol for move in pda.moves if not move.pop for symbol in move.push)]
    while pending:
        symbol = pending.pop()
        for number in waiting.pop(symbol, ()):
            lacking[number].remove(symbol)
            if not lacking[number]:
                pending += pda.moves[number].push
    return list(dict.fromkeys(symbol for move in pda.moves for symbol in move.pop if symbol in waiting))


def _pushes_under_the_bottom(pda: PDA) -> bool:
    """As a machine does that was written with the top on the right."""
    pushes = [move.push for move in pda.moves if move.pop == pda.stack and len(move.push) > 1]
    on_it = [push for push in pushes if push[-1:] == pda.stack]
    return len(pda.moves) > len(pushes) > 0 and not on_it and all(push[:1] == pda.stack for push in pushes)


def _doubts(pda: PDA, rows: Sequence[_Row], symbols: _StackSymbols) -> Iterator[str]:
    if any("e" in (row.pop, row.push) for row in rows) and not any(row.read == "e" for row in rows):
        yield 'read e as a stack symbol; for the empty word write ε or eps, and "e" to say so'
    if pda.finals is None and "empty" in pda.states:
        yield 'read `accept empty` as acceptance by empty stack; for the state of that name write final "empty"'
    if len(pda.stack) == 1 and _pushes_under_the_bottom(pda):
        [bottom] = pda.stack
        yield f"the leftmost symbol is the top, so some moves push under {bottom}; to push A on it write A{bottom}"
    popped = {symbol for move in pda.moves for symbol in move.pop}
    for text in dict.fromkeys(row.push for row in rows if '"' not in row.push):
        name = re.search(r"[A-Z]\d", text)
        if name and name[0][1] not in popped and name[0][1] in symbols.split(text):
            yield f'read {name[0]} as two stack symbols, since no move pops it whole; for one write "{name[0]}"'
            break


def _read(machine: MachineText) -> tuple[Stack, list[_Row], list[Move], _StackSymbols]:
    initial, rows = _initial_stack(machine), list(_rows(machine))
    declared = [symbol.text for line in machine.all(StackAlphabet) for symbol in line.symbols]
    symbols = _StackSymbols(initial, rows, declared)
    moves = [
        Move(source, input_symbol(read, read_at), symbols.split(pop), target, symbols.split(push))
        for source, read, pop, target, push, read_at, _ in rows
    ]
    return symbols.split(initial), rows, moves, symbols


def placed_moves(machine: MachineText) -> tuple[Stack, list[tuple[Move, Place]]]:
    """The stack at the start, and each move with its statement."""
    stack, rows, moves, _ = _read(machine)
    return stack, [(move, row.statement) for move, row in zip(moves, rows)]


def pda_of(machine: MachineText) -> Reading[PDA]:
    stack, rows, moves, symbols = _read(machine)
    header = Header(machine, moves)
    header.check_start()
    notes = check_inputs({row.read: row.read_at for row in rows}, header.alphabet)
    acceptance = _only(machine, Acceptance, "accept")
    finals, and_empty = _finals(machine, header, acceptance), bool(acceptance and acceptance.mode == "both")
    pda = PDA(header.starts[0], stack, finals, moves, header.alphabet, and_empty)
    notes += [*_doubts(pda, rows, symbols), *header.notes_on_unused()]
    if absent := _never_on_the_stack(pda):
        mend = "" if pda.stack else f"; without a line `stack {absent[0]}` the stack starts empty"
        notes.append(f"a move pops {listed(absent)}, which can never be on the stack{mend}")
    return Reading(pda, tuple(notes))
