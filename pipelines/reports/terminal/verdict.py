"""How a firm is doing: the top of `show`, and the close of `benchmark`."""

from duckdb import DuckDBPyConnection

from models.messages.message import messages_from_json
from models.messages.notes import Note
from models.sql import literal
from pipelines.reports.insolvency import all_about, case_addresses, told
from pipelines.reports.language import Language
from pipelines.reports.subject import Subject
from pipelines.reports.terminal.printing import print_line, print_paragraph
from warehouse.database import Record, records

_KEY_INDICATORS = ("sales_growth", "roe", "current_ratio", "debt_ratio")
_COLOURS = {"sound": "green", "watch": "yellow", "weak": "red", "critical": "red"}


def show_verdict(db: DuckDBPyConnection, ico: str, year: int, say: Language) -> None:
    for verdict in records(db, f"FROM verdicts WHERE ico = {literal(ico)} AND year = {year}"):
        headline, summary, gravity = told(db, verdict, say)
        print_paragraph(f"{year}: {headline}", f"bold {_COLOURS.get(gravity, '')}")
        print_paragraph(summary)
    for address in case_addresses(db, ico, say):
        print_line(address)


def show_without_figures(db: DuckDBPyConnection, ico: str, say: Language) -> None:
    """Failing firms often stop filing, so a case matters most here."""
    for said in all_about(db, ico, say):
        print_line(said)


def show_key_figures(subject: Subject, figures: Record, latest: dict[str, Record]) -> None:
    """Of one year: its row of the view financials, and its values by indicator."""
    say, suspect_items = subject.language, (figures["suspect_items"] or "").split()
    thousands = say.thousands_of(figures["currency"])
    result = "ebt" if figures["net_income"] is None else "net_income"
    rows = [
        (f"{say.item_name(item)} ({thousands})", say.value(figures[item], "amount"), item in suspect_items)
        for item in ("sales", result, "total_assets", "equity")
        if figures[item] is not None
    ]
    for name in _KEY_INDICATORS:
        if (row := latest.get(name)) and row["value"] is not None:
            indicator, notes = subject.indicators[name], messages_from_json(row["note_codes"])
            is_suspect = any(note.code == Note.SUSPECT_INPUT.code for note in notes)
            rows.append((say.label(indicator), say.value(row["value"], indicator["unit"]), is_suspect))
    if not rows:
        return
    print_line()
    print_line(say("Key figures"), "bold")
    width = max(len(label) for label, _, _ in rows) + max(len(value) for _, value, _ in rows)
    for label, value, is_suspect in rows:
        doubt = f" ({say.term('suspect')})" if is_suspect else ""
        print_line(f"  {label}  {value:>{width - len(label)}}{doubt}")


def show_findings(subject: Subject) -> None:
    say, findings = subject.language, subject.findings()
    kinds = (("strength", say("Strengths"), "+"), ("weakness", say("Weaknesses"), "-"), ("caveat", say("Caveats"), "!"))
    for kind, heading, sign in kinds:
        if sentences := [say.of(finding) for finding in findings if finding["kind"] == kind]:
            print_line()
            print_line(heading, "bold")
            for sentence in sentences:
                print_paragraph(sentence, lead=f"  {sign} ")
