"""A JFLAP file as a binding in a script."""

from __future__ import annotations

import re
from dataclasses import replace

from cflang.core.errors import CflangError, Place
from cflang.core.names import Namer
from cflang.formats.detect import format_of
from cflang.formats.jflap.reader import read_drawn, read_jflap
from cflang.formats.literals import write_language
from cflang.lang.table import find
from cflang.lang.values import CONSTANTS
from cflang.page.drawing.layout import laid_out
from cflang.page.drawing.layout_comment import with_layout
from cflang.page.drawing.picture import is_drawable
from cflang.page.drawing.spelling import whole_literal
from cflang.render.glyphs import visible
from cflang.syntax.script.terminals import LITERALS, OPENERS, is_name, keyword_kind
from cflang.syntax.spelling import Reading


def free_name(script: str, wish: str) -> str:
    """A name that the script does not bind. It may use it already, as in `run P "ab"`."""
    name = re.sub(r"[^A-Za-z0-9]+", "_", wish).strip("_")[:30]
    means_something = name in (*CONSTANTS, *LITERALS, *OPENERS) or keyword_kind(name) or find(name)
    if not is_name(name) or means_something:
        name = "M"
    bound = set(re.findall(r"(?<![\w'])([\w']++) *:?=(?!=)", script))
    return Namer(bound).numbered(name) if name in bound else name


def literal_of_file(file: Place) -> Reading[str]:
    if not file.text.strip():
        raise CflangError(f"{file.file} is empty")
    if format_of(file) != "jflap":
        raise CflangError(f"{file.file} is not a JFLAP file", "those are XML, and their names end in .jff")
    try:
        reading = read_drawn(file)
        if reading is None:
            language, notes = read_jflap(file, {})
            return Reading(write_language(language, "saved"), notes)
    except CflangError as error:
        where = f"{file.file}, line {error.place.line}" if error.place else file.file
        raise CflangError(f"{where}: {error.message}", error.hint) from None
    (diagram, remarks), notes = reading
    if is_drawable(diagram):
        diagram = replace(diagram, places=laid_out(diagram))
    comments = [f"# note: {visible(' '.join(remark.split()))}" for remark in remarks]
    # The options of `load` that a note offers do not exist here, where the literal can be edited.
    notes = tuple(re.sub(r"; (?:labels|accept|stack)=.*", "", note) for note in notes)
    return Reading(with_layout(whole_literal(diagram, comments), diagram.places, "  "), notes)
