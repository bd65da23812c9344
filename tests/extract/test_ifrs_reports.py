"""What real annual reports do, each trait on a report of its own."""

import io
import re
from datetime import date

import pypdfium2
import pytest

from extract.pages import pdf_file
from extract.reader import read_document
from extract.readers.ifrs.printed.money import money_in
from models.statement import ReadOptions
from pipelines.demo.printer import print_statements
from tests.support.annual_reports import (
    BALANCE,
    CASH_FLOW,
    FIGURES,
    HEAD,
    INCOME,
    TITLES,
    TO_THE_TAX,
    Block,
    pages,
    printed,
    times,
)  # fmt: skip
from tests.support.statements import simple_statements

ASSETS, CLAIMS = BALANCE.split("\nEquity\n")
EQUITY, DEBTS = f"Equity\n{CLAIMS}".split("\nNon-current liabilities\n")
DEBTS, GRAND_TOTAL = f"Non-current liabilities\n{DEBTS}".rsplit("\n", 1)
FIXED, CURRENT = ASSETS.rsplit("\n", 1)[0].split("\nCurrent assets\n")
PLAIN_TITLES = [title.removeprefix("Consolidated ").capitalize() for title in TITLES]
PARENTS = pages(
    titles=[f"Company {title.lower()}" for title in PLAIN_TITLES], cells=lambda *two: [times(each, 3) for each in two]
)

