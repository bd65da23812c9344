"""Benchmark files as people type and save them, from their bytes to checked cells."""

import io
from datetime import date, datetime

import pytest
from openpyxl import Workbook

from extract.reader import read_document
from models.register import Source
from models.statement import ReadOptions
from transform.indicators.catalogue import Catalogue
from warehouse.attribution import attribute, attribute_benchmark_file

HEADING = "source;nace;year;indicator;size_class;n;mean;p25;median;p75;p95"
GOOD_LINE = "MPO;16.2;2020;roe;;;0,1"


def checked(content, **options):
    reading = read_document(content.encode() if isinstance(content, str) else content, ReadOptions(**options))
    if reading.benchmark_lines:
        return attribute_benchmark_file(reading, Catalogue().indicators)
    return attribute(Source("0", "file", date.min), reading)


def cell_of(content, **options):
    found = checked(content, **options)
    assert found.outcome == "read", found.reason
    (cell,) = found.reference_cells
    return cell


def workbook(*sheets, percent_cells=()):
    book = Workbook()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    for address in percent_cells:
        book.worksheets[0][address].number_format = "0.0%"
    book.save(saved := io.BytesIO())
    return saved.getvalue()


@pytest.mark.parametrize("encoding", ["cp1250", "utf-8-sig", "utf-16"])
def test_a_czech_table_says_what_an_english_one_does(encoding):
    english = "source,nace,year,indicator,size_class,n,mean,aggregate,p10,p25,p50,p75\n"
    english += "Svaz dřevařů,162,2021,roa,small,1410,0.123,0.08,-0.031,0.02,0.065,0.125"
    czech = (
        "Finanční analýza podnikové sféry\n\n"
        "Zdroj;Odvětví;CZ-NACE;Rok;Ukazatel;Velikost;Počet firem;Průměr;Agregát (%);10. percentil;Dolní kvartil;"
        "Medián;Horní kvartil\n"
        "Svaz dřevařů;Dřevo;16,2;2021;Rentabilita aktiv (ROA);Malé podniky;1 410;12,3 %;8;–3,1 %;2%;0,065;12,5\xa0%\n"
        "Pozn.: předběžné údaje\n"
    )
    cell = cell_of(czech.encode(encoding))
    assert cell == cell_of(english)
    assert (cell.median, cell.percentiles) == (0.065, [10, 25, 50, 75])


@pytest.mark.parametrize(
    ("typed", "nace"),
    [
        *[(typed, "162") for typed in ("162.0", "16.II", "16.02.2026", "16-Feb", "16.úno", "CZ-NACE 16.2")],
        ("16 - Zpracování dřeva", "16"),
        ("C Zpracovatelský průmysl", "C"),
        ("1.1", "011"),
        ("II.46", "462"),
        ("1946-02-01", "462"),
        ("16.X", "1610"),
        ("11.V", "1105"),
    ],
)
def test_sectors(typed, nace):
    assert cell_of(f"{HEADING}\nMPO;{typed};2021;roa;;;0,1").nace == nace


@pytest.mark.parametrize(
    ("typed", "figure", "indicator", "value"),
    [
        ("ROA v %", "0,8", "roa", 0.008),
        ("Rentabilita aktiv", "8 %", "roa", 0.08),
        ("Podíl vlastního kapitálu", "40 %", "equity_ratio", 0.4),
        ("Růst tržeb", "5 %", "sales_growth", 0.05),
        ("ROE", "250 %", "roe", 2.5),
        ("bezna likvidita", "12", "current_ratio", 12),
        ("Likvidita L3", "1,625", "current_ratio", 1.625),
        ("Debt ratio", "1,2", "debt_ratio", 1.2),
        ("Doba obratu zásob (dny)", "45", "inventory_days", 45),
        ("ČPK (tis. Kč)", "1 250", "net_working_capital", 1_250_000),
        ("Result before tax (EBT)", "1 250 Kč", "profit_before_tax", 1250),
        ("Altman Z", "2", "altman_z", 2),
        ("Altman Z''", "2", "altman_z_non_manufacturing", 2),
    ],
)
def test_indicators_and_their_units(typed, figure, indicator, value):
    cell = cell_of(f"{HEADING}\nMPO;16;2021;{typed};;;{figure}")
    assert (cell.indicator, cell.mean) == (indicator, value)


def test_every_label_names_its_own_indicator():
    indicators = Catalogue().indicators
    for spelling in ("name", "english", "czech"):
        lines = [f"MPO;16;2021;{getattr(each, spelling)};;;0,5" for each in indicators]
        cells = checked("\n".join([HEADING, *lines])).reference_cells
        assert [cell.indicator for cell in cells] == [each.name for each in indicators]


