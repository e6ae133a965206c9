"""Commands for LL and LR parsers."""

from __future__ import annotations

from collections.abc import Iterator

from cflang.core.automata.pda import PDA
from cflang.core.errors import CflangError
from cflang.core.grammar import shape
from cflang.core.grammar.chomsky import is_cnf
from cflang.core.grammar.greibach import is_gnf
from cflang.core.grammar.precedence import RankedGrammar
from cflang.core.grammar.simplify import trimmed
from cflang.core.grammar.value import Grammar, Variable
from cflang.core.parsing.ll import RulesEntered
from cflang.core.parsing.lookahead import end_marker, first_steps, follow_steps, lookahead
from cflang.core.parsing.lr import METHODS, TITLES, ItemSetsBuilt, TableBuilt, lr_automaton
from cflang.core.parsing.machines import ll1_machine, lr_machine
from cflang.core.parsing.settling import ConflictsSettled, SettledAutomaton
from cflang.core.questions.parsers import is_deterministic, is_in_class
from cflang.core.record import Record
from cflang.core.verdict import Verdict
from cflang.core.words import Word
from cflang.core.working import Worked
from cflang.explain import layout
from cflang.explain.inline import SetOf, form, line, table
from cflang.explain.parsers import LLView, LRView, SettledView
from cflang.explain.precedence import settled_in_parse
from cflang.explain.reasons.machines import table_in_brief
from cflang.explain.verdicts import reason
from cflang.lang.table import GRAMMAR, WORD, Call, choice, command
from cflang.lang.values import Outcome, Report
from cflang.render.document import Block, Heading

_LL = "grammar <E -> TX; X -> +TX | ε; T -> (E) | a>"
_EXAMPLES = {
    "ll1": (_LL, "a+a"),
    "lr0": ("grammar <S -> (S) | a>", "(a)"),
    "slr": ("grammar <E -> E+T | T; T -> (E) | a>", "a+a"),
    "lalr": ("grammar <S -> L=R | R; L -> *R | a; R -> L>", "*a=a"),
    "lr1": ("grammar <S -> CC; C -> cC | d>", "cdd"),
}
_PRECEDENCE = choice("precedence", "whether the precedence of a yacc file settles conflicts", "no", "yes")


def _terminals(grammar: Grammar, mask: int) -> list[str]:
    return [terminal or end_marker(grammar) for terminal in lookahead(grammar).members(mask)]


def _sets(grammar: Grammar, name: str) -> Report:
    sets = lookahead(grammar)
    members = {
        v: _terminals(grammar, (sets.first if name == "first" else sets.follow).get(v, 0))
        for v in grammar.variables
    }

    def row(variable: Variable) -> tuple[Variable, SetOf]:
        items = [form([terminal]) for terminal in members[variable]]
        if name == "first" and variable in sets.nullable:
            items.append(form([]))
        return variable, SetOf(items)

    def blocks() -> Iterator[Block]:
        yield table(["variable", name.upper()], map(row, members))

    return Report(
        name, lambda: {variable.name: sorted(terminals) for variable, terminals in members.items()}, blocks
    )


@command("first", GRAMMAR, example=f"steps first {_LL}")
def first(_: Call, grammar: Grammar) -> Outcome:
    """The FIRST set of each variable. The table has ε for a nullable one; JSON has the terminals only."""
    return Outcome(_sets(grammar, "first"), steps=first_steps(grammar))


@command("follow", GRAMMAR, example=f"follow {_LL}")
def follow(call: Call, grammar: Grammar) -> Outcome:
    """The FOLLOW set of each variable, with $ for the end of the input."""
    _note_marker(call, grammar)
    return Outcome(_sets(grammar, "follow"), steps=follow_steps(grammar))


def _note_marker(call: Call, grammar: Grammar) -> None:
    if end_marker(grammar) != "$":
        call.note(f"$ is a symbol of this grammar, so {end_marker(grammar)} marks the end of the input")


def _note_lr0_convention(call: Call, grammar: Grammar) -> None:
    automaton = lr_automaton(grammar, "lr0")
    state = automaton.goto[0][grammar.start]
    if not automaton.conflicts and len(automaton.actions[state]) > 1:
        call.note(
            f"state {state} accepts at the end of the input and shifts otherwise; "
            "books whose LR(0) has no end marker count that as a conflict"
        )


def _view(call: Call, grammar: Grammar, method: str, precedence: str) -> LLView | LRView:
    _note_marker(call, grammar)
    if trimmed(grammar) is not grammar:
        call.note(
            "the grammar has useless variables, and the table is built with them; `trim G` removes them"
        )
    if method != "ll1" and grammar.start.name.endswith("'") and len(grammar.rules_of[grammar.start]) == 1:
        call.note(
            f"a new start is always added, so leave out the rule for {grammar.start} to get a book's table"
        )
    if method == "lr0":
        _note_lr0_convention(call, grammar)
    if method == "ll1":
        return LLView(grammar)
    automaton = lr_automaton(grammar, METHODS[method])
    if precedence == "yes":
        if isinstance(grammar, RankedGrammar):
            return SettledView(SettledAutomaton(automaton, grammar.ranks))
        call.note(
            "this grammar has no precedence; that comes from the %left and %right lines of a yacc file, "
            "and is lost when the rules are rewritten or saved"
        )
    return LRView(automaton)


