"""The command table. Argument checks, `help`, completion and the reference all come from one declaration."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from typing import Literal, NamedTuple

from cflang.core.errors import CflangError, Place, nearest
from cflang.core.grammar.value import Grammar
from cflang.core.language import Decidable, Language
from cflang.core.languages.convert import to_grammar
from cflang.core.words import Word
from cflang.core.working import Worked
from cflang.lang.coercion import as_alphabet, as_language, as_number, as_text, as_word
from cflang.lang.session import Session
from cflang.lang.values import Outcome, Value
from cflang.phrases import listed

# The modules of cflang.lang.commands, with their titles. They are imported in turn until a name is found.
AREAS = {
    "transform": "Transform a grammar",
    "parse": "Parse a word",
    "decide": "Decidable questions",
    "inspect": "Inspect",
    "convert": "Convert",
    "machines": "Machines",
    "words": "Words",
    "questions": "Undecidable questions",
    "pumping": "Pumping",
    "parsers": "Deterministic parsing",
    "handwork": "Check your working",
    "diagnosis": "Mend a wrong answer",
    "files": "Files",
    "grading": "Grading",
    "session": "The session",
}


@dataclass
class Call:
    """What a command may know beyond its arguments."""

    interpreter: Session
    place: Place
    alphabet: tuple[str, ...] = ()  # of the first language among the arguments
    places: list[Place] = field(default_factory=list)  # of the arguments
    outcomes: list[Outcome] = field(default_factory=list)  # the arguments before conversion
    at_blanks: bool = False  # whether only blanks part the terminals of a word

    def note(self, text: str) -> None:
        self.interpreter.note(text)

    def grammar(self, language: Language) -> Worked[Grammar]:
        """Also for a set-builder or a combination, if it is shown to be context-free."""
        if not isinstance(language, Decidable):
            return to_grammar(language)
        from cflang.core.questions.conversions import required_grammar

        self.interpreter.permit_solving(
            "find a grammar or a machine for a language that has none written", language
        )
        return required_grammar(language)

    def with_rules(self, language: Language) -> Language:
        """The language as it is, if it has rules or moves, and else its grammar, with a note."""
        if not isinstance(language, Decidable):
            return language
        grammar = self.grammar(language).value
        self.note("this language was given without rules, so this is about those that `grammar` finds for it")
        return grammar


class Parameter(NamedTuple):
    name: str
    what: str
    convert: Callable[[Value, Call], object]
    optional: bool = False


class Option(NamedTuple):
    name: str
    summary: str
    choices: Sequence[str] = ()
    convert: Callable[[Value, Call], object] = lambda value, _: as_number(value)
    default: object = None
    shape: str = "n"

    @property
    def usage(self) -> str:
        return f"{self.name}={'|'.join(self.choices) or self.shape}"

    @property
    def meaning(self) -> str:
        return self.summary if self.default is None else f"{self.summary}; by default {self.default}"

    def choose(self, text: str) -> str:
        text = text.removesuffix("most")  # order=rightmost
        if text not in self.choices:
            guess = nearest(text, self.choices)
            hint = f"did you mean {guess}?" if guess else f"it can be {listed(self.choices, 'or')}"
            raise CflangError(f"{self.name} cannot be {text}", hint)
        return text


def choice(name: str, summary: str, *choices: str) -> Option:
    """An option whose first choice is its default."""
    return Option(name, summary, choices, default=choices[0])


@dataclass(frozen=True)
class Command:
    name: str
    parameters: Sequence[Parameter]
    options: Sequence[Option]
    upto: Literal["never", "optional", "required"]
    operand: bool  # whether `name "text"` is a single operand
    example: str
    run: Callable[..., Outcome | Value]

    @property
    def area(self) -> str:
        return self.run.__module__.rpartition(".")[2]

    @property
    def is_pure(self) -> bool:
        """Whether its result depends on its arguments alone."""
        return self.area not in ("files", "session") and self.name not in ("play", "answer")

    @property
    def required(self) -> int:
        return sum(not parameter.optional for parameter in self.parameters)

    def option(self, name: str) -> Option | None:
        return next((option for option in self.options if option.name == name), None)

    def arguments(self, call: Call) -> list[object]:
        """Those of the call, each converted for its parameter, and None for each that was left out."""
        arguments: list[object] = [None] * len(self.parameters)
        for number, (parameter, given, place) in enumerate(zip(self.parameters, call.outcomes, call.places)):
            try:
                arguments[number] = parameter.convert(given.value, call)
            except CflangError as error:
                error.hint = error.hint or f"it is written: {self.usage}"
                raise error.at(place) from None
        return arguments

    @property
    def paragraphs(self) -> list[str]:
        """The docstring: a one-line summary, then any details."""
        return [" ".join(text.split()) for text in (self.run.__doc__ or "").split("\n\n")]

    @property
    def usage(self) -> str:
        names = [f"[{p.name}]" if p.optional else p.name for p in self.parameters]
        return " ".join(
            [self.name, *names, *{"optional": ["[upto n]"], "required": ["upto n"]}.get(self.upto, [])]
        )


_COMMANDS: dict[str, Command] = {}
Function = Callable[..., Outcome | Value]


def command(
    name: str,
    *declared: Parameter | Option,
    example: str,
    upto: Literal["never", "optional", "required"] = "never",
    operand: bool = False,
) -> Callable[[Function], Function]:
    """Declare a command. Its function gets the call, the converted arguments, then options by name.

    One that takes a word also has the option `split`, which goes into the conversion and not to the function.
    """

    def register(function: Function) -> Function:
        parameters = [each for each in declared if isinstance(each, Parameter)]
        options = [each for each in declared if isinstance(each, Option)]
        if any(parameter.convert is _word for parameter in parameters):
            options.append(SPLIT)
        _COMMANDS[name] = Command(name, parameters, options, upto, operand, example, function)
        return function

    return register


def find(name: str) -> Command | None:
    for area in AREAS:
        if name in _COMMANDS:
            break
        import_module(f"cflang.lang.commands.{area}")
    return _COMMANDS.get(name)


def commands() -> Iterator[Command]:
    find("")
    return (each for area in AREAS for each in _COMMANDS.values() if each.area == area)


def _language(value: Value, call: Call) -> Language:
    language = as_language(value, call.alphabet)
    call.alphabet = call.alphabet or language.alphabet
    return language


def _grammar(value: Value, call: Call) -> Grammar:
    return to_grammar(call.with_rules(_language(value, call))).value


def _word(value: Value, call: Call) -> Word:
    return as_word(
        value, call.alphabet, call.note, call.at_blanks, call.outcomes[0].value, call.places[0].text
    )


LANGUAGE = Parameter("L", "a language", _language)
GRAMMAR = Parameter("G", "a grammar", _grammar)
WORD = Parameter("w", "a word", _word)
SPLIT = choice(
    "split", "cut the word into the longest terminals that fit, or only at blanks", "longest", "blanks"
)
NUMBER = Parameter("n", "a number", lambda value, _: as_number(value))
TEXT = Parameter('"text"', "text in quotes", lambda value, _: as_text(value))
FILE = Parameter('"file"', "a file name in quotes", TEXT.convert, optional=True)
ANYTHING = Parameter("X", "a value", lambda value, _: value)
OVER = Option(
    "over",
    "the alphabet, as a word or a set; by default the language's own",
    convert=lambda value, call: as_alphabet(value, call.alphabet),
    shape='"ab"',
)