NET_ASSETS = f"""{FIXED}
Current assets
{CURRENT}
Current liabilities
Borrowings|17|(650)|(540)
Trade and other payables||(2,170)|(1,995)
||(2,820)|(2,535)
Net current assets||2,320|2,390
Total assets less current liabilities||8,870|8,675
Non-current liabilities
Borrowings|17|(2,900)|(3,300)
Provisions||(410)|(385)
||(3,310)|(3,685)
Net assets||5,560|4,990
{EQUITY}"""
DISCONTINUED = f"""Continuing operations
{TO_THE_TAX}
Profit for the year from continuing operations||870|625
Discontinued operations
Loss for the year from discontinued operations||(310)|–
Profit for the year||560|625"""
GERMAN = [
    """Konzernbilanz\nzum 31. Dezember 2023\nin TEUR|Anhang|31.12.2023|31.12.2022\nAktiva
Langfristige Vermögenswerte||6.550|6.285\nSachanlagen|(12)|5.210|4.870\nImmaterielle Vermögenswerte|(13)|1.340|1.415
Kurzfristige Vermögenswerte||5.140|4.925\nVorräte|(14)|1.725|1.610
Forderungen aus Lieferungen und Leistungen||2.480|2.195\nFlüssige Mittel||935|1.120\nBilanzsumme||11.690|11.210
Passiva|Anhang|31.12.2023|31.12.2022\nEigenkapital||5.560|4.990\nGezeichnetes Kapital||1.000|1.000
Gewinnrücklagen||4.560|3.990\nLangfristige Schulden||3.310|3.685\nFinanzschulden||2.900|3.300\nRückstellungen||410|385
Kurzfristige Schulden||2.820|2.535\nFinanzschulden||650|540\nSonstige Verbindlichkeiten||2.170|1.995
Bilanzsumme||11.690|11.210""",
    """Konzern-Gewinn- und Verlustrechnung\nvom 1. Januar bis 31. Dezember 2023\nin TEUR|Anhang|2023|2022
Umsatzerlöse|(1)|18.450|16.920\nMaterialaufwand|(2)|13.270|12.310\nPersonalaufwand||3.845|3.590
Betriebsergebnis (EBIT)||1.335|1.020\nFinanzergebnis||–190|–215\nErgebnis vor Ertragsteuern||1.145|805
Steuern vom Einkommen und vom Ertrag||275|180\nKonzernjahresüberschuss||870|625\ndavon Minderheiten||38|24""",
]
CZECH = [
    """Konsolidovaný výkaz o finanční situaci\nk 31. 12. 2023\n(v mil. Kč)\n|Bod|31. 12. 2023|31. 12. 2022\nAKTIVA
Dlouhodobá aktiva||6 550|6 285\nPozemky, budovy a zařízení|4.11|5 210|4 870\nGoodwill|4.12|1 340|1 415
Krátkodobá aktiva||5 140|4 925\nZásoby|4.14|1 725|1 610\nObchodní a jiné pohledávky||2 480|2 195
Peníze a peněžní ekvivalenty||935|1 120\nAktiva celkem||11 690|11 210""",
    """|Bod|31. 12. 2023|31. 12. 2022\nPASIVA\nVlastní kapitál připadající vlastníkům mateřské společnosti||5 315|4 760
Základní kapitál||1 000|1 000\nNerozdělený zisk||4 315|3 760\nNekontrolní podíly||245|230
Vlastní kapitál celkem||5 560|4 990\nDlouhodobé závazky||3 310|3 685\nBankovní úvěry||2 900|3 300\nRezervy||410|385
Krátkodobé závazky||2 820|2 535\nBankovní úvěry||650|540\nObchodní závazky||2 170|1 995\nZávazky celkem||6 130|6 220
Vlastní kapitál a závazky celkem||11 690|11 210""",
    """Konsolidovaný výkaz zisku a ztráty\nza rok 2023\n(v mil. Kč)\n|Bod|2023|2022
Tržby z prodeje elektřiny a tepla||15 000|14 100\nTržby z prodeje služeb a ostatní tržby||3 450|2 820
Ostatní provozní výnosy||130|110\nProvozní výnosy celkem|24|18 580|17 030\nNákup energií||-13 400|-12 420
Osobní náklady||-3 845|-3 590\nZisk před zdaněním a ostatními náklady a výnosy||1 335|1 020
Nákladové úroky z dluhu||-190|-215\nZisk před zdaněním||1 145|805\nDaň z příjmů||-275|-180\nZisk po zdanění||870|625""",
    """Konsolidovaný výkaz o peněžních tocích\nza rok 2023\n(v mil. Kč)\n|Bod|2023|2022\nProvozní činnost:
Zisk před zdaněním||1 145|805\nOdpisy||235|660\nČistý peněžní tok z provozní činnosti||1 380|1 465\nInvestiční činnost:
Nabytí stálých aktiv||-1 010|-840\nPřijaté úroky||35|20\nPeněžní prostředky použité na investiční činnost||-975|-820
Finanční činnost:\nSplátky úvěrů||-290|-150\nVyplacené dividendy||-300|-250
Čistý peněžní tok z finanční činnosti||-590|-400\nČistý přírůstek / úbytek peněžních prostředků||-185|245""",
]
PROSE = "\n".join(["The directors are responsible for preparing", "the accounts, as they were in 2022, and for"] * 15)
NAVIGATION = "\n\n".join(
    ["Strategic report", "Governance", "Income statement", "Balance sheet", "Cash flow statement"] * 2
)


def read(*its_pages, size=8, **options):
    return read_document(printed(*its_pages, size=size), ReadOptions(**options))


def figures(reading, basis="current", framework="group_ifrs"):
    sets = [each for each in reading.figure_sets if (each.basis, each.framework) == (basis, framework)]
    return {figure.item: figure.value / each.unit for each in sets for figure in each.figures}


def suspect(reading):
    return {figure.item for each in reading.figure_sets for figure in each.figures if figure.suspect}


def said(reading):
    headers = [statement.header for statement in reading.statements]
    return {(each.framework, str(each.period_end), each.unit, each.currency) for each in headers}


def relabelled(text, **labels):
    for old, new in labels.items():
        text = re.sub(rf"(?m)^{old.replace('_', '.')}(?=\|)", new, text)
    return text


def in_halves(page):
    lines = page.splitlines()
    return ["\n".join(lines[:15]), "\n".join(lines[15:])]


