import msgspec
import pytest

from extract.reader import read_document
from models.statement import Kind, Reading
from pipelines.demo.layout import Layout
from pipelines.demo.printer import Printer, print_statements
from pipelines.demo.scanner import Scanner
from tests.support.ifrs import esef
from tests.support.register import xml
from tests.support.statements import ICO, figures, simple_statements

NAME = "Dřevo Šumava s.r.o."
CAPTION = "Obchodní firma nebo jiný název účetní jednotky"
MAKER = "Hbité Počty a.s."


def headed(right=(), left=()):
    """A balance sheet with two columns of text over it. A tuple is a caption with its value further right."""
    printer = Printer(Layout(page_each=False))
    printer.new_page()
    top = printer.y
    for x, lines in ((36, left), (330, right)):
        for at, line in enumerate(lines):
            for step, text in enumerate([line] if isinstance(line, str) else line):
                printer.text(x + 130 * step, top - 10 * at, text)
    printer.y -= 10 * len(left)
    printer.statements(simple_statements(extent="M", kinds=(Kind.ASSETS, Kind.LIABILITIES)))
    return printer.finish()


def names(content):
    reading = read_document(content)
    assert figures(reading)["total_assets"]
    return {statement.header.name.text for statement in reading.statements if statement.header.name}


@pytest.mark.parametrize(
    "name",
    [
        "ALFA, spol. s r. o.",
        "eDřevo, a. s.",
        "3 Duby v.o.s.",
        "Novák a spol.",
        "K.S. servis s.r.o.",
        "Holz GmbH & Co. KG",
        "Pila 2000, akciová společnost",
        "Pila Lhota s.r.o. v likvidaci",
        "Zemědělské družstvo Horní Lhota",
        "Lhotecká pila, výrobní družstvo",
        "Lesy Lhota, státní podnik",
        "Společnost pro dřevo s.r.o.",
        "Timber SE",
    ],
)
def test_a_name_is_kept_as_printed(name):
    assert names(headed([CAPTION, name, "Dlouhá 12", "110 00 Praha"])) == {name}
    assert names(headed([name])) == {name}


@pytest.mark.parametrize(
    ("right", "left"),
    [
        (["Jméno a příjmení, obchodní firma nebo jiný", "název účetní jednotky", NAME], []),
        ([], [("Daňový subjekt:", f"{NAME} s.r.o."), ("Sídlo účetní jednotky:", "Dlouhá 12, Praha")]),
        ([f"Účetní jednotka: {NAME}, Dlouhá 12, Praha"], []),
        ([f"Název účetní jednotky {NAME}"], []),
        ([f"{NAME} IČ: {ICO}"], []),
        ([f"IČ: {ICO}, {NAME}"], []),
        ([f"{NAME} Dlouhá 12 Praha"], []),
        ([f"Účetní závěrka společnosti {NAME}"], []),
        ([f"{NAME} | Výroční zpráva 2021"], []),
        ([f"{NAME}, člen skupiny Holding a.s."], []),
        ([CAPTION, "Dřevo", "Šumava s.r.o."], []),
        ([CAPTION, "Dřevo Šumava", "s.r.o."], []),
        (["Dřevo Šumava", "s.r.o."], []),
        (["Firma: Dřevo", "Šumava s.r.o."], []),
        ([], [("Daňový subjekt:", "Dřevo"), ("", "Šumava s.r.o.")]),
        ([CAPTION, NAME], [MAKER]),
        ([NAME, "Dlouhá 12", f"IČO {ICO}"], [MAKER]),
        ([NAME], [f"Zpracováno systémem Počty, {MAKER}"]),
        ([NAME, "Právní forma: společnost s ručením omezeným"], []),
    ],
)
def test_the_name_is_found_and_nothing_sticks_to_it(right, left):
    assert names(headed(right, left)) == {NAME}


@pytest.mark.parametrize(
    ("right", "left"),
    [
        ([CAPTION], []),
        ([CAPTION, "Jan Novák", "Dlouhá 12"], [MAKER]),
        (["Ing. Jana Nováková, Ph.D.", f"IČO {ICO}"], []),
        ([f"© {MAKER}"], []),
        ([f"Sestavil: {MAKER}"], []),
        ([], [("Účetnictví vede:", MAKER)]),
        (["Vytištěno programem firmy", MAKER], []),
        (["Kontrola s.r.o.", "oprávnění KAČR č. 999"], []),
        (["Ověřil auditor", "Kontrola s.r.o."], []),
        (["Kontrola s.r.o.", "IČ: 11111119"], [f"IČ: {ICO}"]),
        (["Mateřská společnost: Holding a.s."], []),
        (["Člen skupiny Holding a.s."], []),
        (["Jediným vlastníkem je Holding a.s."], []),
        (["Výroba nábytku", "Právní forma: s.r.o."], []),
        ([], [("Činnost", "Výroba nábytku"), ("Právní forma", "akciová společnost")]),
        ([f"Dlouhá 12, Praha, {NAME}"], []),
        ([NAME], [MAKER]),
        (["Pila", NAME], []),
    ],
)
def test_no_name_is_better_than_a_wrong_one(right, left):
    assert names(headed(right, left)) == set()


def test_an_audit_firms_own_statement_names_it():
    assert names(headed([CAPTION, "Lhota Audit s.r.o."])) == {"Lhota Audit s.r.o."}


@pytest.mark.parametrize(("given", "expected"), [(NAME, {NAME}), ("Jan Novák", set())])
def test_a_tax_return_names_the_firm_and_not_its_adviser(given, expected):
    record = f'<VetaP zkrobchjm="{given}" zast_nazev="{MAKER}"/><VetaD'
    assert names(xml(2021).replace(b"<VetaD", record.encode())) == expected


def test_esef_names_the_reporting_entity_and_not_its_parent():
    facts = {"NameOfParentEntity": "Holding a.s.", "NameOfReportingEntityOrOtherMeansOfIdentification": NAME}
    tags = "".join(
        f'<ix:nonNumeric name="ifrs-full:{key}"><b>{text}</b></ix:nonNumeric>' for key, text in facts.items()
    )
    assert names(esef().replace(b"<h1>", f"{tags}<h1>".encode())) == {NAME}


def test_a_reading_stored_before_names_were_read_still_decodes():
    stored = msgspec.to_builtins(read_document(xml(2021)))
    for statement in stored["statements"]:
        del statement["header"]["name"]
    decoded = msgspec.json.decode(msgspec.json.encode(stored), type=Reading)
    assert {statement.header.name for statement in decoded.statements} == {None}


@pytest.mark.slow
def test_a_scan_gives_its_name_as_scanned():
    statements = simple_statements(extent="M", kinds=(Kind.ASSETS,))
    (statement,) = read_document(
        Scanner().scan(print_statements(statements, Layout(size=9), "Pila Lhota a.s."))
    ).statements
    assert (statement.header.name.text, statement.header.name.scanned) == ("Pila Lhota a.s.", True)
