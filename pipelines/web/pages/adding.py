"""Adding data: files from the user's disk, or a firm with its sector from the register."""

import hashlib
import re
import shutil
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import BinaryIO

from duckdb import DuckDBPyConnection
from fastapi import APIRouter, Response
from starlette.datastructures import FormData, UploadFile

from extract.files.limits import FILE_SIZE
from models.errors import InvalidValueError
from models.ico import parse_ico
from models.sql import literals
from pipelines.web.forms import Sent, typed
from pipelines.web.pages.figures import archived
from pipelines.web.runs import FILES, UNSEEN_REPORT, Call
from pipelines.web.visit import Visiting, watch
from warehouse.attribution import NO_CURRENCY, NO_ICO, NO_PERIOD, NO_UNIT, WRONG_ICO
from warehouse.database import Record, records

router = APIRouter()

_OF_INGEST = ("ico", "name", "nace", "unit", "currency", "period-end", "year-end", "decimal")
_NEEDED_BY_OUTCOME = {
    NO_ICO: "ico",
    WRONG_ICO: "ico",
    NO_UNIT: "unit",
    NO_CURRENCY: "currency",
    NO_PERIOD: "period-end",
}
_LONGEST_NAME = 60  # characters, so that its bytes suit every file system
_MOST_WAITING = 20

_FILES = """
SELECT documents.*, name, coalesce(lacks_sector, false) AS lacks_sector
FROM documents LEFT JOIN companies USING (ico)
LEFT JOIN (
    SELECT document_key, bool_and(nace_2008 IS NULL AND nace_2025 IS NULL) AS lacks_sector
    FROM figure_sets JOIN companies USING (ico)
    WHERE document_key IN (SELECT document_key FROM documents WHERE {chosen})
    GROUP BY ALL
) USING (document_key)
WHERE {chosen}
QUALIFY row_number() OVER (PARTITION BY sha256 ORDER BY outcome = 'read' DESC, ico) = 1
ORDER BY arrived DESC, file_name
"""


def _needs(document: Record) -> list[str]:
    """The options of `ingest` that the file waits for. A refusal names them in its reason."""
    if document["outcome"] == "read":
        return ["nace"] if document["lacks_sector"] else []
    named = {*re.findall(r"--([a-z-]+)", document["reason"] or ""), _NEEDED_BY_OUTCOME.get(document["outcome"])}
    return [option for option in _OF_INGEST if option in named]


def _files(db: DuckDBPyConnection, chosen: str) -> list[Record]:
    return [each | {"needs": _needs(each)} for each in records(db, _FILES.format(chosen=chosen))]


def files_by_hash(db: DuckDBPyConnection, hashes: Iterable[str]) -> list[Record]:
    return _files(db, f"sha256 IN ({literals(hashes)})")


@router.get("/add")
def add(visit: Visiting) -> Response:
    waiting = []
    if visit.has_warehouse:
        with visit.warehouse() as db:
            never_read = "filing IS NULL AND sha256 NOT IN (SELECT sha256 FROM documents WHERE outcome = 'read')"
            waiting = [each for each in _files(db, never_read) if each["needs"]][:_MOST_WAITING]
    return visit.page("add.html", visit.say("Add data"), waiting=waiting, largest=str(FILE_SIZE))


def _put(folder: Path, name: str, content: BinaryIO) -> str:
    """Under its own name, which may tell whose accounts it holds. Returns its hash."""
    name = re.sub(r'[\x00-\x1f<>:"|?*]', "_", re.split(r"[/\\]", name)[-1])[-_LONGEST_NAME:].strip(". ~$") or "file"
    while (folder / name).exists():
        folder /= "_"
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / name).open("w+b") as copy:
        shutil.copyfileobj(content, copy)
        copy.seek(0)
        return hashlib.file_digest(copy, "sha256").hexdigest()


def _ingest(form: FormData) -> Call:
    return Call("ingest", {option: typed(form, option) for option in _OF_INGEST}, [FILES])


@router.post("/add/files")
def add_files(visit: Visiting, form: Sent) -> Response:
    uploads = [each for each in form.getlist("files") if isinstance(each, UploadFile) and each.filename]
    if not uploads:
        raise InvalidValueError(visit.say("Choose at least one file."))

    def put_files(folder: Path) -> list[str]:
        return [_put(folder, each.filename or "", each.file) for each in uploads]

    return watch(visit.site.runs.start(_ingest(form), put_files=put_files))


def _put_archived(document: Record, folder: Path) -> list[str]:
    with document["path"].open("rb") as original:
        return [_put(folder, document["file_name"], original)]


@router.post("/add/files/{sha256}")
def read_again(visit: Visiting, form: Sent, sha256: str) -> Response:
    """With what the file lacked, and from the archive, so that it need not be sent twice."""
    return watch(visit.site.runs.start(_ingest(form), put_files=partial(_put_archived, archived(visit, sha256))))


@router.post("/add/benchmark")
def benchmark(visit: Visiting, form: Sent) -> Response:
    ico, options = parse_ico(typed(form, "ico")), {name: typed(form, name) for name in ("nace", "sample")}
    options |= {"lang": visit.say.language, "output": UNSEEN_REPORT}
    flags = ["ignore-robots"] if visit.site.ignores_robots else []
    return watch(visit.site.runs.start(Call("benchmark", options, [ico], flags), ico))
