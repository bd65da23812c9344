"""The stand-in's statistical register, code list, portal and national bank."""

import csv
import hashlib
import io
import json

from models.firm_filter import regions
from models.text import fold
from pipelines.demo.register import Response

_COLUMNS = ["ICO", "OKRESLAU", "DDATVZN", "DDATZAN", "FORMA", "KATPO", "NACE", "NACE2025", "FIRMA", "TEXTADR"]


def dump(firms):
    file, codes = io.StringIO(), {name: code for code, name in regions().items()}
    writer = csv.writer(file)
    writer.writerow(_COLUMNS)
    for firm in firms:
        ended, nace_2025 = ("2024-03-01", "") if firm.dissolved else ("", firm.nace.replace("1629", "1628"))
        facts = (firm.legal_form, firm.staff_category, firm.nace, nace_2025, firm.name)
        writer.writerow([firm.ico, f"{codes[firm.region]}1", "2001-01-01", ended, *facts, f"Domov {firm.ico},\nBrno"])
    return file.getvalue().encode()


def dump_response(firms, request):
    body = dump(firms)
    version = hashlib.sha256(body).hexdigest()[:8]
    if request.headers.get("If-Range") == version:
        start, size = int(request.headers["Range"][6:-1]), len(body)
        if start >= size:
            return Response(b"", 416, {"Content-Range": f"bytes */{size}"})
        return Response(body[start:], 206, {"ETag": version, "Content-Range": f"bytes {start}-{size - 1}/{size}"})
    return Response(body, headers={"ETag": version})


def _portal_list(firm):
    entries = [
        {
            "cislolistiny": firm.filing_number(serial),
            "typlistiny": f"{', '.join(filing.types)} {filing.note}",
            "zalozenodosl": f"{filing.received:%d-%m-%Y}",
            "detail": [
                {"obsah": {"digitalnipodoba": {"documentid": f"{firm.ico}-{serial}-{at}", "nazev": name}}}
                for at, name in enumerate(filing.files)
            ],
        }
        for serial, filing in enumerate(firm.filings, start=1)
    ]
    return {"status": "OK", "vysledekdetail": {"prehledlistin": entries}}


def _as_json(answer, status=200):
    return Response(json.dumps(answer).encode(), status)


def _found_in_ares(firms, wanted):
    found = [
        {
            "ico": firm.ico,
            "obchodniJmeno": firm.name,
            "pravniForma": firm.legal_form,
            "sidlo": {"nazevKraje": firm.region},
        }
        for firm in firms
        if (firm.ico in wanted["ico"] if "ico" in wanted else fold(wanted["obchodniJmeno"]) in fold(firm.name))
    ]
    return {"pocetCelkem": len(found), "ekonomickeSubjekty": found[wanted["start"] :][: wanted["pocet"]]}


def answer(register, request):
    folder, _, name = request.path.partition("?")[0].rpartition("/")
    if name == "res.csv":
        return dump_response(register.firms.values(), request)
    if name == "vyhledat":
        asked = json.loads(request.rfile.read(int(request.headers["Content-Length"])))
        if folder.endswith("/ekonomicke-subjekty"):
            return _as_json(_found_in_ares(register.firms.values(), asked))
        wanted = asked["kodCiselniku"]
        item = {"kod": "162", "nazev": [{"kodJazyka": "cs", "nazev": f"Dřevěné výrobky ({wanted})"}]}
        return _as_json({"ciselniky": [{"polozkyCiselniku": [item]}]})
    if name == "daily-year":
        return _as_json({"rates": []})
    if folder == "/api/sbirka-listin/subjekty":
        return (
            _as_json(_portal_list(register.firms[name]))
            if name in register.firms
            else _as_json({"status": "CHYBA"}, 400)
        )
    if folder == "/dokumenty/sbirka-listin":
        ico, serial, at = name.split("-")
        return Response(list(register.firms[ico].filings[int(serial) - 1].files.values())[int(at)])
    return None
