"""Nothing that a filing states is dropped or overruled in silence, and only a year's own accounts pass for them."""

import zipfile
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

import pytest

from extract.files.sniff import Format, sniff
from extract.reader import read_document
from models.statement import Column, Kind, Outcome, ReadOptions, Row, Statement
from pipelines.demo.layout import Layout
from pipelines.demo.printer import Printer, print_statements, print_text
from pipelines.demo.scanner import Scanner
from pipelines.demo.sector import made_up_ico
from pipelines.demo.tax_xml import write_tax_xml
from tests.support.archives import packed, workbook_parts
from tests.support.statements import ICO, figures, header, simple_statements

OTHER = made_up_ico(2)
BALANCE = (Kind.ASSETS, Kind.LIABILITIES)
THOUSANDS = "(v celých tisících Kč)"


@dataclass(frozen=True)
class Headed(Layout):
    """With its own lines above each statement; `{}` is the usual title."""

    above: tuple[str, ...] = ("{}", "ke dni 31.12.2021", THOUSANDS)
    days: tuple[str, str] | None = None  # over the current and the prior column

    def title(self, kind, header):
        usual, _, _, ico = super().title(kind, header)
        return [*(line.format(usual) for line in self.above), ico]

    def heading(self, column, statement):
        words = super().heading(column, statement)
        return [self.days[column is Column.PRIOR], words[1]] if self.days and words[0] else words


def pdf(*parts, **layout):
    """Of lists of lines, each a page, and lists of statements."""
    printer = Printer(Headed(**layout))
    for part in parts:
        if isinstance(part[0], str):
            printer.new_page()
            printer.paragraph(part)
            printer.y = 0
        else:
            printer.statements(part)
    return printer.finish()


def said(reading, name):
    return {getattr(statement.header, name) for statement in reading.statements}


def assets(reading):
    current = (each for each in reading.figure_sets if each.basis == "current")
    return {(s.ico, s.framework): f.value for s in current for f in s.figures if f.item == "total_assets"}


def statuses(reading):
    return {row.status for statement in reading.statements for row in statement.rows}


def typed(kind, rows):
    cells = (Column.CURRENT, Column.PRIOR)
    printed = [Row(label, marking, amounts=dict.fromkeys(cells, Decimal(amount))) for marking, label, amount in rows]
    return Statement(kind, "", header(), printed)


def ifrs_report(*money, notes=("Notes",)):
    rows = [
        ("Property, plant and equipment", 600), ("Intangible assets", 100), ("Total non-current assets", 700),
        ("Inventories", 120), ("Cash and cash equivalents", 180), ("Total current assets", 300), ("Total assets", 1000),
    ]  # fmt: skip
    above = ("Statement of financial position", "as at 31 December 2021", *money)
    statement = typed(Kind.ASSETS, [("", *row) for row in rows])
    return pdf([statement], notes, above=above, markings="none", net_only=True, row_numbers="")


@pytest.mark.parametrize(
    ("lines", "unit", "currency"),
    [
        (["(v celých tisících PLN)"], 1000, "PLN"),
        (["v tisících švýcarských franků"], 1000, "CHF"),
        (["v tisících korun švédských"], 1000, "SEK"),
        (["(v celých tisících)", "Měna: EUR"], 1000, "EUR"),
        (["Měna: HUF"], 1000, "HUF"),
        (["in US dollars"], 1, "USD"),
        (["(v eurech)"], 1, "EUR"),
        (["€'000"], 1000, "EUR"),
        (["v tisících", "EUR Trade s.r.o., sídlo v Euro Centru"], 1000, "CZK"),
        (["v tis. EUR", "Základní kapitál 200 000 Kč"], 1000, "EUR"),
        (["v tisících Ft"], 1000, "HUF"),
        (["Měna účetnictví SEK"], 1000, "SEK"),
        (["(v celých tisících) EUR"], 1000, "EUR"),
        (["v tisících EUR Alfa s.r.o."], 1000, "EUR"),
        (["(v celých tisících)", "USD Servis"], 1000, "CZK"),
        (["(v celých tisících)", "Směnárna (EUR, USD)"], 1000, "CZK"),
        (["(v celých tisících)", "Částky EUR bez haléřů"], 1000, "EUR"),
        (["(v celých tisících) USD Servis"], 1000, "CZK"),
        (["(v celých tisících)", "Obchodní firma: Servis USD"], 1000, "CZK"),
        (["(v celých tisících)", "Předmět: směnárna EUR, USD"], 1000, "CZK"),
        (["(v celých tisících)", "Nákup a prodej EUR a USD"], 1000, "CZK"),
    ],
)
def test_the_currency_is_read_wherever_the_header_states_it(lines, unit, currency):
    reading = read_document(pdf(simple_statements(), above=("{}", "ke dni 31.12.2021", *lines)))
    assert {(each.unit, each.currency) for each in reading.figure_sets} == {(unit, currency)}


