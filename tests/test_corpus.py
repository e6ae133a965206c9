"""Public files with known answers, which are not part of the project."""

import csv
import json

import pytest

import cflang
from tests.running import last, process, results, value

REFUSED = {
    "TMabc.jff": "Turing",
    "test_tm.jff": "Turing",
    "transitions.jff": "no initial state",
    "grammarTests.xml": "several grammars",
}


def test_jflap_files(corpus):
    expected = json.loads((corpus / "jflap" / "expected.json").read_text(encoding="utf-8"))
    files = [path for path in (corpus / "jflap").glob("*/*") if path.suffix in (".jff", ".xml", ".jflap")]
    assert len(files) > len(expected) > 20
    for path in files:
        if path.name in REFUSED:
            with pytest.raises(cflang.CflangError, match=REFUSED[path.name]):
                value(f'load "{path}"')
        elif known := expected.get(f"{path.parent.name}/{path.name}"):
            assert list(map("".join, value(f'words load "{path}" upto {known["upto"]}'))) == known["words"], (
                path
            )
        else:
            assert value(f'empty? load "{path}"') is False, path


def test_ll_and_lr_classes(corpus):
    expected = json.loads((corpus / "lr" / "expected.json").read_text())
    assert len(expected) == 56
    differences = []
    for name, known in expected.items():
        classes, first, follow = (
            r.value
            for r in cflang.run(f'G = load "{corpus}/lr/{name}.cfg"; classify G; first G; follow G')[-3:]
        )
        found = classes | {"first": first, "follow": follow}
        differences += [(name, key) for key in known if found[key] != known[key]]
    # A → Ab | c is LR(0) with an end marker, as here, and not without one, as in Grammophone.
    assert differences == [("oth-slr1-0", "lr0")]
    assert "no end marker" in last(f'lr0? load "{corpus}/lr/oth-slr1-0.cfg"').notes[0]


def pairs(corpus):
    with (corpus / "pairs" / "expected.tsv").open() as file:
        return list(csv.DictReader(file, delimiter="\t"))


def test_pairs_are_refuted_at_the_recorded_length_or_proved(corpus):
    for pair in pairs(corpus):
        result = last(
            f'load "{corpus}/pairs/{pair["reference"]}" == load "{corpus}/pairs/{pair["candidate"]}"'
        )
        if pair["verdict"] == "different":
            assert result.value is False and len(result.witness) == int(pair["length"]), pair
        else:
            assert result.value is True, pair


def test_the_quiz_is_marked_as_recorded(corpus, folder):
    quiz = corpus / "pairs" / "Quiz2009"
    (folder / "sheet.cfl").write_text(
        f'Ref = load "{quiz}/reference.cfg"\ncheck "same": answer "G" == Ref upto 12'
    )
    assert process("grade", "sheet.cfl", quiz, "--json", "marks.json").returncode == 0
    marks = {
        each["submission"]: each["checks"][0]
        for each in json.loads((folder / "marks.json").read_text())["submissions"]
    }
    rows = [pair for pair in pairs(corpus) if pair["candidate"].startswith("Quiz2009")]
    assert len(rows) == 21
    for pair in rows:
        mark = marks[pair["candidate"].removeprefix("Quiz2009/").removesuffix(".cfg")]
        assert mark["status"] == ("right" if pair["verdict"] == "same" else "wrong")
        assert pair["verdict"] == "same" or len(mark["witness"]) == int(pair["length"])


def test_the_large_grammar(corpus):
    lines = (corpus / "large" / "commandtalk_sentences.txt").read_text(encoding="latin-1").splitlines()
    sentences = [line.split(" : ") for line in lines if line[:1].isdigit()]
    script = f'G = load "{corpus}/large/commandtalk.cfg"\n' + "\n".join(
        f'ntrees G "{text}"' for _, text in sentences
    )
    assert len(sentences) == 162
    assert [result.outcome.value for result in results(script)[1:]] == [int(count) for count, _ in sentences]
