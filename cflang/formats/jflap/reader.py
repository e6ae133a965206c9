"""Grammars, PDAs, finite automata and regexes from JFLAP 4 to 8."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from cflang.core.automata import regex
from cflang.core.automata.finite import DFA, EPSILON, NFA, Edge
from cflang.core.automata.pda import PDA, Move
from cflang.core.errors import CflangError, Place
from cflang.core.grammar.value import Grammar, Rule, Symbol, Variable
from cflang.core.language import Language
from cflang.core.limits import Meter
from cflang.core.names import Namer
from cflang.core.words import Word
from cflang.formats.automata.diagram import Diagram
from cflang.formats.jflap.canvas import places_in, remarks_in
from cflang.formats.jflap.labels import Labels, own_names
from cflang.formats.jflap.tree import Element, parse_xml
from cflang.formats.regex import read_regex, write_regex
from cflang.phrases import listed
from cflang.syntax.spelling import Reading

_REFUSED = {
    "turing": "a Turing machine", "tm": "a Turing machine", "mealy": "a Mealy machine", "moore": "a Moore machine",
    "lsystem": "an L-system", "l_system": "an L-system", "pumping": "a pumping lemma game",
}  # fmt: skip
_NO_START = ""  # no state has this name


def _alphabet(root: Element, *names: str) -> list[str]:
    return [symbol.text for part in root.all(*names) for symbol in part.all("symbol") if symbol.text.strip()]


def _value(root: Element, name: str) -> str:
    part = root.first(name)
    return part.text_of("value").strip() if part else ""


def _grammar(root: Element, labels: Labels, notes: list[str]) -> Grammar:
    groups = [group for group in root.all("grammar") if group.first("production")]
    if groups[1:]:
        what = f"this file holds several grammars ({len(groups)})"
        raise CflangError(what, "save each in a file of its own", groups[1].place)
    variables, alphabet = _alphabet(root, "variable_alph"), _alphabet(root, "variable_alph", "terminal_alph")

    def symbols(text: str) -> tuple[Symbol, ...]:
        return tuple(
            Variable(s) if (s in variables if variables else s.isupper()) else labels.names.get(s, s)
            for s in labels.symbols(text, alphabet)
        )

    rules: list[Rule] = []
    for production in root.all("production"):
        left, right = production.text_of("left", "lhs"), production.text_of("right", "rhs")
        match symbols(left):
            case [Variable() as head]:
                rules += [Rule(head, symbols(body)) for body in labels.choices(right, "|")]
            case head_symbols if head_symbols or right.strip():
                what = (
                    "this is an unrestricted grammar, not a context-free one: "
                    f"the left side of {left.strip() or 'ε'} → {right.strip() or 'ε'} is not one variable"
                )
                raise CflangError(what, "in JFLAP a variable is one capital letter", production.place)
    stored = _value(root, "start_var")
    if not rules and not stored:
        raise CflangError("this grammar has no rules", "", root.place)
    start = Variable(stored) if stored else rules[0].head
    if not stored and start.name != "S" and any(head.name == "S" for head, _ in rules):
        notes.append(
            f"took the first left side, {start}, as the start; start=S takes S, as parts of JFLAP do"
        )
    return Grammar(start, rules)


class _Machine:
    """The states of an automaton by id, since their names can repeat. A draft need not have one initial state."""

    def __init__(self, root: Element, labels: Labels, start: str | None, is_draft: bool = False) -> None:
        self.root, self.labels, self.namer = root, labels, Namer()
        self.alphabet = _alphabet(root, "input_alph")
        states = list((root.first("state_set") or root).all("state", "block"))
        self.names: dict[str, str] = {}
        self.elements: dict[str, Element] = {}
        for state in states:
            name = (state.attributes.get("name") or state.text_of("name")).strip()
            self.names[self._id(state)] = self.namer.fresh(name or f"q{self._id(state)}")
            self.elements[self._name(state)] = state

        def marked(tag: str, part: str) -> list[str]:
            listing = root.first(part)
            chosen = listing.all("state") if listing else (state for state in states if state.first(tag))
            return [self._name(state) for state in chosen]

        self.finals, starts = marked("final", "final_states"), marked("initial", "start_state")
        self.starts = starts
        if start is not None and start not in self.names.values():
            raise CflangError(f"there is no state {start}", f"the states are {listed(self.names.values())}")
        if start is None and len(starts) != 1 and not is_draft:
            what = f"this automaton has {'several initial states' if starts else 'no initial state'}"
            raise CflangError(
                what, f"name one with start={next(iter(self.names.values()), 'q0')}", root.place
            )
        self.start = start or next(iter(starts), _NO_START)

    @staticmethod
    def _id(state: Element) -> str:
        return (state.attributes.get("id") or state.text_of("id") or state.text).strip()

    def _name(self, state: Element) -> str:
        if self._id(state) not in self.names:
            raise CflangError(f"no state has the id {self._id(state) or 'left empty here'}", "", state.place)
        return self.names[self._id(state)]

    def transitions(self, ranges: bool = False) -> Iterator[tuple[str, Word, str, Element]]:
        meter = Meter("rules", "this automaton")
        for element in self.root.all("transition", "fsa_trans", "pda_trans"):
            source, target = element.first("from"), element.first("to")
            if not source or not target:
                raise CflangError("this transition lacks <from> or <to>", "", element.place)
            for label in self.labels.moves(element.text_of("read", "input")):
                if ranges and (ends := re.fullmatch(r"\[(.)-(.)\]", label.strip())):
                    codes = range(ord(ends[1]), ord(ends[2]) + 1)
                    words: list[Word] = [(chr(code),) for code in codes if chr(code).isprintable()]
                else:
                    words = [self.labels.inputs(self.labels.symbols(label, self.alphabet))]
                meter.add(len(words) + len(label))
                yield from ((self._name(source), word, self._name(target), element) for word in words)


def _finite(machine: _Machine) -> NFA:
    edges: list[Edge] = []
    inner: dict[tuple[str, str], str] = {}  # labels that start alike share their states, so a DFA stays one
    for source, word, target, _ in machine.transitions(ranges=True):
        for symbol in word[:-1]:
            if (source, symbol) not in inner:
                inner[source, symbol] = machine.namer.numbered("m")
            edges.append(Edge(source, symbol, source := inner[source, symbol]))
        edges.append(Edge(source, word[-1] if word else EPSILON, target))
    nfa = NFA(machine.start, machine.finals, edges, machine.alphabet)
    return nfa if nfa.clash() else DFA(nfa.start, machine.finals, edges, machine.alphabet)


def _pushdown_moves(machine: _Machine, symbols: list[str], by_empty: bool) -> Iterator[Move]:
    """A label of several symbols becomes a chain of moves, which pops first and pushes last."""
    # In the middle of a chain the stack must not be empty, or the machine could accept there.
    guard = ("mid",) if by_empty else ()
    for source, word, target, element in machine.transitions():
        pop, push = (machine.labels.stack(element.text_of(part), symbols) for part in ("pop", "push"))
        between = [machine.namer.numbered("m") for _ in word[1:]]
        guards = [guard] * len(between)
        yield from map(
            Move, [source, *between], word or [EPSILON], [pop, *guards], [*between, target], [*guards, push]
        )


def _other_bottom(pda: PDA) -> str | None:
    """What the first moves pop, if none of them can run on the stack that the machine starts with."""
    popped = ["".join(move.pop) for move in pda.moves if move.source == pda.start and move.pop]
    pushes_its_own = any(move.push and not move.pop for move in pda.moves)
    if not popped or pushes_its_own or "".join(pda.stack).startswith(tuple(popped)):
        return None
    return popped[0]


def _pushdown(machine: _Machine, options: Mapping[str, str], notes: list[str]) -> PDA:
    root, symbols = machine.root, _alphabet(machine.root, "stack_alph")
    by_empty = options.get("accept", "final" if machine.finals else "empty") == "empty"
    if not machine.finals and "accept" not in options:
        notes.append(
            "there is no final state, so the machine accepts by empty stack; accept=final overrides that"
        )
    stack = machine.labels.symbols(options.get("stack", _value(root, "BOS_symbol") or "Z"), symbols)
    moves = list(_pushdown_moves(machine, symbols, by_empty))
    finals = None if by_empty else machine.finals
    pda = PDA(
        machine.start, stack, finals, moves, machine.alphabet, and_empty=options.get("accept") == "both"
    )
    if "stack" not in options and (bottom := _other_bottom(pda)):
        notes.append(
            f"the stack starts as {''.join(stack)}, as in JFLAP, but the first move pops {bottom}; "
            f'stack="{bottom}" starts it so'
        )
    return pda


def _regex(root: Element, labels: Labels) -> regex.Regex:
    holder = root.first("exp")
    text = (holder.text_of("exp") or holder.text) if holder else root.text_of("expression")
    alphabet = _alphabet(root, "input_alph")

    def spelt(symbol: str) -> str:
        if symbol in ("|", "∪") and labels.reread("|", f"read {symbol} as union"):
            return "+"
        if symbol in ("ø", "∅") and (
            labels.is_own or labels.reread("∅", f"read {symbol} as the empty set, not as a symbol")
        ):
            return "∅"
        operators = {"!": "ε", "λ": "ε", "ε": "ε", **{mark: mark for mark in "+*()"}}
        return operators.get(symbol) or write_regex(regex.symbol(labels.names.get(symbol, symbol)))

    text = re.sub("[λε]", "!", text.strip())
    symbols = labels.symbols(text, alphabet and [*alphabet, *"+*()!ø∅"])
    try:
        return read_regex(Place.whole("".join(map(spelt, symbols))), plus_is_union=True).value
    except CflangError as error:
        error.message, error.hint, error.place = f"in the regex {text[:60]}, {error.message}", "", root.place
        raise


def _opened(file: Place, literal: bool = False) -> tuple[Element, Element, str, Labels]:
    """The document, the element that holds the language, its kind, and the reader of its labels."""
    document, comments = parse_xml(file)
    root = document.children[0]
    kind = root.text_of("type").strip() or root.attributes.get("type", "")
    while kind in ("editor_panel", "transition_graph") and (inner := root.first("structure")):
        root, kind = inner, inner.attributes.get("type", "")
    return document, root, kind, Labels(literal, own_names(comments))


def read_jflap(file: Place, options: Mapping[str, str]) -> Reading[Language]:
    """The options are those of `load`."""
    _, root, kind, labels = _opened(file, options.get("labels") == "literal")
    notes: list[str] = []
    language: Language
    if kind == "grammar":
        language = _grammar(root, labels, [] if "start" in options else notes)
    elif kind == "pda":
        language = _pushdown(_Machine(root, labels, options.get("start")), options, notes)
    elif kind in ("fa", "fsa"):
        language = _finite(_Machine(root, labels, options.get("start")))
    elif kind in ("re", "regex"):
        language = _regex(root, labels)
    else:
        named = next((name for key, name in _REFUSED.items() if key in kind.lower()), f"a JFLAP `{kind}`")
        what = (
            f"this file holds {named}" if kind and root.tag == "structure" else "this XML is not from JFLAP"
        )
        raise CflangError(what, "cflang reads grammars, PDAs, finite automata and regexes", root.place)
    return Reading(language, (*labels.notes, *notes))


class Drawn(NamedTuple):
    """`remarks` are what the author wrote beside the states."""

    diagram: Diagram
    remarks: list[str]


def read_drawn(file: Place) -> Reading[Drawn] | None:
    """An automaton as its author drew it, finished or not. None for any other file."""
    document, root, kind, labels = _opened(file)
    if kind not in ("pda", "fa", "fsa"):
        return None
    drawn, notes = _Machine(root, labels, None, is_draft=True), list[str]()
    machine = _pushdown(drawn, {}, notes) if kind == "pda" else _finite(drawn)
    diagram = Diagram.of(machine)
    states = dict.fromkeys([*drawn.names.values(), *(q for q in machine.states if q != _NO_START)])
    diagram = replace(
        diagram,
        keyword="nfa" if kind != "pda" and drawn.starts[1:] else diagram.keyword,
        states=tuple(states),
        starts=tuple(drawn.starts),
        places=places_in(document, drawn.names, drawn.elements),
    )
    return Reading(Drawn(diagram, remarks_in(document, drawn.elements)), (*labels.notes, *notes))
