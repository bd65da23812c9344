import pytest

from extract.reader import read_document
from extract.readers.tables.grid import read_csv
from extract.readers.tables.ico_list import read_ico_list
from models.errors import InvalidValueError
from models.statement import ReadOptions
from tests.support.statements import figures

CLEAN = """ico,name,nace,year,item,value,unit
00514152,Žlutý kůň,162,2021,total_assets,22685,1000
00514152,Žlutý kůň,162,2021,ebt,-1324.5,1000
00514152,Žlutý kůň,162,2021,employees,12,1000
"""
CZECH = CLEAN.replace(",", ";").replace("22685", "22 685").replace("-1324.5", "−1\xa0324,5")

VARIANTS = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-le"),
    "windows-1250": CLEAN.replace("\n", "\r\n").encode("cp1250"),
    "iso-8859-2": CLEAN.replace("Ž", "ž").encode("iso8859_2"),
    "a stray byte": "Přehled ".encode() + b"\xff\n" + CLEAN.encode(),
    "czech numbers": CZECH.encode(),
    "titles and empty rows": f"Přehled firem\n\n{CZECH}\n;;;\nZdroj: vlastní\n".encode(),
    "excel's separator line": f"sep=;\n{CZECH}".encode(),
    "lost zeros": CLEAN.replace("00514152", "514152").replace(",162,", ",16.2,").encode(),
    "czech headings and labels": CZECH.replace(
        "ico;name;nace;year;item;value;unit", "IČO;Název;NACE;Rok;Položka;Hodnota;Jednotka"
    )
    .replace("total_assets", "Aktiva celkem")
    .replace(";1000", ";tis. Kč")
    .encode(),
}


@pytest.mark.parametrize("content", VARIANTS.values(), ids=list(VARIANTS))
def test_a_table_as_people_save_it_equals_the_clean_one(content):
    reading = read_document(content)
    assert figures(reading, "table") == {"total_assets": 22_685_000, "ebt": -1_324_500, "employees": 12}
    assert [(f.ico, f.name.lower(), f.nace) for f in reading.firms] == [("00514152", "žlutý kůň", "162")]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("total_assets", "total_asets", "line 2: 'total_asets' is not a standard item (is it total_assets?)"),
        ("22685", "abc", "line 2: 'abc' is not a number"),
        ("22685", "22,685", "line 2: it has more cells"),
        ("ebt", "total_assets", "line 3: total_assets for 2021 is given again"),
        ("2021,ebt", "2020/21,ebt", "--year-end"),
        ("22685,1000", "22685,", "--unit"),
        ("-1324.5", "1.324", "--decimal"),
    ],
)
def test_a_slip_names_its_line_and_costs_only_that(old, new, cause):
    reading = read_document(CLEAN.replace(old, new).encode())
    kept = {"total_assets": 22_685_000} if "ebt" in old or "1324" in old else {"ebt": -1_324_500}
    contradicted = new == "total_assets"  # nothing tells which of the two lines is right
    assert figures(reading, "table") == {"employees": 12} | ({} if contradicted else kept)
    assert (reading.partial, cause in reading.warnings[0]) == (True, True)


def test_options_settle_what_a_table_leaves_open():
    content = b"ico;year;item;value\n514152;2020/21;sales;1.324\n514152;2020/21;cash;\n"
    reading = read_document(content, ReadOptions(unit=1000, year_end=3, decimal=","))
    assert figures(reading, "table") == {"sales": 1_324_000}
    assert (reading.figure_sets[0].period.year, str(reading.figure_sets[0].period.end)) == (2020, "2021-03-31")


@pytest.mark.parametrize(
    "content",
    [
        b"00514152\n26859203\n",
        b"# my firms\n514152  # brewery\n\nCZ26859203\n514152",
        "Seznam\n\nNázev;Počet;IČO\nPivovar;2020;514152\nPalety, s.r.o.;2021;268 59 203\n".encode("cp1250"),
        "IČ\r\n514152\r\n26859203\r\n".encode("utf-16"),
        b"00514152, 26859203",
    ],
)
def test_a_list_of_firms_as_people_save_it(content):
    assert read_ico_list(read_csv(content)) == ["00514152", "26859203"]


def test_a_slip_in_a_list_of_firms_names_its_line():
    with pytest.raises(InvalidValueError, match="Line 2: '2685920x'"):
        read_ico_list(read_csv(b"00514152\n2685920x\n"))


@pytest.mark.parametrize("ico", ["NaN", "null", "Infinity", "2.68592E+07"])
def test_a_missing_or_rounded_ico_is_no_firm(ico):
    assert "is not an IČO" in read_document(CLEAN.replace("00514152", ico).encode()).reason


def test_an_ico_in_exponent_form_with_all_its_digits():
    assert read_document(CLEAN.replace("00514152", "2.6859203E+07").encode()).firms[0].ico == "26859203"
