"""Commands for the pumping lemma."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from cflang.core.errors import CflangError
from cflang.core.facts import pumping as facts
from cflang.core.grammar.chomsky import cnf, in_cnf
from cflang.core.grammar.simplify import trimmed
from cflang.core.grammar.value import Grammar
from cflang.core.language import Language
from cflang.core.languages.membership import accepts
from cflang.core.parsing.tree import Tree
from cflang.core.pumping.choice import Lemma
from cflang.core.questions.exhaustive import pumping_constant
from cflang.core.questions.pumping import Repeat, find_repeat
from cflang.core.verdict import Verdict
from cflang.core.words import Word
from cflang.explain import layout
from cflang.explain.inline import aside, paragraph
from cflang.explain.pumping import marked_tree, pumped_table, split_table
from cflang.explain.verdicts import reason
from cflang.lang.coercion import as_alphabet, as_text
from cflang.lang.membership import membership
from cflang.lang.table import GRAMMAR, LANGUAGE, TEXT, WORD, Call, Option, choice, command
from cflang.lang.values import Outcome, Report, Value, WordValue
from cflang.phrases import counted
from cflang.render.document import Block

if TYPE_CHECKING:
    from cflang.lang.refuting import Mark


def _constant(grammar: Grammar) -> Outcome:
    k, p = len(trimmed(in_cnf(grammar)).variables), pumping_constant(grammar)
    why = (
        f"The Chomsky normal form has k = {counted(k, 'useful variable')}, "
        "and p = 2^k. Its trees are binary, so a "
        "word of at least p symbols has a path with more than k variables, and one of them repeats. "
        "A smaller constant may work too."
    )
    return Outcome(p, lambda: [aside(why)], cnf(grammar).steps)


def _split_report(grammar: Grammar, repeat: Repeat) -> Report:
    split, head, p = repeat.split, repeat.upper.head, pumping_constant(grammar)
    verdict = Verdict(True, facts.Repeats(head, split, p))

    def blocks() -> Iterator[Block]:
        yield marked_tree(repeat)
        yield paragraph(f"{reason(verdict)}.")
        yield split_table(split, grammar.alphabet)
        yield pumped_table(grammar, split)

    def data() -> object:
        pumped = [
            {"i": i, "word": list(split.pumped(i)), "member": accepts(grammar, split.pumped(i))}
            for i in range(4)
        ]
        return {
            "constant": p,
            "variable": head.name,
            **{name: list(part) for name, part in zip("uvwxy", split)},
            "pumped": pumped,
        }

    return Report("pump", data, blocks, verdict)


@command(
    "pump",
    GRAMMAR,
    WORD._replace(optional=True),
    example='G = grammar <S -> aSb | ab>\npump G; pump G "aaabbb"',
)
def pump(call: Call, grammar: Grammar, word: Word | None) -> Outcome:
    """The pumping constant, or with a word the split u v w x y that a repeated variable in its tree gives."""
    if word is None:
        return _constant(grammar)
    found = find_repeat(grammar, word)
    if found is None:
        return membership(grammar, word)
    if not set((found if isinstance(found, Tree) else found.tree).rules()) <= set(grammar.rules):
        call.note("the grammar is not in Chomsky normal form, so the tree is one of `cnf G`")
    if isinstance(found, Tree):
        why = facts.NoRepeat(word, grammar.alphabet, pumping_constant(grammar))
        return Outcome(Verdict(False, why), lambda: [layout.trees_block(found)], cnf(grammar).steps)
    return Outcome(_split_report(grammar, found), steps=cnf(grammar).steps)


def _mark(value: Value, call: Call) -> Mark:
    return as_text(value) if isinstance(value, WordValue) else as_alphabet(value, call.alphabet)


_LEMMA = choice(
    "lemma", "the lemma for context-free languages, for regular ones, or Ogden's", "cf", "regular", "ogden"
)
_MARK = Option(
    "mark",
    "for Ogden's lemma, the letters whose positions are marked; by default all",
    convert=_mark,
    shape='"b"',
)


@command(
    "refutes?",
    LANGUAGE,
    TEXT._replace(name='"word in p"', what='a word in terms of p, as in "0^p 1^p 2^p"'),
    _LEMMA,
    _MARK._replace(summary=f'{_MARK.summary}. It may also be one block, as "b^p" or "block 2"'),
    Option("from", "the least p to check", default=1),
    upto="optional",
    example='refutes? { 0^n 1^n 2^n | n >= 0 } "0^p 1^p 2^p"',
)
def refutes(
    call: Call, language: Language, text: str, upto: int | None, lemma: Lemma, mark: Mark, **options: int
) -> Outcome:
    """Does this choice of word defeat the pumping lemma?

    The word must be in the language and at least p long, and every split with |vwx| ≤ p and |vx| > 0 must have
    an i that leaves the language. A yes shows the proof for all p from some point on. A no says that the word
    fails for all p from some point on, and shows the split that survives.

    With `upto`, every split is tried for each p up to the bound, and a yes checks those p only. A split that
    survives gives no if that can be proved for all i, and unknown otherwise.
    """
    from cflang.lang.refuting import Question  # and with it the reader of set-builders

    question, first = Question(call, language, text, lemma, mark), max(options["from"], 1)
    return question.for_all_p(first) if upto is None else question.up_to(first, upto)


@command(
    "play",
    LANGUAGE,
    choice(
        "role",
        "as the prover you choose the word and i; as the adversary, p and the split",
        "prover",
        "adversary",
    ),
    _LEMMA,
    _MARK,
    Option("p", "the constant that the program picks"),
    example="play { a^n b^n c^n | n >= 0 }",
)
def play(call: Call, language: Language, role: str, lemma: Lemma, mark: Mark, p: int | None) -> Report:
    """The pumping lemma as a game, in the shell or the page.

    The adversary picks p, the prover a word, the adversary a split, and the prover an i. The prover wins if
    the pumped word leaves the language. At any turn, type hint, swap or quit.
    """
    if call.interpreter.player is None:
        raise CflangError("`play` needs somebody at the shell", 'in a script, use refutes? L "0^p 1^p 2^p"')
    from cflang.lang.game import Game
    from cflang.lang.refuting import marks_of

    marks = marks_of(mark, lemma, language.alphabet)
    result = Game(language, call.interpreter.player, p, lemma, marks).play(role)
    return Report("game", lambda: result, lambda: [paragraph(result)])
