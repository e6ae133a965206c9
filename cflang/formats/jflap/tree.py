"""XML as elements that know their places. No entity is declared, expanded or fetched."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from cflang.core.errors import CflangError, Place
from cflang.core.limits import check


@dataclass
class Element:
    tag: str
    attributes: dict[str, str]
    file: Place
    offset: int  # in bytes of UTF-8
    text: str = ""
    children: list[Element] = field(default_factory=list)

    @property
    def place(self) -> Place:
        start = len(self.file.text.encode(errors="replace")[: self.offset].decode(errors="ignore"))
        return self.file.at(start, start + len(self.tag) + 1)

    def all(self, *names: str) -> Iterator[Element]:
        """The outermost elements below this one with such a tag, or written <structure type="name">."""
        for child in self.children:
            if child.tag in names or (child.tag == "structure" and child.attributes.get("type") in names):
                yield child
            elif child.children:
                yield from child.all(*names)

    def first(self, *names: str) -> Element | None:
        return next(self.all(*names), None)

    def text_of(self, *names: str) -> str:
        found = self.first(*names)
        return found.text if found else ""


def parse_xml(file: Place) -> tuple[Element, list[str]]:
    """The document, whose one child is the root element, and its comments."""
    file = file.at(len(file.text) - len(file.text.lstrip()), len(file.text))
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    path, comments = [Element("", {}, file, 0)], list[str]()

    def start(tag: str, attributes: dict[str, str]) -> None:
        path.append(Element(tag, attributes, file, parser.CurrentByteIndex))
        path[-2].children.append(path[-1])
        check("nesting", len(path), file.file)

    def text(data: str) -> None:
        path[-1].text += data

    def entity(*_: object) -> None:
        where = Element("", {}, file, parser.CurrentByteIndex).place
        raise CflangError(
            "this file uses an XML entity of its own, and those are not expanded",
            "save it from JFLAP again",
            where,
        )

    parser.StartElementHandler, parser.EndElementHandler = start, lambda _: path.pop()
    parser.CharacterDataHandler, parser.CommentHandler = text, comments.append
    parser.EntityDeclHandler = parser.SkippedEntityHandler = entity
    try:
        parser.Parse(file.text.encode(errors="replace"), True)
    except expat.ExpatError as error:
        where = Element("", {}, file, max(parser.ErrorByteIndex, 0)).place
        what = f"this is not well-formed XML: {expat.ErrorString(error.code)}"
        raise CflangError(what, "the file may be cut short; save it from JFLAP again", where) from None
    return path[0], comments
