"""A tree as a table of boxes: each spans those that it is made of, and the operators stand between them."""

from collections.abc import Iterator
from dataclasses import dataclass

from pipelines.reports.document import Tree
from pipelines.reports.word.cells import small_print_runs, source_runs, value_runs
from pipelines.reports.word.markup import KEEP_WITH_NEXT, cell, paragraph, row, run, shading, table

_OPERATOR_WIDTH = 320
_CENTRED = '<w:vAlign w:val="center"/>'
_SIDES = ("top", "left", "bottom", "right")
_BORDERS = "".join(f'<w:{side} w:val="single" w:sz="4" w:space="0" w:color="0072B2"/>' for side in _SIDES)
_BOX = f"<w:tcBorders>{_BORDERS}</w:tcBorders>{shading('EEF5FA')}{_CENTRED}"


@dataclass(frozen=True)
class _Placed:
    row: int
    column: int
    span: int
    lines: list[tuple[str, str]]  # runs and their paragraph's style
    properties: str = _CENTRED


def _span(tree: Tree) -> int:
    """A column for each leaf, and one between each two."""
    return sum(_span(branch) + 1 for branch in tree.branches) - 1 if tree.branches else 1


def _box(tree: Tree) -> list[tuple[str, str]]:
    value = value_runs(tree.value, is_number=True) + source_runs(tree.value.source)
    small_print = filter(None, [small_print_runs(tree.value), *map(run, tree.small_print)])
    return [(run(tree.label), "DiagramText"), (value, "DiagramValue"), *((runs, "DiagramNote") for runs in small_print)]


def _place(tree: Tree, top: int, left: int) -> Iterator[_Placed]:
    yield _Placed(top, left, _span(tree), _box(tree), _BOX)
    if tree.branches:
        yield _Placed(top + 1, left, _span(tree), [(run("=" if tree.operator else "↑"), "DiagramValue")])
    for position, branch in enumerate(tree.branches):
        if position:
            yield _Placed(top + 2, left - 1, 1, [(run(tree.operator), "DiagramValue")])
        yield from _place(branch, top + 2, left)
        left += _span(branch) + 1


def tree_xml(tree: Tree, room: int) -> str:
    columns = _span(tree)
    leaf_width = (room - columns // 2 * _OPERATOR_WIDTH) // (columns // 2 + 1)
    widths = [_OPERATOR_WIDTH if column % 2 else leaf_width for column in range(columns)]
    placed = {(each.row, each.column): each for each in _place(tree, 0, 0)}
    last = max(top for top, _ in placed)

    def cells(top: int) -> Iterator[str]:
        keep, left = KEEP_WITH_NEXT if top < last else "", 0
        while left < columns:
            here = placed.get((top, left), _Placed(top, left, 1, [("", "DiagramNote")]))
            content = "".join(paragraph(runs, style, keep) for runs, style in here.lines)
            yield cell(content, sum(widths[left : left + here.span]), here.span, here.properties)
            left += here.span

    return table((row(cells(top)) for top in range(last + 1)), widths, "ReportLayout")
