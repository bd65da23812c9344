"""Peer groups of the user's own: a list of firms, or a sector narrowed by region, legal form or size."""

from collections.abc import Mapping

from duckdb import DuckDBPyConnection

from models.assumptions import PeerGroup
from models.errors import InvalidValueError
from models.firm_filter import parse_legal_form, parse_region
from models.ico import parse_firm_id
from models.nace import parse_nace
from models.sql import literal, literals
from models.tables.benchmarks import (
    PEER_MEMBERS,
    PEER_OVERALL_RANKINGS,
    PEER_PANEL,
    PEER_RANKINGS,
    PEER_ZONE_SHARES,
    SECTOR_MEMBERS,
)
from models.tables.firms import CATALOGUE, FINANCIALS, INDICATORS
from models.tables.store import COMPANIES
from models.tables.table import Table, column_list
from models.tables.views import VIEWS
from transform.benchmarks.comparison import entries_sql, overall_sql, panel_sql, rankings_sql, zone_shares_sql
from transform.sql import replace_rows
from transform.steps import step

_NOBODY = "SELECT ico, year, ico AS nace FROM analysis.financials WHERE false"


def _conditions(name: str, group: PeerGroup) -> list[str]:
    conditions = []
    if group.icos:
        conditions.append(f"ico IN ({literals(parse_firm_id(str(ico)) for ico in group.icos)})")
    if group.nace:
        sector = parse_nace(group.nace)[:4]
        conditions.append(f"ico IN (SELECT ico FROM analysis.members WHERE nace = {literal(sector)})")
    if not conditions:
        raise InvalidValueError(f"peer group {name} needs icos or nace")
    if group.regions:
        conditions.append(f"region IN ({literals(map(parse_region, group.regions))})")
    if group.legal_forms:
        conditions.append(f"legal_form IN ({literals(parse_legal_form(str(form)) for form in group.legal_forms)})")
    if group.size_classes:
        conditions.append(f"size_class IN ({literals(group.size_classes)})")
    return conditions


def check_peer_group(name: str, group: PeerGroup) -> None:
    _conditions(name, group)


def _members_sql(name: str, group: PeerGroup) -> str:
    return f"""SELECT ico, year, {literal(name)} AS nace FROM analysis.financials JOIN store.companies USING (ico)
        WHERE stands AND {" AND ".join(_conditions(name, group))}"""


def _compare(db: DuckDBPyConnection, groups: Mapping[str, PeerGroup], weights: Mapping[str, float]) -> dict[Table, str]:
    """The query for each table of results."""
    members = " UNION ALL ".join([_NOBODY, *(_members_sql(name, group) for name, group in groups.items())])
    db.execute(f"""
        CREATE OR REPLACE TEMP TABLE scratch_members AS {members};
        CREATE OR REPLACE TEMP TABLE scratch_entries AS FROM {entries_sql("FROM scratch_members", by_size=False)}""")
    queries = {
        PEER_MEMBERS: "FROM scratch_members",
        PEER_PANEL: panel_sql("scratch_entries"),
        PEER_RANKINGS: rankings_sql("scratch_entries"),
        PEER_ZONE_SHARES: zone_shares_sql("scratch_entries"),
        PEER_OVERALL_RANKINGS: overall_sql("scratch_entries", weights, shared_only=True),
    }
    return {table: f"SELECT *, nace AS peer_group FROM ({query})" for table, query in queries.items()}


@step(
    reads=[FINANCIALS, INDICATORS, CATALOGUE, COMPANIES, SECTOR_MEMBERS],
    writes=[PEER_MEMBERS, PEER_PANEL, PEER_RANKINGS, PEER_ZONE_SHARES, PEER_OVERALL_RANKINGS],
)
def compare_peer_groups(db: DuckDBPyConnection, groups: Mapping[str, PeerGroup], weights: Mapping[str, float]) -> None:
    for table, query in _compare(db, groups, weights).items():
        replace_rows(db, table, query)


def compare_for_one_connection(
    db: DuckDBPyConnection, name: str, group: PeerGroup, weights: Mapping[str, float]
) -> None:
    """A group that is not in the settings. Temporary tables hide the peer groups' views, so nothing is written."""
    view_names = {view.table: view.name for view in VIEWS}
    for table, query in _compare(db, {name: group}, weights).items():
        db.execute(f"CREATE TEMP TABLE {view_names[table]} AS SELECT {column_list(table.columns)} FROM ({query})")