@pytest.mark.parametrize(
    ("line", "currency"),
    [
        ("Všechny částky jsou v tisících EUR", "EUR"),
        ("Účetní závěrka k 31.12.2021 (v tis. EUR)", "EUR"),
        ("Účetní závěrka je sestavena v tisících EUR.", "EUR"),
        ("sestavena v tisících EUR", "EUR"),
        ("Účetnictví je vedeno v amerických dolarech", "USD"),
        ("v tisících Ft", "HUF"),
        ("Měna účetnictví SEK", "SEK"),
        ("Účetní závěrka mateřské společnosti je sestavena v EUR.", "CZK"),
        ("Účetní závěrka USD Servis, sestavena v Euro Centru", "CZK"),
        ("Vývoz (v tis. EUR)", "CZK"),
    ],
)
def test_the_cover_may_state_the_currency(line, currency):
    content = pdf(["Účetní závěrka", line], simple_statements(), above=("{}", "k 31.12.2021"))
    assert said(read_document(content), "currency") == {currency}


def test_a_report_that_names_no_currency_is_not_in_crowns():
    reading = read_document(ifrs_report("in thousands"))
    assert (reading.figure_sets, "--currency" in reading.warnings[0]) == ([], True)
    told = read_document(ifrs_report("in thousands"), ReadOptions(currency="PLN"))
    assert ({each.currency for each in told.figure_sets}, told.warnings) == ({"PLN"}, [])


def test_columns_in_two_currencies_give_no_figures():
    reading = read_document(ifrs_report("Thousands of", "Millions of yen U.S. dollars"))
    assert (said(reading, "unit"), said(reading, "currency"), reading.figure_sets) == ({None}, {None}, [])


def test_a_bare_dollar_sign_is_the_dollar_that_the_report_is_presented_in():
    report = ifrs_report("$'000", notes=["The financial statements are presented in Australian dollars."])
    assert said(read_document(report), "currency") == {"AUD"}


def test_an_option_that_the_file_overrules_is_told():
    reading = read_document(pdf(simple_statements()), ReadOptions(unit=1, currency="EUR"))
    assert (said(reading, "unit"), said(reading, "currency")) == ({1000}, {"CZK"})
    assert [warning.split(", so ")[1] for warning in reading.warnings] == [
        "--unit 1 was not used.",
        "--currency EUR was not used.",
    ]


TWO_FIRMS = {
    "pdf": lambda a, b: print_statements(a + b),
    "running on": lambda a, b: print_statements(a + b, Layout(page_each=False)),
    "named on covers": lambda a, b: pdf(
        ["Účetní závěrka", f"IČ: {ICO}"], a, ["Účetní závěrka", f"IČ: {OTHER}"], b, ico=""
    ),
    "zip": lambda a, b: packed({"a.pdf": print_statements(a), "b.pdf": print_statements(b)}),
}


@pytest.mark.parametrize("kind", TWO_FIRMS)
def test_two_firms_in_one_file_are_both_kept(kind):
    reading = read_document(TWO_FIRMS[kind](simple_statements(), simple_statements(scale=3, ico=OTHER)))
    assert assets(reading) == {(ICO, "own_czech"): 1_000_000, (OTHER, "own_czech"): 3_000_000}
    assert (len(reading.statements), statuses(reading), reading.warnings) == (6, {"verified"}, [])


def test_one_firm_is_not_filled_from_the_header_of_another():
    printer = Printer(Layout())
    printer.statements(simple_statements(unit=1, currency="EUR"))
    printer.layout = Headed(above=("{}",))
    printer.statements(simple_statements(scale=3, ico=OTHER))
    reading = read_document(printer.finish())
    headers = {(h.period_end, h.unit, h.currency) for s in reading.statements if (h := s.header).ico == OTHER}
    assert headers == {(None, 1000, "CZK")}


