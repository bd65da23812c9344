"""The tables that steps hand each other and no other package sees."""

from models.tables.table import Column, Table

# Temporary, and for one batch of NACE groups at a time unless they say otherwise.
WORK_FIRMS = Table("work_firms", "Every firm of store.companies, with its `section` and its `part`, such as C162")
WORK_FIGURES = Table("work_figures", "The batch's rows of store.figures, with their periods settled")
WORK_LATEST_FILED = Table(
    "work_latest_filed", "For each year, framework, statement and column, the latest filing's set"
)
WORK_YEARS = Table("work_years", "For each firm, year and framework: its period and currency, and whether it stands")
WORK_SOURCES = Table("work_sources", "As analysis.sources, with each set's document, statement and column")
WORK_CROSS_CHECKS = Table(
    "work_cross_checks", "What the neighbouring filing shows of a set's item: suspect, confirmed or restated"
)
WORK_YEAR_FIGURES = Table("work_year_figures", "Each year's figures, and those it is compared with, with their notes")
WORK_RATES = Table("work_rates", "The closing and the mean exchange rate of each period that is not in crowns")
WORK_TESTED_FIRMS = Table("work_tested_firms", "Every firm with a known outcome, and a number for it")
WORK_TESTED_YEARS = Table("work_tested_years", "All their years that may be tested, with the outcome at each horizon")
WORK_TESTED_MEMBERS = Table("work_tested_members", "Each such firm once for each sector that it is in, and for all")
WORK_TESTED_SECTORS = Table("work_tested_sectors", "The sectors that must be tested again, and a number for each")

# Kept in the warehouse from build to build.
RECIPE = Table("analysis.recipe", "A hash of the code, settings and rates of the last build that was finished")
INPUT_CHECKSUMS = Table("analysis.input_checksums", "Of each NACE group's inputs at the last build")
YEAR_CHECKSUMS = Table("analysis.year_checksums", "Of what was compared in each section and year at the last build")
TESTED_CHECKSUMS = Table(
    "analysis.tested_checksums",
    "Of what each sector's rows of model_backtest were made from",
    (Column("nace", "VARCHAR", "As there"), Column("checksum", "HUGEINT", "Of its firms' outcomes and inputs")),
)
INDICATOR_ROWS = Table("analysis.indicator_rows", "analysis.indicators, with numbers in place of names and notes")
INDICATOR_NOTES = Table("analysis.indicator_notes", "Each note that occurs, by the key that indicator_rows has")
RANKED_FIRM_YEARS = Table(
    "analysis.ranked_firm_years", "A number for each firm's year, with its sectors and size class"
)
YEAR_FACTS = Table("analysis.year_facts", "Each firm's year with its verdict, and all that findings are drawn from")
RANK_COUNTS = Table("analysis.rank_counts", "By that number and indicator: how many firms of each cell are below it")
