"""Drawings against a plain model of what each edit should do, and against the readers that run a script."""

import json
import os
import re
from base64 import b64encode
from pathlib import Path

import pytest

from cflang.core.automata.finite import NFA, Edge
from cflang.core.automata.pda import PDA, Move
from cflang.core.errors import CflangError, Place
from cflang.core.words import quote
from cflang.formats.jflap.reader import read_jflap
from cflang.formats.literals import write_language
from cflang.page import drawing
from tests import generators, oracle
from tests.running import core_value

ODD = [
    *generators.AWKWARD,
    "state",
    "states",
    "both",
    "empty",
    "final",
    "start",
    "Z0",
    "q₀",
    "{p,q}",
    "😀",
    "x 1 2,",
]


class Editor:
    """It counts in UTF-16 units, as the browser's does."""

    def __init__(self, text=""):
        self.text, self.index = text, 0

    def apply(self, change):
        units = self.text.encode("utf-16-le")
        before, after = units[: 2 * change["from"]], units[2 * change["to"] :]
        self.text = before.decode("utf-16-le") + change["insert"] + after.decode("utf-16-le")
        self.index = change["view"]["index"]
        assert change["view"] == drawing.view(self.text, self.index)
        return change["notes"]

    def edit(self, action, **details):
        self.apply(drawing.edit(self.text, self.index, action, details))
        return self.text

    def open(self, name, data):
        return self.apply(drawing.open_jff(self.text, name, b64encode(data).decode()))

    @property
    def diagram(self):
        return drawing.literal_at(self.text, self.index).diagram

    @property
    def drawn(self):
        return drawing.view(self.text, self.index)["drawing"]

    @property
    def places(self):
        return {state["name"]: (state["x"], state["y"]) for state in self.drawn["states"]}

    @property
    def saved(self):
        return drawing.save_jff(self.text, self.index)["text"]


class Model:
    """Makes random edits, and keeps in sets what the drawing should then be."""

    def __init__(self, random, editor, symbols):
        self.random, self.editor, self.symbols = random, editor, symbols
        begun = editor.diagram
        self.is_pda, self.stack, self.acceptance = begun.keyword == "pda", begun.stack, begun.acceptance
        self.places, self.moves = editor.places, set(begun.moves)
        self.starts, self.finals = set(begun.starts), set(begun.finals)

    def state(self):
        return self.random.choice(sorted(self.places))

    def point(self):
        return self.random.randint(-200, 900), self.random.randint(-200, 900)

    def string(self, most):
        return tuple(self.random.choices(self.symbols, k=self.random.randint(0, most)))

    def add_state(self):
        self.editor.edit("add_state", at=(point := self.point()))
        [name] = set(self.editor.places) - set(self.places)
        self.starts = self.starts if self.places else {name}
        self.places[name] = point

    def place_state(self):
        self.places[state := self.state()] = self.point()
        self.editor.edit("place_state", state=state, at=self.places[state])

    def rename_state(self):
        old, new = self.state(), self.random.choice([name for name in ODD if name not in self.places])
        self.editor.edit("rename_state", state=old, name=new)
        name = {state: state for state in self.places} | {old: new}
        self.places = {name[state]: point for state, point in self.places.items()}
        self.starts, self.finals = ({name[q] for q in states} for states in (self.starts, self.finals))
        self.moves = {
            move._replace(source=name[move.source], target=name[move.target]) for move in self.moves
        }

    def delete_state(self):
        self.editor.edit("delete_state", state=(state := self.state()))
        del self.places[state]
        self.starts, self.finals = self.starts - {state}, self.finals - {state}
        self.moves = {move for move in self.moves if state not in (move.source, move.target)}

    def toggle_start(self):
        self.editor.edit("toggle_start", state=(state := self.state()))
        self.starts = self.starts - {state} if state in self.starts else {state}

    def toggle_final(self):
        if self.acceptance != "empty":
            self.editor.edit("toggle_final", state=(state := self.state()))
            self.finals ^= {state}

    def set_acceptance(self):
        if self.is_pda:
            self.acceptance = self.random.choice(["final", "empty", "both"])
            self.finals = set() if self.acceptance == "empty" else self.finals
            self.editor.edit("set_acceptance", mode=self.acceptance)

    def set_stack(self):
        if self.is_pda:
            self.stack = self.string(2)
            self.editor.edit("set_stack", symbols=" ".join(map(quote, self.stack)))

    def set_arrow(self):
        source, target, is_change = self.state(), self.state(), self.moves and self.random.random() < 0.3
        was = self.random.choice(sorted((m.source, m.target) for m in self.moves)) if is_change else ()
        self.moves = {move for move in self.moves if (move.source, move.target) != was}
        rows = []
        for _ in range(self.random.randint(0 if was else 1, 2)):
            read, pop, push = self.string(1), self.string(2 * self.is_pda), self.string(3 * self.is_pda)
            self.moves.add(Move(source, "".join(read), pop, target, push))
            rows.append([" ".join(map(quote, part)) for part in (read, pop, push)][: 3 if self.is_pda else 1])
        self.editor.edit("set_arrow", source=source, target=target, rows=rows, was=was)

    def step(self):
        rare = [self.place_state, self.delete_state, self.toggle_start, self.set_acceptance, self.set_stack]
        common = [self.add_state, self.rename_state, self.toggle_final, self.set_arrow, self.set_arrow]
        self.random.choice(rare + 2 * common if self.places else [self.add_state])()

    def check(self):
        found = self.editor.diagram
        assert (self.editor.places, set(found.moves)) == (self.places, self.moves)
        assert (set(found.starts), set(found.finals)) == (self.starts, self.finals)
        assert (found.stack, found.acceptance) == (self.stack, self.acceptance)

    def machine(self, alphabet):
        [start] = self.starts
        if not self.is_pda:
            return NFA(start, self.finals, (Edge(m.source, m.read, m.target) for m in self.moves), alphabet)
        finals = None if self.acceptance == "empty" else self.finals
        return PDA(start, self.stack, finals, self.moves, alphabet, self.acceptance == "both")


