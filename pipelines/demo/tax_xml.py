"""Statements written as the tax office's XML."""

from xml.etree.ElementTree import Element, SubElement, tostring

from models.forms import FORMS
from models.statement import Column, Kind, Statement

_NET = {Column.CURRENT: "kc_sled", Column.PRIOR: "kc_min"}
_RECORDS = {
    Kind.ASSETS: ("VetaUA", dict(zip(Column, ("kc_brutto", "kc_korekce", "kc_netto", "kc_netto_min"), strict=True))),
    Kind.LIABILITIES: ("VetaUD", _NET),
    Kind.INCOME: ("VetaUB", _NET),
}


def write_tax_xml(statements: list[Statement]) -> bytes:
    header = statements[0].header
    assert header.period is not None
    start, end = (f"{day.day}.{day.month}.{day.year}" for day in (header.period.start, header.period.end))
    root = Element("UcetniZaverka")
    unit = "M" if header.unit == 1_000_000 else "T"
    SubElement(root, "VetaD", zdobd_od=start, d_uv=end, uz_rad=unit, uv_vyhl="500", uv_mena=header.currency or "CZK")
    for statement in statements:
        record, names = _RECORDS[statement.kind]
        if statement.form.startswith("function"):
            record = "VetaUE"
        for row in statement.rows:
            if not any(row.amounts.values()):
                continue
            amounts = {names[column]: str(amount) for column, amount in row.amounts.items() if amount}
            code = FORMS[statement.form].by_key[row.key].xml_code
            SubElement(root, record, amounts, c_radku=code)
    return bytes(tostring(root, encoding="utf-8", xml_declaration=True))
