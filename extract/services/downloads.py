"""Whether a download is the file. Error pages come under HTTP 200 too, and must never be archived in its place."""

import io
import re
import zipfile

from extract.files.sniff import Format, sniff
from extract.services.errors import TransientError
from extract.services.http.client import Reply, Service
from models.register import FileLink

_ENDING = 2048  # bytes in which a file's closing mark is looked for
_LONGEST_MESSAGE = 1000  # bytes; no filed document is a text this short
_KILOBYTE = 1000
_WHOLE_SHARE = 0.9  # of the size that the register lists, which is only rough
_ERROR_MESSAGE = re.compile(
    rb"^\s*\{|error|chyba|unavailable|nedostupn|maintenance|dr.{1,2}ba|not found|gateway|time.?out|too many"
    rb"|denied|blocked|captcha",
    re.IGNORECASE,
)
_MARKUP_OF_AN_ERROR = re.compile(
    rb"\s*(?:<\?xml[^>]*>\s*)?<(?:head|body|title|meta|script|h1|h2|div|p|center|form|error)[\s>]", re.IGNORECASE
)
_FIRST_ELEMENT = re.compile(rb"<([A-Za-z_][\w:.-]*)[\s>]")


def _is_an_error_page(body: bytes, file_format: Format, link: FileLink, is_short: bool) -> bool:
    if file_format is Format.TEXT:
        return len(body) < _LONGEST_MESSAGE and bool(_ERROR_MESSAGE.search(body))
    if file_format is Format.HTML or (file_format is Format.XML and _MARKUP_OF_AN_ERROR.match(body)):
        has_its_size = link.kilobytes is not None and _WHOLE_SHARE * len(body) < _KILOBYTE * link.kilobytes
        is_named_as_a_page = link.name.lower().endswith(("html", "htm"))
        is_a_filed_page = is_named_as_a_page or b"xbrl" in body or (has_its_size and b"<table" in body.lower())
        return is_short or not is_a_filed_page
    return False


def _lacks_its_ending(body: bytes, file_format: Format) -> bool:
    """False for a format that has no closing mark."""
    if file_format is Format.PDF:
        return b"%%EOF" not in body[-_ENDING:]
    if file_format in (Format.ZIP, Format.DOCX, Format.XLSX, Format.ODS):
        return not zipfile.is_zipfile(io.BytesIO(body))
    if file_format in (Format.XML, Format.HTML):
        text = body.replace(b"\0", b"")  # so that UTF-16 can be searched too
        root = _FIRST_ELEMENT.search(text)
        return not root or b"</" + root[1] + b">" not in text[-_ENDING:]
    return False


def checked_file(service: Service, reply: Reply, link: FileLink) -> bytes:
    body, file_format = reply.body, sniff(reply.body)
    is_short = link.kilobytes is not None and len(body) < _WHOLE_SHARE * _KILOBYTE * link.kilobytes
    if not reply.is_content or _is_an_error_page(body, file_format, link, is_short):
        service.stop_at_a_challenge(reply)
        raise TransientError(f"{service.name} sent a page (HTTP {reply.status}) in place of {link.name}.")
    if is_short:
        is_cut = file_format is not Format.PDF or _lacks_its_ending(body, file_format)
    else:
        is_cut = not reply.is_framed and _lacks_its_ending(body, file_format)
    if is_cut or file_format is Format.EMPTY:
        raise TransientError(f"The download of {link.name} was cut off.")
    return body
