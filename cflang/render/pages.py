"""The formats that make a page."""

from __future__ import annotations

from collections.abc import Iterable
from importlib import import_module
from typing import Protocol, cast

from cflang.render.document import Block

BY_SUFFIX = {".md": "markdown", ".tex": "latex", ".html": "html", ".htm": "html"}


class PageFormat(Protocol):
    def render(self, blocks: Iterable[Block]) -> str: ...

    def page(self, body: str, title: str) -> str: ...


def page_format(name: str) -> PageFormat:
    return cast(PageFormat, import_module(f"cflang.render.{name}"))
