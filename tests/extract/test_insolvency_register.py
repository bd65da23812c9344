from dataclasses import replace
from datetime import date

import pytest
from lxml import etree

from extract.services.errors import BlockedError, RegisterError
from extract.services.insolvency import PrivatePersonError, cases_in, request_for
from models.insolvency import Case
from pipelines.demo.insolvency_xml import answer, envelope, row_of
from pipelines.demo.register import Response
from pipelines.jobs.clients import insolvency_client
from tests.extract.test_register_pages import RECORDED, recorded
from tests.support.register import CAPTCHA, FORBIDDEN, MAINTENANCE, SERVER_ERROR, FaultyRegister, cut_off
from warehouse.ledger import Ledger

ICO = "00990001"
CASE = Case("60 INS 123/2024", "KONKURS", date(2024, 3, 1), url="https://example.org/case?id=1&a=2")
ROW = row_of(ICO, "Zkušební s.r.o.", CASE)
PERSON = {"rc": "700101/0000", "jmeno": "Jméno", "nazevOsoby": "Příjmení", "datumNarozeni": "1970-01-01Z"}
FAULT = envelope("<s:Fault><faultcode>s:Client</faultcode><faultstring>Špatné pořadí</faultstring></s:Fault>")


@pytest.fixture
def register(app):
    with FaultyRegister([], app.settings.clock) as running:
        yield running


@pytest.fixture
def ask(app, register):
    def cases(reply, ico=ICO):
        register.fail("/isir", reply, times=9)
        with Ledger(app.folder / "ledger.sqlite") as ledger:
            return insolvency_client(register.settings(app.settings), ledger).cases(ico)

    return cases


@pytest.mark.parametrize(
    ("body", "cases"),
    [
        (answer([]), []),
        (answer([], {"pocetVysledku": 0}), []),
        (answer([ROW]), [CASE]),
        (answer([ROW | {"ic": ICO.lstrip("0"), "datumPmZahajeniUpadku": "2024-03-01+01:00"}]), [CASE]),
        (answer([ROW, ROW | {"datumPmZahajeniUpadku": None}]), [CASE]),
        (answer([ROW | PERSON | {"ic": None, "bcVec": 7}, ROW | {"ic": "99000016", "bcVec": 8}, ROW]), [CASE]),
        (
            answer([ROW | {"urlDetailRizeni": "file:a", "druhStavKonkursu": None}]),
            [replace(CASE, url=None, state=None)],
        ),
        (answer([ROW | {"druhStavKonkursu": " U\u0301PADEK\n"}]), [replace(CASE, state="ÚPADEK")]),
    ],
    ids=["none", "zero", "one", "other spellings", "repeated", "co-debtors", "sparse", "decomposed"],
)
def test_only_the_firms_own_cases_are_read(body, cases):
    assert cases_in(body, ICO) == cases


@pytest.mark.parametrize(
    "body",
    [
        *(answer([], {"kodChyby": code}) for code in ("WS1", "WS3", "WS4", "SQL1", "SERVER1", "NEW")),
        answer([ROW], {"kodChyby": "WS4"}),
        answer([], {}),
        answer([], {"pocetVysledku": 1}),
        answer([ROW], {"pocetVysledku": 2}),
        answer([ROW | {"ic": "99000016"}]),
        answer([ROW | {"bcVec": None}]),
        answer([ROW | {"datumPmUkonceniUpadku": "soon"}]),
        answer([])[:-20],
        MAINTENANCE.body,
        FAULT,
        b"",
    ],
    ids=range(17),
)
def test_no_other_answer_means_no_case(body):
    with pytest.raises(RegisterError, match="The insolvency register"):
        cases_in(body, ICO)


def test_a_sole_trader_gives_no_case_to_store():
    with pytest.raises(PrivatePersonError):
        cases_in(answer([ROW | PERSON]), ICO)


