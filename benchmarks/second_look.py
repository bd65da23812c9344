"""What the second look by ruled cells gains: amounts read right without it and with it.

    python -m benchmarks.second_look [--each N] [TEXT_PDF...]

Of the given files, which have no answers, it counts those that get a second look and those that it changes.
"""

import argparse
from collections import Counter
from pathlib import Path
from unittest.mock import patch

from extract.pages.pdf_file import PdfFile
from extract.reader import read_document
from models.statement import Reading
from tests.support.cell_layouts import RULED_KINDS, filing_in_grid
from tests.support.statements import cells, suspects


def _both_readings(pdf: bytes) -> tuple[Reading, Reading, bool]:
    """Without the fall back on OCR, which would hide the difference."""
    with patch("extract.readers.paged.document_reader.is_text_layer_reliable", return_value=True):
        with patch.object(PdfFile, "words_by_cells", return_value=None) as asked:
            first = read_document(pdf)
        return first, read_document(pdf) if asked.called else first, asked.called


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pdfs", nargs="*", type=Path)
    parser.add_argument("--each", type=int, default=10, help="generated filings of each kind")
    arguments = parser.parse_args()
    if given := [_both_readings(path.read_bytes()) for path in arguments.pdfs]:
        changed = sum(cells(first.statements) != cells(second.statements) for first, second, _ in given)
        print(f"{len(given)} given: {sum(asked for _, _, asked in given)} got a second look, {changed} changed")
    for kind, grid in RULED_KINDS.items():
        score: Counter[str] = Counter()
        for seed in range(100, 100 + arguments.each):
            statements, pdf = filing_in_grid(seed, grid)
            expected, (first, second, _) = cells(statements), _both_readings(pdf)
            score["cells"] += len(expected)
            for name, reading in (("without", first), ("with", second)):
                found = {cell: amount for cell, amount in cells(reading.statements).items() if cell[1]}
                wrong = [cell for cell in found if found[cell] != expected.get(cell)]
                score[f"right {name}"] += len(found) - len(wrong)
                score[f"unflagged {name}"] += sum(cell[:2] not in suspects(reading) for cell in wrong)
        print(f"{kind}: {dict(score)}", flush=True)


if __name__ == "__main__":
    main()
