"""The words for facts about membership, emptiness and finiteness."""

from __future__ import annotations

from cflang.core.facts import languages as facts
from cflang.core.grammar.value import spell_form
from cflang.core.words import quote, show
from cflang.explain.reasons import sentence
from cflang.explain.stuck import choices, must_come
from cflang.phrases import counted, roughly


@sentence.register(facts.Membership)
def _membership(fact: facts.Membership) -> str:
    return f"{show(fact.word, fact.alphabet)} {'is' if fact.accepted else 'is not'} in the language"


@sentence.register(facts.GoesWrong)
def _goes_wrong(fact: facts.GoesWrong) -> str:
    word, (length, expected, may_end) = fact.word, fact.stuck
    read = show(word[:length], fact.alphabet) if length else None
    found = quote(word[length]) if length < len(word) else None
    onward = choices(map(quote, expected), may_end)
    why = must_come(onward, read, found) if onward else "the language is empty"
    return f"{_membership(fact)}: {why}"


@sentence.register(facts.ByDefinition)
def _by_definition(fact: facts.ByDefinition) -> str:
    from cflang.explain.evidence import evidence_text

    why = evidence_text(fact.evidence)
    return f"{_membership(fact)}: {why}" if why else _membership(fact)


@sentence.register(facts.InCykTable)
def _in_cyk_table(fact: facts.InCykTable) -> str:
    where = "in the cell for the whole word" if fact.word else "nullable"
    return f"{_membership(fact)}: the start {fact.start} {'is' if fact.accepted else 'is not'} {where}"


@sentence.register(facts.AmongDerivations)
def _among_derivations(fact: facts.AmongDerivations) -> str:
    return (
        f"{_membership(fact)}: the CNF has {counted(fact.derivations, 'leftmost derivation')} of "
        f"{counted(fact.steps, 'step')} ({counted(fact.forms, 'sentential form')}), "
        f"and {'one' if fact.accepted else 'none'} yields it"
    )


@sentence.register(facts.HasWord)
def _has_word(fact: facts.HasWord) -> str:
    return f"the language has the word {show(fact.word, fact.alphabet)}"


@sentence.register(facts.HasLongWordsOnly)
def _has_long_words_only(fact: facts.HasLongWordsOnly) -> str:
    return f"the language is not empty: its shortest word has {counted(fact.least, 'symbol')}"


@sentence.register(facts.StartIsBarren)
def _start_is_barren(fact: facts.StartIsBarren) -> str:
    return f"the language is empty: the start {fact.start} derives no word"


@sentence.register(facts.Grows)
def _grows(fact: facts.Grows) -> str:
    if fact.cycle is None:
        return "the language is infinite: it has a grammar with a cycle that adds symbols"
    head = fact.cycle.rules[0].head
    form = (*fact.cycle.left, head, *fact.cycle.right)
    shown = spell_form(form) if len(form) <= 30 else f"… {head} …"
    return f"the language is infinite: {head} is useful, and {head} ⇒⁺ {shown} can add symbols"


@sentence.register(facts.HasLongestWord)
def _has_longest_word(fact: facts.HasLongestWord) -> str:
    if fact.length is None:
        return "the language is finite: it has no words at all"
    longest = counted(fact.length, "symbol")
    return f"the language is finite: no cycle adds symbols, and its longest word has {longest}"


@sentence.register(facts.LengthsTried)
def _lengths_tried(fact: facts.LengthsTried) -> str:
    bound = f"the CNF has {counted(fact.variables, 'variable')}, so p = {roughly(fact.constant)}"
    if fact.found is None:
        return f"the language is finite: {bound}, and no word has a length from p to 2p − 1"
    word = show(fact.found, fact.alphabet)
    return f"the language is infinite: {bound}, and {word} has a length from p to 2p − 1"


@sentence.register(facts.GrowsFreely)
def _grows_freely(_: facts.GrowsFreely) -> str:
    return "the language is infinite: nothing bounds a variable that lengthens the word"


@sentence.register(facts.HasFamily)
def _has_family(fact: facts.HasFamily) -> str:
    from cflang.explain.arithmetic import family_text

    return f"the language is infinite: it has {family_text(fact.words)}"


@sentence.register(facts.HasGrowingWords)
def _has_growing_words(fact: facts.HasGrowingWords) -> str:
    from cflang.explain.formulas import formula_text

    return f"the language is infinite: it has all the words {formula_text(fact.words)}"


@sentence.register(facts.EndsAtLength)
def _ends_at_length(fact: facts.EndsAtLength) -> str:
    if fact.length is None:
        return "the language is finite: it has no words at all"
    return f"the language is finite: its longest word has {counted(fact.length, 'symbol')}"


@sentence.register(facts.CannotGrow)
def _cannot_grow(_: facts.CannotGrow) -> str:
    return "the language is finite: its condition bounds every variable"


@sentence.register(facts.WithinFiniteOperand)
def _within_finite_operand(_: facts.WithinFiniteOperand) -> str:
    return "the language is finite: it lies within a finite operand"


@sentence.register(facts.FinitenessOpen)
def _finiteness_open(_: facts.FinitenessOpen) -> str:
    return (
        "this language has no grammar, and no algorithm decides finiteness for all such; "
        "`count L n` shows how it grows"
    )


@sentence.register(facts.FiniteByBound)
def _finite_by_bound(fact: facts.FiniteByBound) -> str:
    remarks = {
        "finite": "as they always are",
        "regular": "which is regular",
        "context_free": "which is context-free",
        "inherently_ambiguous": "which is not inherently ambiguous",
    }
    return f"the words up to length {fact.upto} are a finite set, {remarks[fact.question]}"