def _verdict(view: LLView | LRView) -> Verdict:
    return is_deterministic(view.automaton) if isinstance(view, LRView) else is_in_class(view.grammar, "ll1")


def _steps(view: LLView | LRView, with_table: bool) -> list[Record]:
    if isinstance(view, LLView):
        steps = [*follow_steps(view.grammar), RulesEntered(view.grammar)]
        return [*steps, TableBuilt(view.grammar)] if with_table else steps
    steps = follow_steps(view.grammar) if view.automaton.method == "slr" else []
    if isinstance(view, SettledView):
        steps += [ItemSetsBuilt(view.automaton.plain), ConflictsSettled(view.automaton)]
    else:
        steps.append(ItemSetsBuilt(view.automaton))
    return [*steps, TableBuilt(view.automaton)] if with_table else steps


def _parse(view: LLView | LRView, word: Word) -> Outcome:
    verdict, trace, data = view.trace(word)

    def blocks() -> Iterator[Block]:
        yield trace()
        if isinstance(view, SettledView):
            yield from settled_in_parse(view.automaton, word)
        yield layout.verdict_block(verdict)

    return Outcome(Report("trace", data, blocks, verdict), steps=_steps(view, with_table=True))


def _table(view: LLView | LRView, method: str) -> Outcome:
    verdict = _verdict(view)
    graph = view.graph if isinstance(view, LRView) else None

    def blocks() -> Iterator[Block]:
        if view.is_large:
            yield layout.verdict_block(verdict)
            yield from view.overview()
            yield Heading(line("The table"), is_appendix=True)
            yield from view.table()
        else:
            yield from view.table()
            yield layout.verdict_block(verdict)

    return Outcome(Report(method, view.data, blocks, verdict, graph), steps=_steps(view, with_table=False))


def _declare(method: str) -> None:
    title, (grammar, word) = TITLES[method], _EXAMPLES[method]

    def parser(call: Call, grammar: Grammar, word: Word | None, precedence: str = "no") -> Outcome:
        view = _view(call, grammar, method, precedence)
        return _table(view, method) if word is None else _parse(view, word)

    def question(call: Call, grammar: Grammar, precedence: str = "no") -> Outcome:
        view = _view(call, grammar, method, precedence)
        return Outcome(_verdict(view), view.conflicts, _steps(view, with_table=True))

    options = [_PRECEDENCE] if method in METHODS else []
    working = "FIRST and FOLLOW" if method == "ll1" else "the item sets"
    parser.__doc__ = (
        f"The {title} table, or with a word its parse step by step. `steps` shows {working}.\n\n"
        "For a large grammar the answer and the conflicts come first, each with an example."
    )
    question.__doc__ = (
        f"Is the grammar {title}? A no names a conflict, its rules, and a shortest input that reaches it."
    )
    command(
        method,
        GRAMMAR,
        WORD._replace(optional=True),
        *options,
        example=f'G = {grammar}\n{method} G; {method} G "{word}"',
    )(parser)
    command(f"{method}?", GRAMMAR, *options, example=f"{method}? grammar <S -> iS | iSeS | a>")(question)


for _method in TITLES:
    _declare(_method)


@command("classify", GRAMMAR, example=f"classify {_EXAMPLES['lalr'][0]}")
def classify(call: Call, grammar: Grammar) -> Report:
    """One table of the classes that the grammar is in: the five parsers, the normal forms, linear, regular."""
    verdicts = {method: is_in_class(grammar, method) for method in TITLES}
    _note_lr0_convention(call, grammar)
    sides = {"right-linear": shape.is_right_linear(grammar), "left-linear": shape.is_left_linear(grammar)}
    side = next((name for name, holds in sides.items() if holds), "")
    forms = {
        "cnf": ("Chomsky form", is_cnf(grammar), ""),
        "gnf": ("Greibach form", is_gnf(grammar), ""),
        "linear": ("linear", shape.is_linear(grammar), ""),
        "regular": ("regular grammar", bool(side), side or "`regular?` asks about the language"),
    }
    rows = {
        m: (TITLES[m], bool(verdict.value), table_in_brief(verdict)) for m, verdict in verdicts.items()
    } | forms
    return Report(
        "classes",
        lambda: {key: row[1] for key, row in rows.items()},
        lambda: [table(["class", "", "why"], rows.values())],
    )


def parser_machine(call: Call, grammar: Grammar, method: str) -> Worked[PDA]:
    verdict, end = is_in_class(grammar, method), end_marker(grammar)
    if not verdict.value:
        raise CflangError(reason(verdict), "`classify G` shows which methods fit")
    call.note(f"the machine accepts the words of the language followed by the end marker {end}")
    return (
        ll1_machine(grammar, end)
        if method == "ll1"
        else lr_machine(lr_automaton(grammar, METHODS[method]), end)
    )