LAYOUTS = {
    "plain": pages(),
    "prior year first": pages(head="|Note|2022|2023\n||£’000|£’000", cells=lambda now, then: [then, now]),
    "company columns after the group's": pages(
        titles=PLAIN_TITLES,
        head="||^Group||^Company|\n|Note|2023|2022|2023|2022\n||£’000|£’000|£’000|£’000",
        cells=lambda now, then: [now, then, times(now, 3), times(then, 3)],
    ),
    "company columns before the group's": pages(
        titles=PLAIN_TITLES,
        head="|||Parent||Consolidated\n|Note|2023|2022|2023|2022\n||£’000|£’000|£’000|£’000",
        cells=lambda now, then: [times(now, 3), times(then, 3), now, then],
    ),
    "a restated opening balance": pages(
        head="||31 Dec|31 Dec|1 Jan\n|Note|2023|2022|2022\n|||Restated*|Restated*\n||£’000|£’000|£’000",
        cells=lambda now, then: [now, then, times(then, 2)],
    ),
    "underlying beside total": pages(
        head="|||2023|||2022|\n|Note|Underlying|Other|Total|Underlying|Other|Total\n||£000|£000|£000|£000|£000|£000",
        cells=lambda now, then: [times(now, 2), times(now, 1), now, times(then, 2), times(then, 1), then],
    ),
    "a translation into dollars": pages(
        head="|Note|2023|2023|2022\n||US$’000|£’000|£’000", cells=lambda now, then: [times(now, 2), now, then]
    ),
    "a column of changes": pages(
        head="£ thousand|Note|2023|2022|Change", cells=lambda now, then: [now, then, str(len(now) + 10.5)]
    ),
    "apostrophes": pages(cells=lambda *two: [each.replace(",", "’") for each in two]),
    "signs in the cells": pages(cells=lambda *two: [f"£{each}" for each in two]),
    "the net-assets layout": pages(NET_ASSETS),
    "liabilities before equity": pages(f"{ASSETS}\n{DEBTS}\n{EQUITY}\n{GRAND_TOTAL}"),
    "claims before assets": pages(f"{EQUITY}\n{DEBTS}\n{GRAND_TOTAL}\n{ASSETS}"),
    "current before non-current": pages(
        f"Current assets\n{CURRENT}\n{FIXED}\nTotal assets||11,690|11,210\nEquity\n{CLAIMS}"
    ),
    "totals with no label": pages(
        re.sub(r"(?m)^Total [^|]*", "", BALANCE), INCOME, re.sub(r"(?m)^Net cash [^|]*", "", CASH_FLOW)
    ),
    "totals called only that": pages(re.sub(r"(?m)^Total (non-)?current [^|]*", "Total", BALANCE)),
    "assets held for sale": pages(
        BALANCE.replace("B2|2,480|2,195", "B2|2,080|2,195").replace(
            "Total current assets", "||4,740|4,925\nAssets classified as held for sale||400|–\nTotal current assets"
        )
    ),
    "wrapped labels": pages(
        relabelled(BALANCE, Cash_and_cash_equivalents="Cash and cash\nequivalents"),
        relabelled(INCOME, Profit_before_tax="Profit from continuing operations before\nincome tax"),
        relabelled(CASH_FLOW, Net_cash_from_operating_activities="Net cash generated from\nOperating Activities"),
    ),
    "(loss)/profit": pages(
        income=relabelled(
            INCOME,
            Profit_before_tax="(Loss)/profit before taxation",
            Profit_for_the_year="(Loss)/profit for the financial year",
        )
    ),
    "results with labels of their own": pages(income=relabelled(INCOME, Profit_for_the_year="What the group earned")),
    "costs with no sign": pages(income=INCOME.replace("(", "").replace(")", "")),
    "a breakdown of the revenue": pages(
        income=INCOME.replace("Cost of", "of which: sales of goods||9,000|8,100\nCost of")
    ),
    "revenue in parts": pages(
        income=INCOME.replace("Revenue|3", "Revenue\nHardware||9,000|8,100\nSoftware||9,450|8,820\n|3")
    ),
    "a measure of its own inside": pages(
        income=INCOME.replace("Operating profit", "Adjusted EBITDA||2,055|1,710\nOperating profit")
    ),
    "a deficit, and fixed assets that are only the plant": pages(
        relabelled(BALANCE, Retained_earnings="Deficit", Property__plant_and_equipment="Fixed assets")
    ),
    "a net revenue under the revenue": pages(income=relabelled(INCOME, Gross_profit="Net revenue")),
    "activities in one word": pages(
        cash_flow=re.sub(
            r"(?m)^Net cash [^|]*",
            "",
            re.sub(r"Cash flows from (\w+) activities", lambda words: words[1].title(), CASH_FLOW),
        )
    ),
    "lettered rows": pages(
        relabelled(BALANCE, Inventories="(a) Inventories", Cash_and_cash_equivalents="(ii) Cash and cash equivalents"),
        relabelled(
            INCOME, Profit_before_tax="VII Profit before tax (V+VI)", Profit_for_the_year="IX Profit (VII-VIII)"
        ),
    ),
    "inventories in parts": pages(
        BALANCE.replace("Inventories|(a)", "Inventories\nMaterials||725|600\nGoods||1,000|1,010\n|").replace(
            "Total current assets", ""
        )
    ),
    "only the current groups are named": pages(
        re.sub(
            r"(?m)^Total non-current.*\n|^Total [^|]*|^Non-current \w+\n",
            "",
            f"Current assets\n{CURRENT}\n{FIXED}\n||11,690|11,210\nCurrent liabilities\n"
            "Trade and other payables||2,170|1,995\nBorrowings||650|540\n||2,820|2,535\nLong-term debt||3,310|3,685\n"
            f"||6,130|6,220\n{EQUITY}\n{GRAND_TOTAL}",
        )
    ),
    "the tax in parts": pages(
        income=INCOME.replace(
            "Income tax expense|8|(275)|(180)", "Income taxes\nCurrent||250|140\nDeferred||25|40\n||275|180"
        )
    ),
    "a result of its own right under the costs": pages(
        income=relabelled(INCOME, Cost_of_sales="Purchases consumed", Gross_profit="Current operating income")
    ),
    "an income that equals the cost and the net under it": pages(
        income=INCOME.replace(
            "Finance costs|7|(190)|(215)",
            "Finance income||30|25\nFinance costs||220|240\nFinancial result||(190)|(215)",
        )
    ),
    "other revenues in the total": pages(
        income=INCOME.replace(
            "Revenue|3|18,450|16,920\nCost of sales||(13,270)|(12,310)",
            "Revenue from goods||18,450|16,920\nof which related parties||900|700\nOther revenues and income||300|200\n"
            "Total revenues||18,750|17,120\nCost of sales||(13,570)|(12,510)",
        )
    ),
    "a measure of its own above the owners' result": pages(
        income=TO_THE_TAX.replace("Income tax", "Adjusted profit||1,400|990\nIncome tax")
        + "\nProfit attributable to shareholders||870|625"
    ),
    "an operating cash flow with a label of its own": pages(
        cash_flow=re.sub(
            r"(?m)^Cash flows from.*\n", "", relabelled(CASH_FLOW, Net_cash_from_operating_activities="Funds")
        )
    ),
    "numbered titles": pages(titles=[TITLES[0], "4.2.1 Consolidated income statement", "4.2.5 Cash flow statement"]),
    "days with a dash between": pages(head="|Note|1 Jan–31 Dec|1 Jan–31 Dec\n||2023|2022\n||£’000|£’000"),
    "a heading that reads as 'note to'": [
        pages()[0],
        *pages(head="||Year|Year\n|Note|to 2023|to 2022\n||£’000|£’000")[1:],
    ],
    "a narrower row that is named as the operating total": pages(
        cash_flow=re.sub(r"(?m)^Cash flows from.*\n", "", CASH_FLOW)
        .replace("Net cash from operating activities", "Net cash inflow")
        .replace("from operations", "from operating activities")
    ),
    "gains in the total of revenues": pages(
        income=INCOME.replace(
            "Cost of sales||(13,270)|(12,310)",
            "Other gains||300|200\nTotal revenue||18,750|17,120\nCost of sales||(13,570)|(12,510)",
        )
    ),
    "deposits beside the cash": pages(
        relabelled(
            BALANCE,
            Cash_and_cash_equivalents="Cash at bank",
            Trade_and_other_receivables="Cash on deposit over three months",
        )
    ),
    "the group's name over its columns": pages(
        titles=PLAIN_TITLES,
        head="||^Alfa ASA||^Alfa Group|\n|Note|2023|2022|2023|2022\n||£’000|£’000|£’000|£’000",
        cells=lambda now, then: [times(now, 3), times(then, 3), now, then],
    ),
    "quarters beside the years": pages(
        head="||Q4|Q4||\n||Oct-Dec|Oct-Dec|Jan-Dec|Jan-Dec\n|Note|2023|2022|2023|2022\n||£’000|£’000|£’000|£’000",
        cells=lambda now, then: [times(now, 3), times(then, 3), now, then],
    ),
    "the day of publication over the title": pages(
        titles=[f"Announcement of 8 February 2024\n{title.removesuffix(' 2023')}" for title in TITLES]
    ),
    "a company's number over the columns": pages(head=f"|||Company number 0123\n{HEAD}"),
    "the firm's name before the title": pages(titles=[f"Alfa plc – {title}" for title in TITLES]),
    "a page's number under the amounts": [
        f"{page}\n\n\n\nAlfa plc|||{at}" for at, page in enumerate(pages(NET_ASSETS), 41)
    ],
    "over two pages": [*in_halves(pages()[0]), pages()[1], *in_halves(pages()[2])],
    "a statement of comprehensive income": [
        f"Consolidated statement of comprehensive income\n{HEAD}\nProfit for the year||870|625\nHedges||30|(15)\n"
        "Total comprehensive income||900|610",
        *pages(),
    ],
    "the parent's first": [*PARENTS, *pages()],
    "a summary before, and a note after": [
        f"Summary consolidated balance sheet\n{HEAD}\n{ASSETS.replace('1,725', '1,700').replace('935', '960')}",
        *[PROSE] * 7,
        *pages(),
        "Notes to the financial statements\n" + pages(cells=lambda *two: [times(each, 2) for each in two])[1],
    ],
    "beside navigation": [[Block(NAVIGATION, left=10), Block(page, left=130)] for page in pages()],
    "beside prose": [[Block(page, right=380, step=45), Block(PROSE, left=400)] for page in pages()],
    "side by side": [
        [Block(pages()[1], 15, 285, 32), Block(pages()[0], 305, 580, 32)],
        [Block(PROSE, 15), Block(pages()[2], 290, 585, 32)],
    ],
}


