import base64
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cflang.cli import main
from cflang.core.arithmetic import solver
from cflang.core.errors import Place
from cflang.formats.files import normalised
from cflang.page import bridge, cards, host, kept, session
from cflang.page.catalogue import catalogue
from tests.running import ROOT

ANBN = "G = grammar <S -> aSb | ε>\n"


@pytest.mark.parametrize("form", ["json", "html", "latex", "markdown"])
def test_a_sheet_is_what_the_command_line_writes(worker, tmp_path, form):
    example = ROOT / "examples" / "cyk.cfl"
    assert main([str(example), "--format", form, "-o", str(tmp_path / "sheet")]) == 0
    worker.run(example.read_text(encoding="utf-8"))
    assert worker.call("session", "sheet", form, "cyk") == (tmp_path / "sheet").read_text(encoding="utf-8")


def test_a_script_that_fails_at_once_has_no_sheet(worker):
    worker.run("nonsense")
    assert "no sheet" in worker.reply("session", "sheet", "html", "")["error"]["message"]


def test_each_card_names_its_result_until_the_next_run(worker):
    assert worker.run(ANBN + 'assert "a" ∈ G; 6 * 7; quit; 1') == {"results": 3, "failures": 1}
    assert [card["failed"] for card in worker.cards] == [False, True, False]
    assert kept.result(worker.cards[2]["index"]).outcome.value == 42
    worker.run("1")
    assert "no longer" in worker.reply("kept", "result", 2)["error"]["message"]


def test_a_run_starts_with_no_names_and_no_saved_files(worker):
    worker.run(ANBN + 'save G "g.txt"')
    assert "aSb" in base64.b64decode(worker.cards[1]["files"]["g.txt"]).decode()
    assert worker.run("G")["failures"] == worker.run('load "g.txt"')["failures"] == 1


def test_a_statement_that_is_run_again_starts_from_the_same_names(worker):
    worker.run(ANBN + 'w = ε\nfor n in 1..2 do w = w · "a"; print w; draw pda G end')
    assert [card["html"] for card in worker.cards if card["kind"] == "print"] == ["<p>a</p>\n", "<p>aa</p>\n"]
    assert sum("<img" in card["html"] for card in worker.cards) == 2


def test_two_games_in_a_loop_each_get_their_own_moves(worker):
    pause = worker.run("for k in 2..3: play { a^n b^n c^n | n >= 0 } p=k")
    prompts = []
    for move in ["nonsense", "a^p b^p c^p", "2", "quit"]:
        prompts.append(pause["prompt"])
        worker.call("session", "move", move)
        pause = worker.call("session", "proceed")
    assert prompts == ["word> ", "word> ", "i> ", "word> "]
    assert pause == {"results": 2, "failures": 0}
    shown = "".join(card["html"] for card in worker.cards)
    assert [shown.count(text) for text in ("pick p = 2", "pick p = 3", "You win", "no winner")] == [
        1,
        1,
        1,
        1,
    ]


def test_without_the_solver_there_is_an_error_and_never_a_weaker_answer(worker, monkeypatch):
    worker.fetch_solver = lambda: False
    monkeypatch.setattr(solver, "load", lambda: host._SolverFinder().find_spec("z3"))
    worker.run('1\nrefutes? { a^n b^n c^n d | n >= 7 } "a^p b^p c^p d"')
    assert [card["kind"] for card in worker.cards] == ["show", "error"]
    assert "needs the solver" in worker.cards[1]["problem"]["message"]


def test_an_error_in_another_file_is_marked_where_that_is_read(worker):
    script = '1\nuse "other"'
    worker.run(script, other="G = grammar <S -> a>\n\n\n\ncnf Missing")
    assert script[slice(*worker.cards[-1]["problem"]["span"])] == 'use "other"'


@given(*[st.lists(st.sampled_from(["a", " ", "\n", "😀", "e\u0301", "\ufeff", "\u2028"])).map("".join)] * 2)
def test_a_span_is_found_in_the_text_as_it_was_typed(before, after):
    typed = f"{before}WORD.{after}"
    source = normalised(typed)
    start, end = cards.span_in(typed, Place("", source, source.index("WORD"), source.index(".")))
    assert typed.encode("utf-16-le")[2 * start : 2 * end].decode("utf-16-le") == "WORD"


def test_what_is_too_much_for_a_page_is_cut_there_and_whole_in_the_sheet(worker):
    worker.run('words regex "(a|b)*" upto 14\nfor n in 1..1200: n\nnonsense')
    assert len(worker.cards[0]["html"]) < cards.LONGEST and "too long" in worker.cards[0]["html"]
    assert session.MOST_CARDS / 2 < len(worker.cards) <= session.MOST_CARDS + 2
    assert "too many" in worker.cards[-2]["html"] and worker.cards[-1]["kind"] == "error"
    lines = worker.call("session", "sheet", "json", "").splitlines()
    assert len(lines) == 1202 and len(json.loads(lines[0])["value"]) == 2**15 - 1


def test_many_long_results_fill_the_page_sooner(worker):
    assert worker.run('W = words regex "(a|b)*" upto 10\nfor n in 1..60: W')["results"] == 61
    assert sum(len(card["html"]) for card in worker.cards) < session.ROOM + cards.LONGEST


def test_a_table_that_is_cut_keeps_its_answer(worker, monkeypatch):
    monkeypatch.setattr(cards, "LONGEST", 1000)
    worker.run(ANBN + 'cyk G "aaabbb"')
    assert '<span class="yes">yes</span>' in worker.cards[1]["html"].partition("too long")[2]


def test_arguments_go_by_name_too_and_a_bug_is_a_reply(worker, monkeypatch):
    monkeypatch.delenv("CFLANG_DEBUG", raising=False)
    arguments = json.dumps({"base64": base64.b64encode(b"S -> a").decode(), "name": "g"})
    assert json.loads(bridge.call("opening", "read", arguments))["value"]["text"] == "S -> a"
    assert "bug" in worker.reply("session", "no_such_function")["error"]["message"]


@pytest.mark.parametrize(
    ("name", "data", "kind"),
    [
        ("a.txt", ANBN.encode("utf-16"), "script"),
        ("a.cfl", b"S -> aSb | ab", "data"),
        ("a.txt", b'<?xml version="1.0"?><structure/>', "jflap"),
    ],
)
def test_a_dropped_file_is_told_by_its_content(worker, name, data, kind):
    assert worker.call("opening", "read", name, base64.b64encode(data).decode())["kind"] == kind


def test_the_catalogue_has_each_example_with_a_line_about_it():
    made = catalogue(ROOT / "examples")
    summaries = {each["name"]: each["summary"] for each in made["examples"] + made["library"]}
    assert summaries["tour"] == "A tour of cflang." and summaries["dyck"] == "Balanced round brackets."
    assert summaries["cnf"].startswith("Exercise.") and all(summaries.values())
