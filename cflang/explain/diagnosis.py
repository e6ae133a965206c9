"""Where an answer goes wrong: its tree or run for an extra word, and where it leaves a missing one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cflang.core.automata.finite import NFA
from cflang.core.automata.pda import PDA, Move
from cflang.core.grammar.analysis import generating, reachable
from cflang.core.grammar.value import Grammar, Rule, spell_form
from cflang.core.language import Language
from cflang.core.languages.convert import to_pda
from cflang.core.mending.answers import Final, Part
from cflang.core.parsing import runs
from cflang.core.parsing.chart import Stuck
from cflang.core.parsing.membership import parse
from cflang.core.parsing.tree import Tree
from cflang.core.words import Word, quote, show
from cflang.explain import layout
from cflang.explain.inline import Form, aside, table
from cflang.explain.stuck import choices
from cflang.phrases import listed
from cflang.render.document import Block, Role, Span, Trees

LONGEST_SHOWN = 60


def part_text(part: Part, answer: Language) -> str:
    if isinstance(part, Final):
        return f"final {part.state}"
    if isinstance(part, Move) and isinstance(answer, NFA):
        return str(part.edge)
    return str(part)


def part_named(part: Part, answer: Language) -> str:
    if isinstance(part, Final):
        return f"the final state {part.state}"
    return f"the rule {part}" if isinstance(part, Rule) else f"the move ({part_text(part, answer)})"


def _tree(grammar: Grammar, word: Word, suspects: Sequence[Part]) -> Trees:
    def role(node: Tree | int) -> Role | None:
        return "mark" if isinstance(node, Tree) and node.rule in suspects else None

    return Trees([layout.starred(layout.tree_nodes(parse(grammar, word).tree(), role))])


def _run(machine: PDA | NFA, word: Word, suspects: Sequence[Part]) -> Block:
    pda, has_stack = to_pda(machine).value, isinstance(machine, PDA)
    steps = list(runs.configurations(pda, runs.accepting_moves(pda, word) or []))

    def marked(text: str, is_suspect: bool) -> Span:
        return Span(f"{text} *", "mark") if is_suspect else Span(text)

    def rows() -> Iterator[Sequence[object]]:
        for number, (state, position, stack, move) in enumerate(steps):
            is_last = number == len(steps) - 1
            cells = [number, marked(state, is_last and Final(state) in suspects), Form(word[position:])]
            by = marked(part_text(move, machine), move in suspects) if move else ""
            yield [*cells, spell_form(stack), by] if has_stack else [*cells, by]

    return table(
        ["step", "state", "remaining input", *(["stack"] if has_stack else []), "by the move"], rows()
    )


def how_it_has(language: Language, whose: str, word: Word, suspects: Sequence[Part] = ()) -> Iterator[Block]:
    """The tree or the run of a word, with a * at each use of a suspect."""
    if len(word) > LONGEST_SHOWN:
        return
    if isinstance(language, Grammar):
        yield aside(f"A tree of {show(word, language.alphabet)} in {whose}:")
        yield _tree(language, word, suspects)
    elif isinstance(language, PDA | NFA):
        yield aside(f"An accepting run of {whose} on {show(word, language.alphabet)}:")
        yield _run(language, word, suspects)


def _barren(language: Language) -> str:
    """Most often such a variable lacks its base case. A grammar without rules has none to lack."""
    if not isinstance(language, Grammar) or not language.rules:
        return ""
    barren = [variable for variable in reachable(language) if variable not in generating(language)]
    return f"; no derivation from {listed(barren, 'or', most=6)} ever ends" if barren else ""


def _never_accepts(language: Language) -> str:
    """For a machine with no words: a run that got so far would accept what it had read."""
    if not isinstance(language, PDA):
        return ""
    goals = {"empty": "empties the stack", "final": "reaches a final state"}
    return f"; no run {goals.get(language.acceptance, 'reaches a final state with an empty stack')}"


def _leaving(word: Word, stuck: Stuck, alphabet: Sequence[str]) -> str:
    onward = choices(map(quote, stuck.expected), stuck.may_end)
    if not onward:
        return "has no words at all"
    if not word:
        return f"lacks ε: its words begin with {onward}"
    lacks = f"lacks {show(word, alphabet)}"
    if stuck.length == len(word):
        return f"{lacks}: that only begins longer words, which go on with {onward}"
    after = f"after {show(word[: stuck.length], alphabet)}" if stuck.length else "at the start"
    return f"{lacks}: {after} it allows only {onward}, not {quote(word[stuck.length])}"


def where_it_leaves(whose: str, word: Word, stuck: Stuck, language: Language) -> str:
    """For a word that a language lacks: the longest prefix that can still be continued, and what could come next."""
    never = "" if stuck.expected or stuck.may_end else _never_accepts(language)
    return f"{whose} {_leaving(word, stuck, language.alphabet)}{_barren(language)}{never}"
