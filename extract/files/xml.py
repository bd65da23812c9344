"""Parsing XML that nobody vouches for: no entity and no outside reference is ever resolved."""

import re
from contextlib import suppress
from html.entities import name2codepoint
from xml.etree.ElementTree import Element, ParseError
from xml.parsers import expat

from defusedxml.ElementTree import fromstring

from extract.files.limits import XML_DEPTH, XML_NAMESPACE, XML_NODES, XML_SIZE
from extract.files.sniff import decode_text
from models.statement import Outcome, RefusedError


class DamagedXmlError(RefusedError):
    """It is not well formed."""


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _refuse_declaration(*_: object) -> None:
    raise RefusedError(
        Outcome.UNREADABLE,
        "The XML declares entities or default attributes, which no statement does. Export it again from its program.",
    )


def check_xml(xml: str | bytes, is_streamed: bool = False) -> None:
    """A pass that builds nothing. XML that `is_streamed` never becomes one tree, so it may have any number of nodes."""
    depth = nodes = 0

    def start(_: str, attributes: dict[str, str]) -> None:
        nonlocal depth, nodes
        depth, nodes = depth + 1, nodes + 1 + len(attributes)
        XML_DEPTH.check(depth, "The XML")
        if not is_streamed:
            XML_NODES.check(nodes, "The XML")

    def end(_: str) -> None:
        nonlocal depth
        depth -= 1

    parser = expat.ParserCreate(namespace_separator="}", intern=None)
    parser.StartElementHandler, parser.EndElementHandler = start, end
    # Each of these three is written once and copied into any number of elements.
    parser.EntityDeclHandler = parser.AttlistDeclHandler = _refuse_declaration
    parser.StartNamespaceDeclHandler = lambda _, uri: XML_NAMESPACE.check(len(uri or ""), "The XML")
    with suppress(expat.ExpatError, ValueError, LookupError):  # damage is for the real parser to report
        parser.Parse(xml, True)


def _as_number(entity: re.Match[str]) -> str:
    return f"&#{name2codepoint[entity[1]]};" if entity[1] in name2codepoint else entity[0]


def parse_xml(content: bytes) -> Element:
    XML_SIZE.check(len(content), "The file")
    # Decoded here because editors change a file's encoding and leave its declaration as it was.
    text = re.sub(r"^\s*<\?xml[^>]*\?>", "", decode_text(content))
    text = re.sub(r"&(\w{2,8});", _as_number, text)  # XHTML's &nbsp; is defined in an outside DTD
    check_xml(text)
    try:
        return fromstring(text)
    except (ParseError, ValueError) as error:
        raise DamagedXmlError(Outcome.UNREADABLE, f"The XML is damaged ({error}). Download it again.") from error
