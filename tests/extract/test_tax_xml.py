from random import Random

import pytest

from extract.reader import read_document
from pipelines.demo.tax_xml import write_tax_xml
from tests.support.statements import cells, figures, random_statements, simple_statements, suspects

PLAIN = write_tax_xml(simple_statements()).decode()


@pytest.mark.parametrize("seed", range(12))
def test_a_statement_is_read_back_whatever_the_order_of_its_records(seed):
    random = Random(seed)
    statements = random_statements(random, random.choice([2016, 2020, 2024]), random.choice("PZM"))
    for statement in statements:
        random.shuffle(statement.rows)
    reading = read_document(write_tax_xml(statements))
    assert cells(reading.statements) == cells(statements)
    assert not suspects(reading)


def test_a_row_code_is_not_the_rows_position():
    content = b"""<UcetniZaverka><VetaD d_uv="31.12.2021" uz_rad="M" uv_rozsah_vzz="P"/>
        <VetaUA c_radku="71" kc_netto="5"/><VetaUD c_radku="22" kc_sled="-3"/></UcetniZaverka>"""
    reading = read_document(content)
    assert cells(reading.statements) == {("assets", "C.IV.", "current"): 5, ("liabilities", "A.V.", "current"): -3}
    assert figures(reading)["cash"] == 5_000_000


@pytest.mark.parametrize(
    "content",
    [
        PLAIN.encode("utf-8-sig"),
        PLAIN.encode("utf-16"),
        PLAIN.replace("utf-8", "windows-1250").replace("<VetaD ", '<VetaD pozn="účetní" ').encode("cp1250"),
        ("\n  " + PLAIN.replace("><", ">\r\n\t<")).encode(),
        PLAIN.replace("<UcetniZaverka", '<UcetniZaverka xmlns="urn:x"').encode(),
    ],
    ids=["bom", "utf-16", "cp1250", "indented", "namespace"],
)
def test_xml_as_people_save_it(content):
    assert read_document(content) == read_document(PLAIN.encode())


@pytest.mark.parametrize(
    ("content", "outcome", "cause"),
    [
        (PLAIN[:400], "unreadable", "damaged"),
        (PLAIN.replace('uv_vyhl="500"', 'uv_vyhl="504"'), "unsupported", "decree 504"),
        (PLAIN.replace('kc_netto="1000"', 'kc_netto="many"'), "unreadable", "'many'"),
        (PLAIN.replace("31.12.2021", "31.13.2021"), "unreadable", "as a date"),
        ('<!DOCTYPE a [<!ENTITY e "x">]><UcetniZaverka>&e;</UcetniZaverka>', "unreadable", "entities"),
        ("<Faktura/>", "no_statement", "neither"),
        ("<UcetniZaverka/>", "no_statement", "no balance sheet"),
    ],
    ids=["cut", "non-profit", "amount", "date", "entity", "other", "empty"],
)
def test_xml_that_gives_no_rows_says_why(content, outcome, cause):
    reading = read_document(content.encode())
    assert (reading.outcome, reading.statements) == (outcome, [])
    assert cause in reading.reason
