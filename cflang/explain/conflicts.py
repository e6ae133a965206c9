"""LR items, and what a parser may do at a conflict."""

from __future__ import annotations

from cflang.core.parsing.closures import Item
from cflang.core.parsing.lr import Action, Conflict, LRAutomaton


def item_text(automaton: LRAutomaton, item: Item) -> str:
    head, body = automaton.rules[item[0]]
    return " ".join(map(str, (head, "→", *body[: item[1]], "•", *body[item[1] :])))


def choices(automaton: LRAutomaton, conflict: Conflict) -> list[str]:
    def text(action: Action) -> str:
        if action.kind == "shift":
            return f"shift for {item_text(automaton, automaton.items_of(*conflict[:2], action)[0])}"
        return f"reduce by {automaton.rules[action.number]}" if action.kind == "reduce" else "accept"

    return [text(action) for action in conflict.actions]
