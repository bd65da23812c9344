"""Requests to the register per firm-year, in a first crawl of five years from the stand-in.

python -m benchmarks.requests_per_year
"""

import tempfile
from pathlib import Path

from pipelines.jobs.crawl.request import CrawlRequest
from tests.support.app import app_in
from tests.support.register import FaultyRegister, firm

_YEARS = tuple(range(2019, 2024))


def main() -> None:
    firms = [firm(number, _YEARS) for number in range(1, 11)]
    for name, every_other_year in (("Every year", False), ("Every other year", True)):
        request = CrawlRequest(tuple(each.ico for each in firms), years=_YEARS, every_other_year=every_other_year)
        with tempfile.TemporaryDirectory() as folder, FaultyRegister(firms) as register:
            app_in(Path(folder)).crawl(register, request)
            print(f"{name}: {len(register.requests('/ias/')) / len(firms) / len(_YEARS):.1f} requests a firm-year")


if __name__ == "__main__":
    main()
