"""What the page's worker does for Python: it carries news, fetches the solver, and runs Graphviz."""

from __future__ import annotations

import sys
from importlib import invalidate_caches
from typing import Protocol

from cflang.core.errors import CflangError
from cflang.lang.jsonform import dumps
from cflang.render import graphviz

_FONT = "DejaVu Sans Mono,monospace"


class Host(Protocol):
    def send(self, news: str) -> None:
        """Pass JSON to the page while a call is still running."""

    def fetch_solver(self) -> bool:
        """Put Z3 on the path, and say whether that worked."""

    def has_graphviz(self) -> bool: ...

    def graphviz(self, dot: str, form: str) -> str:
        """The picture, or nothing if Graphviz fails."""


# Neither is an Exception, so that no search takes it for the end of one attempt and answers without it.
class NeedsGraphviz(BaseException):
    """Graphviz can be loaded only between calls, so the worker loads it and repeats the call."""


class NoSolver(BaseException):
    @property
    def error(self) -> CflangError:
        hint = "connect to the network, reload the page and try again; after that it also works offline"
        return CflangError("this needs the solver, which could not be fetched", hint)


_host: Host


class _SolverFinder:
    """It finds nothing itself, but has Z3 in place by the time that Python's own finder looks."""

    def find_spec(self, name: str, *_: object) -> None:
        if name == "z3":
            if not _host.fetch_solver():
                raise NoSolver
            invalidate_caches()


def connect(host: Host) -> None:
    global _host
    _host = host
    sys.meta_path.insert(0, _SolverFinder())
    graphviz.built_in = lambda dot, form: picture(dot, form).encode()


def send(news: object) -> None:
    _host.send(dumps(news, ascii_only=True))


def picture(dot: str, form: str) -> str:
    if form == "png":
        raise CflangError("the page cannot make a .png", "end the name in .svg")
    if not _host.has_graphviz():
        raise NeedsGraphviz
    # This Graphviz has no fonts to measure. It knows the widths of Courier, which other such fonts share.
    if not (drawn := _host.graphviz(dot.replace(f'fontname="{_FONT}"', 'fontname="Courier"'), form)):
        raise CflangError("Graphviz could not draw this")
    return drawn.replace('font-family="Courier,monospace"', f'font-family="{_FONT}"')
