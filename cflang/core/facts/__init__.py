"""The facts that verdicts state. Each family has a module here, and its words in `explain/reasons/`."""

from cflang.core.verdict import Fact


class AboutValues(Fact):
    """How numbers, words, lists or answers compare."""


class AboutLanguages(Fact):
    """Membership, emptiness and finiteness."""


class AboutMachines(Fact):
    """A grammar, a machine or a table as it is written, and its runs."""


class AboutHandwork(Fact):
    """A derivation, a tree, a computation or sets, as a student wrote them."""

    @property
    def step(self) -> int | None:
        """The number of the first mistake."""
        return None


class AboutSearches(Fact):
    """The outcome of a search for a witness or a proof, where no algorithm decides the question."""


class AboutPumping(Fact):
    """The splits of a word for the pumping lemma."""


class AboutWordsInP(AboutPumping):
    """The same for every p at once."""


class AboutClasses(Fact):
    """Whether a language is regular, context-free or inherently ambiguous."""


class Unfinished(AboutSearches):
    """The search stopped at this budget, and a larger one would look further."""

    budget: int