@pytest.mark.slow
@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_layout_gives_the_groups_figures_and_no_doubt(layout):
    reading = read(*LAYOUTS[layout], size=6 if layout == "side by side" else 8)
    assert figures(reading).items() >= FIGURES.items()
    assert (figures(reading, "prior")["total_assets"], figures(reading, "prior")["net_income"]) == (11_210, 625)
    assert (said(reading), suspect(reading)) == ({("group_ifrs", "2023-12-31", 1000, "GBP")}, set())


@pytest.mark.parametrize(
    ("report", "unit", "currency"), [(GERMAN, 1000, "EUR"), (CZECH, 10**6, "CZK")], ids=["de", "cs"]
)
def test_german_and_czech_with_totals_above_their_parts(report, unit, currency):
    reading = read(*report)
    expected = {item: value for item, value in FIGURES.items() if report is CZECH or "cash_flow" not in item}
    assert figures(reading).items() >= expected.items()
    assert (said(reading), suspect(reading)) == ({("group_ifrs", "2023-12-31", unit, currency)}, set())


@pytest.mark.parametrize(
    "title",
    [
        "Income statement, IFRS", "Income Statement of the Alfa Group for the year", "Alfa Group Income Statement",
        "The Group’s income statement", "Income statement by function", "Income statement January 1 to December 31",
        "Income Statement for Group and Segments", "Konzern-GuV", "Výkaz o úplném hospodářském výsledku",
    ],
)  # fmt: skip
def test_a_title_with_more_words(title):
    assert figures(read(*pages(titles=[TITLES[0], title, TITLES[2]]))).items() >= FIGURES.items()


