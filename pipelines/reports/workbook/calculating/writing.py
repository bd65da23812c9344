"""How a calculating sheet looks, on the screen and on paper."""

from typing import Any

from pipelines.reports import palette
from pipelines.reports.language import UNKNOWN
from pipelines.reports.subject import Subject
from pipelines.reports.workbook.calculating.figures import Figures
from pipelines.reports.workbook.calculating.grid import FIRST_YEAR_COLUMN, HEADING_ROW, SCALES, Row, Sheet, Year
from pipelines.reports.workbook.sheet import LINE_HEIGHT, Book, lines_of

_MARKING_WIDTH, _LABEL_WIDTH, _YEAR_WIDTH, _WORDS_WIDTH = 9, 54, 13, 76
_MOST_YEARS_UPRIGHT = 6
_INPUT_COLOUR = "#0000ff"  # as is usual in financial models
_RULED = {"bottom": 1, "bottom_color": "#e8e8e8", "valign": "top"}


def _currencies(figures: Figures, sheet: Sheet) -> list[str]:
    return sorted({figures.currency(year) or "" for year in sheet.years})


def _legend(subject: Subject, figures: Figures, sheet: Sheet) -> str:
    say, rows = subject.language, [row for block in sheet.blocks for row in block.rows]
    cells = [(row, cell) for row in rows for cell in row.cells.values()]
    thousands = " / ".join(map(say.thousands_of, _currencies(figures, sheet)))
    sentences = [say("Amounts: {}.", thousands)] if any(row.unit == "amount" for row in rows) else []
    sentences.append(say("{} is unknown, never zero.", UNKNOWN))
    if any(cell.is_doubtful for _, cell in cells):
        sentences.append(say("Orange is in doubt; the sheet of indicators says why."))
    if any(cell.is_fixed for _, cell in cells):
        sentences.append(say("Grey is a plain value, which does not follow the inputs."))
    if any(cell.is_fixed and row.kind == "declared" for row, cell in cells):
        sentences.append(say("If the settings have changed, run `rozvaha build` and export again."))
    if len(sheet.years) > len(subject.years):
        sentences.append(say("The columns after the last year hold only what a comparison needs."))
    return " ".join(sentences)


def _year_heading(subject: Subject, figures: Figures, sheet: Sheet, year: Year) -> str:
    text = str(year.number)
    if year.is_comparative:
        text = subject.language("{} as filed for {}", year.number, year.number + 1)
    return f"{text} ({figures.currency(year)})" if len(_currencies(figures, sheet)) > 1 else text


def _write_cells(book: Book, page: Any, sheet: Sheet, row: Row) -> None:
    number = sheet.row_numbers[row]
    look = _RULED | {"num_format": book.code(row.unit), "align": "right", "bold": row.place.is_total}
    if row.unit == "zone":
        look |= {"text_wrap": True, "font_size": 9}
    for column, year in enumerate(sheet.years, start=FIRST_YEAR_COLUMN):
        if not (cell := row.cells.get(year)):
            page.write_blank(number, column, None, book.style(_RULED))
            continue
        style = book.style(
            look
            | ({"font_color": _INPUT_COLOUR} if row.kind in ("input", "setting") else {})
            | ({"bg_color": palette.PALE_GREY} if cell.is_fixed else {})
            | ({"italic": True} if cell.is_doubtful else {})
            | ({"bg_color": palette.PALE_ORANGE} if cell.is_doubtful and not cell.is_fixed else {})
        )
        value = UNKNOWN if cell.value is None else cell.value
        if not isinstance(value, str):
            value = value / 10.0 ** SCALES.get(row.unit, 0)
        if cell.formula:
            page.write_formula(number, column, cell.formula, style, value)
        elif isinstance(value, str):
            page.write_string(number, column, value, style)
        else:
            page.write_number(number, column, value, style)


def _write_row(book: Book, page: Any, sheet: Sheet, row: Row) -> None:
    number, text = sheet.row_numbers[row], _RULED | {"text_wrap": True, "bold": row.place.is_total}
    page.write_string(number, 0, row.place.marking, book.style(text))
    page.write_string(number, 1, row.label, book.style(text | {"indent": row.place.indent}))
    _write_cells(book, page, sheet, row)
    if row.words:
        style = book.style(_RULED | {"text_wrap": True, "font_color": palette.GREY, "indent": 1, "font_size": 9})
        page.write_string(number, FIRST_YEAR_COLUMN + len(sheet.years), row.words, style)
    zones = (lines_of(cell.value, 1.2 * _YEAR_WIDTH) for cell in row.cells.values() if isinstance(cell.value, str))
    lines = max(lines_of(row.label, _LABEL_WIDTH), 0.85 * lines_of(row.words, 1.25 * _WORDS_WIDTH), *zones)
    page.set_row(number, LINE_HEIGHT * lines)


def write_sheet(book: Book, subject: Subject, figures: Figures, sheet: Sheet) -> None:
    say, page = subject.language, book.sheet(sheet.name)
    rows = [row for block in sheet.blocks for row in block.rows]
    has_words = any(row.words for row in rows)
    widths = [_MARKING_WIDTH if any(row.place.marking for row in rows) else 1, _LABEL_WIDTH]
    widths += [_YEAR_WIDTH] * len(sheet.years) + [_WORDS_WIDTH] * has_words
    for column, width in enumerate(widths):
        page.set_column(column, column, width)
    page.write_string(0, 0, f"{subject.title} – {sheet.name}", book.style({"bold": True, "font_size": 14}))
    for number, text in enumerate((sheet.about, _legend(subject, figures, sheet)), start=1):
        book.paragraph(page, number, text, widths[: FIRST_YEAR_COLUMN + len(sheet.years)])
    years = [_year_heading(subject, figures, sheet, year) for year in sheet.years]
    for column, text in enumerate(["", "", *years, *[say("How it is calculated")] * has_words]):
        is_year = text in years
        page.write_string(HEADING_ROW, column, text, book.number_heading if is_year else book.indented_heading)
    page.set_row(HEADING_ROW, LINE_HEIGHT * max(lines_of(text, _YEAR_WIDTH) for text in years) + 2)
    band = book.style({"bold": True, "bg_color": palette.PALE_BLUE})
    for block in sheet.blocks:
        for column in range(len(widths)):
            page.write_string(sheet.row_numbers[block], column, block.title if column == 1 else "", band)
        for row in block.rows:
            _write_row(book, page, sheet, row)
    page.hide_gridlines(2)
    page.freeze_panes(HEADING_ROW + 1, FIRST_YEAR_COLUMN)
    page.repeat_rows(HEADING_ROW)
    page.ignore_errors({"number_stored_as_text": "A1:XFD999", "formula_differs": "A1:XFD999"})
    if not has_words and len(sheet.years) <= _MOST_YEARS_UPRIGHT:
        page.set_portrait()
