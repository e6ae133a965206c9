"""A class's answers repeat, so a check is run once for each distinct choice of the answers that it uses."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from cflang.core.arithmetic import solver
from cflang.core.errors import Unavailable
from cflang.core.record import Record
from cflang.grading.marks import Mark
from cflang.lang.values import Outcome

# By the name of the answer. One that has no fingerprint is missing here, and shares nothing.
Fingerprints = Mapping[str, bytes]


class Settled(Record):
    """The mark of a check, which nothing but these answers decided."""

    number: int
    answers_used: frozenset[str]
    mark: Mark


class Sharing(Record):
    """What one run of the sheet takes from the class, by the number of the check, and how it gives back."""

    known: Mapping[int, Mark]
    offer: Callable[[Settled], None]


def forget_earlier_proofs() -> None:
    """How much work Z3 needs depends on what its context has seen, and so on which checks were skipped."""
    solver.load.cache_clear()


def fingerprints(answers: Mapping[str, Outcome | Unavailable]) -> Fingerprints:
    """A hash of the whole state of each answer, so that two with the same hash differ in nothing.

    Layout and comments are gone by now. The names and the order of rules are not, since feedback shows them.
    """
    import pickle
    from hashlib import sha256

    values = {name: found.value for name, found in answers.items() if isinstance(found, Outcome)}
    hashes = {}
    for name, found in answers.items():
        # Feedback finds the name of a value by its identity.
        aliases = [other for other in values if name in values and values[other] is values[name]]
        try:
            hashes[name] = sha256(pickle.dumps((found, aliases))).digest()
        except (pickle.PicklingError, AttributeError, TypeError, RecursionError, MemoryError):
            continue  # it holds a function, or is huge
    return hashes


class SharedMarks:
    """Marking is deterministic: a check that meets the same answers uses no others, and gives the same mark."""

    def __init__(self) -> None:
        self._marks: dict[tuple[int, tuple[str, ...]], dict[tuple[bytes | None, ...], Mark]] = {}

    def add(self, settled: Settled, answers: Fingerprints) -> None:
        names = tuple(sorted(settled.answers_used))
        if all(name in answers for name in names):
            by_answers = self._marks.setdefault((settled.number, names), {})
            by_answers.setdefault(tuple(map(answers.get, names)), settled.mark)

    def known(self, answers: Fingerprints) -> dict[int, Mark]:
        found = {}
        for (number, names), by_answers in self._marks.items():
            if mark := by_answers.get(tuple(map(answers.get, names))):
                found[number] = mark
        return found
