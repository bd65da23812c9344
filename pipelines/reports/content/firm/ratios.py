"""Each group of ratios by year, with its advised range, the sector's median and what the latest values mean."""

from collections.abc import Callable, Iterator

from pipelines.reports.content.firm.report import FirmReport
from pipelines.reports.content.report import aside, charts, paragraph
from pipelines.reports.document import Cell, Column, Row, Section, Table, section
from pipelines.reports.language import UNKNOWN
from warehouse.database import Record

_FUNDS = ("net_working_capital", "net_monetary_assets", "net_cash")
_CHARTS_OF_A_GROUP = 2  # a row in Word; and LibreOffice draws a file's charts badly once it has over 20

Sentences = Callable[[FirmReport], Iterator[str]]


def _profitability(report: FirmReport) -> Iterator[str]:
    say = report.say
    hundred = say.sum_of_money(100, report.currency)

    def per_hundred(ratio: float) -> str:
        return say.sum_of_money(100 * abs(ratio), report.currency, decimals=2)

    if (roa := report.trusted("roa")) is not None:
        if roa >= 0:
            yield say("Each {} of assets earned {} before interest and tax.", hundred, per_hundred(roa))
        else:
            yield say("Each {} of assets lost {} before interest and tax.", hundred, per_hundred(roa))
    if (ros := report.trusted("ros")) is not None:
        if ros >= 0:
            yield say("Of each {} of sales, {} was left as net profit.", hundred, per_hundred(ros))
        else:
            yield say("Each {} of sales came with a net loss of {}.", hundred, per_hundred(ros))


def _liquidity(report: FirmReport) -> Iterator[str]:
    say = report.say
    current, quick, cash = (report.trusted(name) for name in ("current_ratio", "quick_ratio", "cash_ratio"))
    if current is None:
        return
    if current < 1:
        yield say("All current assets together would pay only {} of the short-term liabilities.", say.share(current))
    elif quick is None:
        yield say("Current assets would pay all the short-term liabilities.")
    elif quick < 1:
        yield say("Current assets would pay all the short-term liabilities, but only if inventories were sold.")
    elif cash is not None and cash >= 1:
        yield say("Cash and short-term financial assets alone would pay all the short-term liabilities.")
    else:
        yield say("Current assets would pay all the short-term liabilities, even with no inventories sold.")
    if cash is not None and cash < 1:
        yield say("Cash covers {} of short-term liabilities.", say.share(cash))


def _funds(report: FirmReport) -> Iterator[str]:
    say, capital = report.say, report.trusted("net_working_capital")
    if capital and capital > 0:
        yield say("Current assets exceed the short-term liabilities by {}: a cushion.", report.money(capital))
    elif capital:
        yield say(
            "Short-term liabilities exceed the current assets by {}: there is no cushion.", report.money(-capital)
        )


def _activity(report: FirmReport) -> Iterator[str]:
    say = report.say
    names = ("inventory_days", "trade_receivables_days", "trade_payables_days")
    inventories, customers, suppliers = (report.trusted(name) for name in names)

    def days(value: float) -> str:
        return say.counted("{} day", "{} days", round(value))

    if (assets := report.trusted("asset_days")) and round(assets) > 0:
        yield say("The assets turn over once in {}.", days(assets))
    if inventories and round(inventories) > 0:
        yield say("Inventories equal {} of sales.", days(inventories))
    if customers is not None and suppliers is not None and round(customers) != round(suppliers):
        if customers > suppliers:
            yield say("Trade receivables exceed trade payables by {} of sales.", days(customers - suppliers))
        else:
            yield say("Trade payables exceed trade receivables by {} of sales.", days(suppliers - customers))


def _debt(report: FirmReport) -> Iterator[str]:
    say = report.say
    debt, burden, cover = (report.trusted(name) for name in ("debt_ratio", "interest_burden", "fixed_asset_cover"))
    if debt is not None and debt > 1:
        yield say(
            "Selling all the assets at their book value would pay only {} of the liabilities.", say.share(1 / debt)
        )
    elif debt is not None:
        yield say("Creditors finance {} of the assets.", say.share(debt))
    if burden and burden > 1:
        yield say("Interest is higher than EBIT.")
    elif burden:
        yield say("Interest takes {} of EBIT.", say.value(burden, "percent"))
    if cover is not None and cover >= 1:
        yield say("Equity and long-term liabilities cover all the fixed assets, as the golden rule of financing asks.")
    elif cover is not None:
        yield say(
            "Equity and long-term liabilities do not cover the fixed assets, against the golden rule of financing."
        )


def _advised(report: FirmReport, indicator: Record) -> str:
    zone = report.zones.get(indicator["indicator"], {}).get("advised")
    if not zone:
        return ""
    say = report.say
    low, high = (say.value(zone[limit], indicator["unit"]) for limit in ("lower_limit", "upper_limit"))
    if zone["lower_limit"] is None:
        return say("up to {}", high)
    return say("{} or more", low) if zone["upper_limit"] is None else say("{} to {}", low, high)


def _median(report: FirmReport, indicator: Record) -> str:
    panel = report.panel.get(indicator["indicator"], {}).get(report.year)
    return report.say.value(panel["median"], indicator["unit"], report.subject.panel_currency) if panel else ""


def _table(report: FirmReport, caption: str, indicators: list[Record]) -> Table:
    say = report.say
    extras = {
        say("Advised"): [_advised(report, each) for each in indicators],
        say("Sector's median, {}", report.year): [_median(report, each) for each in indicators],
    }
    extras = {heading: texts for heading, texts in extras.items() if any(texts)}
    rows = [
        Row([*report.by_year(each, with_zone=True).cells, *(Cell(texts[at] or UNKNOWN) for texts in extras.values())])
        for at, each in enumerate(indicators)
    ]
    return Table(caption, [Column("", "label"), *report.year_columns(), *map(Column, extras)], rows)


def _group(
    report: FirmReport, heading: str, caption: str, indicators: list[Record], sentences: Sentences | None = None
) -> Section | None:
    if not any(map(report.is_known, indicators)):
        return None
    shown = list(filter(report.is_known, indicators))
    unknown = ", ".join(report.say.of(each) for each in indicators if each["headline"] and each not in shown)
    drawn = [each for each in shown if each["headline"] and each["unit"] != "amount"][:_CHARTS_OF_A_GROUP]
    trades = not report.figures[report.year]["is_dormant"]
    return section(
        heading,
        paragraph(*sentences(report)) if sentences and trades else None,
        _table(report, caption, shown),
        aside(report.say("The figures give no value in any year for: {}.", unknown) if unknown else ""),
        charts(*map(report.chart, drawn)),
    )


def by_group(report: FirmReport) -> Section | None:
    say, of_group = report.say, report.of_group
    funds = [report.indicators[name] for name in _FUNDS]
    return section(
        say("Ratios"),
        aside(
            say("The sentences are about {}.", report.year),
            report.bands_rest_on(report.subject.headline, report.years),
        ),
        _group(report, say("Profitability"), say("Ratios of profitability"), of_group("profitability"), _profitability),
        _group(report, say("Liquidity"), say("Ratios of liquidity"), of_group("liquidity"), _liquidity),
        _group(report, say("Working capital"), say("Net funds"), funds, _funds),
        _group(report, say("Activity"), say("Turnover, and days of sales"), of_group("activity"), _activity),
        _group(report, say("Debt"), say("Ratios of debt"), of_group("debt"), _debt),
        _group(report, say("Shares"), say("Market ratios"), of_group("per share")),
        _group(report, say("Your own indicators"), say("Indicators from the settings"), of_group("own")),
    )
