"""Where a near copy departs from a grammar, whatever its variables are called.

Two variables are alike to depth k + 1 if they have the same bodies, when those alike to depth k are taken for one.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from cflang.core.grammar.value import Body, Grammar, Symbol, Variable

_DEEPEST = 60

Kinds = Mapping[Symbol, object]


def _shape(body: Body, kinds: Kinds) -> tuple[object, ...]:
    return tuple(map(kinds.__getitem__, body))


def _refined(grammar: Grammar, kinds: Kinds, numbers: dict[object, int]) -> Kinds:
    finer = dict(kinds)
    for variable, rules in grammar.rules_of.items():
        bodies = frozenset(_shape(body, kinds) for _, body in rules)
        finer[variable] = numbers.setdefault((kinds[variable], bodies), len(numbers))
    return finer


class Likeness:
    """Of two trim grammars, to the depth at which their starts differ."""

    def __init__(self, grammar: Grammar, other: Grammar) -> None:
        self._grammar, self._other = grammar, other
        ours: Kinds = {**dict.fromkeys(grammar.variables, 0), **{t: t for t in grammar.alphabet}}
        theirs: Kinds = {**dict.fromkeys(other.variables, 0), **{t: t for t in other.alphabet}}
        self._levels = [(ours, theirs)]
        self.is_whole, count = False, 1
        while (
            ours[grammar.start] == theirs[other.start] and not self.is_whole and len(self._levels) < _DEEPEST
        ):
            numbers: dict[object, int] = {}
            ours, theirs = _refined(grammar, ours, numbers), _refined(other, theirs, numbers)
            self._levels.append((ours, theirs))
            self.is_whole = len(numbers) == count and ours[grammar.start] == theirs[other.start]
            count = len(numbers)

    def _departures(self, variable: Variable, twin: Variable, depth: int) -> Iterator[Body]:
        """For two that are alike to one less than this depth, and no further."""
        ours, theirs = self._levels[depth - 1]
        bodies = [body for _, body in self._other.rules_of[twin]]
        shapes = {_shape(body, theirs) for body in bodies}
        for _, body in self._grammar.rules_of[variable]:
            if _shape(body, ours) not in shapes:
                yield body
                if depth > 1:
                    coarse, their_coarse = self._levels[depth - 2]
                    for like in (
                        each for each in bodies if _shape(each, their_coarse) == _shape(body, coarse)
                    ):
                        yield from self._below(body, like, depth - 1)

    def _below(self, body: Body, like: Body, depth: int) -> Iterator[Body]:
        ours, theirs = self._levels[depth]
        for at, (symbol, twin) in enumerate(zip(body, like)):
            if isinstance(symbol, Variable) and isinstance(twin, Variable) and ours[symbol] != theirs[twin]:
                for form in self._departures(symbol, twin, depth):
                    yield body[:at] + form + body[at + 1 :]

    def departures(self) -> Iterator[Body]:
        """Sentential forms of the grammar, on the ways down to a rule that the other has not in that place."""
        return self._departures(self._grammar.start, self._other.start, len(self._levels) - 1)
