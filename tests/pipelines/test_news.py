"""The fake clock starts on 15 January 2027, when the accounts for 2025 have been due for a fortnight."""

from dataclasses import replace
from datetime import date, datetime
from unittest.mock import patch

import pytest

import rozvaha
from models.insolvency import Case
from models.register import Company
from models.statement import Kind
from pipelines.demo.printer import print_text
from pipelines.demo.register_html import MadeUpFirm
from pipelines.demo.sector import made_up_ico
from pipelines.jobs import workspace as workspace_module
from pipelines.jobs.crawl.request import CrawlRequest
from tests.support.app import app_in, csv_rows
from tests.support.register import FaultyRegister, filing, firm, pdf, xml
from tests.support.statements import ICO
from warehouse.ledger import Ledger

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("few_indicators")]

FIRST_DAY, SECOND_DAY = date(2027, 1, 15), date(2027, 1, 16)
SOUND = {"total_assets": 100, "equity": 50, "net_income": 5}
CRITICAL = {"total_assets": 100, "equity": -50, "net_income": -5}
NEVER_FILED = made_up_ico(2)


def wait(app, days=1):
    app.settings.clock.sleep(days * 86_400)


def told(app, kind, columns="day, ico, year"):
    return app.rows(f"SELECT {columns} FROM news WHERE kind = '{kind}' ORDER BY number")


def filed(number, *filings, **facts):
    return MadeUpFirm(made_up_ico(number), f"Zkušební {number} s.r.o.", filings=list(filings), **facts)


@pytest.fixture(scope="module")
def two_nights(tmp_path_factory, few_indicators):  # noqa: ARG001
    """On the second, a firm's sales fall by half, in a filing that restates the year before."""
    app = app_in(tmp_path_factory.mktemp("news"))
    app.set(f'[peer_groups.silent]\nicos = ["{NEVER_FILED}"]\n[peer_groups.wood]\nnace = "16"')
    with Ledger(app.home.ledger) as ledger:
        ledger.companies.save([Company(NEVER_FILED, founded=date(2020, 5, 1))])
    first = filed(1, filing(2025, {"a.xml": xml(2025, scale=10, prior_scale=10)}))
    with FaultyRegister([first, filed(2)]) as register:
        app.crawl(register)
        wait(app)
        first.filings.append(filing(2026, {"b.xml": xml(2026, scale=5, prior_scale=11)}, received=date(2027, 1, 4)))
        app.crawl(register)
    return app


@pytest.fixture
def watched(app, two_nights):
    return app.start_from(two_nights)


def test_each_is_dated_by_the_day_we_learned_it_and_the_gravest_comes_first(watched):
    news = watched.run_json("news", "--since", "2027-01-15")
    assert [(each["day"], each["ico"], each["kind"], each["year"]) for each in news] == [
        ("2027-01-16", ICO, "verdict", 2026),
        ("2027-01-16", ICO, "restatement", 2025),
        ("2027-01-16", ICO, "filing", 2026),
        ("2027-01-15", NEVER_FILED, "overdue", 2024),
        ("2027-01-15", ICO, "filing", 2025),
    ]
    verdict, restatement, new_filing, overdue, _ = (each["text"].replace("\xa0", " ") for each in news)
    assert verdict == (
        "The verdict went from “sound” to “to watch” (accounts of 2026). "
        "The accounts show one warning sign: sales down by over 20%."
    )
    assert restatement.endswith("(filed as CZK 10,000 thousand, restated to CZK 11,000 thousand).")
    assert new_filing == "New filing C 00016/SL2/KSBR, with figures for 2026."
    assert overdue == "The accounts for 2024 were overdue. The register lists none for any year."
    assert (news[0]["name"], news[0]["subject"]) == ("Zkušební 1 s.r.o.", "watch")
    assert "vypis-sl-detail" in news[1]["url"]


def test_the_command_chooses_days_kinds_groups_and_a_language(watched):
    def kinds(*options):
        return [row["kind"] for row in csv_rows(watched.run("news", *options, "--format", "csv").stdout)]

    assert kinds("--since", "16. 1. 2027") == ["verdict", "restatement", "filing"]
    assert kinds("--since", "2027-01-01", "--kind", "overdue", "--kind", "verdict") == ["verdict", "overdue"]
    assert kinds("--since", "2027-01-01", "--group", "silent") == ["overdue"]
    assert kinds("--since", "2027-01-01", "--group", "wood") == ["verdict", "restatement", "filing", "filing"]
    czech = watched.run("news", "--since", "2027-01-16", "--lang", "cs")
    assert "Hodnocení se změnilo ze stupně „zdravá“ na „vyžaduje pozornost“" in czech.stdout
    assert "Změna hodnocení: 1" in czech.stderr
    none = watched.run("news", "--since", "2027-01-17")
    assert (none.stdout, "No news since 17 January 2027." in none.stderr) == ("", True)
    assert watched.run_json("news", "--since", "2027-01-17") == []


