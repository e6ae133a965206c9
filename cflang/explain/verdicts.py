"""Verdicts in words."""

from __future__ import annotations

from cflang.core import facts
from cflang.core.facts.values import Joined, ListsDiffer
from cflang.core.verdict import Fact, Verdict
from cflang.explain.reasons import sentence


def _load_words(fact: Fact) -> None:
    """A script pays only for the families of facts that it meets."""
    match fact:
        case facts.AboutLanguages():
            from cflang.explain.reasons import languages  # noqa: F401
        case facts.AboutMachines():
            from cflang.explain.reasons import machines  # noqa: F401
        case facts.AboutHandwork():
            from cflang.explain.reasons import handwork  # noqa: F401
        case facts.AboutValues():
            from cflang.explain.reasons import values  # noqa: F401
        case facts.AboutClasses():
            from cflang.explain.reasons import families  # noqa: F401
        case facts.AboutSearches():
            from cflang.explain.reasons import searches  # noqa: F401
        case facts.AboutPumping():
            from cflang.explain.reasons import pumping  # noqa: F401


def reason(verdict: Verdict, with_advice: bool = True) -> str:
    """The advice is for a reader who can ask again with a larger budget."""
    fact = verdict.reason
    if fact is None:
        return ""
    _load_words(fact)
    if with_advice and isinstance(fact, facts.Unfinished):
        return f"{sentence(fact)} (budget={fact.budget * 10} looks further)"
    return sentence(fact)


@sentence.register(Joined)
def _joined(fact: Joined) -> str:
    return "; and ".join(filter(None, map(reason, fact.verdicts)))


@sentence.register(ListsDiffer)
def _lists_differ(fact: ListsDiffer) -> str:
    return f"the lists differ at item {fact.item}: {reason(fact.verdict)}"
