import io
from dataclasses import replace
from random import Random
from unittest.mock import Mock

import pypdfium2 as pdfium
import pytest
from PIL import Image
from reportlab.lib.utils import ImageReader

from extract.reader import read_document
from extract.readers.paged import page_finder as finder
from extract.readers.paged import scans as scan_pages
from extract.readers.paged.page_finder import PagePreview
from models.statement import Column, Kind
from pipelines.demo.layout import Layout
from pipelines.demo.printer import Printer, print_statements, print_text
from pipelines.demo.scanner import Scanner
from tests.support.layouts import KEY_FIGURES, NOTES, STAMP, line_printer_report, random_filing, random_scanner
from tests.support.statements import cells, figures, row_of, simple_statements, suspects

MICRO = simple_statements(extent="M", kinds=[Kind.ASSETS, Kind.LIABILITIES])
ONE_PAGE = Layout(page_each=False, size=8.5)


@pytest.fixture
def read_in_full(monkeypatch):
    numbers, scanned_page = [], scan_pages.ScannedPage
    monkeypatch.setattr(
        scan_pages, "ScannedPage", lambda number, *rest: numbers.append(number) or scanned_page(number, *rest)
    )
    return numbers


def bound(*pdfs):
    document, file = pdfium.PdfDocument.new(), io.BytesIO()
    for pdf in pdfs:
        document.import_pages(pdfium.PdfDocument(pdf))
    document.save(file)
    return file.getvalue()


def saved(pages, kind, **options):
    file = io.BytesIO()
    pages[0].save(file, kind, **({"save_all": True, "append_images": pages[1:]} if pages[1:] else {}), **options)
    return file.getvalue()


def picture_under(text_layer):
    """As a scanner makes it: the picture of the true statement, and over it its own guess at the text."""
    printer = Printer(ONE_PAGE)
    printer.new_page()
    printer.canvas.drawImage(ImageReader(Scanner(skew=0).pages(print_statements(MICRO, ONE_PAGE))[0]), 0, 0, 595, 842)
    printer.canvas.setFillAlpha(0)
    printer.layout = replace(ONE_PAGE, ruled=False)
    printer.statements(text_layer)
    return printer.finish()


@pytest.mark.slow
def test_only_the_statement_pages_of_a_report_are_read_in_full(read_in_full):
    report = bound(print_text(KEY_FIGURES), print_text(NOTES), print_statements(MICRO, ONE_PAGE), print_text(NOTES))
    reading = read_document(Scanner(dpi=150, skew=-1.5, shaded=True, quarter_turns=3).scan(report))
    assert cells(reading.statements) == cells(MICRO)
    assert {statement.header for statement in reading.statements} == {MICRO[0].header}
    assert read_in_full == [3]


def test_a_scanners_text_is_taken_where_it_proves_itself(read_in_full):
    assert cells(read_document(picture_under(MICRO)).statements) == cells(MICRO)
    assert read_in_full == []


@pytest.mark.slow
def test_a_scanners_poor_text_gives_way_to_ocr():
    guessed = simple_statements(extent="M", kinds=[Kind.ASSETS, Kind.LIABILITIES])
    row_of(guessed, Kind.LIABILITIES, "A.").amounts[Column.CURRENT] += 1  # within what rounding would excuse
    assert cells(read_document(picture_under(guessed)).statements) == cells(MICRO)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_a_filing_in_any_layout_from_any_scanner(seed):
    statements, pdf = random_filing(seed, size=7.5, zero_rows=False, rotation=0)
    reading = read_document(random_scanner(Random(seed)).scan(pdf))
    expected, found = cells(statements), cells(reading.statements)
    assert {cell[:2] for cell in found if cell[1] and found[cell] != expected.get(cell)} <= suspects(reading)
    assert sum(found.get(cell) == amount for cell, amount in expected.items()) >= 0.98 * len(expected)


@pytest.mark.slow
def test_pictures_inside_a_text_pdf(read_in_full):
    income = simple_statements(extent="Z", kinds=[Kind.INCOME])
    reading = read_document(bound(print_statements(income), Scanner().scan(print_statements(MICRO, ONE_PAGE))))
    assert cells(reading.statements) == cells(income + MICRO)
    assert read_in_full == [2]


