"""Czech in the terminal, and the default language."""

import re
import sys

import pytest

from pipelines.reports.terminal.printing import print_paragraph
from pipelines.settings.settings_file import load_catalogue
from tests.support.app import app_in, long_table

ICO, BALANCE_ONLY = "00000019", "00000027"
SHEET = {
    "total_assets": 2_000_000, "equity": 1_200_000, "liabilities": 800_000, "current_assets": 1_500_000,
    "inventories": 300_000, "current_liabilities": 750_000, "result_in_equity": 250_000,
}  # fmt: skip
YEAR = SHEET | {"sales": 3_600_000, "ebt": 300_000, "interest_expense": 10_000, "net_income": 250_000}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    app = app_in(tmp_path_factory.mktemp("language"))
    app.ingest(long_table({ICO: {2020: YEAR, 2021: YEAR}, BALANCE_ONLY: {2021: SHEET}}), nace=None)
    return app


@pytest.fixture
def firms(app, built):
    return app.start_from(built)


def said(app, *arguments):
    return " ".join(app.run(*arguments).stdout.split())


def test_show_in_czech(firms):
    shown = said(firms, "show", ICO, "--lang", "cs")
    for text in (
        "Klíčové údaje Tržby (tis. Kč) 3 600",
        "Rentabilita aktiv (ROA) 15,5 % 15,5 %",
        "Běžná likvidita 2,00 2,00 2,00 1 z 2 v doporučeném rozmezí",
        "Doba obratu zásob (ve dnech) 30 30",
        "pásmo prosperity",
    ):
        assert text in shown
    assert not re.search(r"\b(the|of|is|unknown)\b", shown)


@pytest.mark.parametrize(("language", "column"), [("en", "english"), ("cs", "czech")])
def test_show_opens_with_the_verdict(firms, language, column):
    (verdict,) = firms.records(f"FROM verdicts WHERE ico = '{ICO}' AND year = 2021")
    opening = f"2021: {verdict[f'headline_{column}']}\n{verdict[column]}\n\n"
    assert verdict["verdict"] == "sound"
    assert firms.run("show", ICO, "--lang", language).stdout.split("\n\n", 1)[1].startswith(opening)


def test_show_leaves_out_what_is_never_known(firms):
    shown = said(firms, "show", BALANCE_ONLY)
    assert "Current ratio 2.00" in shown
    assert not re.search(r"Sales|Return on assets|Weaknesses|None\.", shown)
    assert re.search(r"\d+ indicators are unknown and left out", shown)
    assert re.search(r"Return on assets \[\d+\] –", said(firms, "show", BALANCE_ONLY, "--all"))


def test_status_in_czech(firms):
    assert "údaje 2 firem za roky 2020 až 2021. Podle odvětví: 16.2 (2)." in said(firms, "status", "--lang", "cs")


def test_explain_in_czech(firms):
    explained = said(firms, "explain", ICO, 2021, "net_cash", "--lang", "cs")
    assert "Peněžní prostředky a krátkodobý finanční majetek financial_assets =" in explained
    assert "Krátkodobé závazky (current_liabilities) 2021: 750 000 Kč" in explained
    assert "750 000 × 1 (neověřeno)" in explained
    assert "(cash) 2021: údaj není znám" in explained


@pytest.mark.parametrize(
    ("in_file", "variable", "option", "expected"),
    [
        ("", "", (), "Data folder"),
        ('\ufefflanguage = "cs"\r\n', "", (), "Datová složka"),
        ('language = "cs"', "en", (), "Data folder"),
        ('language = "en"', "CS", (), "Datová složka"),
        ('language = "cs"', "cs", ("--lang", "en"), "Data folder"),
    ],
)
def test_the_option_goes_before_the_variable_and_that_before_the_file(
    firms, monkeypatch, in_file, variable, option, expected
):
    firms.set(in_file)
    monkeypatch.setenv("ROZVAHA_LANG", variable)
    assert said(firms, "status", *option).startswith(expected)


def test_exports_follow_the_default(firms):
    firms.set('language = "cs"')
    firms.run("export", "--ico", ICO, "-o", firms.folder / "out.csv")
    assert "Rentabilita aktiv (ROA)" in (firms.folder / "out.csv").read_text("utf-8")


def test_a_wrong_language_is_named(firms, monkeypatch):
    firms.set('language = "cz"')
    assert 'settings.toml: language is "cz". It must be "en" or "cs"' in firms.run("status", status=1).stderr
    monkeypatch.setenv("ROZVAHA_LANG", "cz")
    assert "ROZVAHA_LANG is 'cz'; set it to en or cs" in firms.run("status", status=2).stderr


def test_a_broken_settings_file_does_not_stop_a_look(firms):
    firms.set("language = ")
    result = firms.run("status")
    assert "Data folder" in result.stdout
    assert "settings.toml cannot be read" in result.stderr


def test_the_language_is_no_reason_to_build_again(app):
    app.set("days = 365")
    before = load_catalogue(app.home).assumptions
    app.set('days = 365\nlanguage = "cs"')
    assert repr(load_catalogue(app.home).assumptions) == repr(before)


def test_a_sentence_wraps_under_its_start_and_never_within_a_number(monkeypatch, capsys):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("COLUMNS", "24")
    monkeypatch.setenv("TERM", "xterm")
    print_paragraph("Tržby vzrostly na 1\xa0226\xa0479\xa0tis.\xa0Kč.", lead="  + ")
    assert capsys.readouterr().out == "  + Tržby vzrostly na\n    1\xa0226\xa0479\xa0tis.\xa0Kč.\n"
    print_paragraph("Then you may run `rozvaha build`.")
    assert capsys.readouterr().out == "Then you may run\n`rozvaha build`.\n"
