"""Which rows a firm's calculating sheets have, and the warehouse's values for them."""

import ast
from collections import defaultdict
from collections.abc import Callable, Iterable

from models.indicator import Indicator
from models.items import ITEMS, UNSCALED_ITEMS
from models.messages.notes import Note
from pipelines.reports.outline import PLACES, Place
from pipelines.reports.subject import Subject
from pipelines.reports.workbook.calculating.figures import Figures
from pipelines.reports.workbook.calculating.grid import SCALES, Block, Cell, Row, Sheet, Year
from pipelines.reports.workbook.calculating.words import Words
from transform.indicators.declarations import components_of
from transform.indicators.formulas.evaluation import names_beneath, needs_a_sector
from transform.indicators.formulas.expression import Lag, parse_formula
from transform.indicators.formulas.spreadsheet import Translator
from transform.indicators.formulas.spreadsheet_parts import Part, calculated_cell
from transform.indicators.parameters import MAY_BE_MISSING, PARAMETERS

_DU_PONT_FACTORS = ("ros", "asset_turnover", "leverage", "roe")
_RATES = ("tax_rate", "risk_free_rate", "default_interest_rate", "minimum_business_premium")
_TOTALS = {"assets": "total_assets", "liabilities": "total_assets", "income": "revenues"}  # of vertical analysis


