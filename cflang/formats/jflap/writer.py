"""Files for JFLAP 7, in which every symbol is one character and the variables are the capitals."""

from __future__ import annotations

import json
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from html import escape
from itertools import chain
from string import ascii_letters, digits

from cflang.core.automata.finite import EPSILON, NFA
from cflang.core.automata.pda import PDA, Move, by_final_state
from cflang.core.automata.regex import NOTHING, Regex
from cflang.core.errors import CflangError
from cflang.core.grammar.value import Grammar, Variable
from cflang.core.language import Language
from cflang.core.languages.convert import to_grammar, to_nfa
from cflang.core.limits import check
from cflang.core.names import Namer
from cflang.core.words import EPSILONS
from cflang.formats.automata.diagram import Diagram
from cflang.formats.jflap.canvas import on_a_circle, on_canvas
from cflang.formats.jflap.labels import OWN_MARK
from cflang.phrases import listed
from cflang.syntax.spelling import Reading


def _is_plain(symbol: str) -> bool:
    return len(symbol) == 1 and symbol.isprintable() and symbol <= "\uffff" and symbol not in (*EPSILONS, " ")


def _is_capital(symbol: str) -> bool:
    return unicodedata.category(symbol) == "Lu"


def _characters(
    symbols: Sequence[str], fits: Callable[[str], bool], fixed: Mapping[str, str]
) -> dict[str, str]:
    """A character for each symbol: itself where it fits, else one of its letters, else any that is free."""
    chosen = {s: s for s in symbols if _is_plain(s) and fits(s) and s not in fixed.values()} | dict(fixed)
    taken = set(chosen.values())
    spare = chain(ascii_letters, digits, filter(str.isalpha, map(chr, range(0xC0, 0xD800))))
    for symbol in (symbol for symbol in symbols if symbol not in chosen):
        own = filter(str.isalnum, symbol + symbol.swapcase())
        free = next((c for c in chain(own, spare) if _is_plain(c) and fits(c) and c not in taken), None)
        if free is None:
            what = f"JFLAP has one character for each symbol, and there are not {len(symbols):,} to use"
            raise CflangError(what, "save it as .cfl")
        chosen[symbol] = free
        taken.add(free)
    return chosen


def _element(tag: str, text: str) -> str:
    return f"<{tag}>{escape(text, quote=False)}</{tag}>" if text else f"<{tag}/>"


class _Writer:
    def __init__(self, language: Language, fits: Callable[[str], bool], drawn: Diagram | None = None) -> None:
        self.notes: list[str] = []
        self.drawn = drawn
        self.inputs = self.rename("terminals", language.alphabet, fits, {})

    def rename(
        self, what: str, symbols: Sequence[str], fits: Callable[[str], bool], fixed: Mapping[str, str]
    ) -> dict[str, str]:
        chosen = _characters(symbols, fits, fixed)
        if changes := [f"{old} is {chosen[old]}" for old in symbols if chosen[old] != old]:
            self.notes.append(f"renamed {what} for JFLAP: {listed(changes, most=30)}")
        return chosen

    def grammar(self, grammar: Grammar) -> Iterator[str]:
        # JFLAP's editor starts at the first rule, and its converters at S.
        names = [variable.name for variable in grammar.variables]
        letter = self.rename("variables", names, _is_capital, {grammar.start.name: "S"})
        for head, rules in grammar.rules_of.items():
            for body in [rule.body for rule in rules] or [(head,)] * (head == grammar.start):
                right = "".join(letter[s.name] if isinstance(s, Variable) else self.inputs[s] for s in body)
                yield f"<production>{_element('left', letter[head.name])}{_element('right', right)}</production>"

    def automaton(
        self, machine: NFA | PDA, moves: Iterable[tuple[str, str, Mapping[str, str]]]
    ) -> Iterator[str]:
        states = machine.states
        if self.drawn:
            added = states if self.drawn.starts else states[1:]  # without the start that stands in for none
            states = tuple(dict.fromkeys((*self.drawn.states, *added)))
        places = on_canvas(states, self.drawn.places) if self.drawn else on_a_circle(states)
        number = {state: index for index, state in enumerate(states)}
        yield "<automaton>"
        for state, index in number.items():
            x, y = places[state]
            marks = "<initial/>" * (state == machine.start) + "<final/>" * (state in (machine.finals or ()))
            name = escape(state) if state.isprintable() else f"q{index}"
            yield f'\t<state id="{index}" name="{name}"><x>{x}.0</x><y>{y}.0</y>{marks}</state>'
        for source, target, parts in moves:
            labels = "".join(_element(tag, text) for tag, text in parts.items())
            yield f"\t<transition><from>{number[source]}</from><to>{number[target]}</to>{labels}</transition>"
        yield "</automaton>"

    def finite(self, nfa: NFA) -> Iterator[str]:
        return self.automaton(nfa, ((p, q, {"read": self.inputs.get(a, "")}) for p, a, q in nfa.edges))

    def pushdown(self, pda: PDA) -> Iterator[str]:
        if pda.acceptance == "both":
            self.notes.append(
                "JFLAP cannot ask for a final state and an empty stack together, "
                "so this is an equivalent machine that accepts by final state"
            )
            pda = by_final_state(pda).value
        namer = Namer([*pda.states, *(self.drawn.states if self.drawn else ())])
        finals = None if pda.finals is None else pda.final_states
        if finals is None:
            self.notes.append("the file does not store how the PDA accepts; in JFLAP choose empty stack")
        elif not finals:  # with none, the file would mean empty stack
            finals = (namer.fresh("f"),)
        start, moves, bottom = pda.start, pda.moves, pda.stack
        if len(bottom) != 1:
            self.notes.append("JFLAP's stack starts as Z, so a new first move sets up this machine's own")
            start, bottom = namer.fresh("s"), (Namer(pda.stack_alphabet).fresh("Z"),)
            moves = (Move(start, EPSILON, bottom, pda.start, pda.stack), *moves)
        pda = PDA(start, bottom, finals, moves)
        letter = self.rename("stack symbols", pda.stack_alphabet, lambda _: True, {bottom[0]: "Z"})

        def parts(move: Move) -> dict[str, str]:
            pop, push = ("".join(map(letter.__getitem__, side)) for side in (move.pop, move.push))
            return {"read": self.inputs.get(move.read, ""), "pop": pop, "push": push}

        return self.automaton(pda, ((move.source, move.target, parts(move)) for move in pda.moves))

    def regex(self, value: Regex, binding: int = 0) -> str:
        if value.operator == "symbol":
            return self.inputs[value.symbol]
        if not value.parts:
            return "!"  # ε, since ∅ is never a part of another regex
        if value.operator in ("star", "plus"):
            inner = self.regex(value.parts[0], 2)
            check("file", 2 * len(inner), "this regex")
            text, level = f"{inner}{inner}*" if value.operator == "plus" else f"{inner}*", 1
        else:
            level = int(value.operator == "concat")
            text = ("" if level else "+").join(self.regex(part, level) for part in value.parts)
        return f"({text})" if binding > level else text


