"""Inputs past each limit, read by a process that has too little memory to take them in."""

import io
import json
import os
import struct
import subprocess
import sys
import zipfile
import zlib

import pypdfium2 as pdfium
import pytest
from PIL import Image

from extract.files import limits
from extract.reader import read_document
from extract.readers.tables import grids_of
from tests.support.app import REPOSITORY
from tests.support.archives import SHEET, packed, workbook_parts, workbook_with
from tests.support.register import xml
from tests.support.statements import ICO

MEGABYTE = 2**20
CAPPED = """
import resource, sys
cap = int(sys.argv.pop(1))
resource.setrlimit(resource.RLIMIT_DATA, (cap, cap))
"""
READ_EACH = """
import json, pathlib
from extract.reader import read_document
readings = {path.name: read_document(path.read_bytes()) for path in pathlib.Path(sys.argv[1]).iterdir()}
print(json.dumps({name: [reading.outcome, reading.reason] for name, reading in readings.items()}))
"""
COMMAND = "from pipelines.cli import main; main()"


def run_capped(program, megabytes, *arguments):
    call = [sys.executable, "-c", CAPPED + program, str(megabytes * MEGABYTE), *map(str, arguments)]
    one_thread = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}  # each one's stack counts against the cap
    return subprocess.run(
        call, cwd=REPOSITORY, env=os.environ | one_thread, capture_output=True, text=True, timeout=300
    )


def blank_pdf(pages=1, side=600):
    document, file = pdfium.PdfDocument.new(), io.BytesIO()
    for _ in range(pages):
        document.new_page(side, side).close()
    document.save(file)
    return file.getvalue()


def pdf_with_picture(side, inside_a_form=False):
    def stream(entries, content):
        return f"<<{entries}/Length {len(content)}>>stream\n{content}\nendstream"

    objects = [
        "<</Type/Catalog/Pages 2 0 R>>",
        "<</Type/Pages/Kids[3 0 R]/Count 1>>",
        "<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 800]/Contents 4 0 R/Resources<</XObject<</I 5 0 R/F 6 0 R>>>>>>",
        stream("", f"600 0 0 800 0 0 cm /{'F' if inside_a_form else 'I'} Do"),
        stream(f"/Subtype/Image/Width {side}/Height {side}/ColorSpace/DeviceRGB/BitsPerComponent 8", "0"),
        stream("/Subtype/Form/BBox[0 0 1 1]/Resources<</XObject<</I 5 0 R>>>>", "/I Do"),
    ]
    body = "".join(f"{number} 0 obj\n{each}\nendobj\n" for number, each in enumerate(objects, start=1))
    return f"%PDF-1.4\n{body}trailer<</Root 1 0 R>>\n%%EOF".encode()


def png_of(side):
    def chunk(data):
        return struct.pack(">I", len(data) - 4) + data + struct.pack(">I", zlib.crc32(data))

    header = b"IHDR" + struct.pack(">IIBBBBB", side, side, 8, 2, 0, 0, 0)
    return b"\x89PNG\r\n\x1a\n" + chunk(header) + chunk(b"IDAT" + zlib.compress(bytes(99))) + chunk(b"IEND")


def tiff_of(sides):
    content = bytearray(b"II*\0\x08\0\0\0")
    for at, side in enumerate(sides, start=1):
        tags = {256: side, 257: side, 258: 8, 259: 1, 262: 1, 273: 0, 278: side, 279: 1}
        content += struct.pack("<H", len(tags)) + b"".join(struct.pack("<HHII", t, 4, 1, v) for t, v in tags.items())
        content += struct.pack("<I", 0 if at == len(sides) else len(content) + 4)
    return bytes(content)


def bomb(name, megabytes, beside=None):
    file = io.BytesIO(packed(beside or {}))
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive, archive.open(name, "w") as part:
        for _ in range(megabytes):
            part.write(bytes(MEGABYTE))
    return file.getvalue()


def stating_a_small_size(archive):
    """Of its last member, with a checksum that fits the lie."""
    content, entry = bytearray(archive), archive.rfind(b"PK\x01\x02")
    struct.pack_into("<I", content, entry + 16, zlib.crc32(bytes(10)))
    struct.pack_into("<I", content, entry + 24, 10)
    return bytes(content)


def nested(root, depth=100_000):
    return f"<{root}>{'<a>' * depth}{'</a>' * depth}</{root}>"


def many_files():
    return {f"{number}.xml": "" for number in range(limits.MEMBERS.most + 1)}


def workbook_bomb():
    return bomb(SHEET, 700, beside={name: part for name, part in workbook_parts([]).items() if name != SHEET})


def wide_by_item():
    return b"ico,year" + b",sales" * 900 + b"\n" + b"1,2021\n" * 6000


