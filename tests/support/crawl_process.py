"""A crawl in a process of its own, to be killed or starved of disk: `python -m ... HOME REGISTER_URL CLOCK_FILE`."""

import sys
from pathlib import Path

from models.clock import Clock
from models.firm_filter import FirmFilter
from pipelines.jobs.crawl.request import CrawlRequest
from pipelines.jobs.crawl.run import crawl
from pipelines.jobs.workspace import open_workspace
from pipelines.settings.environment import Settings
from warehouse.files import whole_file
from warehouse.home import Home
from warehouse.ledger.budget import Limits

LIMITS = Limits(per_minute=7, per_day=60)
REQUEST = CrawlRequest(sector=FirmFilter("162"))


class SharedClock(Clock):
    """Fake time in a file, which outlives a killed process and which the stand-in register sees too."""

    def __init__(self, path):
        self.path = Path(path)

    def now(self):
        return float(self.path.read_text()) if self.path.exists() else 1_800_000_000.0

    def sleep(self, seconds):
        with whole_file(self.path) as draft:
            draft.write_text(repr(self.now() + seconds))


if __name__ == "__main__":
    home, url, clock = sys.argv[1:]
    addresses = {"justice_url": url, "ares_url": f"{url}/ares", "res_url": f"{url}/res.csv", "isir_url": f"{url}/isir"}
    settings = Settings(
        Home(Path(home)), **addresses, timeout=1, workers=1, justice_limits=LIMITS, clock=SharedClock(clock)
    )
    with open_workspace(settings) as workspace:
        print("started", flush=True)
        result = crawl(workspace, REQUEST)
    sys.exit(3 if result.is_out_of_requests else int(result.has_failed))
