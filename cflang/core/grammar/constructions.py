"""The closure constructions on grammars."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence

from cflang.core.grammar.value import Body, Grammar, Rule, Symbol, Variable
from cflang.core.names import Namer
from cflang.core.words import Word
from cflang.core.working import Step, Worked


def _apart(
    operands: Mapping[str, Grammar], reserved: Sequence[str] = ()
) -> tuple[list[Grammar], Namer, Step]:
    """The grammars with a number on each variable whose name something else has too."""
    names = Counter(variable.name for grammar in operands.values() for variable in grammar.variables)
    names.update([*reserved, *{symbol for grammar in operands.values() for symbol in grammar.alphabet}])
    namer = Namer(names)
    renamings = {
        label: {v: Variable(namer.numbered(v.name)) for v in grammar.variables if names[v.name] > 1}
        for label, grammar in operands.items()
    }
    renamed = [grammar.renamed(renamings[label]) for label, grammar in operands.items()]
    symbols = (symbol for grammar in renamed for symbol in (*grammar.variables, *grammar.alphabet))
    step = Step("Rename the variables apart", "No two have the same name.")
    if any(renamings.values()):
        step = Step(
            step.title,
            "Variables of the same name would mix their rules.",
            ("in", "variable", "becomes"),
            lambda: ((label, *pair) for label, renaming in renamings.items() for pair in renaming.items()),
        )
    return renamed, Namer(map(str, symbols)), step


def _under_new_start(
    operands: Mapping[str, Grammar], why: str, bodies: Callable[..., Sequence[Body]]
) -> Worked[Grammar]:
    """`bodies` gets the new start and the old ones, and gives the bodies of the new start."""
    parts, namer, renaming = _apart(operands, reserved=["S"])
    start = Variable(namer.fresh("S"))
    new = [Rule(start, body) for body in bodies(start, *(part.start for part in parts))]
    grammar = Grammar(start, [*new, *(rule for part in parts for rule in part.rules)])
    return Worked(
        grammar, [renaming, Step("Add a new start", why, ("new rule",), lambda: ([r] for r in new))]
    )


def union(first: Grammar, second: Grammar) -> Worked[Grammar]:
    why = "It chooses one of the old starts."
    return _under_new_start({"left": first, "right": second}, why, lambda _, a, b: [(a,), (b,)])


def concat(first: Grammar, second: Grammar) -> Worked[Grammar]:
    why = "It derives one old start after the other."
    return _under_new_start({"left": first, "right": second}, why, lambda _, a, b: [(a, b)])


def repeat(grammar: Grammar, at_least_once: bool) -> Worked[Grammar]:
    why = "It repeats the old start, which cannot do so itself: it may stand inside its own rules."
    return _under_new_start({"operand": grammar}, why, lambda s, a: [(a, s), (a,) if at_least_once else ()])


def power(grammar: Grammar, times: int) -> Worked[Grammar]:
    """L^n, by doubling when n is large, so in size O(log n) more than the grammar."""
    if times <= 8:
        why = f"It derives the old start {times} times."
        return _under_new_start({"operand": grammar}, why, lambda _, a: [(a,) * times])
    [part], namer, renaming = _apart({"operand": grammar}, reserved=["S"])
    start = Variable(namer.fresh("S"))
    doubles = [part.start, *(Variable(namer.numbered("D")) for _ in range(times.bit_length() - 1))]
    new = [Rule(start, tuple(double for bit, double in enumerate(doubles) if times >> bit & 1))]
    new += [Rule(double, (half, half)) for half, double in itertools.pairwise(doubles)]
    why = "Each D doubles the one before, and the start adds up the powers of two that it needs."
    step = Step("Add a new start", why, ("new rule",), lambda: ([rule] for rule in new))
    return Worked(Grammar(start, [*new, *part.rules]), [renaming, step])


def reverse(grammar: Grammar) -> Worked[Grammar]:
    """A grammar for the mirror image of the language, in linear time."""
    mirrored = grammar.with_rules(Rule(head, body[::-1]) for head, body in grammar.rules)
    step = Step("Reverse every body", "", ("rule", "becomes"), lambda: zip(grammar.rules, mirrored.rules))
    return Worked(mirrored, [step])


def substitute(grammar: Grammar, images: Mapping[str, Grammar | Word]) -> Worked[Grammar]:
    """Each terminal gives way to its image: a word, or the start of a grammar."""
    grammars = {symbol: image for symbol, image in images.items() if isinstance(image, Grammar)}
    letters = [letter for image in images.values() if isinstance(image, tuple) for letter in image]
    operands = {"operand": grammar} | {f"image of {symbol}": image for symbol, image in grammars.items()}
    (outer, *inner), _, renaming = _apart(operands, reserved=letters)
    stand_in: dict[Symbol, Body] = {s: image for s, image in images.items() if isinstance(image, tuple)}
    stand_in.update((symbol, (image.start,)) for symbol, image in zip(grammars, inner))
    rules = [Rule(head, tuple(x for s in body for x in stand_in.get(s, (s,)))) for head, body in outer.rules]

    def rows() -> Iterator[Sequence[object]]:
        return (pair for pair in zip(outer.rules, rules) if pair[0] != pair[1])

    why = "The rules of the images are added." if inner else ""
    step = Step("Replace each terminal by its image", why, ("rule", "becomes"), rows)
    result = outer.with_rules([*rules, *(rule for image in inner for rule in image.rules)])
    return Worked(result, [renaming, step] if inner else [step])
