"""Running a sheet: once with no answers, to learn its checks and find its own faults, then for each submission."""

from __future__ import annotations

import os
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, nullcontext, suppress
from pathlib import Path

from cflang.core.errors import CflangError, LimitError, Place, Unavailable, Unreadable
from cflang.core.language import Language
from cflang.core.languages.combination import Combination
from cflang.core.limits import limited
from cflang.core.names import Namer
from cflang.core.setbuilder.value import SetBuilder
from cflang.explain.verdicts import reason
from cflang.formats.files import read_text
from cflang.grading.confinement import OutOfTime, time_limit
from cflang.grading.foresight import (
    answers_asked,
    files_loaded,
    names_at,
    require_a_question,
    require_known_names,
)
from cflang.grading.marks import Check, Mark
from cflang.grading.names import Names
from cflang.grading.sharing import Settled, Sharing, forget_earlier_proofs
from cflang.lang.evaluator import evaluate
from cflang.lang.interpreter import Interpreter, as_user_error
from cflang.lang.mistakes import GroupingError
from cflang.lang.results import Result
from cflang.lang.session import Emit, Quit
from cflang.lang.values import Outcome, Value, verdict_of
from cflang.syntax.script import tree

# A statement, and which time this is that it runs.
Turn = tuple[str, int, int]
Step = tree.Bind | tree.Show | tree.Assert | tree.Check
Answers = Mapping[str, Outcome | Unavailable]
Report = Callable[[int, Mark | None], None]


class _Run(Interpreter):
    """One pass through the sheet, in which a statement that fails costs only what depends on it."""

    def __init__(self, sheet: Sheet) -> None:
        super().__init__(sheet.limits, sheet.encoding)
        self.sheet, self.folder = sheet, sheet.path.parent
        self.names: Names = Names()
        self._times: Counter[tuple[str, int]] = Counter()

    def whole(self, statements: Iterable[tree.Statement]) -> None:
        def listen(result: Result) -> None:
            if result.error:
                raise result.error

        with suppress(Quit):
            for statement in statements:
                self.attempt(statement, listen)

    def execute(self, statement: tree.Statement, emit: Emit) -> None:
        if isinstance(statement, tree.For | tree.Use | tree.Broken):
            super().execute(statement, emit)
        elif not isinstance(statement, tree.Print):
            self._times[spot := (statement.place.file, statement.place.start)] += 1
            self.step(statement, (*spot, self._times[spot]))

    def step(self, statement: Step, turn: Turn) -> None:
        raise NotImplementedError

    def result_of(self, statement: tree.Statement, timer: AbstractContextManager[None]) -> Result:
        results: list[Result] = []
        with timer:
            Interpreter.execute(self, statement, results.append)
        return results[0]


def _bound_name(statement: tree.Statement) -> str | None:
    if isinstance(statement, tree.Bind):
        return statement.name
    return "_" if isinstance(statement, tree.Show) else None


class _Rehearsal(_Run):
    def path(self, name: str, writing: bool = False) -> Path:
        path = super().path(name, writing)
        if not writing and os.path.isfile(path):
            self.sheet.files[path] = name
        return path

    def answer(self, name: str, options: Mapping[str, str]) -> Outcome:
        self.sheet.asked.setdefault(name, {}).update(options)
        raise Unavailable(f"this depends on the answer {name}, which a loop of a sheet may not")

    def step(self, statement: Step, turn: Turn) -> None:
        if isinstance(statement, tree.Check):
            label = f"{statement.label} ({self.loop})" if self.loop else statement.label
            question = " ".join(statement.expression.place.text.split())
            self.feedback(statement)  # a misspelt level is the sheet's fault, whatever is handed in
            self.sheet.checks[turn] = Check(self.sheet.labels.fresh(label), self.points(statement), question)
        try:
            result = self.result_of(statement, nullcontext())
        except Unavailable:
            self._look_ahead(statement.expression)
            if isinstance(statement, tree.Check):
                require_a_question(statement.expression, self.names)
            if name := _bound_name(statement):
                self.sheet.dependent.add(name)
                self.names.fail(
                    name, Unavailable("this depends on an answer, which a loop of a sheet may not")
                )
            return
        self.sheet.notes += [f"{turn[0]}:{statement.place.line}: {note}" for note in result.notes]
        if result.statement == "assert" and result.status:
            verdict = verdict_of(result.outcome.value)
            why = f": {reason(verdict)}" if verdict and verdict.reason else ""
            raise CflangError(f"the sheet's own assertion fails{why}", result.label)
        if not isinstance(statement, tree.Check):
            self.sheet.known[turn] = result.outcome

    def _look_ahead(self, expression: tree.Expression) -> None:
        """Evaluation stopped at an answer, so find the misspelt names, the answers and the files after it."""
        require_known_names(expression, self.names)
        for request in answers_asked(expression):
            with suppress(Unavailable):
                evaluate(request, self)
        for call in files_loaded(expression, self.names):
            # Only a name in quotes is sure to be the whole argument.
            with suppress(Unavailable if isinstance(call.items[1], tree.Text) else CflangError):
                evaluate(call, self)


