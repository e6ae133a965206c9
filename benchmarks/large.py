"""A grammar of 28,851 rules: load it, and parse its 162 sentences."""

from collections.abc import Iterator
from contextlib import suppress

import nltk

import cflang
from benchmarks.harness import Row, corpus, faster, memory, skipped, timed

WHAT = "load CommandTalk, count the trees of 162 sentences"


def rows() -> Iterator[Row]:
    if not (folder := corpus()):
        yield skipped(WHAT, "CFLANG_CORPUS is not set")
        return
    path = folder / "large" / "commandtalk.cfg"
    lines = path.with_name("commandtalk_sentences.txt").read_text(encoding="latin-1").splitlines()
    counts, sentences = zip(*(line.split(" : ") for line in lines if line[:1].isdigit()))
    script = f'G = load "{path}"\n' + "\n".join(f'ntrees G "{sentence}"' for sentence in sentences)

    def charts() -> None:
        parser = nltk.LeftCornerChartParser(nltk.CFG.fromstring(path.read_text(encoding="latin-1")))
        for sentence in sentences:
            with suppress(ValueError):  # a word that the grammar lacks
                parser.chart_parse(sentence.split())

    ours = timed(
        lambda: [result.value for result in cflang.run(script)[-len(counts) :]], list(map(int, counts))
    )
    yield faster(WHAT, ours, "NLTK's left-corner charts", timed(charts, rounds=1), 5)
    yield memory(WHAT, script, 1000)
