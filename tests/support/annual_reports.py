"""Made-up IFRS annual reports, typed as text: a line is a label and its cells, parted by `|`."""

from dataclasses import dataclass

from pipelines.demo.layout import Layout
from pipelines.demo.printer import Printer

BALANCE = """Non-current assets
Property, plant and equipment|4.2|5,210|4,870
Intangible assets|12, 13|1,340|1,415
Total non-current assets||6,550|6,285
Current assets
Inventories|(a)|1,725|1,610
Trade and other receivables|B2|2,480|2,195
Cash and cash equivalents||935|1,120
Total current assets||5,140|4,925
Total assets||11,690|11,210
Equity
Share capital|21|1,000|1,000
Retained earnings||4,315|3,760
Equity attributable to owners of the parent||5,315|4,760
Non-controlling interests||245|230
Total equity||5,560|4,990
Non-current liabilities
Borrowings|17|2,900|3,300
Provisions||410|385
Total non-current liabilities||3,310|3,685
Current liabilities
Borrowings|17|650|540
Trade and other payables||2,170|1,995
Total current liabilities||2,820|2,535
Total liabilities||6,130|6,220
Total equity and liabilities||11,690|11,210"""
TO_THE_TAX = """Revenue|3|18,450|16,920
Cost of sales||(13,270)|(12,310)
Gross profit||5,180|4,610
Administrative expenses||(3,845)|(3,590)
Operating profit||1,335|1,020
Finance costs|7|(190)|(215)
Profit before tax||1,145|805
Income tax expense|8|(275)|(180)"""
INCOME = f"""{TO_THE_TAX}
Profit for the year||870|625
Attributable to:
Owners of the parent||832|601
Non-controlling interests||38|24
Earnings per share||0.83|0.60"""
CASH_FLOW = """Cash flows from operating activities
Profit before tax||1,145|805
Depreciation||720|690
Change in working capital||(225)|140
Cash generated from operations||1,640|1,635
Income tax paid||(260)|(170)
Net cash from operating activities||1,380|1,465
Cash flows from investing activities
Purchase of property, plant and equipment||(1,010)|(840)
Interest received||35|20
Net cash used in investing activities||(975)|(820)
Cash flows from financing activities
Repayment of borrowings||(290)|(150)
Dividends paid||(300)|(250)
Net cash used in financing activities||(590)|(400)
Net (decrease)/increase in cash and cash equivalents||(185)|245
Cash and cash equivalents at the beginning of the year||1,120|875
Cash and cash equivalents at the end of the year||935|1,120"""
FIGURES = {
    "total_assets": 11_690, "current_assets": 5_140, "inventories": 1_725, "cash": 935, "equity": 5_560,
    "liabilities": 6_130, "current_liabilities": 2_820, "sales": 18_450, "ebt": 1_145, "income_tax": 275,
    "net_income": 870, "operating_cash_flow": 1_380, "investing_cash_flow": -975, "financing_cash_flow": -590,
}  # fmt: skip
HEAD = "|Note|2023|2022\n||£’000|£’000"
TITLES = (
    "Consolidated statement of financial position\nas at 31 December 2023",
    "Consolidated income statement\nfor the year ended 31 December 2023",
    "Consolidated statement of cash flows\nfor the year ended 31 December 2023",
)


@dataclass
class Block:
    """A cell that starts with `^` is centred over its column and the next."""

    text: str
    left: float = 40
    right: float = 550
    step: float = 52


def _draw(printer, block, size):
    lines = [line.split("|") for line in block.text.splitlines()]
    count = max(map(len, lines)) - 1
    for number, (label, *cells) in enumerate(lines):
        y = 800 - 1.5 * size * number
        printer.text(block.left, y, label)
        for at, cell in enumerate(cells, start=1):
            x = block.right - block.step * (count - at)
            if cell.startswith("^"):
                printer.text(x + block.step / 2 - 1.5 * size - 0.25 * size * len(cell), y, cell[1:])
            else:
                printer.text(x, y, cell, "right")


def printed(*pages, size=8):
    """Each page is a text, or a list of blocks."""
    printer = Printer(Layout(size=size))
    for page in pages:
        printer.new_page()
        for block in [Block(page)] if isinstance(page, str) else page:
            _draw(printer, block, size)
    return printer.finish()


def pages(balance=BALANCE, income=INCOME, cash_flow=CASH_FLOW, head=HEAD, titles=TITLES, cells=None):
    """`cells` makes a row's cells of its two amounts."""

    def recast(line):
        label, *rest = line.split("|")
        return "|".join([label, rest[0], *cells(*rest[1:])]) if rest and cells else line

    bodies = ("\n".join(map(recast, body.splitlines())) for body in (balance, income, cash_flow))
    return [f"{title}\n{head}\n{body}" for title, body in zip(titles, bodies, strict=True)]


def times(cell, factor):
    amount = factor * float(cell.strip("()").replace(",", ""))
    return ("({})" if cell.startswith("(") else "{}").format(f"{amount:,.0f}")
