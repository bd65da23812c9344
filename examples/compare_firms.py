"""Three pallet makers side by side. Run it with `python examples/compare_firms.py`; it needs no network."""

from pathlib import Path

import rozvaha

data = rozvaha.open("rozvaha-example")
data.ingest(Path(__file__).with_name("pallet_makers.csv"))

print("One firm's figures, in crowns. The table has no equity, so that is unknown:")
print(data.financials(ico="26859203")[["year", "total_assets", "sales", "equity"]])

print("\nThe IN05 index of each firm:")
indicators = data.indicators(nace="16.2", years="2019-2021")
print(indicators[indicators.indicator == "in05"].pivot(index="ico", columns="year", values="value").round(2))

print("\nTheir ranks by return on assets in 2021:")
ranks = data.sql(
    """SELECT rank, name, value FROM rankings JOIN companies USING (ico)
    WHERE rankings.nace = ? AND year = ? AND size_class = 'all' AND indicator = 'roa' ORDER BY rank""",
    ["162", 2021],
)
print(ranks)

data.export(data.path / "sector.xlsx", nace="16.2")