def test_a_title_or_an_option_scales_only_amounts():
    table = f"{HEADING}\nMPO;16;2021;ebit;;;1.250\nMPO;16;2021;roa;;;0,1"
    for found in (checked(f"v tis. Kč\n{table}", decimal=","), checked(table, unit=1000, decimal=",")):
        assert [cell.mean for cell in found.reference_cells] == [1_250_000, 0.1]


def test_a_workbook_with_per_cent_cells_and_a_sector_turned_into_a_date():
    rows = [["zdroj", "odvětví", "rok", "ukazatel", "medián"], ["MPO", datetime(2026, 2, 16), 2021, "ROE", 1.3]]
    found = checked(workbook(rows, [["Poznámky"]], percent_cells=["E2"]))
    assert [(cell.nace, cell.median) for cell in found.reference_cells] == [("162", 1.3)]
    assert "taken as 16.2" in found.reason
    assert "line 2 on sheet 'Sheet': median 1.3 of roe looks like per cents" in checked(workbook(rows)).reason


def test_a_firms_workbook_is_still_read_with_a_sheet_of_averages_in_it():
    firm = [["ico", "year", "item", "value", "unit"], ["26859203", 2021, "sales", 5, 1]]
    found = checked(workbook(firm, [HEADING.split(";"), GOOD_LINE.split(";")]))
    assert found.figure_sets
    assert "a benchmark table needs a file of its own" in found.reason


def test_a_far_percentile_may_pass_one_and_a_line_may_be_repeated():
    line = "MPO;16;2021;roe;;;;0,02;0,1;0,6;14"
    assert cell_of(f"{HEADING}\n{line}\n{HEADING}\n{line}").percentile_values[-1] == 14


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ("MPO;16;2021;rentabilta aktiv;;;0,1", "unknown indicator. Did you mean roa"),
        ("MPO;16;2021;ROA (po zdanění);;;0,1", "unknown indicator"),
        ("MPO;16;2021;roa;;;;0,2;;0,1", "out of order: p25 is 0.2 and p75 is 0.1"),
        ("MPO;16;2021;roa;;;;0,1;0,3;0,2", "out of order: median is 0.3"),
        ("MPO;16;2021;roa;;;12,5", "Write 0.125 or 12.5 %"),
        ("MPO;16;2021;roa;;;;-0,5;0,9;6,2", "p75 6.2 of roa looks like per cents"),
        ("MPO;16;2021;roa;;;;;5 %;;25", "p95 25 of roa looks like per cents"),
        ("MPO;16;2021;debt_ratio;;;;;45", "looks like per cents"),
        ("MPO;16;2021;inventory_days;;;45 %", "is no ratio"),
        ("MPO;16;2021;ebit;;;1.250", "thousands or decimals"),
        ("MPO;16;2021;ebit;;;500 EUR", "Give amounts in CZK"),
        ("MPO;16;2021;EBIT (tis. EUR);;;500", "Give amounts in CZK"),
        ("MPO;16;21;roa;;;0,1", "not a year"),
        ("MPO;dřevo;2021;roa;;;0,1", "not a CZ-NACE sector"),
        ("MPO;16;2021;roa;obří;;0,1", "not a size class"),
        ("MPO;16;2021;roa;;2,5;0,1", "not a number of firms"),
        ("MPO;16;2021;roa;;0;0,1", "not a number of firms"),
        ("MPO;16;2021;roa;;;inf", "not a number"),
        ("MPO;16;2021;roa;;40;x", "no figure"),
        (";16;2021;roa;;;0,1", "no source"),
        ("MPO;16;2021;roa;;;0;1;2;3;4;5", "more cells than the heading"),
        ("MPO;162;2020;ROE;all;;0,2", "line 2 has other figures"),
    ],
)
def test_a_faulty_line_is_named_and_nothing_is_taken(line, says):
    found = checked(f"{HEADING}\n{GOOD_LINE}\n{line}")
    assert (found.outcome, found.reference_cells) == ("unreadable", [])
    assert "line 3: " in found.reason
    assert says in found.reason


@pytest.mark.parametrize(
    ("table", "says"),
    [
        ("nace;year;indicator;median\n16;2021;roa;0,1", "line 1: the heading lacks source"),
        ("source;nace;year;indicator;n\nMPO;16;2021;roa;5", "no column of figures"),
        ("source;nace;year;indicator;mean;průměr\nMPO;16;2021;roa;0,1;0,2", "mean twice"),
        ("source;nace;year;indicator;median;p50\nMPO;16;2021;roa;0,1;0,2", "line 2: median is 0.1 and p50 is 0.2"),
        (HEADING, "no lines"),
        ("source,nace,year,indicator,mean,median\nMPO,16,2021,current_ratio,1,5,", "line 2: it has more cells"),
    ],
)
def test_faults_of_the_layout(table, says):
    assert says in checked(table).reason
