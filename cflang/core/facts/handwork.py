"""Facts about work that was done by hand."""

from __future__ import annotations

from collections.abc import Sequence

from cflang.core.facts import AboutHandwork
from cflang.core.grammar.value import Body, Grammar
from cflang.core.handwork.chains import Mistake, Order
from cflang.core.handwork.forms import FormStuck
from cflang.core.handwork.lookahead import Name
from cflang.core.words import Word


class Checked(AboutHandwork):
    mistakes: Sequence[Mistake]

    @property
    def firsts(self) -> list[Mistake]:
        return [mistake for mistake in self.mistakes if not mistake.follows]

    @property
    def step(self) -> int | None:
        return self.firsts[0].step if self.mistakes else None


class WorkChecked(Checked):
    work = ""
    word: Word
    alphabet: Sequence[str]


class DerivationChecked(WorkChecked):
    work = "derivation"
    grammar: Grammar
    order: Order | None


class TreeChecked(WorkChecked):
    work = "tree"
    grammar: Grammar


class ComputationChecked(WorkChecked):
    """With the top of the stack at the other end, `right_with_top`, it would have no mistake."""

    work = "computation"
    has_stack: bool
    right_with_top: str | None


class SetsChecked(Checked):
    name: Name
    grammar: Grammar


class FormDerived(AboutHandwork):
    source: Body
    target: Body
    steps: int


class FormNotDerived(AboutHandwork):
    source: Body
    target: Body
    stuck: FormStuck
