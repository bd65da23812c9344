import io
import subprocess
import sys
from dataclasses import replace

import pdfplumber
import pypdfium2 as pdfium
import pytest
from pdfplumber.utils.exceptions import PdfminerException

from extract.pages.pdf_file import PdfFile
from extract.reader import read_document
from extract.readers.paged import document_reader
from models.statement import Column, Kind
from tests.support.app import REPOSITORY
from tests.support.cell_layouts import RULED_KINDS, Grid, filing_in_grid, print_in_grid
from tests.support.statements import cells, row_of, simple_statements, suspects

ASSETS = simple_statements(kinds=[Kind.ASSETS], scale=4321, prior_scale=3456)
WRAPPING = RULED_KINDS["amounts that wrap"]


@pytest.fixture(autouse=True)
def without_ocr(monkeypatch):
    monkeypatch.setattr(document_reader, "is_text_layer_reliable", lambda *_: True)


@pytest.mark.parametrize("grid", [WRAPPING, replace(WRAPPING, rules="inner"), Grid(thousands="   ")])
def test_cells_prove_what_the_first_reading_could_not(grid, monkeypatch):
    pdf = print_in_grid(ASSETS, grid)
    reading = read_document(pdf)
    assert (cells(reading.statements), suspects(reading), reading.warnings) == (cells(ASSETS), set(), [])
    monkeypatch.setattr(PdfFile, "words_by_cells", lambda *_: None)
    assert cells(read_document(pdf).statements) != cells(ASSETS)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("kind", RULED_KINDS)
def test_each_kind_of_ruled_table(kind, seed):
    statements, pdf = filing_in_grid(seed, RULED_KINDS[kind])
    assert cells(read_document(pdf).statements) == cells(statements)


@pytest.mark.parametrize(("drawn", "shown"), [(90, 0), (0, 270), (180, 90)])
def test_cells_and_words_meet_on_a_turned_and_cropped_page(drawn, shown):
    document, file = pdfium.PdfDocument(print_in_grid(ASSETS, replace(WRAPPING, rotation=drawn))), io.BytesIO()
    for page in document:
        _, _, right, top = page.get_mediabox()
        page.set_cropbox(25, 14, right - 5, top - 20)
        page.set_rotation(shown)
    document.save(file)
    assert cells(read_document(file.getvalue()).statements) == cells(ASSETS)


def test_an_issuers_error_survives_the_second_look():
    statements = simple_statements(kinds=[Kind.ASSETS])
    row_of(statements, Kind.ASSETS, "C.I.1.").amounts[Column.CURRENT] += 70
    reading = read_document(print_in_grid(statements, Grid()))
    assert cells(reading.statements) == cells(statements)
    assert ("assets", "C.I.1.") in suspects(reading)


def test_a_second_reading_that_proves_less_is_dropped(monkeypatch):
    statements = simple_statements(kinds=[Kind.ASSETS])
    row_of(statements, Kind.ASSETS, "C.I.").amounts[Column.CURRENT] += 70
    by_cells = PdfFile.words_by_cells

    def without_the_wrong_amount(document, number):
        page = by_cells(document, number)
        return replace(page, words=[word for word in page.words if word.text not in ("220", "400")])

    monkeypatch.setattr(PdfFile, "words_by_cells", without_the_wrong_amount)
    assert cells(read_document(print_in_grid(statements, Grid())).statements) == cells(statements)


def test_the_first_reading_stands_if_pdfplumber_cannot_read_the_page(monkeypatch):
    def refuse(*_):
        raise PdfminerException("no such font")

    monkeypatch.setattr(pdfplumber, "open", refuse)
    statements = simple_statements(kinds=[Kind.ASSETS])
    row_of(statements, Kind.ASSETS, "C.I.1.").amounts[Column.CURRENT] += 70
    assert cells(read_document(print_in_grid(statements, Grid())).statements) == cells(statements)


@pytest.mark.slow
@pytest.mark.parametrize(("grid", "is_imported"), [(Grid(), False), (WRAPPING, True)])
def test_pdfplumber_is_imported_only_for_an_unproven_page(grid, is_imported):
    script = (
        "import sys; from extract.reader import read_document; "
        "print(len(read_document(sys.stdin.buffer.read()).statements), 'pdfplumber' in sys.modules)"
    )
    pdf = print_in_grid(ASSETS, grid)
    run = subprocess.run([sys.executable, "-c", script], input=pdf, capture_output=True, check=True, cwd=REPOSITORY)
    assert run.stdout.decode().split() == ["1", str(is_imported)]
