"""Whether a reading of statements can be trusted, whether it is complete, and which of two readings is better."""

from extract.checks.sums import Sum, all_sums
from extract.pages.document import PageText
from extract.readers.paged.all_statements import first_page_of, pages_of, share_a_table
from models.forms import FORMS
from models.statement import Kind, Statement

_FAILING_SUMS_OF_MISCODED_TEXT = 6  # at least so many, and at least half of all

# What each thing adds to the score of a reading.
_EXACT_SUM = 1
_ROUNDED_SUM = 0.9  # a little less, as the difference may be a misread last digit
_FAILING_SUM = -1
_KNOWN_PERIOD = 1


def _binding_sums(statement: Statement) -> list[Sum]:
    """Without those of zeros, which prove nothing."""
    return [each for each in all_sums([statement]) if each.binding and any(cell.amount for cell in each.cells)]


def is_text_layer_reliable(statement: Statement, pages: list[PageText]) -> bool:
    if all(pages[number - 1].is_exact for number in pages_of(statement)):
        return True
    sums = _binding_sums(statement)
    if any(pages[number - 1].is_picture for number in pages_of(statement)):
        # A scanner's own text can be wrong in any digit.
        has_header = bool(statement.header.period_end and statement.header.unit)
        has_unknown_rows = statement.form in FORMS and not all(row.key for row in statement.rows)
        adds_up_exactly = bool(sums) and not any(each.difference for each in sums)
        return has_header and adds_up_exactly and not has_unknown_rows
    # A program's text is exact, and its few failing sums are the issuer's; most fail if its digits are miscoded.
    failing = [each for each in sums if not each.holds]
    return len(failing) < max(_FAILING_SUMS_OF_MISCODED_TEXT, len(sums) / 2)


def _score_of_sum(each: Sum) -> float:
    if not each.difference:
        return _EXACT_SUM
    return _ROUNDED_SUM if each.holds else _FAILING_SUM


def _score(statement: Statement) -> float:
    score = sum(_score_of_sum(each) for each in _binding_sums(statement))
    if statement.header.period_end:
        score += _KNOWN_PERIOD
    return score


def better_of(from_text: list[Statement], from_scans: list[Statement]) -> list[Statement]:
    """One reading of each statement. In a tie the text layer wins."""
    chosen = []
    for scanned in from_scans:
        of_the_table = [statement for statement in from_text if share_a_table(statement, scanned)]
        of_the_firm = [statement for statement in of_the_table if statement.header.ico == scanned.header.ico]
        rivals = of_the_firm or of_the_table
        from_text = [statement for statement in from_text if not any(statement is rival for rival in rivals)]
        chosen.append(max([*rivals, scanned], key=_score))
    return sorted(chosen + from_text, key=first_page_of)


def _last_line(statement: Statement) -> str:
    if statement.kind is Kind.CASH_FLOW:
        return "R."
    has_turnover = statement.form in FORMS and "net_turnover" in FORMS[statement.form].by_key
    return "net_turnover" if has_turnover else "net_result"


def _lacks_its_last_line(statement: Statement) -> bool:
    """It may stand alone on the next page, whose preview cannot tell it from the notes."""
    if statement.kind not in (Kind.INCOME, Kind.CASH_FLOW) or statement.header.ifrs:
        return False
    last = _last_line(statement)
    return not any(row.key == last for row in statement.rows)


def _lacks_its_last_detail(statement: Statement) -> bool:
    """A full balance sheet that ends in a subtotal, such as accruals, may have its parts overleaf, and no sum tells."""
    form, keys = FORMS.get(statement.form), [row.key for row in statement.rows if row.key]
    if not (form and keys and statement.is_balance):
        return False
    is_full = any(form.by_key[key].extent == "P" for key in keys)
    return is_full and keys[-1] in form.sums.keys() - {"total"} and any(statement.rows[-1].amounts.values())


def lacks_a_part(statements: list[Statement]) -> bool:
    kinds = {statement.kind for statement in statements}
    if not {Kind.ASSETS, Kind.LIABILITIES} <= kinds:  # small firms need not publish their profit and loss
        return True
    has_a_gap = any(each.total.row.key == "total" and not each.holds for each in all_sums(statements))
    return has_a_gap or any(_lacks_its_last_line(each) or _lacks_its_last_detail(each) for each in statements)
