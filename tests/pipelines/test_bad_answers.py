"""An error is never taken for content, and never remembered as a fact."""

import gzip
import json
import shutil
import sqlite3
import ssl
import subprocess
import time
from contextlib import closing
from dataclasses import replace
from datetime import date, timedelta

import duckdb
import pytest

from models.errors import RozvahaError
from models.firm_filter import FirmFilter
from models.register import Company
from pipelines.demo import register_html as pages
from pipelines.demo.register import Response
from pipelines.jobs.clients import ares_client, register_client
from pipelines.jobs.crawl.plan import name_the_sectors
from pipelines.jobs.crawl.sector_list import list_sector
from pipelines.jobs.doctor import examine
from pipelines.jobs.exchange_rates import fetch_rates
from tests.support import register as faults
from tests.support.other_services import dump, dump_response
from tests.support.register import FaultyRegister, firm
from tests.support.statements import ICO
from warehouse.ledger import Ledger

ALWAYS = 99
FORBIDS = b"User-agent: *\nDisallow: /ias/\n"
FIRMS = [firm(number, ()) for number in range(1, 101)]
DUMP = dump(FIRMS)
A_THIRD = len(dump(FIRMS[:33]))  # at a record's end


@pytest.fixture
def server(app):
    with FaultyRegister([firm(1)], app.settings.clock) as register:
        app.settings = register.settings(app.settings)
        yield register


@pytest.fixture
def ledger(app):
    with Ledger(app.home.ledger) as opened:
        yield opened


@pytest.fixture
def justice(app, server, ledger):
    return register_client(server.settings(app.settings), ledger, "justice")


@pytest.fixture
def count_firms(app, server, ledger):
    server.firms = {each.ico: each for each in FIRMS}
    return lambda res_file=None: len(list_sector(app.settings, ledger, FirmFilter("162"), res_file))


def as_json(answer, status=200):
    return Response(json.dumps(answer).encode(), status)


def with_no_length(body, headers=""):
    return lambda _, request: request.wfile.write(f"HTTP/1.0 200 OK\r\n{headers}\r\n".encode() + body)


def redirect(to, status=302):
    return Response(b"", status, {"Location": to})


def part(start, end, tag=None):
    def answer(_register, request):
        headers = {"ETag": tag or dump_response(FIRMS, request).headers["ETag"]}
        request.send(
            Response(DUMP[start:end], 206, headers | {"Content-Range": f"bytes {start}-{end - 1}/{len(DUMP)}"})
        )

    return answer


def cut_at(end, announced=False):
    def answer(register, request):
        tag = dump_response(FIRMS, request).headers["ETag"]
        length = f"Content-Length: {len(DUMP)}\r\n" if announced else ""
        with_no_length(DUMP[:end], f"ETag: {tag}\r\n{length}")(register, request)

    return answer


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        (faults.CAPTCHA, "blocked"),
        (replace(faults.CAPTCHA, status=404), "blocked"),
        (Response(b"Access denied"), "blocked"),
        (Response(b"<html>The requested URL was rejected.</html>", 406), "blocked"),
        (Response(b"<html>The requested URL was rejected.</html>", 400), "blocked"),
        (Response(b"<html>Incident 17</html>", 406), "another page"),
        (Response(FORBIDS + b"\nUser-agent: roz\nAllow: /\n"), "forbids"),
        (Response(b"User-agent: *\nAllow: /\n\nUser-agent: ROZVAHA/0.1\nDisallow: /\n"), "forbids"),
        (faults.MAINTENANCE, "another page"),
        (as_json({"error": "down"}), "another page"),
        (Response(FORBIDS, 203), "forbids"),
        (Response(FORBIDS, 202), "forbids"),
        (Response(b"", 202), "HTTP 202"),
        (Response(b"User-agent: *\n", 206, {"Content-Range": "bytes 0-13/30"}), "only a part"),
        (Response(b"", 302), "HTTP 302"),
        (Response(b"", 408), "HTTP 408"),
        (faults.SERVER_ERROR, "robots.txt could not be read"),
        (with_no_length(FORBIDS[:23]), "cut off"),
        (with_no_length(FORBIDS[:14]), "cut off"),
        (Response(b"User-agent: *\nDisallow: /*?ico=\n"), "forbids"),
        (Response(b"User-agent: *\nDisallow: /*&spis=\n"), "forbids"),
        (redirect("/robots.txt"), "more than 5 times"),
        (redirect("http://["), "no valid address"),
    ],
)
def test_what_is_no_permission(server, justice, reply, cause):
    server.fail("robots.txt", reply, ALWAYS)
    with pytest.raises(RozvahaError, match=cause):
        justice.obey_robots()
    assert set(server.requests()) == {"/robots.txt"}


