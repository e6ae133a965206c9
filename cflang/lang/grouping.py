"""Grouping the flat row of a phrase: operators by precedence, and a command with as many operands as it declares.

`x * y` is a product if x is a number, and otherwise x* with y beside it. `x (y)` applies x if it is a mapping, and is
otherwise x with (y) beside it. Operands stand side by side only as the arguments of a command, so wherever no command
has room for another, the first reading is the only one. Where one has, the caller gets to try both.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Protocol

from cflang.core.errors import CflangError, Place
from cflang.core.language import Language
from cflang.core.limits import check
from cflang.lang import expressions as expr
from cflang.lang import mistakes, table
from cflang.lang.expressions import Expression
from cflang.lang.table import Command
from cflang.lang.values import CONSTANTS, Names, Value, WordValue, is_mapping, is_number
from cflang.syntax.script import tree

COMPARISONS = ("==", "≠", "⊆", "⊇", "<", ">", "∈", "∉")
_LEVELS = (("..",), ("∪", "−", "+"), ("∩",), ("·", "/", "*"))


class Scope(Protocol):
    """Resolves what the grouping treats as single operands."""

    names: Names
    path: list[tree.Phrase | tree.Brackets]

    def expression(self, node: tree.Expression) -> Expression: ...

    def atom(self, node: tree.Atom) -> Expression: ...


class Undecided(Exception):
    """The grouping depends on whether the value of `subject` passes `test`."""

    def __init__(self, subject: Expression, test: Callable[[Value], bool]) -> None:
        self.subject, self.test = subject, test


def word(text: str, place: Place) -> Expression:
    try:
        return expr.Known(WordValue.typed(text, place), place)
    except CflangError as error:
        return expr.Fault(error, place)


def _is_round(item: tree.Item | None) -> bool:
    return isinstance(item, tree.Brackets) and item.opening == "("


def _is_operand(item: tree.Item | None) -> bool:
    return isinstance(item, tree.Atom) or (isinstance(item, tree.Operator) and item.sign == "¬")


def _is_file_name(item: tree.Item) -> bool:
    text = item.value if isinstance(item, tree.Option) else item
    if not isinstance(text, tree.Text):
        return False
    _, dot, suffix = text.value.rpartition(".")
    return bool(dot) and suffix.replace("_", "a").isalnum()


class Grouping:
    """`choices` has the outcomes of the tests that were `Undecided` before, in their order."""

    def __init__(self, phrase: tree.Phrase, scope: Scope, choices: Sequence[bool]) -> None:
        self._items, self._at = list(phrase.items), 0
        self._scope, self._names, self._choices = scope, scope.names, iter(choices)
        self._owed = 0  # arguments that the enclosing commands still need
        self._room = False  # whether one of them could take another
        self._depth = 0
        self._last: Command | None = None  # the latest that stands in no other's arguments
        self._calling = 0
        match self._items:  # (G == H) upto 12
            case [tree.Brackets("(", [tree.Phrase(inner)]), tree.Operator("upto"), *_]:
                self._items[:1] = inner

    def _peek(self, ahead: int = 0) -> tree.Item | None:
        return self._items[self._at + ahead] if self._at + ahead < len(self._items) else None

    def _operator(self, *signs: str) -> str | None:
        item = self._peek()
        if isinstance(item, tree.Operator) and item.sign in signs:
            self._at += 1
            return item.sign
        return None

    def _since(self, start: int) -> Place:
        return self._items[start].place.to(self._items[self._at - 1].place)

    def _misfit(self) -> expr.Misfit:
        """For the next item, if what is before it does not take it."""
        return partial(mistakes.left_over, self._items, self._at, self._last, self._names)

    def _left_over(self) -> CflangError:
        return self._misfit()()

    def whole(self) -> Expression:
        left = self._binary()
        while isinstance(operator := self._peek(), tree.Operator) and self._operator(*COMPARISONS):
            right = self._binary()
            split = self._split() if operator.sign in ("∈", "∉") else None
            bounds = self._bounds()
            left = expr.Compare(left, operator.sign, right, bounds, operator.of_sets, self._since(0), split)
        if item := self._peek():
            return expr.Fault(self._left_over(), item.place, [left])
        return left

    def _split(self) -> Expression | None:
        item = self._peek()
        if isinstance(item, tree.Option) and item.name == "split":
            self._at += 1
            return self._option(table.SPLIT, item.value)
        return None

    def _bounds(self) -> dict[str, Expression]:
        bounds: dict[str, Expression] = {}
        while True:
            item = self._peek()
            if self._operator("upto"):
                bounds["upto"] = self._binary(1)
            elif isinstance(item, tree.Option) and item.name == "budget":
                self._at += 1
                bounds["budget"] = expr.Group(self._scope.atom(item.value), item.place)
            else:
                return bounds

    def _binary(self, level: int = 0) -> Expression:
        if level == len(_LEVELS):
            return self._unary()
        start = self._at
        left = self._binary(level + 1)
        while sign := self._operator(*_LEVELS[level]):
            misfit = self._misfit() if sign in ("*", "+") else None
            right = self._binary(level + 1)
            left = expr.Infix(left, sign, right, misfit, self._since(start))
        return left

    def _unary(self) -> Expression:
        start = self._at
        self._depth += 1
        check("nesting", self._depth, "this expression")
        if self._operator("¬"):
            result: Expression = expr.Complement(self._unary(), self._since(start))
        else:
            result, is_complete = self._primary(), False
            while not is_complete:
                at = self._at
                result = self._postfix(result, start)
                is_complete = self._at == at
        self._depth -= 1
        return result

    def _is(self, test: Callable[[Value], bool], subject: Expression) -> tuple[bool, Expression]:
        """Whether to read the subject as passing the test, and what stands for it in that reading."""
        if not self._room or isinstance(subject, expr.Fault):
            return not self._room, subject
        if isinstance(subject, expr.Known):
            return test(subject.value), subject
        if (choice := next(self._choices, None)) is None:
            raise Undecided(subject, test)
        return choice, expr.Chosen(subject.place)

    def _postfix(self, left: Expression, start: int) -> Expression:
        """`left` with the next item, if that attaches to it."""
        match item := self._peek():
            case tree.Power():
                return self._power(left, item, start)
            case tree.Operator("∁"):
                self._at += 1
                return expr.Complement(left, self._since(start))
            case tree.Brackets("("):
                applies, left = self._is(is_mapping, left)
                if applies:
                    misfit = self._misfit()
                    self._at += 1
                    return expr.Apply(left, self._scope.atom(item), misfit, self._since(start))
            case tree.Operator("*" | "+" as sign):
                is_infix = False
                if _is_operand(self._peek(1)):
                    is_infix, left = self._is(is_number, left)
                if not is_infix:
                    misfit = partial(
                        mistakes.number_repeated, self._items, self._at, tuple(self._scope.path), self._names
                    )
                    self._at += 1
                    return expr.Repeat(left, sign, misfit, self._since(start))
        return left

    def _letter(self, power: tree.Power) -> str | None:
        """R or c, for an exponent that stands for reversal or complement."""
        match power.exponent:
            case tree.Name("R"):
                return "R"
            case tree.Name("c" | "C" as name) if name not in self._names and not power.negative:
                return "c"
        return None

    def _power(self, left: Expression, power: tree.Power, start: int) -> Expression:
        """Exponents on exponents group to the right, as in 2^3^2."""
        own = self._at
        self._at += 1
        if letter := self._letter(power):
            kind = expr.Reverse if letter == "R" else expr.Complement
            return kind(left, self._since(start))
        exponent, higher = self._scope.atom(power.exponent), self._peek()
        if isinstance(higher, tree.Power) and not self._letter(higher) and not power.negative:
            exponent = self._power(exponent, higher, own)
        return expr.Power(left, exponent, power.negative, self._since(start))

    def _is_language_of(self, name: tree.Name, following: tree.Item | None) -> bool:
        """L(G) is G, even where L is a name, unless that is a mapping's."""
        if not opens_language_of(name, following):
            return False
        if "L" not in self._names:
            return True
        match following:
            case tree.Brackets(_, [tree.Phrase([tree.Name(inner)])]) if inner in self._names:
                return isinstance(self._names[inner].value, Language) and not is_mapping(
                    self._names["L"].value
                )
        return False

    def _primary(self) -> Expression:
        item, following = self._items[self._at], self._peek(1)
        assert isinstance(item, tree.Atom)
        self._at += 1
        if not isinstance(item, tree.Name):
            return self._scope.atom(item)
        if isinstance(following, tree.Brackets) and self._is_language_of(item, following):
            self._at += 1
            return expr.Group(self._scope.atom(following), item.place.to(following.place))
        if item.text in self._names or item.text in CONSTANTS:
            return self._scope.atom(item)
        if command := table.find(item.text):
            return self._call(command)
        has_arguments = self._at == 1 and _is_operand(following)
        return expr.Fault(
            mistakes.unknown_name(item, self._names, self._scope.path, has_arguments), item.place
        )

    def _attached_arguments(self, command: Command) -> list[Expression]:
        """Those of `regex "a"` and of `cyk(G, w)`, which no operator after them belongs to."""
        name, first = self._items[self._at - 1], self._peek()
        if command.operand and isinstance(first, tree.Text):
            self._at += 1
            return [self._scope.atom(first)]
        if isinstance(first, tree.Brackets) and _is_round(first) and first.place.start == name.place.end:
            self._at += 1
            return [self._scope.expression(each) for each in first.items]
        return []

    def _argument(self, level: int, owed: int, room: bool) -> Expression:
        saved = self._owed, self._room
        self._owed, self._room = self._owed + max(0, owed), self._room or room
        self._calling += 1
        argument = self._binary(level)
        self._calling -= 1
        self._owed, self._room = saved
        return argument

    def _call(self, command: Command) -> Expression:
        start = self._at - 1
        if not self._calling:
            self._last = command
        arguments, options, upto = self._attached_arguments(command), dict[str, Expression](), None
        most = command.required if self._owed else len(command.parameters)
        # In `save lalr G "f.svg"`, the file name is no word for lalr.
        takes_file = table.FILE in command.parameters and _is_file_name(self._items[-1])
        wanted = len(command.parameters) if takes_file else command.required
        while True:
            item, count = self._peek(), len(arguments)
            if isinstance(item, tree.Option) and (option := command.option(item.name)):
                options[item.name] = self._option(option, item.value)
                self._at += 1
            elif command.upto != "never" and upto is None and self._operator("upto"):
                upto = self._argument(1, owed=0, room=count < most)
            elif _is_operand(item) and count < most:
                arguments.append(self._argument(0, owed=wanted - count - 1, room=count + 1 < most))
            else:
                return self._checked(expr.Call(command, arguments, options, upto, self._since(start)))

    def _checked(self, call: expr.Call) -> Expression:
        item = self._peek()
        if isinstance(item, tree.Option) and self._depth == 1 and item.name not in ("budget", "split"):
            error: CflangError | None = self._left_over()
        else:
            error = mistakes.misused(call, item)
        return expr.Fault(error, call.place, call.arguments) if error else call

    def _option(self, option: table.Option, value: tree.Atom) -> Expression:
        """A bare name or number is text where text is wanted, as in order=left, over=01 and start=S."""
        if isinstance(value, tree.Name):
            bare = value.text
        elif isinstance(value, tree.Number):
            bare = value.digits
        else:
            return self._scope.atom(value)
        is_free = bare not in self._names
        if option.choices:
            is_text = is_free or bare in option.choices
        else:
            is_text = option.shape != "n" and (is_free or option.name == "start")
        return word(bare, value.place) if is_text else self._scope.atom(value)


def opens_language_of(name: tree.Name, following: tree.Item | None) -> bool:
    """The L of L(G) needs no value."""
    return (
        name.text == "L"
        and following is not None
        and _is_round(following)
        and following.place.start == name.place.end
    )
