"""How well scans are read: filings are printed and scanned with random faults, and compared with their text.

    python -m benchmarks.scan_accuracy [--generated N] [TEXT_PDF...]

Then wrong digits are put into the readings, to count how many the sums catch and how many are repaired.
"""

import argparse
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from copy import deepcopy
from decimal import Decimal
from pathlib import Path
from random import Random

from extract.checks.statuses import check_sums
from extract.pages.pdf_file import PdfFile
from extract.reader import read_document
from extract.readers.paged.all_statements import find_all_statements
from extract.readers.paged.repair import repair
from extract.readers.paged.scan_doubts import spread_scan_doubts
from extract.readers.paged.scans import Scans
from models.statement import Column, Statement, Status
from tests.support.layouts import random_filing, random_scanner
from tests.support.statements import cells, suspects

_INJECTIONS = 25


def _inject(scan: bytes, expected: dict, random: Random) -> Counter[str]:
    document = PdfFile(scan)
    scans = Scans(document.render)
    scans.read_statement_pages([page.number for page in document.texts()], known=())
    statements: list[Statement] = find_all_statements(list(scans.layouts.values()))
    right = sorted(cell for cell, amount in cells(statements).items() if expected.get(cell) == amount)
    score: Counter[str] = Counter()
    for kind, key, column in random.sample(right, min(_INJECTIONS, len(right))):
        changed = deepcopy(statements)
        row = next(row for s in changed if s.kind == kind for row in s.rows if row.key == key)
        digits = list(str(true := row.amounts[Column(column)]))
        at = random.choice([at for at, digit in enumerate(digits) if digit.isdigit()])
        digits[at] = random.choice([digit for digit in "0123456789" if digit != digits[at]])
        row.amounts[Column(column)] = Decimal("".join(digits))
        repair(changed, scans.look_again)
        spread_scan_doubts(check_sums(changed))
        is_mended = row.amounts.get(Column(column)) == true
        score["repaired" if is_mended else "flagged" if row.status is Status.SUSPECT else "passed"] += 1
    return score


def _trial(source: int | Path) -> tuple[Counter[str], Counter[str]]:
    pdf = source.read_bytes() if isinstance(source, Path) else random_filing(source, rotation=0, zero_rows=False)[1]
    expected = {cell: amount for cell, amount in cells(read_document(pdf).statements).items() if cell[1]}
    random = Random(source.stem if isinstance(source, Path) else source)
    scan = random_scanner(random).scan(pdf)
    reading = read_document(scan)
    score = Counter(files=1, cells=len(expected))
    for cell, amount in cells(reading.statements).items():
        is_flagged = cell[:2] in suspects(reading)
        if expected.get(cell) == amount:
            score.update(right=1, false_alarms=is_flagged)
        elif cell[1]:
            score.update(wrong=1, unflagged=not is_flagged)
    if score["right"] < len(expected) or score["wrong"]:
        print(source, dict(score), flush=True)
    return score, _inject(scan, expected, random)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pdfs", nargs="*", type=Path)
    parser.add_argument("--generated", type=int, default=20)
    arguments = parser.parse_args()
    with ProcessPoolExecutor() as pool:
        for name, sources in (("given", arguments.pdfs), ("generated", range(500, 500 + arguments.generated))):
            if trials := list(pool.map(_trial, sources)):
                score, injected = (sum(column, Counter()) for column in zip(*trials, strict=True))
                print(f"{name}: {100 * score['right'] / score['cells']:.2f} % right, {dict(score)}")
                print(f"  injected digits: {dict(injected)}")


if __name__ == "__main__":
    main()
