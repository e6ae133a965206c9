"""The words for slips in FIRST and FOLLOW sets."""

from __future__ import annotations

from cflang.core.grammar.value import Grammar, Variable
from cflang.core.handwork.chains import Slip
from cflang.core.handwork.lookahead import Lacks, Member, Name, NoRow, Surplus
from cflang.core.parsing.lookahead import END, end_marker
from cflang.core.words import quote
from cflang.explain.handwork.telling import Telling, brief
from cflang.phrases import listed


def member_text(member: Member, grammar: Grammar) -> str:
    if member == END:
        return end_marker(grammar)
    return quote(",") if member == "," else brief([] if member is None else [member])


def _in_a_sentence(member: Member, grammar: Grammar) -> str:
    """A terminal such as ) or ; would be lost in the punctuation."""
    return quote(member) if isinstance(member, str) and member != END else member_text(member, grammar)


def _why(slip: Lacks, name: Name, member: str) -> str:
    rule, source, past = slip.cause
    vanishes = f"{listed(dict.fromkeys(past))} can vanish"
    if rule is None and name == "FOLLOW":
        return f"{brief(slip.form)} is the start, so the end of the input follows it"
    within = f"in {rule}, " if rule else ""
    if source is None and name == "FIRST":
        return within + vanishes if past else f"there is the rule {rule}"
    if source is None and rule:
        last = vanishes if past else f"{brief(slip.form)} comes last"
        return f"{within}{last}, so it gets all of FOLLOW({rule.head})"
    begins = f"{source} can begin with {member}" if isinstance(source, Variable) else ""
    place = "comes first" if name == "FIRST" and not past else "comes next"
    return within + listed(
        filter(None, [vanishes if past else "", f"{source if begins else member} {place}", begins])
    )


def _lacks(slip: Lacks, name: Name, grammar: Grammar) -> Telling:
    member, form = _in_a_sentence(slip.member, grammar), brief(slip.form)
    what, kind = f"{name}({form}) lacks {member}", f"a missing {'ε' if slip.member is None else 'terminal'}"
    if slip.member is None:
        what += f": {form} can vanish"
    elif slip.cause.past:
        kind = "a nullable variable overlooked"
        what += f": {listed(dict.fromkeys(slip.cause.past))} can vanish, so what lies beyond counts too"
    elif name == "FOLLOW" and slip.cause.source is None:
        kind = "the end of a rule overlooked" if slip.cause.rule else "the end of the input overlooked"
        what += f": {form} " + ("can stand at the end of a rule" if slip.cause.rule else "is the start")
    rule = slip.cause.rule
    return Telling(kind, what, _why(slip, name, member), f"look at the rules for {rule.head}" if rule else "")


def _surplus(slip: Surplus, name: Name, grammar: Grammar) -> Telling:
    member, form = _in_a_sentence(slip.member, grammar), brief(slip.form)
    where = f"look at the rules for {form}" if name == "FIRST" else f"look at the bodies that have {form}"
    if slip.member == END and name == "FIRST":  # as $ or as #, which some write for ε
        what = f"FIRST({form}) should not have a mark for the end of the input: only FOLLOW sets have one"
        return Telling("the end of the input", what, "the empty word is written ε", where)
    if isinstance(slip.member, Variable):
        kind, why = "a variable", "only terminals belong there"
    elif slip.member is None:
        kind, why = "an ε too many", f"{form} cannot vanish" if name == "FIRST" else "no FOLLOW set has ε"
    elif slip.member == END:
        kind, why = "the end of the input", f"no sentential form ends in {form}"
    elif slip.member not in grammar.alphabet:
        kind, why = "unknown symbol", "that is no symbol of the grammar"
    elif name == "FIRST":
        kind, why = "a terminal too many", f"nothing that {form} derives begins with it"
    else:
        kind, why = "a terminal too many", f"it never comes right after {form}"
    return Telling(kind, f"{name}({form}) should not have {member}: {why}", "", where)


def told(slip: Slip, name: Name, grammar: Grammar) -> Telling:
    match slip:
        case NoRow(variable):
            return Telling("no row", f"there is no row for {variable}")
        case Lacks():
            return _lacks(slip, name, grammar)
        case Surplus():
            return _surplus(slip, name, grammar)
    raise NotImplementedError(type(slip))
