"""The results of the last run, which the page refers to by number."""

from __future__ import annotations

from cflang.core.errors import CflangError
from cflang.lang.results import Result

results: list[Result] = []


def result(index: int) -> Result:
    if not 0 <= index < len(results):
        raise CflangError("this result is no longer at hand", "run the script again")
    return results[index]