BEFORE, AFTER = '# 😀 pda <\nx = "𝑎"; M = ', "  # the end\nM\n"
BEGINNINGS = [
    "pda <\n  stack Z\n  final\n>",
    "nfa <>",
    "nfa <start p, q; final {q, r}; p, a, b -> {q, r}; q, [a-c] -> p, r, ε -> r>",
    "nfa <\n\t# keep me\n\tinitial: p\n\taccept q\n\tδ(p, a) = {p, q}  // keep this\n\tδ(q, b) = ∅; q, a → q\n>",
    "pda <start p; stack Z0; accept empty\n  # keep me\n  δ(p, a, Z0) = {(p, AZ0), (q, ε)}  # keep this\n"
    "  q, b, A -> q, ε | p, AA>",
    "nfa <start {p}; final {p,q}, {}  # keep me\n {p}, a -> {p,q}; {p,q}, a -> {}; {}, a -> {}>",
    "pda <# keep me\nstates {p, q, z}; start p; final q; accept both;; p, ;, Z -> q, ; p,a,,->q,#\nalphabet a b\n>",
    "nfa <start p # keep me\n accepting states: p; final q\n states q0 ... q5\n p, a \\to q_{1}>",
]


def test_any_edits_give_the_drawing_that_was_meant_and_a_script_that_runs_as_that_machine():
    ran = 0
    for random in generators.seeds(60):
        generated = (write_language(build(random)) for build in (generators.pda, generators.nfa))
        literal = random.choice([*BEGINNINGS, *generated])
        editor = Editor(BEFORE + literal + AFTER)
        model = Model(random, editor, random.choice([ODD, ["a", "A", "Z"]]))
        for _ in range(14):
            model.step()
            model.check()
        assert editor.text.startswith(BEFORE) and editor.text.endswith(AFTER)
        assert re.findall(r"keep \w+", editor.text) == re.findall(r"keep \w+", literal)
        if len(model.starts) == 1:
            assert editor.drawn["problem"] == ""
            assert core_value(editor.text) == model.machine(editor.diagram.alphabet)
            ran += 1
        elif not model.starts:
            assert "no start state" in editor.drawn["problem"]
    assert ran > 25


