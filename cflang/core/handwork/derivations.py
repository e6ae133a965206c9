"""Checking a derivation that was written by hand."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cflang.core.grammar.value import Body, Grammar, Rule, Variable
from cflang.core.handwork.chains import ONE_STEP, Arrow, Judge, NothingChanges, Order, Slip, WrongCount
from cflang.core.handwork.forms import Derives, Rewrite
from cflang.core.words import Word, agreeing, edit_distance


class NotTheStart(Slip):
    first: Body
    start: Variable


class Stranger(Slip):
    """The grammar does not have this symbol."""

    symbol: str


class NoSuchRule(Slip):
    """`owners` are the variables that do have this body."""

    rule: Rule
    owners: Sequence[Variable]


class OutOfOrder(Slip):
    """`rewritten` is None for an arrow of several steps."""

    misleads = False
    order: Order
    before: Body
    rewritten: Rewrite | None
    due: Variable


class SeveralRules(Slip):
    misleads = False
    before: Body
    after: Body
    rewrites: Sequence[Rewrite]


class RuleBackwards(Slip):
    rule: Rule


class NothingToRewrite(Slip):
    before: Body


class RestChanged(Slip):
    """No one variable was replaced. `nearest` is the step that comes closest."""

    before: Body
    after: Body
    nearest: Rewrite | None


class NotDerived(Slip):
    before: Body
    after: Body


class EndsInForm(Slip):
    """The last form is not the word."""

    last: Body
    word: Word


def _places(form: Body) -> list[tuple[int, Variable]]:
    return [(at, symbol) for at, symbol in enumerate(form) if isinstance(symbol, Variable)]


def _due(form: Body, order: Order) -> tuple[int, Variable]:
    return _places(form)[0 if order == "left" else -1]


def replacements(before: Body, after: Body) -> Iterator[Rewrite]:
    """Each way to get one form from the other by replacing one variable, whether or not that is a rule."""
    front, back = agreeing(before, after), agreeing(before[::-1], after[::-1])
    for at, variable in _places(before):
        rest = len(before) - at - 1
        if at <= front and rest <= back and at + rest <= len(after):
            yield Rewrite(at, Rule(variable, after[at : len(after) - rest]))


def no_such_rule(grammar: Grammar, rule: Rule) -> Slip:
    known = set(grammar.alphabet)
    if stranger := next((s for s in rule.body if isinstance(s, str) and s not in known), None):
        return Stranger(stranger)
    return NoSuchRule(rule, [head for head, body in grammar.rules if body == rule.body])


class DerivationJudge(Judge[Body, Rewrite]):
    def __init__(self, grammar: Grammar, word: Word, order: Order | None) -> None:
        self.grammar, self.word, self.order = grammar, word, order
        self._rules = frozenset(grammar.rules)

    def beginning(self, first: Body) -> Slip | None:
        return None if first == (self.grammar.start,) else NotTheStart(first, self.grammar.start)

    def ending(self, last: Body) -> Slip | None:
        return None if last == self.word else EndsInForm(last, self.word)

    def can_finish(self, item: Body) -> bool:
        return Derives(self.grammar, item, self.word).holds

    def step(self, before: Body, after: Body, arrow: Arrow) -> Sequence[Rewrite] | Slip:
        order = arrow.order or self.order
        if arrow._replace(order=None) == ONE_STEP:
            return self._one_step(before, after, order)
        return self._several_steps(before, after, arrow, order)

    def _allowed(self, before: Body, after: Body) -> list[Rewrite]:
        return [each for each in replacements(before, after) if each.rule in self._rules]

    def _one_step(self, before: Body, after: Body, order: Order | None) -> Sequence[Rewrite] | Slip:
        allowed = self._allowed(before, after)
        if not allowed:
            return self._what_happened(before, after, order)
        if not order:
            return allowed[:1]
        at, due = _due(before, order)
        return [each for each in allowed if each.at == at] or OutOfOrder(order, before, allowed[0], due)

    def _several_steps(
        self, before: Body, after: Body, arrow: Arrow, order: Order | None
    ) -> Sequence[Rewrite] | Slip:
        derives = Derives(self.grammar, before, after, order)
        if not derives.holds:
            if order and Derives(self.grammar, before, after).holds:
                return OutOfOrder(order, before, None, _due(before, order)[1])
            return NotDerived(before, after)
        if not arrow.or_more and not derives.in_steps(arrow.least):
            return WrongCount(arrow)
        if before == after and arrow.or_more and not self._returns_to(before, order):
            return NothingChanges()
        return derives.rewrites()

    def _successors(self, form: Body) -> Iterator[Rewrite]:
        return (Rewrite(at, rule) for at, head in _places(form) for rule in self.grammar.rules_of[head])

    def _returns_to(self, form: Body, order: Order | None) -> bool:
        steps = (each.applied(form) for each in self._successors(form))
        in_order = (after for after in steps if not isinstance(self._one_step(form, after, order), Slip))
        return any(Derives(self.grammar, after, form, order).holds for after in in_order)

    def _what_happened(self, before: Body, after: Body, order: Order | None) -> Slip:
        """For an arrow that no rule justifies."""
        if before == after:
            return NothingChanges()
        derives = Derives(self.grammar, before, after)
        if derives.holds:
            return SeveralRules(before, after, derives.rewrites())
        if undone := self._allowed(after, before):
            return RuleBackwards(undone[0].rule)
        if not _places(before):
            return NothingToRewrite(before)
        if used := list(replacements(before, after))[:: -1 if order == "right" else 1]:
            return no_such_rule(self.grammar, min((each.rule for each in used), key=self._distance))
        return RestChanged(before, after, self._nearest(before, after))

    def _distance(self, rule: Rule) -> int:
        bodies = (body for _, body in self.grammar.rules_of[rule.head])
        return min((edit_distance(rule.body, body) for body in bodies), default=len(rule.body))

    def _nearest(self, before: Body, after: Body) -> Rewrite | None:
        if len(before) + len(after) > 100:
            return None
        steps = self._successors(before)
        return min(steps, key=lambda each: edit_distance(each.applied(before), after), default=None)
