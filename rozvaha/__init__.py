"""Czech companies' financial statements as pandas DataFrames.

    import rozvaha

    rows = rozvaha.parse("vykazy.pdf")
    data = rozvaha.open("rozvaha-data")
    data.ingest("filings/", nace="16.2")
    data.financials(ico="26859203")

Progress and warnings are written to `sys.stderr`. Every fault is a `rozvaha.Error`.
"""

from rozvaha._api import DataFolder, open, parse
from rozvaha._error import Error

__all__ = ["DataFolder", "Error", "open", "parse"]
