"""Finite automata and PDAs, from text to a tree."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NoReturn

from lark import Lark

from cflang.core.errors import CflangError, Place, nearest
from cflang.core.limits import limit, refusal
from cflang.phrases import listed
from cflang.syntax.machines import tree
from cflang.syntax.machines.tree import Content, MachineText, Outcome, Statement, States
from cflang.syntax.spelling import DOUBLE_QUOTED
from cflang.syntax.tables import lalr
from cflang.syntax.tokens import END, Text, Token, Unexpected, parse, scan, terminal

FINITE_FORMS = "a move looks like p, a -> q or δ(p, a) = q"
PDA_FORMS = "a move looks like p, a, Z -> q, AZ or δ(p, a, Z) = {(q, AZ)}"
_TRAILING_COMMENT = re.compile(r" (?:#|//) +([A-Za-z][a-z]+)\b")
_DEEPEST = 7  # brackets that the terminal STATE can match


class _UnknownLine(Exception):
    """Its message depends on the kind of machine, which the builder does not know."""


def _trimmed(field: Token | None) -> Token | None:
    return field and field._replace(text=field.text.rstrip())


def states_of(names: list[Token]) -> States:
    states = States(tuple(names), None)
    if states.is_braced:
        inside = names[0].within.part(names[0].start + 1, names[0].end - 1)
        with suppress(Unexpected):  # then it can only be one name, as {a+b} is
            return States(tuple(names), _parse("members", inside))
    return states


class _Builder:
    """A method for each rule of machines.lark, called as it is reduced. A statement gives a list of contents."""

    finite_moves = list
    letters = members = fields = outcomes = tuple

    def start_line(self, parts: list[States | None]) -> list[Content]:
        return [tree.StateLine("start", parts[0] or States((), None))]

    def final_line(self, parts: list[States | None]) -> list[Content]:
        return [tree.StateLine("final", parts[0] or States((), None))]

    def acceptance_line(self, parts: list[Token]) -> list[Content]:
        [phrase] = parts
        if "both" in phrase.text or ("empty" in phrase.text and "final" in phrase.text):
            return [tree.Acceptance("both", phrase)]
        return [tree.Acceptance("empty" if "empty" in phrase.text else "final", phrase)]

    def stack_line(self, parts: list[Any]) -> list[Content]:
        return [tree.InitialStack(*parts)]

    def alphabet_line(self, parts: list[tuple[Token, ...]]) -> list[Content]:
        return [tree.Alphabet(parts[0])]

    def states_line(self, parts: list[Token]) -> list[Content]:
        for rest in parts:
            margin = int(rest.text.startswith("{") and rest.text.endswith("}"))
            names = rest.within.part(rest.start + margin, rest.end - margin)
            with suppress(Unexpected, CflangError):  # any text may follow, such as q0 … q5
                return [tree.StateList(_parse("members", names))]
        return []

    def unknown_line(self, _: list[Token]) -> NoReturn:
        raise _UnknownLine

    def state_list(self, names: list[Token]) -> States:
        return states_of(names)

    def state_set(self, parts: list[tuple[Token, ...]]) -> States:
        return States(parts[0], parts[0])

    def one_field(self, parts: list[Token | None]) -> tuple[Token | None]:
        return (_trimmed(parts[0]),)

    def finite_move(self, parts: list[Any]) -> Content:
        source, reads, _, targets = parts
        return tree.FiniteMove(source, reads, targets)

    def pda_move(self, parts: list[Any]) -> list[Content]:
        source, read, pop, _, outcomes = parts
        return [tree.PushdownMove(source, _trimmed(read), _trimmed(pop), outcomes)]

    def outcome(self, parts: list[Any]) -> Outcome:
        return Outcome(parts[0], _trimmed(parts[1]))


_BUILDER = _Builder()


def _parser() -> Lark:
    starts = ("text", "header", "members", "finite_moves", "pda_move")
    return lalr("machines/machines", *starts, transformer=_BUILDER)


def _flattened(text: Text) -> str:
    """The characters without the brackets that lie too deep for a pattern to match."""
    if text.chars.count("[") + text.chars.count("{") <= _DEEPEST:
        return text.chars
    chars, opened, pairs = list(text.chars), [], []
    for found in re.finditer(rf"{DOUBLE_QUOTED}|[\[\]{{}}]", text.chars):
        if found[0] in "[{":
            opened.append(found.start())
        elif found[0] in "]}" and opened:
            pairs.append((opened.pop(), found.start()))
    around: list[int] = []  # where the pairs end that enclose this one
    for start, end in sorted(pairs):
        while around and around[-1] < start:
            around.pop()
        around.append(end)
        if len(around) > limit("nesting"):
            raise refusal("nesting", "this name").at(text.place(start, start + 1))
        if len(around) > _DEEPEST:
            chars[start] = chars[end] = "_"
    return "".join(chars)


def _parse(start: str, text: Text) -> Any:
    return parse(_parser(), start, text, mask=_flattened(text))


def _statements(whole: Text) -> Iterator[Text]:
    """Each without the comment at its end. A word after # is no comment if it is on the stack elsewhere."""
    stacked = set(re.findall(r"(?:stack|,) *(?=([A-Za-z]+) *(?:$|[;)\n→-]))", whole.chars))
    for token in scan(_parser(), ("_COMMENT", "STATEMENT"), whole):
        if token.type == "STATEMENT":
            text = whole.part(token.start, token.end).as_typed().stripped()
            comment = _TRAILING_COMMENT.search(text.chars, text.chars.rfind('"') + 1)
            if comment and comment[1] not in stacked:
                text = text.part(0, comment.start()).stripped()
            if text.chars:
                yield text