def _parts_without_grammar(language: Language) -> Iterator[Language]:
    if isinstance(language, SetBuilder | Combination):
        yield language
        for operand in language.operands:
            yield from _parts_without_grammar(operand)


class _Marking(_Run):
    def __init__(
        self, sheet: Sheet, answers: Answers, seconds: float, report: Report, sharing: Sharing | None
    ) -> None:
        super().__init__(sheet)
        self.is_marking = True
        self._answers, self._seconds, self._report = answers, seconds, report
        self._handed_in = {name: each.value for name, each in answers.items() if isinstance(each, Outcome)}
        self._remarks: list[str] = []  # terminals that only one side has, which are often slips of notation
        self._numbers = {turn: number for number, turn in enumerate(sheet.checks)}
        self._sharing = sharing
        self._is_repeatable = True  # until memory runs out, or a bug shows
        self._asked: set[str] = set()  # by the statement that is running
        self._sources: dict[str, frozenset[str]] = {}  # for each name, the answers that its value came from

    def _answers_used(self) -> frozenset[str]:
        """By the statement that is running, directly or through names."""
        through_names = (self._sources.get(name, ()) for name in self.names.looked_up)
        return frozenset(self._asked).union(*through_names)

    def answer(self, name: str, options: Mapping[str, str]) -> Outcome:
        self._asked.add(name)
        found = self._answers.get(name) or Unavailable(f"there is no answer {name}")
        if isinstance(found, Unavailable):
            raise Unavailable(found.message, found.undecided)
        return found

    def handed_in_as(self, value: Value) -> str:
        return next((name for name, each in self._handed_in.items() if each is value), "")

    def permit_solving(self, what: str, language: Language) -> None:
        """Else the exercise's own set-builder, handed in, would pass a check such as `cnf? G`."""
        used = [self._handed_in[name] for name in self._answers_used() if name in self._handed_in]
        if any(part in used for part in _parts_without_grammar(language)):
            raise CflangError(f"this check would have to {what}, which is the answer's own job")

    def _is_the_sheets(self, error: CflangError, statement: tree.Statement) -> bool:
        """Whether nothing at the place of the error depends on an answer."""
        place = error.read if isinstance(error, GroupingError) else error.place
        return place is not None and self.sheet.dependent.isdisjoint(names_at(place, statement))

    def _attempt(self, statement: tree.Statement) -> Outcome | Unavailable:
        self._asked.clear()
        self.names.looked_up.clear()
        if self.running:  # a file that the sheet uses has names of its own, which are not followed
            self._asked.update(self._answers)
        if self._sharing:
            forget_earlier_proofs()
        try:
            result = self.result_of(statement, time_limit(self._seconds))
            self._remarks = [note for note in result.notes if note.startswith("only ")]
            return result.outcome
        except OutOfTime:
            return Unavailable("this did not finish within the time limit", undecided=True)
        except Exception as failure:
            if isinstance(error := as_user_error(failure), Unavailable):
                return error
            if error is not failure:
                self._is_repeatable = False
            if isinstance(error, Unreadable):
                return Unavailable(f"the work cannot be read: {error}")
            if (
                error is failure
                and not isinstance(error, LimitError)
                and self._is_the_sheets(error, statement)
            ):
                raise
            if isinstance(error, GroupingError):
                return Unavailable(f"an answer is not the kind of value that fits `{error.read.text}` here")
            # A limit or a bug says nothing about the answer.
            return Unavailable(error.message, isinstance(error, LimitError) or error is not failure)

    def step(self, statement: Step, turn: Turn) -> None:
        if isinstance(statement, tree.Check) and turn in self._numbers:
            self._check(statement, self._numbers[turn])
            return
        name = _bound_name(statement)
        found: Outcome | Unavailable | None = self.sheet.known.get(turn)
        if not found:
            found = self._attempt(statement)
            if name:
                self._sources[name] = self._answers_used()
        if name and isinstance(found, Unavailable):
            self.names.fail(name, found)
        elif name and isinstance(found, Outcome):
            self.names[name] = found
        self._report(-1, None)

    def _check(self, statement: tree.Check, number: int) -> None:
        if self._sharing and number in self._sharing.known:
            return
        found = self._attempt(statement)
        mark = _mark(found, self._remarks)
        self._report(number, mark)  # so that the mark stands, whatever becomes of the hint
        is_wanted = mark.status == "wrong" and self.feedback(statement) == "hint"
        if is_wanted and isinstance(found, Outcome) and (hint := self._hint(found)):
            mark = mark._replace(feedback=f"{mark.feedback}. Hint: {hint}")
            self._report(number, mark)
        if self._sharing and self._is_repeatable:
            self._sharing.offer(Settled(number, self._answers_used(), mark))

    def _hint(self, outcome: Outcome) -> str:
        with suppress(OutOfTime, LimitError, MemoryError), time_limit(self._seconds), limited(self.limits):
            return outcome.hint(list(self._handed_in.values())) if outcome.hint else ""
        return ""


