"""The words for proofs that a language is empty, finite, regular or unambiguous, or is not."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cflang.core.facts import languages as decided
from cflang.core.languages.convert import small_automaton
from cflang.core.parsing.lr import TITLES
from cflang.core.proofs import plainly_regular, unambiguity
from cflang.core.proofs.bounded_stack import BoundedStack
from cflang.core.proofs.filled_superset import FilledSuperset
from cflang.core.proofs.further_lookahead import FurtherLookahead
from cflang.core.proofs.lr_table import LRTable
from cflang.core.proofs.overlap import BodiesApart, NoOverlap, OneCut
from cflang.core.proofs.tied_pump import TiedPump
from cflang.core.questions.ambiguity import FiniteSearch
from cflang.core.words import show
from cflang.explain.conflicts import action_for
from cflang.explain.inline import Form
from cflang.explain.languages import noun
from cflang.explain.layout import language_blocks
from cflang.explain.proofs.names import Names, told
from cflang.explain.reasons.methods import signed, weighted_count
from cflang.explain.steps.section import Section
from cflang.phrases import counted, listed, roughly
from cflang.render.document import Block


@told.register(decided.Marking)
def _marking(proof: decided.Marking, _: Names) -> Iterator[Section]:
    why = (
        "Mark a variable once it has a body of terminals and marked variables only. "
        f"The start {proof.grammar.start} {'gets a' if proof.generates else 'never gets a'} mark."
    )
    yield Section("Mark the variables that derive a word", why)


@told.register(decided.GrowingCycle)
def _growing_cycle(proof: decided.GrowingCycle, _: Names) -> Iterator[Section]:
    why = (
        f"In a grammar for the language, the useful variable {proof.cycle.rules[0].head} comes back by "
        f"{listed(proof.cycle.rules)}. Each time round can add symbols, so there is no longest word."
    )
    yield Section("Find a cycle that adds symbols", why)


@told.register(decided.NoGrowingCycle)
def _no_growing_cycle(proof: decided.NoGrowingCycle, _: Names) -> Iterator[Section]:
    why = "No useful variable of this grammar derives itself beside a symbol, so its words have a bounded length."
    yield Section("Look for a cycle that adds symbols", why, blocks=language_blocks(proof.grammar))


@told.register(decided.NoPumpableLength)
def _no_pumpable_length(proof: decided.NoPumpableLength, _: Names) -> Iterator[Section]:
    why = f"With p = {roughly(proof.constant)} no word has such a length, and a longer one would pump down to one."
    yield Section("Try the lengths from p to 2p − 1", why)


@told.register(decided.UnboundedVariable)
def _unbounded_variable(_: decided.UnboundedVariable, __: Names) -> Iterator[Section]:
    why = "The condition lets a variable grow without bound, and the word grows with it."
    yield Section("Let a variable of the set-builder grow", why)


@told.register(decided.FiniteOperand)
def _finite_operand(proof: decided.FiniteOperand, names: Names) -> Iterator[Section]:
    why = "An intersection lies within each operand, and a difference within its first. Such an operand is finite."
    yield Section("Pass to an operand", why)
    yield from told(proof.finite, names)


def _automaton(proof: plainly_regular.Regular) -> Iterator[Block]:
    yield from language_blocks(small_automaton(proof.regular))


def _with_automaton(proof: plainly_regular.Regular, why: str) -> Iterator[Section]:
    yield Section("Build an automaton for the language", why, blocks=_automaton(proof))


@told.register(plainly_regular.RegularValue)
def _regular_value(proof: plainly_regular.RegularValue, _: Names) -> Iterator[Section]:
    return _with_automaton(proof, f"The language of {noun(proof.regular)} is always regular.")


@told.register(plainly_regular.NoSelfEmbedding)
def _no_self_embedding(proof: plainly_regular.NoSelfEmbedding, _: Names) -> Iterator[Section]:
    why = "No variable A derives a form αAβ with symbols on both sides, so a parser needs only a bounded memory."
    return _with_automaton(proof, why)


@told.register(plainly_regular.OneLetter)
def _one_letter(proof: plainly_regular.OneLetter, _: Names) -> Iterator[Section]:
    why = "A word over one letter is known by its length, and by Parikh's theorem the lengths recur with a period."
    return _with_automaton(proof, why)


@told.register(BoundedStack)
def _bounded_stack(proof: BoundedStack, _: Names) -> Iterator[Section]:
    why = (
        f"A top-down parser with at most {counted(proof.height, 'symbol')} on its stack is a finite automaton, and "
        "accepts only words of the language. It accepts all of them, since the grammar has no word in its complement."
    )
    return _with_automaton(proof, why)


@told.register(FilledSuperset)
def _filled_superset(proof: FilledSuperset, names: Names) -> Iterator[Section]:
    language, superset = names.of(proof.inclusion.claim.right), names.new(proof.regular)
    why = (
        f"Let the recursive variables of {language} forget where to return. That loses no word, and gives this "
        f"automaton {superset}. It accepts just the language if {superset} ⊆ {language}."
    )
    yield Section("Find a regular superset", why, blocks=_automaton(proof))
    yield from told(proof.inclusion, names)


@told.register(TiedPump)
def _tied_pump(proof: TiedPump, _: Names) -> Iterator[Section]:
    parts = [show(part, proof.alphabet) for part in proof.pump]
    why = "A variable of its grammar derives itself between v and x, so the language has u vⁿ w xⁿ y for every n."
    yield Section("Find words that nest", why, "uvwxy", [parts])
    side, lead = ("v", "i − j") if proof.v_is_held else ("x", "j − i")
    why = (
        f"The grammar, intersected with u v* w x* y, shows that {lead} ≤ {signed(proof.lead)} whenever u vⁱ w xʲ y "
        "is in the language. An automaton with fewer than n states would be in the same state twice between the "
        f"repeats of {side} in u vⁿ w xⁿ y. Going round that loop again and again gives accepted words with {lead} "
        "as large as we like, so no automaton accepts the language."
    )
    yield Section("Pump one side alone", why)


@told.register(LRTable)
def _lr_table(proof: LRTable, _: Names) -> Iterator[Section]:
    why = (
        f"The {TITLES[proof.kind]} table has {counted(proof.states, 'state')} and no conflict, so a parser never has "
        f"a choice, and each word has one rightmost derivation. `{proof.kind}` shows such tables."
    )
    if proof.of_reversal:
        why = f"Reversing every body mirrors the trees, and keeps their number. {why}"
    yield Section(f"Build the parser of the {'reversed ' if proof.of_reversal else ''}grammar", why)


@told.register(FurtherLookahead)
def _further_lookahead(proof: FurtherLookahead, _: Names) -> Iterator[Section]:
    why = (
        "Two trees of one word would be two LR parses that first differ at a conflict. So start a parser on each side "
        "of each conflict, and let both read on, in every way that the rules allow. They never both reach the end of "
        "the input, so only one of the two actions can be right."
    )
    rows = (
        (
            *(action_for(proof.automaton, item) for item in fork),
            "as many as it takes" if within is None else f"at most {within}",
        )
        for fork, within in proof.forks
    )
    yield Section(
        "Read on after each conflict", why, ("the parser may", "or", "symbols until one fails"), rows
    )


def _check_row(check: BodiesApart | OneCut) -> Sequence[object]:
    if isinstance(check, OneCut):
        cut = [Form([check.front]), " · ", Form(check.back), " splits in one way"]
        return check.variable, cut, "so do their regular supersets"
    if check.by == "supersets":
        why = "their regular supersets are disjoint"
    elif check.by == "superset":
        why = "one avoids a regular superset of the other"
    else:
        why = f"{weighted_count(check.by.weights)} tells them apart"
    return check.variable, [Form(check.first), " and ", Form(check.second), " share no word"], why


@told.register(NoOverlap)
def _no_overlap(proof: NoOverlap, _: Names) -> Iterator[Section]:
    why = (
        "Two trees of a word first differ either in a rule or in how a body shares out its part. "
        "Bodies that start with different terminals, and cuts beside a fixed part, need no test."
    )
    yield Section(
        "Rule out every overlap", why, ("variable", "check", "because"), map(_check_row, proof.checks)
    )


@told.register(FiniteSearch)
def _finite_search(proof: FiniteSearch, _: Names) -> Iterator[Section]:
    why = f"No word is longer than {counted(proof.longest, 'symbol')}, and none up to that length has two trees."
    yield Section("Search the whole language", why)


@told.register(unambiguity.DeterministicMachine)
def _deterministic_machine(_: unambiguity.DeterministicMachine, __: Names) -> Iterator[Section]:
    why = "No two of its moves apply at once, and the language of a deterministic PDA has an unambiguous grammar."
    yield Section("Check that the machine is deterministic", why)


@told.register(unambiguity.UnambiguousGrammar)
def _unambiguous_grammar(proof: unambiguity.UnambiguousGrammar, names: Names) -> Iterator[Section]:
    why = "This grammar has the same words, and the next step shows that it is unambiguous."
    yield Section("Take a grammar for the language", why, blocks=language_blocks(proof.grammar))
    yield from told(proof.proof, names)


@told.register(unambiguity.RegularLanguage)
def _regular_language(proof: unambiguity.RegularLanguage, names: Names) -> Iterator[Section]:
    yield from told(proof.proof, names)
    why = "A DFA has one run on each word, so the grammar with a rule p → aq for each of its moves is unambiguous."
    yield Section("Read a grammar off the DFA", why)
