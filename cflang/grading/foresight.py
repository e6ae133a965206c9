"""What the syntax tree of a sheet tells without any answer."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from cflang.core.errors import CflangError, Place
from cflang.lang import table
from cflang.lang.grouping import COMPARISONS, opens_language_of
from cflang.lang.mistakes import unknown_name
from cflang.lang.values import CONSTANTS, Names
from cflang.syntax.script import tree
from cflang.syntax.script.walk import children, names_in, walk


def _names_needed(node: tree.Node) -> Iterator[tree.Name]:
    """The names that must have a value. Those in braces may be words."""
    if isinstance(node, tree.Phrase):
        for item, following in zip_longest(node.items, node.items[1:]):
            if not isinstance(item, tree.Name):
                yield from _names_needed(item)
            elif not opens_language_of(item, following):
                yield item
    elif isinstance(node, tree.Logic | tree.Overline) or (
        isinstance(node, tree.Brackets) and node.opening != "{"
    ):
        for part in children(node):
            yield from _names_needed(part)


def require_known_names(expression: tree.Expression, names: Names) -> None:
    for name in _names_needed(expression):
        if name.text not in names and name.text not in CONSTANTS and not table.find(name.text):
            raise unknown_name(name, names)


def require_a_question(expression: tree.Expression, names: Names) -> None:
    items = expression.items if isinstance(expression, tree.Phrase) else ()
    if not items or not isinstance(items[0], tree.Name) or items[0].text in names:
        return
    command = table.find(items[0].text)
    if (
        not command
        or command.name.endswith("?")
        or command.area not in ("transform", "convert", "words", "inspect")
    ):
        return
    if not any(isinstance(item, tree.Operator) and item.sign in COMPARISONS for item in items):
        hint = (
            f"did you mean {command.name}?" if table.find(command.name + "?") else "compare it with something"
        )
        raise CflangError(f"`check` needs a question, and `{command.name}` asks none", hint, expression.place)


def _call(items: Sequence[tree.Item], name: str) -> tree.Phrase | None:
    """The call of this command that the items begin with: one argument, and its options."""
    if not (isinstance(items[0], tree.Name) and items[0].text == name):
        return None
    command, end = table.find(name), 2
    for item in items[2:]:
        if not (command and isinstance(item, tree.Option) and command.option(item.name)):
            break
        end += 1
    return tree.Phrase(items[:end], items[0].place.to(items[end - 1].place))


def _calls(expression: tree.Expression, name: str) -> Iterator[tree.Phrase]:
    for node in walk(expression):
        if isinstance(node, tree.Phrase):
            for at in range(len(node.items) - 1):
                if call := _call(node.items[at:], name):
                    yield call


def answers_asked(expression: tree.Expression) -> Iterator[tree.Phrase]:
    return (call for call in _calls(expression, "answer") if isinstance(call.items[1], tree.Text))


def files_loaded(expression: tree.Expression, names: Names) -> Iterator[tree.Phrase]:
    if "load" not in names:
        yield from _calls(expression, "load")


def names_at(place: Place, statement: tree.Statement) -> Iterator[str]:
    """The names of a statement that lie within a place."""
    if place.file == statement.place.file:
        yield from (name.text for name in names_in(statement) if place.start <= name.place.start < place.end)
