"""The released version's data folder opens whole, and all that it made public still works.

The release is taken from git. Both versions are driven only through the command line, and their warehouses are read
with plain DuckDB, so these tests do not care how the code is laid out.
"""

import csv
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

import duckdb
import pytest

from tests.support.register import FaultyRegister, filing, firm, pdf, xml

pytestmark = pytest.mark.slow

RELEASE = "92b5738"
REPOSITORY = Path(__file__).parents[1]

FIRMS = [firm(number, (2020,)) for number in range(1, 5)]
for number, each in enumerate(FIRMS, start=1):
    each.filings.append(filing(2021, {"2021.pdf": pdf(each.ico, 2021, scale=number)}))
FIRST = FIRMS[0].ico
CRAWL_THE_REST = f"crawl {' '.join(each.ico for each in FIRMS[1:])}"
# A firm takes six requests, so this many end in the middle of the third.
REQUESTS_UNTIL_HALF_WAY = "18"

IN_THE_TABLE = "26859203"
DRAFT_FIRM = "12345679"

SETTINGS = """
nace_edition = 2008
days = 365
window = 4
base_year = 2020
default_interest_rate = 0.06
tax_rate = { 2021 = 0.2 }
risk_free_rate = { 2021 = 0.03 }
exchange_rates.PLN = { 2021 = [5.41, 5.62] }
minimum_business_premium = { 16 = 0.02, default = 0.03 }
in95_weights = { default = [0.22, 8.33, 0.52, 16.8] }
overall_weights = { roa = 2, debt_ratio = 1 }

[indicators.inventory_days_of_our_own]
formula = "days * inventories / sales"
english = "Inventories in days"
czech = "Zásoby ve dnech"
unit = "days"
better = "lower"
zones = "lean <= 30 < heavy"

[peer_groups.rivals]
icos = ["26859203", "63493594"]

[peer_groups.neighbours]
nace = "16.2"
regions = ["Jihomoravský"]
legal_forms = ["112"]
size_classes = ["micro", "small"]
"""

# What the user put in and what follows from it directly. Other results may be corrected from release to release.
HOLDINGS = {
    "documents": "SELECT sha256, ico, filing, file_name, source_url, outcome FROM documents",
    "companies": "SELECT ico, name, nace, legal_form, region FROM companies",
    "corrections": "SELECT ico, year, name, value, reason, made FROM corrections",
    "rows": "SELECT sha256, ico, period_end, statement, line, label, current, prior, unit, status FROM statement_rows",
    "figures": "SELECT ico, year, total_assets, equity, cash, sales, interest_expense, net_income FROM financials",
    "indicators": """SELECT ico, year, indicator, round(value, 9), zone FROM indicators
        WHERE indicator IN ('inventory_days_of_our_own', 'current_ratio', 'debt_ratio')""",
    "peer groups": "SELECT DISTINCT peer_group, ico, year FROM peer_rankings",
}


