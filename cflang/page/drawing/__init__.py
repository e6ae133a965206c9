"""Machines as drawings. The script is the only store: a drawing is read from a literal, and an edit changes that.

Offsets to and from the editor count UTF-16 units.
"""

from __future__ import annotations

from base64 import b64decode
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import PurePosixPath

from cflang.core.errors import CflangError, Place
from cflang.core.words import agreeing, quote
from cflang.formats.automata.diagram import Diagram
from cflang.formats.automata.reader import machine_of
from cflang.formats.automata.writer import stack_text
from cflang.formats.files import decode
from cflang.formats.jflap.writer import write_drawn
from cflang.page.cards import utf16_length
from cflang.page.drawing.edits import EDITS
from cflang.page.drawing.files import free_name, literal_of_file
from cflang.page.drawing.layout import laid_out
from cflang.page.drawing.literals import Found, Literal, as_script, find_literals, read_found
from cflang.page.drawing.picture import MOST_MOVES, MOST_STATES, is_drawable, picture_of
from cflang.page.drawing.spelling import whole_literal
from cflang.phrases import counted

Json = dict[str, object]


def _said(error: CflangError) -> str:
    return f"{error.message}; {error.hint}" if error.hint else error.message


def _long_symbols(diagram: Diagram) -> list[str]:
    """Among single letters, `ab` is more likely meant as two of them."""
    reads = dict.fromkeys(move.read for move in diagram.moves)
    long = [read for read in reads if len(read) > 1]
    if len(long) != 1:
        return []
    choice = "a move for each" if diagram.keyword == "pda" else "commas between them"
    return [
        f"{quote(long[0])} is one symbol; a choice of symbols needs {choice}, and a sequence a state between"
    ]


def _remarks(literal: Literal) -> tuple[str, list[str]]:
    """What the reader says when the script runs, but for what the picture shows anyway."""
    if literal.diagram.states and not literal.diagram.starts:
        return "there is no start state; choose a state and press Start", []
    try:
        notes = [note for note in machine_of(literal.tree).notes if not note.startswith("no move mentions")]
    except CflangError as error:
        if error.hint.startswith("write nfa"):
            error.hint = "change the arrows, or let its kind be NFA"
        return _said(error), []
    return "", notes + _long_symbols(literal.diagram)


def _drawing(found: Found, later: Sequence[Found], lines_added: int) -> Json:
    try:
        literal = read_found(found)
    except CflangError as error:
        return {"unreadable": f"line {(error.place or found.place).line - lines_added}: {_said(error)}"}
    diagram = literal.diagram
    if not is_drawable(diagram):
        size = f"{counted(len(diagram.states), 'state')} and {counted(len(diagram.moves), 'move')}"
        return {"tooLarge": f"this machine has {size}; a drawing has at most {MOST_STATES} and {MOST_MOVES}"}
    settings = {"stack": stack_text(diagram.stack), "acceptance": diagram.acceptance}
    problem, notes = _remarks(literal)
    if again := [each for each in later if found.name and each.name == found.name]:
        notes.append(
            f"line {again[-1].place.line} binds {found.name} again, and from there on that one counts"
        )
    return {"drawing": picture_of(diagram) | settings | {"problem": problem, "notes": notes}}


def _under_cursor(found: Sequence[Found], cursor: int) -> int | None:
    script = found[0].place.source
    at = len(script.encode("utf-16-le", "surrogatepass")[: 2 * cursor].decode("utf-16-le", "surrogatepass"))
    return next((n for n, each in enumerate(found) if each.place.start <= at <= each.place.end), None)


def view(script: str, index: int = 0, name: str = "", cursor: int | None = None) -> Json:
    """The script's machines, and the drawing of one: that with the cursor, or else with the name, or the index."""
    found = list(find_literals(as_script(script)))
    if not found:
        return {"machines": [], "index": 0}
    index = min(index, len(found) - 1)
    if name and found[index].name != name:
        index = next((n for n, each in enumerate(found) if each.name == name), index)
    if cursor is not None and (under := _under_cursor(found, cursor)) is not None:
        index = under
    machines = [
        {"name": each.name, "keyword": each.place.text[:3], "line": each.place.line} for each in found
    ]
    drawing = _drawing(found[index], found[index + 1 :], int(as_script(script) != script))
    return {"machines": machines, "index": index} | drawing


def literal_at(script: str, index: int) -> Literal:
    found = list(find_literals(as_script(script)))
    if index >= len(found):
        raise CflangError("this machine is no longer in the script")
    return read_found(found[index])


def _change(old: str, new: str, index: int, notes: Sequence[str] = ()) -> Json:
    """The shortest replacement that turns one script into the other, and the view after it."""
    front = agreeing(old, new)
    back = agreeing(old[front:][::-1], new[front:][::-1])
    return {
        "from": utf16_length(old[:front]),
        "to": utf16_length(old[: len(old) - back]),
        "insert": new[front : len(new) - back],
        "view": view(new, index),
        "notes": list(notes),
    }


def edit(script: str, index: int, action: str, details: Mapping[str, object]) -> Json:
    literal = literal_at(script, index)
    text = EDITS[action](literal, **details)
    edited = Literal.of_text(text).diagram
    if not is_drawable(edited):
        what = f"a drawing has at most {MOST_STATES} states and {MOST_MOVES} moves"
        raise CflangError(what, "type the rest into the script")
    _, source, start, end = literal.place
    notes = []
    if edited.acceptance == "empty" and literal.diagram.finals and not edited.finals:
        notes.append("a PDA that accepts by empty stack has no final states; Undo brings them back")
    return _change(script, source[:start] + text + source[end:], index, notes)


def _appended(script: str, name: str, literal: str, notes: Sequence[str] = ()) -> Json:
    before = as_script(script)
    if before.strip():
        before += "\n" * max(0, 2 - (len(before) - len(before.rstrip("\n"))))
    binding = f"{name} = {literal}\n"
    found = list(find_literals(before + binding))
    if any(find_literals(binding)) and not (found and found[-1].place.start >= len(before)):
        raise CflangError("something above is never closed, so it would swallow this", "mend that first")
    return _change(script, before + binding, max(0, len(found) - 1), notes)


def create(script: str, keyword: str, name: str = "") -> Json:
    """A machine with no states, at the end of the script. A PDA's stack starts as Z, as in JFLAP."""
    diagram = Diagram(keyword, stack=("Z",) if keyword == "pda" else ())
    name = name or free_name(script, "P" if keyword == "pda" else "M")
    return _appended(script, name, whole_literal(diagram))


def open_jff(script: str, file: str, data: str, name: str = "") -> Json:
    """What a JFLAP file holds, at the end of the script. `data` has its bytes in base 64."""
    text, notes = decode(b64decode(data), file)
    literal, more = literal_of_file(Place.whole(text, file))
    name = name or free_name(script, PurePosixPath(file).stem)
    return _appended(script, name, literal, [f"{file} is now {name} in the script", *notes, *more])


def save_jff(script: str, index: int) -> Json:
    diagram = literal_at(script, index).diagram
    if is_drawable(diagram) or not diagram.places:
        diagram = replace(diagram, places=laid_out(diagram))
    text, notes = write_drawn(diagram)
    return {"text": text, "notes": list(notes)}
