from datetime import datetime

import pytest

from models.insolvency import Case
from tests.support.app import long_table
from tests.web.serving import follow, press, served, text_of

pytestmark = pytest.mark.slow

ICO, MARKUP = "00000001", "<blink>Pila</blink>"


@pytest.fixture(scope="module")
def server(shared_app):
    """A filing on 15 January 2027, and on the next day a petition against each of 101 firms."""
    shared_app.set("[peer_groups.two]\nicos = [1, 2]")
    table = long_table({ICO: {2025: {"total_assets": 100}}}).replace(f"Firma {ICO}".encode(), MARKUP.encode())
    shared_app.ingest(table, publish=False)
    with shared_app.workspace() as workspace:
        for number in range(1, 102):
            case = Case(f"60 INS {number}/2027", "NEVYRIZENA", url=f"http://127.0.0.1:9/{number}")
            workspace.ledger.insolvencies.save_check(f"{number:08}", [case], datetime(2027, 1, 16, 12))
        workspace.publish()
    with served(shared_app) as running:
        yield running


def test_the_news_are_paged_by_day_and_narrowed_by_the_form(visit):
    page = visit("/")
    follow(page, "News")
    page.get_by_label("Since").fill("2027-01-15")
    press(page, "Filter")
    assert text_of(page, "[role=status]") == "Insolvency petition: 101 · New filing: 1"
    assert page.locator("main li").count() == 100
    follow(page, "Next")
    assert page.locator("main h2").all_inner_texts() == ["16 January 2027", "15 January 2027"]
    assert f"New filing · {MARKUP} Figures for 2025" in text_of(page)
    page.get_by_label("Peer group").select_option("two")
    press(page, "Filter")
    follow(page, "Insolvency petition: 2")
    links = page.get_by_role("link", name="Open in the register").all()
    assert [link.get_attribute("href") for link in links] == ["http://127.0.0.1:9/1", "http://127.0.0.1:9/2"]
    follow(page, MARKUP)
    assert page.url.endswith(f"/firms/{ICO}")


def test_it_speaks_czech_and_says_what_is_wrong(server):
    assert "byl podán insolvenční návrh" in server.get("/news?since=2027-01-16&lang=cs").text
    assert "No news since 17 January 2027." in server.get("/news?since=2027-01-17").text
    for query, says in {"since=soon": "is not a day", "group=x": "They have: two."}.items():
        reply = server.get(f"/news?{query}")
        assert (reply.status_code, says in reply.text) == (400, True)
