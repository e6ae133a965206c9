"""The two slow textbook methods, which are here to be compared with the fast ones."""

from __future__ import annotations

from typing import NamedTuple

from cflang.core.grammar.chomsky import in_cnf
from cflang.core.grammar.simplify import trimmed
from cflang.core.grammar.value import Body, Grammar, Rule, Variable
from cflang.core.graphs import bits
from cflang.core.limits import Meter
from cflang.core.words import Word


class DerivationSearch(NamedTuple):
    grammar: Grammar
    steps: int
    tried: int  # leftmost derivations of a word in exactly that many steps
    forms: int
    found: tuple[Rule, ...] | None


def search_derivations(grammar: Grammar, word: Word) -> DerivationSearch:
    """List every leftmost CNF derivation of 2|w| − 1 steps (one step for ε), in exponential time."""
    grammar = in_cnf(grammar)
    steps = max(2 * len(word) - 1, 1)
    meter = Meter("work", f"listing the derivations of {steps} steps")
    tried, forms, found = 0, 0, None
    pending: list[tuple[Word, Body, tuple[Rule, ...]]] = [((), (grammar.start,), ())]
    while pending:
        prefix, variables, used = pending.pop()
        forms += 1
        meter.add(8 + len(used) // 8)
        if variables:
            assert isinstance(variables[0], Variable)
            for rule in reversed(grammar.rules_of[variables[0]]):
                if len(rule.body) < 2:
                    pending.append((prefix + tuple(map(str, rule.body)), variables[1:], (*used, rule)))
                elif len(prefix) + len(variables) < len(word):  # a longer form would take more steps
                    pending.append((prefix, rule.body + variables[1:], (*used, rule)))
        elif len(used) == steps:
            tried += 1
            if prefix == word and found is None:
                found = used
    return DerivationSearch(grammar, steps, tried, forms, found)


class LengthSearch(NamedTuple):
    grammar: Grammar
    constant: int
    last: int  # the last length tried
    found: Word | None


def pumping_constant(grammar: Grammar) -> int:
    """2^k for a CNF with k useful variables: a word that long has a path on which a variable repeats."""
    return 1 << len(trimmed(in_cnf(grammar)).variables)


def search_lengths(grammar: Grammar) -> LengthSearch:
    """Look for a word w with p ≤ |w| < 2p, which exists exactly if the language is infinite.

    All the words of one length are tried at once, by a table of the lengths that each variable can yield.
    """
    constant, grammar = pumping_constant(grammar), trimmed(in_cnf(grammar))
    pairs = [rule for rule in grammar.rules if len(rule.body) == 2]
    work = constant * (len(pairs) + len(grammar.variables)) * (2 + constant // 1024)
    Meter("work", f"trying the lengths from 2^{len(grammar.variables)} to twice that").add(work)
    # Bit n of lengths[A] is set if A yields n symbols; mirrored[A] counts down from the length in hand.
    lengths: dict[object, int] = dict.fromkeys(grammar.variables, 0)
    mirrored = dict(lengths)
    for length in range(1, 2 * constant):
        mirrored = {variable: mask << 1 for variable, mask in mirrored.items()}
        if length == 1:
            heads = [head for head, body in grammar.rules if len(body) == 1]
        else:
            heads = [head for head, (left, right) in pairs if lengths[left] & mirrored[right]]
        for head in heads:
            lengths[head] |= 1 << length
            mirrored[head] |= 1
        if length >= constant and grammar.start in heads:
            return LengthSearch(grammar, constant, length, _word_of_length(grammar, lengths, length))
    return LengthSearch(grammar, constant, 2 * constant - 1, None)


def _word_of_length(grammar: Grammar, lengths: dict[object, int], length: int) -> Word:
    word: list[str] = []
    pending = [(grammar.start, length)]
    while pending:
        variable, size = pending.pop()
        for _, body in grammar.rules_of[variable]:
            match body:
                case (str(terminal),) if size == 1:
                    word.append(terminal)
                    break
                case (Variable() as left, Variable() as right):
                    fits = (k for k in bits(lengths[left] % (1 << size)) if lengths[right] >> (size - k) & 1)
                    if k := next(fits, 0):
                        pending += [(right, size - k), (left, k)]
                        break
    return tuple(word)
