"""Statements printed as a PDF with a text layer."""

import io
from collections.abc import Sequence
from functools import cache
from importlib.resources import files

from reportlab.lib.pagesizes import A4
from reportlab.lib.utils import simpleSplit
from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from models.statement import Kind, Row, Statement
from models.text import fold
from pipelines.demo.layout import Layout

_WIDTH, _HEIGHT = A4
# In points.
_MARGIN = 36
_PAGE_NUMBER_HEIGHT = 24
_FIRM_NAME_DROP = 12
_RULE_WIDTH = 0.4
_PADDING = 2  # on each side of a cell
_AROUND_AN_AMOUNT = 5

# In font sizes.
_PARAGRAPH_LEADING = 1.5
_CELL_LEADING = 1.2  # between the lines of one cell
_BASELINE_BELOW_MIDDLE = 0.33
_ROW_NUMBER_WIDTH = 2.8
_SPACE_AFTER_A_STATEMENT = 2

_ROOM_TO_START_A_STATEMENT = _HEIGHT / 3
_MARKING, _LABEL, _ROW_NUMBER = range(3)  # a row's first cells; the amounts follow
_LONGEST_MARKING = "C.II.2.4.3."
_ORIGINS = {0: (0, 0), 90: (_HEIGHT, 0), 180: (_WIDTH, _HEIGHT), 270: (0, _WIDTH)}  # by rotation
_SIDES = {Kind.ASSETS: "AKTIVA", Kind.LIABILITIES: "PASIVA"}


@cache
def _load_font(name: str) -> bool:
    """Whether the font has Czech letters; PDF's built-in ones do not."""
    if name.startswith("Roboto"):
        file = f"{name if '-' in name else 'Roboto-Regular'}.ttf"
        registerFont(TTFont(name, str(files("font_roboto") / "files" / file)))
    return name.startswith("Roboto")


def _without_accent(letter: str) -> str:
    if letter.isascii() or letter == "\xa0":
        return letter
    return fold(letter).upper() if letter.isupper() else fold(letter)


