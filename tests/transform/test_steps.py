"""Each step touches only the tables that it names, and each table is as it is declared."""

import re
from dataclasses import dataclass, field
from datetime import date

import pytest

from models.tables import backtest, benchmarks, firms, news, samples, store
from models.tables.table import Table
from pipelines.jobs import workspace
from tests.support.app import PALLET_MAKERS
from tests.support.register import pdf
from tests.support.statements import ICO
from transform.steps import Step

TABLE = r"(?:(?:store|analysis)\.\w+|(?:work|scratch)_\w+)"
WRITTEN = rf"(?:TABLE|VIEW|EXISTS|INSERT INTO|MERGE INTO|DELETE FROM)\s+({TABLE})"
DECLARED = list(
    dict.fromkeys(
        each
        for module in (store, backtest, firms, benchmarks, samples, news)
        for each in vars(module).values()
        if isinstance(each, Table)
    )
)


@dataclass
class Recorder:
    db: object
    sql: list = field(default_factory=list)

    def execute(self, sql, *values):
        self.sql.append(sql)
        return self.db.execute(sql, *values)

    def register(self, name, columns):
        self.sql.append(f"CREATE VIEW {name}")
        self.db.register(name, columns)

    def tables(self, pattern):
        return {
            name for sql in self.sql for name in re.findall(rf"\b{pattern}", re.sub(r"--.*|work_in_progress", "", sql))
        }


@pytest.fixture(scope="module")
def build(shared_app):
    """Each step of one build with what it ran, and what ran outside any step."""
    steps, outside, build_analysis = [], [], workspace.build_analysis

    def record_step(step, db, *args, **kwargs):
        steps.append((step, Recorder(db.db)))
        return step.work(steps[-1][1], *args, **kwargs)

    shared_app.set('[peer_groups.all]\nnace = "16"\n[indicators.own]\nformula = "cash"')
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Step, "__call__", record_step)
        patch.setattr(workspace, "build_analysis", lambda db, *args: build_analysis(Recorder(db, outside), *args))
        restating = pdf(ICO, 2021, prior_scale=2)
        short, failures = pdf(ICO, 2022, period_end=date(2022, 7, 31)), f"ico,failed\n{ICO},2022-03-01".encode()
        shared_app.ingest(PALLET_MAKERS.read_bytes(), pdf(ICO, 2020), restating, short, failures)
    return steps, outside


def test_each_step_touches_exactly_the_tables_that_it_names(build):
    steps, outside = build
    assert len(steps) > 15
    assert outside == []
    for step, ran in steps:
        own = {name for name in ran.tables(WRITTEN) if name.startswith("scratch_")}
        assert ran.tables(WRITTEN) - own == {table.name for table in step.writes}, step.work.__name__
        assert ran.tables(TABLE) - own == {table.name for table in (*step.reads, *step.writes)}, step.work.__name__


def test_each_step_reads_only_the_store_and_what_earlier_steps_wrote(build):
    ready = set(store.LOADED)
    for step, _ in build[0]:
        assert set(step.reads) <= ready, step.work.__name__
        assert not set(step.writes) & set(store.LOADED)
        ready |= set(step.writes)


@pytest.mark.usefixtures("build")
@pytest.mark.parametrize("table", DECLARED, ids=str)
def test_each_table_is_as_it_is_declared(shared_app, table):
    found = [(name, sql_type.replace('"', "")) for name, sql_type, *_ in shared_app.rows(f"DESCRIBE {table}")]
    assert found == [(column.name, column.type) for column in table.columns]


@pytest.mark.usefixtures("build")
def test_an_indicator_has_one_row_whatever_its_notes(shared_app):
    assert shared_app.value("SELECT count(*) FROM figure_notes") > 0
    assert shared_app.rows("SELECT ico FROM indicators GROUP BY ico, year, indicator HAVING count(*) > 1") == []
