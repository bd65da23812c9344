"""The files in a ZIP archive. They are read in memory; no name in it ever becomes a path."""

import io
import zipfile
import zlib
from collections.abc import Callable, Iterator
from copy import copy

from extract.limits import MEMBERS, UNPACKED_SIZE
from models.statement import Outcome, RefusedError

_WORTH_READING = (".xhtml", ".html", ".htm", ".pdf", ".xml")
# An ESEF package also holds its taxonomy, in XML.
_TAXONOMY = ("meta-inf/", "__macosx/", "_lab", "_pre", "_def", "_cal", "-lab", "-pre", "-def", "-cal")
_DIRECTORY_ENTRY = b"PK\x01\x02"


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


def unpacked(content: bytes, subject: str, is_wanted: Callable[[str], bool] = lambda _: True) -> Iterator[bytes]:
    """One file at a time, from an archive that is within the limits."""
    MEMBERS.check(content.count(_DIRECTORY_ENTRY), subject)  # before zipfile makes an object of each
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            wanted = [member for member in archive.infolist() if is_wanted(member.filename.lower())]
            UNPACKED_SIZE.check(sum(member.file_size for member in wanted), subject)
            for member in wanted:
                yield _unpack(archive, member)
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError, OverflowError) as error:
        raise RefusedError(Outcome.UNREADABLE, f"{subject} is damaged ({error}). Download or save it again.") from error
    except RuntimeError as error:
        raise RefusedError(Outcome.UNREADABLE, f"{subject} is encrypted. Unpack it and ingest its files.") from error


def _may_hold_statements(name: str) -> bool:
    return name.endswith(_WORTH_READING) and not (name.endswith(".xml") and any(part in name for part in _TAXONOMY))


def members_of(content: bytes) -> Iterator[bytes]:
    return unpacked(content, "The ZIP archive", _may_hold_statements)
