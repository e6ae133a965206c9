"""The README's first example, as a whole process."""

import sys
from collections.abc import Iterator

from benchmarks.harness import BAABA, CFLANG, Row, faster, timed, whole_process

EXAMPLE = f'G = grammar <{BAABA}>\ncnf G; cyk G "baaba"; infinite? G; G ∪ grammar <S -> aSb | ε>'


def rows() -> Iterator[Row]:
    ours = timed(lambda: whole_process(*CFLANG, "-c", EXAMPLE), 0, 15)
    theirs = timed(lambda: whole_process(sys.executable, "-c", "import pyformlang.cfg"), 0, 15)
    yield faster("the first example, whole process", ours, "importing pyformlang.cfg", theirs, 1)
