"""What `export` writes for a firm, peers and a sector, against the same report in HTML."""

import re
import subprocess
import zipfile
from collections import Counter

import docx
import pypdfium2
import pytest
from bs4 import BeautifulSoup

from tests.reports.test_report_content import accounts

pytestmark = pytest.mark.slow

SELECTIONS = {
    "firm": ("--ico", "1", "--lang", "cs"),
    "peers": ("--ico", "1", "--ico", "2", "--ico", "3"),
    "sector": ("--nace", "16.2", "--lang", "cs"),
}


@pytest.fixture(scope="module")
def folder(shared_app):
    shared_app.load(
        {f"{n:08}": {2020: accounts(), 2021: accounts(sales=1900 + n, ebt=100 + 10 * n)} for n in range(1, 12)}
    )
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("ROZVAHA_HOME", str(shared_app.home.folder))
        for kind, selection in SELECTIONS.items():
            for ending in ("docx", "html"):
                shared_app.run("export", *selection, "-o", shared_app.folder / f"{kind}.{ending}")
    return shared_app.folder


def plain(text):
    return " ".join(text.split())


def headings_in_html(folder, kind):
    page = BeautifulSoup((folder / f"{kind}.html").read_text("utf-8"), "html.parser")
    return [plain(each.text) for each in page.find_all("h2")]


def captions_of(document):
    paragraphs = document.element.xpath("//w:p[w:pPr/w:pStyle/@w:val='Caption']")
    return [plain(each.text) for each in paragraphs]


@pytest.mark.parametrize("kind", SELECTIONS)
def test_it_has_words_own_headings_captions_tables_and_charts(folder, kind):
    document = docx.Document(str(folder / f"{kind}.docx"))
    headings = [plain(each.text) for each in document.paragraphs if each.style.name == "Heading 1"]
    assert len(headings) > 3
    assert headings == headings_in_html(folder, kind)

    captions = Counter(caption.split()[0] for caption in captions_of(document))
    tables, charts = (
        captions[english] + captions[czech] for english, czech in (("Table", "Tabulka"), ("Chart", "Graf"))
    )
    assert len(document.element.xpath("//w:tbl[w:tr/w:trPr/w:tblHeader]")) >= tables > 1
    with zipfile.ZipFile(folder / f"{kind}.docx") as archive:
        parts = archive.namelist()
    for part in (r"word/charts/chart\d+\.xml", r"word/embeddings/.*\.xlsx"):
        assert sum(bool(re.fullmatch(part, name)) for name in parts) == charts > 1
    assert len(document.element.xpath("//w:drawing//c:chart")) == charts
    assert [name for name in parts if name.startswith("word/media/")] == []


def test_libreoffice_prints_every_heading_and_caption(folder, tmp_path):
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    files = [folder / f"{kind}.docx" for kind in SELECTIONS]
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", tmp_path, *files]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    for kind, path in zip(SELECTIONS, files, strict=True):
        pages = pypdfium2.PdfDocument(tmp_path / f"{kind}.pdf")
        printed = plain(" ".join(page.get_textpage().get_text_range() for page in pages))
        expected = [*headings_in_html(folder, kind), *captions_of(docx.Document(str(path)))]
        assert [text for text in expected if text not in printed] == []
