"""Expressions to values."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from math import inf
from typing import TYPE_CHECKING

from cflang.core.errors import CflangError, Place, nearest
from cflang.core.limits import check
from cflang.core.phrases import listed
from cflang.core.verdict import Verdict
from cflang.formats.spelling import unquote
from cflang.lang import comparisons, library, operators, table
from cflang.lang.coercion import as_language, as_number, as_text, as_words
from cflang.lang.literals import read_literal
from cflang.lang.parser import parse
from cflang.lang.syntax import Brackets, Broken, Expression, Item, Option, Phrase, Power, Show, Token
from cflang.lang.table import Call, Command
from cflang.lang.values import Morphism, Outcome, Value, WordSet, WordValue, noun, verdict_of
from cflang.render import inline
from cflang.render.document import Block

if TYPE_CHECKING:
    from cflang.lang.interpreter import Interpreter

CONSTANTS: dict[str, Value] = {
    **dict.fromkeys(["ε", "eps", "epsilon"], WordValue(())),
    **dict.fromkeys(["true", "yes"], Verdict(True, "")),
    **dict.fromkeys(["false", "no"], Verdict(False, "")),
    **dict.fromkeys(["∞", "infinite"], inf),
    "∅": WordSet(()),
    "none": None,
}
# What people call things that have another name here.
_OTHER_NAMES = {
    "chomsky": "cnf", "greibach": "gnf", "parse": "tree", "accepts": "member?", "accepts?": "member?", "ls": "env",
    "simplify": "trim", "derivation": "derive", "cky": "cyk", "generate": "words", "show": "info", "import": "use",
    "union": "G ∪ H", "reverse": "G^R", "star": "G*", "concat": "G · H", "intersect": "G ∩ H", "cfg": "grammar",
    "equal?": "G == H", "equivalent?": "G == H", "exit": "quit", "q": "quit", "open": "load", "export": "save",
}  # fmt: skip
_LEVELS = (("..",), ("∪", "−", "+"), ("∩",), ("·", "*"))


@contextmanager
def blamed_on(place: Place) -> Iterator[None]:
    try:
        yield
    except CflangError as error:
        raise error.at(place) from None


def evaluate(expression: Expression, interpreter: Interpreter) -> Outcome:
    if isinstance(expression, Phrase):
        return _PhraseReader(expression, interpreter).whole()
    with blamed_on(expression.place):
        if expression.operator == "not":
            return comparisons.negate(evaluate(expression.operands[0], interpreter))
        operands = (partial(evaluate, operand, interpreter) for operand in expression.operands)
        return comparisons.connect(expression.operator, operands)


def _unknown_name(token: Token, interpreter: Interpreter, has_arguments: bool) -> CflangError:
    name, commands = token.text, [each.name for each in table.commands()]
    what = (
        f"there is no command `{name}`" if has_arguments or name.endswith("?") else f"`{name}` has no value"
    )
    if name + "?" in commands:
        hint = f"questions end in a question mark: {name}?"
    elif name.rstrip("?") in commands:
        hint = f"`{name[:-1]}` has no question mark"
    elif name == "steps":
        hint = "`steps` goes at the start of the statement"
    elif name == "_":
        hint = "_ is the last result, and there has been none"
    elif name.lower() in _OTHER_NAMES and (has_arguments or name in ("exit", "ls")):
        hint = f"did you mean {_OTHER_NAMES[name.lower()]}?"
    elif name in library.entries():
        hint = f"bring it in first: use {name}"
    elif guess := nearest(name, [*commands, "steps", "assert", "print", "use", "upto", *interpreter.names]):
        hint = f"did you mean {guess}?"
    elif name.islower() and not has_arguments:
        hint = f'a word goes in quotes: "{name}"'
    else:
        hint = (
            "`help` lists the commands"
            if has_arguments
            else f"bind it first: {name} = grammar <S -> aSb | ε>"
        )
    return CflangError(what, hint, token.place)


def _bare_word(expression: Expression, interpreter: Interpreter) -> WordValue | None:
    """The word that `ab` or `01` stands for in braces, as on a blackboard."""
    text = expression.place.text.strip()
    if (
        re.fullmatch(r"[^\W_]+", text)
        and text not in interpreter.names
        and text not in (*CONSTANTS, "λ", "ϵ")
    ):
        return WordValue.typed(text)
    return None


class _PhraseReader:
    """Groups a phrase by precedence as it evaluates it: a command takes as many operands as it declares."""

    def __init__(self, phrase: Phrase, interpreter: Interpreter) -> None:
        self.items, self.at, self.interpreter = list(phrase.items), 0, interpreter
        self.note = interpreter.note
        self.owed = 0  # arguments that enclosing commands still need
        self.depth = 0
        self.last: Command | None = None
        match self.items:  # (G == H) upto 12
            case [Brackets("(", [Phrase(inner, _)]), Token(_, "upto"), *_]:
                self.items[:1] = inner

    def peek(self) -> Item | None:
        return self.items[self.at] if self.at < len(self.items) else None

    def operator(self, *texts: str) -> Token | None:
        item = self.peek()
        if isinstance(item, Token) and item.text in texts and item.kind not in ("NAME", "STRING"):
            self.at += 1
            return item
        return None

    def operand_follows(self) -> bool:
        item = self.peek()
        operands = ("NAME", "NUMBER", "STRING", "CONSTANT", "LITERAL", "COMPLEMENT")
        return isinstance(item, Brackets) or (isinstance(item, Token) and item.kind in operands)

    def since(self, start: int) -> Place:
        return self.items[start].place.to(self.items[self.at - 1].place)

    def whole(self) -> Outcome:
        outcome = self.binary()
        while sign := self.operator(*comparisons.COMPARISONS):
            right = self.binary()
            bounds: dict[str, int] = {}
            while True:
                item = self.peek()
                if self.operator("upto"):
                    bounds["upto"] = self.number()
                elif isinstance(item, Option) and item.name == "budget":
                    self.at += 1
                    with blamed_on(item.place):
                        bounds["budget"] = as_number(self.atom(item.value).value)
                else:
                    break
            with blamed_on(self.since(0)):
                call = Call(self.interpreter, self.since(0))
                outcome = comparisons.compare(call, sign.text, outcome.value, right.value, bounds)
        if (item := self.peek()) is not None:
            raise self.left_over(item, outcome.value)
        return outcome

    def left_over(self, item: Item, value: Value) -> CflangError:
        last, first, before = self.last, self.items[0], self.items[self.at - 1]
        if isinstance(item, Option):
            known = [option.name for option in last.options] if last else []
            guess = nearest(item.name, known)
            hint = (
                f"did you mean {guess}?"
                if guess
                else f"it has {listed(known)}"
                if known
                else "to compare, write =="
            )
            what = (
                f"`{last.name}` has no option `{item.name}`" if last else f"`{item.name}=` cannot stand here"
            )
            return CflangError(what, hint, item.place)
        if isinstance(item, Token) and item.text == "upto":
            what = f"`{last.name}` takes no `upto`" if last else "`upto` has no question to bound"
            return CflangError(what, "to list words, write: words L upto 6", item.place)
        if (
            isinstance(first, Token)
            and first.kind == "NAME"
            and self.at == 1
            and first.text not in self.interpreter.names
        ):
            if not last:
                return _unknown_name(first, self.interpreter, has_arguments=True)
        elif isinstance(first, Token) and first.text in self.interpreter.names and table.find(first.text):
            what = f"`{first.text}` is your own name for {noun(self.interpreter.names[first.text].value)}"
            return CflangError(
                f"{what}, which hides the command", f'to get it back: forget "{first.text}"', first.place
            )
        if isinstance(before, Token) and before.kind == "POSTFIX":
            hint = (
                f"{before.text} repeats what is before it; union is ∪ (also |), and concatenation · (also .)"
            )
        elif isinstance(item, Token) and item.kind == "NAME" and item.text not in self.interpreter.names:
            guess = nearest(item.text, ["upto", "in", "and", "or"])
            hint = (
                f"a command goes first: {item.text} …"
                if table.find(item.text)
                else f"did you mean {guess}?" * bool(guess)
            )
            hint = "write upto as one word" if item.text == "up" else hint
        elif isinstance(value, Morphism):
            hint = "to apply it, write h(L)"
        else:
            hint = "" if last else "for concatenation write · (also .); between statements write ;"
        hint = hint or (f"it is written: {last.usage}" if last else "")
        what = (
            f"`{last.name}` has all its arguments before this"
            if last
            else "an operator is missing before this"
        )
        return CflangError(what, hint, item.place)

    def number(self) -> int:
        start = self.at
        value = self.binary(1).value
        with blamed_on(self.since(start)):
            return as_number(value)

    def binary(self, level: int = 0) -> Outcome:
        if level == len(_LEVELS):
            return self.unary()
        start = self.at
        outcome = self.binary(level + 1)
        while sign := self.operator(*_LEVELS[level]):
            if not self.operand_follows():
                hint = f'a word goes in quotes: "{self.items[self.at - 2].place.text}"{sign.text}'
                raise CflangError(f"a number must follow `{sign.text}`", hint, sign.place)
            right = self.binary(level + 1)
            with blamed_on(self.since(start)):
                outcome = operators.infix(sign.text, outcome.value, right.value, self.note)
        return outcome

    def unary(self) -> Outcome:
        start = self.at
        self.depth += 1
        check("nesting", self.depth, "this expression")
        if self.operator("¬"):
            operand = self.unary()
            with blamed_on(self.since(start)):
                if verdict_of(operand.value):
                    outcome = comparisons.negate(operand)
                else:
                    outcome = operators.complement(as_language(operand.value), None, self.note)
        else:
            outcome = self.primary()
            while following := self.postfix(outcome.value, start):
                outcome = following
        self.depth -= 1
        return outcome

    def postfix(self, value: Value, start: int) -> Outcome | None:
        item = self.peek()
        with blamed_on(self.items[start].place.to((item or self.items[-1]).place)):
            if isinstance(item, Power):
                self.at += 1
                exponent = item.exponent
                if isinstance(exponent, Brackets) and len(exponent.items) == 1:  # ^{…} as in LaTeX
                    exponent = exponent._replace(opening="(")
                if exponent.place.text.strip("{}") in ("R", "ᴿ"):
                    return operators.reverse(value)
                times = self.atom(exponent).value
                return operators.power(value, -times if item.negative and isinstance(times, int) else times)
            if isinstance(item, Brackets) and item.opening == "(" and isinstance(value, Morphism):
                self.at += 1
                return operators.apply(value, self.atom(item).value, self.note)
            if not operators.is_number(value) and (sign := self.operator("*", "+")):
                return operators.repeat(value, sign.text)
        return None

    def primary(self) -> Outcome:
        item = self.items[self.at]
        assert isinstance(item, Token | Brackets)
        self.at += 1
        if isinstance(item, Token) and item.kind == "NAME" and item.text not in self.interpreter.names:
            if item.text not in CONSTANTS and (command := table.find(item.text)):
                return self.call(command)
            if item.text not in CONSTANTS:
                raise _unknown_name(item, self.interpreter, self.at == 1 and self.operand_follows())
        return self.atom(item)

    def atom(self, item: Token | Brackets) -> Outcome:
        with blamed_on(item.place):
            if isinstance(item, Brackets):
                return self.brackets(item)
            if item.kind == "STRING":
                return Outcome(WordValue.typed(unquote(item.text)))
            if item.kind == "NUMBER":
                check("length", len(item.text) * 10, "this number")
                number = 0
                for at in range(0, len(item.text), 4000):  # `int` refuses longer texts
                    number = number * 10 ** len(item.text[at : at + 4000]) + int(item.text[at : at + 4000])
                return Outcome(number)
            if item.kind == "LITERAL":
                value, notes = read_literal(item, self.embedded, self.interpreter.names)
                for note in notes:
                    self.note(note)
                return Outcome(value)
            if item.kind == "NAME" and item.text in self.interpreter.names:
                return self.interpreter.names[item.text]
            if item.text not in CONSTANTS:
                raise _unknown_name(item, self.interpreter, has_arguments=False)
            return Outcome(CONSTANTS[item.text])

    def embedded(self, place: Place) -> Value:
        """The value of an expression inside a literal."""
        match list(parse(place, self.interpreter.names)):
            case [Broken(error)]:
                raise error
            case [Show(expression)]:
                word = _bare_word(expression, self.interpreter) if place.text.strip().isdigit() else None
                with self.interpreter.nested():
                    return word or evaluate(expression, self.interpreter).value
        raise CflangError("an expression is needed here", "", place)

    def brackets(self, item: Brackets) -> Outcome:
        if item.opening == "(":
            if len(item.items) != 1:
                raise CflangError(
                    "round brackets hold one expression", "a list goes in [ ], and a set in { }"
                )
            return evaluate(item.items[0], self.interpreter)
        if item.opening == "[":
            values = [evaluate(each, self.interpreter).value for each in item.items]
            return Outcome(values, partial(_reasons, item.items, values))
        words: list[WordValue] = []
        for each in item.items:
            value = _bare_word(each, self.interpreter) or evaluate(each, self.interpreter).value
            if not isinstance(value, WordValue):
                hint = (
                    "a set with a condition looks like { a^n b^n | n >= 0 }"
                    if as_words(value) is None
                    else ""
                )
                raise CflangError(f"a set holds words, but this is {noun(value)}", hint, each.place)
            words.append(value)
        return Outcome(WordSet(tuple(words)))

    def arguments(self, command: Command) -> tuple[list[tuple[Value, Place]], dict[str, Option], int | None]:
        name, first = self.items[self.at - 1], self.peek()
        given: list[tuple[Value, Place]] = []
        options: dict[str, Option] = {}
        upto = None
        if command.operand and isinstance(first, Token) and first.kind == "STRING":
            given.append((self.atom(first).value, first.place))
            self.at += 1
        elif isinstance(first, Brackets) and first.opening == "(" and first.place.start == name.place.end:
            given += [
                (evaluate(each, self.interpreter).value, each.place) for each in first.items
            ]  # cyk(G, w)
            self.at += 1
        required = sum(not parameter.optional for parameter in command.parameters)
        while True:
            item, start = self.peek(), self.at
            if isinstance(item, Option) and any(option.name == item.name for option in command.options):
                options[item.name] = item
                self.at += 1
            elif command.upto != "never" and upto is None and self.operator("upto"):
                upto = self.number()
            elif self.operand_follows() and len(given) < (required if self.owed else len(command.parameters)):
                owed, self.owed = self.owed, self.owed + max(0, required - len(given) - 1)
                given.append((self.binary().value, self.since(start)))
                self.owed = owed
            else:
                return given, options, upto

    def call(self, command: Command) -> Outcome:
        start = self.at - 1
        given, options, upto = self.arguments(command)
        self.last, call = (
            command,
            Call(self.interpreter, self.since(start), places=[place for _, place in given]),
        )
        usage = f"it is written: {command.usage}"
        if isinstance(item := self.peek(), Option) and self.depth == 1 and item.name != "budget":
            raise self.left_over(item, None)
        if len(given) > len(command.parameters):
            raise CflangError(f"`{command.name}` has too many arguments", usage, given[-1][1])
        if missing := [p for p in command.parameters[len(given) :] if not p.optional]:
            if (item := self.peek()) and isinstance(item, Token) and item.kind == "MINUS":
                usage = "lengths and counts cannot be negative"
            raise CflangError(f"`{command.name}` needs {listed(p.what for p in missing)}", usage, call.place)
        if command.upto == "required" and upto is None:
            raise CflangError(f"`{command.name}` needs a bound", usage, call.place)
        arguments: list[object] = [None] * len(command.parameters)
        for number, (parameter, (value, place)) in enumerate(zip(command.parameters, given)):
            try:
                arguments[number] = parameter.convert(value, call)
            except CflangError as error:
                error.hint = error.hint or usage
                raise error.at(place) from None
        named = {
            option.name: self.option(option, options.get(option.name), call) for option in command.options
        }
        with blamed_on(call.place):
            result = command.run(
                call, *arguments, **named, **({} if command.upto == "never" else {"upto": upto})
            )
        return result if isinstance(result, Outcome) else Outcome(result)

    def option(self, option: table.Option, given: Option | None, call: Call) -> object:
        if given is None:
            return option.default
        value = given.value
        with blamed_on(value.place):
            if isinstance(value, Token) and value.kind in ("NAME", "NUMBER") and option.shape != "n":
                if value.text not in self.interpreter.names or option.name == "start":
                    return option.convert(WordValue.typed(value.text), call)
            if not option.choices:
                return option.convert(self.atom(value).value, call)
            if isinstance(value, Token) and value.kind != "STRING":
                if value.text in option.choices or value.text not in self.interpreter.names:
                    return option.choose(value.text)
            return option.choose(as_text(self.atom(value).value))


def _reasons(expressions: Sequence[Expression], values: Sequence[Value]) -> Iterator[Block]:
    """Under a list of answers, what each rests on."""
    verdicts = [value for value in values if isinstance(value, Verdict) and value.reason]
    if verdicts and len(verdicts) == len(values):
        rows = (
            (" ".join(each.place.text.split()), verdict, verdict.reason)
            for each, verdict in zip(expressions, verdicts)
        )
        yield inline.table(["question", "answer", "why"], rows)
