"""What `help` says."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from cflang.core.errors import CflangError, nearest
from cflang.explain.inline import aside, line, paragraph, table
from cflang.lang import library
from cflang.lang.table import AREAS, Command, commands, find
from cflang.render.document import Block, Heading, Source, Span


class Topic(NamedTuple):
    also: str  # other things that `help` finds it by
    rows: list[tuple[str, str]]
    example: str


TOPICS = {
    "statements": Topic(
        "assert check feedback for do end print use steps _ = # ;",
        [
            ("G = expr", "bind a name; _ is the last result"),
            ("steps expr", "show the working too"),
            ('assert question, "why"', "holds only on yes; a failure shows the evidence"),
            (
                'check "label" points=2 feedback=hint: question',
                "in a sheet; feedback is none, witness or hint",
            ),
            ("for w in [x, y]: …", "repeat one statement, or several in do … end; 1..5 is a list"),
            ('print "text"', "a line of prose"),
            ('use dyck, use "f.cfl"', "bring in the names of a library entry or a file"),
            ("a; b   # comment", "a newline or ; ends a statement"),
        ],
        'G = grammar <S -> aSb | ε>\nfor n in 1..3: assert "a"^n · "b"^n ∈ G',
    ),
    "notation": Topic(
        "grammars -> → %start %epsilon %tokens %variables ε eps",
        [
            ("S -> aSb | ε", "letter style; also → and ::=, and eps, λ or nothing for ε"),
            ("E -> E + id | id", "token style: blanks set the symbols apart"),
            ("<noun phrase> ::= …", "heads are the variables, and the first is the start"),
            ('S -> "<" S ">"', "quotes always make a terminal"),
            ("A -> a; B -> b", "a newline, or ; or , before a head, ends a rule"),
            ("%start B", "another start"),
            ("%epsilon e", "another spelling of ε"),
            ("%tokens id num", "terminals of several letters"),
            ("%variables AB", "variables that might be read as something else"),
        ],
        "grammar <\n  E -> E + T | T\n  T -> ( E ) | id\n>",
    ),
    "ebnf": Topic(
        "EBNF abnf antlr lark",
        [
            ("x?   [x]", "at most one x"),
            ("x*   {x}", "any number of x"),
            ("x+", "one x or more"),
            ("(x | y) z", "brackets group"),
            ('"a".."z"   [a-z]', "one character of a range"),
            ('"(" "+" ")"', "quotes make a terminal of an operator"),
            ("S -> (aSb)*", "letter style, arrows and directives are as in `help notation`"),
            ('load "f.g4"', "also .ebnf, .abnf and .lark; `steps` shows the plain rules being made"),
        ],
        'steps ebnf <list = item {"," item}; item = "x" | "(" [list] ")">',
    ),
    "operators": Topic(
        "∪ | · . / * + ^ ∩ & − - ¬ ~ ∈ in ∉ == ≠ != ⊆ <= ⊇ >= < > upto not and or union quotient",
        [
            ("L*  L+  L^3  L^R", "star, plus, power, reversal"),
            ("¬L   ~L   L^c", "complement (\\neg, \\overline{L})"),
            ("L · M   L . M", "concatenation (\\cdot)"),
            ("L / R", "right quotient by a regular R: each x such that L has xy for some y in R"),
            ("L ∩ M   L & M", "intersection (\\cap)"),
            ("L ∪ M   L | M", "union (\\cup)"),
            ("L − M   L - M", "difference (\\setminus)"),
            ("w ∈ L   w in L", "membership (\\in); also ∉, not in"),
            ("==  ≠ !=  ⊆ <=  ⊇ >=", "compare languages, numbers, words or lists; < and > are strict"),
            ("… upto 12", "ask only about the words of at most that length"),
            ("not  and  or", "three-valued logic on answers"),
        ],
        'G = grammar <S -> aSb | ε>\n"abc" ∈ G · {"c"} ∪ G^R',
    ),
    "automata": Topic(
        "δ start final stack accept",
        [
            ("start p", "the start state"),
            ("final q, r", "the final states; a PDA may have `accept empty` instead"),
            ("stack Z", "what a PDA's stack holds at the start; without this, nothing"),
            ("alphabet a b c", "input symbols beyond those of the moves"),
            ("p, a -> q", "a move of a dfa or an nfa; a missing move rejects"),
            ("p, a, Z -> q, AZ", "a move of a PDA: read a, pop Z, push AZ with A on top; each may be ε"),
            ("δ(p, a, Z) = {(q, AZ)}", "the same move"),
        ],
        'P = pda <start p; stack Z; accept empty; p, a, Z -> p, ZZ; p, b, Z -> p, ε>\nrun P "abb"',
    ),
    "mappings": Topic(
        "hom subst homomorphism substitution ⁻¹",
        [
            ("hom <0 -> ab; 1 -> ε>", "a homomorphism"),
            ('subst <0 -> G; 1 -> {"a"}>', "a substitution; its right sides are expressions"),
            ("h(L)", "the image; a symbol with no image stays"),
            ("h⁻¹(L)   h^-1(L)", "the inverse image, over the symbols that h lists"),
        ],
        "h = hom <0 -> ab; 1 -> ε>\nh(grammar <S -> 0S1 | 01>)",
    ),
    "sets": Topic(
        "set-builder set-builders builders { {} word ∅",
        [
            ('"ab"  ε  "a"^5 · "b"', "words; they are split at blanks and by longest match"),
            ('{"aa", "bb"}  ∅', "finite sets"),
            ("{ a^n b^n | n >= 1 }", "counters range over 0, 1, 2, …"),
            ("{ w in {a,b}* | w has more a's than b's }", "textbook English and pasted LaTeX are read too"),
            ("{ w w^R | w in {a,b}* }", "words range over any language"),
            (
                "{ w in {a,b}* | #a(w) = #b(w) }",
                "conditions use #a(w), |w|, = ≠ < ≤ > ≥, + − * / % ^, and, or, not",
            ),
        ],
        "words { a^i b^j | i < j } upto 4",
    ),
}


def _example(code: str) -> Iterator[Block]:
    yield aside("For example:")
    yield Source(code)


def command_blocks(command: Command) -> Iterator[Block]:
    yield paragraph(Span(command.usage, "strong"))
    yield from map(paragraph, command.paragraphs)
    if command.options:
        yield table(["option", "meaning"], ((option.usage, option.meaning) for option in command.options))
    yield from _example(command.example)


def _overview() -> Iterator[Block]:
    yield table(
        ["area", "commands"],
        ((title, "  ".join(c.name for c in commands() if c.area == area)) for area, title in AREAS.items()),
    )
    yield paragraph(Span("help cyk", "strong"), " explains a command, with an example.")
    yield paragraph(Span("Topics: ", "strong"), ", ".join([*TOPICS, "library"]), ".")
    yield paragraph(Span("Library: ", "strong"), ", ".join(library.entries()), ".")
    yield from _example('G = grammar <S -> aSb | ε>\nsteps cnf G; cyk G "aabb"; infinite? G')


def _topic_blocks(name: str) -> Iterator[Block]:
    yield Heading(line(name.capitalize()))
    yield table(["write", "for"], ((Span(form, "code"), meaning) for form, meaning in TOPICS[name].rows))
    yield from _example(TOPICS[name].example)


def _listing_blocks(name: str) -> Iterator[Block]:
    """For an area of commands, the library, or an entry of it."""
    entries = library.entries()
    if name in AREAS:
        yield table(["command", "does"], ((c.usage, c.paragraphs[0]) for c in commands() if c.area == name))
    elif name == "library":
        yield table(["entry", "language"], ((entry, library.description(entry)) for entry in entries))
        yield from _example('use dyck; "(())" ∈ dyck')
    elif name in entries:
        yield Source(entries[name].read_text(encoding="utf-8").strip())
        yield aside(f"`use {name}` brings in these names.")
    else:
        guess = nearest(name, [*(each.name for each in commands()), *TOPICS, "library", *entries])
        hint = f"did you mean {guess}?" if guess else "`help` lists the topics"
        raise CflangError(f"there is no help on `{name}`", hint)


def help_blocks(name: str | None) -> Iterator[Block]:
    topic = next((key for key, each in TOPICS.items() if name in (key, *each.also.split())), None)
    if name is None:
        yield from _overview()
    elif command := find(name) or (None if topic else find(name + "?")):
        yield from command_blocks(command)
        if name in ("pda", "dfa", "nfa", "grammar"):
            yield from _topic_blocks("notation" if name == "grammar" else "automata")
    elif topic:
        yield from _topic_blocks(topic)
    else:
        yield from _listing_blocks(name)
