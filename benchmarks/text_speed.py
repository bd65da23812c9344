"""Text PDFs to verified rows, in process, against pdfplumber's `extract_tables` over all their pages.

    python -m benchmarks.text_speed [TEXT_PDF...]

Without files, 20 filings are generated.
"""

import io
import sys
import time
from collections.abc import Callable
from pathlib import Path

import pdfplumber

from extract.reader import read_document
from tests.support.layouts import random_filing


def _extract_tables(content: bytes) -> None:
    with pdfplumber.open(io.BytesIO(content)) as document:
        for page in document.pages:
            page.extract_tables()


def _seconds(read: Callable[[bytes], object], content: bytes) -> float:
    started = time.process_time()
    read(content)
    return time.process_time() - started


def main() -> None:
    files = [Path(name).read_bytes() for name in sys.argv[1:]] or [random_filing(seed)[1] for seed in range(20)]
    readers = (read_document, _extract_tables)
    for read in readers:
        read(min(files, key=len))  # so that neither side pays for its imports
    # File by file in turns, so that a change in the machine's load falls on both.
    ours, theirs = map(sum, zip(*([_seconds(read, content) for read in readers] for content in files), strict=True))
    print(f"{len(files)} files. Rozvaha: {ours:.1f} s, pdfplumber: {theirs:.1f} s, {theirs / ours:.1f} times as long.")


if __name__ == "__main__":
    main()
