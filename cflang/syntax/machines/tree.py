"""The syntax tree of a finite automaton or a PDA. A field that is left empty is None."""

from __future__ import annotations

from typing import Literal, NamedTuple, TypeVar

from cflang.core.errors import Place
from cflang.syntax.tokens import Token

T = TypeVar("T")


class States(NamedTuple):
    """In `{p,q}` there is one name and there are two members: it may be a state of a subset construction."""

    names: tuple[Token, ...]
    members: tuple[Token, ...] | None

    @property
    def is_braced(self) -> bool:
        return (
            len(self.names) == 1 and self.names[0].text.startswith("{") and self.names[0].text.endswith("}")
        )


class StateLine(NamedTuple):
    kind: Literal["start", "final"]
    states: States


class StateList(NamedTuple):
    """`states p, q` changes no language, since the moves name the states that matter. A drawing shows them all."""

    names: tuple[Token, ...]


class Acceptance(NamedTuple):
    mode: Literal["final", "empty", "both"]
    phrase: Token


class InitialStack(NamedTuple):
    keyword: Token
    symbols: Token | None


class Alphabet(NamedTuple):
    letters: tuple[Token, ...]


class StackAlphabet(NamedTuple):
    symbols: tuple[Token, ...]


class FiniteMove(NamedTuple):
    source: Token
    reads: tuple[Token | None, ...]
    targets: States


class Outcome(NamedTuple):
    target: Token
    push: Token | None


class PushdownMove(NamedTuple):
    source: Token
    read: Token | None
    pop: Token | None
    outcomes: tuple[Outcome, ...]


Content = (
    StateLine | StateList | Acceptance | InitialStack | Alphabet | StackAlphabet | FiniteMove | PushdownMove
)


class Statement(NamedTuple):
    content: Content
    place: Place


class MachineText(NamedTuple):
    keyword: str  # dfa, nfa or pda
    statements: tuple[Statement, ...]
    place: Place

    def all(self, kind: type[T]) -> list[T]:
        return [content for content, _ in self.statements if isinstance(content, kind)]
