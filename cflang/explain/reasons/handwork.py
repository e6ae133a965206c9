"""The words for facts about work that was done by hand."""

from __future__ import annotations

from cflang.core.facts import handwork as facts
from cflang.core.handwork.computations import NotAccepting
from cflang.core.handwork.derivations import EndsInForm
from cflang.core.handwork.lookahead import Lacks, Surplus
from cflang.core.handwork.trees import OtherYield
from cflang.core.words import show
from cflang.explain.handwork.mistakes import told
from cflang.explain.handwork.telling import brief
from cflang.explain.reasons import sentence
from cflang.explain.stuck import choices, must_come
from cflang.phrases import counted, listed


def _first_mistake(fact: facts.Checked) -> str:
    text, others = told(fact.firsts[0], fact).what, len(fact.firsts) - 1
    if others:
        text += f"; there {'is' if others == 1 else 'are'} {counted(others, 'more mistake')}"
    return text


def _source(fact: facts.Checked) -> str:
    return "it" if len(fact.firsts) == 1 else "these"


def _wrong_work(fact: facts.WorkChecked, ending: str) -> str:
    later = [
        f"the wrong {ending}"
        if isinstance(each.slip, EndsInForm | OtherYield | NotAccepting)
        else f"step {each.step}"
        for each in fact.mistakes
        if each.follows
    ]
    if not later:
        return _first_mistake(fact)
    return f"{_first_mistake(fact)}; {listed(later)} only {'follow' if later[1:] else 'follows'} from {_source(fact)}"


@sentence.register(facts.DerivationChecked)
def _derivation(fact: facts.DerivationChecked) -> str:
    if fact.mistakes:
        return _wrong_work(fact, "ending")
    return f"this is a {f'{fact.order}most ' if fact.order else ''}derivation of {show(fact.word, fact.alphabet)}"


@sentence.register(facts.TreeChecked)
def _tree(fact: facts.TreeChecked) -> str:
    if fact.mistakes:
        return _wrong_work(fact, "yield")
    return f"this is a parse tree of {show(fact.word, fact.alphabet)}"


@sentence.register(facts.ComputationChecked)
def _computation(fact: facts.ComputationChecked) -> str:
    if fact.right_with_top:
        return (
            f"the stacks are written backwards: all would be right with the top on the {fact.right_with_top}"
        )
    if fact.mistakes:
        return _wrong_work(fact, "ending")
    return f"this computation accepts {show(fact.word, fact.alphabet)}"


@sentence.register(facts.SetsChecked)
def _sets(fact: facts.SetsChecked) -> str:
    if not fact.mistakes:
        return f"every {fact.name} set is right"
    slips = (mistake.slip for mistake in fact.mistakes if mistake.follows)
    later = dict.fromkeys(f"{fact.name}({brief(s.form)})" for s in slips if isinstance(s, Lacks | Surplus))
    if not later:
        return _first_mistake(fact)
    return f"{_first_mistake(fact)}; mistakes in {listed(later, most=6)} only follow from {_source(fact)}"


@sentence.register(facts.FormDerived)
def _derived(fact: facts.FormDerived) -> str:
    return f"{brief(fact.source)} ⇒* {brief(fact.target)}, in {counted(fact.steps, 'step')}"


@sentence.register(facts.FormNotDerived)
def _not_derived(fact: facts.FormNotDerived) -> str:
    length, expected, may_end = fact.stuck
    read = brief(fact.target[:length]) if length else None
    found = brief([fact.target[length]]) if length < len(fact.target) else None
    why = must_come(choices((brief([symbol]) for symbol in expected), may_end), read, found)
    return f"{brief(fact.source)} does not derive {brief(fact.target)}: {why}"
