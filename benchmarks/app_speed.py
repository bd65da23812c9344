"""How long the app's pages take on a large warehouse, and against one of 100 firms.

    python -m benchmarks.app_speed [FIRMS | FOLDER]

A folder is a data folder that is built already. Each page is asked for over HTTP, from the real `serve`.
"""

import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import requests

from benchmarks.build_scale import generate
from benchmarks.command import timed
from warehouse.database import read_warehouse
from warehouse.home import Home

_SMALL = 100
_TRIES = 3


def _built(folder: Path, firms: int) -> Home:
    home = Home(folder)
    generate(home, firms)
    timed(home, "build")
    return home


def _pages(home: Home) -> dict[str, str]:
    """Of a firm in the largest group."""
    with read_warehouse(home) as db:
        ico, name, nace = db.execute("""SELECT max(ico), arg_max(name, ico), nace[:3] FROM companies
            GROUP BY ALL ORDER BY count(*) DESC, 1""").fetchone()
    condition = "where=roa > 0.1 and debt_ratio < 0.5"
    return {
        "the first page": "/",
        "a search": f"/?q={name.split()[0]}",
        "the screener, one sector": f"/screen?nace={nace}&{condition}",
        "the screener, all firms, page 2": f"/screen?{condition}&sort=-roa&page=2",
        "the screener, one sector, by percentile": f"/screen?nace={nace}&where=percentile(roa) > 75",
        "the screener, all firms, by percentile": "/screen?where=percentile(roa) > 75",
        "a firm": f"/firms/{ico}",
        "a sector": f"/sectors/{nace}",
    }


def _seconds(address: str) -> float:
    started = time.monotonic()
    requests.get(address, timeout=600, proxies={"http": ""}).raise_for_status()
    return time.monotonic() - started


def _times(home: Home) -> dict[str, float]:
    command = [sys.executable, "-m", "pipelines", "serve", "--port", "0", "--no-browser"]
    environment = os.environ | {"ROZVAHA_HOME": str(home.folder)}
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as server:
        try:
            site = re.search(r"http://[\d.:]+", server.stdout.readline())[0]
            return {what: min(_seconds(site + path) for _ in range(_TRIES)) for what, path in _pages(home).items()}
        finally:
            server.terminate()


def main() -> None:
    (wanted,) = sys.argv[1:] or ["100000"]
    with tempfile.TemporaryDirectory() as folder:
        large = _built(Path(folder, "large"), int(wanted)) if wanted.isdecimal() else Home(Path(wanted).absolute())
        small = _times(_built(Path(folder, "small"), _SMALL))
        for what, seconds in _times(large).items():
            print(f"{what}: {seconds:.2f} s, {seconds / small[what]:.1f} times as long as with {_SMALL} firms")


if __name__ == "__main__":
    main()
