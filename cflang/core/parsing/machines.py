"""A parser with no conflicts, as a deterministic PDA for the language followed by an end marker."""

from __future__ import annotations

from cflang.core.automata.finite import EPSILON, bracketed
from cflang.core.automata.pda import PDA, Move, moves_step, stack_names
from cflang.core.grammar.value import Grammar
from cflang.core.limits import check
from cflang.core.names import Namer
from cflang.core.parsing.ll import ll1_table
from cflang.core.parsing.lookahead import END
from cflang.core.parsing.lr import LRAutomaton
from cflang.core.working import Worked


def _look_ahead(grammar: Grammar, end: str) -> tuple[dict[str, str], dict[Move, object]]:
    """A state for each lookahead, and the moves that read a symbol into it."""
    looking = {terminal: bracketed(terminal or end) for terminal in (*grammar.alphabet, END)}
    return looking, {Move("read", t or end, (), state, ()): "look ahead" for t, state in looking.items()}


def ll1_machine(grammar: Grammar, end: str) -> Worked[PDA]:
    name = stack_names(grammar)
    bottom = Namer(name.values()).fresh("⊥")
    looking, origins = _look_ahead(grammar, end)
    for (variable, terminal), [rule] in ll1_table(grammar).items():
        body = tuple(name[symbol] for symbol in rule.body)
        origins[Move(looking[terminal], EPSILON, (name[variable],), looking[terminal], body)] = [
            "expand ",
            rule,
        ]
    origins.update((Move(looking[t], EPSILON, (t,), "read", ()), f"match {t}") for t in grammar.alphabet)
    origins[Move(looking[END], EPSILON, (bottom,), "done", ())] = "accept"
    step = moves_step(
        "The LL(1) parser as a PDA",
        "The state holds the lookahead, and the stack what must still come.",
        origins,
    )
    return Worked(PDA("read", (name[grammar.start], bottom), ["done"], origins), [step])


def lr_machine(automaton: LRAutomaton, end: str) -> Worked[PDA]:
    looking, origins = _look_ahead(automaton.grammar, end)
    namer = Namer(looking.values())
    tops = [f"I{state}" for state in range(len(automaton.goto))]
    sources: list[list[int]] = [[] for _ in tops]
    for state, row in enumerate(automaton.goto):
        for target in row.values():
            sources[target].append(state)
    reducing: dict[tuple[str, int, int], str] = {}

    def popping(terminal: str, number: int, left: int) -> str:
        if (terminal, number, left) not in reducing:
            reducing[terminal, number, left] = namer.fresh(
                bracketed(terminal or end, f"r{number}", str(left))
            )
        return reducing[terminal, number, left]

    for state, actions in enumerate(automaton.actions):
        for terminal, [(kind, number)] in actions.items():
            here, top = looking[terminal], (tops[state],)
            if kind == "shift":
                origins[Move(here, EPSILON, top, "read", (tops[number], *top))] = f"shift {terminal}"
            elif kind == "accept":
                origins[Move(here, EPSILON, top, "done", top)] = "accept"
            else:
                rule, exposed = automaton.rules[number], [state]
                for left in reversed(range(len(rule.body))):
                    after = popping(terminal, number, left)
                    origins.update(
                        (Move(here, EPSILON, (tops[s],), after, ()), ["reduce ", rule]) for s in exposed
                    )
                    here, exposed = after, list(dict.fromkeys(p for s in exposed for p in sources[s]))
                for s in exposed:
                    push = (tops[automaton.goto[s][rule.head]], tops[s])
                    origins[Move(here, EPSILON, (tops[s],), looking[terminal], push)] = [
                        "go to, after ",
                        rule,
                    ]
        check("rules", len(origins), "this PDA")
    why = (
        "The state holds the lookahead, and the stack item sets. "
        "[a,r2,1] reduces by rule 2 and has 1 more to pop."
    )
    return Worked(
        PDA("read", (tops[0],), ["done"], origins), [moves_step("The LR parser as a PDA", why, origins)]
    )
