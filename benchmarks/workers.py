"""Two reading processes against one, through the real `ingest`.

python -m benchmarks.workers [SCANS]
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from random import Random

from pipelines.demo.printer import print_statements
from pipelines.demo.scanner import Scanner
from tests.support.statements import random_statements


def _seconds(folder: Path, workers: int) -> float:
    settings = {"ROZVAHA_HOME": str(folder / f"data{workers}"), "ROZVAHA_WORKERS": str(workers)}
    started = time.monotonic()
    command = [sys.executable, "-m", "pipelines", "ingest", str(folder / "scans")]
    subprocess.run(command, env=os.environ | settings, check=True, capture_output=True)
    return time.monotonic() - started


def main() -> None:
    count = int(sys.argv[1]) if sys.argv[1:] else 8
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "scans").mkdir()
        for seed in range(count):
            scan = Scanner().scan(print_statements(random_statements(Random(seed), 2021)))
            (folder / "scans" / f"{seed}.pdf").write_bytes(scan)
        one, two = _seconds(folder, 1), _seconds(folder, 2)
    print(f"{count} scans. One worker: {one:.0f} s, two: {two:.0f} s, {one / two:.2f} times as fast.")


if __name__ == "__main__":
    main()
