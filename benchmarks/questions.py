"""Counting, and how much of the undecidable gets decided."""

import csv
import json
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import cflang
from benchmarks.ambiguity_set import AMBIGUOUS, UNAMBIGUOUS
from benchmarks.harness import BAABA, BRACKETS, Row, answer, corpus, faster, memory, shown, skipped, timed
from benchmarks.peers import for_pyformlang


def listed(text: str, length: int) -> int:
    return len(list(for_pyformlang(cflang.Grammar.parse(text)).get_words(length)))


def counting() -> Iterator[Row]:
    for name, text, length in (("baaba", BAABA, 12), ("brackets", BRACKETS, 18)):
        script = f"count grammar <{text}> 100"
        theirs = timed(partial(listed, text, length), answer(f"count grammar <{text}> upto {length}"), 3)
        yield faster(
            f"count, {name}, length 100",
            timed(partial(answer, script)),
            f"pyformlang listing to {length}",
            theirs,
            1,
        )
        yield memory(f"count, {name}, length 100", script, 500)


def asked(script: str, times: list[float]) -> cflang.Result:
    start = time.perf_counter()
    result = cflang.run(script)[-1]
    times.append(time.perf_counter() - start)
    return result


def share(what: str, outcomes: list[bool], times: list[float], target: int) -> Row:
    percent = 100 * sum(outcomes) / len(outcomes)
    return Row(
        what,
        f"{sum(outcomes)} of {len(outcomes)}",
        f"slowest {shown(max(times))}",
        f"{percent:.0f}%",
        f"≥ {target}%",
        percent >= target,
    )


def pairs(folder: Path) -> Iterator[Row]:
    with (folder / "expected.tsv").open() as file:
        known = list(csv.DictReader(file, delimiter="\t"))
    for verdict, what, target in (
        ("different", "refuted at the recorded length", 100),
        ("same", "proved", 85),
    ):
        outcomes, times = [], []
        for pair in (pair for pair in known if pair["verdict"] == verdict):
            result = asked(
                f'load "{folder / pair["reference"]}" == load "{folder / pair["candidate"]}"', times
            )
            assert result.value is not (verdict == "different"), pair
            outcomes.append(
                result.value is True or (result.value is False and len(result.witness) == int(pair["length"]))
            )
        yield share(f"`{verdict}` pairs {what}", outcomes, times, target)


def ambiguity(folder: Path | None) -> Row:
    """A yes is checked by counting the witness's trees. In the LR corpus, only LR(1) grammars have a label."""
    labels: dict[str, bool | None] = {
        f"grammar <{text} >": text in AMBIGUOUS for text in AMBIGUOUS + UNAMBIGUOUS
    }
    for name, known in json.loads((folder / "expected.json").read_text()).items() if folder else ():
        labels[f'load "{folder}/{name}.cfg"'] = False if known["lr1"] else None
    outcomes, times = [], []
    for source, label in labels.items():
        result = asked(f"ambiguous? {source}", times)
        assert None in (result.value, label) or result.value == label, source
        assert not result.value or answer(source).ntrees(result.witness) > 1, source
        outcomes.append(result.value is not None)
    return share("ambiguity decided, none wrongly", outcomes, times, 90)


def rows() -> Iterator[Row]:
    yield from counting()
    folder = corpus()
    yield from (
        pairs(folder / "pairs") if folder else [skipped("pairs of grammars", "CFLANG_CORPUS is not set")]
    )
    yield ambiguity(folder and folder / "lr")
