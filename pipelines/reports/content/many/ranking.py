"""Firms in order: a few, the leaders of many, and all of them."""

from dataclasses import replace

from models.indicator import PANEL_CURRENCY
from models.insolvency import Standing
from pipelines.reports.content.many.report import Comparison
from pipelines.reports.content.report import aside
from pipelines.reports.document import About, Cell, Column, Ranking, Row, Section, Table, Tone, section
from pipelines.reports.insolvency import standing_name
from pipelines.reports.language import UNKNOWN
from warehouse.database import Record

_LEADERS = 5
_BESIDE_A_NAME = ("roa", "debt_ratio")
_VERDICTS_FROM_THE_BEST = ("sound", "watch", "weak", "critical", "not_trading", "unknown")


def _name(firm: Record) -> Cell:
    return Cell(firm["name"], firm["ico"], about=About(firm["ico"]))


def _verdict(report: Comparison, firm: Record) -> Cell:
    """With the firm's insolvency case under it."""
    headline = report.say.of(firm["verdict"], "headline_") if firm["verdict"] else UNKNOWN
    check = report.insolvency_checks.get(firm["ico"])
    if not check or not check["case_number"]:
        return Cell(headline)
    tone: Tone = "bad" if check["status"] == Standing.DECLARED else "middling"
    return Cell(headline, standing_name(check["status"], report.say), tone)


def _value(report: Comparison, firm: Record, indicator: Record) -> Cell:
    row = report.values.get((firm["ico"], report.year, indicator["indicator"]))
    return report.footnotes.value(row, indicator["unit"])


def _firms(report: Comparison, caption: str, firms: list[Record]) -> Table | None:
    say = report.say
    indicators = [each for each in report.ranked if each["indicator"] in _BESIDE_A_NAME]
    rows = [
        Row(
            [
                _name(firm),
                _verdict(report, firm),
                Cell(say("{} of {}", firm["score_order"], firm["n"]) if firm["score_order"] else UNKNOWN),
                Cell(say.value(firm["crowns"], "amount")),
                *(_value(report, firm, each) for each in indicators),
            ]
        )
        for firm in firms
    ]
    columns = [Column(say("Firm"), "label"), Column(say("Verdict"), "text"), Column(say("Order"))]
    columns += map(Column, (f"{say('Sales')} ({say.thousands_of(PANEL_CURRENCY)})", *map(say.of, indicators)))
    return Table(caption, columns, rows) if rows else None


def few_firms(report: Comparison) -> Table | None:
    return _firms(report, report.say("The firms in their overall order, {}", report.year), report.firms)


def leaders(report: Comparison) -> list[Table | None]:
    """A firm with one freak ratio can head the overall order, so only sound ones are called leaders."""
    say = report.say
    insolvent = {ico for ico, check in report.insolvency_checks.items() if check["status"] == Standing.DECLARED}
    ordered = (firm for firm in report.firms if firm["score_order"] and firm["ico"] not in insolvent)
    sound = [firm for firm in ordered if firm["verdict"]["verdict"] == "sound"]
    largest = sorted((firm for firm in report.firms if firm["crowns"]), key=lambda firm: -firm["crowns"])
    return [
        _firms(report, say("Leaders in {}: the first sound firms in the overall order", report.year), sound[:_LEADERS]),
        _firms(report, say("The largest by sales, of the firms that were read"), largest[:_LEADERS]),
    ]


def all_firms(report: Comparison) -> Section | None:
    say, percentiles, indicators = report.say, report.subject.percentiles, report.ranked
    rows, sort_keys = [], []
    for firm in report.firms:
        found = [report.values.get((firm["ico"], report.year, each["indicator"])) for each in indicators]
        places = [f"P{percentiles.in_figures(row)}" if row and row["percentile"] is not None else "" for row in found]
        values = (
            replace(_value(report, firm, each), small_print=p) for each, p in zip(indicators, places, strict=True)
        )
        order, size = Cell(say.number(firm["score_order"])), Cell(say.term(firm["size_class"]))
        rows.append(Row([order, _name(firm), size, _verdict(report, firm), *values]))
        verdict = _VERDICTS_FROM_THE_BEST.index(firm["verdict"]["verdict"]) if firm["verdict"] else None
        sort_keys.append(
            [
                firm["score_order"],
                firm["name"],
                firm["size_class"],
                verdict,
                *(row["value"] if row else None for row in found),
            ]
        )
    columns = [Column(say("Order")), Column(say("Firm"), "label"), Column(say("Size"), "text")]
    columns += [Column(say("Verdict"), "text"), *(Column(say.of(each)) for each in indicators)]
    return section(
        say("Ranking"),
        aside(say("P is the percentile.")),
        Ranking(Table(say("All firms in {}", report.year), columns, rows), sort_keys),
        starts_a_page=True,
    )