class Layout:
    def __init__(self, subject: Subject, figures: Figures) -> None:
        self.subject, self.figures, self.catalogue, self.say = subject, figures, figures.catalogue, subject.language
        self.words = Words(self.say, self.catalogue)
        self._indicators = {each.name: each for each in self.catalogue.indicators}
        self._placed: set[str] = set()
        self._values: dict[str, dict[int, Cell]] = defaultdict(dict)
        self._zones: dict[str, dict[int, Cell]] = defaultdict(dict)
        for row in subject.query("SELECT indicator, year, value, zone, in_panel FROM chosen_values"):
            is_doubtful = row["value"] is not None and not row["in_panel"]
            self._values[row["indicator"]][row["year"]] = Cell(row["value"], None, is_doubtful)
            self._zones[row["indicator"]][row["year"]] = Cell(self.say.term(row["zone"]) or None, None, is_doubtful)

    def sheets(self) -> list[Sheet]:
        results = [self._ratios(), self._du_pont(), self._models()]
        live = [name for name in self._placed if not needs_a_sector(name, self.catalogue)]
        used = names_beneath([*live, "revenues"], self.catalogue) | {"revenues", "total_assets"}
        items = used | self.figures.items_with(self.subject.years, zeros=False)
        analysed = items & self.figures.items_with(self.subject.years, zeros=True)
        sheets = [self._statements(items), *self._changes_and_shares(analysed), *results, self._workings(used)]
        return [sheet for sheet in sheets if sheet.blocks]

    def _sheet(self, name: str, about: str, blocks: Iterable[Block]) -> Sheet:
        return Sheet(name, about, [block for block in blocks if block.rows], [*map(Year, self.subject.years)])

    def _by_statement(self, items: set[str], row: Callable[[str], Row]) -> list[Block]:
        say = self.say
        titles = {
            "assets": say("Balance sheet: assets"),
            "liabilities": say("Balance sheet: equity and liabilities"),
            "income": say("Profit and loss account"),
            "cash_flow": say("Statement of cash flows"),
            "equity_changes": say("Statement of changes in equity"),
            "": say("Outside the statements"),
        }
        return [
            Block(title, [row(name) for name, item in ITEMS.items() if name in items and item.statement == statement])
            for statement, title in titles.items()
        ]

    def _statements(self, items: set[str]) -> Sheet:
        def row(item: str) -> Row:
            return Row("input", item, self.say.item(item), self._unit(item), PLACES[item])

        about = self.say(
            "Change a blue figure, and the sheets of formulas follow. Totals are as filed, not sums: change them too."
        )
        return self._sheet(self.say("Statements"), about, self._by_statement(items, row))

    def _of_items(self, items: set[str], source: str, column: str, formula: str, unit: str) -> list[Block]:
        """`column` of the view `source` is what `formula` gives for an item."""
        stored: dict[str, dict[int, Cell]] = defaultdict(dict)
        doubts = f"'{Note.SUSPECT_INPUT.code}|{Note.YEAR_BEFORE_IN_DOUBT.code}'"
        query = f"SELECT item, year, {column}, regexp_matches(note_codes, {doubts}) FROM {source}"
        for item, year, value, is_doubtful in self.subject.db.execute(query).fetchall():
            stored[item][year] = Cell(value, None, value is not None and bool(is_doubtful))

        def row(item: str) -> Row:
            node = parse_formula(formula.format(item=item, total=_TOTALS.get(ITEMS[item].statement)))
            return Row("of item", item, self.say.item(item), unit, PLACES[item], node, stored=stored[item])

        return self._by_statement(items, row)

    def _changes_and_shares(self, items: set[str]) -> list[Sheet]:
        say, db = self.say, self.subject.db
        for view in ("horizontal_analysis", "vertical_analysis"):
            db.execute(f"CREATE OR REPLACE TEMP TABLE chosen_{view} AS FROM {view} WHERE {self.figures.of_the_firm}")
        changing = {item for item in items if ITEMS[item].statement}
        shared = {item for item in items if ITEMS[item].statement in _TOTALS}
        changes, relative = "chosen_horizontal_analysis", "change({item}) / abs(prior({item}))"
        return [
            self._sheet(
                say("Horizontal, absolute"),
                say("Each figure less that of the year before, as the same filing prints it."),
                self._of_items(changing, changes, "change", "change({item})", "amount"),
            ),
            self._sheet(
                say("Horizontal, relative"),
                say("The change over the absolute value of the year before, as the same filing prints it."),
                self._of_items(changing, changes, "relative_change", relative, "percent"),
            ),
            self._sheet(
                say("Vertical"),
                say("Shares of total assets; in profit and loss, of all revenues, or of sales if those are unknown."),
                self._of_items(shared, "chosen_vertical_analysis", "share", "{item} / {total}", "percent"),
            ),
        ]

    def _unit(self, name: str) -> str:
        if name in ITEMS:
            return "count" if name in UNSCALED_ITEMS else "amount"
        if name in PARAMETERS:
            return "rate" if name in _RATES else "count"
        if name in self._indicators:
            return self._indicators[name].shown_unit

        def cell(name: str, _: Lag) -> Part:
            return calculated_cell("A1", SCALES.get(self._unit(name), 0))

        term = Translator(cell, self.catalogue.assumptions.window).part(self._formula(name))
        return "amount" if term.scale == SCALES["amount"] else "rate"

    def _formula(self, name: str) -> ast.expr:
        return parse_formula(self.catalogue.by_name[name].formula)

    def _rows(self, name: str, place: Place | None = None, *, with_zone: bool = True) -> list[Row]:
        """An indicator or a term is calculated where it first stands."""
        label, unit, node = self.words.label(name), self._unit(name), self._formula(name)
        is_fixed = needs_a_sector(name, self.catalogue)
        row = Row("declared", name, label, unit, place or Place(), node, self.words.formula(node), self._values[name])
        if is_fixed:
            row.kind, row.words = "fixed", self.say("A plain value, as it needs the figures of the sector.")
        elif name in self._placed:
            row.kind = "link"
        self._placed.add(name)
        if not (with_zone and (indicator := self._indicators.get(name)) and indicator.bands):
            return [row]
        zones = self.words.zones(indicator)
        return [row, Row("zone", name, self.say("Zone"), "zone", Place(indent=1), None, zones, self._zones[name])]

    def _shown(self, group: str) -> list[Indicator]:
        """What has no value stays, as the missing figures can be typed in; but not what only suits listed firms."""

        def is_shown(indicator: Indicator) -> bool:
            if any(cell.value is not None for cell in self._values[indicator.name].values()) or group == "own":
                return True
            is_for_listed = "shares" in names_beneath([indicator.name], self.catalogue)
            return not is_for_listed and not needs_a_sector(indicator.name, self.catalogue)

        return [each for each in self.catalogue.indicators if each.group == group and is_shown(each)]

    def _group(self, group: str, title: str) -> Block:
        return Block(title, [row for each in self._shown(group) for row in self._rows(each.name)])

    def _ratios(self) -> Sheet:
        say = self.say
        titles = {
            "funds": say("Funds and levels of profit"),
            "profitability": say("Profitability ratios"),
            "liquidity": say("Liquidity ratios"),
            "activity": say("Activity ratios"),
            "debt": say("Debt ratios"),
            "per share": say("Market ratios"),
            "growth": say("Rates of growth"),
            "cash flow": say("Cash flow by activity"),
            "own": say("Your own indicators"),
        }
        about = say("Δ is the change from the year before, and [t−1] that year's value, as the same filing prints it.")
        return self._sheet(say("Ratios"), about, [self._group(*each) for each in titles.items()])

    def _du_pont(self) -> Sheet:
        say = self.say
        factors = [row for name in _DU_PONT_FACTORS for row in self._rows(name, Place(is_total=name == "roe"))]
        changes = [row for each in self._shown("Du Pont") for row in self._rows(each.name, Place(indent=1))]
        blocks = [Block(say("ROE, its factors and what changed it"), factors + changes)]
        about = say(
            "ROE is return on sales × asset turnover × leverage. Each method splits its change among the three."
        )
        return self._sheet("Du Pont", about, blocks)

    def _models(self) -> Sheet:
        blocks = []
        for model in (*self._shown("models"), *self._shown("graded models")):
            names = () if needs_a_sector(model.name, self.catalogue) else components_of(model, self.catalogue)
            rows = [row for name in names for row in self._rows(name, Place(indent=1), with_zone=False)]
            blocks.append(Block(self.words.label(model.name), [*rows, *self._rows(model.name, Place(is_total=True))]))
        return self._sheet(self.say("Models"), self.say("Each model's components, its score and its zone."), blocks)

    def _workings(self, used: set[str]) -> Sheet:
        say = self.say
        settings = [
            Row("input" if name in MAY_BE_MISSING else "setting", name, self.words.label(name), self._unit(name))
            for name in sorted(PARAMETERS, key=lambda name: name in MAY_BE_MISSING)
            if name in used and name != "window"
        ]
        unplaced = [name for name in self.catalogue.by_name if name in used - self._placed]
        terms = [row for name in unplaced for row in self._rows(name, with_zone=False)]
        blocks = [Block(say("Settings"), settings), Block(say("Parts that formulas share"), terms)]
        about = say("A setting with one value holds for all years.")
        return self._sheet(say("Workings"), about, blocks)
