"""Trying chosen words on both sides of a comparison."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import repeat
from typing import TYPE_CHECKING

from cflang.core.grammar.shape import has_rules, is_large
from cflang.core.language import Language
from cflang.core.words import Word

if TYPE_CHECKING:
    from cflang.core.differences.search import Prober

Only = tuple[Sequence[Word], Sequence[Word]]  # words of only the left side, and of only the right


class Probes:
    """For two grammars: words of each smaller side that the larger lacks, which need not be the first."""

    def __init__(self, pairs: Sequence[tuple[Language, Language]], upto: int | None) -> None:
        self._pairs = [(one, other) for one, other in pairs if has_rules(one) and has_rules(other)]
        self._upto = upto
        self.are_large = any(is_large(one) and is_large(other) for one, other in self._pairs)

    @cached_property
    def _probers(self) -> list[Prober]:
        from cflang.core.differences.search import Prober

        return [Prober(*pair) for pair in self._pairs]

    def _first(self, rounds: Iterable[Iterator[Word | None]]) -> Only:
        """The sides take turns at each way of picking words, until one has a witness."""
        for words in zip(*rounds):
            only = [
                [w] if w is not None and (self._upto is None or len(w) <= self._upto) else [] for w in words
            ]
            if any(only):
                return only[0], only[1] if only[1:] else []
        return [], []

    def quickly(self, effort: int) -> Only:
        """Only between large grammars, on which the provers take long to fail."""
        if not self.are_large:
            return [], []
        return self._first(prober.quickly(1_500_000 * effort) for prober in self._probers)

    def thoroughly(self, are_settled: Sequence[bool], effort: int) -> Only:
        units = (1_500_000 if self.are_large else 100_000) * effort
        pairs = zip(are_settled, self._probers)
        return self._first(
            repeat(None) if is_settled else prober.thoroughly(units) for is_settled, prober in pairs
        )
