"""A mistake in any kind of work, as a whole sentence."""

from __future__ import annotations

from cflang.core.facts import handwork as facts
from cflang.core.handwork import chains
from cflang.core.handwork.chains import Mistake, Slip
from cflang.core.handwork.trees import OtherYield
from cflang.explain.handwork import computations, derivations, lookahead
from cflang.explain.handwork.telling import Telling, brief
from cflang.phrases import counted


def _of_its_kind(slip: Slip, fact: facts.WorkChecked) -> Telling:
    match slip, fact:
        case chains.NothingChanges(), _:
            return Telling("no change", "changes nothing", "leave it out")
        case chains.WrongCount(arrow), _:
            what = f"can be done, but not in the {counted(arrow.least, 'step')} that its arrow says"
            return Telling("the wrong count", what, "the number of a rule goes after the form, in brackets")
        case chains.Skipped(), _:
            return Telling("skipped", "skips steps, and here they must be written out")
        case _, facts.ComputationChecked():
            return computations.told(slip, fact.has_stack)
        case _, facts.DerivationChecked() | facts.TreeChecked():
            return derivations.told(slip, fact.grammar)
    raise NotImplementedError(type(fact))


def _ending(mistake: Mistake, why: Telling, fact: facts.WorkChecked) -> Telling:
    word, is_run = brief(fact.word), isinstance(fact, facts.ComputationChecked)
    if isinstance(mistake.slip, chains.StopsShort):
        return why._replace(kind="stops short", what=f"the {fact.work} stops short: {why.what}")
    if isinstance(mistake.slip, chains.DeadEnd):
        lost = "the machine can no longer accept" if is_run else f"{word} can no longer be derived"
        has_slip = any(other.step == mistake.step for other in fact.mistakes if other != mistake)
        what = f"step {mistake.step} is {'a dead end too' if has_slip else 'allowed, but a dead end'}: after it, {lost}"
        return Telling(
            "a dead end",
            what,
            f"take another choice there; as it is, {why.what}",
            "look at the other choices there",
        )
    lacking = "the machine does not accept" if is_run else "the grammar does not derive"
    return Telling(why.kind, f"{why.what}; in fact {lacking} {word} at all")


def told(mistake: Mistake, fact: facts.Checked) -> Telling:
    slip = mistake.slip
    if isinstance(fact, facts.SetsChecked):
        return lookahead.told(slip, fact.name, fact.grammar)
    assert isinstance(fact, facts.WorkChecked)
    if isinstance(slip, chains.Backwards):
        return Telling(
            "backwards", f"the {fact.work} is written backwards: it is right when read from its end"
        )
    if isinstance(slip, chains.NotTheSame):
        after = f" after step {mistake.step}" if mistake.step else ""
        return Telling("not the same", f"an ={after} joins two things that differ", "a step needs an arrow")
    if isinstance(slip, chains.StopsShort | chains.DeadEnd | chains.NoWayAtAll):
        return _ending(mistake, _of_its_kind(slip.why, fact), fact)
    telling = _of_its_kind(slip, fact)
    if isinstance(slip, OtherYield):
        return telling._replace(what=f"the tree is for another word: {telling.what}")
    unit = "node" if isinstance(fact, facts.TreeChecked) else "step"
    subject = f"{unit} {mistake.step}" if mistake.step else f"the {fact.work}"
    return telling._replace(what=f"{subject} {telling.what}")
