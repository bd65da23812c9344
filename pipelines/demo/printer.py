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
_MARGIN = 36
_ORIGINS = {0: (0, 0), 90: (_HEIGHT, 0), 180: (_WIDTH, _HEIGHT), 270: (0, _WIDTH)}  # by rotation
_SIDES = {Kind.ASSETS: "AKTIVA", Kind.LIABILITIES: "PASIVA"}


@cache
def _load_font(name: str) -> bool:
    """Whether the font has Czech letters; PDF's built-in ones do not."""
    if name.startswith("Roboto"):
        file = f"{name if '-' in name else 'Roboto-Regular'}.ttf"
        registerFont(TTFont(name, str(files("font_roboto") / "files" / file)))
    return name.startswith("Roboto")


class Printer:
    def __init__(self, layout: Layout, firm: str = "") -> None:
        self.layout, self.firm = layout, firm
        self._has_czech = _load_font(layout.font)
        self._file = io.BytesIO()
        size = (_HEIGHT, _WIDTH) if layout.rotation % 180 else A4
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
        self.canvas.setLineWidth(0.4)
        self.text(_WIDTH - _MARGIN, 24, str(self._pages), "right")
        self.y = _HEIGHT - _MARGIN

    def _printable(self, text: str) -> str:
        if self._has_czech:
            return text
        plain = (c if c.isascii() or c == "\xa0" else fold(c).upper() if c.isupper() else fold(c) for c in text)
        return "".join(plain)

    def text(self, x: float, y: float, text: str, align: str = "left") -> None:
        text = self._printable(text)
        share = {"left": 0, "centre": 0.5, "right": 1}[align]
        self.canvas.drawString(x - share * self.canvas.stringWidth(text), y, text)

    def paragraph(self, lines: Sequence[str]) -> None:
        for line in lines:
            self.y -= 1.5 * self.layout.size
            self.text(_MARGIN, self.y, line)

    def _edges(self, statement: Statement) -> list[float]:
        """Of the cells: marking, label, row number, then the amounts."""
        layout = self.layout
        amounts = [layout.amount(r.amounts.get(c), c) for r in statement.rows for c in layout.columns(statement)]
        widest = max(self.canvas.stringWidth(self._printable(text)) for text in (*amounts, "Minulé období"))
        width = max(layout.column_width * layout.size, widest + 5)
        count = len(layout.columns(statement))
        right = [_WIDTH - _MARGIN - width * back for back in range(count, -1, -1)]
        marking = self.canvas.stringWidth((layout.marking("C.II.2.4.3.") or [""])[0] + "0")
        return [_MARGIN, _MARGIN + marking + 4, right[0] - 2.8 * layout.size * bool(layout.row_numbers), *right]

    def _cells(self, edges: list[float], cells: Sequence[Sequence[str]], is_heading: bool = False) -> None:
        size, lines = self.layout.size, max(map(len, cells))
        top, height = self.y, size * (self.layout.leading + 1.2 * (lines - 1))
        for at, texts in enumerate(cells):
            align = "left" if at < 2 else "centre" if at == 2 or is_heading else self.layout.align
            x = {"left": edges[at] + 2, "centre": (edges[at] + edges[at + 1]) / 2, "right": edges[at + 1] - 2}[align]
            first = (lines - len(texts)) * self.layout.amounts_at * (at != 1)
            for line, text in enumerate(texts):
                self.text(x, top - size * (self.layout.leading / 2 + 0.33 + 1.2 * (first + line)), text, align)
        self.y -= height
        if self.layout.ruled:
            self.canvas.grid(edges, [top, self.y])

    def _headings(self, statement: Statement, edges: list[float]) -> None:
        layout = self.layout
        fixed = [["Označ."] * (layout.markings != "none"), [_SIDES.get(statement.kind, "TEXT")]]
        amounts = [layout.heading(column, statement) for column in layout.columns(statement)]
        self._cells(edges, [*fixed, ["řád."] * bool(layout.row_numbers), *amounts], is_heading=True)

    def _row(self, number: int, row: Row, statement: Statement, edges: list[float]) -> None:
        layout, room = self.layout, edges[2] - edges[1] - 4
        label = simpleSplit(self._printable(row.label), layout.font, layout.size, room)
        if self.y < 2 * _MARGIN + 1.2 * layout.size * len(label):
            self.new_page()
            if layout.repeat_headings:
                self._headings(statement, edges)
        amounts = ([layout.amount(row.amounts.get(column), column)] for column in layout.columns(statement))
        label = label[:1] if layout.long_labels == "cut" else label
        self._cells(edges, [layout.marking(row.marking), label, [layout.row_numbers.format(number)], *amounts])

    def statement(self, statement: Statement, titled: bool = True) -> None:
        if self.layout.page_each or self.y < _HEIGHT / 3:
            self.new_page()
        if titled:
            self.text(_WIDTH - _MARGIN, self.y - 12, self.firm, "right")
            self.paragraph(self.layout.title(statement.kind, statement.header))
        self.y -= self.layout.size
        edges = self._edges(statement)
        self._headings(statement, edges)
        for number, row in enumerate(statement.rows, start=1):
            if self.layout.zero_rows or any(row.amounts.values()):
                self._row(number, row, statement, edges)
        self.y -= 2 * self.layout.size

    def statements(self, statements: Sequence[Statement]) -> None:
        for at, statement in enumerate(statements):
            follows_assets = statement.kind is Kind.LIABILITIES and at and statements[at - 1].kind is Kind.ASSETS
            self.statement(statement, titled=not follows_assets)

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