@dataclass(frozen=True)
class Version:
    """One version of the product, at work on one data folder."""

    source: Path
    import_path: str
    folder: Path
    register: FaultyRegister

    @property
    def home(self):
        return self.folder / "data"

    def call(self, command, **variables):
        project = tomllib.loads((self.source / "pyproject.toml").read_text())["project"]
        module, function = project["scripts"]["rozvaha"].split(":")
        environment = {name: value for name, value in os.environ.items() if not name.startswith("ROZVAHA_")}
        ours = self.register.addresses | {"home": str(self.home), "workers": "1"} | variables
        environment |= {f"ROZVAHA_{name.upper()}": value for name, value in ours.items()}
        environment |= {"PYTHONPATH": self.import_path, "no_proxy": "*"}
        script = f"import sys; from {module} import {function}; sys.exit({function}())"
        arguments = [sys.executable, "-P", "-c", script, *shlex.split(command)]
        return subprocess.run(arguments, cwd=self.folder, env=environment, capture_output=True, text=True, check=False)

    def run(self, command, **variables):
        done = self.call(command, **variables)
        assert done.returncode == 0, f"{command}: {done.stderr}"
        return done.stdout

    def query(self, query):
        with duckdb.connect(self.home / "warehouse.duckdb", read_only=True) as db:
            return db.execute(query).fetchall()

    def holdings(self):
        return {name: Counter(self.query(query)) for name, query in HOLDINGS.items()}

    def originals(self):
        return {path.name: path.read_bytes() for path in (self.home / "archive").rglob("*") if path.is_file()}

    def on_a_copy(self, folder):
        shutil.copytree(self.folder, folder, dirs_exist_ok=True)
        return replace(self, folder=folder)


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    """The release, with the data folder that it filled."""
    source, folder = tmp_path_factory.mktemp("release"), tmp_path_factory.mktemp("released")
    packed = subprocess.run(["git", "archive", RELEASE], cwd=REPOSITORY, capture_output=True, check=False)
    assert packed.returncode == 0, f"This test needs git's history, with commit {RELEASE}: {packed.stderr.decode()}"
    subprocess.run(["tar", "-x", "-C", source], input=packed.stdout, check=True)
    with FaultyRegister(FIRMS) as register:
        version = Version(source, str(source), folder, register)
        fill(version)
        yield version


def fill(version):
    version.home.mkdir()
    (version.home / "settings.toml").write_text(SETTINGS, encoding="utf-8")
    shutil.copy(version.source / "examples" / "pallet_makers.csv", version.folder / "table.csv")
    (version.folder / "draft.xml").write_bytes(xml(2021, scale=7))
    (version.folder / "no_unit.csv").write_text("ico,year,item,value\nPEER,2021,total_assets,12\n")
    (version.folder / "notes.txt").write_text("No statement is here.\n")
    version.run(f"crawl {FIRST}")
    version.run("ingest table.csv")
    version.run("ingest no_unit.csv --unit 1000")
    version.run(f"ingest draft.xml --ico {DRAFT_FIRM} --name Koncept")
    version.run(f"correct {FIRST} 2021 income:J. 25 --reason misprint")
    version.run(f"correct {IN_THE_TABLE} 2021 sales 49150 --unit 1000 --reason notes")
    version.run("set-aside draft.xml --reason draft")
    version.run(CRAWL_THE_REST, requests_per_day=REQUESTS_UNTIL_HALF_WAY)
    assert version.query("SELECT version FROM store.format") == [(1,)]
    assert all(version.holdings().values())


def upgraded(version):
    import_path = os.pathsep.join(filter(None, [os.environ.get("PYTHONPATH"), str(REPOSITORY)]))
    return replace(version, source=REPOSITORY, import_path=import_path)


@pytest.fixture(scope="module")
def today(released, tmp_path_factory):
    """Today's code on the release's folder, after the build that follows an upgrade."""
    version = upgraded(released.on_a_copy(tmp_path_factory.mktemp("today")))
    version.run("build")
    return version


def test_the_folder_opens_whole(released, today):
    assert today.holdings() == released.holdings()
    assert today.originals() == released.originals()
    assert (today.home / "settings.toml").read_text(encoding="utf-8") == SETTINGS


@pytest.mark.parametrize("command", [f"explain {FIRST} 2021 sales_growth", f"export --ico {FIRST} -o firm.html"])
def test_the_folder_can_be_looked_at_before_a_build_and_stays_as_it_is(released, tmp_path, command):
    today = upgraded(released.on_a_copy(tmp_path))
    assert today.run(command)
    assert today.query("SELECT version FROM store.format") == [(1,)]
    assert replace(released, folder=tmp_path).run("status")


def test_the_warehouse_can_be_made_again_from_the_originals(released, tmp_path):
    today = upgraded(released.on_a_copy(tmp_path))
    (today.home / "warehouse.duckdb").unlink()
    today.run("build --reparse")
    assert today.holdings() == released.holdings()


