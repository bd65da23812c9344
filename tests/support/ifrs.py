"""A made-up IFRS report, as rows, as a PDF and as ESEF."""

from datetime import date

from pipelines.demo.layout import Layout
from pipelines.demo.printer import Printer

# Czech, English, concept, amount. The year before is half of it. No amount: a heading.
BALANCE = [
    ("Dlouhodobá aktiva", "Non-current assets", "", None),
    ("Pozemky, budovy a zařízení", "Property, plant and equipment", "PropertyPlantAndEquipment", 263_552),
    ("Aktiva z práva k užívání", "Right-of-use assets", "RightofuseAssets", 12_400),
    ("Ostatní pohledávky", "Other receivables", "OtherNoncurrentReceivables", 4_048),
    ("Dlouhodobá aktiva celkem", "Total non-current assets", "NoncurrentAssets", 280_000),
    ("Krátkodobá aktiva", "Current assets", "", None),
    ("Zásoby", "Inventories", "Inventories", 31_000),
    ("Obchodní pohledávky", "Trade receivables", "CurrentTradeReceivables", 62_000),
    ("Ostatní pohledávky", "Other receivables", "OtherCurrentReceivables", 2_600),
    ("Peněžní prostředky a ekvivalenty", "Cash and cash equivalents", "CashAndCashEquivalents", 24_400),
    ("Krátkodobá aktiva celkem", "Total current assets", "CurrentAssets", 120_000),
    ("Aktiva celkem", "Total assets", "Assets", 400_000),
    ("Vlastní kapitál", "Equity", "", None),
    ("Základní kapitál", "Share capital", "IssuedCapital", 50_000),
    ("Nerozdělený zisk", "Retained earnings", "RetainedEarnings", 126_000),
    ("Vlastní kapitál celkem", "Total equity", "Equity", 176_000),
    ("Dlouhodobé závazky", "Non-current liabilities", "", None),
    ("Úvěry a půjčky", "Borrowings", "LongtermBorrowings", 118_000),
    ("Rezervy", "Provisions", "NoncurrentProvisions", 16_000),
    ("Dlouhodobé závazky celkem", "Total non-current liabilities", "NoncurrentLiabilities", 134_000),
    ("Krátkodobé závazky", "Current liabilities", "", None),
    ("Úvěry a půjčky", "Borrowings", "ShorttermBorrowings", 22_000),
    ("Obchodní závazky", "Trade payables", "TradeAndOtherCurrentPayables", 68_000),
    ("Krátkodobé závazky celkem", "Total current liabilities", "CurrentLiabilities", 90_000),
    ("Pasiva celkem", "Total equity and liabilities", "EquityAndLiabilities", 400_000),
]
INCOME = [
    ("Tržby", "Revenue", "Revenue", 520_000),
    ("Náklady na prodej", "Cost of sales", "CostOfSales", -410_000),
    ("Hrubý zisk", "Gross profit", "GrossProfit", 110_000),
    ("Správní náklady", "Administrative expenses", "AdministrativeExpense", -64_000),
    ("Provozní zisk", "Operating profit", "ProfitLossFromOperatingActivities", 46_000),
    ("Úrokové náklady", "Interest expense", "InterestExpense", -6_000),
    ("Zisk před zdaněním", "Profit before tax", "ProfitLossBeforeTax", 40_000),
    ("Daň z příjmů", "Income tax expense", "IncomeTaxExpenseContinuingOperations", -8_400),
    ("Zisk za období", "Profit for the year", "ProfitLoss", 31_600),
]
ITEMS = {
    "total_assets": 400_000, "fixed_assets": 280_000, "current_assets": 120_000, "inventories": 31_000, "cash": 24_400,
    "receivables": 68_648, "trade_receivables": 62_000, "equity": 176_000, "liabilities": 224_000,
    "long_term_liabilities": 134_000, "current_liabilities": 90_000, "long_term_bank_loans": 118_000,
    "short_term_bank_loans": 22_000, "sales": 520_000, "cost_of_sales": 410_000, "interest_expense": 6_000,
    "operating_result": 46_000, "ebt": 40_000, "income_tax": 8_400, "net_income": 31_600,
}  # fmt: skip
_TITLES = (
    ("Výkaz o finanční pozici", "Výkaz zisku nebo ztráty", "k 31. prosinci {}", "v tis. Kč", "Bod", "Konsolidovaný "),
    (
        "Statement of financial position",
        "Income statement",
        "as at 31 December {}",
        "in CZK thousand",
        "Note",
        "Consolidated ",
    ),
)


