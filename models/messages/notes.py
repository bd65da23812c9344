"""Every note on a row, a figure or an indicator, with its English. Its code is its name in lower case.

After a colon, a placeholder says how its value is put into words: `items` are names of standard items, alone or in a
formula, and a `term` is translated as a whole.
"""

from enum import Enum, unique

from models.messages.message import Message


@unique
class Note(Enum):
    # A text that is declared beside a formula or a form's line. The user's own stays as it was written.
    DECLARED = "{text:term}"

    # Why a printed row is suspect.
    SUM_FAILS = "{sum:term} ({column:term}): {printed} is printed, the rest gives {computed}"
    YEARS_SWAPPED = "{sum:term}: they agree only with the years swapped"
    MORE_DIGITS = "{column:term}: more digits stand beside the amount"
    SCAN_UNCLEAR = "{column:term}: the scan is unclear, and no exact sum proves it"
    SIGN_IN_DOUBT = "{column:term}: it adds up an amount whose sign is in doubt"
    NO_SUM_PROVES = "{column:term}: no sum takes in this amount, so it may be misplaced"
    XML_ROW_TWICE = "the XML gives this row twice, with different amounts"
    XML_CODE_UNCONFIRMED = "this row code is unconfirmed, and no sum proves it"

    # On a figure.
    CORRECTED = "{item:items} was corrected: {reason}"
    RESTATED = "compared with the year before as this filing restates it"
    OTHER_UNIT = "a neighbouring filing prints the same amounts in another unit"
    NEXT_FILING_DIFFERS = "the next filing prints it one digit differently, so the scan may be misread"
    LAST_FILING_DIFFERS = "the filing before prints it one digit differently, so the scan may be misread"
    SIDES_DIFFER = "assets and liabilities come from different filings, and their totals differ"
    RESULTS_DIFFER = (
        "the balance sheet and the profit and loss statement come from different filings, and their results differ"
    )

    # Which inputs are unknown, and the reasons.
    UNKNOWN = "unknown: {items:items} ({reason})"
    UNKNOWN_YEAR_BEFORE = "unknown: {items:items} of the year before ({reason})"
    UNKNOWN_EARLIER = "unknown: {items:items} of {years} years before ({reason})"
    NO_FIGURES = "no figures for this year"
    NO_COMPARABLE_FIGURES = "no figures for that year, or none in this currency"
    NOT_SHOWN = "not shown in the filed statement"
    NOT_IN_TABLE = "not in the ingested table"
    NOT_ANYWHERE = "not in any statement or table"
    ONLY_FROM_A_TABLE = "no statement holds it, so it must come from a table"
    NO_BALANCE_SHEET = "no balance sheet"
    NO_INCOME_STATEMENT = "no profit and loss statement"
    NO_CASH_FLOW_STATEMENT = "no cash flow statement"
    NO_EQUITY_STATEMENT = "no statement of changes in equity"

    # Why a formula has no value.
    ZERO_DENOMINATOR = "the denominator ({part}) is zero"
    NOT_POSITIVE = "{part} is not positive"
    PART = "{formula:items}"
    PART_OF_AN_EARLIER_YEAR = "{formula:items} of an earlier year"
    TOO_FEW_YEARS = "it is known for fewer than {years} years"
    NO_SECTOR = "the firm has no sector"
    TOO_FEW_FIRMS = "fewer than {firms} firms of the sector can be compared, too few to judge by"
    KEPT_OUT_OF_PANEL = "the firm's {indicator} is kept out of the panel"
    NO_TAX_RATE = "there is no tax rate for this year; set it under [tax_rate] in the settings"
    NO_RISK_FREE_RATE = "there is no risk-free rate for this year; set it under [risk_free_rate] in the settings"
    NO_EXCHANGE_RATE = "there is no exchange rate for this year; set it under [exchange_rates] in the settings"
    NO_VALUE = "the formula has no value for these figures"

    # Why a value is approximate, or is not compared.
    SUSPECT_INPUT = "rests on a suspect amount"
    ODD_PERIOD = "the period is not twelve months"
    ODD_PERIOD_YEAR_BEFORE = "the period of the year before is not twelve months"
    ODD_PERIOD_EARLIER = "the period of {years} years before is not twelve months"
    UNKNOWN_LENGTH = "the period is of unknown length"
    UNKNOWN_LENGTH_YEAR_BEFORE = "the period of the year before is of unknown length"
    UNKNOWN_LENGTH_EARLIER = "the period of {years} years before is of unknown length"
    OTHER_YEAR_END = "the periods compared end in different months"
    OTHER_FRAMEWORK = "compares a year under IFRS with one under Czech rules"
    NEGATIVE_CASH = "cash is negative (an overdraft booked as an asset)"
    NEGATIVE_CURRENT_ASSETS = "current assets are negative"
    WINDOW_INCOMPLETE = "it is known for fewer than all {years} years of the window"
    THIN_PANEL = "fewer than {firms} firms of the sector are compared"
    MISPRINTED_WEIGHTS = "the sector's published weights hold a misprint, so the whole economy's are used"
    NO_BUSINESS_PREMIUM = (
        "the sector's minimum business premium is taken as 0, which understates the cost of capital: "
        "set it under [minimum_business_premium] in the settings"
    )

    # In a report only.
    NEGLIGIBLE_DIVISOR = "the denominator ({item:items}) is negligible, so the ratio means nothing"
    PREMIUM_TAKEN_AS_ZERO = "the sector's minimum business premium is taken as 0, which understates the cost of capital"

    # In horizontal and vertical analysis.
    TOTAL_UNKNOWN = "the total is unknown"
    TOTAL_ZERO = "the total is zero"
    SALES_FOR_REVENUES = "sales stand in for total revenues"
    YEAR_BEFORE_IN_DOUBT = "the year before is in doubt"
    YEAR_BEFORE_UNKNOWN = "the year before is unknown"
    YEAR_BEFORE_ZERO = "the year before is zero"
    UNLIKE_LENGTHS = "the periods compared are not both twelve months"
    BASE_YEAR_UNKNOWN = "the base year is unknown"
    BASE_YEAR_ZERO = "the base year is zero"

    @property
    def code(self) -> str:
        return self.name.lower()

    def of(self, **values: str | int | Message) -> Message:
        return Message(self.code, values)
