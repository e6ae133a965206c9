"""Work that was done by hand, from values to verdicts with their evidence."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Literal, TypeVar

from cflang.core.automata.pda import PDA
from cflang.core.errors import Place, Unreadable
from cflang.core.facts import handwork as facts
from cflang.core.grammar.value import Body, Grammar, Variable
from cflang.core.handwork import lookahead, trees
from cflang.core.handwork.chains import ONE_STEP, Line, Order, Skips
from cflang.core.handwork.computations import ComputationJudge, Configuration
from cflang.core.handwork.derivations import DerivationJudge, replacements
from cflang.core.handwork.forms import Derives, forms_along
from cflang.core.languages.convert import to_pda
from cflang.core.limits import Meter
from cflang.core.parsing import runs
from cflang.core.parsing.lookahead import END, end_marker
from cflang.core.parsing.tree import Tree
from cflang.core.verdict import Verdict
from cflang.core.words import Word
from cflang.explain import layout
from cflang.explain.handwork import tables
from cflang.explain.handwork.mistakes import told
from cflang.explain.inline import Form
from cflang.formats.work.computations import read_computation
from cflang.formats.work.derivations import read_derivation, read_form, read_tree
from cflang.formats.work.sets import read_sets
from cflang.lang.table import Call
from cflang.lang.values import Blocks, Outcome, Report, Value, WordValue, noun
from cflang.render.document import Table, text_of
from cflang.syntax.spelling import Reading, escapes
from cflang.syntax.tokens import Text

T = TypeVar("T")


def _text(value: WordValue) -> Text:
    """It points into the script or the file that it came from, where that is known."""
    if place := value.place:
        inside = Text.of(place.at(1, len(place.text) - 1))
        for text in (Text.of(place), inside.respelled(escapes(inside.chars))):
            if text.chars == value.text:
                return text
    return Text.of(Place.whole(value.text, "<text>"))


def _as_printed(report: Report) -> list[Text]:
    """The table of `first` or `follow`."""
    printed = (block for block in report.blocks() if isinstance(block, Table))
    rows = [row for table in printed for row in (table.columns, *table.rows)]
    return [
        Text.of(Place.whole("".join(f"| {' | '.join(map(text_of, row))} |\n" for row in rows), "<table>"))
    ]


def _texts(call: Call, value: Value, what: str) -> list[Text]:
    if isinstance(value, Report) and value.kind in ("first", "follow"):
        return _as_printed(value)
    if isinstance(value, WordValue):
        return [_text(value)]
    texts = []
    for item in value if isinstance(value, list) else [value]:
        if not isinstance(item, WordValue):
            what = f"{what} is text in quotes, or a list of such lines, but this has {noun(item)}"
            raise Unreadable(what, "", call.places[-1])
        texts.append(_text(item if item.text else WordValue.typed("ε")))
    return texts


def _noted(call: Call, reading: Reading[T]) -> T:
    for note in reading.notes:
        call.note(note)
    return reading.value


def _outcome(fact: facts.Checked, evidence: Blocks) -> Outcome:
    def hint(_: Sequence[Value]) -> str:
        return told(fact.firsts[0], fact).where if fact.mistakes else ""

    return Outcome(Verdict(not fact.mistakes, fact), evidence, hint=hint)


def _form(value: Value, grammar: Grammar) -> Body:
    if isinstance(value, Variable | Form):
        symbols = [value] if isinstance(value, Variable) else value.symbols
        return tuple(each if isinstance(each, Variable) else str(each) for each in symbols)
    if not isinstance(value, WordValue):
        raise Unreadable(f"a sentential form is text in quotes, but this is {noun(value)}")
    return read_form(_text(value), grammar)


def _lines(items: Sequence[T]) -> list[Line[T]]:
    return [Line(step, ONE_STEP, item) for step, item in enumerate(items)]


def _allowed(call: Call, skips: str | None) -> Skips:
    """Else `S ⇒* w` would earn the marks for a derivation."""
    if skips is None:
        return "some" if call.interpreter.is_marking else "all"
    return "all" if skips == "yes" else "none"


def _with_rule_numbers(lines: Sequence[Line[Body]], grammar: Grammar) -> list[Line[Body]] | None:
    """The lines with plain arrows, if each number on an arrow is that of the rule that it uses."""
    plain = [
        line._replace(arrow=line.arrow._replace(least=1)) if line.arrow.least > 1 else line for line in lines
    ]
    for before, line in pairwise(lines):
        if line.arrow.least > 1:
            used = {each.rule for each in replacements(before.item, line.item)}
            if used.isdisjoint(grammar.rules[line.arrow.least - 1 : line.arrow.least]):
                return None
    return plain if plain != lines else None


def derivation(
    call: Call, grammar: Grammar, word: Word, work: Value, order: Order | None, skips: str | None
) -> Outcome:
    if isinstance(work, list) and any(isinstance(item, Form | Variable) for item in work):
        lines = _lines([_form(item, grammar) for item in work])
    else:
        lines = _noted(call, read_derivation(_texts(call, work, "a derivation"), grammar))
    if plain := _with_rule_numbers(lines, grammar):
        call.note("read the numbers on the arrows as those of the rules")
    chain = DerivationJudge(grammar, word, order).check(plain or lines, _allowed(call, skips))
    fact = facts.DerivationChecked(chain.mistakes, word, grammar.alphabet, grammar, order)
    return _outcome(fact, lambda: tables.derivation_blocks(chain, fact))


def derives(grammar: Grammar, first: Value, second: Value) -> Outcome:
    source, target = _form(first, grammar), _form(second, grammar)
    found = Derives(grammar, source, target)
    if not found.holds:
        return Outcome(Verdict(False, facts.FormNotDerived(source, target, found.stuck())))
    rewrites = found.rewrites()
    rules, places = [each.rule for each in rewrites], [each.at for each in rewrites]
    return Outcome(
        Verdict(True, facts.FormDerived(source, target, len(rules))),
        lambda: [layout.forms_table(forms_along(source, rewrites), rules, places)] if rules else [],
    )


def _drawing(call: Call, grammar: Grammar, work: Value) -> trees.Drawing:
    if isinstance(work, Tree):
        return trees.drawing_of(work)
    return _noted(call, read_tree(_texts(call, work, "a tree"), grammar))


def tree(call: Call, grammar: Grammar, word: Word, work: Value) -> Outcome:
    drawing = _drawing(call, grammar, work)
    fact = facts.TreeChecked(trees.mistakes(grammar, word, drawing), word, grammar.alphabet, grammar)
    return _outcome(fact, lambda: tables.tree_blocks(drawing, fact))


def _configurations(call: Call, pda: PDA, work: Value) -> list[Line[Configuration]]:
    replay = call.outcomes[-1].replay
    if not (isinstance(work, Report) and replay and replay.method == "run"):
        return _noted(call, read_computation(_texts(call, work, "a computation"), pda))
    machine, word, meter = to_pda(replay.language).value, replay.word, Meter("length", "this computation")
    configurations = []
    for state, position, stack, _ in runs.configurations(machine, runs.run(machine, word).moves):
        meter.add(len(word) - position + len(stack))
        configurations.append(Configuration(state, word[position:], stack))
    return _lines(configurations)


def _upside_down(lines: Sequence[Line[Configuration]]) -> list[Line[Configuration]]:
    return [line._replace(item=line.item._replace(stack=line.item.stack[::-1])) for line in lines]


def computation(call: Call, pda: PDA, word: Word, work: Value, top: Order, skips: str | None) -> Outcome:
    lines = _configurations(call, pda, work)
    if top == "right":
        lines = _upside_down(lines)
    judge, other_top = ComputationJudge(pda, word), None
    chain = judge.check(lines, _allowed(call, skips))
    if chain.mistakes and not judge.check(_upside_down(lines), _allowed(call, skips)).mistakes:
        other_top = "left" if top == "right" else "right"
        call.note(f"if that is how your course writes a stack, add top={other_top}")
    elif top == "right":
        call.note("the stacks are shown here with the top on the left")
    fact = facts.ComputationChecked(chain.mistakes, word, pda.alphabet, bool(pda.stack_alphabet), other_top)
    return _outcome(fact, lambda: tables.computation_blocks(chain, fact))


def _with_the_end(call: Call, grammar: Grammar, rows: list[lookahead.Row]) -> list[lookahead.Row]:
    """Some books write the $ into the start's rule, and then nothing follows that."""
    is_augmented = all(body[-1:] == ("$",) for _, body in grammar.rules_of[grammar.start])
    if not is_augmented or any(END in row.members for row in rows):
        call.note(f"$ is a symbol of this grammar, so {end_marker(grammar)} marks the end of the input")
        return rows
    call.note("this grammar ends its words with $ itself, so no other end of the input is asked for")
    return [
        row._replace(members={*row.members, END}) if row.form == (grammar.start,) else row for row in rows
    ]


def sets(call: Call, grammar: Grammar, work: Value, name: Literal["FIRST", "FOLLOW"]) -> Outcome:
    rows = _noted(call, read_sets(_texts(call, work, f"a table of {name} sets"), grammar, name))
    if name == "FOLLOW" and end_marker(grammar) != "$":
        rows = _with_the_end(call, grammar, rows)
    fact = facts.SetsChecked(lookahead.mistakes(grammar, name, rows), name, grammar)
    return _outcome(fact, lambda: tables.sets_blocks(rows, fact))
