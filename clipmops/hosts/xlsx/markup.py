"""Finds and changes elements in XML text, leaving every other character as it was.

Names are matched without their prefix, since some writers put one on every element.
"""

import re
from collections.abc import Collection, Iterator
from functools import cache
from typing import NamedTuple

DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'

_ATTRIBUTES = r"""(?:[^>"'/]++|"[^"]*+"|'[^']*+')*+"""
_OPENING = re.compile(rf"<!--.*?-->|<\?.*?\?>|<((?:[\w.-]+:)?([\w.-]+)){_ATTRIBUTES}(/?)>", re.S)
# Characters that XML cannot hold or would normalise, and text that looks like their escape.
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")
_NOT_PLAIN = re.compile(r'[\x00-\x1f"&<>_\ud800-\uffff]')
_ESCAPED = re.compile(r"_x([0-9A-Fa-f]{4})_")


class Element(NamedTuple):
    """`xml[start:end]` is the element and `xml[inner_start:inner_end]` its content."""

    name: str
    prefix: str  # with its colon, or empty
    start: int
    inner_start: int
    inner_end: int
    end: int

    def tag(self, xml: str) -> str:
        return xml[self.start : self.inner_start]

    def inner(self, xml: str) -> str:
        return xml[self.inner_start : self.inner_end]

    def outer(self, xml: str) -> str:
        return xml[self.start : self.end]

    def rebuilt(self, tag: str, inner: str) -> str:
        return f"{tag.removesuffix('>').removesuffix('/')}>{inner}</{self.prefix}{self.name}>"

    def replaced(self, xml: str, text: str) -> str:
        return xml[: self.start] + text + xml[self.end :]


def elements(xml: str, start: int, end: int) -> Iterator[Element]:
    """The outermost elements in a stretch. None of them may contain one of its own name."""
    while match := _OPENING.search(xml, start, end):
        start = inner_end = match.end()
        if match[1] is None:
            continue
        if not match[3]:
            inner_end, start = _closing_tag(xml, match[1], start)
        prefix = match[1].removesuffix(match[2])
        yield Element(match[2], prefix, match.start(), match.end(), inner_end, start)


def _closing_tag(xml: str, name: str, start: int) -> tuple[int, int]:
    while True:
        opening = xml.index(f"</{name}", start)
        start = xml.index(">", opening) + 1
        if not xml[opening + len(name) + 2 : start - 1].strip():
            return opening, start


def root(xml: str) -> Element:
    for element in elements(xml, 0, len(xml)):
        return element
    raise ValueError("a part is empty")


def children(xml: str, parent: Element) -> Iterator[Element]:
    return elements(xml, parent.inner_start, parent.inner_end)


def section(xml: str, name: str) -> Element | None:
    """The root's child of this name."""
    return next((child for child in children(xml, root(xml)) if child.name == name), None)


def with_section(xml: str, name: str, after: Collection[str]) -> tuple[str, Element]:
    """The root's child of this name, added if missing. The schema puts it behind `after`."""
    if found := section(xml, name):
        return xml, found
    top = root(xml)
    if top.inner_end == top.end:
        xml = top.replaced(xml, top.rebuilt(top.tag(xml), ""))
        top = root(xml)
    earlier = [child.end for child in children(xml, top) if child.name in after]
    place = max(earlier, default=top.inner_start)
    return with_section(f"{xml[:place]}<{top.prefix}{name}/>{xml[place:]}", name, after)


def appended(xml: str, parent: Element, fragment: str) -> str:
    inner = parent.inner(xml) + prefixed(fragment, parent.prefix)
    return parent.replaced(xml, parent.rebuilt(parent.tag(xml), inner))


def prefixed(fragment: str, prefix: str) -> str:
    return re.sub("<(/?)", rf"<\g<1>{prefix}", fragment) if prefix else fragment


@cache
def _attribute_pattern(name: str) -> re.Pattern[str]:
    return re.compile(rf"""\s{name}\s*=\s*(["'])(.*?)\1""")


def attribute(tag: str, name: str) -> str | None:
    match = _attribute_pattern(name).search(tag)
    return match[2] if match else None


def with_attribute(tag: str, name: str, value: object | None) -> str:
    """The opening tag with an attribute set, or removed for None."""
    tag = _attribute_pattern(name).sub("", tag)
    if value is None:
        return tag
    end = len(tag) - (2 if tag.endswith("/>") else 1)
    return f'{tag[:end]} {name}="{value}"{tag[end:]}'


def escape(text: str) -> str:
    """Any text as content or as an attribute's value, with the format's `_x0001_` escapes."""
    if not _NOT_PLAIN.search(text):
        return text
    text = _UNWRITABLE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)
    text = text.replace("&", "&amp;").replace("<", "&lt;")
    return text.replace(">", "&gt;").replace('"', "&quot;")


def unescape(text: str) -> str:
    """Undoes the `_x0001_` escapes in parsed text."""
    if "_x" not in text:
        return text
    units = _ESCAPED.sub(lambda match: chr(int(match[1], 16)), text)
    return units.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
