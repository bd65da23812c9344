"""What the register's labels and the files' names are taken to say."""

import json
from datetime import date

import pytest

from extract.services.filings.file_choice import can_wait, is_twin
from extract.services.filings.labels import Announced, announced_years
from extract.services.justice_html import parse_list
from extract.services.portal import parse_filings
from models.register import FileLink, Filing
from models.scope import Scope, scope_of_text
from tests.extract.test_register_pages import RECORDED, recorded

STATEMENTS, REPORT, AUDIT, LAST = Announced
LABELS = [
    (["ostatní"], "rozdělení zisku r. 2007", {}),
    (["ostatní"], "návrh na vypořádání zisku a úhradu ztráty 2007", {}),
    (["účetní závěrka"], "rozdělení zisku r. 2007", {2007: LAST}),
    (["ostatní"], "rozvaha a rozdělení zisku r. 2007", {2007: STATEMENTS}),
    (["ostatní"], "výkaz zisku a ztráty 2007", {2007: STATEMENTS}),
    (["výroční zpráva"], "- rok 2003 až 2006", dict.fromkeys(range(2003, 2007), REPORT)),
    (["účetní závěrka [2003–2005]"], "", dict.fromkeys(range(2003, 2006), STATEMENTS)),
    (["účetní závěrka"], "2003 a 2006", {2003: STATEMENTS, 2006: STATEMENTS}),
    (["ostatní"], "- zpráva auditora r.2004", {2004: AUDIT}),
    (["ostatní"], "výroční zpráva 2004", {2004: REPORT}),
    (["ostatní"], "účetní závěrka 2004", {2004: STATEMENTS}),
    (["ostatní"], "schválení účetní závěrky 2004", {}),
    (["ostatní"], "jmenování auditora 2004", {}),
    (["účetní závěrka [2020]"], "konsol.", {2020: LAST}),
    (["účetní závěrka [2020]"], "konsolidovaná účetní závěrka", {2020: LAST}),
    (["účetní závěrka [2020]"], "nekonsolidovaná", {2020: STATEMENTS}),
    (["účetní závěrka [2020]"], "včetně konsolidované", {2020: STATEMENTS}),
    (["účetní závěrka [2020]", "konsolidovaná účetní závěrka [2020]"], "", {2020: STATEMENTS}),
    (["účetní závěrka [2022]"], "zahajovací rozvaha k 1.1.2022", {2022: LAST}),
    (["účetní závěrka [2020]", "zpráva o vztazích [2020]", "zpráva auditora [2020]"], "", {2020: STATEMENTS}),
    (["zpráva o vztazích", "účetní závěrka"], "r. 2007", {2007: STATEMENTS}),
    (["notářský zápis [NZ 1/2020]", "účetní závěrka [2019]"], "", {2019: STATEMENTS}),
    (["účetní závěrka [2020]"], "zpráva auditora", {2020: LAST}),
    (["posudek znalce"], "rozvaha 2020", {}),
]


def from_the_portal(types, note):
    entry = {"cislolistiny": "C 1/SL1/KSBR", "typlistiny": f"{', '.join(types)} {note}", "zalozenodosl": "01-05-2022"}
    return parse_filings(json.dumps({"status": "OK", "vysledekdetail": {"prehledlistin": [entry]}}).encode())[0]


@pytest.mark.parametrize(("types", "note", "expected"), LABELS)
def test_a_label_announces_the_same_on_both_sites(types, note, expected):
    assert announced_years(Filing("C 1/SL1/KSBR", tuple(types), note, "", received=date(2022, 5, 1))) == expected
    joined = from_the_portal(types, note)
    assert (joined.types, joined.note) == (tuple(types), note)


@recorded
def test_every_recorded_label_is_split_as_the_old_site_has_it():
    filings = parse_list((RECORDED / "justice/list.html").read_bytes())
    joined = [from_the_portal(filing.types, filing.note) for filing in filings]
    assert [(each.types, each.note) for each in joined] == [(each.types, each.note) for each in filings]


@pytest.mark.parametrize(
    ("names", "waiting"),
    [
        (["VZ_2021_EN.pdf", "VZ_2021_CZ.pdf"], ["VZ_2021_EN.pdf"]),
        (["závěrka anglicky.pdf", "příloha.pdf"], ["příloha.pdf"]),
        (["konsol. závěrka.pdf", "závěrka.pdf"], ["konsol. závěrka.pdf"]),
        (["konsolidovaná závěrka.pdf", "příloha.pdf"], []),
        (["rozvaha.pdf", "rozdělení_zisku.pdf", "zpráva auditora.pdf"], []),
    ],
)
def test_the_files_that_wait(names, waiting):
    links = [FileLink(name, "") for name in names]
    assert [link.name for link in links if can_wait(link, links, xml_is_complete=False)] == waiting


@pytest.mark.parametrize(("name", "expected"), [("UZ-1.PDF", True), ("UZ-2.pdf", False), ("UZ-1.xml", False)])
def test_only_the_print_of_the_same_name_is_a_twin(name, expected):
    assert is_twin(FileLink(name, ""), FileLink("UZ-1.xml", "")) == expected


@pytest.mark.parametrize(
    ("text", "scope"),
    [
        ("účetní závěrka a výroční zpráva - konsolidovaná", Scope.GROUP),
        ("účetní závěrka a výroční zpráva za konsolidační celek", Scope.GROUP),
        ("výroční zpráva s konsolidovanou účetní závěrkou", Scope.GROUP),
        ("řádná konsolidovaná účetní závěrka", Scope.GROUP),
        ("kons.", Scope.GROUP),
        ("konsolidace", Scope.GROUP),
        ("KÚZ", Scope.GROUP),
        ("za konsolidační celek", Scope.GROUP),
        ("konsolidace_2021.pdf", Scope.GROUP),
        ("KUZ2021.pdf", Scope.GROUP),
        ("Group_financial_statements.pdf", Scope.GROUP),
        ("řádná, konsolidovaná", Scope.OWN),
        ("s konsolidovanou výroční zprávou mateřské společnosti", Scope.OWN),
        ("spolu s konsol. výroční zprávou", Scope.OWN),
        ("účetní závěrka s konsolidovanou výroční zprávou", Scope.OWN),
        ("zaverka_bez_konsol.pdf", Scope.OWN),
        ("zaverka-vcetne-konsolidovane.pdf", Scope.OWN),
        ("UZ_2021_pro_konsolidaci.pdf", Scope.OWN),
        ("Alfa_Group_annual_report.pdf", Scope.UNSAID),
        ("Kůže_a_konstrukce.pdf", Scope.UNSAID),
    ],
)
def test_whose_accounts_a_note_or_a_name_speaks_of(text, scope):
    assert scope_of_text(text) is scope
