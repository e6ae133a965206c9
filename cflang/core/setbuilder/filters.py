"""A grammar for { w in R | … } where the condition compares two counts, or asks for a palindrome or not."""

from __future__ import annotations

from cflang.core.grammar.intersection import intersect
from cflang.core.grammar.simplify import trimmed
from cflang.core.grammar.value import Body, Grammar, Rule, Variable
from cflang.core.languages.convert import is_regular_value, small_automaton
from cflang.core.names import Namer
from cflang.core.setbuilder.linear import Beyond, cases
from cflang.core.setbuilder.terms import term
from cflang.core.setbuilder.value import SetBuilder


def _palindromes(start: Variable, alphabet: tuple[str, ...], wanted: bool, namer: Namer) -> list[Rule]:
    rules = [Rule(start, (a, start, a)) for a in alphabet]
    if wanted:
        return [*rules, *(Rule(start, (a,)) for a in alphabet), Rule(start, ())]
    rest = Variable(namer.fresh("X"))
    rules += [Rule(start, (a, rest, b)) for a in alphabet for b in alphabet if a != b]
    return [*rules, *(Rule(rest, (a, rest)) for a in alphabet), Rule(rest, ())]


def _with_sum(start: Variable, weights: dict[str, int], total: int, exact: bool, namer: Namer) -> list[Rule]:
    """Words whose weights, each 1, 0 or −1, add up to the total or to at least that.

    U derives the words whose running sum first reaches 1 at their end, D the same for −1, and Z those of sum 0.
    """
    up, down, zero, more = (Variable(namer.fresh(name)) for name in "UDZM")
    rules = [Rule(zero, ()), Rule(more, (zero,)), Rule(more, (up, more))]
    for a, weight in weights.items():
        rules += [Rule(up, (a, *[up] * (1 - weight))), Rule(down, (a, *[down] * (1 + weight)))]
        rules.append(Rule(zero, (a, *[down] * weight, *[up] * -weight, zero)))
    bodies: list[Body] = [(*[up] * total, *[down] * -total, zero)]
    if not exact:
        bodies = [(*[up] * total, more), *((*[down] * deficit, zero) for deficit in range(1, 1 - total))]
    return [*(Rule(start, body) for body in bodies), *rules]


def filter_grammar(builder: SetBuilder) -> Grammar:
    [name], alphabet = builder.pattern.args, builder.alphabet
    if builder.counters or len(builder.domains) > 1 or not is_regular_value(builder.domains[name]):
        raise Beyond
    namer, word = Namer(alphabet), builder.pattern
    start, rules = Variable(namer.fresh("S")), list[Rule]()
    same = [term("same", word, term("mirror", word)), term("same", term("mirror", word), word)]
    conditions = builder.condition.conjuncts()
    if len(conditions) == 1 and conditions[0] in (*same, *(term("not", each) for each in same)):
        rules = _palindromes(start, alphabet, conditions[0] in same, namer)
    else:
        for facts in cases(builder.condition):
            if len(facts) != 1 or any(len(part) != 1 for part, _ in builder.counts.values()):
                raise Beyond
            [(sums, exact)], counted = facts, builder.counts.items()
            weights = {
                a: sums.get(f"|{name}|", 0) + sum(sums.get(k, 0) for k, (part, _) in counted if part == (a,))
                for a in alphabet
            }
            if not set(weights.values()) <= {-1, 0, 1} or abs(sums.get("", 0)) > 50:
                raise Beyond
            rules += _with_sum(start, weights, -sums.get("", 0), exact, namer)
    domain = small_automaton(builder.domains[name])
    is_everything = len(domain.states) == len(domain.finals) == 1 and len(domain.edges) == len(alphabet)
    return trimmed(Grammar(start, rules)) if is_everything else intersect(Grammar(start, rules), domain).value
