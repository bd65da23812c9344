"""Reports as one HTML file each."""

from pathlib import Path

from warehouse.exports.html.comparison import Comparison
from warehouse.exports.html.firm import FirmReport
from warehouse.exports.html.page import write_page
from warehouse.exports.subject import Subject


def write_report(subject: Subject, path: Path) -> None:
    report = FirmReport(subject) if subject.kind == "firm" else Comparison(subject)
    write_page(f"{subject.kind}.html", path, subject.language, title=subject.title, subject=subject, report=report)
