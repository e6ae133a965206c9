"""The words for facts about grammars, machines and tables as they are written."""

from __future__ import annotations

from collections.abc import Set

from cflang.core.facts import machines as facts
from cflang.core.grammar.value import Variable
from cflang.core.parsing.cyk import cell_name
from cflang.core.parsing.lr import TITLES
from cflang.core.verdict import Verdict
from cflang.core.words import quote, show
from cflang.explain.conflicts import choices
from cflang.explain.grammars import fault_text
from cflang.explain.reasons import sentence
from cflang.phrases import counted, listed


@sentence.register(facts.InNormalForm)
def _in_normal_form(fact: facts.InNormalForm) -> str:
    return f"every rule is in {fact.form} normal form"


@sentence.register(facts.OutOfNormalForm)
def _out_of_normal_form(fact: facts.OutOfNormalForm) -> str:
    return f"the grammar is not in {fact.form} normal form: {fact.rule} {fault_text(fact.rule, fact.fault)}"


@sentence.register(facts.Clash)
def _clash(fact: facts.Clash) -> str:
    moves = fact.moves
    if not moves:
        return "the machine is deterministic: no two moves can apply at once"
    if len(moves) == 1:
        return f"the machine is not deterministic: it has the ε-move ({moves[0]})"
    return f"the machine is not deterministic: the moves ({moves[0]}) and ({moves[-1]}) can both apply"


def _ends(run: facts.Run) -> str:
    return f"{'accepts' if run.accepted else 'rejects'} {show(run.word, run.alphabet)}"


@sentence.register(facts.FiniteRun)
def _finite_run(run: facts.FiniteRun) -> str:
    if run.read < len(run.word):
        why = f"after {counted(run.read, 'symbol')} there is no move on {run.word[run.read]}"
    elif run.accepted:
        why = "it ends in a final state"
    else:
        why = "it reads the whole word, but does not end in a final state"
    return f"the automaton {_ends(run)}: {why}"


@sentence.register(facts.PushdownRun)
def _pushdown_run(run: facts.PushdownRun) -> str:
    how = {
        "final": "in a final state",
        "empty": "with an empty stack",
        "both": "in a final state with an empty stack",
    }[run.acceptance]
    if run.accepted:
        why = f"this computation ends {how}"
    elif run.read == len(run.word):
        why = f"it can read the whole word, but no computation then ends {how}"
    else:
        why = (
            f"no computation reads more than {counted(run.read, 'symbol')}; "
            f"this one gets that far, and none can read the {run.word[run.read]}"
        )
    return f"the machine {_ends(run)}: {why}"


@sentence.register(facts.ParserRun)
def _parser_run(run: facts.ParserRun) -> str:
    ahead = quote(run.word[run.read]) if run.read < len(run.word) else "the end of the input"
    if run.at_conflict:
        return f"the parser stops at a conflict on {ahead}, so it cannot tell; `w ∈ G` can"
    if run.accepted:
        return f"the parser {_ends(run)}"
    return f"the parser {_ends(run)}: after {counted(run.read, 'symbol')} it has no action for {ahead}"


def _situation(conflict: facts.TableConflict) -> str:
    ahead = f"with {quote(conflict.terminal)} next" if conflict.terminal else "at the end of the input"
    if conflict.read is None:
        return f"{ahead}, in a part of the table that no input reaches"
    behind = f"after {show(conflict.read, conflict.alphabet)}" if conflict.read else "at the start"
    return f"{behind}, {ahead}"


def _table(fact: object) -> str:
    match fact:
        case facts.NoConflict(states=states):
            return "no conflict" if states is None else f"{counted(states, 'state')} and no conflict"
        case facts.LeftRecursive(variable=variable):
            return f"{variable} is left-recursive"
        case facts.TableConflict(count=count):
            return f"{counted(count, 'conflict')}, as {_situation(fact)}"
    raise NotImplementedError(type(fact))


def table_in_brief(verdict: Verdict) -> str:
    """The reason for a grammar's being in a parser's class or not, where the class is already named."""
    return _table(verdict.reason)


@sentence.register(facts.NoConflict)
def _no_conflict(fact: facts.NoConflict) -> str:
    return f"the grammar is {TITLES[fact.method]}: its table has {_table(fact)}"


@sentence.register(facts.AllSettled)
def _all_settled(fact: facts.AllSettled) -> str:
    conflicts = f"all {fact.count:,} conflicts" if fact.count > 1 else "the one conflict"
    title = TITLES[fact.method]
    return f"precedence settles {conflicts} of the {title} table; the grammar alone is not {title}"


@sentence.register(facts.LeftRecursive)
def _left_recursive(fact: facts.LeftRecursive) -> str:
    return f"the grammar is not {TITLES[fact.method]}: {_table(fact)}"


def _conflict(fact: facts.TableConflict, options: str, kind: str) -> str:
    if fact.count > 1:
        kind += f", one of {fact.count:,}"
    claim = f"the grammar is not {TITLES[fact.method]}"
    if isinstance(fact, facts.ConflictLeft):
        claim += f", and precedence settles {counted(fact.settled, 'conflict')} and leaves {fact.count:,}"
    return f"{claim}: {_situation(fact)}, the parser may {options} ({kind})"


@sentence.register(facts.LLConflict)
def _ll_conflict(fact: facts.LLConflict) -> str:
    kind = f"a conflict in the row of {fact.rules[0].head}"
    return _conflict(fact, f"expand by {listed(fact.rules, 'or')}", kind)


@sentence.register(facts.LRConflict)
@sentence.register(facts.ConflictLeft)
def _lr_conflict(fact: facts.LRConflict) -> str:
    kind = f"a {fact.conflict.kind} conflict in state {fact.conflict.state}"
    return _conflict(fact, listed(choices(fact.automaton, fact.conflict), "or"), kind)


def _cell(variables: Set[Variable]) -> str:
    return "{" + ", ".join(map(str, sorted(variables))) + "}" if variables else "∅"


@sentence.register(facts.TableChecked)
def _table_checked(fact: facts.TableChecked) -> str:
    if not fact.mistakes:
        return "every cell of the table is right"
    first = [m for m in fact.mistakes if not m.follows]
    faults = [
        f"cell {cell_name(m.k, m.i)} for {show(fact.word[m.i : m.i + m.k + 1], fact.alphabet)} "
        f"has {_cell(m.written)} and should have {_cell(m.right)}"
        for m in first[:5]
    ]
    if len(first) > 5:
        faults.append("…")
    if later := [cell_name(m.k, m.i) for m in fact.mistakes if m.follows]:
        cells = f"cells {listed(later)} only follow" if len(later) > 1 else f"cell {later[0]} only follows"
        faults.append(f"{cells} from {'them' if len(first) > 1 else 'it'}")
    return f"the table has {counted(len(first), 'first mistake')}: {'; '.join(faults)}"
