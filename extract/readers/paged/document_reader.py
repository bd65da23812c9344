"""A document of pages to statements. Each page's text layer is tried first, and OCR where it does not prove itself."""

from typing import TYPE_CHECKING

from extract.checks.sums import Sum, all_sums
from extract.pages.document import Paged, PageText
from extract.pages.words import group_lines, text_of
from extract.readers.copies import without_unmarked_copies
from extract.readers.layout.firms import FirmsByPage
from extract.readers.layout.sections import LaidOut, lay_out
from extract.readers.paged.all_statements import find_all_statements, pages_of
from extract.readers.paged.covers import firms_on_covers, is_cover, with_their_days, with_what_covers_say
from extract.readers.paged.repair import repair
from extract.readers.periods import with_openings_marked, with_starts
from extract.readers.remarks import Remarks
from extract.readers.statutory.other_forms import other_form
from models.forms import FORMS
from models.statement import Kind, Outcome, RefusedError, Statement
from models.text import squeeze

if TYPE_CHECKING:
    from extract.readers.paged.scans import Scans


def _binding_sums(statement: Statement) -> list[Sum]:
    return [each for each in all_sums([statement]) if each.binding and any(cell.amount for cell in each.cells)]


def _proves_itself(statement: Statement, pages: list[PageText]) -> bool:
    sums = _binding_sums(statement)
    if any(pages[number - 1].is_picture for number in pages_of(statement)):
        # A scanner's own text can be wrong in any digit.
        is_whole = (
            statement.header.period_end
            and statement.header.unit
            and (statement.form not in FORMS or all(row.key for row in statement.rows))
        )
        return bool(sums and is_whole) and not any(each.difference for each in sums)
    # A program's text is exact, and its few failing sums are the issuer's; most fail if its digits are miscoded.
    failing = sum(not each.holds for each in sums)
    return failing < max(6, len(sums) / 2)


def _merit(statement: Statement) -> float:
    sums = _binding_sums(statement)
    return sum(1 if not each.difference else 0.9 if each.holds else -1 for each in sums) + bool(
        statement.header.period_end
    )


def _better_of(from_text: list[Statement], from_scans: list[Statement]) -> list[Statement]:
    chosen = []
    for scanned in from_scans:
        rivals = [s for s in from_text if s.kind is scanned.kind and pages_of(s) & pages_of(scanned)]
        rivals = [s for s in rivals if s.header.ico == scanned.header.ico] or rivals
        from_text = [s for s in from_text if not any(s is rival for rival in rivals)]
        chosen.append(max([*rivals, scanned], key=_merit))
    return sorted(chosen + from_text, key=lambda statement: statement.rows[0].page or 0)


def _has_no_end(statement: Statement) -> bool:
    """Its last line may stand alone on the next page, where a glance cannot tell it from the notes."""
    if statement.kind not in (Kind.INCOME, Kind.CASH_FLOW) or statement.header.ifrs:
        return False
    has_turnover = statement.form in FORMS and "net_turnover" in FORMS[statement.form].by_key
    last = "R." if statement.kind is Kind.CASH_FLOW else "net_turnover" if has_turnover else "net_result"
    return not any(row.key == last for row in statement.rows)


def _lacks_a_part(statements: list[Statement]) -> bool:
    kinds = {statement.kind for statement in statements}
    if not {Kind.ASSETS, Kind.LIABILITIES} <= kinds:  # small firms need not publish their profit and loss
        return True
    has_a_gap = any(each.total.row.key == "total" and not each.holds for each in all_sums(statements))
    return has_a_gap or any(map(_has_no_end, statements))


def _with_ocr(
    scans: "Scans", text_layers: list[LaidOut], doubtful: set[int], known: set[int], firms: FirmsByPage
) -> list[Statement]:
    def read() -> list[Statement]:
        by_page = {each.page.number: each for each in text_layers} | scans.laid_out
        statements = find_all_statements([by_page[number] for number in sorted(by_page)], firms)
        repair(statements, scans.look_again)
        return statements

    scans.read_statement_pages(doubtful, known)
    statements = read()
    searched: set[int] | None = None
    # A page that is found this way has neighbours of its own.
    while (near := {number for each in statements for number in pages_of(each)}) != searched:
        if not (_lacks_a_part(statements) and scans.read_long_shots(near)):
            break
        statements, searched = read(), near
    return statements


def _why_nothing(texts: list[str], laid_out: list[LaidOut]) -> RefusedError:
    pages = {each.page.number for each in laid_out if each.sections}
    lines = [line.whole.text for each in laid_out if each.page.number in pages for line in each.lines]
    if form := other_form([*lines, *(line for number in sorted(pages) for line in texts[number - 1].splitlines())]):
        return RefusedError(Outcome.UNSUPPORTED, f"The statements are on {form}; only businesses' forms are read.")
    seems = " (it seems to hold only the notes)" if "priloha" in squeeze(texts[0][:600]) else ""
    return RefusedError(Outcome.NO_STATEMENT, f"No balance sheet or profit and loss statement was found{seems}.")


def read_paged(document: Paged, remarks: Remarks) -> list[Statement]:
    pages = document.texts()
    texts, laid_out = [page.text for page in pages], [lay_out(page.words) for page in pages if page.words]
    firms = firms_on_covers(texts)
    statements = with_their_days(find_all_statements(laid_out, firms, remarks), texts)
    unproven = {n for statement in statements if not _proves_itself(statement, pages) for n in pages_of(statement)}
    known = {number for statement in statements for number in pages_of(statement)} - unproven
    if doubtful := unproven | ({page.number for page in pages if page.is_picture or page.is_garbled} - known):
        from extract.pages.ocr.cover import COVER_SIZE, read_cover
        from extract.readers.paged.scans import Scans  # a third of a second that text documents are spared

        scans = Scans(document.render)
        scanned = _with_ocr(scans, laid_out, doubtful, known, firms)
        for number, read in scans.pages.items():
            texts[number - 1] = "\n".join(map(text_of, group_lines(read.page.words)))
            laid_out.append(scans.laid_out[number])
        has_unread_cover = 1 in doubtful - scans.pages.keys() and (pages[0].is_garbled or not is_cover(texts[0]))
        if has_unread_cover and (statements or scanned):
            texts[0] = read_cover(document.render(1, COVER_SIZE))
        statements = _better_of(statements, with_their_days(scanned, texts))
    if not statements:
        raise _why_nothing(texts or [""], laid_out)
    statements = with_starts(with_openings_marked(with_what_covers_say(statements, texts, is_scan=1 in doubtful)))
    return without_unmarked_copies(statements)
