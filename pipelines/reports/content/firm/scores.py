"""The scoring models with their components, and economic value added."""

from dataclasses import replace

from pipelines.reports.content.cells import as_sentence
from pipelines.reports.content.firm.report import FirmReport
from pipelines.reports.content.report import aside, charts, paragraph
from pipelines.reports.document import Cell, Column, Row, Section, Table, section
from warehouse.database import Record

_MOST_DECIMALS = 3  # of a published weight or limit
_LEAST_MOVE = 0.01  # of a model's value; a smaller one may not show


def _constant(report: FirmReport, value: float | None) -> str:
    if value is None:
        return ""
    places = next((at for at in range(_MOST_DECIMALS) if round(value, at) == value), _MOST_DECIMALS)
    return report.say.number(value, places)


def _zones(report: FirmReport, model: Record) -> str:
    """A range has both its limits, unless "over" or "under" says that one is the neighbour's."""
    say, parts, has_lower = report.say, [], False
    for name, zone in report.zones.get(model["indicator"], {}).items():
        low, high = _constant(report, zone["lower_limit"]), _constant(report, zone["upper_limit"])
        has_upper = zone["includes_upper_limit"]
        start = low and (say("from {}", low) if has_lower else say("over {}", low))
        end = high and (say("up to {}", high) if has_upper else say("under {}", high))
        is_closed = low and high and has_lower and has_upper
        limits = say("{} to {}", low, high) if is_closed else ", ".join(filter(None, (start, end)))
        parts.append(f"{say.term(name)} {limits}")
        has_lower = not has_upper
    return "; ".join(parts)


def _movement(report: FirmReport, models: list[Record]) -> str | None:
    """Of the first model that has moved. Across a restatement, its change is not the firm's."""
    say, before = report.say, report.year - 1
    if before in report.much_restated_years:
        return None

    def change(name: str) -> float:
        now, earlier = report.trusted(name), report.trusted(name, before)
        return 0 if now is None or earlier is None else now - earlier

    weights = report.subject.query("FROM model_weights ORDER BY position")
    for model in models:
        name = model["indicator"]
        effects = {w["component"]: (w["weight"] or 0) * change(w["component"]) for w in weights if w["model"] == name}
        if abs(moved := change(name)) < _LEAST_MOVE or not any(effects.values()):
            continue
        chief = report.indicators[max(effects, key=lambda component: effects[component] * moved)]
        values = (say.value(report.trusted(name, year), model["unit"]) for year in (before, report.year))
        words = say.of(model), report.year, *values, say.of(chief)
        if (moved > 0) == (model["better"] == "higher"):
            return say("“{}” improved in {} from {} to {}, chiefly through “{}”.", *words)
        return say("“{}” worsened in {} from {} to {}, chiefly through “{}”.", *words)
    return None


def _table(report: FirmReport, caption: str, models: list[Record], with_weights: bool) -> Table | None:
    weights = report.subject.query("FROM model_weights ORDER BY position")
    rows = []

    def add(indicator: Record, weight: float | None, is_model: bool) -> None:
        label, *values = report.by_year(indicator, with_zone=is_model).cells
        if not is_model and indicator["indicator"].startswith("kralicek_"):
            label = replace(label, text=report.say("{} (grade 1 to 5)", label.text))
        label = replace(label, small_print=_zones(report, indicator) if is_model else "")
        cells = [label, *([Cell(_constant(report, weight))] if with_weights else []), *values]
        rows.append(Row(cells, "total") if is_model else Row(cells, "part", indent=1))

    for model in models:
        add(model, None, is_model=True)
        for each in weights:
            component = report.indicators[each["component"]]
            if each["model"] == model["indicator"] and report.is_known(component):
                add(component, each["weight"], is_model=False)
    columns = [Column("", "label"), *([Column(report.say("Weight"))] if with_weights else []), *report.year_columns()]
    return Table(caption, columns, rows) if rows else None


def _without_a_value(report: FirmReport, unknown: list[Record]) -> str:
    """Of the main models, with the reason."""
    say = report.say
    rows = {say.of(each): report.row(each["indicator"]) for each in unknown if each["headline"]}
    return " ".join(
        f"{say('{} has no value.', name)} {as_sentence(say.note(row['note_codes']))}"
        for name, row in rows.items()
        if row and row["note_codes"]
    )


def models(report: FirmReport) -> Section | None:
    say, declared = report.say, report.of_group("models", "graded models")
    known = [each for each in declared if report.is_known(each)]
    main, others = ([each for each in known if each["headline"] == is_main] for is_main in (True, False))
    return section(
        say("Scoring models"),
        paragraph(_movement(report, main)),
        aside(_without_a_value(report, [each for each in declared if each not in known])),
        charts(*map(report.chart, main)),
        _table(report, say("The main models and their components"), main, with_weights=True),
        # Some of these add a constant or weigh by sector, so a column of weights would not be the whole formula.
        _table(report, say("Other models"), others, with_weights=False),
    )


def _value_sentence(report: FirmReport) -> str | None:
    say = report.say
    added, cost = report.trusted("eva_equity"), report.trusted("cost_of_equity")
    if not added or cost is None:
        return None
    parts = report.year, report.money(abs(added)), say.value(cost, "percent")
    if added > 0:
        return say(
            "In {} the net result was {} more than owners could ask for their risk, an estimated {} a year.", *parts
        )
    return say("In {} the net result was {} less than owners could ask for their risk, an estimated {} a year.", *parts)


def value_added(report: FirmReport) -> Section | None:
    say, declared = report.say, report.of_group("value")
    amounts = [each["indicator"] for each in declared if each["unit"] == "amount" and report.is_known(each)]
    if not amounts:
        return None
    caption = say("EVA, and the cost of capital by the build-up model")
    return section(
        say("Economic value added"),
        paragraph(_value_sentence(report)),
        report.table(caption, [each["indicator"] for each in declared], totals=amounts),
    )
