"""The files in a ZIP archive. They are read in memory; no name in it ever becomes a path."""

import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from copy import copy
from functools import partial

from extract.files.limits import FILE_SIZE, MEMBERS, UNPACKED_SIZE
from models.statement import Outcome, RefusedError

_PAGES = (".xhtml", ".html", ".htm")
_LEFT_BY_SYSTEMS = ("/", ".ds_store", "thumbs.db", "desktop.ini")
# An ESEF package also holds its taxonomy, and what its page needs to be shown.
_TAXONOMY = re.compile(r"meta-inf/|\.xsd$|[_-](?:lab|pre|def|cal|ref|gen)(?:[_-][\w-]+)?\.xml$")
_PARTS_OF_A_PAGE = (".css", ".js", ".json", ".png", ".jpg", ".jpeg", ".gif", ".svg", ".woff", ".woff2", ".ttf", ".otf")
DIRECTORY_ENTRY = b"PK\x01\x02"


def _unpack(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    # zipfile unpacks the other methods with no bound on what comes out.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise RefusedError(
            Outcome.UNSUPPORTED, "The archive is packed by a method other than deflate. Unpack it and ingest its files."
        )
    # One byte more than is stated is asked for, which exposes a size that lies.
    longer = copy(member)
    longer.file_size += 1
    with archive.open(longer) as file:
        content = file.read(longer.file_size)
    if len(content) != member.file_size:
        raise zipfile.BadZipFile("a file's size is not the stated one")
    return content


@contextmanager
def _refusing_faults(subject: str) -> Iterator[None]:
    try:
        yield
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError, OverflowError) as error:
        raise RefusedError(Outcome.UNREADABLE, f"{subject} is damaged ({error}). Download or save it again.") from error
    except RuntimeError as error:
        raise RefusedError(Outcome.UNREADABLE, f"{subject} is encrypted. Unpack it and ingest its files.") from error


def _opened(content: bytes, subject: str) -> zipfile.ZipFile:
    MEMBERS.check(content.count(DIRECTORY_ENTRY), subject)  # before zipfile makes an object of each
    with _refusing_faults(subject):
        return zipfile.ZipFile(io.BytesIO(content))


def unpacked(content: bytes, subject: str) -> Iterator[bytes]:
    """One file at a time, from an archive that is within the limits. Any damaged file refuses the whole."""
    with _opened(content, subject) as archive, _refusing_faults(subject):
        UNPACKED_SIZE.check(sum(member.file_size for member in archive.infolist()), subject)
        for member in archive.infolist():
            yield _unpack(archive, member)


def part_of(content: bytes, name: str, subject: str) -> bytes:
    with _opened(content, subject) as archive, _refusing_faults(subject):
        if name not in archive.namelist():
            raise zipfile.BadZipFile(f"it has no {name}")
        UNPACKED_SIZE.check(archive.getinfo(name).file_size, subject)
        return _unpack(archive, archive.getinfo(name))


def _is_a_document(name: str, has_a_page: bool) -> bool:
    if name.endswith(_LEFT_BY_SYSTEMS) or "__macosx/" in name:
        return False
    return not (has_a_page and (_TAXONOMY.search(name) or name.endswith(_PARTS_OF_A_PAGE)))


def _content_of(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    with _refusing_faults("The file"):
        content = _unpack(archive, member)
    FILE_SIZE.check(len(content), "A file in the ZIP archive")
    return content


def members_of(content: bytes) -> Iterator[tuple[str, Callable[[], bytes]]]:
    """Each document's name, with what unpacks it: a damaged one refuses only itself."""
    with _opened(content, "The ZIP archive") as archive:
        has_a_page = any(name.lower().endswith(_PAGES) for name in archive.namelist())
        wanted = [member for member in archive.infolist() if _is_a_document(member.filename.lower(), has_a_page)]
        UNPACKED_SIZE.check(sum(member.file_size for member in wanted), "The ZIP archive")
        for member in wanted:
            name = "".join(letter if letter.isprintable() else "?" for letter in member.filename)
            yield name, partial(_content_of, archive, member)