def test_the_corrections_can_be_taken_back(today, tmp_path):
    today = today.on_a_copy(tmp_path)
    figures = f"""SELECT any_value(interest_expense) FILTER (ico = '{FIRST}'),
        any_value(sales) FILTER (ico = '{IN_THE_TABLE}') = 49150000, count() FILTER (ico = '{DRAFT_FIRM}')
        FROM financials WHERE year = 2021"""
    assert today.query(figures) == [(25_000, True, 0)]
    today.run(f"correct {FIRST} 2021 income:J. --undo")
    today.run(f"correct {IN_THE_TABLE} 2021 sales --undo")
    today.run("set-aside draft.xml --undo")
    assert today.query(figures) == [(20_000, False, 1)]
    assert today.query("FROM corrections") == []


def test_the_stopped_crawl_goes_on_without_repeating_a_download(released, tmp_path):
    filed = [content for each in FIRMS for listed in each.filings for content in listed.files.values()]
    assert len(FIRMS[0].filings) < len(released.register.downloads) < len(filed)
    today = upgraded(released.on_a_copy(tmp_path))
    today.run(CRAWL_THE_REST)
    assert Counter(released.register.downloads) == Counter(filed)
    with_figures = set(today.query("SELECT ico, year FROM financials WHERE sales > 0 AND total_assets > 0"))
    assert with_figures >= {(each.ico, year) for each in FIRMS for year in (2020, 2021)}


def test_a_correction_that_the_release_gave_to_another_firm_moves_to_its_own(released, tmp_path):
    old = released.on_a_copy(tmp_path)
    sales = f"SELECT ico, sales FROM financials WHERE year = 2020 AND ico IN ('{IN_THE_TABLE}', '26958236')"
    printed = dict(old.query(sales))
    old.run("correct 26958236 2020 income:sales 1 --reason misprint")
    assert dict(old.query(sales)) == printed | {IN_THE_TABLE: 1000}
    today = upgraded(old)
    today.run("build")
    assert dict(today.query(sales)) == printed | {"26958236": 1000}
    today.run("correct 26958236 2020 income:sales --undo")
    assert dict(today.query(sales)) == printed


def test_a_sole_trader_whom_the_release_stored_is_erased_from_every_file(released, tmp_path):
    def files_naming_him():
        files = (path for path in (tmp_path / "data").rglob("*") if path.is_file())
        return {path.name for path in files if b"Soukromnik" in path.read_bytes()}

    trader = replace(firm(9, years=(), legal_form="101"), name="Josef Soukromnik")
    with FaultyRegister([trader]) as register:
        old = replace(released, folder=tmp_path, register=register)
        old.run(f"crawl {trader.ico}")
        assert files_naming_him() == {"ledger.sqlite", "warehouse.duckdb"}
        upgraded(old).run("build")
    assert files_naming_him() == set()
    assert old.query("FROM companies") == []


def commands_in(help_text):
    return set(re.findall(r"^  ([a-z][\w-]*)", help_text.partition("\nCommands:")[2], re.MULTILINE))


def options_in(help_text):
    """Each spelling of each option, alone and with each value that it offers."""
    found = set()
    for names, choices in re.findall(r"^  (-[\w-]+(?:, -[\w-]+)*)(?: \[(\S+)\])?", help_text, re.MULTILINE):
        found |= {(name, choice) for name in names.split(", ") for choice in ["", *choices.split("|")]}
    return found


def test_every_command_and_option_is_still_there(released, today):
    commands = commands_in(released.run("--help"))
    assert {"crawl", "set-aside"} <= commands <= commands_in(today.run("--help"))
    for command in ["", *sorted(commands)]:
        then, now = (options_in(version.run(f"{command} --help")) for version in (released, today))
        assert ("--help", "") in then
        assert then <= now, command


def columns_by_view(version):
    query = """SELECT table_name, list((column_name, data_type) ORDER BY ordinal_position)
        FROM information_schema.columns WHERE table_schema = 'main' GROUP BY ALL"""
    return dict(version.query(query))


def assert_kept_in_order(then, now):
    """Columns may be added."""
    assert then
    assert [column for column in now if column in then] == then


