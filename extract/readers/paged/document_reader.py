"""A document of pages to statements. Each page's text layer is tried first, and OCR where it does not prove itself."""

from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from extract.pages.document import Paged, PageText
from extract.pages.words import group_lines, text_of
from extract.readers.copies import identity, without_unmarked_copies
from extract.readers.layout.firms import FirmsByPage
from extract.readers.layout.sections import PageLayout, lay_out
from extract.readers.paged.all_statements import find_all_statements, pages_of_all
from extract.readers.paged.covers import firms_on_covers, is_cover, with_their_days, with_what_covers_say
from extract.readers.paged.ifrs_report import (
    is_a_foreign_ifrs_report,
    pages_for_czech_forms,
    pages_for_ocr,
    read_ifrs_report,
)
from extract.readers.paged.names import with_their_names
from extract.readers.paged.reading_quality import better_of, is_text_layer_reliable, lacks_a_part
from extract.readers.paged.repair import repair
from extract.readers.paged.second_look import with_a_second_look
from extract.readers.periods import with_openings_marked, with_starts
from extract.readers.remarks import Remarks
from extract.readers.statutory.other_forms import other_form
from models.statement import Outcome, RefusedError, Statement
from models.text import squeeze

if TYPE_CHECKING:
    from extract.readers.paged.scans import Scans

_TITLE_LENGTH = 600  # characters at the start of a document, in which it may call itself the notes


def _with_ocr(
    scans: "Scans", text_layers: list[PageLayout], doubtful: set[int], known: set[int], firms: FirmsByPage
) -> list[Statement]:
    def read() -> list[Statement]:
        by_page = {each.page.number: each for each in text_layers} | scans.layouts
        statements = find_all_statements([by_page[number] for number in sorted(by_page)], firms)
        repair(statements, scans.look_again)
        return statements

    scans.read_statement_pages(doubtful, known)
    statements = read()
    searched: set[int] | None = None
    # A page that is found this way has neighbours of its own.
    while (statement_pages := pages_of_all(statements)) != searched:
        if not lacks_a_part(statements):
            break
        found_more = scans.read_extra_pages(statement_pages)
        if not found_more:
            break
        statements, searched = read(), statement_pages
    return statements


def _why_nothing(texts: list[str], layouts: list[PageLayout]) -> RefusedError:
    pages = {each.page.number for each in layouts if each.sections}
    lines = [line.whole.text for each in layouts if each.page.number in pages for line in each.lines]
    lines += [line for number in sorted(pages) for line in texts[number - 1].splitlines()]
    if form := other_form(lines):
        return RefusedError(Outcome.UNSUPPORTED, f"The statements are on {form}; only businesses' forms are read.")
    seems = " (it seems to hold only the notes)" if "priloha" in squeeze(texts[0][:_TITLE_LENGTH]) else ""
    return RefusedError(Outcome.NO_STATEMENT, f"No balance sheet or profit and loss statement was found{seems}.")


def _read_page_by_page(document: Paged, pages: list[PageText], remarks: Remarks) -> list[Statement]:
    texts, layouts = [page.text for page in pages], [lay_out(page.words) for page in pages if page.words]
    firms = firms_on_covers(texts)
    statements = with_their_days(find_all_statements(layouts, firms, remarks), texts)
    without_good_text = {page.number for page in pages if page.is_picture or page.is_garbled}

    def read_with(others: dict[int, PageLayout]) -> list[Statement]:
        replaced = [others.get(each.page.number, each) for each in layouts]
        return with_their_days(find_all_statements(replaced, firms), texts)

    with_good_text = [each for each in layouts if each.page.number not in without_good_text]
    statements = with_a_second_look(statements, with_good_text, document, read_with)
    unproven = pages_of_all(each for each in statements if not is_text_layer_reliable(each, pages))
    known = pages_of_all(statements) - unproven
    doubtful = unproven | (without_good_text - known)
    if doubtful:
        from extract.pages.ocr.cover import COVER_SIZE, read_cover
        from extract.readers.paged.scans import Scans  # a third of a second that text documents are spared

        scans = Scans(document.render)
        scanned = _with_ocr(scans, layouts, doubtful, known, firms)
        for number, read in scans.pages.items():
            texts[number - 1] = "\n".join(map(text_of, group_lines(read.page.words)))
            layouts.append(scans.layouts[number])
        is_first_page_unread = 1 in doubtful and 1 not in scans.pages
        has_cover_text = not pages[0].is_garbled and is_cover(texts[0])
        if is_first_page_unread and not has_cover_text and (statements or scanned):
            texts[0] = read_cover(document.render(1, COVER_SIZE))
        statements = better_of(statements, with_their_days(scanned, texts))
    if not statements:
        raise _why_nothing(texts or [""], layouts)
    statements = with_what_covers_say(statements, texts, is_scan=1 in doubtful, remarks=remarks)
    pictures = {page.number for page in pages if page.is_picture}
    statements = with_their_names(statements, [layout.page for layout in layouts], pictures)
    return without_unmarked_copies(with_starts(with_openings_marked(statements)))


def _unread(reason: str) -> RefusedError:
    return RefusedError(Outcome.NO_STATEMENT, f"{reason} Copy the statements into a table and ingest that.")


def read_paged(document: Paged, remarks: Remarks) -> list[Statement]:
    pages = document.texts()
    report = read_ifrs_report(pages, remarks)
    if report is None and not is_a_foreign_ifrs_report(pages):
        return _read_page_by_page(document, pages, remarks)
    if report is None:
        with suppress(RefusedError):
            scanned = _read_page_by_page(document, pages_for_ocr(pages), remarks)
            if scanned := [statement for statement in scanned if statement.header.ifrs]:
                return scanned
        raise _unread("The report is under IFRS, and no statement with a title and sums that hold was found in it.")
    if not report:
        raise _unread("The group's statements could not be read, and the parent company's do not stand in for them.")
    report = with_what_covers_say(report, [page.text for page in pages], is_scan=False, remarks=remarks)
    its_pages = [words for number in pages_of_all(report) if (words := pages[number - 1].words)]
    report = with_starts(with_openings_marked(with_their_names(report, its_pages, pictures=())))
    with suppress(RefusedError):
        others = _read_page_by_page(document, pages_for_czech_forms(pages, report), remarks)
        for each in others:
            each.header = replace(each.header, ico=each.header.ico or report[0].header.ico)
        report += [each for each in others if identity(each) not in map(identity, report)]
    return report
