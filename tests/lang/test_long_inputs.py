"""Long words on their whole way: from a file to the printed result."""

import json
from random import Random

import pytest

import cflang
from cflang.core import progress
from cflang.core.parsing.items import Items
from cflang.lang.commands import parse
from cflang.render.boxes import outline
from cflang.render.document import Span, TreeNode, text_of
from tests.running import last, process, text, value

# Each statement is a call or a declaration, as in C.
PROGRAMS = "G = grammar <P -> P Call | P Decl | ε; Call -> id ( id ) ';'; Decl -> id ( id ) ';'>\n"


def program(statements):
    return f'{PROGRAMS}w = "id ( id ) ; "^{statements}\n'


def test_a_program_from_a_file_beyond_the_chart(tmp_path):
    (tmp_path / "prog.txt").write_text("id(id);\n" * 15_000)
    script = PROGRAMS + 'w = load "prog.txt" format=raw\nassert w ∈ G\nntrees G w'
    done = process("--format", "json", "-c", script, cwd=tmp_path)
    count = json.loads(done.stdout.splitlines()[-1], parse_int=str)["value"]
    assert done.returncode == 0
    assert (len(count), int(count[-9:])) == (4516, 2**15000 % 10**9)


def test_a_no_names_the_place():
    reason = last(program(300) + 'w · "id ( ) ;" · w ∈ G').reason
    assert '(1,502 symbols) must come "id", not ")"' in reason


def test_huge_trees_come_in_smaller_numbers(monkeypatch):
    monkeypatch.setattr(parse, "_MOST_NODES", 2000)
    assert len(value(program(200) + "trees G w limit=3")) == 3
    assert "this is 1 of about 10^60 trees" in text(program(200) + "trees G w")


def test_a_derivation_that_cannot_fit_is_refused_with_a_way_out():
    for statement in "derive G w", "steps w ∈ G":
        done = process("-c", program(2000) + statement)
        assert done.returncode == 3
        assert "`tree G w`" in done.stderr
    assert value(program(110) + "derive G w")[-1] == ["id", "(", "id", ")", ";"] * 110


def test_a_parse_that_is_stopped_leaves_nothing_behind(monkeypatch):
    session, seen = cflang.Session(), []
    session.run(program(200))

    def stop(*_):
        seen.append((progress.current().what, progress.current().total))
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Items, "moves", stop)
        session.run("w ∈ G")
    assert (seen, progress.current()) == ([("parsing", 1000)], None)
    assert session.run("ntrees G w")[-1].value == 2**200


def test_an_outline_shows_each_depth_and_who_has_a_later_sibling():
    random, depths = Random(0), [0, 1]
    while len(depths) < 400:
        depths.append(max(1, depths[-1] + random.choice([1, 1, 1, 1, 0, -3])))
    assert max(depths) > 12

    def goes_on(at, depth):
        return next((later for later in depths[at + 1 :] if later <= depth), 0) == depth

    lines = list(map(text_of, outline([TreeNode(Span("x"), depth) for depth in depths], 32)))
    assert lines[0] == "x"
    for at, depth in list(enumerate(depths))[1:]:
        skipped = (depth - 1) // 4 * 4
        rails = "".join("│ " if goes_on(at, above) else "  " for above in range(skipped + 1, depth))
        front = f"+{skipped} " if skipped else ""
        assert lines[at] == front + rails + ("├ x" if goes_on(at, depth) else "└ x")