@pytest.mark.parametrize("join", [TWO_FIRMS["pdf"], TWO_FIRMS["zip"]])
def test_what_no_ico_tells_apart_is_not_dropped_in_silence(join):
    reading = read_document(join(simple_statements(ico=None), simple_statements(scale=3, ico=None)))
    assert ("with other amounts" in reading.warnings[0], len(reading.statements)) == (True, 3)
    assert reading.partial


def with_a_damaged_member():
    other = write_tax_xml(simple_statements(2020))
    archive = packed({"bad.xml": other, "good.pdf": pdf(simple_statements())}, zipfile.ZIP_STORED)
    return archive.replace(b"VetaUA", b"VetaXX", 1)


@pytest.mark.parametrize(
    ("name", "content", "is_partial"),
    [
        ("cut.pdf", b"%PDF-1.4\n1 0 obj", True),
        ("empty.pdf", b"", True),
        ("inner.zip", packed({"a": b"a"}), True),
        ("book.xlsx", packed(workbook_parts([[1]])), False),
        ("items.csv", b"year;sales;unit\n2021;5;1", True),
        ("notes.pdf", print_text(["Příloha"]), False),
        ("readme.txt", b"Hello", False),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_member_that_is_not_read_is_named(name, content, is_partial):
    reading = read_document(packed({name: content, "good.pdf": pdf(simple_statements())}, zipfile.ZIP_STORED))
    assert [warning.split()[0] for warning in reading.warnings] == [name]
    assert (len(reading.statements), reading.partial) == (3, is_partial)


@pytest.mark.slow
def test_a_file_read_in_part_is_loaded_and_fails_the_command(app):
    path = app.file("filing.zip", with_a_damaged_member())
    for command in ("parse", "ingest"):
        result = app.run(command, path, status=1)
        assert "bad.xml in the ZIP archive was not read" in result.stderr
        assert ICO in result.stdout


PUBLIC_ASSETS = [
    ("", "AKTIVA CELKEM", "1500.50"), ("A.", "Stálá aktiva", "1000.25"), ("II.", "Dlouhodobý hmotný majetek", "900.25"),
    ("IV.", "Dlouhodobé pohledávky", "100.00"), ("B.", "Oběžná aktiva", "500.25"), ("I.", "Zásoby", "200.00"),
    ("II.", "Krátkodobé pohledávky", "200.00"), ("III.", "Krátkodobý finanční majetek", "100.25"),
]  # fmt: skip
PUBLIC_LIABILITIES = [
    ("", "PASIVA CELKEM", "1500.50"), ("C.", "Vlastní kapitál", "1000.25"), ("D.", "Cizí zdroje", "500.25"),
    ("I.", "Rezervy", "100.00"), ("II.", "Dlouhodobé závazky", "100.00"), ("III.", "Krátkodobé závazky", "300.25"),
]  # fmt: skip


@pytest.mark.parametrize("markings", ["full", "none"])
def test_a_public_bodys_form_is_known_by_its_lines(markings):
    funds = [("II.", "Fondy účetní jednotky", "1000.25"), ("1.", "Fond odměn", "1000.25")] * (markings == "none")
    sides = [typed(Kind.ASSETS, PUBLIC_ASSETS), typed(Kind.LIABILITIES, PUBLIC_LIABILITIES + funds)]
    reading = read_document(pdf(sides, net_only=True, markings=markings))
    assert (reading.outcome, "public body" in str(reading.reason)) == (Outcome.UNSUPPORTED, True)


def test_one_borrowed_label_does_not_make_a_business_a_bank():
    statements = simple_statements()
    next(row for row in statements[1].rows if row.key == "C.I.2.").label = "Závazky vůči bankám"
    assert figures(read_document(pdf(statements)))["equity"] == 400_000


def test_a_blank_form_proves_nothing_and_gives_no_figures():
    reading = read_document(pdf(simple_statements(scale=0, prior_scale=0), zero="0", zero_rows=True))
    assert (statuses(reading), reading.figure_sets) == ({"unchecked"}, [])
    assert "blank" in reading.warnings[0]


@pytest.mark.parametrize("is_dormant", [True, False])
def test_a_profit_and_loss_statement_of_zeros_stands_if_the_balance_sheet_shows_no_result(is_dormant):
    capital = [("", "PASIVA CELKEM", 200), ("A.", "Vlastní kapitál", 200), ("A.I.", "Základní kapitál", 200)]
    balance = [typed(Kind.LIABILITIES, capital)] if is_dormant else simple_statements(kinds=BALANCE)
    zeros = simple_statements(kinds=[Kind.INCOME], scale=0, prior_scale=0)
    reading = read_document(pdf(balance + zeros, zero="0", zero_rows=True))
    assert figures(reading).get("sales") == (0 if is_dormant else None)
    assert any("all zeros" in warning for warning in reading.warnings) != is_dormant


def test_a_form_with_only_last_year_filled_in_gives_only_last_year():
    reading = read_document(pdf(simple_statements(scale=0), zero="0"))
    assert {each.basis for each in reading.figure_sets} == {"prior"}


@pytest.mark.slow
@pytest.mark.parametrize("as_zip", [False, True])
def test_a_blank_form_does_not_replace_a_filled_one(as_zip):
    blank, real = simple_statements(scale=0, prior_scale=0), simple_statements(extent="Z")
    layout = {"zero": "0", "zero_rows": True}
    content = packed({"a.pdf": pdf(blank, **layout), "b.pdf": pdf(real)}) if as_zip else pdf(blank, real, **layout)
    assert assets(read_document(content)) == {(ICO, "own_czech"): 1_000_000}


@pytest.mark.parametrize("start", ["PKD;ico", "PK,ico", "<název>;ico", "<5 let;ico", "soubor %PDF-1.4;ico"])
def test_a_table_is_not_taken_for_what_its_first_letters_suggest(start):
    assert sniff(f"{start};year\nx;{ICO};2021\n".encode()) is Format.TEXT


@pytest.mark.parametrize(
    ("above", "day"),
    [
        (("Zahajovací rozvaha k 1.1.2022",), date(2022, 1, 1)),
        (("POČÁTEČNÍ ROZVAHA", "ke dni 15.3.2022"), date(2022, 3, 15)),
        (("Opening balance sheet", "as at 1 January 2022"), date(2022, 1, 1)),
        (("Rozvaha (zahajovací)", "ke dni 31.12.2021"), date(2021, 12, 31)),
        (("{}", "ke dni 1.1.2022", "Minulé období k 31.12.2021"), date(2022, 1, 1)),
        (("{}", "1.1.2022", "Rok: 2022"), date(2022, 1, 1)),
        (("{}", "k 1. července 2022"), date(2022, 7, 1)),
    ],
)
def test_an_opening_balance_sheet_keeps_its_rows_and_gives_no_figures(above, day):
    reading = read_document(pdf(simple_statements(kinds=BALANCE), above=(*above, THOUSANDS)))
    assert (reading.figure_sets, len(reading.statements), said(reading, "period_end")) == ([], 2, {day})
    assert (said(reading, "opening"), "opening balance sheet" in reading.warnings[0]) == ({True}, True)


@pytest.mark.parametrize("day", [date(2022, 1, 1), date(2022, 3, 15), date(2016, 1, 1)])
def test_an_opening_balance_sheet_in_xml(day):
    xml = write_tax_xml(simple_statements(kinds=BALANCE))
    for printed in (b'"1.1.2021"', b'"31.12.2021"'):
        xml = xml.replace(printed, f'"{day:%d.%m.%Y}"'.encode())
    reading = read_document(xml)
    assert (reading.figure_sets, said(reading, "opening"), said(reading, "separate")) == ([], {True}, {True})


def test_an_opening_balance_sheet_beside_the_years_accounts():
    printer = Printer(Headed(above=("Zahajovací rozvaha k 1.1.2021", THOUSANDS)))
    printer.statements(simple_statements(kinds=BALANCE, scale=3))
    printer.layout = Layout()
    printer.statements(simple_statements())
    reading = read_document(printer.finish())
    assert (assets(reading), len(reading.statements)) == ({(ICO, "own_czech"): 1_000_000}, 5)


def test_a_name_in_a_zip_archive_tells_an_opening_balance_sheet():
    opening = pdf(simple_statements(kinds=BALANCE, scale=9))
    reading = read_document(packed({"zahajovaci_rozvaha.pdf": opening, "zaverka.pdf": pdf(simple_statements())}))
    assert (assets(reading), reading.partial) == ({(ICO, "own_czech"): 1_000_000}, False)


def test_a_first_year_is_no_opening_because_its_prior_column_is_one():
    reading = read_document(pdf(simple_statements(), days=("Běžné", "Zahajovací")))
    assert assets(reading) == {(ICO, "own_czech"): 1_000_000}


def periods(reading):
    return {(s.statement, s.basis): (s.period.months, s.period.end, s.start_is_printed) for s in reading.figure_sets}


@pytest.mark.parametrize(
    ("cover", "layout"),
    [
        (["Mezitímní účetní závěrka", "za období od 1.1.2022 do 31.7.2022"], {}),
        (["Mezitímní účetní závěrka"], {"days": ("31.7.2022", "31.12.2021")}),
        (["Interim financial statements", "for the 7 months ended 31 July 2022"], {}),
    ],
)
def test_an_interim_statement_takes_its_start_from_the_cover_or_the_prior_column(cover, layout):
    found = periods(read_document(pdf(cover, simple_statements(), above=("{}", "k 31.7.2022", THOUSANDS), **layout)))
    assert found["income", "current"] == (7, date(2022, 7, 31), True)
    assert (found["assets", "prior"][1], ("income", "prior") in found) == (date(2021, 12, 31), False)


@pytest.mark.parametrize(
    ("above", "months", "end"),
    [
        (["za období 1.7. - 31.12.2021"], 6, date(2021, 12, 31)),
        (["za období od 31.8.2021 do 31.12.2021"], 4, date(2021, 12, 31)),
        (["od 3.1.2021 do 1.1.2022"], 12, date(2022, 1, 1)),
        (["ke dni 1.1.2022", "od 3.1.2021 do 1.1.2022"], 12, date(2022, 1, 1)),
    ],
)
def test_a_printed_range_gives_the_period(above, months, end):
    found = periods(read_document(pdf(simple_statements(), above=("{}", *above, THOUSANDS))))
    assert found["income", "current"] == found["assets", "current"] == (months, end, True)


def test_the_same_day_a_year_before_does_not_make_an_interim_statement_a_year():
    above = ("Mezitímní {}", "k 31.7.2022", THOUSANDS)
    reading = read_document(pdf(simple_statements(), above=above, days=("31.7.2022", "31.7.2021")))
    assert {(each.basis, each.start_is_printed) for each in reading.figure_sets} == {("current", False)}


def test_an_interim_statement_at_the_calendar_years_end_is_not_that_year():
    reading = read_document(pdf(["Mezitímní účetní závěrka"], simple_statements()))
    assert (reading.figure_sets, "interim" in reading.warnings[0]) == ([], True)


@pytest.mark.parametrize(
    ("cover", "is_group"),
    [
        (["Konsolidovaná účetní závěrka", "za rok 2021"], True),
        (["KONSOLIDOVANÁ", "VÝROČNÍ ZPRÁVA"], True),
        (["Konsol. účetní závěrka 2021"], True),
        (["Účetní závěrka (konsolidovaná)"], True),
        (["Consolidated financial statements"], True),
        (["Nekonsolidovaná účetní závěrka"], False),
        (["Výroční zpráva", "Společnost je zahrnuta do konsolidované účetní závěrky skupiny."], False),
        (["Výroční zpráva", "Konsolidovanou účetní závěrku sestavuje Matka a.s."], False),
        (["Annual report", "The company is included in the", "consolidated financial statements of Mutter AG"], False),
        (["Výroční zpráva", "Konsolidovaná účetní závěrka", "Společnost ji nesestavuje."], False),
        (["Konsolidovaná účetní závěrka mateřské společnosti ALFA a.s."], True),
        (["Konsolidovaná účetní závěrka", "mateřské společnosti ALFA a.s."], True),
        (["Konsolidované účetní výkazy zahrnující dceřiné společnosti"], True),
        (["ALFA a.s.", "Konsolidovaná účetní závěrka", "je sestavena k 31.12.2021"], True),
        (["Kons. účetní závěrka 2021"], True),
        (["Účetní závěrka konsolidačního celku"], True),
        (["Účetní závěrka", "za konsolidační celek ALFA"], True),
        (["Účetní závěrka", "konsolidovaná"], True),
        (["Konsolidovaná", "výroční", "zpráva 2021"], True),
        (["Group financial statements 2021"], True),
        (["Výroční zpráva 2021", "Konsolidovaná účetní závěrka"], True),
        (["Konsolidovaná výroční zpráva a účetní závěrka"], True),
        (["Konsolidovaná účetní závěrka", "Obsah", "Rozvaha", "Příloha"], True),
        (["Účetní závěrka", "[ ] řádná [X] konsolidovaná"], True),
        (["Účetní závěrka", "řádná [ ] konsolidovaná [X]"], True),
        (["Alfa Group financial statements"], False),
        (["Výroční zpráva", "Alfa, člen skupiny Beta"], False),
        (["Výroční zpráva", "Konsolidovaná účetní závěrka mateřské společnosti je uložena v Praze."], False),
        (["Výroční zpráva a konsolidovaná výroční zpráva 2021"], False),
        (["Výroční zpráva 2021", "Obsah", "Účetní závěrka", "Konsolidovaná účetní závěrka"], False),
        (["Obsah", "1. Konsolidovaná účetní závěrka 3", "2. Účetní závěrka 20"], False),
        (["Účetní závěrka 2021", "Konsolidovaná výroční zpráva mateřské společnosti"], False),
        (["Účetní závěrka 2021", "Druh: řádná / mimořádná / konsolidovaná"], False),
        (["Účetní závěrka 2021", "řádná", "mimořádná", "mezitímní", "konsolidovaná"], False),
        (["[X] řádná účetní závěrka", "[ ] konsolidovaná účetní závěrka"], False),
    ],
)
def test_a_cover_makes_unmarked_statements_the_groups_and_a_mention_does_not(cover, is_group):
    reading = read_document(pdf(cover, simple_statements()))
    assert said(reading, "consolidated") == {is_group}
    assert ["the cover says consolidated" in warning for warning in reading.warnings] == ([True] if is_group else [])


@pytest.mark.parametrize(
    ("of_group", "own"),
    [
        ("konsolidovana_zaverka.pdf", "zaverka.pdf"),
        ("KUZ_2021.pdf", "zaverka_bez_konsol.pdf"),
        ("konsolidace/zaverka.pdf", "firma/zaverka.pdf"),
        ("konsolidace/konsolidovana.pdf", "konsolidace/zaverka.pdf"),
    ],
)
def test_a_name_in_a_zip_archive_tells_whose_silent_statements_are(of_group, own):
    reading = read_document(packed({of_group: pdf(simple_statements(scale=9)), own: pdf(simple_statements())}))
    assert assets(reading) == {(ICO, "own_czech"): 1_000_000, (ICO, "group_czech"): 9_000_000}
    assert ([of_group in warning for warning in reading.warnings], reading.partial) == ([True], False)


def test_a_mention_above_a_statement_does_not_make_it_the_groups():
    above = ("Společnost je zahrnuta do konsolidované účetní závěrky.", *Headed.above)
    assert said(read_document(pdf(simple_statements(), above=above)), "consolidated") == {False}


def test_a_groups_title_may_have_a_sentence_in_brackets():
    above = ("{} konsolidovaná (částky jsou v tisících Kč)", "ke dni 31.12.2021")
    assert said(read_document(pdf(simple_statements(kinds=BALANCE), above=above)), "consolidated") == {True}


def test_beside_marked_group_statements_the_unmarked_are_the_firms_own():
    cover, group = ["Konsolidovaná výroční zpráva"], simple_statements(scale=3, consolidated=True)
    reading = read_document(pdf(cover, simple_statements(), group))
    assert assets(reading) == {(ICO, "own_czech"): 1_000_000, (ICO, "group_czech"): 3_000_000}


def test_statements_that_call_themselves_individual_stay_the_firms_own():
    above = ("Individuální {}", *Headed.above[1:])
    reading = read_document(pdf(["Konsolidovaná výroční zpráva"], simple_statements(), above=above))
    assert (said(reading, "consolidated"), said(reading, "separate")) == ({False}, {True})


@pytest.mark.slow
@pytest.mark.parametrize("quarter_turns", [0, 1, 2])
def test_the_cover_of_a_scan_is_read(quarter_turns):
    printer = Printer(Layout(size=22))
    printer.new_page()
    printer.paragraph(["", "", "Zkušební firma a.s.", "KONSOLIDOVANÁ ÚČETNÍ ZÁVĚRKA", "za rok 2021"])
    printer.layout = replace(printer.layout, size=8)
    printer.statements(simple_statements(extent="Z", kinds=BALANCE))
    scan = Scanner(quarter_turns=quarter_turns).scan(printer.finish())
    assert said(read_document(scan), "consolidated") == {True}
