import pytest

from tests.web.serving import PATIENCE_IN_SECONDS, PHONE, fits


@pytest.fixture
def visit(browser, server):
    """Opens a page at a phone's width. A request to another origin, a blocked resource or a 500 fails the test."""
    trouble, contexts = [], []

    def open_page(path, locale="en", at=server, **options):
        context = browser.new_context(base_url=at.url, locale=locale, viewport=PHONE, **options)
        contexts.append(context)
        context.set_default_timeout(1000 * PATIENCE_IN_SECONDS)
        context.on("request", lambda request: request.url.startswith(f"{at.url}/") or trouble.append(request.url))
        context.on("response", lambda response: response.status < 500 or trouble.append(response.url))
        context.on("console", lambda message: "a status of 4" in message.text or trouble.append(message.text))
        context.on("weberror", lambda error: trouble.append(error.error))
        page = context.new_page()
        page.goto(path)
        return page

    yield open_page
    too_wide = [page.url for context in contexts for page in context.pages if not fits(page)]
    for context in contexts:
        context.close()
    assert (trouble, too_wide) == ([], [])
