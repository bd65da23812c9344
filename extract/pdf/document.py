"""A PDF to statements: find the pages that hold them, and read only those in full."""

import re
from dataclasses import replace

import pypdfium2 as pdfium

from extract.layout.header import find_ico, find_period
from extract.layout.other_forms import other_form
from extract.layout.sections import Section, read_sections
from extract.layout.statements import find_statements
from extract.layout.words import Page
from extract.pdf.text_layer import read_words
from models.statement import Outcome, RefusedError, Statement
from models.text import squeeze

_STATEMENT_WORDS = re.compile(r"aktiv|pasiv|hospoda|rozlis|zavazky|pohled|obrat|vynos|naklad|pen.?.?n|majet|kapital")


def open_pdf(content: bytes) -> pdfium.PdfDocument:
    try:
        return pdfium.PdfDocument(content)
    except pdfium.PdfiumError as error:
        if "password" in str(error).lower():
            reason = "The PDF is encrypted. Open it with its password, save a copy without one, and ingest that."
        else:
            reason = "The PDF is damaged or cut short. Download it again."
        raise RefusedError(Outcome.UNREADABLE, reason) from error


def _from_the_cover(statement: Statement, texts: list[str]) -> Statement:
    """What the statement's own pages do not say may stand on the page before it, or on the first."""
    header = statement.header
    page = statement.rows[0].page or 1
    for text in (texts[page - 1], texts[max(0, page - 2)], texts[0]):
        if not header.period_end:
            start, end = find_period(text.splitlines()[:40])
            header = replace(header, period_start=start, period_end=end)
    if not header.ico and page > 1 and "audit" not in squeeze(texts[0]):
        header = replace(header, ico=find_ico(texts[0].splitlines()[:25]))
    return replace(statement, header=header)


def _why_nothing(texts: list[str], sections: list[Section]) -> RefusedError:
    pages = {section.page.number for section in sections}
    if form := other_form([line for number in sorted(pages) for line in texts[number - 1].splitlines()]):
        return RefusedError(Outcome.UNSUPPORTED, f"The statements are on {form}; only businesses' forms are read.")
    if sum(not text.strip() for text in texts) > len(texts) / 2:
        return RefusedError(Outcome.UNSUPPORTED, "The PDF is a scan with no text layer.")
    seems = " (it seems to hold only the notes)" if "priloha" in squeeze(texts[0][:600]) else ""
    return RefusedError(Outcome.NO_STATEMENT, f"No balance sheet or profit and loss statement was found{seems}.")


def read_pdf(content: bytes) -> list[Statement]:
    texts: list[str] = []
    sections: list[Section] = []
    with open_pdf(content) as document:
        for number, page in enumerate(document, start=1):
            text = page.get_textpage()
            texts.append(text.get_text_range())
            if _STATEMENT_WORDS.search(squeeze(texts[-1])):
                sections += read_sections(Page(number, read_words(page, text)))
            page.close()
    statements = find_statements(sections)
    if not statements:
        raise _why_nothing(texts, sections)
    return [_from_the_cover(statement, texts) for statement in statements]
