import stat
import tempfile
import zipfile
import zlib
from pathlib import Path

import pytest

from cflang.grading import archives
from tests.grading.downloads import ONE, RIGHT, WRONG, call, put, report, scores, zipped

pytestmark = pytest.mark.usefixtures("folder")
GOOD = zipped({"G.txt": RIGHT})


def with_password(data):
    """The flag, in the one entry of the directory."""
    at = data.index(b"PK\1\2") + 8
    return data[:at] + b"\1" + data[at + 1 :]


def link(name):
    member = zipfile.ZipInfo(name)
    member.external_attr = (stat.S_IFLNK | 0o777) << 16
    return member


def nested(depth):
    return zipped({"inner.zip": nested(depth - 1)}) if depth > 1 else GOOD


@pytest.mark.filterwarnings("ignore:Duplicate name")
@pytest.mark.parametrize("form", ["folder", "zip"])
def test_a_bad_zip_costs_only_its_owner_and_writes_nothing_outside(folder, form, monkeypatch):
    temporary = folder / "a" / "b" / "temporary"
    temporary.mkdir(parents=True)
    monkeypatch.setattr(tempfile, "tempdir", str(temporary))
    monkeypatch.setattr(archives, "MOST_MEGABYTES", 1)
    monkeypatch.setattr(archives, "MOST_FILES", 20)
    (folder / "solution.txt").write_text(RIGHT, encoding="utf-8")
    bomb = zipfile.ZipInfo("G.txt")
    bomb.compress_type = zipfile.ZIP_DEFLATED
    cases = {
        "good": (zipped({"hw\\G.txt": RIGHT, "__MACOSX/hw/._G.txt": "x"}), 3, ""),
        "nested": (nested(3), 3, ""),
        "too_deep": (nested(4), 0, "only 3 deep"),
        "cut": (GOOD[:40], 0, "damaged"),
        "flipped": (GOOD.replace(b"aSb", b"bSa"), 0, "damaged"),
        "locked": (with_password(GOOD), 0, "password"),
        "huge": (zipped([(bomb, RIGHT + " " * (1 << 20))]), 0, "limit of 1 MB"),
        "crowded": (zipped({"G.txt": RIGHT} | {f"x/{n}.png": "" for n in range(30)}), 3, "may have 20 files"),
        "climbing": (zipped({"../../../../G.txt": RIGHT, f"{folder}/G.txt": RIGHT}), 0, "leads out"),
        "linked": (zipped([(link("G.txt"), f"{folder}/solution.txt")]), 0, "link"),
        "prying": (zipped({"a.cfl": f'G = load "{folder}/solution.txt"'}), 0, ""),
        "twice": (zipped([("G.txt", RIGHT), ("G.txt", WRONG)]), None, ""),
    }
    data = report(put({f"{name}.zip": case[0] for name, case in cases.items()}, form), sheet=ONE)
    assert scores(data) == {name: case[1] for name, case in cases.items()}
    for name, (_, score, why) in cases.items():
        each = data["by_name"][name]
        assert why in (" ".join(each["notes"]) if score else each["checks"][0]["feedback"]), name
    assert not list(temporary.iterdir()) and not list(folder.rglob("G.txt"))


def test_a_zip_and_a_loose_file_that_disagree_are_left_to_review():
    files = {"a/G.txt": WRONG, "a/hw.zip": GOOD, "b/G.txt": RIGHT, "b/hw.zip": GOOD}
    files |= {"c/G.txt": RIGHT, "c/hw.zip": "broken", "d/G.txt": RIGHT, "d/old/G.txt": WRONG}
    assert scores(report(put(files), sheet=ONE)) == {"a": None, "b": 3, "c": 3, "d": 3}


@pytest.mark.filterwarnings("ignore:Duplicate name")
def test_damage_to_the_download_is_not_charged_to_the_student():
    files = [("a.txt", "S -> aSb | ε # mine"), ("b.txt", RIGHT), ("b.txt", WRONG), ("../c.txt", RIGHT)]
    Path("class.zip").write_bytes(zipped(files).replace(b"mine", b"mind"))
    data = report("class.zip", sheet=ONE)
    assert scores(data) == {"a": None, "b.txt": 3, "b.txt #2": 0}
    assert "../c.txt" in data["warnings"][-1]


@pytest.mark.parametrize("why", ["damaged", "password"])
def test_a_download_that_cannot_be_opened_is_an_error(why, capsys):
    Path("class.zip").write_bytes(GOOD[:40] if why == "damaged" else with_password(GOOD))
    assert call("class.zip") == 2 and why in capsys.readouterr().err


@pytest.mark.parametrize("files", [{"G.txt": RIGHT}, {"hw.txt": RIGHT}])
def test_one_students_zip_as_the_target(files):
    Path("ann.zip").write_bytes(zipped(files))
    assert scores(report("ann.zip", sheet=ONE)) == {"ann": 3}


@pytest.mark.parametrize(
    ("raw", "extra"), [("jörg".encode("cp437"), ""), ("jörg".encode(), ""), (b"j?rg", "jörg/G.txt")]
)
def test_names_in_a_zip_that_does_not_say_its_encoding(raw, extra):
    member = zipfile.ZipInfo("x" * len(raw) + "/G.txt")
    if extra:
        field = b"\1" + zlib.crc32(raw + b"/G.txt").to_bytes(4, "little") + extra.encode()
        member.extra = b"up" + len(field).to_bytes(2, "little") + field
    Path("a.zip").write_bytes(zipped([(member, "")]).replace(b"x" * len(raw), raw))
    assert [file.path for file in archives.members(Path("a.zip"))[0]] == [("jörg", "G.txt")]
