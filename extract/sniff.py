"""What a file is, judged by its bytes: names in the register mislead."""

import codecs
import re
from enum import Enum

from models.statement import Outcome, RefusedError

_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class Format(Enum):
    EMPTY = "an empty file"
    PDF = "a PDF"
    XML = "an XML file"
    HTML = "a web page"
    TEXT = "a text file"
    IMAGE = "a picture"
    XLSX = "an Excel workbook"
    DOCX = "a Word document (DOCX)"
    OLD_OFFICE = "an old or password-protected Office file (DOC, XLS)"
    RTF = "an RTF document"
    ZIP = "a ZIP archive"
    UNKNOWN = "a file of an unknown format"


def _wide_encoding(content: bytes) -> str | None:
    """The encoding that a byte-order mark, or the zero bytes of UTF-16, give away."""
    if marked := next((name for bom, name in _BOMS if content.startswith(bom)), None):
        return marked
    start = content[:200]
    for name, high, low in (("utf-16-le", start[1::2], start[::2]), ("utf-16-be", start[::2], start[1::2])):
        if high.count(0) > 0.6 * len(high) and not low.count(0):
            return name
    return None


def decode_text(content: bytes) -> str:
    """Text as Czech users save it: Unicode, or else Windows-1250 or its Unix twin."""
    try:
        return content.decode(_wide_encoding(content) or "utf-8").lstrip("\ufeff")
    except UnicodeDecodeError as error:
        if _wide_encoding(content):
            raise RefusedError(Outcome.UNREADABLE, f"The text is damaged ({error}). Save it again as UTF-8.") from error
    mended = content.decode("utf-8", errors="replace")
    if sum(not letter.isascii() for letter in mended[:100_000]) > 4 * mended.count("\ufffd"):
        return mended.lstrip("\ufeff")  # UTF-8 with a stray byte
    # The two differ in š and ž, which ISO 8859-2 keeps where Windows has Polish and Slovak letters.
    is_iso = re.search(rb"[\xb9\xbe]", content) and not re.search(rb"[\x80-\x9f]", content)
    return content.decode("iso8859_2" if is_iso else "cp1250", errors="replace")


def _zip_format(content: bytes) -> Format:
    if b"word/document" in content:
        return Format.DOCX
    return Format.XLSX if b"xl/workbook" in content else Format.ZIP


def sniff(content: bytes) -> Format:
    if not content.strip():
        return Format.EMPTY
    if content.startswith(b"PK"):
        return _zip_format(content)
    if b"%PDF-" in content[:1024]:
        return Format.PDF
    signatures = {
        Format.IMAGE: (b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*"),
        Format.OLD_OFFICE: (b"\xd0\xcf\x11\xe0",),
        Format.RTF: (b"{\\rtf",),
    }
    if known := next((name for name, starts in signatures.items() if content.startswith(starts)), None):
        return known
    start = content[:4096].decode(_wide_encoding(content) or "latin-1", errors="ignore").lstrip("\ufeff \t\r\n")
    if start.startswith("<"):
        return Format.HTML if re.search(r"<(?:!doctype )?(?:\w+:)?html", start, re.IGNORECASE) else Format.XML
    return Format.UNKNOWN if re.search(r"[\x00-\x08\x0e-\x19]", start) else Format.TEXT


def suffix_of(content: bytes) -> str:
    """The ending under which the file opens at a double click."""
    file_format = sniff(content)
    if file_format is Format.IMAGE:
        return {b"\x89": ".png", b"\xff": ".jpg"}.get(content[:1], ".tif")
    nameless = {Format.TEXT: ".csv", Format.EMPTY: "", Format.OLD_OFFICE: "", Format.UNKNOWN: ""}
    return nameless.get(file_format, f".{file_format.name.lower()}")
