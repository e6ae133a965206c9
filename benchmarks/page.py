"""A first visit to the page, in Chromium over the loopback address, beside the start of bare Pyodide."""

import json
import os
import subprocess
from collections.abc import Iterator
from pathlib import Path
from shutil import which
from statistics import median

from benchmarks.harness import Row, at_most, skipped

ROOT = Path(__file__).parent.parent


def megabytes(size: float) -> str:
    return f"{size / 1e6:.1f} MB"


def rows() -> Iterator[Row]:
    browsers = (os.environ.get("CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome")
    if not which("npm") or not any(map(which, browsers)):
        yield skipped("the page", "this needs Node.js and Chromium")
        return
    subprocess.run(["make", "web"], cwd=ROOT, stdout=subprocess.DEVNULL, check=True)
    seen = json.loads(subprocess.check_output(["npm", "run", "-s", "measure"], cwd=ROOT / "web"))
    editor, result, bare, size, unasked = (
        [each[key] for each in seen["rounds"]]
        for key in ("editor", "result", "bare", "bytes", "solverUnasked")
    )
    yield at_most("the page: the editor is there", median(editor), "bare Pyodide starts", median(bare), 1)
    yield at_most("the page: the first CYK table", median(result), "bare Pyodide starts", median(bare), 2)
    yield Row("the page: fetched until then", megabytes(max(size)), "", "", "≤ 20 MB", max(size) <= 20e6)
    yield Row(
        "the page: solver fetched for the first script",
        megabytes(max(unasked)),
        f"for a pumping proof, {megabytes(seen['solverForProof'])}",
        "",
        "none",
        max(unasked) == 0 < seen["solverForProof"],
    )
