"""What a file is, judged by its bytes: names in the register mislead."""

import codecs
import io
import re
import zipfile
from enum import Enum

from extract.files.limits import MEMBERS
from extract.files.zipped import DIRECTORY_ENTRY
from models.statement import Outcome, RefusedError

_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ZIP_STARTS = (b"PK\x03\x04", b"PK\x05\x06", b"PK\x07\x08", b"PK00PK")  # plain, empty, and split in parts
_ODS_TYPE = b"mimetypeapplication/vnd.oasis.opendocument.spreadsheet"  # its first file's name and content
_FIRST_NAME_AT = 30  # bytes into a ZIP archive
_OLD_OFFICE_START = b"\xd0\xcf\x11\xe0"
_WEB_PAGE = re.compile(r"(?i)<(?:!doctype )?(?:\w+:)?html|\A(?:<\?xml[^>]*>\s*)?<(?:table|meta|head|body)\b")
# A table's first cell may also start with "<", but then no further tag follows it.
_TAG = re.compile(r"(?i)<[?!]|<html|<[^\W\d][^<]*(?:<|/>)|<[\w:.-]+\s+[\w:.-]+\s*=|<[\w:.-]+>?[^;,\t]*\Z")

# How much of a file's start is looked at.
_BYTES_FOR_UTF16 = 200
_BYTES_FOR_PDF_MARK = 1024
_BYTES_FOR_MARKUP = 4096
_LETTERS_FOR_UTF8 = 100_000

_ZERO_BYTE_SHARE = 0.6  # of the high bytes in UTF-16: most letters of Czech text are ASCII
_ACCENTS_PER_STRAY_BYTE = 4  # with more, the text is UTF-8 in spite of them


class Format(Enum):
    EMPTY = "an empty file"
    PDF = "a PDF"
    XML = "an XML file"
    HTML = "a web page"
    TEXT = "a text file"
    IMAGE = "a picture"
    XLSX = "an Excel workbook"
    XLS = "an Excel 97-2003 workbook"
    ODS = "an OpenDocument spreadsheet"
    DOCX = "a Word document (DOCX)"
    OLD_OFFICE = "an old or password-protected Office file (such as DOC)"
    RTF = "an RTF document"
    ZIP = "a ZIP archive"
    UNKNOWN = "a file of an unknown format"


def _wide_encoding(content: bytes) -> str | None:
    """The encoding that a byte-order mark, or the zero bytes of UTF-16, give away."""
    if marked := next((name for bom, name in _BOMS if content.startswith(bom)), None):
        return marked
    start = content[:_BYTES_FOR_UTF16]
    for name, high, low in (("utf-16-le", start[1::2], start[::2]), ("utf-16-be", start[::2], start[1::2])):
        if high.count(0) > _ZERO_BYTE_SHARE * len(high) and not low.count(0):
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
    accents = sum(1 for letter in mended[:_LETTERS_FOR_UTF8] if not letter.isascii())
    if accents > _ACCENTS_PER_STRAY_BYTE * mended.count("\ufffd"):
        return mended.lstrip("\ufeff")
    # The two differ in š and ž, which ISO 8859-2 keeps where Windows has Polish and Slovak letters.
    is_iso = re.search(rb"[\xb9\xbe]", content) and not re.search(rb"[\x80-\x9f]", content)
    return content.decode("iso8859_2" if is_iso else "cp1250", errors="replace")


def _names_in(archive: bytes) -> list[str]:
    if archive.count(DIRECTORY_ENTRY) > MEMBERS.most:
        return []
    try:
        with zipfile.ZipFile(io.BytesIO(archive)) as file:
            return file.namelist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError, OverflowError):
        return []


def _zip_format(content: bytes) -> Format:
    """By the archive's own directory, if it can be read: the bytes also show the parts of a workbook packed inside."""
    if content.startswith(_ODS_TYPE, _FIRST_NAME_AT) or (_ODS_TYPE in content and "content.xml" in _names_in(content)):
        return Format.ODS
    for part, file_format in (("word/document", Format.DOCX), ("xl/workbook", Format.XLSX)):
        if part.encode() in content:
            names = _names_in(content)
            if not names or any(name.startswith(part) for name in names):
                return file_format
    return Format.ZIP


def _is_pdf(content: bytes) -> bool:
    """Other bytes may come before a PDF's start; a table that only mentions "%PDF-" has no objects."""
    return content.lstrip().startswith(b"%PDF-") or (b"%PDF-" in content[:_BYTES_FOR_PDF_MARK] and b" obj" in content)


def _is_xls(content: bytes) -> bool:
    """By the names of its streams. A Word document may have a workbook inside it."""
    workbook, old_workbook, word = (
        f"{name}\0".encode("utf-16-le") in content for name in ("Workbook", "Book", "WordDocument")
    )
    return (workbook or old_workbook) and not word


def sniff(content: bytes) -> Format:
    if not content.strip():
        return Format.EMPTY
    if content.startswith(_ZIP_STARTS):
        return _zip_format(content)
    if _is_pdf(content):
        return Format.PDF
    if content.startswith(_OLD_OFFICE_START):
        return Format.XLS if _is_xls(content) else Format.OLD_OFFICE
    signatures = {
        Format.IMAGE: (b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*"),
        Format.RTF: (b"{\\rtf",),
    }
    if known := next((name for name, starts in signatures.items() if content.startswith(starts)), None):
        return known
    encoding = _wide_encoding(content) or "latin-1"
    start = content[:_BYTES_FOR_MARKUP].decode(encoding, errors="ignore").lstrip("\ufeff \t\r\n")
    if _TAG.match(start):
        # A long comment may stand before the page begins.
        ends_as_a_page = re.search(rb"(?i)</(?:\w+:)?html>\s*\Z", content[-_BYTES_FOR_MARKUP:].replace(b"\0", b""))
        return Format.HTML if _WEB_PAGE.search(start) or ends_as_a_page else Format.XML
    return Format.UNKNOWN if re.search(r"[\x00-\x08\x0e-\x19]", start) else Format.TEXT


def suffix_of(content: bytes) -> str:
    """The ending under which the file opens at a double click."""
    file_format = sniff(content)
    if file_format is Format.IMAGE:
        return {b"\x89": ".png", b"\xff": ".jpg"}.get(content[:1], ".tif")
    nameless = {Format.TEXT: ".csv", Format.EMPTY: "", Format.OLD_OFFICE: "", Format.UNKNOWN: ""}
    return nameless.get(file_format, f".{file_format.name.lower()}")
