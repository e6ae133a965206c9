"""A question for PrairieLearn's external grader, with the Dockerfile of its image."""

from __future__ import annotations

import json
import re
from html import escape
from math import ceil
from uuid import uuid4

from cflang.core.errors import CflangError
from cflang.grading.autograders.contents import Files, Packed, program, requirements, script, within
from cflang.grading.results_files import prairielearn_fault
from cflang.grading.sheet import Sheet

# The instructor edits these, and PrairieLearn knows a question by the uuid in the first.
EDITED = ("info.json", "question.html")
ENTRYPOINT = "tests/run.sh"
_LONGEST_JOB = 600


def _text(text: str) -> str:
    """The page is a Mustache template."""
    return escape(text).replace("{", "&#123;").replace("}", "&#125;")


def _page(sheet: Sheet) -> str:
    editors = []
    for name in sheet.asked:
        if not re.fullmatch(r"\w[\w' .-]*", name):
            raise CflangError(f"the answer {name} cannot be the name of a file", "give it a plainer name")
        editors += [
            f"  <p>{_text(name)}:</p>",
            f'  <pl-file-editor file-name="{_text(name)}.txt"></pl-file-editor>',
        ]
    return script("question.html", editors="\n".join(editors)).decode()


def _info(sheet: Sheet, image: str, seconds: float) -> str:
    # Each answer and each check may take all its time, and the start and the sheet take some more.
    timeout = ceil(20 + 2 * sheet.seconds + seconds * (len(sheet.asked) + len(sheet.checks)))
    info = {
        "uuid": str(uuid4()),
        "title": sheet.path.stem,
        "topic": "Context-free languages",
        "type": "v3",
        "singleVariant": True,
        "gradingMethod": "External",
        "externalGradingOptions": {
            "image": image,
            "entrypoint": f"/grade/{ENTRYPOINT}",
            "timeout": min(timeout, _LONGEST_JOB),
        },
    }
    return json.dumps(info, indent=2) + "\n"


def question(sheet: Sheet, files: Packed, image: str, seconds: float) -> Files:
    call = files.call('"$grade/tests/sheet"', '"$grade/student"', '--prairielearn "$results"')
    return {
        "info.json": _info(sheet, image, seconds).encode(),
        "question.html": _page(sheet).encode(),
        ENTRYPOINT: script("run.sh", call=call),
        "tests/unfinished.json": prairielearn_fault().encode(),
        **within("tests/sheet", files.files),
        ".gitattributes": b"*.sh text eol=lf\n",
        "Dockerfile": script("Dockerfile"),
        "image/requirements.txt": requirements(),
        **within("image/lib", program()),
    }
