"""Core values laid out as blocks."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache

from cflang.core.automata.finite import NFA
from cflang.core.automata.pda import PDA
from cflang.core.automata.regex import Regex, of_words
from cflang.core.facts import AboutClasses, AboutWordsInP
from cflang.core.facts.languages import HasFamily, HasGrowingWords
from cflang.core.grammar.value import Body, Grammar, Rule, Symbol, Variable, spell_form
from cflang.core.language import Decidable, Language
from cflang.core.languages.combination import Combination
from cflang.core.languages.finite import Finite
from cflang.core.limits import Meter
from cflang.core.parsing.tree import Tree, sentential_forms
from cflang.core.verdict import Verdict
from cflang.core.words import show
from cflang.explain import languages
from cflang.explain.inline import (
    ANSWERS,
    SetOf,
    comment,
    form,
    gap_for,
    joined,
    line,
    paragraph,
    symbol_span,
    table,
)
from cflang.explain.verdicts import reason
from cflang.formats.notation.writer import spelling
from cflang.phrases import counted
from cflang.render.document import (
    Arc,
    Block,
    Flow,
    Graph,
    Line,
    Machine,
    Paragraph,
    Role,
    Rules,
    Span,
    Table,
    TreeNode,
    Trees,
    Vertex,
)


def enclosed(opening: str, items: Sequence[Line], closing: str) -> Flow:
    pieces = [(*item, Span(",")) for item in items[:-1]] + [(*(items[-1] if items else ()), Span(closing))]
    return Flow([(Span(opening), *pieces[0]), *pieces[1:]])


def verdict_block(verdict: Verdict) -> Paragraph:
    why = f": {reason(verdict)}" if verdict.reason else ""
    # These may have a word with exponents.
    if isinstance(verdict.reason, AboutClasses | AboutWordsInP | HasFamily | HasGrowingWords):
        from cflang.explain.exponents import raised

        return paragraph(ANSWERS[verdict.value], raised(why))
    return paragraph(ANSWERS[verdict.value], why)


def _some(names: Sequence[str], noun: str) -> str:
    return f"{noun}s {' '.join(names) or 'none'}" if len(names) <= 40 else counted(len(names), noun)


def grammar_block(grammar: Grammar) -> Rules:
    names, gap = spelling(grammar)
    spans = {
        s: (Span(name, "variable" if isinstance(s, Variable) else "terminal"),) for s, name in names.items()
    }
    empty, nothing = (Span("ε", "terminal"),), (Span("∅"),)
    rows = [
        (spans[head], [joined(map(spans.__getitem__, body), gap) or empty for _, body in rules] or [nothing])
        for head, rules in grammar.rules_of.items()
    ]
    variables = _some([names[variable] for variable in grammar.variables], "variable")
    terminals = _some([names[terminal] for terminal in grammar.alphabet], "terminal")
    return Rules(rows, (Span(f"{variables}; {terminals}; {counted(len(grammar.rules), 'rule')}", "dim"),))


def machine_graph(machine: NFA | PDA) -> Graph:
    number = {state: index for index, state in enumerate(machine.states)}
    labels: dict[tuple[int, int], list[str]] = {}
    if isinstance(machine, NFA):
        for source, symbol, target in machine.edges:
            labels.setdefault((number[source], number[target]), []).append(symbol or "ε")
    else:
        for source, read, pop, target, push in machine.moves:
            label = f"{read or 'ε'}, {spell_form(pop)} → {spell_form(push)}"
            labels.setdefault((number[source], number[target]), []).append(label)
    gap = ", " if isinstance(machine, NFA) else "\n"
    vertices = [Vertex(q, "final" if q in (machine.finals or ()) else "circle") for q in machine.states]
    return Graph(vertices, [Arc(p, q, gap.join(texts)) for (p, q), texts in labels.items()], start=0)


def transition_table(machine: NFA | PDA) -> Table:
    if isinstance(machine, PDA):
        rows = (
            [line(p), form([read] if read else []), form(pop), line(q), form(push)]
            for p, read, pop, q, push in machine.moves
        )
        return Table([line(title) for title in ("state", "input", "pop", "new state", "push")], list(rows))
    symbols = [*machine.alphabet, ""] if machine.has_epsilon_moves else machine.alphabet

    def row(state: str) -> Iterator[object]:
        yield ["→ " if state == machine.start else "", "* " if state in machine.finals else "", state]
        for symbol in symbols:
            targets = machine.targets[state].get(symbol, [])
            if not targets:
                yield ""
            else:
                yield targets[0] if machine.keyword == "dfa" else SetOf(targets)

    return table(
        ["state", *(form([s] if s else []) for s in symbols)], map(list, map(row, machine.states)), fixed=1
    )


def machine_block(machine: NFA | PDA) -> Machine:
    from cflang.formats.automata.writer import automaton_lines

    keyword = machine.keyword if isinstance(machine, NFA) else "pda"
    facts = [f"start {machine.start}"]
    if isinstance(machine, PDA):
        facts.append(f"stack {spell_form(machine.stack)}")
    finals = ", ".join(state for state in machine.states if state in (machine.finals or ()))
    facts.append("accepts by empty stack" if machine.finals is None else f"final {finals or 'none'}")
    if isinstance(machine, PDA) and machine.acceptance == "both":
        facts.append("accepts by final state and empty stack together")
    literal = [f"{keyword} <", *(f"  {text}" for text in automaton_lines(machine)), ">"]
    summary = line(f"{keyword.upper()}: {'; '.join(facts)}")
    return Machine(literal, summary, transition_table(machine), machine_graph(machine))


def language_blocks(language: Language) -> Iterator[Block]:
    if isinstance(language, Grammar):
        yield grammar_block(language)
    elif isinstance(language, NFA | PDA):
        yield machine_block(language)
    elif isinstance(language, Regex):
        yield Flow([line('regex "', language, '"')])
    elif isinstance(language, Finite):
        from cflang.formats.literals import is_plain, write_word

        if all(map(is_plain, language.words)):
            words = [(Span(write_word(word), "terminal"),) for word in language.words]
            yield enclosed("{", words, "}") if words else Flow([line("∅")])
        else:
            yield from language_blocks(of_words(language.words))
    elif isinstance(language, Decidable):
        from cflang.formats.literals import write_language

        yield from (Flow([(Span(text, "code"),)]) for text in write_language(language).split("\n"))
        if isinstance(language, Combination):
            why = languages.why_no_grammar(language)
            yield comment(f"{why[0].upper()}{why[1:]}")
        else:
            yield comment(_first_words(language))


def _first_words(language: Language) -> str:
    from cflang.core.enumeration.glimpse import glimpse

    words, reached, is_whole = glimpse(language)
    shown = ", ".join(show(word, language.alphabet) for word in words)
    if is_whole:
        return f"all its words: {shown}" if words else "it has no words"
    if words:
        return f"first words: {shown}, …" if len(words) > 1 else f"first word: {shown}"
    return (
        f"it has no word up to length {reached}" if reached >= 0 else "its first words are out of quick reach"
    )


def tree_nodes(tree: Tree, role: Callable[[Tree | int], Role | None] = lambda _: None) -> list[TreeNode]:
    """`role` may colour a node, or a leaf by its position in the word."""

    @lru_cache(4096)  # a large tree has few different ones, so they are shared
    def labelled(symbol: Symbol | None, marked_as: Role | None, depth: int) -> TreeNode:
        if symbol is None:
            return TreeNode(Span("ε", "dim"), depth)
        text, usual = symbol_span(symbol)
        return TreeNode(Span(text, marked_as or usual), depth)

    nodes, position = [], 0
    pending: list[tuple[Tree | str, int]] = [(tree, 0)]
    while pending:
        node, depth = pending.pop()
        if isinstance(node, str):
            nodes.append(labelled(node, role(position), depth))
            position += 1
        else:
            nodes.append(labelled(node.head, role(node), depth))
            if not node.children:
                nodes.append(labelled(None, None, depth + 1))
            for child in reversed(node.children):
                pending.append((child, depth + 1))
    return nodes


def starred(nodes: Sequence[TreeNode]) -> list[TreeNode]:
    """With a * at each marked node, for where there is no colour."""
    return [
        n._replace(label=Span(n.label.text + "*", "mark")) if n.label.role == "mark" else n for n in nodes
    ]


def trees_block(*trees: Tree) -> Trees:
    return Trees([tree_nodes(tree) for tree in trees])


def derivation_forms(start: Variable, rules: Sequence[Rule], rightmost: bool = False) -> list[Body]:
    meter, forms = Meter("length", "the forms of this derivation together"), []
    for symbols in sentential_forms(start, rules, rightmost):
        meter.add(len(symbols))
        forms.append(symbols)
    return forms


def forms_table(forms: Sequence[Body], rules: Sequence[Rule], places: Sequence[int]) -> Table:
    """Each form with the variable that is rewritten next marked, and the rule that led to it."""
    gap = gap_for({*forms[0], *(symbol for rule in rules for symbol in rule.body)})
    rows = []
    for number, symbols in enumerate(forms):
        spans = [symbol_span(symbol) for symbol in symbols]
        if number < len(places):
            spans[places[number]] = Span(spans[places[number]].text, "mark")
        shown = joined(((span,) for span in spans), gap) or form(())
        rows.append(
            [
                line(number),
                (Span("⇒ " if number else "  "), *shown),
                line(rules[number - 1] if number else ""),
            ]
        )
    return Table([line("step"), line("sentential form"), line("by")], rows)


def derivation_table(forms: Sequence[Body], rules: Sequence[Rule], rightmost: bool = False) -> Table:
    places = [
        len(symbols) - 1 - symbols[::-1].index(head) if rightmost else symbols.index(head)
        for symbols, (head, _) in zip(forms, rules)
    ]
    return forms_table(forms, rules, places)