@pytest.mark.parametrize(
    ("options", "says"),
    [(("--since", "2027"), "not a day"), (("--since", "31. 2. 2027"), "not a day"), (("--group", "x"), "silent, wood")],
)
def test_a_wrong_call_says_the_way_on(watched, options, says):
    assert says in watched.run("news", *options, status=2).stderr


def test_the_python_face(watched):
    data = rozvaha.open(watched.home.folder)
    news = data.news(SECOND_DAY, kind=["verdict", "filing"], lang="cs")
    assert (list(news["kind"]), set(news["day"].dt.date), news["ico"][0]) == (["verdict", "filing"], {SECOND_DAY}, ICO)
    assert news["text"][1].startswith("Nová listina")
    assert list(data.news("2030-01-01").columns) == list(news.columns)


def test_a_second_build_adds_none_and_a_new_warehouse_has_the_same(watched):
    before = watched.rows("FROM news ORDER BY number")
    watched.run("build")
    assert watched.rows("FROM news ORDER BY number") == before
    watched.home.warehouse.unlink()
    watched.run("build", "--reparse")
    assert watched.rows("FROM news ORDER BY number") == before


@pytest.mark.parametrize("dies_in", ["build_analysis", "create_views", "publish_draft"])
def test_a_build_that_dies_loses_none_and_its_second_try_doubles_none(app, dies_in):
    app.load({ICO: {2025: SOUND}})
    with patch.object(workspace_module, dies_in, side_effect=OSError("full")), pytest.raises(OSError, match="full"):
        app.load({ICO: {2026: CRITICAL}})
    with app.workspace() as workspace:
        workspace.load()
        with (
            patch.object(workspace_module, "create_views", side_effect=OSError("full")),
            pytest.raises(OSError, match="full"),
        ):
            workspace.build()
        workspace.build()
    assert app.rows("SELECT kind, year FROM news ORDER BY number") == [
        ("filing", 2025), ("filing", 2026), ("verdict", 2026),
    ]  # fmt: skip


def test_a_later_document_changes_the_same_years_verdict(app):
    sheet = pdf(ICO, 2025, kinds=(Kind.ASSETS, Kind.LIABILITIES), scale=5, prior_scale=10)
    app.ingest(sheet)
    wait(app)
    app.ingest(sheet, pdf(ICO, 2025, kinds=(Kind.INCOME,), scale=5, prior_scale=10))
    assert told(app, "filing") == [(FIRST_DAY, ICO, 2025), (SECOND_DAY, ICO, 2025)]
    assert told(app, "verdict", "day, year, subject") == [(SECOND_DAY, 2025, "watch")]


def test_a_first_load_older_years_and_a_large_table_do_not_drown_the_list(app):
    app.set("[peer_groups.in]\nicos = [7]\n[peer_groups.out]\nicos = [77]")
    app.load({f"{n:08}": {2023: SOUND, 2024: CRITICAL, 2025: SOUND} for n in range(1, 31)})
    assert app.rows("SELECT ico, english FROM news") == [(None, "The file 0 gave figures of 30 firms, up to 2025.")]
    assert [len(app.run_json("news", "--since", FIRST_DAY, "--group", name)) for name in ("in", "out")] == [1, 0]
    app.load({"00000001": {2022: CRITICAL}, "00000002": {2026: SOUND}, "00000003": {2026: CRITICAL}})
    assert (len(told(app, "filing")), told(app, "verdict")) == (4, [(FIRST_DAY, "00000003", 2026)])


def test_a_filing_is_told_once_and_also_if_it_cannot_be_read(app):
    parts = {"rozvaha.pdf": (Kind.ASSETS, Kind.LIABILITIES), "vzz.pdf": (Kind.INCOME,)}
    firms = [
        filed(1, filing(2025, {name: pdf(ICO, 2025, kinds=kinds) for name, kinds in parts.items()})),
        filed(2, filing(2025, {"a.xml": xml(2025)[:300]})),
        filed(3, filing(2025, {"a.pdf": print_text(["Příloha v účetní závěrce"])})),
    ]
    with FaultyRegister(firms) as register:
        app.crawl(register)
    assert app.rows("SELECT ico, kind, year FROM news") == [(ICO, "filing", 2025), (firms[1].ico, "filing", None)]


