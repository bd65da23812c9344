"""The name that is printed above each statement of a document."""

from collections.abc import Collection
from dataclasses import replace

from extract.pages.words import Page, Word
from extract.readers.layout.name import find_name
from models.statement import Box, PrintedName, Statement

_MOST_WORDS = 200  # of a header; above them is an annual report's prose, which names other firms too


def _boxes(statement: Statement, page: int) -> list[Box]:
    return [box for row in statement.rows if row.page == page for box in row.boxes.values()]


def _words_above(statement: Statement, statements: list[Statement], page: Page) -> list[Word]:
    """No words for a page's second statement, as the first one's signatures and credits stand there."""
    top = min((box[1] for box in _boxes(statement, page.number)), default=0)
    if any(box[3] < top for other in statements for box in _boxes(other, page.number)):
        return []
    above = [word for word in page.words if word.bottom <= top]
    return above if len(above) <= _MOST_WORDS else []


def with_their_names(statements: list[Statement], pages: list[Page], pictures: Collection[int]) -> list[Statement]:
    """`pictures` are the pages whose text layer, if they have one, was itself made by OCR."""
    by_reading = {(page.number, page.scanned): page for page in pages}
    named = []
    for statement in statements:
        header, first_row = statement.header, statement.rows[0]
        page = by_reading.get((first_row.page or 0, first_row.scanned))
        if page and (name := find_name(_words_above(statement, statements, page), header.ico)):
            header = replace(header, name=PrintedName(name, page.scanned or page.number in pictures))
        named.append(replace(statement, header=header))
    return named
