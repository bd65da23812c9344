"""Samples and benchmark files put straight into the store, for tests that are not about how they got there."""

from models.tables import store
from warehouse.database import change_draft
from warehouse.store import append


def sample(number, nace, strata, visited, years=(2021,), **filters):
    """`strata` has each listed firm's stratum by its IČO."""
    frames = [
        {"sample_id": number, "ico": ico, "stratum": stratum, "visited_years": list(years) if ico in visited else []}
        for ico, stratum in strata.items()
    ]
    return [(store.SAMPLED_SECTORS, [{"sample_id": number, "nace": nace, **filters}]), (store.SAMPLE_FRAMES, frames)]


def reference(nace, indicator, percentiles=None, source="Svaz", year=2021, **figures):
    cell = {"source": source, "nace": nace, "year": year, "size_class": "all", "indicator": indicator}
    if percentiles:
        cell |= {"percentiles": list(percentiles), "percentile_values": list(percentiles.values())}
        cell["median"] = percentiles.get(50)
    return [(store.REFERENCE_CELLS, [cell | figures])]


def publish_with(workspace, *additions):
    home = workspace.settings.home
    workspace.load()
    with change_draft(home, workspace.ledger.identity) as db:
        for table in (store.SAMPLED_SECTORS, store.SAMPLE_FRAMES, store.REFERENCE_CELLS):
            db.execute(f"DELETE FROM {table}")
        for addition in additions:
            for table, records in addition:
                append(db, table, records, home.scratch)
        db.execute("UPDATE store.reference_cells SET document_id = (SELECT min(document_id) FROM store.documents)")
    workspace.build()