def test_an_arrow_that_is_confirmed_as_it_is_shown_changes_nothing():
    for random in generators.seeds(40):
        editor = Editor(random.choice(BEGINNINGS))
        model = Model(random, editor, ODD)
        for _ in range(8):
            model.step()
        before = editor.text
        for arrow in editor.drawn["arrows"]:
            rows = arrow["rows"] if model.is_pda else [[", ".join(row[0] for row in arrow["rows"])]]
            ends = [arrow["source"], arrow["target"]]
            editor.edit("set_arrow", source=ends[0], target=ends[1], rows=rows, was=ends)
            model.check()
        assert editor.text.split("# layout")[0] == before.split("# layout")[0]


LECTURE = """P = pda <
    start p;  stack Z   # from the lecture
    final f
    # count up
    δ(p, a, Z) = {(p, AZ)}
    p,  b,  A  ->  q, ε   # turn round
    q, b, A -> q, ε;  q, ε, Z -> f, Z
>"""


@pytest.mark.parametrize(
    ("action", "details", "changes"),
    [
        ("toggle_final", {"state": "p"}, {"final f": "final f, p"}),
        (
            "rename_state",
            {"state": "p", "name": "up"},
            {"start p": "start up", "(p,": "(up,", " p,  b": " up,  b"},
        ),
        ("set_stack", {"symbols": ""}, {";  stack Z": ""}),
        ("set_acceptance", {"mode": "both"}, {"final f": "final f\n    accept final and empty"}),
        ("delete_state", {"state": "f"}, {"final f": "final", ";  q, ε, Z -> f, Z": ""}),
        (
            "set_arrow",
            {"source": "p", "target": "p", "rows": [["a", "A", "AA"]]},
            {"round\n": "round\n    p, a, A -> p, AA\n"},
        ),
        (
            "set_arrow",
            {"source": "p", "target": "q", "rows": [["c", "", "eps"]], "was": ["p", "q"]},
            {"p,  b,  A  ->  q, ε": "p, c, ε -> q, eps"},
        ),
        (
            "place_state",
            {"state": "f", "at": [7.4, -9]},
            {"\n>": "\n    # layout: p 80 140, q 250 140, f 7 -9\n>"},
        ),
    ],
)
def test_an_edit_touches_only_its_own_part_of_the_text(action, details, changes):
    expected = LECTURE
    for old, new in changes.items():
        expected = expected.replace(old, new)
    assert Editor(LECTURE).edit(action, **details) == expected


def test_a_literal_that_resists_patching_is_written_anew_with_its_comments():
    editor = Editor("nfa <start p  # mine\n p, a \\to q_{1}>")
    editor.edit("set_arrow", source="p", target="p", rows=[["b"]])
    assert editor.text == "nfa <\n  # mine\n  start p\n  final\n  p, a -> q_1\n  p, b -> p\n>"


def test_a_move_from_the_state_called_empty_set_wakes_no_other_move():
    editor = Editor('nfa <states p, "{}"; start p; p, a -> {}>')
    editor.edit("set_arrow", source="{}", target="p", rows=[["b"]])
    assert editor.diagram.moves == (Move("{}", "b", (), "p", ()),)


def test_a_label_of_a_finite_automaton_may_have_several_symbols():
    editor = Editor("nfa <start p>")
    editor.edit("set_arrow", source="p", target="p", rows=[['[a-b], +, ",", eps']])
    assert editor.text == 'nfa <start p; p, a -> p; p, b -> p; p, + -> p; p, "," -> p; p, ε -> p>'
    with pytest.raises(CflangError, match="runs backwards"):
        editor.edit("set_arrow", source="p", target="p", rows=[["[c-a]"]])


def test_typed_symbols_mean_what_they_would_in_the_text():
    editor = Editor("pda <start p; final p>")
    editor.edit("set_arrow", source="p", target="p", rows=[["", "", "Z0"], [">", ",", "#"]])
    editor.edit("set_arrow", source="p", target="p", rows=[["λ", "Z0", "AZ0"]])
    assert editor.drawn["arrows"][0]["labels"] == ["ε, ε → Z0", ">, , → #", "ε, Z0 → A Z0"]
    editor.edit(
        "set_arrow", source="p", target="p", rows=editor.drawn["arrows"][0]["rows"][:1], was=["p", "p"]
    )
    assert [move.push for move in editor.diagram.moves] == [("Z0",)]


