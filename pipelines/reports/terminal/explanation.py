"""What `explain` prints."""

from collections.abc import Iterable

from pipelines.reports.explanation import Line
from pipelines.reports.terminal.printing import print_line, print_paragraph


def show_explanation(lines: Iterable[Line]) -> None:
    for line in lines:
        indent = "  " * line.depth
        if line.style == "address":
            print_line(indent + line.text, "dim")
        else:
            print_paragraph(line.text, "bold" if line.style == "bold" else "", lead=indent)