@pytest.mark.parametrize(
    "reply",
    [
        Response(b""),
        Response(b"", 204),
        Response(b"# nothing to say\n"),
        Response(pages.page("<h1>Not found</h1>"), 404),
        Response(FORBIDS, 410),
        Response(b"", 406),
        Response(b"User-agent: roz\nUser-agent: rozvaha-bot\nDisallow: /\n"),
        Response(FORBIDS + b"\nUser-agent: Rozvaha\nAllow: /\n"),
        Response(b"User-agent: *\nDisallow: /captcha", headers={"Content-Type": "text/html"}),
        Response(b"User-agent: *\nDisallow: /ias/ui/*?id=\n"),
        with_no_length(b"User-agent: *\nDisallow:\n"),
    ],
)
def test_what_is_permission(server, justice, reply):
    server.fail("robots.txt", reply, ALWAYS)
    justice.obey_robots()
    assert justice.subject_ids(ICO)


def test_a_robots_txt_of_no_length_is_read_twice(server, justice):
    server.robots = "User-agent: *\nDisallow: /tmp/\nDisallow: /ias/\n"
    server.fail("robots.txt", with_no_length(b"User-agent: *\nDisallow: /tmp/\n"))
    with pytest.raises(RozvahaError, match="forbids"):
        justice.obey_robots()


def test_robots_txt_is_followed_through_five_redirects_and_to_another_host(server, justice):
    with FaultyRegister([]) as other:
        other.robots = FORBIDS.decode()
        for status in (301, 302, 303, 307):
            server.fail("robots.txt", redirect(f"/{status}/robots.txt", status))
        server.fail("robots.txt", redirect(f"{other.url}/robots.txt", 308))
        with pytest.raises(RozvahaError, match="forbids"):
            justice.obey_robots()


def test_nothing_else_is_followed_to_another_host(server, justice, count_firms):
    with FaultyRegister(FIRMS) as other:
        server.fail("", redirect(f"{other.url}/res.csv"), 2)
        server.fail("robots.txt", redirect(other.url.replace("http", "ftp")))
        for ask in (count_firms, lambda: justice.subject_ids(ICO), justice.obey_robots):
            with pytest.raises(RozvahaError, match="another host"):
                ask()
    assert not other.requests()


def test_every_address_is_held_against_the_rules_and_they_are_read_again_after_a_day(app, server, justice):
    server.robots = f"User-agent: *\nDisallow: /*ico={ICO}\nDisallow: /closed\n"
    justice.obey_robots()
    server.fail("vypis-sl-firma", redirect("/closed"))
    for ask in (justice.subject_ids, justice.filings):
        with pytest.raises(RozvahaError, match="forbids"):
            ask(ICO)
    assert server.requests("rejstrik") == server.requests("closed") == []
    server.robots = ""
    app.settings.clock.sleep(86_401)
    assert justice.subject_ids(ICO)


def test_a_page_under_an_errors_status_or_cut_off_is_no_empty_result(server, justice):
    (filing,) = justice.filings(f"7{ICO}")
    server.fail("rejstrik", Response(pages.page(pages.search_page(None)), 404))
    with pytest.raises(RozvahaError, match="HTTP 404"):
        justice.subject_ids(ICO)
    server.fail("detail", with_no_length("<html><table><tr><th>Značka:</th><td>C 1</td></tr>".encode()))
    assert len(justice.files(filing)) == 1


@pytest.mark.parametrize(
    "reply",
    [
        as_json({"status": "CHYBA"}),
        Response(b"Service Unavailable"),
        Response(b"<h1>Bad gateway</h1>"),
        Response(b"\r\n"),
        with_no_length(b'<?xml version="1.0"?><Pisemnost><DPPDP9>'),
        with_no_length(b"%PDF-1.4 and no more"),
    ],
)
def test_a_file_of_no_stated_size_is_neither_a_message_nor_a_half(server, justice, reply):
    (filing,) = justice.filings(f"7{ICO}")
    links = [replace(link, kilobytes=None) for link in justice.files(filing)]
    (content,) = server.firms[ICO].filings[0].files.values()
    server.fail("download", reply)
    server.fail("download", with_no_length(content))
    assert (justice.download(filing, links, 0), len(server.requests("download"))) == (content, 2)


@pytest.mark.parametrize("form", ["%a, %d %b %Y %H:%M:%S GMT", "%A, %d-%b-%y %H:%M:%S GMT", "%a %b %e %H:%M:%S %Y"])
def test_retry_after_is_in_gmt_in_each_form_of_date(app, server, justice, monkeypatch, form):
    then = app.settings.clock.now() + 120
    server.fail("rejstrik", Response(b"", 429, {"Retry-After": time.strftime(form, time.gmtime(then))}))
    try:
        with monkeypatch.context() as patch:
            patch.setenv("TZ", "CET-1")
            time.tzset()
            justice.subject_ids(ICO)
    finally:
        time.tzset()
    assert server.log[-1][0] == then


