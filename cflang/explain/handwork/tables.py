"""Work as it was read, with its mistakes marked."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from cflang.core.automata.pda import Move
from cflang.core.facts import handwork as facts
from cflang.core.grammar.value import Body, Variable
from cflang.core.handwork import chains
from cflang.core.handwork.chains import Arrow, By, Chain, Judged, Mistake, T
from cflang.core.handwork.computations import Configuration
from cflang.core.handwork.forms import Rewrite
from cflang.core.handwork.lookahead import Members, Row, in_order, right_set
from cflang.core.handwork.trees import Drawing, OtherYield, numbered
from cflang.explain.exponents import RAISED
from cflang.explain.handwork.computations import shown_move
from cflang.explain.handwork.lookahead import member_text
from cflang.explain.handwork.mistakes import told
from cflang.explain.handwork.telling import brief
from cflang.explain.inline import Form, SetOf, aside, line, symbol_span, table
from cflang.phrases import counted
from cflang.render.document import Block, Note, Span, TreeNode, Trees

_MOST_TOLD = 6
_FOLLOWS = Span("follows", "dim")


def _arrow(arrow: Arrow, sign: str) -> str:
    if arrow == chains.SAME:
        return "="
    if arrow.or_more:
        return sign + "*+"[arrow.least]
    return sign if arrow.least == 1 else sign + str(arrow.least).translate(RAISED)


def _label(mistake: Mistake, fact: facts.Checked) -> Span:
    return Span(f"✗ {told(mistake, fact).kind}", "no")


def _explained(fact: facts.Checked) -> Iterator[Block]:
    """How to mend the first mistake, which the verdict has named, and then the others."""
    for number, mistake in enumerate(fact.firsts[:_MOST_TOLD]):
        telling = told(mistake, fact)
        if number:
            yield Note(line(telling.what), "also")
        if telling.mend:
            yield Note(line(telling.mend), "help")


def _rows(
    chain: Chain[T, By],
    fact: facts.WorkChecked,
    sign: str,
    item: Callable[[T], Sequence[object]],
    by: Callable[[By], object],
) -> Iterator[Sequence[object]]:
    dead_ends = {m.step: m for m in fact.mistakes if isinstance(m.slip, chains.DeadEnd)}

    def remark(each: Judged[T, By]) -> object:
        if each.follows:
            return _FOLLOWS
        if each.slip:
            return _label(Mistake(each.line.step, each.slip), fact)
        if dead_end := dead_ends.pop(each.line.step, None):
            return _label(dead_end, fact)
        return ""

    for number, each in enumerate(chain.lines):
        count = len(each.by) if each.line.arrow.or_more else each.line.arrow.least
        made = by(each.by[0]) if len(each.by) == count == 1 else counted(count, "step")
        first, *others = item(each.line.item)
        arrow = f"{_arrow(each.line.arrow, sign)} " if number else "  "
        step = "" if each.line.arrow == chains.SAME and not each.slip else each.line.step
        yield step, [arrow, first], *others, made if each.by else "", remark(each)
    if fact.mistakes and isinstance(fact.mistakes[-1].slip, chains.StopsShort):
        blanks = [""] * len(item(chain.lines[0].line.item))
        yield fact.mistakes[-1].step, f"{sign} …", *blanks, _label(fact.mistakes[-1], fact)


def _chain(
    columns: Sequence[str], rows: Sequence[Sequence[object]], fact: facts.WorkChecked
) -> Iterator[Block]:
    if rows and fact.mistakes:
        yield table([*columns, ""], rows)
    elif rows:
        yield table(columns, (row[:-1] for row in rows))
    yield from _explained(fact)
    if any(row[-1] == _FOLLOWS for row in rows):
        yield aside("A step that follows is no new mistake: it only starts from a wrong line.")


def derivation_blocks(chain: Chain[Body, Rewrite], fact: facts.DerivationChecked) -> Iterator[Block]:
    rows = _rows(chain, fact, "⇒", lambda form: [Form(form)], lambda rewrite: rewrite.rule)
    return _chain(["step", "sentential form", "by"], list(rows), fact)


def computation_blocks(chain: Chain[Configuration, Move], fact: facts.ComputationChecked) -> Iterator[Block]:
    parts = 3 if fact.has_stack else 2

    def cells(now: Configuration) -> Sequence[object]:
        return [now.state, Span(brief(now.rest), "terminal"), brief(now.stack)][:parts]

    rows = _rows(chain, fact, "⊢", cells, lambda move: shown_move(move, fact.has_stack))
    return _chain(["step", *["state", "remaining input", "stack"][:parts], "by the move"], list(rows), fact)


def tree_blocks(drawing: Drawing, fact: facts.TreeChecked) -> Iterator[Block]:
    wrong = {m.step or 1 for m in fact.mistakes if not isinstance(m.slip, OtherYield)}
    nodes = []
    for step, node in numbered(drawing):
        label = Span(f"{node.symbol}✗{step}", "no") if step in wrong else symbol_span(node.symbol)
        nodes.append(TreeNode(label, node.depth))
        if node.children == ():
            nodes.append(TreeNode(Span("ε", "dim"), node.depth + 1))
    yield aside("The tree as it was read" + (", with ✗ and its number at each wrong node:" if wrong else ":"))
    yield Trees([nodes])
    yield from _explained(fact)


def sets_blocks(rows: Sequence[Row], fact: facts.SetsChecked) -> Iterator[Block]:
    def shown(members: Members) -> SetOf:
        return SetOf(
            [
                each if isinstance(each, Variable) else Span(member_text(each, fact.grammar), "terminal")
                for each in in_order(members)
            ]
        )

    def wrong_rows() -> Iterator[Sequence[object]]:
        for step, (form, members) in enumerate(rows, 1):
            if own := [mistake for mistake in fact.mistakes if mistake.step == step]:
                first = next((mistake for mistake in own if not mistake.follows), None)
                remark = _label(first, fact) if first else _FOLLOWS
                yield Form(form), shown(members), shown(right_set(fact.grammar, fact.name, form)), remark

    if wrong := list(wrong_rows()):
        yield table([f"{fact.name} of", "written", "right", ""], wrong)
    yield from _explained(fact)
