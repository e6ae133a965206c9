"""The lines of a derivation or a computation, numbered by their arrows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cflang.core.handwork.chains import ONE_STEP, SAME, Arrow, Line, T
from cflang.syntax.work.chains import Chain, Link


def _arrow(link: Link) -> Arrow:
    if link.kind == "same":
        return SAME
    if link.steps in ("*", "+"):
        return Arrow(int(link.steps == "+"), True, link.order)
    return Arrow(int(link.steps or 1), False, link.order)


def numbered(links: Sequence[Link], items: Sequence[T], has_epsilon: Sequence[bool]) -> list[Line[T]]:
    """A line may begin with the end of the one above, or with the very first item.

    After a written ε, an arrow may only leave that out.
    """
    lines = [Line(0, ONE_STEP, items[0])]
    for at in range(1, len(items)):
        link, is_repeated = links[at], items[at] == lines[-1].item
        opens_a_line = link.kind == "line" and at + 1 < len(links) and links[at + 1].kind != "line"
        if opens_a_line and items[at] in (lines[-1].item, items[0]):
            continue
        arrow = SAME if is_repeated and has_epsilon[at - 1] and not has_epsilon[at] else _arrow(link)
        lines.append(Line(lines[-1].step + (link.kind != "same"), arrow, items[at]))
    return lines


def notes_on(chain: Chain) -> Iterator[str]:
    if chain.remarks:
        yield f"the remarks, such as `{chain.remarks[0].chars}`, are not checked"
    if chain.doubts:
        mark = chain.doubts[0].chars
        yield f"read the {mark} after an arrow as a terminal; for an arrow of several steps, put a blank after it"