def test_a_german_column_of_notes_does_not_begin_the_notes():
    assets, claims = GERMAN[0].split("\nPassiva|")
    assert figures(read(assets, f"|{claims}", GERMAN[1]))["equity"] == 5_560


def test_a_year_is_named_by_its_start_in_one_statement_and_by_its_end_in_another():
    titles = [title.splitlines()[0] for title in TITLES]
    balance = pages(head="|Note|31/01/2024|31/01/2023\n||£’000|£’000", titles=titles)[0]
    reading = read(balance, *pages(titles=titles)[1:])
    assert figures(reading).items() >= FIGURES.items()
    assert said(reading) == {("group_ifrs", "2024-01-31", 1000, "GBP")}


def test_the_net_result_includes_discontinued_operations():
    assert figures(read(*pages(income=DISCONTINUED))).items() >= {"net_income": 560, "income_tax": 275}.items()
    attributed = read(*pages(income=DISCONTINUED.replace("Discontinued operations", "Attributable to owners||832|601")))
    assert (figures(attributed)["net_income"], suspect(attributed)) == (560, set())
    under_a_heading = DISCONTINUED.replace(" from discontinued operations", "")
    assert figures(read(*pages(income=under_a_heading)))["net_income"] == 560
    assert "net_income" not in figures(read(*pages(income=DISCONTINUED.rsplit("\n", 1)[0])))


