"""A machine as an answer, and the moves that it may lack.

A missing word needs the missing move. Its first use is in a configuration that the old moves reach.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import product

from cflang.core.automata.finite import DFA, EPSILON, NFA
from cflang.core.automata.pda import PDA, Move, Stack, from_nfa
from cflang.core.budget import Budget
from cflang.core.mending.answers import Answer, Final, Part, Parts, apart, slips_of
from cflang.core.names import Namer
from cflang.core.parsing.runs import accepting_moves
from cflang.core.words import Word

Configuration = tuple[str, int, Stack]  # a state, how much is read, and the stack

_MOST_CONFIGURATIONS = 400


class MachineAnswer(Answer):
    original: PDA | NFA

    def __init__(self, machine: PDA | NFA, alphabet: Sequence[str]) -> None:
        self.original, self._reads = machine, [*alphabet, EPSILON]
        self.pda = machine if isinstance(machine, PDA) else from_nfa(machine).value
        self.parts = (*self.pda.moves, *map(Final, self.pda.final_states))
        # A PDA that accepts without a look at its stack can only be mended with a final state of its own.
        self._spare = [Final(Namer(self.pda.states).fresh("f"))] if isinstance(machine, PDA) else []

    def _pda_of(self, parts: Parts) -> PDA:
        pda, moves = self.pda, (part for part in parts if isinstance(part, Move))
        finals = None if pda.finals is None else [part.state for part in parts if isinstance(part, Final)]
        return PDA(pda.start, pda.stack, finals, moves, and_empty=pda.acceptance == "both")

    def made_of(self, parts: Parts) -> PDA | NFA:
        pda = self._pda_of(parts)
        if isinstance(self.original, PDA):
            return pda
        edges = [move.edge for move in pda.moves]
        nfa = NFA(pda.start, pda.final_states, edges)
        return (
            DFA(pda.start, pda.final_states, edges)
            if isinstance(self.original, DFA) and not nfa.clash()
            else nfa
        )

    def used_for(self, parts: Parts, word: Word) -> list[Part]:
        moves = accepting_moves(self._pda_of(parts), word) or []
        end = Final(moves[-1].target if moves else self.pda.start)
        return [*moves, end] if end in parts else [*moves]

    def part_at(self, word: Word, position: int) -> Part | None:
        parts = self.used_for(self.parts, word)
        reading = [part for part in parts if isinstance(part, Move) and part.read]
        return next(iter(reading[position:] or parts[-1:]), None)

    def using(self, part: Part) -> PDA:
        """Each state has a copy for after the move."""
        pda = self.pda
        if isinstance(part, Final):
            return self._pda_of((*pda.moves, part))
        moves = [
            move._replace(source=f"{used}{move.source}", target=f"{int(used or move == part)}{move.target}")
            for used, move in product((0, 1), pda.moves)
        ]
        finals = [f"1{state}" for state in pda.states if pda.accepts_in(state, True)]
        return PDA(f"0{pda.start}", pda.stack, finals, moves, and_empty=pda.acceptance != "final")

    def distance(self, old: Part, new: Part) -> int | None:
        if not (isinstance(old, Move) and isinstance(new, Move)):
            return 1 if type(old) is type(new) else None
        labels = (old.read != new.read) + (old.target != new.target)
        labels += apart(old.pop, new.pop) + apart(old.push, new.push)
        if old.source == new.source:
            return labels
        return None if labels else 2

    def variants(self, part: Part) -> Iterator[Part]:
        states, symbols = self.pda.states, self.pda.stack_alphabet
        if not isinstance(part, Move):
            yield from (*map(Final, states), *self._spare)
            return
        yield from (part._replace(push=push) for push in slips_of(part.push, symbols))
        yield from (part._replace(target=state) for state in states)
        yield from (part._replace(read=read) for read in self._reads)
        yield from (part._replace(pop=pop) for pop in slips_of(part.pop, symbols))
        yield from (part._replace(source=state) for state in states)

    def _reached(self, parts: Parts, word: Word, budget: Budget) -> Iterator[Configuration]:
        """Breadth first, and only the first few."""
        moves_from: dict[str, list[Move]] = {}
        for part in parts:
            if isinstance(part, Move):
                moves_from.setdefault(part.source, []).append(part)
        highest = len(self.pda.stack) + 3 * len(word) + 4
        pending: list[Configuration] = [(self.pda.start, 0, self.pda.stack)]
        seen = set(pending)
        budget.spend(2 * len(parts))
        for state, at, stack in pending:
            yield state, at, stack
            moves = moves_from.get(state, []) if len(seen) < _MOST_CONFIGURATIONS else []
            budget.spend(5 + len(moves))
            for _, read, pop, target, push in moves:
                if stack[: len(pop)] == pop and (not read or word[at : at + 1] == (read,)):
                    after = target, at + bool(read), push + stack[len(pop) :]
                    if after not in seen and len(after[2]) <= highest:
                        seen.add(after)
                        pending.append(after)

    def _accepts(self, parts: Parts, word: Word, budget: Budget) -> bool:
        """A no may be wrong, for a machine with many ways to go."""
        by_state, by_stack = self.pda.finals is not None, self.pda.acceptance != "final"
        finals = {part.state for part in parts if isinstance(part, Final)}
        return any(
            at == len(word) and (state in finals or not by_state) and not (stack and by_stack)
            for state, at, stack in self._reached(parts, word, budget)
        )

    def may_work(self, parts: Parts, needed: Word | None, barred: Sequence[Word], budget: Budget) -> bool:
        if isinstance(self.original, DFA) and not isinstance(self.made_of(parts), DFA):
            return False
        if needed is not None and not self._accepts(parts, needed, budget):
            return False
        return not any(self._accepts(parts, word, budget) for word in barred)

    def _situations(self, parts: Parts, word: Word, budget: Budget) -> list[tuple[str, str, Stack]]:
        """A state, what is read and what is popped. Those come first that have no move yet, the furthest first."""
        sizes = dict.fromkeys([*(len(move.pop) for move in self.pda.moves), 1, 0])
        reached = sorted(self._reached(parts, word, budget), key=lambda each: -each[1])
        situations = dict.fromkeys(
            (state, read, stack[:size])
            for state, at, stack in reached
            for read in (*word[at : at + 1], EPSILON)
            for size in sizes
        )
        taken = {part[:3] for part in parts if isinstance(part, Move)}
        return sorted(situations, key=taken.__contains__)

    def _pushes(self, pop: Stack) -> list[list[Stack]]:
        """From the usual to the rare."""
        symbols, written = self.pda.stack_alphabet, [move.push for move in self.pda.moves]
        tops = [(symbol,) for symbol in symbols]
        pairs = [*product(symbols, repeat=2)]
        return [
            [pop, (), *(top + pop for top in tops)],
            [*tops, *written, *(push[:-1] + pop for push in written), *(top * 2 + pop for top in tops)],
            [*pairs, *(pair + pop for pair in pairs), *(top * 3 + pop for top in tops)],
        ]

    def additions(
        self, parts: Parts, word: Word, is_safe: Callable[[Part], bool], budget: Budget
    ) -> Iterator[Part]:
        if self.pda.finals is not None:
            yield from (*map(Final, self.pda.states), *self._spare)
        targets = [*self.pda.states, *(final.state for final in self._spare if final in parts)]
        situations = self._situations(parts, word, budget)
        usual = {len(move.pop) for move in self.pda.moves}
        ranked = sorted(product(range(3), situations), key=lambda each: len(each[1][2]) not in usual)
        for rarity, (state, read, pop) in ranked:
            for push, target in product(dict.fromkeys(self._pushes(pop)[rarity]), targets):
                yield Move(state, read, pop, target, push)
