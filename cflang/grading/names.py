"""Names whose binding has failed. Using one fails for the same reason, and nothing else is affected."""

from __future__ import annotations

from typing import Any

from cflang.core.errors import Unavailable
from cflang.lang.values import Outcome


class Names(dict[str, Outcome]):
    def __init__(self) -> None:
        super().__init__()
        self.looked_up: set[str] = set()
        self._failed: dict[str, tuple[Outcome, Unavailable]] = {}

    def fail(self, name: str, why: Unavailable) -> None:
        self[name] = placeholder = Outcome(None)
        self._failed[name] = placeholder, why

    def get(self, name: str, default: Any = None, /) -> Any:
        self.looked_up.add(name)
        return super().get(name, default)

    def __getitem__(self, name: str) -> Outcome:
        outcome = super().__getitem__(name)
        self.looked_up.add(name)
        if name in self._failed and self._failed[name][0] is outcome:
            why = self._failed[name][1]
            raise Unavailable(why.message, why.undecided)
        return outcome