@pytest.mark.parametrize(
    ("between", "last", "net_income"),
    [
        ("Share of associates’ loss, net of tax", "Profit attributable to shareholders", 560),
        ("Preference dividends", "Profit attributable to shareholders", 870),
        ("Foreign currency translation", "Net income and comprehensive income", 870),
    ],
)
def test_what_follows_the_tax_counts_only_if_it_is_profit_or_loss(between, last, net_income):
    income = f"{TO_THE_TAX}\nProfit after tax||870|625\n{between}||(310)|(25)\n{last}||560|600"
    assert figures(read(*pages(income=income)))["net_income"] == net_income


def test_the_owners_share_is_not_taken_for_the_whole():
    income = f"{TO_THE_TAX}\nNon-controlling interests||(38)|(24)\nProfit attributable to owners of the parent||832|601"
    balance = BALANCE.replace("Total equity||5,560|4,990\n", "").replace(
        "Equity attributable to owners of the parent", "Shareholders’ equity"
    )
    assert not {"net_income", "equity"} & figures(read(*pages(balance, income))).keys()


def test_a_loss_that_is_printed_with_no_sign_is_negative():
    income = """Research expenses||900|700\nAdministrative expenses||420|310\nOperating loss||1,320|1,010
Finance income||(20)|(5)\nLoss before tax||1,300|1,005\nIncome tax||15|10\nLoss for the year||1,315|1,015"""
    assert figures(read(*pages(income=income))).items() >= {"ebt": -1300, "net_income": -1315, "income_tax": 15}.items()


def test_a_loss_with_no_sign_under_a_gross_profit_is_negative():
    income = """Revenues||900|700\nCost of revenues||400|330\nGross profit||500|370\nResearch and development||910|800
Sales and marketing||520|410\nOperating loss||930|840\nFinancial income||20|15\nLoss before taxes on income||910|825
Taxes on income||12|10\nNet loss||922|835"""
    expected = {"operating_result": -930, "ebt": -910, "net_income": -922}
    assert figures(read(*pages(income=income))).items() >= expected.items()


def test_a_part_of_the_revenues_is_not_taken_for_the_sales():
    income = INCOME.replace("Revenue|3|18,450|16,920", "Sale of goods||9,000|8,100\nBerth hire||9,450|8,820")
    assert figures(read(*pages(income=income))).keys() & {"sales", "ebt"} == {"ebt"}


