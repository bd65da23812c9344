"""A scanned report on one core, against OCR of every page at 200 dpi with the engine's defaults.

    python -m benchmarks.scan_speed [SCANNED_PDF]

Without a file, a report of 40 pages is generated.
"""

import io
import os
import resource
import sys
import time
from pathlib import Path
from random import Random

os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})  # before any library starts its threads

_WORDS = "společnost v průběhu roku pokračovala ve výrobě a prodeji podle schváleného plánu vedení"


def _generated_report() -> bytes:
    import pypdfium2 as pdfium

    from pipelines.demo.printer import print_statements, print_text
    from pipelines.demo.scanner import Scanner
    from tests.support.statements import random_statements

    random = Random(1)
    words = _WORDS.split()
    prose = [print_text([" ".join(random.choices(words, k=13)) for _ in range(40)]) for _ in range(35)]
    report, file = pdfium.PdfDocument.new(), io.BytesIO()
    for part in (*prose[:20], print_statements(random_statements(random, 2021)), *prose[20:]):
        report.import_pages(pdfium.PdfDocument(part))
    report.save(file)
    return Scanner().scan(file.getvalue())


def main() -> None:
    import pypdfium2 as pdfium

    from extract.reader import read_document

    content = Path(sys.argv[1]).read_bytes() if sys.argv[1:] else _generated_report()
    started = time.process_time()
    rows = sum(len(statement.rows) for statement in read_document(content).statements)
    ours, peak = time.process_time() - started, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"Rozvaha: {rows} rows in {ours:.1f} s, peak memory {peak:.0f} MB", flush=True)

    from rapidocr import RapidOCR

    # One thread, so that the other side does not pay for threads that contend for the one core.
    engine = RapidOCR(params={"EngineConfig.onnxruntime.intra_op_num_threads": 1, "Global.log_level": "error"})
    document, started = pdfium.PdfDocument(content), time.process_time()
    for page in document:
        engine(page.render(scale=200 / 72).to_numpy())
    plain = time.process_time() - started
    print(f"Every one of {len(document)} pages: {plain:.1f} s. Rozvaha is {plain / ours:.1f} times faster.")


if __name__ == "__main__":
    main()
