"""Reports as one HTML file each."""

from pathlib import Path

from pipelines.reports.html.comparison import Comparison
from pipelines.reports.html.firm import FirmReport
from pipelines.reports.html.page import write_page
from pipelines.reports.subject import Subject


def write_report(subject: Subject, path: Path) -> None:
    report = FirmReport(subject) if subject.kind == "firm" else Comparison(subject)
    write_page(f"{subject.kind}.html", path, subject.language, title=subject.title, subject=subject, report=report)
