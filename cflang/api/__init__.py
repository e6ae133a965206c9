"""The public Python API. It wraps the engine, so that the engine is free to change."""

from cflang.api.languages import Grammar, Language
from cflang.api.session import Result, Session, run
from cflang.core.errors import CflangError, LimitError

__all__ = ["CflangError", "Grammar", "Language", "LimitError", "Result", "Session", "run"]
