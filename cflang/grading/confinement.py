"""Limits on the time and memory of the process that marks one submission."""

from __future__ import annotations

import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path


class OutOfTime(BaseException):
    """Not an Exception, so that no search mistakes it for the end of its own budget."""


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Processor time, so that a busy machine gives the same marks. On Windows only the pool's deadline holds.

    A browser has no signals either, and the page has its Stop button.
    """
    if sys.platform == "win32" or sys.platform == "emscripten":
        yield
        return

    def expire(*_: object) -> None:
        raise OutOfTime

    signal.signal(signal.SIGPROF, expire)
    signal.setitimer(signal.ITIMER_PROF, max(seconds, 0.001))
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def limit_process(megabytes: int, seconds: float) -> None:
    """Memory beyond what the process has already, and a last stop in case the grader itself is killed."""
    if sys.platform == "win32":
        return
    import resource

    in_use = 0
    with suppress(OSError):
        in_use = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    caps = {
        resource.RLIMIT_AS: in_use + (megabytes << 20),
        resource.RLIMIT_CPU: int(seconds) + 1,
        resource.RLIMIT_CORE: 0,
    }
    for kind, most in caps.items():
        with suppress(ValueError, OSError, OverflowError):  # a lower cap holds already, or macOS refuses
            resource.setrlimit(kind, (most, most))
