import json
import subprocess
import sys

import pytest

from tests.running import COMMAND, process


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["-c", "assert yes"], 0),
        (["-c", "assert no; 1"], 1),
        (["-c", "assert no; oops"], 2),
        (["missing.cfl"], 2),
        (["--frobnicate"], 2),
        (["--limit", "length=3", "-c", '"a"^4'], 3),
        (["-i", "-c", "quit; oops"], 0),
    ],
)
def test_exit_statuses(arguments, status, folder):
    done = process(*arguments)
    assert done.returncode == status and "Traceback" not in done.stderr


def test_standard_input_is_a_script_and_an_error_marks_its_place():
    done = process(input="G = grammar <S -> a>\ninfinite G\ncount G 1")
    assert done.stdout == ""
    assert done.stderr.splitlines() == [
        "<stdin>:2:1: there is no command `infinite`",
        "  2 │ infinite G",
        "    │ ^^^^^^^^ questions end in a question mark: infinite?",
    ]


def test_output_goes_to_a_file_in_the_format_of_its_name(folder):
    assert process("-c", "1 + 1", "-o", "out.json").stdout == ""
    assert json.loads((folder / "out.json").read_text())["value"] == 2


def test_a_terminal_without_unicode_gets_ascii_that_reads_back():
    shown = process("-c", "cnf grammar <S -> aSb | ε>", env={"PYTHONIOENCODING": "ascii"}).stdout
    assert shown.isascii() and process("-c", f"assert grammar <S -> aSb | ε> == {shown}").returncode == 0


def test_a_closed_pipe_ends_quietly():
    child = subprocess.Popen(
        [*COMMAND, "-c", "for i in 1..99999: i"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    )
    child.stdout.readline()
    child.stdout.close()
    assert (child.stderr.read(), child.wait()) == (b"", 0)


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_a_full_disk_ends_with_a_message():
    with open("/dev/full", "w") as full:
        done = process("-c", "1", stdout=full)
    assert done.returncode == 2 and done.stderr == "cflang: cannot go on: No space left on device\n"


def under_2_gib():
    import resource

    resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))


def capped(script, folder, *arguments):
    (folder / "s.cfl").write_text(script, encoding="utf-8")
    return process("s.cfl", *arguments, preexec_fn=under_2_gib if sys.platform == "linux" else None)


@pytest.mark.parametrize(
    ("script", "limit"),
    [
        ("(" * 50_000 + "1" + ")" * 50_000, "nesting"),
        ('regex "' + "(" * 50_000 + "a" + ")" * 50_000 + '"', "nesting"),
        ('"a"^99999999999', "length"),
        ('words regex "(a|b)*" upto 60', "items|work"),
        ('dfa regex "(a|b)*a(a|b)^30"', "states|work"),
        ('use "s.cfl"', "nesting"),
    ],
    ids=["brackets", "regex brackets", "power", "words", "subsets", "self"],
)
def test_past_a_limit_comes_a_refusal_that_names_it(script, limit, folder):
    done = capped(script, folder)
    assert done.returncode == 3 and any(f"`{name}`" in done.stderr for name in limit.split("|"))


CHAIN = "G = grammar <\n" + "".join(f"V{n} -> a V{n + 1}\n" for n in range(50_000)) + "V50000 -> b\n>\n"


@pytest.mark.parametrize(
    "script",
    [
        'G = grammar <S -> aSb | ε>; w = "a"^3000 · "b"^3000; tree G w; assert ntrees G w == 1',
        CHAIN + 'assert finite? G and shortest G == "a"^50000 · "b" and cnf? cnf G',
        'n = count regex "[0-9]*" 5000; n; assert n == 10^5000',
        "assert count grammar <S -> aSa | bSb | a | b | ε> 400 == 2^200",
    ],
    ids=["deep tree", "chain", "digits", "palindromes"],
)
def test_large_but_ordinary_things_work(script, folder):
    done = capped(script, folder)
    assert (done.returncode, done.stderr) == (0, "") and "cut after" not in done.stdout
