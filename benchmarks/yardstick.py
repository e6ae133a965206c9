"""How far the chart is from the machine's limit: a bit-parallel CYK in C, timed without its start-up."""

import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.harness import Row, at_most, skipped
from benchmarks.membership import GRAMMARS, deciding, word_of
from cflang import Grammar


def problem(grammar: Grammar, word: str) -> str:
    number = grammar.variables.index
    pairs = [
        f"{number(head)} {number(body[0])} {number(body[1])}"
        for head, body in grammar.rules
        if len(body) == 2
    ]
    letters = [f"{number(head)} {body[0]}" for head, body in grammar.rules if len(body) == 1]
    return "\n".join([f"{len(grammar.variables)} {len(pairs)} {len(letters)}", *pairs, *letters, word])


def rows() -> Iterator[Row]:
    if not shutil.which("cc"):
        yield skipped("the yardstick in C", "there is no C compiler")
        return
    with TemporaryDirectory() as folder:
        program = Path(folder, "cyk")
        subprocess.run(
            ["cc", "-O3", "-march=native", "-o", program, Path(__file__).with_name("cyk.c")], check=True
        )
        for name, (text, _) in GRAMMARS.items():
            word = word_of(text, 2000)
            given = problem(Grammar.parse(text).cnf(), word)
            runs = [subprocess.check_output([program], input=given, text=True).split() for _ in range(5)]
            assert all(accepted == "1" for accepted, _ in runs)
            ours = deciding(text, word)
            yield at_most(
                f"∈, {name}, 2,000 symbols",
                ours,
                "bit-parallel CYK in C",
                min(float(run[1]) for run in runs),
                5,
            )
