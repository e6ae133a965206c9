"""LR items, and what a parser may do at a conflict."""

from __future__ import annotations

from cflang.core.parsing.closures import Item
from cflang.core.parsing.lr import Conflict, LRAutomaton


def item_text(automaton: LRAutomaton, item: Item) -> str:
    head, body = automaton.rules[item[0]]
    return " ".join(map(str, (head, "→", *body[: item[1]], "•", *body[item[1] :])))


def action_for(automaton: LRAutomaton, item: Item) -> str:
    number, dot = item
    if dot < len(automaton.rules[number].body):
        return f"shift for {item_text(automaton, item)}"
    return f"reduce by {automaton.rules[number]}" if number else "accept"


def choices(automaton: LRAutomaton, conflict: Conflict) -> list[str]:
    state, terminal, actions = conflict
    return [action_for(automaton, automaton.items_of(state, terminal, action)[0]) for action in actions]