def test_a_bank_has_no_current_assets():
    balance = """Assets\nCash and cash equivalents||935|1,120\nLoans to customers||9,415|8,675
Intangible assets||1,340|1,415\nTotal assets||11,690|11,210\nLiabilities\nDeposits from customers||5,720|5,835
Provisions||410|385\nTotal liabilities||6,130|6,220"""
    found = figures(read(*pages(f"{balance}\n{EQUITY}\n{GRAND_TOTAL}")))
    assert found.items() >= {"total_assets": 11_690, "cash": 935, "equity": 5_560, "liabilities": 6_130}.items()
    assert not {"current_assets", "current_liabilities"} & found.keys()


def test_total_assets_that_are_not_printed_need_the_net_assets_to_prove_them():
    short = NET_ASSETS.replace(
        "Provisions||(410)|(385)\n||(3,310)|(3,685)", "Provisions||(110)|(85)\n||(3,010)|(3,385)"
    )
    assert not {"total_assets", "liabilities"} & figures(read(*pages(short))).keys()


def test_an_amount_that_no_sum_takes_in_is_suspect():
    assert suspect(
        read(*pages(income=INCOME.replace("Operating profit", "Staff costs||2,055|1,710\nOperating profit")))
    ) == {"staff_costs"}


def test_a_misprinted_amount_is_suspect():
    assert {"inventories", "current_assets"} <= suspect(read(*pages(BALANCE.replace("1,725", "1,275"))))


@pytest.mark.parametrize(
    ("phrase", "unit", "currency"),
    [
        ("CHF000", 1000, "CHF"), ("£000’s", 1000, "GBP"), ("£m", 10**6, "GBP"), ("A$’m", 10**6, "AUD"),
        ("in Millionen €", 10**6, "EUR"), ("Mio. €", 10**6, "EUR"), ("T€", 1000, "EUR"), ("CZK m", 10**6, "CZK"),
        ("v mld. Kč", 10**9, "CZK"), ("tis. Kč", 1000, "CZK"), ("MSEK", 10**6, "SEK"), ("DKKm", 10**6, "DKK"),
        ("RMB’000", 1000, "CNY"), ("HK$ million", 10**6, "HKD"), ("RM’000", 1000, "MYR"), ("Rm", 10**6, "ZAR"),
        ("S$’000", 1000, "SGD"), ("(₹ in crores)", 10**7, "INR"), ("(In millions of Korean won)", 10**6, "KRW"),
        ("tDKK", 1000, "DKK"), ("TEuro", 1000, "EUR"), ("E£ million", 10**6, "EGP"), ("Rupees in thousand", 1000, None),
        ("in 1.000 €", 1000, "EUR"), ("EUR 1,000", 1000, "EUR"),
        ("(x € 1,000)", 1000, "EUR"), ("NOK million", 10**6, "NOK"), ("£", 1, "GBP"),
        ("(Expressed in Canadian dollars)", 1, "CAD"), ("U.S. dollars in thousands", 1000, "USD"),
        ("(in millions of euros, except shares in thousands)", 10**6, "EUR"), ("$000,000", 10**6, "USD"),
        ("ALL RIGHTS RESERVED", None, None), ("Revenue rose to £12 million", None, None), ("€ xyz", None, None),
    ],
)  # fmt: skip
def test_a_unit_and_its_currency(phrase, unit, currency):
    found = money_in([phrase])
    assert found == (unit, currency) if unit else found[0] is None


def test_billions_with_a_decimal_comma():
    page = re.sub(r"(?<=\d) (?=\d{3}\b)", ",", CZECH[0]).replace("|935", "|0,935").replace("mil.", "mld.")
    reading = read(page)
    assert (float(figures(reading)["total_assets"]), said(reading)) == (
        11.69,
        {("group_ifrs", "2023-12-31", 10**9, "CZK")},
    )


@pytest.mark.parametrize(
    ("note", "currency"),
    [
        ("The financial report is presented in Australian dollars.", "AUD"),
        ("The Group’s presentation currency is the United States dollar.", "USD"),
        ("All amounts are in thousands of Canadian dollars.", "CAD"),
        ("A loan is denominated in US dollars.", None),
    ],
)
def test_a_bare_dollar_is_the_one_that_the_notes_name_or_else_is_asked_for(note, currency):
    reading = read(*pages(head="|Note|2023|2022\n||$|$"), note)
    assert said(reading) == {("group_ifrs", "2023-12-31", 1, currency)}
    assert bool(reading.figure_sets) != any("--currency" in warning for warning in reading.warnings)


