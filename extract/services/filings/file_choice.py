"""Which of a filing's files to spend requests on, judged by their names."""

import re

from extract.services.filings.labels import (
    NAMES_BALANCE,
    NAMES_INCOME,
    NAMES_SIDE_PAPER,
    names_translation,
    plain_words,
)
from models.register import FileLink
from models.scope import Scope, scope_of_text

_NAMES_BOTH = re.compile(r"vykazy|zaverk")


def is_xml(link: FileLink) -> bool:
    return link.name.lower().endswith(".xml")


def is_twin(link: FileLink, xml: FileLink) -> bool:
    """The PDF that the tax office prints from the XML, under the same name. A filing may hold several such pairs."""
    stem, xml_stem = (each.name.lower().rpartition(".")[0] for each in (link, xml))
    return link.name.lower().endswith(".pdf") and stem == xml_stem


def _is_second_best(link: FileLink) -> bool:
    return bool(NAMES_SIDE_PAPER.search(plain_words(link.name))) or scope_of_text(link.name) is Scope.GROUP


def can_wait(link: FileLink, links: list[FileLink], xml_is_complete: bool) -> bool:
    """Side papers and the group's accounts wait while other files announce both statements, and a translation
    while there is a Czech file. Names mislead, so they only wait."""
    likely = [other for other in links if not _is_second_best(other)]
    if names_translation(link.name) and not all(names_translation(other.name) for other in likely):
        return True
    names = [plain_words(other.name) for other in likely]
    named_apart = any(map(NAMES_BALANCE.search, names)) and any(map(NAMES_INCOME.search, names))
    named_together = any(map(_NAMES_BOTH.search, names))
    return link not in likely and (xml_is_complete or named_together or named_apart)
