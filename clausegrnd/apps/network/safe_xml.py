"""XML without surprises: nothing is fetched, and a file that declares entities is refused."""

from __future__ import annotations

import contextlib
from dataclasses import dataclass, field
from xml.parsers import expat

from ...errors import Error
from ...files.reading import Text


@dataclass
class Element:
    name: str
    attributes: dict[str, str]
    start: int
    children: list[Element] = field(default_factory=list)

    def all(self, name: str) -> list[Element]:
        return [child for child in self.children if child.name == name]


class _RootReached(Exception):
    pass


def root_of(text: Text, with_children: bool = False) -> Element:
    parser = expat.ParserCreate("utf-8")  # whatever the file declares, it is UTF-8 by now
    skipped = len(text.data) - len(text.data.lstrip())
    open_elements = [document := Element("", {}, 0)]

    def start(name: str, attributes: dict[str, str]) -> None:
        element = Element(name, attributes, skipped + parser.CurrentByteIndex)
        open_elements[-1].children.append(element)
        open_elements.append(element)
        if not with_children:
            raise _RootReached

    def refuse(name: str, *_: object) -> None:
        location = text.at(skipped + parser.CurrentByteIndex)
        raise Error(f"the XML entity {name} is not expanded, for safety", location, "write its text in its place")

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: open_elements.pop()
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse
    try:
        with contextlib.suppress(_RootReached):
            parser.Parse(text.data[skipped:], True)
    except expat.ExpatError as error:
        location = text.at(min(skipped + max(parser.ErrorByteIndex, 0), len(text.data)))
        raise Error(f"this is not well-formed XML: {expat.ErrorString(error.code)}", location) from None
    return document.children[0]