@pytest.mark.parametrize("push", ["A; final q", "A | q, B", "A # oops", 'A"', "A, B", "A\nstart q"])
def test_a_field_cannot_smuggle_in_more_than_its_symbols(push):
    with pytest.raises(CflangError, match="cannot be read here"):
        Editor(LECTURE).edit("set_arrow", source="p", target="q", rows=[["a", "Z", push]])


def test_a_state_that_is_renamed_in_the_text_leaves_no_ghost():
    editor = Editor(
        "dfa <\n start p; final r; p, a -> r\n # layout: p 10 20, q 30 40\n # layout: see the slides\n>"
    )
    assert editor.places == {"p": (10, 20), "r": (180, 20)}
    assert "# layout: see the slides" in editor.edit("arrange")


def test_the_machine_is_chosen_by_the_cursor_and_else_by_its_name():
    script = f'"{"😀" * 40}"\nA = dfa <start p>\nrun nfa <start q> "a" )\nB = pda <\n start r\n p -> q\n>\nC = dfa <start'
    assert [each["name"] for each in drawing.view(script)["machines"]] == ["A", "", "B", "C"]
    assert drawing.view(script, 0, "A", cursor=script.index("start q") + 40)["index"] == 1
    assert drawing.view(script, 0, "B", cursor=0)["unreadable"].startswith("line 6: this is not a move")
    assert "no closing `>`" in drawing.view(script, 9)["unreadable"]


def test_an_answer_without_brackets_is_drawn_and_gets_them_with_the_first_edit():
    editor = Editor("start p; final p\np, a, ε -> p, A\n")
    assert editor.drawn["arrows"][0]["labels"] == ["a, ε → A"]
    assert drawing.view(editor.text + "p, b")["unreadable"].startswith("line 3:")
    assert editor.edit("toggle_final", state="p") == "pda <\n  start p; final\n  p, a, ε -> p, A\n>\n"


def test_a_script_with_a_start_line_in_a_grammar_is_no_machine():
    editor = Editor("G = grammar <\n  start T\n  S -> a\n  T -> S\n>\n")
    assert drawing.view(editor.text)["machines"] == []
    assert drawing.create(editor.text, "dfa")["from"] == len(editor.text)


def test_a_machine_too_large_to_draw_can_still_be_saved():
    script = write_language(NFA("q0", [], [Edge(f"q{n}", "a", f"q{n + 1}") for n in range(200)]))
    assert "201 states" in drawing.view(script)["tooLarge"]
    assert Editor(script).saved.count("<state ") == 201


def test_a_new_machine_gets_a_name_that_is_free():
    editor = Editor('P = "a"\nP1 = "b"')
    editor.apply(drawing.create(editor.text, "pda"))
    assert editor.text == 'P = "a"\nP1 = "b"\n\nP2 = pda <\n  stack Z\n  final\n>\n'
    editor.open("cnf.jff", editor.saved.encode())
    assert "\nM = pda <" in editor.text


def shifted(places):
    left, top = (min((point[axis] for point in places.values()), default=0) for axis in (0, 1))
    return {state: (x - left, y - top) for state, (x, y) in places.items()}


def test_a_drawing_comes_back_from_its_file_finished_or_not():
    unfinished = 0
    for random in generators.seeds(50):
        editor, other = Editor(random.choice(BEGINNINGS[:2])), Editor()
        model = Model(random, editor, ["a", "A", "Z", "<", "&"])
        model.set_stack = model.set_acceptance = model.toggle_start
        for _ in range(10):
            model.step()
        if model.is_pda and not model.finals:
            editor.edit("set_acceptance", mode="empty")
        if all(map(str.isprintable, model.places)):
            other.open("m.jff", editor.saved.encode())
            other.edit("set_keyword", keyword=editor.diagram.keyword)
            assert other.diagram.is_like(editor.diagram)
            assert shifted(other.places) == shifted(editor.places)
            assert all(min(point) >= 0 for point in other.places.values())
            unfinished += not model.starts
    assert unfinished > 3


