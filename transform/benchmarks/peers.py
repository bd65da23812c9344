"""Peer groups of the user's own: a list of firms, or a sector narrowed by region, legal form or size."""

from collections.abc import Mapping

from duckdb import DuckDBPyConnection

from models.assumptions import PeerGroup
from models.errors import InvalidValueError
from models.firm_filter import parse_legal_form, parse_region
from models.ico import parse_firm_id
from models.nace import parse_nace
from models.sql import literal, literals
from transform.benchmarks.comparison import entries_sql, overall_sql, panel_sql, rankings_sql, zone_shares_sql


def members_sql(name: str, group: PeerGroup) -> str:
    conditions = []
    if group.icos:
        conditions.append(f"ico IN ({literals(parse_firm_id(str(ico)) for ico in group.icos)})")
    if group.nace:
        conditions.append(
            f"ico IN (SELECT ico FROM analysis.members WHERE nace = {literal(parse_nace(group.nace)[:4])})"
        )
    if not conditions:
        raise InvalidValueError(f"peer group {name} needs icos or nace")
    if group.regions:
        conditions.append(f"region IN ({literals(map(parse_region, group.regions))})")
    if group.legal_forms:
        conditions.append(f"legal_form IN ({literals(parse_legal_form(str(form)) for form in group.legal_forms)})")
    if group.size_classes:
        conditions.append(f"size_class IN ({literals(group.size_classes)})")
    return f"""SELECT ico, year, {literal(name)} AS nace FROM analysis.financials JOIN store.companies USING (ico)
        WHERE stands AND {" AND ".join(conditions)}"""


def compare_groups(
    db: DuckDBPyConnection, groups: Mapping[str, PeerGroup], weights: Mapping[str, float], into: str
) -> None:
    """Creates the tables `into`_members, _panel, _rankings, _zone_shares and _overall."""
    nobody = "SELECT ico, year, ico AS nace FROM analysis.financials WHERE false"
    members = " UNION ALL ".join([nobody, *(members_sql(name, group) for name, group in groups.items())])
    db.execute(f"CREATE OR REPLACE TABLE {into}_members AS {members}")
    db.execute(
        f"CREATE OR REPLACE TEMP TABLE peer_entries AS FROM {entries_sql(f'FROM {into}_members', by_size=False)}"
    )
    queries = {
        "panel": panel_sql("peer_entries"),
        "rankings": rankings_sql("peer_entries"),
        "zone_shares": zone_shares_sql("peer_entries"),
        "overall": overall_sql("peer_entries", weights, shared_only=True),
    }
    for name, query in queries.items():
        db.execute(f"CREATE OR REPLACE TABLE {into}_{name} AS {query}")
