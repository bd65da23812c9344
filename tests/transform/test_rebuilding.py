"""However a build is divided, it gives what one whole build gives."""

from contextlib import contextmanager
from unittest.mock import patch

import pytest

from models.register import Company
from models.statement import ReadOptions
from pipelines.jobs.ingest import ingest
from tests.support.app import long_table
from transform import analysis
from transform.indicators import computation


def firm(nace, ebt, years=(2020, 2021)):
    return {"nace": nace} | {
        year: {"total_assets": 100, "ebt": ebt + year % 2, "interest_expense": 0} for year in years
    }


FIRMS = {f"{n:08}": firm(nace, n) for n, nace in enumerate(["1624", "1621", "161", "16", "C", "2511", "46"], start=1)}


@contextmanager
def small_batches():
    with (
        patch.object(analysis, "_MOST_STATEMENTS_AT_ONCE", 12),
        patch.object(analysis, "_MOST_FIRM_YEARS_AT_ONCE", 4),
        patch.object(computation, "_FIRM_YEARS_A_SLICE", 3),
    ):
        yield


def assert_same_as_a_whole_build(app):
    divided = app.everything()
    with app.workspace() as workspace:
        workspace.publish(everything=True)
    assert app.everything() == divided


@pytest.mark.slow
def test_in_batches(app):
    with small_batches():
        app.load(FIRMS)
    assert_same_as_a_whole_build(app)


@pytest.mark.slow
def test_after_changes_in_one_group_and_moves_between_groups(app):
    app.load(FIRMS)
    app.load({"00000003": firm("161", 90, [2021])})
    app.load({"00000006": firm("1629", 6), "00000007": firm("47", 7, [2022])})
    assert app.rows("SELECT DISTINCT nace FROM rankings WHERE nace[1] IN ('2', '4')") == [("47",)]
    assert_same_as_a_whole_build(app)


@pytest.mark.slow
def test_after_firms_and_years_are_added(app):
    app.load(FIRMS)
    app.load({"00000008": firm("4690", 3), "00000002": firm("1621", 9, [2022])})
    assert app.value("SELECT max(n) FROM sector_panel WHERE nace = 'G' AND indicator = 'roa'") == 2
    assert_same_as_a_whole_build(app)


@pytest.mark.slow
def test_when_tried_again_after_failing_between_batches(app):
    app.load(FIRMS)
    disk_is_full = patch.object(analysis, "rank_in_sectors", side_effect=OSError("the disk is full"))
    changed = app.file("changed.csv", long_table({ico: firm(each["nace"], 50) for ico, each in FIRMS.items()}))
    with app.workspace() as workspace:
        ingest(workspace, [changed], ReadOptions(), Company(""))
        workspace.load()
        with small_batches(), disk_is_full, pytest.raises(OSError, match="full"):
            workspace.build()
        workspace.build()  # on the same draft, as a scheduled run's second try is
    assert app.rows("SELECT DISTINCT median FROM sector_panel WHERE indicator = 'roa' AND year = 2020") == [(0.5,)]
    assert_same_as_a_whole_build(app)
