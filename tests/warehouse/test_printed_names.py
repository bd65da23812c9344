import hashlib

import pytest

from models.register import Company
from models.statement import PrintedName
from pipelines.demo.printer import print_statements
from tests.support.statements import ICO, simple_statements
from warehouse.printed_names import name_records, standing_name

pytestmark = pytest.mark.usefixtures("few_indicators")


def scan(text):
    return PrintedName(text, scanned=True)


@pytest.mark.parametrize(
    ("latest_first", "expected"),
    [
        ([scan("Nová Pila a.s."), PrintedName("Dřevo Šumava a.s.")], "Nová Pila a.s."),
        ([scan("Drevo Sumaua a.s."), PrintedName("Dřevo Šumava a.s.")], "Dřevo Šumava a.s."),
        ([scan("Dřevo Šumava a.s."), PrintedName("Dřevo Šumava s.r.o.")], "Dřevo Šumava a.s."),
        ([scan("Drevo Sumava a.s."), scan("Dřevo Šumava a.s."), scan("Dřevo Sumava a.s.")], "Dřevo Šumava a.s."),
        ([scan("Dřevo Šumaua a.s."), scan("Dřevo Šumava a.s."), scan("Dřevo Šumava a.s.")], "Dřevo Šumava a.s."),
        ([PrintedName("Drevo Sumava a.s."), PrintedName("Dřevo Šumava a.s.")], "Dřevo Šumava a.s."),
        ([PrintedName("Dřevo Šumava II a.s."), PrintedName("Dřevo Šumava a.s.")], "Dřevo Šumava II a.s."),
    ],
)
def test_the_latest_name_stands_in_its_best_reading(latest_first, expected):
    assert standing_name(latest_first) == expected


def test_group_accounts_name_only_a_foreign_peer():
    def named(ico):
        statements = simple_statements(ico=ico, consolidated=True, name=PrintedName("Holding a.s."))
        return {record["name"] for record in name_records(statements)}

    assert (named(ICO), named("HOLDING")) == (set(), {"Holding a.s."})


@pytest.mark.slow
def test_a_printed_name_stands_only_while_nothing_else_names_the_firm(app):
    new, old = (print_statements(simple_statements(year), firm=f"Pila {year} s.r.o.") for year in (2022, 2021))
    app.ingest(new, old)
    assert app.value("SELECT name FROM companies") == "Pila 2022 s.r.o."
    app.run("set-aside", hashlib.sha256(new).hexdigest(), "--reason", "not ours")
    assert app.value("SELECT name FROM companies") == "Pila 2021 s.r.o."
    with app.workspace() as workspace:
        workspace.ledger.companies.save([Company(ICO, "Pila Lhota s.r.o.")])
        workspace.publish()
    assert app.value("SELECT name FROM companies") == "Pila Lhota s.r.o."
