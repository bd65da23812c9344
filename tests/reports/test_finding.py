import json

import pytest

from pipelines.demo.register import Response
from pipelines.demo.register_html import MadeUpFirm
from pipelines.reports.finding import find_firms
from tests.support.app import csv_rows
from tests.support.register import MAINTENANCE, FaultyRegister
from warehouse.database import read_warehouse

pytestmark = pytest.mark.usefixtures("few_indicators")

TRADE, AMBROZ, LONGER, WITHIN, INITIALS, HYPHEN, WOUND_UP, NUMBERED, FOREIGN = NAMES = (
    "AMBROŽ TRADE, spol. s r.o.",
    "Ambrož a.s.",
    "Ambrožová & syn, v.o.s.",
    "Zambrozka s. r. o.",
    "A.B.C. Spolana, akciová společnost",
    "Agro-Mont Třebíč, družstvo",
    "O'Neill Łódź 100% s.r.o. v likvidaci",
    "514152 Invest SE",
    "Volkswagen AG",
)
ICOS = dict(zip(NAMES, ["00514152", *(f"2000000{n}" for n in range(7)), "VW"], strict=True))


@pytest.fixture(scope="module")
def built(shared_app):
    figures = {2020: (100, 60, 5), 2021: (100, -5, -20)}
    lines = [
        f'{ICOS[name]},"{name}",1624,{year},{item},{value},1'
        for name in NAMES
        for year in ((2020, 2021) if name == TRADE else (2020,))
        for item, value in zip(("total_assets", "equity", "net_income"), figures[year], strict=True)
    ]
    shared_app.ingest("\n".join(["ico,name,nace,year,item,value,unit", *lines]).encode(), nace=None)
    return shared_app


@pytest.fixture(scope="module")
def db(built):
    with read_warehouse(built.home) as db:
        yield db


@pytest.fixture
def stored(built, monkeypatch):
    monkeypatch.setenv("ROZVAHA_HOME", str(built.home.folder))
    return built


@pytest.fixture
def ares(monkeypatch):
    firms = [
        MadeUpFirm("30000001", "Ambrož Stavby s.r.o."),
        MadeUpFirm("30000002", "Jan Ambrož", legal_form="101"),
        MadeUpFirm(ICOS[TRADE], TRADE),
        MadeUpFirm(ICOS[HYPHEN], "Ambrož Agro, družstvo"),
    ]
    with FaultyRegister(firms) as register:
        register.point_commands_here(monkeypatch)
        yield register


@pytest.mark.parametrize(
    ("typed", "names"),
    [
        ("ambroz trade", [TRADE]),
        ("trade  AMBROŽ s.r.o.", [TRADE]),
        ("Ambroz\u030c Trade, společnost s ručením omezeným", [TRADE]),
        ("mbro rad", [TRADE]),
        ("ambroz", [AMBROZ, TRADE, LONGER, WITHIN]),
        ("Ambrož, a. s.", [AMBROZ, TRADE, LONGER, WITHIN]),
        ("abc", [INITIALS]),
        ("a. b. c.", [INITIALS]),
        ("spol", [INITIALS]),
        ("agromont", [HYPHEN]),
        ("o'neill łódź 100%", [WOUND_UP]),
        ("514152", [TRADE, NUMBERED]),
        ("IČO: 005 14 152", [TRADE]),
        ("CZ00514152", [TRADE]),
        ("vw", [FOREIGN]),
        *((nothing, []) for nothing in ("", "%", ".*", "s.r.o.", "ambroz nobody", "roztra", "'\\\0\udcff")),
    ],
)
def test_names_match_as_people_type_them_and_the_best_come_first(db, typed, names):
    assert [firm["name"] for firm in find_firms(db, typed)] == names


@pytest.mark.parametrize("name", NAMES)
def test_a_whole_name_comes_first(db, name):
    assert find_firms(db, name, limit=1)[0]["name"] == name


def test_a_firm_comes_with_the_verdict_of_its_latest_year(stored):
    assert stored.run_json("find", "ambroz", "trade") == [
        {"ico": "00514152", "name": TRADE, "nace": "1624", "year": 2021, "verdict": "critical"}
    ]


def test_no_match_and_a_cut_list_are_said(stored):
    nothing = stored.run("find", "nobody")
    assert (nothing.stdout, "--online" in nothing.stderr) == ("", True)
    cut = stored.run("find", "ambroz", "--limit", 3, "--format", "csv")
    assert (len(csv_rows(cut.stdout)), "More firms match" in cut.stderr) == (3, True)
    assert "More firms" not in stored.run("find", "ambroz", "--limit", 4).stderr
    stored.run("find", " , ", status=2)


def test_ares_is_asked_only_online_and_adds_firms_but_no_sole_trader(stored, ares):
    stored.run("find", "ambroz")
    assert ares.requests() == []
    found = stored.run_json("find", "ambroz", "--online")
    assert [(firm["name"], firm["year"], firm["source"]) for firm in found[3:]] == [
        (WITHIN, 2020, "warehouse"),
        ("Ambrož Stavby s.r.o.", None, "ares"),
        ("Ambrož Agro, družstvo", 2020, "ares"),
    ]


@pytest.mark.usefixtures("ares")
def test_ares_can_be_asked_before_there_is_a_data_folder(app):
    assert "--online" in app.run("find", "ambroz", status=1).stderr
    assert [firm["name"] for firm in app.run_json("find", "IČO 30000001", "--online")] == ["Ambrož Stavby s.r.o."]
    assert "here or in ARES" in app.run("find", "nobody", "--online").stderr
    assert not app.home.folder.exists()


@pytest.mark.parametrize(
    ("reply", "says"),
    [
        (Response(b'{"kod": "CHYBA_VSTUPU", "subKod": "VYSTUP_PRILIS_MNOHO_VYSLEDKU"}', 400), "more of the name"),
        (MAINTENANCE, "unknown shape"),
        (Response(b"{}"), "unknown shape"),
        (Response(b'{"pocetCelkem": 1, "ekonomickeSubjekty": [{"ico": 1}]}'), "unknown shape"),
    ],
)
def test_a_fault_of_ares_leaves_the_stored_matches(stored, ares, reply, says):
    ares.fail("vyhledat", reply)
    result = stored.run("find", "ambroz", "--online", "--format", "json", status=1)
    assert (len(json.loads(result.stdout)), says in result.stderr) == (4, True)
