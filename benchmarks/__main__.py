"""Run all the benchmarks, or those named, and print a Markdown table. The status is 1 if one misses."""

import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from benchmarks.harness import rows_of

NAMES = [
    "membership",
    "startup",
    "automata",
    "questions",
    "exercises",
    "mending",
    "deterministic",
    "long_words",
    "large",
    "real",
    "grading",
    "scaling",
    "reading",
    "page",
    "yardstick",
]


def main(chosen: list[str]) -> int:
    if unknown := [name for name in chosen if name not in NAMES]:
        sys.exit(f"there is no benchmark {unknown[0]}; there are {', '.join(NAMES)}")
    print("| benchmark | cflang | beside | result | target |\n|---|---|---|---|---|")
    missed = 0
    for name in chosen or NAMES:
        # In a process of its own, since the peak size of a child includes that of its parent.
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            rows = pool.submit(rows_of, name).result()
        for row in rows:
            missed += not row.met
            print(f"| {' | '.join(row[:5])}{'' if row.met else ', MISSED'} |", flush=True)
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
