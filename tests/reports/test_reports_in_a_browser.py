from random import Random

import pytest

from models.ico import check_digit

FIRMS = 5000


def _ico(number):
    stem = f"{9000000 + number}"
    return f"{stem}{check_digit(stem)}"


@pytest.fixture(scope="module")
def sector(shared_app):
    random = Random(1)

    def figures(number):
        assets = random.randrange(10**6, 10**9)
        shares = {"liabilities": random.random(), "sales": 2 * random.random(), "ebt": number / FIRMS}
        shares |= {"interest_expense": 0}
        shares |= {"total_assets": 1, "current_assets": 0.5, "current_liabilities": shares["liabilities"] / 2}
        return {item: round(assets * share) for item, share in shares.items()}

    shared_app.load({_ico(number): {2023: figures(number)} for number in range(FIRMS)})
    return shared_app


@pytest.fixture
def opened(browser, tmp_path, monkeypatch):
    page, trouble, path = browser.new_page(), [], tmp_path / "report.html"
    page.on("console", lambda message: trouble.append(message.text))
    page.on("pageerror", trouble.append)
    page.on("request", lambda request: request.url == path.as_uri() or trouble.append(request.url))

    def open_report(app, *arguments):
        monkeypatch.setenv("ROZVAHA_HOME", str(app.home.folder))
        app.run(*arguments, "-o", path)
        page.goto(path.as_uri())
        return page

    yield open_report
    assert trouble == []


@pytest.mark.slow
def test_a_small_sectors_report_can_be_searched_and_fits_a_phone(opened, pallets):
    """Nine firms are the fewest that get a ranking to search."""
    pallets.load({_ico(number): {2021: {"total_assets": 100, "liabilities": 50}} for number in range(6)})
    page = opened(pallets, "export", "--nace", "16.2")
    rows = page.locator("#ranking tbody tr")
    assert rows.count() == 9
    page.fill("#search", "26859203")
    assert ["AMBROŽ" in text for text in rows.all_inner_texts()] == [True]
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 360


@pytest.mark.slow
def test_the_ranking_sorts_and_filters_with_few_rows_in_the_page(opened, sector):
    page = opened(sector, "export", "--nace", "16.2")
    rows = page.locator("#ranking tbody tr")
    assert (rows.count(), page.inner_text("#count")) == (100, f"100 of {FIRMS}")
    for first in (FIRMS - 1, 0):
        page.get_by_role("button", name="Return on assets").click()
        assert _ico(first) in rows.first.inner_text()
    page.click("#more")
    assert rows.count() == 500
    page.fill("#search", _ico(1234))
    assert [_ico(1234) in text for text in rows.all_inner_texts()] == [True]
    page.fill("#search", "")
    page.select_option("#size", "small")
    assert set(page.locator("#ranking tbody td:nth-child(3)").all_inner_texts()) == {"small"}


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    [
        "export --nace 16.2 --lang cs",
        f"export --ico {_ico(1)}",
        f"export --ico {_ico(1)} --ico {_ico(2)} --lang cs",
        "review",
    ],
)
def test_no_page_scrolls_sideways_on_a_phone(opened, sector, command):
    page = opened(sector, *command.split())
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.inner_text("h1")
    assert page.evaluate("document.documentElement.scrollWidth") == 360