@pytest.mark.parametrize(
    ("reply", "error", "words", "requests"),
    [
        (Response(FAULT, 500), RegisterError, "refuses the request .Špatné pořadí", 1),
        (SERVER_ERROR, RegisterError, "HTTP 503", 4),
        (cut_off, RegisterError, "cut off", 4),
        (Response(answer([]), 404), RegisterError, "HTTP 404", 1),
        (MAINTENANCE, RegisterError, "outage", 1),
        (FORBIDDEN, BlockedError, "blocked", 1),
        (CAPTCHA, BlockedError, "blocked", 1),
    ],
)
def test_faults_are_tried_again_only_if_they_may_pass(ask, register, reply, error, words, requests):
    with pytest.raises(error, match=words):
        ask(reply)
    assert len(register.requests()) == requests


def test_the_request_is_posted_as_soap_and_asks_for_ended_cases_too(ask):
    seen = []

    def note(_register, request):
        seen.append((request.command, request.headers, request.rfile.read(int(request.headers["Content-Length"]))))
        request.send(Response(answer([ROW])))

    assert ask(note) == [CASE]
    ((method, headers, body),) = seen
    assert (method, headers["Content-Type"], headers["SOAPAction"]) == ("POST", "text/xml; charset=utf-8", '""')
    children = [(child.tag, child.text) for child in etree.fromstring(body)[0][0]]
    assert children == [("ic", ICO), ("maxPocetVysledku", "200"), ("filtrAktualniRizeni", "F")]


@recorded
def test_the_request_and_the_stand_ins_answers_fit_the_official_schema():
    schema = etree.XMLSchema(etree.parse(RECORDED / "isir" / "IsirWsCuzkService.xsd"))
    for message in (answer([]), answer([ROW]), request_for(ICO)):
        content = etree.fromstring(message)[0][0]
        schema.assertValid(content)
    content[:] = reversed(content)
    assert not schema.validate(content)


_RECORDED_CASES = {
    "ended_upadek_45795908.xml": ("45795908", [("92 INS 3628/2021", "ended", date(2021, 3, 10), date(2022, 7, 1))]),
    "running_konkurs_25083325.xml": ("25083325", [("95 INS 12575/2022", "declared", date(2022, 9, 13), None)]),
    "running_konkurs_no_dates_00121100.xml": ("00121100", [("15 INS 27377/2013", "declared", None, None)]),
    "running_reorganiz_26863154.xml": ("26863154", [("25 INS 10525/2016", "declared", date(2016, 5, 9), None)]),
    "made_up_petition_only.xml": ("99000016", [("60 INS 99993/2026", "petitioned", None, None)]),
    "made_up_several_hits.xml": (
        "99000016",
        [
            ("60 INS 99991/2022", "ended", None, date(2022, 6, 14)),
            ("60 INS 99992/2024", "declared", date(2024, 9, 3), None),
        ],
    ),
    "no_match_ws2.xml": (ICO, []),
}
_RECORDED_FAULTS = [
    ("error_ws1.xml", 200, "error WS1"),
    ("fault_http500_element_order.xml", 500, "refuses the request"),
    ("outage_page_cut.html", 200, "outage"),
    ("outage_page_cut.html", 404, "HTTP 404"),
]


@recorded
@pytest.mark.parametrize("name", _RECORDED_CASES)
def test_a_recorded_answer(ask, name):
    ico, expected = _RECORDED_CASES[name]
    cases = ask(Response((RECORDED / "isir" / name).read_bytes()), ico)
    assert [(case.number, case.status, case.declared, case.ended) for case in cases] == expected
    assert all(case.url.startswith("https://") for case in cases)


@recorded
@pytest.mark.parametrize(("name", "status", "words"), _RECORDED_FAULTS)
def test_a_recorded_fault(ask, name, status, words):
    with pytest.raises(RegisterError, match=words):
        ask(Response((RECORDED / "isir" / name).read_bytes(), status))


@recorded
def test_no_recorded_reply_goes_untested():
    replies = {path.name for path in (RECORDED / "isir").iterdir() if path.suffix not in (".wsdl", ".xsd")}
    assert replies == {*_RECORDED_CASES, *(name for name, _, _ in _RECORDED_FAULTS)}
