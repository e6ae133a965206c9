"""The words for CYK, for FIRST and FOLLOW, and for building parsers."""

from __future__ import annotations

from collections.abc import Iterator

from cflang.core.facts.languages import AmongDerivations
from cflang.core.grammar.value import Grammar
from cflang.core.parsing import cyk, ll, lookahead, lr, machines, settling
from cflang.core.words import Word
from cflang.explain.inline import Form, SetOf, form
from cflang.explain.parsers import LLView, LRView
from cflang.explain.precedence import settled_blocks
from cflang.explain.steps.pushdown import moves_section
from cflang.explain.steps.section import Row, Section, sections
from cflang.render.document import Line, Span


def _cyk_rows(word: Word, table: cyk.Table) -> Iterator[Row]:
    for (i, j), cell in table.items():
        where: Row = (cyk.cell_name(j - i - 1, i), Form(word[i:j]))
        if not cell:
            yield *where, "∅", "", "no rule fits" if j == i + 1 else "no rule fits any split"
        for variable in sorted(cell):
            for rule, k in cell[variable]:
                halves = "" if k is None else [Form(word[i:k]), " · ", Form(word[k:j])]
                yield *where, variable, halves, rule
                where = ("", "")


@sections.register
def _table_filled(step: cyk.TableFilled) -> Iterator[Section]:
    if not step.word:
        yield Section("The empty word has no table", "It is in the language just if the start is nullable.")
        return
    why = (
        "The cell i–j is for the part of the word from position i to position j. A → a puts A in the cell of "
        "each a. A → BC puts A in a cell whose part splits in two, with B in the left half's cell and C in the right's."
    )
    if step.fast:
        why += " Trying every rule on every split would take too long here, so a faster parser found these entries."
    columns = ("cell", "part", "gets", "split", "by")
    yield Section("Fill the table, shortest parts first", why, columns, _cyk_rows(step.word, step.table))


@sections.register
def _derivations_listed(fact: AmongDerivations) -> Iterator[Section]:
    why = f"In CNF, a word of n ≥ 1 symbols takes exactly 2n − 1 steps, and ε one. Here that is {fact.steps}."
    yield Section("List every derivation of that length", why)


_SETS = {
    "FIRST": "FIRST(A) gets what each body of A can start with, looking past nullable variables.",
    "FOLLOW": "In A → αBβ, FOLLOW(B) gets FIRST(β), and FOLLOW(A) too if β is nullable. The end follows the start.",
}


@sections.register
def _sets_grown(step: lookahead.SetsGrown) -> Iterator[Section]:
    sets, end = lookahead.lookahead(step.grammar), lookahead.end_marker(step.grammar)

    def origin(gain: lookahead.Gain) -> object:
        if gain.source:
            return [f"{step.name}(", gain.source, ")"]
        return "the body" if gain.rule else "the start"

    def rows() -> Iterator[Row]:
        for gain in step.gains:
            terminals = SetOf([form([terminal or end]) for terminal in sets.members(gain.mask)])
            yield gain.round, gain.variable, terminals, origin(gain), gain.rule or ""

    columns = ("round", f"{step.name} of", "gains", "from", "by")
    yield Section(f"Find the {step.name} sets", _SETS[step.name], columns, rows())


@sections.register
def _rules_entered(step: ll.RulesEntered) -> Iterator[Section]:
    view, sets = LLView(step.grammar), lookahead.lookahead(step.grammar)
    lookaheads = {rule: list[Line]() for rule in step.grammar.rules}
    for (_, terminal), rules in ll.ll1_table(step.grammar).items():
        for rule in rules:
            lookaheads[rule].append(view.terminal(terminal))

    def rows() -> Iterator[Row]:
        for rule, terminals in lookaheads.items():
            _, nullable = sets.tails(rule.body)[0]
            yield (
                rule,
                SetOf(terminals),
                "FIRST of the body" + (" and FOLLOW of the head" if nullable else ""),
            )

    yield Section("Enter each rule under its lookaheads", "", ("rule", "lookaheads", "from"), rows())


@sections.register
def _item_sets_built(step: lr.ItemSetsBuilt) -> Iterator[Section]:
    automaton, view = step.automaton, LRView(step.automaton)

    def action(state: int, number: int, dot: int) -> object:
        body = automaton.rules[number].body
        if dot < len(body):
            return ["on ", form([body[dot]]), f" go to {automaton.goto[state][body[dot]]}"]
        return "reduce" if number else "accept"

    def rows() -> Iterator[Row]:
        for state in range(len(automaton.goto)):
            for at, (item, (text, ahead)) in enumerate(zip(automaton.items(state), view.items(state))):
                shown = Span(text, "strong" if item in automaton.kernels[state] else "text")
                lookaheads = [Span(ahead, "terminal")] if automaton.has_lookaheads else []
                yield "" if at else state, shown, *lookaheads, action(state, *item)

    why = (
        "The dot shows how much of a body has been seen. "
        "Where it stands before a variable, the set has that variable's rules too, with the dot at the front."
    )
    columns = (
        ("state", "item", "lookaheads", "then") if automaton.has_lookaheads else ("state", "item", "then")
    )
    yield Section("Build the item sets", why, columns, rows())


@sections.register
def _conflicts_settled(step: settling.ConflictsSettled) -> Iterator[Section]:
    why = (
        "A rule has the precedence of its last terminal, or of the token after its %prec. Where the parser may "
        "reduce by it or shift, the higher precedence wins. On a tie %left reduces, %right shifts, %nonassoc "
        "makes an error, and %precedence leaves the conflict."
    )
    if not step.automaton.settlements:
        why += " Here that settles nothing."
    yield Section("Apply the precedence", why, blocks=settled_blocks(step.automaton))


@sections.register
def _table_built(step: lr.TableBuilt) -> Iterator[Section]:
    view = LLView(step.source) if isinstance(step.source, Grammar) else LRView(step.source)
    yield Section("Fill the table", blocks=view.table())


_MACHINES = {
    "LL(1)": "The state holds the lookahead, and the stack what must still come.",
    "LR": "The state holds the lookahead, and the stack item sets. [a,r2,1] reduces by rule 2 and has 1 more to pop.",
}
_ACTIONS = {"look": "look ahead", "goto": "go to, after"}


@sections.register
def _parser_as_machine(step: machines.ParserAsMachine) -> Iterator[Section]:
    rows = (
        (move, [_ACTIONS.get(action, action), [" ", subject] if subject else ""])
        for move, (action, subject) in step.purposes.items()
    )
    yield moves_section(f"The {step.kind} parser as a PDA", _MACHINES[step.kind], rows)
