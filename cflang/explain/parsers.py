"""LL and LR parsers laid out: tables, item sets, traces and conflicts."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence

from cflang.core.facts.machines import ParserRun
from cflang.core.grammar.shape import is_large
from cflang.core.grammar.value import Grammar, Variable
from cflang.core.limits import check
from cflang.core.parsing.ll import LLStep, input_reaching, ll1_conflicts, ll1_steps, ll1_table
from cflang.core.parsing.lookahead import END, end_marker
from cflang.core.parsing.lr import Action, LRAutomaton, LRStep, lr_steps
from cflang.core.parsing.settling import SettledAutomaton
from cflang.core.verdict import Verdict
from cflang.core.words import Word
from cflang.explain.conflicts import choices, item_text
from cflang.explain.inline import aside, form, gap_for, joined, line, symbol_span, table
from cflang.explain.precedence import settled_blocks, settled_data
from cflang.phrases import listed
from cflang.render.document import Arc, Block, Flow, Graph, Line, Span, Table, Vertex

Trace = tuple[Verdict, Callable[[], Table], Callable[[], object]]
_SHOWN = 30  # symbols of a stack or of the input in one row of a trace
_LISTED = 10  # conflicts, under the answer to a question
_MOST_CELLS = 20_000  # of a table that is shown with its empty cells


class _View:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar, self.end = grammar, end_marker(grammar)
        self.terminals = (*grammar.alphabet, END)
        self.is_large = is_large(grammar)
        self._gap = gap_for((*grammar.variables, *grammar.alphabet))

    def terminal(self, terminal: str) -> Line:
        return (symbol_span(terminal or self.end),)

    def remaining(self, word: Word, position: int) -> Line:
        return form(
            (*word[position : position + _SHOWN], "…" if len(word) > position + _SHOWN else self.end),
            self._gap,
        )

    def outcome(self, word: Word, position: int, action: str) -> Verdict:
        run = ParserRun(word, self.grammar.alphabet, action == "accept", position, action == "conflict")
        return Verdict(None if run.at_conflict else run.accepted, run)

    def reached(self, read: Word | None) -> object:
        return "no input" if read is None else form(read)


class LLView(_View):
    def table(self) -> Iterator[Block]:
        cells = ll1_table(self.grammar)
        check("items", len(self.grammar.variables) * len(self.terminals), "this table")

        def cell(rules: Sequence[object]) -> Line:
            return joined(map(line, rules), " / ", "no")

        rows = ([v, *(cell(cells.get((v, t), ())) for t in self.terminals)] for v in self.grammar.variables)
        yield table(["", *map(self.terminal, self.terminals)], rows, fixed=1)

    def conflicts(self) -> Iterator[Block]:
        if len(cells := ll1_conflicts(self.grammar)) > 1:
            yield self._conflicts([[cell] for cell in cells[:_LISTED]])

    def _conflicts(self, groups: Iterable[Sequence[tuple[Variable, str]]]) -> Block:
        rows = (
            (
                self.reached(input_reaching(self.grammar, cells[0])),
                [self.terminal(cells[0][1]), Span(f" and {len(cells) - 1} more", "dim") if cells[1:] else ""],
                listed(ll1_table(self.grammar)[cells[0]], "or"),
            )
            for cells in groups
        )
        return table(["after reading", "next", "expand by"], rows)

    def overview(self) -> Iterator[Block]:
        """Of a large grammar. Cells with the same rules stand together."""
        alike: dict[tuple[object, ...], list[tuple[Variable, str]]] = {}
        for cell in ll1_conflicts(self.grammar):
            alike.setdefault(tuple(ll1_table(self.grammar)[cell]), []).append(cell)
        most = 1 + 1_000_000 // self.grammar.size  # each example takes a search through the grammar
        if alike:
            yield self._conflicts(list(alike.values())[:most])
        if len(alike) > most:
            yield aside(f"{len(alike) - most:,} more sets of rules clash.")

    def data(self) -> object:
        rows: dict[str, dict[str, list[str]]] = {variable.name: {} for variable in self.grammar.variables}
        for (variable, terminal), rules in ll1_table(self.grammar).items():
            rows[variable.name][terminal or self.end] = list(map(str, rules))
        return {"conflicts": len(ll1_conflicts(self.grammar)), "end": self.end, "table": rows}

    def _action(self, step: LLStep) -> list[object]:
        if step.action == "conflict":
            return [Span("conflict: ", "no"), listed(step.rules, "or")]
        return [step.action, " ", *step.rules, form(step.stack[-1:]) if step.action == "match" else ""]

    def trace(self, word: Word) -> Trace:
        *_, last = ll1_steps(self.grammar, word)

        def rows() -> Iterator[Sequence[object]]:
            for step in ll1_steps(self.grammar, word):
                stack = (*step.stack[: -_SHOWN - 1 : -1], "…" if len(step.stack) > _SHOWN else self.end)
                yield form(stack, self._gap), self.remaining(word, step.position), self._action(step)

        def data() -> object:
            steps = [
                {
                    "stack": [*map(str, reversed(s.stack))],
                    "position": s.position,
                    "action": " ".join([s.action, *map(str, s.rules)]),
                }
                for s in ll1_steps(self.grammar, word)
            ]
            return {"accepted": verdict.value, "steps": steps}

        verdict = self.outcome(word, last.position, last.action)
        return verdict, lambda: table(["stack (top first)", "input", "action"], rows()), data


def _code(action: Action) -> str:
    return "acc" if action.kind == "accept" else f"{action.kind[0]}{action.number}"


class LRView(_View):
    def __init__(self, automaton: LRAutomaton) -> None:
        super().__init__(automaton.grammar)
        self.automaton = automaton

    def table(self) -> Iterator[Block]:
        automaton, variables = self.automaton, self.grammar.variables
        cells = len(automaton.goto) * (len(variables) + len(self.terminals))

        def cell(actions: Sequence[Action]) -> Span:
            return Span("/".join(map(_code, actions)), "no" if actions[1:] else "text")

        yield Flow(
            [line(Span(f"({number}) ", "dim"), rule, "  ") for number, rule in enumerate(automaton.rules)]
        )
        if self.is_large and cells > _MOST_CELLS:
            from cflang.explain.large_tables import rows_by_state

            yield aside(
                "After a terminal, s4 shifts and goes to state 4. After a row of terminals, r2 reduces by rule 2. "
                "After a variable stands its goto."
            )
            yield from rows_by_state(automaton)
            return
        check("items", cells, "this table")
        rows = (
            [
                state,
                *(cell(actions[t]) if t in actions else "" for t in self.terminals),
                *(goto.get(v, "") for v in variables),
            ]
            for state, (actions, goto) in enumerate(zip(automaton.actions, automaton.goto))
        )
        yield table(["state", *map(self.terminal, self.terminals), *variables], rows, fixed=1)
        yield aside(
            "s4 shifts and goes to state 4, r2 reduces by rule 2, and under a variable stands its goto."
        )

    def items(self, state: int) -> Iterator[tuple[str, str]]:
        """The text of each item, and that of its lookaheads."""
        for item, mask in self.automaton.items(state).items():
            yield (
                item_text(self.automaton, item),
                " ".join(t or self.end for t in self.automaton.sets.members(mask)),
            )

    def overview(self) -> Iterator[Block]:
        """Of a large grammar."""
        from cflang.explain.large_tables import conflict_blocks, summary

        yield summary(self.automaton)
        yield from conflict_blocks(self.automaton)

    def conflicts(self) -> Iterator[Block]:
        if self.is_large:
            from cflang.explain.large_tables import conflict_blocks

            yield from conflict_blocks(self.automaton, _LISTED)
        elif len(found := self.automaton.conflicts) > 1:
            rows = (
                (
                    c.state,
                    self.reached(self.automaton.input_reaching(c.state)),
                    self.terminal(c.terminal),
                    listed(choices(self.automaton, c), "or"),
                )
                for c in found[:_LISTED]
            )
            yield table(["state", "after reading", "next", "the parser may"], rows)

    def graph(self) -> Graph:
        troubled = {conflict.state for conflict in self.automaton.conflicts}
        vertices = [
            Vertex(
                "\n".join(
                    [
                        f"I{state}",
                        *(f"{text},  {ahead}" if ahead else text for text, ahead in self.items(state)),
                    ]
                ),
                "box",
                "no" if state in troubled else "text",
            )
            for state in range(len(self.automaton.goto))
        ]
        arcs = [
            Arc(p, q, str(symbol)) for p, row in enumerate(self.automaton.goto) for symbol, q in row.items()
        ]
        return Graph(vertices, arcs, start=0)

    def data(self) -> dict[str, object]:
        states = [
            {
                "items": [f"{text}, {ahead}" if ahead else text for text, ahead in self.items(state)],
                "actions": {t or self.end: list(map(_code, row[t])) for t in self.terminals if t in row},
                "goto": {symbol.name: to for symbol, to in goto.items() if not isinstance(symbol, str)},
            }
            for state, (row, goto) in enumerate(zip(self.automaton.actions, self.automaton.goto))
        ]
        rules = list(map(str, self.automaton.rules))
        return {"conflicts": len(self.automaton.conflicts), "end": self.end, "rules": rules, "states": states}

    def _action(self, step: LRStep) -> str:
        def text(action: Action) -> str:
            if action.kind == "reduce":
                return f"reduce {self.automaton.rules[action.number]}"
            return f"shift {action.number}" if action.kind == "shift" else "accept"

        options = listed(map(text, step.actions), "or") or "error"
        return f"conflict: {options}" if len(step.actions) > 1 else options

    def trace(self, word: Word) -> Trace:
        *_, last = lr_steps(self.automaton, word)

        def rows() -> Iterator[Sequence[object]]:
            for step in lr_steps(self.automaton, word):
                pairs = [
                    [" ", symbol_span(s), Span(f" {state}", "dim")] for s, state in step.stack[-_SHOWN:][1:]
                ]
                yield (
                    [Span("…" if len(step.stack) > _SHOWN else "0", "dim"), pairs],
                    self.remaining(word, step.position),
                    self._action(step),
                )

        def data() -> object:
            steps = [
                {"stack": [state for _, state in s.stack], "position": s.position, "action": self._action(s)}
                for s in lr_steps(self.automaton, word)
            ]
            return {"accepted": verdict.value, "steps": steps}

        ending = {0: "error", 1: "accept"}.get(len(last.actions), "conflict")
        verdict = self.outcome(word, last.position, ending)
        return verdict, lambda: table(["stack", "input", "action"], rows()), data


class SettledView(LRView):
    """With what precedence has settled."""

    automaton: SettledAutomaton

    def table(self) -> Iterator[Block]:
        yield from super().table()
        yield from settled_blocks(self.automaton)

    def conflicts(self) -> Iterator[Block]:
        yield from super().conflicts()
        yield from settled_blocks(self.automaton, most=20)

    def data(self) -> dict[str, object]:
        return {**super().data(), "settled": settled_data(self.automaton)}
