"""The stand-in insolvency register's answers."""

from collections.abc import Iterable, Mapping
from xml.sax.saxutils import escape

from models.insolvency import Case

Fields = Mapping[str, object]


def _element(name: str, fields: Fields) -> str:
    children = (f"<{key}>{escape(str(value))}</{key}>" for key, value in fields.items() if value is not None)
    return f"<{name}>{''.join(children)}</{name}>"


def envelope(body: str) -> bytes:
    namespace = "http://schemas.xmlsoap.org/soap/envelope/"
    return f'<s:Envelope xmlns:s="{namespace}"><s:Body>{body}</s:Body></s:Envelope>'.encode()


def row_of(ico: str, name: str, case: Case) -> dict[str, object]:
    senate, kind, serial, year = case.number.replace("/", " ").split()
    return {
        "ic": ico, "cisloSenatu": senate, "druhVec": kind, "bcVec": serial, "rocnik": year,
        "nazevOrganizace": "Smyšlený soud", "nazevOsoby": name, "ulice": "Smyšlená",
        "druhStavKonkursu": case.state, "urlDetailRizeni": case.url,
        "datumPmZahajeniUpadku": case.declared and f"{case.declared}Z",
        "datumPmUkonceniUpadku": case.ended and f"{case.ended}Z",
    }  # fmt: skip


def answer(rows: Iterable[Fields], status: Fields | None = None) -> bytes:
    data = [_element("data", row) for row in rows]
    if status is None:
        status = {"pocetVysledku": len(data)} if data else {"kodChyby": "WS2"}
    name, content = "t:getIsirWsCuzkDataResponse", "".join([*data, _element("stav", status)])
    return envelope(f'<{name} xmlns:t="http://isirws.cca.cz/types/">{content}</{name}>')