def test_every_view_keeps_its_columns_with_their_order_and_types(released, today):
    then, now = columns_by_view(released), columns_by_view(today)
    assert "financials" in then
    assert then.keys() <= now.keys()
    for view, columns in then.items():
        assert_kept_in_order(columns, now[view])
        today.query(f"FROM {view}")


def table_in(text):
    return list(csv.reader(io.StringIO(text)))


@pytest.mark.parametrize("command", ["parse draft.xml --format csv", "indicators --format csv"])
def test_the_printed_columns(released, today, command):
    assert_kept_in_order(*(table_in(version.run(command))[0] for version in (released, today)))


@pytest.mark.parametrize("ending", ["csv", "parquet"])
@pytest.mark.parametrize("what", ["--nace 16.2", "--nace 16.2 --shape wide", "--group rivals"])
def test_the_exported_columns(released, today, what, ending):
    def columns(version):
        version.run(f"export {what} -o export.{ending}")
        path = version.folder / f"export.{ending}"
        if ending == "csv":
            return table_in(path.read_text(encoding="utf-8"))[0]
        return [column[:2] for column in duckdb.execute("DESCRIBE FROM read_parquet(?)", [str(path)]).fetchall()]

    assert_kept_in_order(columns(released), columns(today))


def names_in(page):
    """The names that open the rows of a page's tables."""
    return set(re.findall(r"^\| `\[?(\w+)[\w.]*\]?` \|", page, re.MULTILINE))


def test_the_names_of_items_and_indicators(released, today):
    then, now = ({row[0] for row in table_in(version.run("indicators --format csv"))} for version in (released, today))
    assert "roa" in then
    assert then <= now
    items = names_in((released.source / "docs/reference/items.md").read_text(encoding="utf-8"))
    assert "total_assets" in items
    assert items <= {name for name, _ in columns_by_view(today)["financials"]}
    table = today.folder / "items.csv"
    table.write_text("\n".join(["ico,year,item,value,unit", *(f"PEER,2021,{item},1,1" for item in items)]))
    rows = csv.DictReader(io.StringIO(today.run("parse items.csv --format csv")))
    assert {row["item"] for row in rows} == items


def test_the_settings_that_today_built_with_have_every_released_key(released, today):
    manual = (released.source / "docs/settings.md").read_text(encoding="utf-8").partition("## Environment")[0]
    settings = tomllib.loads((today.home / "settings.toml").read_text(encoding="utf-8"))
    tables = [settings, *settings["indicators"].values(), *settings["peer_groups"].values()]
    assert {"days", "tax_rate", "zones"} <= names_in(manual) <= {key for table in tables for key in table}


@pytest.mark.parametrize(
    "variable", ["timeout", "workers", "read_seconds", "read_megabytes", "requests_per_minute", "requests_per_day"]
)
def test_the_environment_variables_are_still_read(today, variable):
    refused = today.call("status", **{variable: "many"})
    assert (refused.returncode, f"ROZVAHA_{variable.upper()}" in refused.stderr) == (2, True)


@pytest.mark.parametrize(
    ("command", "status"),
    [
        (f"show {FIRST}", 0),
        (f"explain {FIRST} 2021 interest_cover", 0),
        ("status", 0),
        ("sql 'FROM rankings' --format json", 0),
        ("review -o review.html", 0),
        ("parse notes.txt", 1),
        ("show 00000019", 1),
        ("sql 'FROM nowhere'", 1),
        (f"correct {FIRST} 2021 equity --undo", 1),
        ("set-aside nothing.pdf --reason draft", 1),
        ("crawl", 2),
        ("ingest nothing.pdf", 2),
        ("export --nace 16.2 -o export.txt", 2),
        (f"correct {FIRST} 2021 sales 5", 2),
    ],
)
def test_the_exit_statuses(released, today, command, status):
    for version in (released, today):
        done = version.call(command)
        assert (done.returncode, "Traceback" in done.stderr) == (status, False), done.stderr