def test_an_endless_retry_after_is_a_pause_and_no_crash(server, justice):
    server.fail("rejstrik", Response(b"", 429, {"Retry-After": "9" * 400}))
    for _ in range(2):
        with pytest.raises(RozvahaError, match="a pause"):
            justice.subject_ids(ICO)


@pytest.mark.parametrize(
    "reply",
    [
        Response(pages.page("<h1>Not found</h1>"), 404),
        Response(b"", 404),
        as_json({"message": "no route matched"}, 404),
        as_json({"kod": "OBECNA_CHYBA"}, 404),
        as_json([], 404),
        as_json({"zaznamy": [{}]}),
        as_json(pages.ares_answer(firm(2, ()))),
        as_json(pages.ares_answer(firm(1, ())), 400),
    ],
)
def test_what_says_nothing_of_a_firm_in_ares(app, server, ledger, reply):
    server.fail("/ares/", reply)
    with pytest.raises(RozvahaError, match="ARES"):
        ares_client(app.settings, ledger).company(ICO)


@pytest.mark.parametrize("error", [{}, {"kod": "NENALEZENO", "subKod": "VYSTUP_SUBJEKT_NENALEZEN"}])
def test_only_ares_own_answer_means_unknown(app, server, ledger, error):
    server.fail("/ares/", as_json(error, 404))
    assert ares_client(app.settings, ledger).company(ICO) is None


def test_doctor_does_not_call_a_404_ok(app, server, ledger):
    def verdict():
        return next(found.verdict for found in examine(app.settings, ledger, False) if found.subject == "ARES")

    server.fail("/ares/", Response(pages.page("<h1>Not found</h1>"), 404))
    assert [verdict(), verdict()] == ["FAILED", "note"]


def test_a_part_of_the_code_list_is_asked_for_again_and_a_whole_one_is_not(app, server, ledger):
    ledger.companies.save([Company(ICO, nace="16240")])
    items = [{"kod": "011", "nazev": [{"nazev": "Plodiny"}]}]
    server.fail("vyhledat", as_json({"ciselniky": [{"polozkyCiselniku": items}]}))
    for _ in range(3):
        name_the_sectors(app.settings, ledger, 2008)
    assert ("162" in ledger.companies.sector_names(2008), len(server.requests())) == (True, 2)


@pytest.mark.parametrize(
    "replies",
    [
        [part(0, A_THIRD)],
        [Response(DUMP[:A_THIRD], 206)],
        [cut_at(A_THIRD)],
        [cut_at(A_THIRD + 20)],
        [with_no_length(DUMP[:A_THIRD])] * 2,
        [cut_at(len(DUMP))],
        [cut_at(A_THIRD, announced=True), part(A_THIRD, 2 * A_THIRD)],
        [cut_at(A_THIRD, announced=True), part(2 * A_THIRD, len(DUMP))],
        [cut_at(A_THIRD, announced=True), part(A_THIRD, len(DUMP), tag="another"), cut_at(len(DUMP), announced=True)],
        [cut_at(A_THIRD, announced=True), Response(b"", 416)],
        [cut_at(A_THIRD), Response(b"", 416, {"Content-Range": "bytes */10"})],
        [Response(b"", 416)],
        [Response(gzip.compress(DUMP), headers={"Content-Encoding": "gzip"})],
        [redirect("/moved/res.csv")],
    ],
)
def test_the_dump_is_read_to_its_end_and_then_cached(server, count_firms, replies):
    for reply in replies:
        server.fail("res.csv", reply)
    assert (count_firms(), any(fault.times for fault in server.faults)) == (100, False)
    server.log.clear()
    assert (count_firms(), server.requests()) == (100, [])


@pytest.mark.parametrize(
    "reply",
    [
        Response(DUMP[:A_THIRD], 206, {"Content-Range": f"bytes 0-{A_THIRD - 1}/{len(DUMP)}"}),
        with_no_length(DUMP[: A_THIRD + 20]),
        Response(DUMP[: A_THIRD + 20]),
        Response(DUMP[:A_THIRD] + b"<html>Bad gateway</html>\n"),
        Response(dump([])),
    ],
)
def test_a_dump_that_stays_short_is_refused_and_forgotten(server, count_firms, reply):
    server.fail("res.csv", reply, ALWAYS)
    with pytest.raises(RozvahaError, match="--res-file"):
        count_firms()
    server.faults.clear()
    assert count_firms() == 100