def changed(rows, concept, by):
    return [(*row[:3], row[3] + by) if row[2] == concept else row for row in rows]


def totals_first(rows):
    """Each group's total in place of its heading."""
    result = []
    for row in rows:
        heading = next((at for at, each in enumerate(result) if each[3] is None), None)
        if heading is not None and row[1].startswith("Total"):
            result[heading] = (*result[heading][:2], *row[2:])
        else:
            result.append(row)
    return result


def ifrs_pdf(
    balance=BALANCE, income=INCOME, english=False, negative="({})", year=2021, group=False, note_at=380, ico=""
):
    *titles, when, unit, note, consolidated = _TITLES[english]
    printer = Printer(Layout(size=9))
    for title, rows in zip(titles, (balance, income), strict=True):
        printer.new_page()
        printer.paragraph([consolidated * group + title, when.format(year), unit, ico and f"IČO: {ico}"])
        lines = [("", note, str(year), str(year - 1))]
        for number, row in enumerate(rows, start=2):
            amounts = [] if row[3] is None else [row[3], row[3] // 2]
            texts = [
                (negative if a < 0 else "{}").format(f"{abs(a):,}".replace(",", "," if english else " "))
                for a in amounts
            ]
            lines.append((row[english], str(number) * bool(amounts and number % 2), *texts))
        for cells in lines:
            printer.y -= 15
            printer.text(40, printer.y, cells[0])
            for x, text in zip((note_at, 450, 530), cells[1:], strict=False):
                printer.text(x, printer.y, text, "right")
    return printer.finish()


def esef(balance=BALANCE, income=INCOME, title="Výkaz o finanční pozici", year=2021):
    def context(name, end, start="", member=""):
        days = (
            f"<x:startDate>{start}</x:startDate><x:endDate>{end}</x:endDate>"
            if start
            else f"<x:instant>{end}</x:instant>"
        )
        scenario = f"<x:scenario><x:explicitMember>{member}</x:explicitMember></x:scenario>" * bool(member)
        return f'<x:context id="{name}"><x:period>{days}</x:period>{scenario}</x:context>'

    def fact(concept, name, amount):
        digits = f"{abs(amount):,}".replace(",", "&nbsp;")
        return (
            f'<td>{"(" * (amount < 0)}<ix:nonFraction name="ifrs-full:{concept}" contextRef="{name}" '
            f'unitRef="u" scale="3" format="ixt:num-comma-decimal">{digits}</ix:nonFraction></td>'
        )

    def table(rows, kind):
        cells = (
            f"<td>{cs}</td>" + (fact(c, f"{kind}0", a) + fact(c, f"{kind}1", a // 2) if a else "")
            for cs, _, c, a in rows
        )
        return f"<table>{''.join(f'<tr>{row}</tr>' for row in cells)}</table>"

    contexts = [context("part", date(year, 12, 31), member="ifrs-full:RetainedEarningsMember")]
    for back in (0, 1):
        end = date(year - back, 12, 31)
        contexts += [context(f"at{back}", end), context(f"in{back}", end, date(year - back, 1, 1))]
    return f"""<html xmlns="http://www.w3.org/1999/xhtml" xmlns:x="urn:xbrl" xmlns:ix="urn:inline">
        <body><ix:header>{"".join(contexts)}<x:unit id="u"><x:measure>iso4217:CZK</x:measure></x:unit></ix:header>
        <table><tr><td>Vlastní kapitál</td>{fact("Equity", "part", 7)}</tr></table>
        <h1>{title}</h1>{table(balance, "at")}{table(income, "in")}</body></html>""".encode()
