"""The one function that the worker calls, with JSON in and JSON out."""

from __future__ import annotations

import json
from importlib import import_module

from cflang.lang.interpreter import as_user_error, room_to_work
from cflang.lang.jsonform import dumps
from cflang.page.host import NeedsGraphviz, NoSolver


def call(module: str, name: str, arguments: str) -> str:
    """Call `cflang.page.<module>.<name>`. An object holds its arguments by name, and an array by position."""
    try:
        function, given = getattr(import_module(f"cflang.page.{module}"), name), json.loads(arguments)
        with room_to_work():
            value = function(**given) if isinstance(given, dict) else function(*given or ())
        return dumps({"value": value}, ascii_only=True)
    except NeedsGraphviz:
        return dumps({"needsGraphviz": True})
    except NoSolver as missing:
        error = missing.error
    except Exception as failure:
        error = as_user_error(failure)
    return dumps({"error": {"message": error.message, "hint": error.hint}}, ascii_only=True)
