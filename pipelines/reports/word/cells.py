"""A value with its marks, as a table and a diagram both show it."""

from pipelines.reports.document import Cell, Source
from pipelines.reports.word.markup import TONE_STYLES, escaped, run

DOUBT_MARK = "!\xa0"
_STATE_STYLES = {"missing": "Missing", "doubtful": "Doubtful"}
_LONGEST_TOOLTIP = 255  # Word's limit


def bookmark_name(of: str, number: int) -> str:
    return f"_{of}_{number}"  # Word hides those that begin with an underscore


def _reference(runs: str, bookmark: str, tooltip: str) -> str:
    tip = f' w:tooltip="{escaped(tooltip[:_LONGEST_TOOLTIP])}"' if tooltip else ""
    return f'<w:hyperlink w:anchor="{bookmark}"{tip}>{runs}</w:hyperlink>'


def shown_text(cell: Cell) -> str:
    return DOUBT_MARK + cell.text if cell.state == "doubtful" else cell.text


def source_text(source: Source) -> str:
    return f"[{source.number}/{source.page}]" if source.page else f"[{source.number}]"


def value_runs(cell: Cell, is_number: bool) -> str:
    """A number's footnote stands before it, so that digits stay in line and it does not read as a power."""
    value = run(shown_text(cell), _STATE_STYLES.get(cell.state, ""))
    if not cell.footnotes:
        return value
    mark = run(f"{cell.mark}\xa0" if is_number else f"\xa0{cell.mark}", "NoteMark")
    reference = _reference(mark, bookmark_name("notes", cell.footnotes[0]), cell.note)
    return reference + value if is_number else value + reference


def small_print_runs(cell: Cell) -> str:
    return run(cell.small_print, TONE_STYLES[cell.tone])


def source_runs(source: Source | None) -> str:
    if source is None:
        return ""
    return _reference(run(source_text(source), "SourceMark"), bookmark_name("sources", source.number), source.printed)
