"""All the words of one length in a set-builder, built symbol by symbol.

Two prefixes share their continuations if they agree on what still matters: the counts that the condition
names, and the symbols that must come again. So #a(w) = #b(w) takes polynomial work, and ww exponential.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping

from cflang.core.language import Language
from cflang.core.languages.wordsets import EMPTY_WORD, NOTHING, Store
from cflang.core.setbuilder.terms import ON_WORDS, Range, Term, spell_out, term, tester
from cflang.core.setbuilder.value import SetBuilder

Slot = str | tuple[str, int]  # a symbol, or a position in a word variable
Domain = Callable[[Language, int], int]


def _tied(
    equations: list[Term], ranges: Mapping[str, Range], builder: SetBuilder
) -> Callable[[Slot], Slot] | None:
    """A leader for each slot, shared by those that the equations make equal; None if two symbols clash."""
    parent: dict[Slot, Slot] = {}

    def leader(slot: Slot) -> Slot:
        while slot in parent:
            slot = parent[slot]
        return slot

    for equation in equations:
        left, right = (spell_out(side, ranges, builder.slots(ranges)) for side in equation.args)
        if left is None or right is None:
            return None
        for a, b in zip(left, right):
            a, b = sorted((leader(a), leader(b)), key=lambda slot: isinstance(slot, str))
            if a != b:
                if isinstance(a, str):
                    return None
                parent[a] = b
    return leader


def _with_words(
    builder: SetBuilder, ranges: Mapping[str, Range], shape: tuple[Slot, ...], store: Store, domain: Domain
) -> int:
    conjuncts = builder.condition.conjuncts()
    leader = _tied([part for part in conjuncts if part.kind == "same"], ranges, builder)
    if leader is None:
        return NOTHING
    rest = term("and", *(part for part in conjuncts if part.kind != "same"))
    holds, slots = tester(rest), builder.slots(ranges)
    settled = holds(ranges, None) is True
    counts = {} if settled else builder.counts
    opaque = not settled and (
        any(t.kind in ON_WORDS for t in rest.walk()) or any(len(p) != 1 for p, _ in counts.values())
    )
    # Variables that do not show in the word are chosen after it.
    row = [*shape, *(slot for own in slots.values() if own and own[0] not in shape for slot in own)]
    first_at = {slot: at for at, slot in reversed(list(enumerate(row)))}
    leaders = [leader(slot) for slot in row]
    last_at = {slot: len(row) if opaque else at for at, slot in enumerate(leaders)}
    entries: dict[int, int] = {}  # where a variable is first read, and its domain in that direction
    for name, own in slots.items():
        words = domain(builder.domains[name], len(own))
        if not words:
            return NOTHING
        if own:
            backwards = first_at[own[-1]] < first_at[own[0]]
            entries[first_at[own[-1 if backwards else 0]]] = store.mirror()(words) if backwards else words
    known: dict[object, int] = {}

    def finish(tally: tuple[int, ...], chosen: dict[Slot, str]) -> bool:
        store.budget.spend(40)
        if opaque:
            words = {
                name: tuple(chosen.get(leader(s), str(leader(s))) for s in own) for name, own in slots.items()
            }
            return builder.holds_for(ranges, words)
        return settled or bool(holds({**ranges, **{name: (n, n) for name, n in zip(counts, tally)}}, None))

    def onward(at: int, node: int, tally: tuple[int, ...], chosen: dict[Slot, str]) -> int:
        key = at, node, tally, *chosen.values()
        if key in known:
            return known[key]
        if at == len(row):
            return known.setdefault(key, EMPTY_WORD if finish(tally, chosen) else NOTHING)
        store.budget.spend(20 + 2 * len(chosen))
        slot, lead, node = row[at], leaders[at], entries.get(at, node)
        reading = not isinstance(slot, str) and first_at[slot] == at
        forced = lead if isinstance(lead, str) else chosen.get(lead)
        kept = {other: symbol for other, symbol in chosen.items() if last_at[other] > at}
        children = []
        for symbol, child in zip(store.alphabet, store.children[node]):
            if forced not in (None, symbol) or (reading and not child):
                children.append(NOTHING)
                continue
            more = tuple(
                [n + (reading and each == ((symbol,), slot[0])) for n, each in zip(tally, counts.values())]
            )
            remembered = {**kept, lead: symbol} if forced is None and last_at[lead] > at else kept
            children.append(onward(at + 1, child if reading else node, more, remembered))
        return known.setdefault(
            key, store.node(children) if at < len(shape) else max(children, default=NOTHING)
        )

    return onward(0, NOTHING, (0,) * len(counts), {})


def words_of_length(builder: SetBuilder, length: int, store: Store, domain: Domain) -> int:
    total = NOTHING
    for ranges in builder.assignments(length, store.budget):
        shape = spell_out(builder.pattern, ranges, builder.slots(ranges))
        if shape is not None and builder.domains:
            total = store.union(total, _with_words(builder, ranges, shape, store, domain))
        elif shape is not None and builder.holds_for(ranges, {}):
            total = store.union(total, store.word(shape))
    return total
