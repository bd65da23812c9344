"""Parsing XML that nobody vouches for: no entity and no outside reference is ever resolved."""

import re
from html.entities import name2codepoint
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from extract.sniff import decode_text
from models.statement import Outcome, RefusedError


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _as_number(entity: re.Match[str]) -> str:
    return f"&#{name2codepoint[entity[1]]};" if entity[1] in name2codepoint else entity[0]


def parse_xml(content: bytes) -> Element:
    # Decoded here because editors change a file's encoding and leave its declaration as it was.
    text = re.sub(r"^\s*<\?xml[^>]*\?>", "", decode_text(content))
    try:
        return fromstring(re.sub(r"&(\w{2,8});", _as_number, text))  # XHTML's &nbsp; is defined in an outside DTD
    except ParseError as error:
        raise RefusedError(Outcome.UNREADABLE, f"The XML is damaged ({error}). Download it again.") from error
    except DefusedXmlException as error:
        raise RefusedError(Outcome.UNREADABLE, "The XML declares entities, which no statement does.") from error
