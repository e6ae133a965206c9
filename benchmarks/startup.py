"""The README's first example, as a whole process."""

import compileall
import sys
from collections.abc import Iterator
from pathlib import Path

import cflang
from benchmarks.harness import BAABA, CFLANG, Row, faster, timed, whole_process

EXAMPLE = f'G = grammar <{BAABA}>\ncnf G; cyk G "baaba"; infinite? G; G ∪ grammar <S -> aSb | ε>'


def rows() -> Iterator[Row]:
    compileall.compile_dir(Path(cflang.__file__).parent, quiet=1)  # as pip has done for the peer
    ours = timed(lambda: whole_process(*CFLANG, "-c", EXAMPLE), 0, 15)
    theirs = timed(lambda: whole_process(sys.executable, "-c", "import pyformlang.cfg"), 0, 15)
    yield faster("the first example, whole process", ours, "importing pyformlang.cfg", theirs, 1)