def _mark(found: Outcome | Unavailable, remarks: list[str]) -> Mark:
    """Only the reason and the witness go to the student: a parse tree would give the sheet's grammar away."""
    if isinstance(found, Unavailable):
        return Mark("review" if found.undecided else "unusable", found.message)
    verdict = verdict_of(found.value)
    assert verdict is not None
    if verdict.value is None:
        return Mark("review", reason(verdict, with_advice=False))
    return (
        Mark("right", reason(verdict))
        if verdict.value
        else Mark("wrong", "; ".join([reason(verdict), *remarks]), verdict.witness)
    )


class Sheet:
    """`asked` has the names of the answers, each with how to read it. `known` has what needs no answer."""

    def __init__(self, path: Path, limits: dict[str, int], encoding: str | None) -> None:
        self.path, self.limits, self.encoding = path, limits, encoding
        self.first_limits = dict(limits)  # before any that the sheet sets
        text, notes = read_text(path, str(path), encoding)
        self.notes = list(notes)
        self._statements: list[tree.Statement] = []
        self.asked: dict[str, dict[str, str]] = {}
        self.checks: dict[Turn, Check] = {}
        self.files: dict[Path, str] = {}  # those that it reads, each as it names it
        self.dependent = {"answer"}
        self.known: dict[Turn, Outcome] = {}
        self.labels = Namer(["submission", "score", "max_score", "review", "notes"])
        rehearsal, began = _Rehearsal(self), time.monotonic()
        rehearsal.whole(self._remembered(rehearsal.statements(Place.whole(text, str(path)))))
        self.limits, self.seconds = rehearsal.limits, time.monotonic() - began
        if not self.checks:
            raise CflangError(
                f"{path} has no checks", 'a check looks like: check "language" points=2: G == Ref upto 12'
            )
        if not self.asked:
            raise CflangError(f"{path} asks for no answer", 'add a line such as: G = answer "G"')

    @property
    def points(self) -> float:
        return round(sum(check.points for check in self.checks.values()), 6)

    def _remembered(self, statements: Iterable[tree.Statement]) -> Iterator[tree.Statement]:
        """The sheet is parsed once, for all submissions."""
        for statement in statements:
            self._statements.append(statement)
            yield statement

    def mark(self, answers: Answers, seconds: float, report: Report, sharing: Sharing | None = None) -> None:
        """`report` hears of each statement as it ends, with the number and the mark if it is a check.

        It hears of a check again if a hint is added to its mark.
        """
        _Marking(self, answers, seconds, report, sharing).whole(self._statements)
