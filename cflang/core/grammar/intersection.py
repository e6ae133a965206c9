"""The intersection of a grammar with a finite automaton, by triples (Bar-Hillel, Perles and Shamir)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cflang.core.automata.finite import NFA, bracketed
from cflang.core.grammar.simplify import split_rules, trimmed
from cflang.core.grammar.value import Grammar, Rule, Symbol, Variable
from cflang.core.graphs import bits
from cflang.core.limits import Meter
from cflang.core.names import Namer
from cflang.core.working import Step, Worked

Relation = dict[int, int]  # for each state, the set of states related to it


def spans(grammar: Grammar, nfa: NFA) -> tuple[dict[Symbol, Relation], dict[Symbol, Relation]]:
    """For each symbol, the states that its words lead to from each state, and the same backwards.

    Bodies must have at most two symbols, and the automaton no ε-moves.
    """
    number = {state: index for index, state in enumerate(nfa.states)}
    symbols: list[Symbol] = [*grammar.variables, *grammar.alphabet]
    ends: dict[Symbol, Relation] = {symbol: {} for symbol in symbols}
    starts: dict[Symbol, Relation] = {symbol: {} for symbol in symbols}
    uses: dict[Symbol, list[Rule]] = {symbol: [] for symbol in symbols}
    pending: dict[tuple[Symbol, int], int] = {}
    meter = Meter("work", "this intersection")

    def add(symbol: Symbol, p: int, targets: int) -> None:
        if new := targets & ~ends[symbol].get(p, 0):
            ends[symbol][p] = ends[symbol].get(p, 0) | new
            pending[symbol, p] = pending.get((symbol, p), 0) | new

    for rule in grammar.rules:
        for symbol in dict.fromkeys(rule.body):
            uses[symbol].append(rule)
        if not rule.body:
            for p in number.values():
                add(rule.head, p, 1 << p)
    for source, read, target in nfa.edges:
        if read in ends:
            add(read, number[source], 1 << number[target])
    while pending:
        batch, pending = pending, {}
        for (symbol, p), new in batch.items():
            middles = list(bits(new))
            meter.add((2 + len(middles)) * (1 + len(uses[symbol])) * (4 + len(number) // 256))
            for q in middles:
                starts[symbol][q] = starts[symbol].get(q, 0) | 1 << p
            for head, body in uses[symbol]:
                if len(body) == 1:
                    add(head, p, new)
                    continue
                if body[0] == symbol:
                    onward = 0
                    for q in middles:
                        onward |= ends[body[1]].get(q, 0)
                    add(head, p, onward)
                if body[1] == symbol:
                    for origin in bits(starts[body[0]].get(p, 0)):
                        add(head, origin, new)
    return ends, starts


def short_rules(grammar: Grammar) -> Worked[Grammar]:
    why = "With at most two symbols in a body, there are at most three states to choose for a rule."
    return split_rules(trimmed(grammar), lambda _: True, "Split the long rules", why)


def intersect(original: Grammar, nfa: NFA) -> Worked[Grammar]:
    """Only the useful triples, for an automaton without ε-moves; cubic in its states."""
    short = short_rules(original)
    grammar, states = short.value, nfa.states
    ends, starts = spans(grammar, nfa)
    namer, meter = Namer(grammar.alphabet), Meter("rules", "this intersection")
    queue: list[tuple[Variable, int, int]] = []

    class Triples(dict[tuple[Symbol, int, int], Symbol]):
        def __missing__(self, key: tuple[Symbol, int, int]) -> Symbol:
            symbol, p, q = key
            if isinstance(symbol, Variable):
                queue.append((symbol, p, q))
                symbol = Variable(namer.fresh(bracketed(states[p], symbol.name, states[q])))
            self[key] = symbol
            return symbol

    triple, start = Triples(), Variable(namer.fresh("S"))
    finals = [q for q in bits(ends[grammar.start].get(0, 0)) if states[q] in nfa.finals]
    rules = [Rule(start, (triple[grammar.start, 0, q],)) for q in finals]
    batches: list[tuple[int, Rule | str]] = [(len(rules), "the start state and a final one")]
    for variable, p, q in queue:
        head = triple[variable, p, q]
        assert isinstance(head, Variable)
        for rule in grammar.rules_of[variable]:
            if len(rule.body) == 2:
                left, right = rule.body
                middles = bits(ends[left].get(p, 0) & starts[right].get(q, 0))
                rules += [Rule(head, (triple[left, p, r], triple[right, r, q])) for r in middles]
            elif ends[rule.body[0]].get(p, 0) >> q & 1 if rule.body else p == q:
                rules.append(Rule(head, tuple(triple[symbol, p, q] for symbol in rule.body)))
            batches.append((len(rules), rule))
        meter.add(len(rules) - meter.used)

    def rows() -> Iterator[Sequence[object]]:
        for (begin, _), (end, source) in zip([(0, ""), *batches], batches):
            yield from ((rule, source) for rule in rules[begin:end])

    why = "[p,A,q] derives the words of A that lead the automaton from p to q. "
    why += "Only triples that are reachable and generating are made."
    step = Step("A rule for each rule and each choice of states", why, ("rule", "from"), rows)
    return Worked(Grammar(start, rules), [*short.steps, step])