@pytest.mark.slow
def test_text_with_a_broken_encoding():
    pdf = print_statements(MICRO, ONE_PAGE).replace(b"/ToUnicode", b"/NoUnicode")
    with pdfium.PdfDocument(pdf) as document:
        assert "Stálá" not in document[0].get_textpage().get_text_range()
    assert cells(read_document(pdf).statements) == cells(MICRO)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["PNG", *(pytest.param(kind, marks=pytest.mark.slow) for kind in ("JPEG", "TIFF"))])
def test_picture_files_are_ingested(app, kind):
    pages = Scanner().pages(print_statements(MICRO, Layout(page_each=kind == "TIFF", size=8.5)))
    options = {}
    if kind == "JPEG":  # held sideways, as a phone saves it
        options["exif"] = Image.Exif()
        options["exif"][0x0112] = 6
        pages = [pages[0].rotate(90, expand=True)]
    app.run("ingest", app.file("scan", saved(pages, kind, **options)))
    assert app.rows("SELECT total_assets, equity FROM financials WHERE year = 2021") == [(1_000_000, 400_000)]


@pytest.mark.slow
def test_an_issuers_error_stays_as_printed_and_a_stamp_names_no_firm():
    statements = simple_statements(extent="M", kinds=[Kind.ASSETS, Kind.LIABILITIES], ico=None)
    row_of(statements, Kind.LIABILITIES, "A.").amounts[Column.CURRENT] = 480
    printer = Printer(ONE_PAGE)
    printer.statements(statements)
    printer.paragraph(STAMP)
    reading = read_document(Scanner().scan(printer.finish()))
    assert cells(reading.statements) == cells(statements)
    assert ("liabilities", "A.") in suspects(reading)
    assert {statement.header.ico for statement in reading.statements} == {None}


@pytest.mark.slow
def test_a_lost_page_gives_a_failing_sum_and_no_zeros():
    pages = Scanner().pages(
        print_statements(simple_statements(kinds=[Kind.ASSETS]), Layout(zero_rows=True, leading=2.6))
    )
    reading = read_document(saved(pages[:1], "TIFF"))
    assert ("assets", "total") in suspects(reading)
    assert not {"current_assets", "cash", "receivables"} & figures(reading).keys()


def test_a_damaged_picture_says_so():
    reading = read_document(saved([Image.effect_noise((300, 300), 50)], "PNG")[:2000])
    assert (reading.outcome, "damaged" in reading.reason) == ("unreadable", True)


@pytest.mark.slow
@pytest.mark.parametrize("bar", "|:")
def test_a_line_printers_rulings_are_not_read_as_ones(bar):
    (statement,) = simple_statements(kinds=[Kind.INCOME], scale=40, prior_scale=20)
    scan = Scanner(dpi=150, quality=60).scan(line_printer_report(statement, bar, thousands=".", ruled_rows=False))
    assert cells(read_document(scan).statements) == cells([statement])


@pytest.mark.slow
@pytest.mark.parametrize("misjudged", [-1, 1])
def test_legibility_overrules_the_shapes_on_which_way_is_up(monkeypatch, misjudged):
    monkeypatch.setattr(finder, "uprightness", lambda *_: misjudged)
    scan = Scanner(quarter_turns=1 + misjudged).scan(print_statements(MICRO, ONE_PAGE))
    assert cells(read_document(scan).statements) == cells(MICRO)


def test_a_page_that_gives_no_sign_is_turned_like_its_neighbour(monkeypatch):
    turned = {}
    monkeypatch.setattr(scan_pages, "lay_out", lambda _: None)
    monkeypatch.setattr(scan_pages, "ScannedPage", lambda n, _image, turns, _skew: turned.update({n: turns}) or Mock())
    scans = scan_pages.Scans(render=lambda *_: None)
    scans.previews = {1: PagePreview(0, legible=2), 2: PagePreview(2), 3: PagePreview(3)}
    scans.read_extra_pages(statement_pages=())
    assert turned == {1: 0, 2: 0, 3: 3}
