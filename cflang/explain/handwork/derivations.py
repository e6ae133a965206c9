"""The words for slips in derivations and trees. `what` goes on from "step 3" or "node 3"."""

from __future__ import annotations

from collections.abc import Sequence

from cflang.core.grammar.value import Body, Grammar, Rule, Variable
from cflang.core.handwork import derivations as d
from cflang.core.handwork import trees as t
from cflang.core.handwork.chains import Slip
from cflang.core.handwork.forms import Rewrite, forms_along
from cflang.core.words import quote
from cflang.explain.handwork.telling import Telling, brief, in_one
from cflang.phrases import listed


def _written(rule: Rule) -> str:
    return f"{rule.head} → {brief(rule.body)}"


def _written_out(source: Body, rewrites: Sequence[Rewrite]) -> str:
    forms = [brief(each) for each in forms_along(source, rewrites[:8])]
    return " ⇒ ".join(forms) + (" ⇒ …" if rewrites[8:] else "")


def _rules_for(variable: Variable) -> str:
    return f"look at the rules for {variable}"


def _no_such_rule(slip: d.NoSuchRule, grammar: Grammar) -> Telling:
    head, rules = slip.rule.head, grammar.rules_of.get(slip.rule.head, ())
    bodies = listed((brief(body) for _, body in rules), "or", most=8)
    mend = f"{head} can become {bodies}" if rules else f"{head} has no rules"
    if slip.owners:
        mend += f"; {brief(slip.rule.body)} is a body of {listed(slip.owners)}"
    what = f"uses {_written(slip.rule)}, and there is no such rule"
    return Telling("no such rule", what, mend, _rules_for(head))


def _out_of_order(slip: d.OutOfOrder) -> Telling:
    """A variable that stands in the form more than once is named with its place."""
    most, form, is_left = f"{slip.order}most", slip.before, slip.order == "left"
    if slip.rewritten is None:
        what = f"cannot be done by {most} steps alone"
    else:
        at, (head, _) = slip.rewritten
        beside = f"after {brief(form[:at])}" if is_left else f"before {brief(form[at + 1 :])}"
        which = f"the {head} {beside}" if form.count(head) > 1 else head
        what = f"rewrites {which}, which is not the {most} variable"
    due = f"the {'first' if is_left else 'last'} {slip.due}" if form.count(slip.due) > 1 else slip.due
    return Telling(f"not the {most} variable", what, f"the {most} variable there is {due}", f"look at {due}")


def _rest_changed(slip: d.RestChanged) -> Telling:
    what = (
        f"changes more than a variable: {brief(slip.after)} is not {brief(slip.before)} "
        "with one variable replaced and the rest copied"
    )
    if slip.nearest is None:
        return Telling("not copied", what)
    mend = f"{_written(slip.nearest.rule)} would give {brief(slip.nearest.applied(slip.before))}"
    return Telling("not copied", what, mend, "look at the symbols that should only be copied")


def _ends_in(slip: d.EndsInForm) -> Telling:
    left = [symbol for symbol in dict.fromkeys(slip.last) if isinstance(symbol, Variable)]
    if left:
        what = f"it ends in {brief(slip.last)}, which still has {listed(left)}"
        return Telling("no word", what, where=_rules_for(left[0]))
    return Telling("another word", f"it derives {brief(slip.last)}, and not {brief(slip.word)}")


def _in_a_step(slip: Slip, grammar: Grammar) -> Telling | None:
    match slip:
        case d.Stranger(symbol):
            return Telling("unknown symbol", f"has {quote(symbol)}, which is no symbol of the grammar")
        case d.NoSuchRule():
            return _no_such_rule(slip, grammar)
        case d.OutOfOrder():
            return _out_of_order(slip)
        case d.SeveralRules(before, after, rewrites):
            kind = in_one(len(rewrites), "step")
            what = f"is {kind}: no single rule turns {brief(before)} into {brief(after)}"
            mend = f"write {_written_out(before, rewrites)}, or the arrow ⇒*"
            return Telling(kind, what, mend, _rules_for(rewrites[0].rule.head))
        case d.RuleBackwards(rule):
            what = f"turns {brief(rule.body)} into {rule.head}, which is a rule backwards"
            return Telling("a rule backwards", what, "a step replaces a head by its body")
        case d.NothingToRewrite(before):
            return Telling(
                "no variable left", f"goes on from {brief(before)}, which has no variable to rewrite"
            )
        case d.RestChanged():
            return _rest_changed(slip)
        case d.NotDerived(before, after):
            return Telling("not derived", f"skips to {brief(after)}, which {brief(before)} does not derive")
    return None


def _in_a_tree(slip: Slip) -> Telling:
    match slip:
        case t.TerminalWithChildren(terminal):
            return Telling(
                "a terminal with children", f"is the terminal {terminal}, which can only be a leaf"
            )
        case t.VariableAsLeaf(variable, True):
            what = f"is {variable} with nothing under it: a variable is never a leaf, so an ε or a subtree is missing"
            return Telling(
                "a missing ε", what, f"for {variable} → ε write [{variable} ε]", _rules_for(variable)
            )
        case t.VariableAsLeaf(variable):
            what = f"is {variable} with nothing under it: a variable is never a leaf"
            return Telling("a variable as a leaf", what, where=_rules_for(variable))
        case t.VanishedLeftOut(rule, variables):
            what = "lacks a child: a variable that vanishes is still drawn, down to its ε"
            mend = f"for {_written(rule)}, draw {listed(dict.fromkeys(variables))} too"
            return Telling("a missing ε", what, mend, _rules_for(rule.head))
        case t.LevelsSkipped(rule, rewrites):
            what = f"is {in_one(len(rewrites), 'step')}: there is no rule {_written(rule)}"
            mend = f"each step needs its node: {_written_out((rule.head,), rewrites)}"
            return Telling(in_one(len(rewrites), "step"), what, mend, _rules_for(rule.head))
        case t.OtherYield(leaves, word):
            return Telling("another yield", f"its leaves spell {brief(leaves)}, and not {brief(word)}")
    raise NotImplementedError(type(slip))


def told(slip: Slip, grammar: Grammar) -> Telling:
    if isinstance(slip, d.NotTheStart):
        what = f"begins with {brief(slip.first)}, and must begin with the start {slip.start}"
        return Telling("not the start", what)
    if isinstance(slip, d.EndsInForm):
        return _ends_in(slip)
    return _in_a_step(slip, grammar) or _in_a_tree(slip)
