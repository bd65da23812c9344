"""Peak memory of listing a sector from a generated dump of the statistical register, against one a tenth its size.

python -m benchmarks.firm_list [ROWS]
"""

import sys
import tempfile
from pathlib import Path

from benchmarks.command import timed
from warehouse.home import Home

_HEADING = "ICO,OKRESLAU,DDATVZN,DDATZAN,FORMA,KATPO,NACE,NACE2025,FIRMA,TEXTADR\r\n"


def _row(number: int) -> str:
    """Four in five are sole traders."""
    form, nace = 101 if number % 5 else 112, 1000 + number * 7 % 8999
    return f'{number:08},CZ0642,2001-01-01,,{form},120,{nace},{nace},Firma {number},"{"Ulice 1, Brno " * 6}"\r\n'


def main() -> None:
    most = int(sys.argv[1]) if sys.argv[1:] else 3_500_000
    for rows in (most // 10, most):
        with tempfile.TemporaryDirectory() as folder:
            dump = Path(folder) / "dump.csv"
            with dump.open("w", encoding="utf-8", newline="") as file:
                file.write(_HEADING)
                file.writelines(map(_row, range(1, rows + 1)))
            home = Home(Path(folder) / "data")
            seconds, memory = timed(home, "crawl", "--nace", "16.2", "--res-file", dump, "--dry-run")
            print(f"{rows:,} rows, {dump.stat().st_size >> 20} MB: {seconds:.0f} s, peak {1024 * memory:.0f} MB")


if __name__ == "__main__":
    main()
