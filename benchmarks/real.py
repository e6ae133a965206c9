"""Grammars of programming languages: ambiguity beside Bison, differences, samples and LR(1), as whole processes."""

import compileall
import json
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path
from random import Random
from shutil import which
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import cflang
from benchmarks import mutants
from benchmarks.harness import CFLANG, Row, at_most, corpus, shown, skipped
from benchmarks.mending import share
from benchmarks.referee import Bison, bison, has_two_trees, has_word
from cflang.core.errors import Place
from cflang.core.grammar.value import Grammar
from cflang.core.parsing.lr import lr_automaton
from cflang.formats.notation.writer import write_grammar
from cflang.lang.interpreter import Interpreter

LANGUAGES = sorted((Path(__file__).parent / "languages").glob("*.cfg"))
SEED = "benchmark"  # the searches were tuned on other seeds
PATIENCE = 6  # seconds, after which Bison is stopped


class Run(NamedTuple):
    seconds: float
    output: str


def run(script: str, *flags: str, rounds: int = 1) -> Run:
    runs = []
    for _ in range(rounds):
        start = time.perf_counter()
        done = subprocess.run(
            [*CFLANG, *flags, "-c", script], capture_output=True, encoding="utf-8", check=True
        )
        runs.append(Run(time.perf_counter() - start, done.stdout))
    return min(runs)


def answer(script: str) -> dict[str, Any]:
    return json.loads(run(script, "--format", "json").output.splitlines()[-1])


def loaded(path: Path) -> Grammar:
    results = []
    Interpreter().run(Place.whole(f'load "{path}"'), results.append)
    return results[-1].outcome.value


def saved(grammar: Grammar, path: Path) -> Path:
    path.write_text(write_grammar(grammar), encoding="utf-8")
    return path


def ambiguity_set() -> Iterator[tuple[Grammar, bool | None]]:
    """Each language, and copies with one more rule: six that are ambiguous for sure, and four slips with conflicts."""
    for path in LANGUAGES:
        grammar, random = loaded(path), Random(SEED + path.stem)
        yield grammar, False
        for make in mutants.SURELY_AMBIGUOUS * 2:
            yield mutants.with_a_rule(grammar, make, random), True
        slips = iter(lambda g=grammar, r=random: mutants.with_a_rule(g, mutants.slip, r), None)
        for _ in range(4):
            yield next(each for each in slips if lr_automaton(each, "lalr").conflicts), None


class Race(NamedTuple):
    seconds: float
    value: bool | None
    bison: Bison


def race(grammar: Grammar, label: bool | None, folder: Path) -> Race:
    """The time is that of the text, with its evidence."""
    script = f'ambiguous? load "{saved(grammar, folder / "grammar.cfg")}"'
    found, theirs = answer(script), bison(grammar, folder, PATIENCE)
    seconds = run(script).seconds
    for _ in range(4 if theirs.seconds < 1 else 0):  # in turn, since the machine's speed changes
        theirs, seconds = min(theirs, bison(grammar, folder, PATIENCE)), min(seconds, run(script).seconds)
    assert None in (found["value"], label) or found["value"] == label, grammar.rules[-1]
    assert found["value"] is not False or not theirs.is_ambiguous, grammar.rules[-1]
    assert not found["value"] or has_two_trees(grammar, found["witness"]), grammar.rules[-1]
    return Race(seconds, found["value"], theirs)