def test_a_machine_that_jflap_cannot_say_keeps_its_language_and_its_places():
    for random in generators.seeds(60):
        machine = generators.pda(random)
        editor, other = Editor(write_language(machine)), Editor()
        editor.edit("add_state", at=[5, 5])
        editor.edit("rename_state", state="q0", name=random.choice("sf"))  # names that the writer would take
        other.open("m.jff", editor.saved.encode())
        assert oracle.words(core_value(other.text), 4) == oracle.words(machine, 4)
        assert other.places.items() >= editor.places.items()
    editor = Editor(BEGINNINGS[2])
    saved = read_jflap(Place.whole(editor.saved), {}).value
    assert oracle.words(saved, 4) == oracle.words(core_value(editor.text), 4)


@pytest.mark.parametrize(
    ("data", "why"),
    [
        (b"", "x.jff is empty"),
        (b"S -> a", "x.jff is not a JFLAP file"),
        (b"<structure><type>turing</type></structure>", "x.jff, line 1: this file holds a Turing machine"),
        (b"<structure>\n<type>fa", "x.jff, line 2: this is not well-formed XML"),
    ],
)
def test_a_file_that_cannot_be_opened_is_named_with_the_cause(data, why):
    with pytest.raises(CflangError, match=why):
        Editor().open("x.jff", data)


def test_remarks_in_a_file_become_comments_and_nothing_else():
    editor = Editor()
    editor.open(
        "x.jff",
        b"""<structure><type>fa</type><automaton>
        <state id="0" name="a&gt;&#10;b"><x>NaN</x><y>1e999</y><initial/><final/><label>even&#10;&gt; quit</label></state>
        <note><text>-&gt; so &gt;</text></note></automaton></structure>""",
    )
    assert core_value(editor.text) == NFA("a>\nb", ["a>\nb"], [])
    assert "# note: a> b: even > quit\n  # note: -> so >\n" in editor.text


@pytest.mark.skipif("CFLANG_CORPUS" not in os.environ, reason="CFLANG_CORPUS is not set")
def test_real_files_open_as_they_load_and_keep_their_places():
    folder, machines = Path(os.environ["CFLANG_CORPUS"]) / "jflap", 0
    for path in sorted(path for path in folder.glob("*/*") if path.suffix in (".jff", ".jflap", ".xml")):
        try:
            loaded = core_value(f"load {json.dumps(str(path))}")
        except AssertionError:
            continue
        editor, again = Editor(), Editor()
        editor.open(path.name, path.read_bytes())
        assert core_value(editor.text) == loaded, path
        if isinstance(loaded, NFA | PDA):
            points = re.findall(r"<x>(.*?)</x>[^<]*<y>(.*?)</y>", path.read_text(errors="replace"))
            own = {state: point for state, point in editor.places.items() if not re.fullmatch(r"m\d+", state)}
            assert set(own.values()) <= {(round(float(x)), round(float(y))) for x, y in points}, path
            again.open(path.name, editor.saved.encode())
            assert shifted(again.places) == shifted(editor.places), path
            machines += 1
    assert machines > 20


@pytest.mark.parametrize(
    ("script", "note"),
    [
        ('M = dfa <start p; final q; p, "ab" -> q; q, a -> q>', '"ab" is one symbol'),
        (
            "M = dfa <start p; final p; p, a -> p>\nM = dfa <start q; final q; q, b -> q>",
            "line 2 binds M again",
        ),
    ],
)
def test_what_would_surprise_is_noted(script, note):
    assert note in " ".join(drawing.view(script)["drawing"]["notes"])


def test_final_states_are_not_unmarked_in_silence():
    script = "P = pda <start p; stack Z; final q; p, a, Z -> q, Z>"
    assert "Undo" in drawing.edit(script, 0, "set_acceptance", {"mode": "empty"})["notes"][0]
    assert not drawing.edit(script, 0, "set_acceptance", {"mode": "both"})["notes"]
