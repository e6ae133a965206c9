"""Loading what marking needs before any clock runs."""

from __future__ import annotations

from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules

from cflang.core.arithmetic import solver
from cflang.core.errors import Place
from cflang.formats.detect import format_of, read_language
from cflang.formats.regex import read_regex
from cflang.grading.sharing import fingerprints, forget_earlier_proofs
from cflang.grading.untrusted import Untrusted
from cflang.lang.source import literal
from cflang.lang.table import find


def warm_up() -> None:
    """Import the modules and compile the patterns that reading any submission would need."""
    find("")
    import_module("cflang.formats.jflap.reader")
    read_regex(Place.whole("(a+b)*"))
    sample = Place.whole("G = grammar <S -> AT | ε; A -> a; T -> aSb>; H = grammar <E -> E + id | id>")
    format_of(sample)
    interpreter = Untrusted(Path(), Path(), {}, None)
    interpreter.run_for_names(sample, 60, [], [])
    for outcome in interpreter.names.values():
        literal(outcome.value)
    fingerprints(interpreter.names)
    machines = (
        "start p; final p; p, a -> p",
        "start p; stack Z; accept empty; p, a, Z -> p, Z; δ(p, b, Z) = {(p, ε)}",
    )
    for text in ("S -> aSb | ε", "S -> 'a'", *machines):
        read_language(Place.whole(text), "auto", {})


def warm_up_the_provers() -> None:
    """They and the solver take longer to load than most proofs take to find."""
    for package in ("cflang.core.proofs", "cflang.core.synthesis", "cflang.explain.reasons"):
        for module in iter_modules(import_module(package).__path__, f"{package}."):
            import_module(module.name)
    solver.load()
    forget_earlier_proofs()
