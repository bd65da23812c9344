"""Which of a filing's files to spend requests on, judged by their names."""

import re

from extract.register.promises import NAMES_BALANCE, NAMES_INCOME, NAMES_SIDE_PAPER
from models.register import FileLink
from models.text import fold

_NAMES_BOTH = re.compile(r"vykazy|zaverk")


def is_xml(link: FileLink) -> bool:
    return link.name.lower().endswith(".xml")


def is_twin(link: FileLink, xml: FileLink) -> bool:
    """The PDF that the tax office prints from the XML."""
    stem, xml_stem = (each.name.lower().rpartition(".")[0] for each in (link, xml))
    return not is_xml(link) and (stem == xml_stem or (stem.startswith("uz-") and xml_stem.startswith("uz-")))


def can_wait(link: FileLink, links: list[FileLink], xml_is_complete: bool) -> bool:
    """Notes and auditors' reports wait while other files promise both statements. Names mislead, so they only wait."""
    others = [fold(other.name) for other in links if not NAMES_SIDE_PAPER.search(fold(other.name))]
    balance, income, both = (any(map(words.search, others)) for words in (NAMES_BALANCE, NAMES_INCOME, _NAMES_BOTH))
    return fold(link.name) not in others and (xml_is_complete or both or (balance and income))
