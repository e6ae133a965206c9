"""Commands about a machine as it is written."""

from __future__ import annotations

from cflang.core.automata import deterministic
from cflang.core.automata.finite import NFA
from cflang.core.automata.pda import PDA
from cflang.core.facts.machines import Clash
from cflang.core.language import Language
from cflang.core.languages import convert
from cflang.core.verdict import Verdict
from cflang.core.words import Word
from cflang.explain import languages
from cflang.lang.commands.convert import ANBN
from cflang.lang.runs import run_of
from cflang.lang.table import LANGUAGE, WORD, Call, command
from cflang.lang.values import Outcome, Replay

MACHINE = LANGUAGE._replace(name="P", what="a machine")


@command("deterministic?", MACHINE, example=ANBN + "deterministic? P")
def is_deterministic(call: Call, language: Language) -> Verdict:
    """Does at most one move ever apply? A no names two moves that clash.

    This asks about the machine as it is written, not about its language.
    """
    language = call.with_rules(language)
    if not isinstance(language, NFA | PDA):
        regular = convert.is_regular_value(language)
        call.note(
            f"this is about the machine that `{'nfa' if regular else 'pda'}` makes of {languages.noun(language)}, "
            "not its language"
        )
        language = convert.to_nfa(language).value if regular else convert.to_pda(language).value
    moves = language.clash() if isinstance(language, NFA) else deterministic.clash(language)
    return Verdict(not moves, Clash(moves or ()))


@command("run", MACHINE, WORD, example=ANBN + 'run P "aabb"')
def run(call: Call, language: Language, word: Word) -> Outcome:
    """An accepting computation, or the furthest that any computation gets.

    The top of the stack is on the left. The answer is exact, also for machines with ε-loops that push.
    """
    language = call.with_rules(language)
    if not isinstance(language, NFA | PDA):
        call.note(
            f"this runs the machine that `{'nfa' if convert.is_regular_value(language) else 'pda'}` "
            f"makes of {languages.noun(language)}"
        )
    return Outcome(run_of(language, word), replay=Replay("run", language, word))
