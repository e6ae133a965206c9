"""Where a word or a form leaves those that a language has."""

from __future__ import annotations

from collections.abc import Iterable

from cflang.phrases import listed


def choices(expected: Iterable[str], may_end: bool) -> str:
    """What could come next. It is empty if nothing could."""
    return listed([*expected, "the end"] if may_end else expected, "or")


def must_come(onward: str, read: str | None, found: str | None) -> str:
    """`read` is None at the start, and `found` at the end."""
    if found is None:
        return f"it stops too soon: next must come {onward}"
    return f"{f'after {read}' if read else 'at the start'} must come {onward}, not {found}"
