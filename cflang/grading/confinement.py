"""Limits on the time and memory of the process that marks one submission."""

from __future__ import annotations

import re
import signal
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import ClassVar


class OutOfTime(BaseException):
    """Not an Exception, so that no search mistakes it for the end of its own budget."""

    has_struck: ClassVar[bool] = False  # in this process


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Processor time, so that a busy machine gives the same marks. On Windows only the pool's deadline holds.

    A browser has no signals either, and the page has its Stop button.
    """
    if sys.platform == "win32" or sys.platform == "emscripten":
        yield
        return

    def expire(*_: object) -> None:
        OutOfTime.has_struck = True
        raise OutOfTime

    signal.signal(signal.SIGPROF, expire)
    signal.setitimer(signal.ITIMER_PROF, max(seconds, 0.001))
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def _address_space(measure: str) -> int:
    """In bytes: its `Size` or its `Peak`. Only Linux tells, and only Linux enforces a limit on it."""
    with suppress(OSError):
        if found := re.search(rf"Vm{measure}:\s*(\d+)".encode(), Path("/proc/self/status").read_bytes()):
            return int(found[1]) << 10
    return 0


class Confinement:
    """Memory beyond what the process has already, and a last stop in case the grader itself is killed."""

    def __init__(self, megabytes: int, seconds: float) -> None:
        self._room = megabytes << 20
        self._most_bytes = _address_space("Size") + self._room
        self._most_seconds = time.process_time() + seconds
        self._hold(True)

    def _hold(self, is_on: bool) -> None:
        if sys.platform == "win32":
            return
        import resource

        caps = {
            resource.RLIMIT_AS: self._most_bytes,
            resource.RLIMIT_CPU: int(self._most_seconds) + 1,
            resource.RLIMIT_CORE: 0,
        }
        for kind, most in caps.items():
            with suppress(ValueError, OSError, OverflowError):  # a lower cap holds already, or macOS refuses
                hard = resource.getrlimit(kind)[1]
                resource.setrlimit(kind, (most if is_on else hard, hard))

    @contextmanager
    def uncharged(self) -> Iterator[None]:
        """For work that is the grader's own."""
        size, began = _address_space("Size"), time.process_time()
        self._hold(False)
        yield
        self._most_bytes += _address_space("Size") - size
        self._most_seconds += time.process_time() - began
        self._hold(True)

    @property
    def was_never_felt(self) -> bool:
        """Whether all work so far went as it would with no limits: Z3 says only `unknown` if memory is short."""
        return not OutOfTime.has_struck and _address_space("Peak") < self._most_bytes - self._room // 2
