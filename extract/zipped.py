"""The files in a ZIP archive. They are read in memory; no name in it ever becomes a path."""

import io
import zipfile
import zlib

from models.statement import Outcome, RefusedError

_WORTH_READING = (".xhtml", ".html", ".htm", ".pdf", ".xml")
# An ESEF package also holds its taxonomy, in XML.
_TAXONOMY = ("meta-inf/", "__macosx/", "_lab", "_pre", "_def", "_cal", "-lab", "-pre", "-def", "-cal")


def members_of(content: bytes) -> list[bytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            names = {member: member.filename.lower() for member in archive.infolist()}
            wanted = [m for m, name in names.items() if name.endswith(_WORTH_READING)]
            wanted = [
                m for m in wanted if not (names[m].endswith(".xml") and any(part in names[m] for part in _TAXONOMY))
            ]
            return [archive.read(member) for member in wanted]
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError) as error:
        raise RefusedError(Outcome.UNREADABLE, f"The ZIP archive is damaged ({error}). Download it again.") from error
    except RuntimeError as error:
        raise RefusedError(
            Outcome.UNREADABLE, "The ZIP archive is encrypted. Unpack it and ingest its files."
        ) from error
