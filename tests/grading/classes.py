"""Marking a class from a test."""

import json

from tests.running import process


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(content, encoding="utf-8")


def grade(folder, sheet, files, *options, target="class"):
    write(folder, {"sheet.cfl": sheet, **{f"class/{name}": content for name, content in files.items()}})
    done = process("grade", "sheet.cfl", target, "--json", "marks.json", *options)
    assert done.returncode == 0, done.stderr
    return {
        each["submission"]: each["checks"]
        for each in json.loads((folder / "marks.json").read_text())["submissions"]
    }


def statuses(marks):
    return {name: " ".join(check["status"] for check in checks) for name, checks in marks.items()}
