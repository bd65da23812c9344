"""A data folder as format version 1 left it: two crawled filings of a made-up firm, a table and a correction.

Never make the archive again. A later format must open this one.
"""

import tarfile
from pathlib import Path

import pytest

FIGURES = [
    ("00000002", 2021, 100, None),
    ("99000016", 2019, 500_000, 1_000_000),
    ("99000016", 2020, 10_000_000, 20_000_000),
    ("99000016", 2021, 11_000_000, 123_456),
]


@pytest.fixture
def old(app):
    with tarfile.open(Path(__file__).with_name("format_1.tar.xz")) as archive:
        for member in (member for member in archive if member.isfile()):
            app.file(member.name, archive.extractfile(member).read())
    return app


@pytest.mark.slow
def test_it_opens_whole_and_can_be_made_again_without_its_warehouse(old):
    old.run("build")
    assert old.rows("SELECT ico, year, total_assets, sales FROM financials ORDER BY ALL") == FIGURES
    assert old.rows("SELECT (SELECT count(*) FROM documents), (SELECT reason FROM corrections)") == [
        (3, "from the notes")
    ]
    before = old.everything()
    old.home.warehouse.unlink()
    old.run("build", "--reparse")
    assert old.everything() == before
    assert before["news"] == []


@pytest.mark.slow
def test_the_first_command_after_the_upgrade_tells_only_what_it_brought(old):
    old.load({"99000016": {2022: {"total_assets": 100, "equity": -50, "net_income": -5}}})
    news = old.rows("SELECT ico, kind, year FROM news ORDER BY number")
    assert news == [("99000016", "filing", 2022), ("99000016", "verdict", 2022)]