class Printer:
    def __init__(self, layout: Layout, firm: str = "") -> None:
        self.layout, self.firm = layout, firm
        self._has_czech = _load_font(layout.font)
        self._file = io.BytesIO()
        size = (_HEIGHT, _WIDTH) if layout.rotation in (90, 270) else A4
        self.canvas = Canvas(self._file, pagesize=size, invariant=True)
        self.y = 0.0
        self._pages = 0

    def new_page(self) -> None:
        if self._pages:
            self.canvas.showPage()
        self._pages += 1
        self.canvas.translate(*_ORIGINS[self.layout.rotation])
        self.canvas.rotate(self.layout.rotation)
        self.canvas.setFont(self.layout.font, self.layout.size)
        self.canvas.setLineWidth(_RULE_WIDTH)
        self.text(_WIDTH - _MARGIN, _PAGE_NUMBER_HEIGHT, str(self._pages), "right")
        self.y = _HEIGHT - _MARGIN

    def _printable(self, text: str) -> str:
        return text if self._has_czech else "".join(map(_without_accent, text))

    def text(self, x: float, y: float, text: str, align: str = "left") -> None:
        text = self._printable(text)
        share = {"left": 0, "centre": 0.5, "right": 1}[align]
        self.canvas.drawString(x - share * self.canvas.stringWidth(text), y, text)

    def paragraph(self, lines: Sequence[str]) -> None:
        for line in lines:
            self.y -= _PARAGRAPH_LEADING * self.layout.size
            self.text(_MARGIN, self.y, line)

    def _edges(self, statement: Statement) -> list[float]:
        """Of the cells: marking, label, row number, then the amounts."""
        layout = self.layout
        columns = layout.columns(statement)
        amounts = [layout.amount(row.amounts.get(column), column) for row in statement.rows for column in columns]
        widest = max(self.canvas.stringWidth(self._printable(text)) for text in (*amounts, "Minulé období"))
        amount_width = max(layout.column_width * layout.size, widest + _AROUND_AN_AMOUNT)
        amount_edges = [_WIDTH - _MARGIN - amount_width * back for back in range(len(columns), -1, -1)]
        marking_lines = layout.marking(_LONGEST_MARKING) or [""]
        marking_width = self.canvas.stringWidth(marking_lines[0] + "0")  # with a digit to spare
        row_number_width = _ROW_NUMBER_WIDTH * layout.size if layout.row_numbers else 0
        return [_MARGIN, _MARGIN + marking_width + 2 * _PADDING, amount_edges[0] - row_number_width, *amount_edges]

    def _alignment(self, cell: int, is_heading: bool) -> str:
        if cell in (_MARKING, _LABEL):
            return "left"
        if cell == _ROW_NUMBER or is_heading:
            return "centre"
        return self.layout.align

    def _cells(self, edges: list[float], cells: Sequence[Sequence[str]], is_heading: bool = False) -> None:
        layout, top = self.layout, self.y
        lines = max(map(len, cells))
        first_baseline = layout.leading / 2 + _BASELINE_BELOW_MIDDLE
        for cell, texts in enumerate(cells):
            align = self._alignment(cell, is_heading)
            left, right = edges[cell], edges[cell + 1]
            x = {"left": left + _PADDING, "centre": (left + right) / 2, "right": right - _PADDING}[align]
            lines_skipped = 0 if cell == _LABEL else (lines - len(texts)) * layout.amounts_at
            for line, text in enumerate(texts):
                y = top - layout.size * (first_baseline + _CELL_LEADING * (lines_skipped + line))
                self.text(x, y, text, align)
        self.y -= layout.size * (layout.leading + _CELL_LEADING * (lines - 1))
        if layout.ruled:
            self.canvas.grid(edges, [top, self.y])

    def _headings(self, statement: Statement, edges: list[float]) -> None:
        layout = self.layout
        marking = [] if layout.markings == "none" else ["Označ."]
        label = [_SIDES.get(statement.kind, "TEXT")]
        row_number = ["řád."] if layout.row_numbers else []
        amounts = [layout.heading(column, statement) for column in layout.columns(statement)]
        self._cells(edges, [marking, label, row_number, *amounts], is_heading=True)

    def _row(self, number: int, row: Row, statement: Statement, edges: list[float]) -> None:
        layout = self.layout
        room = edges[_ROW_NUMBER] - edges[_LABEL] - 2 * _PADDING
        label = simpleSplit(self._printable(row.label), layout.font, layout.size, room)
        if self.y < 2 * _MARGIN + _CELL_LEADING * layout.size * len(label):
            self.new_page()
            if layout.repeat_headings:
                self._headings(statement, edges)
        amounts = ([layout.amount(row.amounts.get(column), column)] for column in layout.columns(statement))
        label = label[:1] if layout.long_labels == "cut" else label
        self._cells(edges, [layout.marking(row.marking), label, [layout.row_numbers.format(number)], *amounts])

    def statement(self, statement: Statement, titled: bool = True) -> None:
        if self.layout.page_each or self.y < _ROOM_TO_START_A_STATEMENT:
            self.new_page()
        if titled:
            self.text(_WIDTH - _MARGIN, self.y - _FIRM_NAME_DROP, self.firm, "right")
            self.paragraph(self.layout.title(statement.kind, statement.header))
        self.y -= self.layout.size
        edges = self._edges(statement)
        self._headings(statement, edges)
        for number, row in enumerate(statement.rows, start=1):
            if self.layout.zero_rows or any(row.amounts.values()):
                self._row(number, row, statement, edges)
        self.y -= _SPACE_AFTER_A_STATEMENT * self.layout.size

    def statements(self, statements: Sequence[Statement]) -> None:
        previous_kind = None
        for statement in statements:
            follows_assets = statement.kind is Kind.LIABILITIES and previous_kind is Kind.ASSETS
            self.statement(statement, titled=not follows_assets)
            previous_kind = statement.kind

    def finish(self) -> bytes:
        self.canvas.save()
        return self._file.getvalue()


def print_statements(statements: Sequence[Statement], layout: Layout | None = None, firm: str = "") -> bytes:
    printer = Printer(layout or Layout(), firm)
    printer.statements(statements)
    return printer.finish()


def print_text(lines: Sequence[str]) -> bytes:
    printer = Printer(Layout(size=10))
    printer.new_page()
    printer.paragraph(lines)
    return printer.finish()
