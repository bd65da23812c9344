"""The parsers on generated pages, and on the real site's recordings where those lie beside the checkout."""

import json
from datetime import date

import pytest

from extract.services.ares import parse_company
from extract.services.errors import UnknownPageError
from extract.services.filings.labels import Announced, announced_years
from extract.services.justice_html import Subject, is_expired_link, parse_detail, parse_list, parse_search
from models.register import FileLink, Filing
from pipelines.demo import register_html as pages
from tests.support.app import REPOSITORY
from tests.support.register import MAINTENANCE, firm

RECORDED = REPOSITORY.parent / "shared" / "register" / "recorded"
recorded = pytest.mark.skipif(not RECORDED.exists(), reason="the recordings are not part of the project")


@pytest.mark.parametrize("parse", [parse_search, parse_list, parse_detail])
@pytest.mark.parametrize("page", [MAINTENANCE.body, b"", b"{}", pages.page(pages.EXPIRED)])
def test_a_page_of_an_unknown_shape_is_an_error(parse, page):
    with pytest.raises(UnknownPageError, match="unknown shape"):
        parse(page)


@pytest.mark.parametrize(
    "change",
    [
        lambda page: page.replace(b"<td></td>", b"", 1),
        lambda page: page.replace(b"30.6.2022", b"June"),
        lambda page: page.replace(b'class="list"', b'class="grid"'),
        lambda page: page[: page.index(b"<tbody>")],
    ],
    ids=["six cells", "another date", "another table", "cut off"],
)
def test_a_changed_list_is_never_an_empty_one(change):
    with pytest.raises(UnknownPageError):
        parse_list(change(pages.page(pages.list_page(firm(1)))))


@pytest.mark.parametrize("message", ["Chyba úložiště dokumentů", "Data se nepodařilo načíst.", "Služba je nedostupná"])
@pytest.mark.parametrize(
    ("parse", "frame"),
    [
        (parse_detail, "<table><tr><th>Značka:</th><td>C 1/SL1</td></tr></table>"),
        (parse_list, pages.list_page(firm(1, years=()))),
    ],
    ids=["detail", "list"],
)
def test_an_error_inside_the_usual_page_is_not_an_empty_one(parse, frame, message):
    with pytest.raises(UnknownPageError, match="reports an error"):
        parse(pages.page(f"{frame}<p>{message}</p>"))


def test_a_firms_name_or_a_note_is_no_error():
    cells = {"Obchodní jméno": "Údržba silnic s.r.o.", "Značka": "C 1/SL1", "Typ": "účetní závěrka, oprava chyby"}
    rows = "".join(f"<tr><th>{caption}:</th><td>{text}</td></tr>" for caption, text in cells.items())
    assert parse_detail(pages.page(f"<h2>Údržba silnic s.r.o.</h2><table>{rows}</table>")) == []


def test_what_is_truly_empty():
    assert parse_list(pages.page(pages.list_page(firm(1, years=())))) == []
    assert parse_search(pages.page(pages.search_page(None))) == []


@pytest.mark.parametrize(
    ("types", "note", "expected"),
    [
        (["účetní závěrka [2024]", "výroční zpráva [2024]"], "", {2024: Announced.STATEMENTS}),
        (["výroční zpráva [2019/2020]"], "", {2019: Announced.ANNUAL_REPORT, 2020: Announced.ANNUAL_REPORT}),
        (["účetní závěrka"], "-r.2006", {2006: Announced.STATEMENTS}),
        (["účetní závěrka"], "k 31.12.2000", {2000: Announced.STATEMENTS}),
        (["účetní závěrka [2020]"], "příloha", {2020: Announced.LAST_RESORT}),
        (["účetní závěrka [2020]"], "rozvaha, VZZ a příloha", {2020: Announced.STATEMENTS}),
        (["účetní závěrka [2020]"], "konsolidovaná", {2020: Announced.LAST_RESORT}),
        (["účetní závěrka"], "", {2021: Announced.AUDITORS_REPORT}),
        (["notářský zápis [NZ 174/2026]"], "", {}),
    ],
)
def test_the_years_that_a_filing_announces(types, note, expected):
    assert announced_years(Filing("C 1/SL1/KSBR", tuple(types), note, "", received=date(2022, 5, 1))) == expected


@recorded
def test_the_recorded_search():
    (subject,) = parse_search((RECORDED / "justice/search.html").read_bytes())
    assert subject == Subject("59981", "00514152", subject.name)
    assert subject.name.startswith("Budějovický Budvar")


@recorded
def test_the_recorded_list():
    filings = parse_list((RECORDED / "justice/list.html").read_bytes())
    assert [filing.number for filing in filings] == [f"AV 325/SL{n}/KSCB" for n in range(94, 0, -1)]
    assert filings[1] == Filing(
        "AV 325/SL93/KSCB",
        ("účetní závěrka [2024]", "výroční zpráva [2024]", "zpráva auditora [2024]"),
        "",
        "/ias/ui/vypis-sl-detail?dokument=87101138&subjektId=59981&spis=411891",
        None,
        date(2025, 6, 30),
        date(2025, 7, 1),
        40,
    )
    assert (filings[-1].types, filings[-1].note, filings[-1].received) == (("účetní závěrka",), "za rok 2000", None)
    assert {year for filing in filings for year in announced_years(filing)} == set(range(2000, 2026))


@recorded
def test_the_recorded_detail_and_expired_link():
    link = "/ias/content/download?id=31f30c5a53504474b38a760aef148895"
    detail = (RECORDED / "justice/detail.html").read_bytes()
    assert parse_detail(detail) == [FileLink("Budvar_výroční zpráva_2024-final.pdf", link, 2678)]
    assert is_expired_link((RECORDED / "justice/expired_link.html").read_bytes())
    assert not is_expired_link(detail)
    assert parse_detail(detail.replace(b"content/download", b"")) == []


@recorded
def test_the_recorded_ares_answer():
    company = parse_company("26185610", json.loads((RECORDED / "ares/res_26185610.json").read_bytes()))
    assert (company.name, company.nace, company.nace_2025) == ("AGROFERT, a.s.", "46750", "46850")
    assert (company.legal_form, company.region) == ("121", "Hlavní město Praha")
