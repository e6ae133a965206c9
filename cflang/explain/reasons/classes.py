"""Why a language is regular, context-free or inherently ambiguous, or is not."""

from __future__ import annotations

from cflang.core.proofs import plainly_regular, unambiguity
from cflang.core.proofs.bounded_stack import BoundedStack
from cflang.core.proofs.filled_superset import FilledSuperset
from cflang.core.proofs.lr_table import LRTable
from cflang.core.proofs.overlap import NoOverlap
from cflang.core.questions.ambiguity import FiniteSearch
from cflang.core.verdict import Proof
from cflang.explain.languages import noun
from cflang.explain.reasons.methods import methods_of


def why_regular(proof: Proof) -> str:
    match proof:
        case plainly_regular.RegularValue(language):
            return f"it is {noun(language)}"
        case plainly_regular.NoSelfEmbedding():
            return "no variable embeds itself"
        case plainly_regular.OneLetter():
            return "it is context-free over one letter (Parikh)"
        case BoundedStack(height=height):
            return f"a parser whose stack never passes height {height} accepts all its words"
        case FilledSuperset(inclusion=inclusion):
            return f"it has every word of a regular superset, proved by {methods_of(inclusion)}"
    raise NotImplementedError(type(proof))


def why_unambiguous(proof: Proof) -> str:
    """Of a grammar, or of a language."""
    match proof:
        case LRTable(of_reversal):
            return "its reversal is LR(1)" if of_reversal else "it is LR(1)"
        case Proof(method="further_lookahead"):
            return "each conflict of its LALR(1) table is settled by reading further ahead"
        case NoOverlap():
            return "no two bodies overlap, and no body splits a word in two ways"
        case FiniteSearch():
            return "its language is finite, and each word has one tree"
        case unambiguity.DeterministicMachine():
            return "it has a deterministic PDA"
        case unambiguity.UnambiguousGrammar(_, is_rewritten, part):
            which = "another grammar for it" if is_rewritten else "this grammar"
            return f"{which} is unambiguous, since {why_unambiguous(part)}"
        case unambiguity.RegularLanguage(part):
            return f"it is regular, since {why_regular(part)}"
    raise NotImplementedError(type(proof))
