"""The words for slips in computations. `what` goes on from "step 3"."""

from __future__ import annotations

from cflang.core.automata.pda import Move
from cflang.core.handwork import computations as c
from cflang.core.handwork.chains import Slip
from cflang.explain.handwork.telling import Telling, brief, in_one
from cflang.phrases import listed


def written(now: c.Configuration, has_stack: bool = True) -> str:
    return f"({now.state}, {brief(now.rest)}" + (f", {brief(now.stack)})" if has_stack else ")")


def _situation(now: c.Configuration, has_stack: bool) -> str:
    ahead = f"{now.rest[0]} next" if now.rest else "the input read"
    top = f" and {now.stack[0]} on top" if now.stack else " and an empty stack"
    return f"in {now.state} with {ahead}{top if has_stack else ''}"


def _misapplied(slip: c.MoveMisapplied, has_stack: bool) -> Telling:
    move, before, after = slip.move, slip.before, slip.after
    stacks = f"from {brief(before.stack)} to {brief(after.stack)}"
    change = f"stays {brief(after.stack)}" if before.stack == after.stack else f"goes {stacks}"
    kind, what = {
        "not popped": ("the stack not popped", f"does not pop the stack: it {change}"),
        "not pushed": ("nothing pushed", f"forgets to push: the stack {change}"),
        "pushed backwards": ("pushed backwards", f"pushes in the wrong order: the stack goes {stacks}"),
        "stack": ("the wrong stack", f"has the wrong stack: no move takes it {stacks} here"),
        "state": ("the wrong state", f"has the wrong state: that move does not lead to {after.state}"),
        "not read": ("the input not read", f"leaves the {move.read} in the input, though the move reads it"),
        "read without need": (
            "read by an ε-move",
            "takes a symbol from the input, though the move reads none",
        ),
    }[slip.difference]
    mend = f"the move {shown_move(move, has_stack)} gives {written(before.after(move), has_stack)}"
    return Telling(kind, what, mend, f"look at what the machine does {_situation(before, has_stack)}")


def shown_move(move: Move, has_stack: bool) -> str:
    return str(move if has_stack else move.edge)


def _no_such_move(slip: c.NoSuchMove, has_stack: bool) -> Telling:
    situation, after = _situation(slip.before, has_stack), written(slip.after, has_stack)
    where = f"look at what the machine does {situation}"
    if not slip.allowed:
        return Telling("no such move", f"goes on where the machine is stuck: it has no move {situation}")
    options = listed((written(slip.before.after(move), has_stack) for move in slip.allowed), "or", most=6)
    what = f"goes to {after}, and there is no such move {situation}"
    return Telling("no such move", what, f"it can go to {options}", where)


def _not_initial(slip: c.NotInitial, has_stack: bool) -> Telling:
    first, initial = slip.first, slip.initial
    if first.state != initial.state:
        what = f"begins in {first.state}, which is not the start state"
    elif first.rest != initial.rest:
        what = f"begins with the input {brief(first.rest)}, and not {brief(initial.rest)}"
    else:
        what = f"begins with the stack {brief(first.stack)}, which is not the machine's first stack"
    return Telling("the wrong beginning", what, f"it must begin with {written(initial, has_stack)}")


def told(slip: Slip, has_stack: bool) -> Telling:
    match slip:
        case c.NotInitial():
            return _not_initial(slip, has_stack)
        case c.InputChanged(before, after):
            what = (
                f"changes the input from {brief(before)} to {brief(after)}; a move only takes from its front"
            )
            return Telling("the input changed", what)
        case c.SeveralMoves(moves):
            kind, each = in_one(len(moves), "step"), (f"({shown_move(move, has_stack)})" for move in moves)
            return Telling(
                kind, f"is {kind}: no single move does that", f"it takes {listed(each, most=6)}, or ⊢*"
            )
        case c.MoveMisapplied():
            return _misapplied(slip, has_stack)
        case c.NoSuchMove():
            return _no_such_move(slip, has_stack)
        case c.NotReached(before, after):
            what = (
                f"skips to {written(after, has_stack)}, which {written(before, has_stack)} does not lead to"
            )
            return Telling("not reached", what)
        case c.NotAccepting(last, lacks):
            what = {
                "input": f"it ends with {brief(last.rest)} unread",
                "state": f"it ends in {last.state}, which is not final",
                "stack": f"it ends with {brief(last.stack)} on the stack, which must be empty",
            }[lacks]
            return Telling("does not accept", what)
    raise NotImplementedError(type(slip))
