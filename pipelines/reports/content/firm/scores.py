"""The scoring models with their components, and economic value added."""

from collections.abc import Iterator
from dataclasses import replace

from pipelines.reports.content.firm.report import FirmReport
from pipelines.reports.content.report import aside, charts, paragraph
from pipelines.reports.document import Cell, Column, Row, Section, Table, section
from warehouse.database import Record

_MOST_DECIMALS = 3  # of a published weight or limit


def _constant(report: FirmReport, value: float | None) -> str:
    if value is None:
        return ""
    places = next((at for at in range(_MOST_DECIMALS) if round(value, at) == value), _MOST_DECIMALS)
    return report.say.number(value, places)


def _zones(report: FirmReport, model: Record) -> str:
    say, parts = report.say, []
    for name, zone in report.zones.get(model["indicator"], {}).items():
        low, high = _constant(report, zone["lower_limit"]), _constant(report, zone["upper_limit"])
        limits = say("{} to {}", low, high) if low and high else say("from {}", low) if low else say("up to {}", high)
        parts.append(f"{say.term(name)} {limits}")
    return say("Zones: {}.", "; ".join(parts)) if parts else ""


def _rows(report: FirmReport, model: Record, weights: list[Record]) -> Iterator[Row]:
    label, *values = report.by_year(model, with_zone=True).cells
    yield Row([label, Cell(""), *values], "total")
    for each in weights:
        component = report.indicators[each["component"]]
        if each["model"] == model["indicator"] and report.is_known(component):
            label, *values = report.by_year(component).cells
            yield Row([label, Cell(_constant(report, each["weight"])), *values], "part", indent=1)


def _without_a_value(report: FirmReport, unknown: list[Record]) -> str:
    """Of the main models, with the reason."""
    say = report.say
    rows = {say.of(each): report.row(each["indicator"]) for each in unknown if each["headline"]}
    reasons = [f"{name} ({say.note(row['note_codes'])})" for name, row in rows.items() if row]
    return say("These have no value: {}.", "; ".join(reasons)) if reasons else ""


def models(report: FirmReport) -> Section | None:
    say, weights = report.say, report.subject.query("FROM model_weights ORDER BY position")
    declared = report.of_group("models", "graded models")
    known = [each for each in declared if report.is_known(each)]
    main, others = ([each for each in known if each["headline"] == is_main] for is_main in (True, False))
    columns = [Column("", "label"), Column(say("Weight")), *report.year_columns()]
    blocks = [
        block
        for model in main
        for block in (Table(say.of(model), columns, list(_rows(report, model, weights))), aside(_zones(report, model)))
    ]
    other_rows = [row for model in others for row in _rows(report, model, weights)]
    return section(
        say("Scoring models"),
        aside(_without_a_value(report, [each for each in declared if each not in known])),
        charts(*map(report.chart, main)),
        *blocks,
        Table(say("Other models"), columns, other_rows) if other_rows else None,
    )


def _value_sentence(report: FirmReport) -> str | None:
    say = report.say
    added, cost = report.trusted("eva_equity"), report.trusted("cost_of_equity")
    if not added or cost is None:
        return None
    parts = report.year, report.money(abs(added)), say.value(cost, "percent")
    if added > 0:
        return say("In {} the result was {} more than owners could ask for their risk, an estimated {} a year.", *parts)
    return say("In {} the result was {} less than owners could ask for their risk, an estimated {} a year.", *parts)


def value_added(report: FirmReport) -> Section | None:
    say, known = report.say, [each for each in report.of_group("value") if report.is_known(each)]
    if not any(each["unit"] == "amount" for each in known):
        return None
    rows = [replace(report.by_year(each), style="total" if each["unit"] == "amount" else "") for each in known]
    return section(
        say("Economic value added"),
        paragraph(_value_sentence(report)),
        Table(
            say("EVA, and the cost of capital by the build-up model"),
            [Column("", "label"), *report.year_columns()],
            rows,
        ),
    )
