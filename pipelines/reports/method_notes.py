"""What a report or a workbook says of its method."""

from pipelines.reports.subject import Subject


def _notes_on_bases(subject: Subject) -> list[str]:
    say, bases = subject.language, {row["basis"] for row in subject.main_panel}
    notes = []
    if any(map(subject.percentiles.is_estimated, subject.main_panel)):
        notes.append(
            say(
                "A sample is drawn at random within classes of staff, and each firm in it is weighted by the "
                "number of firms that it stands for. Beside an estimate is its 95 % interval. A sample gives no "
                "rank, and the overall order is only among the firms in the warehouse."
            )
        )
    if bases & {"sample", "sector"}:
        notes.append(
            say(
                "A sample, or a sector visited in full, is about the firms that file accounts and trade: those "
                "with neither sales nor staff costs are left out, except from means and aggregates."
            )
        )
    if "reference" in bases:
        notes.append(
            say(
                "A place by a benchmark file is interpolated between the file's percentiles. Beyond the outermost "
                "one, only a bound is known."
            )
        )
    return notes


def _notes_on_comparing(subject: Subject) -> list[str]:
    if not subject.main_panel:
        return []
    say = subject.language
    if subject.kind == "firm" and all(row["thin"] for row in subject.main_panel) and not subject.names_currencies:
        return [say("Rank 1 is the best.")]
    percentile = say(
        "A percentile is the share of firms with a lower value, so it rises with the value; rank 1 is the "
        "best. n is the number of firms compared, and may differ from one indicator to another."
    )
    thin = (
        say("Under 10 firms a comparison is thin.")
        if subject.peer_group
        else say("Under 10 firms there is no percentile.")
    )
    currencies = say("A firm's amounts are in its own currency. Quartiles, percentiles and ranks compare them in CZK.")
    return [f"{percentile} {thin}", *_notes_on_bases(subject), *([currencies] if subject.names_currencies else [])]


def method_notes(subject: Subject) -> list[str]:
    say = subject.language
    return [
        say(
            "The figures are read from the firms' filings, or from tables given by the user. A filing's figures "
            "are checked by its own sums."
        ),
        say(
            "What a filing does not show is unknown, never zero. A value that rests on a suspect amount, on a "
            "period other than twelve months, or for liquidity on negative cash, is marked and not compared."
        ),
        *_notes_on_comparing(subject),
        say("Verdicts and scoring models read past accounts by fixed rules. They are no rating and no forecast."),
    ]
