"""Statements as rows of cells, and those as Word documents, web pages and LibreOffice's formats."""

import io
import shutil
import subprocess
from html import escape

import docx

from models.forms import FORMS
from models.statement import Column, Kind

TITLES = {Kind.ASSETS: "ROZVAHA", Kind.INCOME: "VÝKAZ ZISKU A ZTRÁTY", Kind.CASH_FLOW: "PŘEHLED O PENĚŽNÍCH TOCÍCH"}
_HEADINGS = {
    Kind.ASSETS: [
        ["Označení\na", "AKTIVA\nb", "Číslo\nřádku\nc", "Běžné účetní období", None, None, "Minulé úč. období"],
        ["", "", "", "Brutto\n1", "Korekce\n2", "Netto\n3", "Netto\n4"],
    ],
    Kind.LIABILITIES: [
        ["Označení\na", "PASIVA\nb", "Číslo\nřádku\nc", "Stav v běžném účet. období", "Stav v minulém účetním období"],
        ["", "", "", "5", "6"],
    ],
}
_OF_FLOWS = [
    ["Označení", "TEXT", "Číslo řádku", "Skutečnost v účetním období", None],
    ["", "", "", "běžném", "minulém"],
    ["a", "b", "c", "1", "2"],
]


def form_rows(statement):
    """With the form's own headings. None is a cell that is merged into the one before it."""
    columns = list(Column) if statement.kind is Kind.ASSETS else [Column.CURRENT, Column.PRIOR]
    rows = list(_HEADINGS.get(statement.kind, _OF_FLOWS))
    for number, row in enumerate(statement.rows, start=1):
        if any(row.amounts.values()):
            amounts = [f"{int(row.amounts.get(column, 0)):,}".replace(",", " ") for column in columns]
            rows.append([row.marking, FORMS[statement.form].by_key[row.key].label, f"{number:02}", *amounts])
    return rows


def form_parts(statements, head):
    """Paragraphs and tables. `head` are the lines under each title."""
    parts = []
    for statement in statements:
        parts += [TITLES[statement.kind], *head] if statement.kind in TITLES else [""]
        parts.append(form_rows(statement))
    return parts


def _spans(row):
    starts = [at for at, cell in enumerate(row) if cell is not None]
    return [(start, end - start, row[start]) for start, end in zip(starts, [*starts[1:], len(row)], strict=True)]


def as_docx(parts, header=""):
    document, file = docx.Document(), io.BytesIO()
    document.sections[0].header.paragraphs[0].text = header
    for part in parts:
        if isinstance(part, str):
            document.add_paragraph(part)
            continue
        table = document.add_table(0, max(map(len, part)))
        for row in part:
            cells = table.add_row().cells
            for start, span, text in _spans(row):
                (cells[start].merge(cells[start + span - 1]) if span > 1 else cells[start]).text = text
    document.save(file)
    return file.getvalue()


def as_xhtml(parts):
    def cells(row):
        texts = ((span, escape(text).replace("\n", "<br/>").replace(" 0", "&nbsp;0")) for _, span, text in _spans(row))
        return "".join(f'<td colspan="{span}"><span>{text}</span></td>' for span, text in texts)

    body = "\n".join(
        f"<p>{escape(part)}</p>"
        if isinstance(part, str)
        else f"<table>{''.join(f'<tr>{cells(row)}</tr>' for row in part)}</table>"
        for part in parts
    )
    start = '<?xml version="1.0"?><html xmlns="http://www.w3.org/1999/xhtml"><head><title/></head>'
    return f"{start}<body>{body}</body></html>".encode()


def converted(paths, suffix, folder):
    assert shutil.which("soffice"), "This test needs LibreOffice Calc: apt-get install libreoffice-calc"
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", suffix, "--outdir", folder / suffix, *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=180)
    return {path.stem: (folder / suffix / f"{path.stem}.{suffix}").read_bytes() for path in paths}
