"""The text of finite automata and PDAs."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from cflang.core.automata.finite import DFA, EPSILON, NFA, Edge
from cflang.core.automata.pda import PDA, Move, Stack
from cflang.core.errors import CflangError, Place, nearest
from cflang.core.names import Namer
from cflang.core.phrases import listed
from cflang.formats.spelling import DOUBLE_QUOTED, EPSILON_NAMES, Reading, plain, unquote

_NESTED = r"[^\[\]{}\"]"
for _ in range(6):
    _NESTED = rf"(?:[^\[\]{{}}\"]|[\[{{]{_NESTED}*+[\]}}])"
STATE = rf"{DOUBLE_QUOTED}|[\w'∅]+|[\[{{]{_NESTED}*+[\]}}]'*"
_FIELD = rf"(?:{DOUBLE_QUOTED}|[^,\"])*?|,"
_ARROW = r"-{1,2}>|→|↦|=>|=|∋|:"
_LINES = {
    "start": "start", "initial": "start", "final": "final", "finals": "final", "accept": "final",
    "accepting": "final", "stack": "stack", "alphabet": "alphabet", "input": "alphabet", "states": "states",
}  # fmt: skip
_PDA_FORMS = "a move looks like p, a, Z -> q, AZ or δ(p, a, Z) = {(q, AZ)}"
_NFA_FORMS = "a move looks like p, a -> q or δ(p, a) = q"
_ONE_SYMBOL = r"[^\W\d_](?:[₀-₉]+|_[^\W_]+)?'*"


class _Statement(NamedTuple):
    text: str
    place: Place


@dataclass
class _Parts:
    lines: dict[str, _Statement] = field(default_factory=dict)
    moves: list[_Statement] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def states(self, kind: str) -> list[str]:
        text, place = self.lines.get(kind, ("", None))
        inner = text[1:-1] if re.fullmatch(r"\{.*\}", text) and not self._is_state(text) else text
        if not re.fullmatch(rf"(?:(?:{STATE})[\s,]*+)*+", inner):
            raise CflangError(f"these are not names of states: {text}", f"write {kind} p, q", place)
        return [_unquoted(name) for name in re.findall(STATE, inner)]

    def _is_state(self, text: str) -> bool:
        return any(re.match(rf"(?:δ|d|delta)?\(? *{re.escape(text)} *,", move.text) for move in self.moves)

    def alphabet(self) -> list[str]:
        text = self.lines["alphabet"].text if "alphabet" in self.lines else ""
        text = text[1:-1] if re.fullmatch(r"\{.+\}", text) else text
        return list(filter(None, map(_unquoted, re.findall(rf"{DOUBLE_QUOTED}|[^\s,]+", text))))

    def check_states(self, start: Sequence[str], finals: Sequence[str], moves: Sequence[Edge | Move]) -> None:
        used = dict.fromkeys(state for move in moves for state in (move.source, move.target))
        for kind, state in (
            *(("start", q) for q in start),
            *(("final", q) for q in finals if q not in start),
        ):
            if used and state not in used and len(self.notes) < 5:
                guess = nearest(state, used)
                self.notes.append(
                    f"no move mentions the {kind} state {state}"
                    + (f"; did you mean {guess}?" if guess else "")
                )


def _unquoted(text: str) -> str:
    return unquote(text) if re.fullmatch(rf"{DOUBLE_QUOTED}|'[^']+'", text) else text


def _is_epsilon(text: str) -> bool:
    return text.lower() in EPSILON_NAMES or text in ("", '""', "''")


def _statements(place: Place) -> Iterator[_Statement]:
    pattern = rf"(?m)^[ \t]*#.*|(?P<statement>(?=[^\s;])(?:{DOUBLE_QUOTED}|, *;(?= *(?:,|-+>|→))|[^;\n])+)"
    for match in re.finditer(pattern, place.text):
        if match["statement"] and (text := plain(match[0]).strip()):
            yield _Statement(text, place.at(match.start(), match.start() + len(match[0].rstrip())))


def _parts(place: Place, keyword: str) -> _Parts:
    parts = _Parts()
    for text, here in _statements(place):
        line = re.fullmatch(r"([A-Za-z]+)(?: states?\b)?(?: *[:=] *| +(?![ ,])|$)(.*)", text)
        if not line or re.search(r"->|→", re.sub(DOUBLE_QUOTED, "", text)) or line[1] in ("d", "delta"):
            parts.moves.append(_Statement(text, here))
            continue
        kind, rest = _LINES.get(line[1].lower()), line[2]
        if line[1].lower() == "accept" and re.fullmatch(r"(?:by )?(empty|final)(?: stack| state)?", rest):
            kind, rest = "accept", "empty" if "empty" in rest else "final"
        if kind is None or (keyword != "pda" and kind in ("stack", "accept")):
            known = ["start", "final", "alphabet", *(["stack", "accept empty"] if keyword == "pda" else [])]
            guess = nearest(line[1], known) if kind is None else None
            hint = f"did you mean {guess}?" if guess else f"the lines are {listed([*known, 'moves'])}"
            raise CflangError(f"`{line[1]}` means nothing in this {keyword}", hint, here)
        if kind in parts.lines and kind in ("stack", "accept"):
            raise CflangError(f"this is a second `{kind}` line", "keep one", here)
        earlier = parts.lines[kind].text + " " if kind in parts.lines else ""
        parts.lines[kind] = _Statement(earlier + rest, here)
    start = parts.states("start")
    if not start:
        raise CflangError(f"this {keyword} has no start state", "add a line such as: start p", place)
    if len(start) > 1 and keyword != "nfa":
        raise CflangError(f"a {keyword} has one start state", "keep one", parts.lines["start"].place)
    return parts


def _sides(statement: _Statement, fields: int, forms: str) -> tuple[list[str], str]:
    """The state and the `fields` fields before the arrow, and the text after it."""
    left = rf"({STATE})" + rf" *, *({_FIELD})" * fields
    for pattern in (
        rf"(?:δ|delta|d)? *\( *{left} *\) *(?:{_ARROW})(.*)",
        rf"{left} *(?:-{{1,2}}>|→|↦|=>)(.*)",
    ):
        if len(statement.text) < 5000 and (match := re.fullmatch(pattern, statement.text)):
            *found, right = (group.strip() for group in match.groups())
            return [_unquoted(found[0]), *found[1:]], right
    raise CflangError("this is not a move", forms, statement.place)


def _input(text: str, place: Place) -> str:
    if _is_epsilon(text):
        return EPSILON
    if " " in text and not re.fullmatch(DOUBLE_QUOTED, text):
        raise CflangError(f"a move reads one symbol, not `{text}`", "write a move for each", place)
    return _unquoted(text)


def _check_inputs(reads: dict[str, Place], alphabet: Sequence[str], notes: list[str]) -> None:
    for text, place in reads.items():
        if len(text) > 1 and not _is_epsilon(text) and text not in alphabet and all(c in reads for c in text):
            hint = f'read it in {len(text)} moves, or write "{text}" for one symbol of that name'
            raise CflangError(f"a move reads one symbol, and {text} is {len(text)}", hint, place)
    if "e" in reads and "d" not in reads and "e" not in alphabet:
        notes.append('read e as an input symbol; for the empty word write ε or eps, and "e" to say so')


def read_nfa(place: Place, keyword: str) -> Reading[NFA]:
    parts = _parts(place, keyword)
    edges: dict[Edge, Place] = {}
    reads: dict[str, Place] = {}
    sides = []
    for statement in parts.moves:
        # p, a, b -> q is short for two moves.
        several = re.fullmatch(rf"({STATE}) *, *(\w+(?: *[,|] *\w+)+) *(?:-+>|→)(.*)", statement.text)
        if several and not re.search(r", *ε|[A-Z$]{2}|, *Z", several[3]):
            sides.append(
                (_unquoted(several[1]), re.findall(r"\w+", several[2]), several[3].strip(), statement.place)
            )
        else:
            (source, label), right = _sides(statement, 1, _NFA_FORMS)
            sides.append((source, [label], right, statement.place))
    sources = {source for source, *_ in sides}
    for source, labels, right, here in sides:
        if right not in sources:
            right = "" if right == "∅" else right[1:-1] if re.fullmatch(r"\{.*\}", right) else right or "?"
        if not re.fullmatch(rf" *(?:(?:{STATE}) *(?:[,|] *|$))*", right):
            raise CflangError("a state must follow the arrow", _NFA_FORMS, here)
        reads.update(dict.fromkeys(labels, here))
        for target in re.findall(STATE, right):
            edges.update((Edge(source, _input(label, here), _unquoted(target)), here) for label in labels)
    _check_inputs(reads, parts.alphabet(), parts.notes)
    starts, finals, all_edges = parts.states("start"), parts.states("final"), list(edges)
    parts.check_states(starts, finals, all_edges)
    if "final" not in parts.lines:
        parts.notes.append(f"this {keyword} has no `final` line, so it accepts nothing")
    start = starts[0]
    if len(starts) > 1:
        start = Namer([*starts, *finals, *sources, *(edge.target for edge in edges)]).fresh("s")
        all_edges[:0] = [Edge(start, EPSILON, state) for state in starts]
    nfa = (DFA if keyword == "dfa" else NFA)(start, finals, all_edges, parts.alphabet())
    if keyword == "dfa" and (clash := nfa.clash()):
        fault = f"two moves from {clash[0].source} on {clash[0].symbol}" if len(clash) > 1 else "an ε-move"
        raise CflangError(
            f"a dfa cannot have {fault}: {listed(clash)}", "write nfa <…> instead", edges[clash[-1]]
        )
    return Reading(nfa, tuple(parts.notes))


def _outcomes(right: str, place: Place) -> list[tuple[str, str]]:
    """The states and pushed texts after the arrow of a PDA move."""
    if right in ("∅", "{}"):
        return []
    pairs = right[1:-1].strip() if re.fullmatch(r"\{ *\(.*\}", right) else right
    push = rf"(?:{DOUBLE_QUOTED}|[^,\"|])*?"
    pattern = (
        rf"\( *({STATE}) *,({push})\) *(?:[,|] *|$)"
        if pairs.startswith("(")
        else rf"({STATE}) *,({push})(?:\| *|$)"
    )
    found: list[tuple[str, str]] = []
    at = 0
    while at < len(pairs) or not found:
        match = re.compile(pattern).match(pairs, at)
        if not match:
            raise CflangError("a state and what to push must follow the arrow", _PDA_FORMS, place)
        found.append((_unquoted(match[1]), match[2].strip()))
        at = match.end()
    return found


class _StackSymbols:
    """Splits AZ0 into A and Z0: a name is one symbol where it is popped whole or set apart by blanks."""

    def __init__(self, popped: Sequence[str], pushed: Sequence[str], inputs: Sequence[str]) -> None:
        alone = [chunk for text in popped for chunk in self._chunks(text)]
        alone += [chunk for text in pushed if " " in text for chunk in self._chunks(text)]
        singles = {text for text in (*alone, *pushed, *inputs) if len(text) == 1}
        self.names = {
            chunk
            for chunk in alone
            if chunk in inputs
            or re.fullmatch(r"[^\W\d_](?:\d+|_\w+)'*|<.+>", chunk)
            or (re.fullmatch(r"[A-Za-z][a-z]+", chunk) and len(set(chunk)) > 1 and chunk[0] not in singles)
        }
        longest_first = sorted(self.names, key=lambda name: (-len(name), name))
        self._pattern = re.compile(
            "|".join([DOUBLE_QUOTED, *map(re.escape, longest_first), _ONE_SYMBOL, r"\S"])
        )

    @staticmethod
    def _chunks(text: str) -> list[str]:
        return [chunk for chunk in re.sub(DOUBLE_QUOTED, " ", text).split() if not _is_epsilon(chunk)]

    def split(self, text: str) -> Stack:
        found = [] if _is_epsilon(text) else self._pattern.findall(text)
        return tuple(_unquoted(symbol) for symbol in found if symbol not in ("ε", '""'))


def read_pda(place: Place) -> Reading[PDA]:
    parts = _parts(place, "pda")
    written: list[tuple[str, str, str, str, str, Place]] = []
    for statement in parts.moves:
        (source, read, pop), right = _sides(statement, 2, _PDA_FORMS)
        written += [
            (source, read, pop, *outcome, statement.place) for outcome in _outcomes(right, statement.place)
        ]
    initial, initial_place = parts.lines.get("stack", ("", None))
    if "," in re.sub(DOUBLE_QUOTED, "", initial):
        raise CflangError(
            "`stack` gives what the stack holds at the start, not its alphabet",
            "write stack Z",
            initial_place,
        )
    _check_inputs({row[1]: row[5] for row in written}, parts.alphabet(), parts.notes)
    symbols = _StackSymbols(
        [initial, *(r[2] for r in written)], [r[4] for r in written], [r[1] for r in written]
    )
    moves = [
        Move(p, _input(a, at), symbols.split(x), q, symbols.split(push)) for p, a, x, q, push, at in written
    ]
    finals, accept = parts.states("final"), parts.lines.get("accept")
    by_empty = accept is not None and accept.text == "empty"
    if accept and by_empty and finals:
        raise CflangError(
            "this pda has final states and also accepts by empty stack", "keep one", accept.place
        )
    if not by_empty and "final" not in parts.lines:
        raise CflangError(
            "this pda does not say how it accepts", "add a line: final q, or accept empty", place
        )
    parts.check_states(parts.states("start"), finals, moves)
    pda = PDA(
        parts.states("start")[0],
        symbols.split(initial),
        None if by_empty else finals,
        moves,
        parts.alphabet(),
    )
    present = {*pda.stack, *(symbol for move in moves for symbol in move.push)}
    if absent := list(
        dict.fromkeys(symbol for move in moves for symbol in move.pop if symbol not in present)
    ):
        mend = f"; without a line `stack {absent[0]}` the stack starts empty" if not pda.stack else ""
        parts.notes.append(f"a move pops {listed(absent)}, which can never be on the stack{mend}")
    return Reading(pda, tuple(parts.notes))
