"""Timing, memory, and the rows of the table."""

import gc
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from importlib import import_module
from math import inf
from pathlib import Path
from typing import Any, NamedTuple

import cflang

CFLANG = [sys.executable, "-m", "cflang"]
BAABA = "S -> AB | BC; A -> BA | a; B -> CC | b; C -> AB | a"
BRACKETS = "S -> SS | (S) | ε"


class Row(NamedTuple):
    what: str
    ours: str
    beside: str
    result: str
    target: str
    met: bool


def shown(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 1 else f"{seconds * 1000:.3g} ms"


def faster(what: str, ours: float, peer: str, theirs: float, target: float) -> Row:
    ratio = f"{theirs / ours:,.0f}" if theirs / ours >= 20 else f"{theirs / ours:.1f}"
    return Row(
        what,
        shown(ours),
        f"{peer}, {shown(theirs)}",
        f"{ratio}× as fast",
        f"≥ {target}×",
        theirs / ours >= target,
    )


def at_most(what: str, ours: float, base: str, theirs: float, target: float) -> Row:
    return Row(
        what,
        shown(ours),
        f"{base}, {shown(theirs)}",
        f"{ours / theirs:.2g}× as long",
        f"≤ {target}×",
        ours / theirs <= target,
    )


def timed(run: Callable[[], object], expected: object = None, rounds: int = 5) -> float:
    """The best of a few rounds, or of as many as fit in five seconds. A wrong result stops the benchmark."""
    times: list[float] = []
    while len(times) < rounds and sum(times) < 5:
        gc.collect()
        start = time.perf_counter()
        result = run()
        times.append(time.perf_counter() - start)
        assert expected is None or result == expected, f"expected {expected}, got {result}"
        del result
    return min(times)


def fastest(peers: dict[str, Callable[[], object]], expected: object) -> tuple[str, float]:
    """A peer is stopped as soon as it cannot be the fastest."""

    def stop(*_: object) -> None:
        raise TimeoutError

    signal.signal(signal.SIGALRM, stop)
    best = "", inf
    for name, run in peers.items():
        try:
            signal.setitimer(signal.ITIMER_REAL, 0 if best[1] == inf else best[1] + 0.1)
            first = timed(run, expected, rounds=1)
        except TimeoutError:
            continue
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
        best = min(
            best,
            (name, min(first, timed(run, expected, rounds=2)) if first < 2 else first),
            key=lambda b: b[1],
        )
    return best


def answer(script: str) -> Any:
    """In a new session, so that nothing is remembered from an earlier round."""
    return cflang.run(script)[-1].value


def memory(what: str, script: str, target: int) -> Row:
    """The peak resident size of a whole process that runs the script."""
    code = "import sys, cflang; assert all(r.ok for r in cflang.run(sys.stdin.read()))\n"
    code += "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    if sys.platform != "linux":
        return skipped(what, "memory is measured on Linux only")
    done = subprocess.run(
        [sys.executable, "-c", code], input=script, encoding="utf-8", stdout=subprocess.PIPE, check=True
    )
    megabytes = int(done.stdout) // 1024
    return Row(what, f"{megabytes} MB", "", "", f"< {target} MB", megabytes < target)


def whole_process(*command: object) -> int:
    return subprocess.run(list(map(str, command)), stdout=subprocess.DEVNULL).returncode


def skipped(what: str, why: str) -> Row:
    return Row(what, "not run", why, "", "", True)


def corpus() -> Path | None:
    return Path(os.environ["CFLANG_CORPUS"]).resolve() if os.environ.get("CFLANG_CORPUS") else None


def rows_of(name: str) -> list[Row]:
    return list(import_module(f"benchmarks.{name}").rows())