def _first_word(text: Text) -> Token:
    found = re.match(r"[A-Za-z]*", text.chars)
    return Token("HEADER", found[0] if found else "", 0, text)


def _is_header(text: Text) -> bool:
    if not terminal(_parser(), "HEADER").match(text.chars) or _first_word(text).text in ("d", "delta"):
        return False
    unquoted = re.sub(DOUBLE_QUOTED, "", text.chars)
    return "->" not in unquoted and "→" not in unquoted


def _spot(stray: Token) -> Place:
    """The token that does not fit, or the whole statement if it ends too soon."""
    return stray.within.whole if stray.type == END else stray.place


def _header(text: Text, keyword: str) -> list[Content]:
    word = _first_word(text)
    known = ["start", "final", "alphabet", *(["stack", "accept empty"] if keyword == "pda" else [])]
    guess = None
    try:
        contents: list[Content] = _parse("header", text)
        if keyword == "pda" or not any(isinstance(c, tree.InitialStack | tree.Acceptance) for c in contents):
            return contents
    except _UnknownLine:
        guess = nearest(word.text, known)
    except Unexpected as error:
        rest = terminal(_parser(), "HEADER").sub("", text.chars, count=1)
        kind = "start" if word.text.lower() in ("start", "initial") else "final"
        raise CflangError(
            f"these are not names of states: {rest}", f"write {kind} p, q", _spot(error.token)
        ) from None
    hint = f"did you mean {guess}?" if guess else f"the lines are {listed([*known, 'moves'])}"
    raise CflangError(f"`{word.text}` means nothing in this {keyword}", hint, word.place)


def _moves(text: Text, keyword: str) -> list[Content]:
    is_pda = keyword == "pda"
    try:
        contents: list[Content] = _parse("pda_move" if is_pda else "finite_moves", text)
    except Unexpected as error:
        forms = PDA_FORMS if is_pda else FINITE_FORMS
        if not {"ARROW", "IS"} & error.pending:
            raise CflangError("this is not a move", forms, text.whole) from None
        what = "a state and what to push" if is_pda else "a state"
        raise CflangError(f"{what} must follow the arrow", forms, _spot(error.token)) from None
    return contents


def typed_moves(line: Text) -> list[Content]:
    """The moves on a line that is written as in a literal, or none if it is not."""
    is_pda = re.match(r"[^,]*,[^,]*,[^,]*(?:->|→)[^,;]*,", line.chars[:500])
    with suppress(CflangError):
        return [move for text in _statements(line) for move in _moves(text, "pda" if is_pda else "nfa")]
    return []


def _names_a_state(keyword: str, others: list[Content]) -> bool:
    """Whether `accept both` is about a state of that name."""
    if keyword != "pda":
        return True
    names: list[Token] = []
    for content in others:
        if isinstance(content, tree.PushdownMove):
            names += [content.source, *(outcome.target for outcome in content.outcomes)]
        elif isinstance(content, tree.StateLine):
            names += content.states.members or content.states.names
    return any(name.text in ("both", '"both"') for name in names)


def _accept_both(text: Text, is_state: bool) -> Statement:
    word = Token("STATE", "both", len(text.chars) - len("both"), text)
    content = tree.StateLine("final", States((word,), None)) if is_state else tree.Acceptance("both", word)
    return Statement(content, text.whole)


def parse_machine(place: Place, keyword: str) -> MachineText:
    """`keyword` is dfa, nfa or pda. Linear in the text."""
    statements, undecided = [], []
    for text in _statements(Text.of(place)):
        if terminal(_parser(), "ACCEPT_BOTH").fullmatch(text.chars):
            undecided.append(text)
            continue
        contents = _header(text, keyword) if _is_header(text) else _moves(text, keyword)
        statements += [Statement(content, text.whole) for content in contents]
    if undecided:
        is_state = _names_a_state(keyword, [content for content, _ in statements])
        statements += [_accept_both(text, is_state) for text in undecided]
    return MachineText(keyword, tuple(statements), place)