PAST_A_LIMIT = {
    "file": (limits.FILE_SIZE, lambda: b"%PDF-".ljust(limits.FILE_SIZE.most + 1)),
    "pdf-pages": (limits.PAGES, lambda: blank_pdf(pages=limits.PAGES.most + 1)),
    "tiff-pages": (limits.PAGES, lambda: tiff_of([1] * 100_000)),
    "media-box": (limits.PIXELS, lambda: blank_pdf(side=1_000_000)),
    "pdf-picture": (limits.PIXELS, lambda: pdf_with_picture(30_000)),
    "pdf-picture-in-a-form": (limits.PIXELS, lambda: pdf_with_picture(30_000, inside_a_form=True)),
    "png": (limits.PIXELS, lambda: png_of(12_500)),
    "png-that-pillow-refuses": (limits.PIXELS, lambda: png_of(60_000)),
    "second-tiff-page": (limits.PIXELS, lambda: tiff_of([1, 12_500])),
    "xml-size": (limits.XML_SIZE, lambda: b"<UcetniZaverka>".ljust(limits.XML_SIZE.most + 1)),
    "esef-size": (limits.XML_SIZE, lambda: b"<html>".ljust(limits.XML_SIZE.most + 1)),
    "xml-depth": (limits.XML_DEPTH, lambda: nested("UcetniZaverka").encode()),
    "esef-depth": (limits.XML_DEPTH, lambda: nested("html").encode()),
    "xlsx-depth": (limits.XML_DEPTH, lambda: workbook_with(nested("row"))),
    "xml-nodes": (limits.XML_NODES, lambda: b"<html>" + b'<a b="" c="" d="" e=""/>' * 1_000_001 + b"</html>"),
    "xml-namespace": (limits.XML_NAMESPACE, lambda: b'<a xmlns="%s"/>' % (b"x" * MEGABYTE)),
    "zip-members": (limits.MEMBERS, lambda: packed(many_files())),
    "xlsx-members": (limits.MEMBERS, lambda: packed(workbook_parts([]) | many_files())),
    "csv-rows": (limits.TABLE_ROWS, lambda: b"1,2\r" * (limits.TABLE_ROWS.most + 1)),
    "csv-columns": (limits.TABLE_COLUMNS, lambda: b"a;" * (limits.TABLE_COLUMNS.most + 1)),
    "csv-cells": (limits.TABLE_CELLS, lambda: b"a;b\n" + b";" * limits.TABLE_CELLS.most),
    "csv-items": (limits.TABLE_ROWS, wide_by_item),
    "csv-without-a-heading": (limits.STATEMENT_ROWS, lambda: b"a;b\n" * (limits.STATEMENT_ROWS.most + 1)),
    "xlsx-rows": (limits.TABLE_ROWS, lambda: workbook_with('<row r="2000000000"><c><v>1</v></c></row>')),
    "xlsx-columns": (limits.TABLE_COLUMNS, lambda: workbook_with('<row><c r="XFD1"><v>1</v></c></row>')),
    "xlsx-cells": (limits.TABLE_CELLS, lambda: workbook_with('<row><c r="XFD1"/></row>' * 100_000)),
}


@pytest.fixture(scope="module")
def refusals(tmp_path_factory):
    folder, workbook, archive = tmp_path_factory.mktemp("oversize"), workbook_bomb(), bomb("a.pdf", 700)
    for name, (_, make) in PAST_A_LIMIT.items():
        (folder / name).write_bytes(make())
    (folder / "xlsx-size").write_bytes(workbook)
    (folder / "xlsx-lie").write_bytes(stating_a_small_size(workbook))
    (folder / "zip-size").write_bytes(archive)
    (folder / "zip-lie").write_bytes(stating_a_small_size(archive))
    result = run_capped(READ_EACH, 700, folder)
    for path in folder.iterdir():
        path.unlink()
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)


@pytest.mark.slow
@pytest.mark.parametrize("name", [*PAST_A_LIMIT, "zip-size", "xlsx-size"])
def test_a_file_past_a_limit_is_refused_with_the_cause_and_the_way_on(refusals, name):
    limit = PAST_A_LIMIT[name][0] if name in PAST_A_LIMIT else limits.UNPACKED_SIZE
    outcome, reason = refusals[name]
    assert outcome == "unreadable"
    assert reason.endswith(f"is over the limit of {limit}. {limit.way_on}")


@pytest.mark.slow
@pytest.mark.parametrize("name", ["zip-lie", "xlsx-lie"])
def test_an_archive_that_understates_its_size_is_not_unpacked(refusals, name):
    outcome, reason = refusals[name]
    assert outcome == "unreadable"
    assert "Bad CRC" in reason


@pytest.mark.parametrize(
    "command",
    [["parse", "--format", "csv"], pytest.param(["ingest", "--ico", ICO], marks=pytest.mark.slow)],
    ids=["parse", "ingest"],
)
def test_an_oversize_file_is_never_taken_in_and_the_others_load(app, command):
    huge = app.file("in/huge.pdf", b"%PDF-")
    os.truncate(huge, 8192 * MEGABYTE)  # sparse: it takes no room on the disk
    app.file("in/deep.xml", nested("UcetniZaverka").encode())
    app.file("in/good.xml", xml(2021))
    result = run_capped(COMMAND, 4096, *command, huge.parent)
    huge.unlink()
    said = " ".join(result.stderr.split())
    assert result.returncode == 1
    assert f"limit of {limits.FILE_SIZE}" in said
    assert f"limit of {limits.XML_DEPTH}" in said
    assert "good.xml" in result.stdout
    if "ingest" in command:
        assert app.value("SELECT total_assets FROM financials WHERE year = 2021") == 1_000_000


def test_a_method_with_unbounded_output_is_not_unpacked():
    reading = read_document(packed({"a.xml": xml(2021)}, zipfile.ZIP_BZIP2))
    assert reading.outcome == "unsupported"
    assert "Unpack it" in reading.reason


def test_empty_cells_far_to_the_right_are_no_columns():
    (grid,) = grids_of(b"a;b" + b";" * 16_000)
    assert grid.rows[0].cells[:2] == ("a", "b")


def test_our_limit_on_pixels_comes_before_pillows():
    assert limits.PIXELS.most < 2 * Image.MAX_IMAGE_PIXELS


def test_the_docs_state_every_limit():
    page = (REPOSITORY / "docs" / "limits.md").read_text(encoding="utf-8")
    stated = [str(limit) for limit in vars(limits).values() if isinstance(limit, limits.Limit)]
    assert stated
    assert [limit for limit in stated if limit not in page] == []
