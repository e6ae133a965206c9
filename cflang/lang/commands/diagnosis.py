"""Commands that say where a wrong answer goes wrong."""

from __future__ import annotations

from cflang.lang.coercion import meet
from cflang.lang.commands.decide import BUDGET
from cflang.lang.table import ANYTHING, Call, command
from cflang.lang.values import Outcome, Value

_ANSWER = ANYTHING._replace(name="G", what="a grammar or a machine")
_TARGET = ANYTHING._replace(name="L", what="the language that it should have")
_EXERCISE = "L = { a^n b^n | n >= 0 }\nG = grammar <S -> aSb | aS | ε>\n"


@command("compare", _ANSWER, _TARGET, BUDGET, upto="optional", example=_EXERCISE + "compare G L")
def compare(call: Call, answer: Value, target: Value, budget: int, upto: int | None) -> Outcome:
    """The whole diagnosis of an answer: its extra and missing words, the rules to blame, and what it really derives.

    The rules to blame are those that only the trees of extra words have, as far as was searched. As a question,
    it is G == L.
    """
    from cflang.lang.diagnosis import compared

    return compared(call, *meet(answer, target, call.note), upto, max(budget, 1))


@command("repair", _ANSWER, _TARGET, BUDGET, upto="optional", example=_EXERCISE + "repair G L")
def repair(call: Call, answer: Value, target: Value, budget: int, upto: int | None) -> Outcome:
    """A grammar or a machine, with the fewest edits found that give it just the words of the language.

    An edit adds, drops or changes one rule, move or final state, and brings in no new variable. The edits are
    shown as a diff, with whether the result is proved. If three are not enough, the answer is unknown.
    """
    from cflang.lang.repairs import repaired

    return repaired(call, *meet(answer, target, call.note), upto, max(budget, 1))