def test_overdue_only_after_a_look_past_the_deadline_and_dated_by_the_first(app):
    wait(app, -15)
    with FaultyRegister([firm(1, [2024])]) as register:
        app.crawl(register)  # on the deadline's own day
        wait(app, 15)
        with app.workspace() as workspace:
            workspace.publish()
        assert told(app, "overdue") == []
        with patch.object(workspace_module.Workspace, "build"):
            app.crawl(register)
        wait(app)
        with app.workspace() as workspace:
            workspace.publish()
        app.crawl(register)
        assert told(app, "overdue") == [(FIRST_DAY, ICO, 2025)]
        wait(app, 365)
        app.crawl(register)
        assert told(app, "overdue", "english")[1:] == [
            ("The accounts for 2026 were overdue. The last that the register lists are for 2024.",)
        ]
        register.firms[ICO].dissolved = True
        wait(app, 365)
        app.crawl(register)
    assert told(app, "overdue") == []


def test_who_is_not_overdue(app):
    def to_september(number, year):
        content = pdf(made_up_ico(number), year, period_end=date(year, 9, 30))
        return filing(year - 1, {"a.pdf": content}, received=date(year, 12, 1))

    def to_march(number, year):
        return filing(year, {"a.pdf": pdf(made_up_ico(number), year, period_end=date(year + 1, 3, 31))})

    firms = {
        "late": firm(1, [2024]),
        "late with a financial year": filed(2, to_september(2, 2024)),
        "dissolved": firm(3, [2024], dissolved=True),
        "dissolved, says the statistical register": firm(4, [2024]),
        "filed, and not fetched": firm(5, [2024, 2025]),
        "filed, and not digitised": replace(firm(6), filings=[*firm(6, [2024]).filings, filing(2025, {})]),
        "has until March": filed(7, to_march(7, 2024)),
        "labels a year with its start": filed(8, to_september(8, 2024), replace(to_september(8, 2025), files={})),
        "its years may end at any time": filed(9, filing(2024, {})),
        "too young": filed(10),
        "its list failed": firm(11, [2024]),
    }
    with Ledger(app.home.ledger) as ledger:
        ledger.companies.save([Company(made_up_ico(4), dissolved=date(2026, 1, 1))])
        ledger.companies.save([Company(made_up_ico(10), founded=date(2024, 11, 1))])
    app.load({made_up_ico(11): {2024: SOUND}})
    with FaultyRegister(list(firms.values())[:-1]) as register:
        app.crawl(register, CrawlRequest(tuple(each.ico for each in firms.values()), years=(2023, 2024)))
    overdue = dict(told(app, "overdue", "ico, year"))
    assert {name: overdue[each.ico] for name, each in firms.items() if each.ico in overdue} == {
        "late": 2025,
        "late with a financial year": 2025,
    }


def test_a_case_is_told_at_each_change_of_its_status(app):
    def check(day, *cases):
        with app.workspace() as workspace:
            workspace.ledger.insolvencies.save_check(ICO, cases, datetime(2027, 1, day, 12))
            workspace.publish()

    app.load({ICO: {2025: SOUND}})
    mistake = Case("9 INS 9/2020", "MYLNÝ ZÁP.")
    check(15, Case("60 INS 1/2027", "NEVYRIZENA"), mistake)
    check(16, Case("61 INS 1/2027", "MORATORIUM"), mistake)
    check(17, Case("61 INS 1/2027", "KONKURS", date(2027, 1, 16)))
    check(18, Case("61 INS 1/2027", "ODSKRTNUTA", ended=date(2027, 1, 17)))
    assert app.rows("SELECT day(day), kind, english FROM news WHERE kind LIKE 'insolvency%' ORDER BY number") == [
        (
            15,
            "insolvency_petitioned",
            "Case 60 INS 1/2027: a petition for insolvency has been filed. "
            "Anyone can file one, and no insolvency is declared.",
        ),
        (
            17,
            "insolvency_declared",
            "Case 61 INS 1/2027: what was a petition is now a declared insolvency (decided on 2027-01-16).",
        ),
        (18, "insolvency_ended", "Case 61 INS 1/2027 ended in 2027. Insolvency had been declared."),
    ]
    (_, critical), (_, sound) = told(app, "verdict", "year, english")
    assert critical.endswith("“sound” to “critical” (accounts of 2025). The verdict rests on the declared insolvency.")
    assert "from “critical” to “sound”" in sound
