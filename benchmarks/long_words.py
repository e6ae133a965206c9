"""100,000 tokens of C, and a random palindrome as long. Times are of whole processes, which read files."""

import json
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from benchmarks.c_program import c_program
from benchmarks.harness import CFLANG, Row, answer, at_most, corpus, faster, skipped, timed, whole_process

SHORT, LONG = 10_000, 100_000
CHARACTERS = [chr(code) for code in (*range(33, 127), *range(14, 32))]
RECOGNISERS = Path(__file__).with_name("recognisers.py")

# A small process starts cflang, since the peak size of a child includes that of its parent at the fork.
PEAK = "import resource as r, subprocess as s, sys; s.run(sys.argv[1:], stdout=s.DEVNULL, check=True)\n"
PEAK += "print(r.getrusage(r.RUSAGE_CHILDREN).ru_maxrss)"


def palindrome(length: int) -> list[str]:
    half = Random(0).choices("ab", k=length // 2)
    return half + half[::-1]


class Trial:
    """One grammar, with the commands that put a word to cflang and to the peers."""

    def __init__(self, source: str, folder: Path) -> None:
        self.source, self.folder, self.files = source, folder, 0
        grammar = answer(source)
        self.characters = dict(zip(grammar.terminals, CHARACTERS))
        names = {variable: f"v{number}" for number, variable in enumerate(grammar.variables)}
        names |= {terminal: json.dumps(character) for terminal, character in self.characters.items()}
        bodies: dict[str, list[str]] = {"start": [names[grammar.start]]}
        for head, body in grammar.rules:
            bodies.setdefault(names[head], []).append(" ".join(map(names.__getitem__, body)))
        self.for_peers = self.file("\n".join(f"{head}: {' | '.join(rest)}" for head, rest in bodies.items()))

    def file(self, text: str) -> Path:
        self.files += 1
        path = self.folder / f"{self.files}.txt"
        path.write_text(text, encoding="utf-8")
        return path

    def ours(self, statement: str, word: list[str], *flags: str) -> list[object]:
        script = f'G = {self.source}\nw = load "{self.file(" ".join(word))}" format=raw\n{statement}'
        return [*CFLANG, *flags, "-c", script]

    def theirs(self, peer: str, word: list[str]) -> list[object]:
        text = "".join(map(self.characters.__getitem__, word))
        return [sys.executable, RECOGNISERS, peer, self.for_peers, self.file(text)]


def seconds(command: list[object]) -> float:
    return timed(lambda: whole_process(*command), 0)


def peak(what: str, command: list[object]) -> Row:
    if sys.platform != "linux":
        return skipped(what, "memory is measured on Linux only")
    megabytes = int(subprocess.check_output([sys.executable, "-c", PEAK, *map(str, command)])) // 1024
    return Row(what, f"{megabytes} MB", "", "", "< 500 MB", megabytes < 500)


def check_answers(trial: Trial, word: list[str]) -> None:
    """The tree is one of the word, and both sides reject a broken copy of the word."""
    script = trial.ours("tree G w", word)[-1]
    nodes, rules = answer(script), set(answer(trial.source).rules)
    labels = [node.get("var") or node["term"] for node in nodes]
    assert [node["term"] for node in nodes if "term" in node] == word
    for node in nodes:
        assert "term" in node or (node["var"], tuple(labels[child] for child in node["children"])) in rules
    broken = word[1:] if "{" not in word else [*word, "{"]
    assert whole_process(*trial.ours("assert w ∉ G", broken)) == 0
    assert whole_process(*trial.theirs("llguidance", broken)) == 1


def measured(name: str, trial: Trial, make: Callable[[int], list[str]], lark_can: int) -> Iterator[Row]:
    short, long = make(SHORT), make(LONG)
    check_answers(trial, short)
    for title, statement in (
        ("∈", "assert w ∈ G"),
        ("`ntrees`", "assert ntrees G w > 0"),
        ("`tree`", "tree G w"),
    ):
        what, command = f"{title}, {name}, {LONG:,} symbols", trial.ours(statement, long)
        yield at_most(what, seconds(command), f"{SHORT:,} symbols", seconds(trial.ours(statement, short)), 12)
        yield peak(what, command)
    yield peak(f"`tree` as JSON, {name}, {LONG:,} symbols", trial.ours("tree G w", long, "--format", "json"))

    def beside(peer: str, word: list[str]) -> tuple[float, float]:
        return seconds(trial.ours("assert w ∈ G", word)), seconds(trial.theirs(peer, word))

    ours, theirs = beside("lark", make(lark_can))
    yield faster(f"∈, {name}, {lark_can:,} symbols", ours, "Lark's Earley", theirs, 10)
    ours, theirs = beside("llguidance", long)
    row = at_most(f"∈, {name}, {LONG:,} symbols", ours, "llguidance", theirs, 3)
    yield row if name == "C" else row._replace(target="", met=True)


def rows() -> Iterator[Row]:
    with TemporaryDirectory() as folder:
        trial = Trial("grammar <S -> aSa | bSb | a | b | ε>", Path(folder))
        yield from measured("palindrome", trial, palindrome, lark_can=LONG)
        if public := corpus():
            trial = Trial(f'load "{public / "real" / "c1.cfg"}"', Path(folder))
            yield from measured("C", trial, c_program, lark_can=SHORT)
        else:
            yield skipped(f"∈, `ntrees` and `tree`, C, {LONG:,} symbols", "CFLANG_CORPUS is not set")