def write_jflap(language: Language, drawn: Diagram | None = None) -> Reading[str]:
    """`drawn` has the places of a machine's states, and those states that no move mentions."""
    lines: Iterable[str]
    if language == NOTHING:
        writer = _Writer(language, lambda _: True)
        writer.notes.append(
            "a regex in JFLAP cannot say ∅, so the file has an automaton that accepts nothing"
        )
        kind, lines = "fa", writer.finite(to_nfa(language).value)
    elif isinstance(language, Regex):
        writer = _Writer(language, lambda c: c not in "+*()!ø∅")
        kind, lines = "re", [_element("expression", writer.regex(language))]
    elif isinstance(language, NFA):
        writer = _Writer(language, lambda c: c != "[", drawn)  # which would begin a range
        kind, lines = "fa", writer.finite(language)
    elif isinstance(language, PDA):
        writer = _Writer(language, lambda _: True, drawn)
        kind, lines = "pda", writer.pushdown(language)
    else:
        grammar = to_grammar(language).value
        writer = _Writer(grammar, lambda c: not c.isupper())
        kind, lines = "grammar", writer.grammar(grammar)
    body = "".join(f"\t{line}\n" for line in lines)
    names = json.dumps({short: name for name, short in writer.inputs.items() if short != name})
    comment = f"{OWN_MARK} " + names.replace("-", "\\u002d")  # a comment cannot hold --
    head = f'<?xml version="1.0" encoding="UTF-8" standalone="no"?><!--{comment}--><structure>'
    return Reading(f"{head}\n\t<type>{kind}</type>\n{body}</structure>\n", tuple(writer.notes))


def write_drawn(diagram: Diagram) -> Reading[str]:
    """The file for a drawing, finished or not."""
    start = diagram.starts[0] if len(diagram.starts) == 1 else Namer(diagram.states).fresh("s")
    is_converted = diagram.keyword == "pda" and (len(diagram.stack) != 1 or diagram.acceptance == "both")
    if is_converted and not diagram.starts:
        what = "JFLAP needs a new first move for this PDA, and there is no start state for it to lead to"
        raise CflangError(what, "mark a start state first")
    notes = []
    if diagram.keyword == "pda" and diagram.acceptance == "final" and not diagram.finals:
        notes.append(
            "with no final state the file would mean empty stack, so it has one that no move reaches"
        )
    if diagram.starts[1:]:
        notes.append(f"JFLAP has one initial state, so a new one, {start}, leads to {listed(diagram.starts)}")
        entries = (Move(start, EPSILON, (), state, ()) for state in diagram.starts)
        diagram = replace(diagram, moves=(*entries, *diagram.moves))
    text, more = write_jflap(diagram.machine(start), diagram)
    return Reading(text, (*notes, *more))
