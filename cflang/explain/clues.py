"""Where to look in a wrong answer. Nothing here quotes a rule or a move that the answer does not have."""

from __future__ import annotations

from cflang.core.automata.pda import Move
from cflang.core.grammar.value import Rule
from cflang.core.language import Language
from cflang.core.mending.answers import Part
from cflang.core.mending.blame import Suspect
from cflang.core.mending.clues import Changeable, Places
from cflang.explain.diagnosis import part_named
from cflang.phrases import listed


def why_suspect(found: Suspect | Changeable, answer: Language) -> str:
    if isinstance(found, Changeable):
        why = "an edit to it alone would give the right words"
    elif not found.cures:
        why = "without it, the most extra words would go"
    elif found.loses:
        why = "every extra word needs it, though so do some right ones"
    else:
        why = "every extra word needs it, and no right one does"
    return f"The * is at {part_named(found.part, answer)}: {why} (up to length {found.reached})."


def _gap(part: Part) -> str:
    if isinstance(part, Rule):
        return f"a rule for {part.head} may be missing"
    return (
        f"a move from {part.source} may be missing"
        if isinstance(part, Move)
        else "a final state may be missing"
    )


def where_to_look(found: Places, answer: Language) -> str:
    looks = [f"look at {listed(part_named(part, answer) for part in found.wrong)}"] if found.wrong else []
    return "; ".join(dict.fromkeys([*looks, *map(_gap, found.lacking)]))
