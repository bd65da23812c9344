"""The stand-in register's firms, and the pages and answers that describe them."""

from dataclasses import dataclass, field
from datetime import date
from html import escape

from models.insolvency import Case

EXPIRED = "<h1>Nenalezeno</h1><h2>Neplatný odkaz</h2>"


@dataclass
class MadeUpFiling:
    types: list[str]
    files: dict[str, bytes]
    received: date
    note: str = ""


@dataclass
class MadeUpFirm:
    ico: str
    name: str
    nace: str = "16240"
    region: str = "Jihomoravský kraj"
    legal_form: str = "112"
    staff_category: str = "000"
    dissolved: bool = False
    filings: list[MadeUpFiling] = field(default_factory=list)
    cases: list[Case] = field(default_factory=list)  # in the insolvency register

    def filing_number(self, serial: int) -> str:
        return f"C\xa0{self.ico[-5:]}/SL{serial}/KSBR"


def page(body: str) -> bytes:
    return f'<!DOCTYPE html><html lang="cs"><meta charset="utf-8"><body>{body}</body></html>'.encode()


def search_page(firm: MadeUpFirm | None) -> str:
    if not firm:
        return "<h2>Počet nalezených subjektů: <span>0</span></h2>"
    return f"""<h2>Počet nalezených subjektů: <span>1</span></h2><ol><li class="result"><table>
        <tr><th>Název subjektu:</th><td>{escape(firm.name)}</td><th>IČO:</th><td>{firm.ico}</td></tr></table>
        <a href="./vypis-sl-firma?subjektId=7{firm.ico}">Sbírka listin</a></li></ol>"""


def _list_row(firm: MadeUpFirm, serial: int, filing: MadeUpFiling) -> str:
    link = f"./vypis-sl-detail?dokument={serial}&amp;subjektId=7{firm.ico}&amp;spis=1"
    types = ", ".join(f'<span class="symbol">{escape(kind)}</span>' for kind in filing.types)
    day = f"{filing.received.day}.{filing.received.month}.{filing.received.year}"
    number, kinds = f'<a href="{link}">{firm.filing_number(serial)}</a>', f"{types} {escape(filing.note)}"
    cells = (number, kinds, "", day, day, "1", "")
    return "<tr>" + "".join(f"<td>{cell}</td>" for cell in cells) + "</tr>"


def list_page(firm: MadeUpFirm) -> str:
    rows = [_list_row(firm, serial, filing) for serial, filing in enumerate(firm.filings, start=1)]
    heading = "<thead><tr><th>Číslo listiny</th><th>Typ listiny</th></tr></thead>"
    return f'<h2>Přehled listin</h2><table class="list">{heading}<tbody>{"".join(reversed(rows))}</tbody></table>'


def detail_page(firm: MadeUpFirm, serial: int, tokens: dict[str, str]) -> str:
    files = firm.filings[serial - 1].files
    links = "".join(
        f'<a href="/ias/content/download?id={tokens[name]}">{escape(name)} ({len(content) // 1024} kB)</a>'
        for name, content in files.items()
    )
    return f"<table><tr><th>Značka:</th><td>{firm.filing_number(serial)}</td></tr><tr><td>{links}</td></tr></table>"


def ares_answer(firm: MadeUpFirm) -> dict[str, object]:
    record = {
        "ico": firm.ico,
        "obchodniJmeno": firm.name,
        "sidlo": {"nazevKraje": firm.region},
        "pravniForma": firm.legal_form,
        "statistickeUdaje": {"kategoriePoctuPracovniku": firm.staff_category},
        "primarniZaznam": True,
        "czNacePrevazujici": firm.nace,
        "czNacePrevazujici2008": firm.nace,
    }
    return {"icoId": firm.ico, "zaznamy": [record]}