def test_a_dump_whose_end_nothing_proves_is_used_with_a_warning_and_only_once(server, count_firms, capsys):
    server.fail("res.csv", with_no_length(DUMP[:A_THIRD]), ALWAYS)
    assert (count_firms(), "may be incomplete" in capsys.readouterr().err) == (33, True)
    server.faults.clear()
    assert (count_firms(), "may be incomplete" in capsys.readouterr().err) == (100, False)


def test_a_dump_far_smaller_than_the_last_does_not_replace_it(app, server, count_firms, capsys):
    count_firms()
    app.settings.clock.sleep(16 * 86_400)
    server.fail("res.csv", Response(DUMP[:A_THIRD]))
    server.fail("res.csv", Response(dump(FIRMS[:95])))
    assert (count_firms(), "taken for incomplete" in capsys.readouterr().err, count_firms()) == (100, True, 95)


def test_a_local_copy_that_is_cut_off_is_refused(app, count_firms):
    with pytest.raises(RozvahaError, match="cut off"):
        count_firms(str(app.file("res.csv", DUMP[: A_THIRD + 20])))
    assert count_firms(str(app.file("res.csv", DUMP.rstrip()))) == 100


@pytest.mark.parametrize("cached", [DUMP[:A_THIRD], DUMP], ids=["a third", "whole"])
def test_a_list_cached_with_no_proof_of_its_end_is_checked_once(app, server, count_firms, cached):
    server.fail("res.csv", Response(cached, headers={"ETag": "1"}))
    count_firms()
    with closing(sqlite3.connect(app.home.firm_list)) as cache, cache:
        cache.execute("UPDATE issues SET body = json_remove(CAST(body AS TEXT), '$.size', '$.is_proven')")
    # Only the heading of the whole one comes, so a second download of it would be seen to fail.
    body = DUMP[:100] if cached == DUMP else DUMP
    server.fail("res.csv", Response(body, headers={"ETag": "1", "Content-Length": str(len(DUMP))}))
    assert (count_firms(), count_firms(), len(server.requests())) == (100, 100, 2)


@pytest.mark.parametrize("status", [429, 503])
def test_the_dump_waits_as_it_is_told(server, count_firms, status):
    server.fail("res.csv", Response(b"", status, {"Retry-After": "40"}))
    assert (count_firms(), server.log[1][0] - server.log[0][0]) == (100, 40)


@pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl to make a certificate")
def test_a_bad_certificate_of_the_dump_is_named(app, ledger):
    key, certificate = app.folder / "key.pem", app.folder / "certificate.pem"
    request = ["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=test"]
    subprocess.run([*request, "-keyout", key, "-out", certificate], check=True, capture_output=True)
    context, register = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER), FaultyRegister([])
    context.load_cert_chain(certificate, key)
    register._server.socket = context.wrap_socket(register._server.socket, server_side=True)
    settings = replace(app.settings, res_url=f"{register.url}/res.csv".replace("http", "https"))
    with register, pytest.raises(RozvahaError, match="certificate"):
        list_sector(settings, ledger, FirmFilter("162"), None)


def daily_rates(currency="EUR", months=range(1, 13)):
    days = (date(2021, 1, 1) + timedelta(n) for n in range(365))
    rate = {"currencyCode": currency, "amount": 1, "rate": 25}
    return as_json({"rates": [rate | {"validFor": str(day)} for day in days if day.month in months]})


@pytest.fixture
def euro_figures():
    with duckdb.connect() as db:
        db.execute("""CREATE SCHEMA store; CREATE TABLE store.figures AS
            SELECT 'EUR' AS currency, DATE '2021-01-01' AS period_start, DATE '2021-12-31' AS period_end""")
        yield db


@pytest.mark.parametrize(
    "reply", [daily_rates(months=()), daily_rates(months=(12,)), daily_rates(months=(1, 12)), daily_rates("USD")]
)
def test_a_part_of_a_years_rates_is_not_kept(app, server, ledger, euro_figures, reply):
    server.fail("daily-year", reply)
    server.fail("daily-year", daily_rates(), ALWAYS)
    held = []
    for _ in range(3):
        fetch_rates(euro_figures, app.settings, ledger)
        held.append(len(ledger.rates.of("EUR")))
    assert (held, len(server.requests())) == ([0, 365, 365], 2)


def test_the_banks_long_pause_is_not_cut_short(app, server, ledger, euro_figures):
    server.fail("daily-year", Response(b"", 503, {"Retry-After": "9000"}))
    for _ in range(2):
        fetch_rates(euro_figures, app.settings, ledger)
        app.settings.clock.sleep(4000)
    assert len(server.requests()) == 1