def test_a_unit_or_a_day_that_is_not_printed_is_asked_for():
    titles = [title.splitlines()[0] for title in TITLES]
    reading = read(*pages(head="|Note|2023|2022", titles=titles))
    assert (said(reading), reading.figure_sets) == ({("group_ifrs", "None", None, None)}, [])
    told = read(*pages(head="|Note|2023|2022", titles=titles), unit=1, currency="EUR", period_end=date(2023, 6, 30))
    assert figures(told).items() >= FIGURES.items()


@pytest.mark.parametrize(
    ("subtitle", "years", "start", "end"),
    [
        ("for the 52 weeks ended 1 April 2023", "2023|2022", "2022-04-02", "2023-04-01"),
        ("for the 53 weeks ended 3 February 2024", "2023|2022", "2023-02-04", "2024-02-03"),
        ("Years ended June 30, 2023 and 2022", "FY23|FY22", "2022-07-01", "2023-06-30"),
        ("for the year ended 31st March 2023", "2022/23|2021/22", "2022-04-01", "2023-03-31"),
        ("for the year ended 30 September", "2023|2022", "2022-10-01", "2023-09-30"),
        ("for the year ended", "30.9.23|30.9.22", "2022-10-01", "2023-09-30"),
        ("for the period", "30-Jun-23|31-Dec-21", "2022-01-01", "2023-06-30"),
    ],
)
def test_the_period(subtitle, years, start, end):
    titles = [f"{title.splitlines()[0]}\n{subtitle}" for title in TITLES]
    reading = read(*pages(head=f"|Note|{years}\n||£m|£m", titles=titles))
    periods = {
        (str(each.period.start), str(each.period.end)) for each in reading.figure_sets if each.basis == "current"
    }
    assert periods == {(start, end)}


def test_the_parents_statements_do_not_stand_in_for_the_groups_that_cannot_be_read():
    unclear = pages(head="|Note|2023|2023\n||£m|£m")
    reading = read(
        *unclear, *[PROSE] * 7, *[re.sub(r"(?m)^Non-controlling interests", "Reserves", page) for page in PARENTS]
    )
    assert (reading.statements, "parent company" in reading.reason) == ([], True)


def test_a_foreign_report_with_no_readable_statement_is_not_taken_for_a_czech_form():
    reading = read(f"{HEAD}\n{BALANCE}", "\n".join(["Prepared under IFRS."] * 5))
    assert (reading.statements, "under IFRS" in reading.reason) == ([], True)


def test_a_czech_firms_own_statements_are_kept_beside_the_groups():
    own = [page.replace("Konsolidovaný", "Individuální") for page in CZECH]
    assert {framework for framework, *_ in said(read(*CZECH, *own))} == {"group_ifrs", "own_ifrs"}


def test_a_czech_groups_report_keeps_the_statutory_statements_in_it():
    report, saved = pypdfium2.PdfDocument(printed(*CZECH)), io.BytesIO()
    report.import_pages(pypdfium2.PdfDocument(print_statements(simple_statements())))
    report.save(saved)
    assert {framework for framework, *_ in said(read_document(saved.getvalue()))} == {"group_ifrs", "own_czech"}


def test_of_a_long_report_only_the_statements_are_laid_out(monkeypatch):
    laid_out = []
    read_page = pdf_file.read_page
    monkeypatch.setattr(
        pdf_file, "read_page", lambda number, *rest: laid_out.append(number) or read_page(number, *rest)
    )
    note = f"Segments are as in the consolidated income statement.\n{HEAD}\n{TO_THE_TAX}"
    assert figures(read(*[note] * 10, *pages(), *[note] * 10)).items() >= FIGURES.items()
    assert laid_out == [11, 12, 13, 14]
