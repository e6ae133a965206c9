"""The results.json of Gradescope and of PrairieLearn, which the student sees."""

from __future__ import annotations

import json
from collections.abc import Iterator

from cflang.grading.marks import Marked
from cflang.grading.reports import SHOWN

# An error in the sheet may quote the solution, so the student is not shown it.
NOT_MARKED = "Your work was not marked, because of a fault in the autograder. Please tell your instructor."


def _text(data: dict[str, object]) -> str:
    # Not `jsonform.dumps`: Ubuntu 22.04's Python 3.11 is a release candidate, which lacks what that calls.
    return json.dumps(data, indent=1) + "\n"


def _tests(marked: Marked) -> Iterator[tuple[str, float, float, str]]:
    """Both systems show a test without full points as failed, so the name says when it is only undecided."""
    for check, earned, mark in zip(marked.checks, marked.earned, marked.marks):
        name = f"{check.label} (to review)" if mark.status == "review" else check.label
        yield name, earned, check.points, ": ".join(filter(None, [SHOWN[mark.status][0], mark.feedback]))


def _gradescope_test(name: str, score: float, most: float, output: str) -> dict[str, object]:
    as_text = {"output_format": "text", "name_format": "text"}
    return {"name": name, "score": score, "max_score": most, "output": output, **as_text}


def gradescope_text(marked: Marked) -> str:
    tests = [_gradescope_test(*test) for test in _tests(marked)]
    notes = "\n".join(marked.notes)
    return _text({"score": marked.score, "output": notes, "output_format": "text", "tests": tests})


def gradescope_fault(cause: str) -> str:
    for_staff = _gradescope_test("the fault", 0, 0, cause) | {"visibility": "hidden"}
    return _text({"score": 0, "output": NOT_MARKED, "output_format": "text", "tests": [for_staff]})


def prairielearn_text(marked: Marked) -> str:
    """Work with no usable answer is not gradable, which costs no attempt."""
    is_gradable = any(mark.status != "unusable" for mark in marked.marks)
    tests = [
        {"name": name, "points": points, "max_points": most, "output": output}
        for name, points, most, output in _tests(marked)
    ]
    data: dict[str, object] = {
        "gradable": is_gradable,
        "score": marked.score / marked.max_score if marked.max_score else 0,
        "output": "\n".join(marked.notes),
        "tests": tests,
    }
    if not is_gradable:
        reasons = list(dict.fromkeys(mark.feedback for mark in marked.marks))
        data |= {"output": "\n".join([*reasons, *marked.notes]), "format_errors": reasons}
        data["message"] = "No answer could be read, so this costs no attempt."
    return _text(data)


def prairielearn_fault() -> str:
    return _text({"gradable": False, "score": 0, "message": NOT_MARKED, "format_errors": [NOT_MARKED]})
