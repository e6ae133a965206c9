"""Only the latest attempt is marked."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from cflang.phrases import listed

EARLIER = "it is of an earlier attempt"


def note_on_attempts(count: int, earlier_files: Iterable[str], latest_files: Collection[str]) -> list[str]:
    """A student who sends one file at a time may think that the attempts add up."""
    if count == 1:
        return []
    note = f"took the latest of {count} attempts"
    if left := [name for name in dict.fromkeys(earlier_files) if name not in latest_files]:
        note += f"; only an earlier one has {listed(left)}"
    return [note]