def ambiguity(folder: Path) -> Iterator[Row]:
    if not which("bison"):
        yield skipped("ambiguity in programming languages", "Bison is not installed")
        return
    races = [race(grammar, label, folder) for grammar, label in ambiguity_set()]
    what = "ambiguity in programming languages"
    yield share(f"{what}, decided", sum(each.value is not None for each in races), len(races), 92)
    settled = [each for each in races if each.bison.is_ambiguous or not each.bison.has_conflicts]
    yield share(
        f"{what}, of those that Bison decides", sum(e.value is not None for e in settled), len(settled), 100
    )
    ours, theirs = sum(each.seconds for each in races), sum(each.bison.seconds for each in races)
    yield at_most(f"{what}, all together", ours, "Bison", theirs, 5)
    by_ratio = sorted(races, key=lambda each: each.seconds / each.bison.seconds)
    for which_one, each in (
        ("the median ratio", by_ratio[len(races) // 2]),
        ("the worst ratio", by_ratio[-1]),
    ):
        yield at_most(f"{what}, {which_one}", each.seconds, "Bison", each.bison.seconds, 5)


def is_refuted(original: Path, depth: int, random: Random, folder: Path, times: list[float]) -> bool:
    grammar = loaded(original)
    copy = mutants.disguised(mutants.without_a_rule(grammar, depth, random)[0], random)
    start = time.perf_counter()
    found = answer(f'load "{original}" == load "{saved(copy, folder / "copy.cfg")}"')
    times.append(time.perf_counter() - start)
    if found["value"] is False:
        assert has_word(grammar, found["witness"]) and not has_word(copy, found["witness"]), found
    return found["value"] is False


def missing_rules(originals: list[Path], folder: Path) -> Iterator[Row]:
    for depth, where in enumerate(("everywhere", "in one place", "two levels below one place")):
        random, times = Random(f"{SEED}{depth}"), list[float]()
        refuted = [is_refuted(path, depth, random, folder, times) for path in originals for _ in range(3)]
        row = share(f"a copy lacks a rule {where}, refuted", sum(refuted), len(refuted), 90)
        yield row._replace(beside=f"median {shown(median(times))}, slowest {shown(max(times))}")


def pairs(real: Path) -> Iterator[Row]:
    for name, title in (("c", "C"), ("js", "JavaScript"), ("pascal", "Pascal")):
        paths = real / f"{name}1.cfg", real / f"{name}2.cfg"
        loading = f'G = load "{paths[0]}"; H = load "{paths[1]}"'
        witness = answer(f"{loading}; G == H")["witness"]
        assert has_word(loaded(paths[0]), witness) != has_word(loaded(paths[1]), witness), witness
        ours, base = run(f"{loading}; G == H", rounds=3), run(loading, rounds=3)
        yield at_most(f"two grammars of {title} told apart", ours.seconds, "loading them", base.seconds, 10)


def samples(path: Path) -> Row:
    loading, grammar = f'G = load "{path}"', loaded(path)
    script = f"{loading}; sample G 20 times=1000"
    words = answer(script)["value"]
    assert len(words) == 1000 and all(len(word) == 20 for word in words)
    assert all(has_word(grammar, word) for word in words[::50])
    ours, base = run(script, rounds=3), run(loading, rounds=3)
    return at_most(
        f"1,000 samples of 20 tokens from {path.name}", ours.seconds, "loading it", base.seconds, 10
    )


def lr1_text(folder: Path) -> Row:
    java = mutants.with_a_rule(loaded(LANGUAGES[0].with_stem("java")), mutants.dangling, Random(SEED))
    loading = f'G = load "{saved(java, folder / "java.cfg")}"'
    ours, base = run(f"{loading}; lr1 G", rounds=2), run(loading, rounds=3)
    assert ours.output.index("example: ") < ours.output.index("state 0:")
    row = at_most(
        "the whole text of `lr1` on Java with a conflict", ours.seconds, "loading it", base.seconds, 0
    )
    return row._replace(target="", met=True)


def rows() -> Iterator[Row]:
    compileall.compile_dir(Path(cflang.__file__).parent, quiet=1)
    real = (found := corpus()) and found / "real"
    with TemporaryDirectory() as folder:
        yield from ambiguity(Path(folder))
        yield from missing_rules([*LANGUAGES, *(sorted(real.glob("*.cfg")) if real else ())], Path(folder))
        yield from (
            pairs(real) if real else [skipped("pairs of programming languages", "CFLANG_CORPUS is not set")]
        )
        yield samples(real / "c1.cfg" if real else LANGUAGES[0])
        yield samples(LANGUAGES[0].with_stem("java"))
        yield lr1_text(Path(folder))
