"""A bundle for Gradescope's default image."""

from __future__ import annotations

from cflang.grading.autograders.contents import Files, Packed, program, requirements, script, within
from cflang.grading.results_files import gradescope_fault


def bundle(sheet: Packed) -> Files:
    call = sheet.call('"$source/sheet"', '"$submission"', '--gradescope "$results"')
    return {
        "setup.sh": script("setup.sh"),
        "run_autograder": script("run_autograder"),
        "mark.sh": script("mark.sh", call=call),
        "unfinished.json": gradescope_fault("cflang did not start, or was stopped.").encode(),
        "requirements.txt": requirements(),
        **within("sheet", sheet.files),
        **within("lib", program()),
    }
