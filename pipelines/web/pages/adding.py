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

from extract.files.limits import FILE_SIZE, UPLOAD_SIZE
from models.errors import InvalidValueError
from models.sql import literals
from pipelines.reports.language import Language
from pipelines.web.forms import Sent, typed
from pipelines.web.pages.figures import archived
from pipelines.web.runs import FILES, UNSEEN_REPORT, Call
from pipelines.web.typed import typed_firm, typed_ico, typed_sector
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
_LONGEST_NAME = 170  # bytes, so that its path suits every system
_ADVICE_ON_AN_OPTION = re.compile(r"(?:[:.] |^)[^:.]*--[a-z-]+[^.]*(?=\.|$)")
_UNIT_WAS_ASSUMED = "No unit is printed; taken as"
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
        return ["unit"] * (_UNIT_WAS_ASSUMED in (document["reason"] or "")) + ["nace"] * document["lacks_sector"]
    named = {*re.findall(r"--([a-z-]+)", document["reason"] or ""), _NEEDED_BY_OUTCOME.get(document["outcome"])}
    return [option for option in _OF_INGEST if option in named]


def _remark(document: Record) -> str:
    """The stored reason, without advice to type an option, as the page has a field for it."""
    if document["outcome"] in (NO_ICO, NO_UNIT, NO_CURRENCY, NO_PERIOD):
        return ""
    reason = re.sub(r"so --[a-z-]+ ", "so ", document["reason"] or "")
    return _ADVICE_ON_AN_OPTION.sub("", reason).lstrip(". ")


def _files(db: DuckDBPyConnection, chosen: str) -> list[Record]:
    return [
        each | {"needs": _needs(each), "remark": _remark(each)} for each in records(db, _FILES.format(chosen=chosen))
    ]


def files_by_hash(db: DuckDBPyConnection, hashes: Iterable[str]) -> list[Record]:
    return _files(db, f"sha256 IN ({literals(hashes)})")


def _waiting(db: DuckDBPyConnection) -> list[Record]:
    """The user's files that could not be read without an answer, and one file of each firm that has no sector."""
    never_read = "filing IS NULL AND sha256 NOT IN (SELECT sha256 FROM documents WHERE outcome = 'read')"
    unread = [each for each in _files(db, never_read) if each["needs"]]
    read = _files(db, "filing IS NULL AND outcome = 'read'")
    unplaced = {each["ico"] or each["sha256"]: each for each in read if each["lacks_sector"]}
    return [*unread, *unplaced.values()][:_MOST_WAITING]


@router.get("/add")
def add(visit: Visiting) -> Response:
    waiting = []
    if visit.has_warehouse:
        with visit.warehouse() as db:
            waiting = _waiting(db)
    return visit.page("add.html", visit.say("Add data"), waiting=waiting, largest=FILE_SIZE, at_once=UPLOAD_SIZE)


def _storable(name: str) -> str:
    """A long name keeps its start, which may say that the accounts are a group's, and its ending."""
    name = re.sub(r'[\x00-\x1f<>:"|?*]', "_", re.split(r"[/\\]", name)[-1]).strip(". ~$")
    encoded, half = name.encode(errors="replace"), _LONGEST_NAME // 2
    if len(encoded) > _LONGEST_NAME:
        encoded = encoded[:half] + encoded[-half:]
    return encoded.decode(errors="ignore") or "file"


def _put(folder: Path, name: str, content: BinaryIO) -> str:
    """Under its own name, in a folder of its own, as two names may be alike. Returns its hash."""
    folder.mkdir()
    with (folder / _storable(name)).open("w+b") as copy:
        shutil.copyfileobj(content, copy)
        copy.seek(0)
        return hashlib.file_digest(copy, "sha256").hexdigest()


def _ingest(say: Language, form: FormData) -> Call:
    typed_sector(say, typed(form, "nace"))
    if typed(form, "ico"):
        typed_firm(say, typed(form, "ico"))
    return Call("ingest", {option: typed(form, option) for option in _OF_INGEST}, [FILES])


@router.post("/add/files")
def add_files(visit: Visiting, form: Sent) -> Response:
    uploads = [each for each in form.getlist("files") if isinstance(each, UploadFile) and each.filename]
    if not uploads:
        raise InvalidValueError(visit.say("Choose at least one file."))

    def put_files(folder: Path) -> list[str]:
        return [_put(folder / f"{at:04}", each.filename or "", each.file) for at, each in enumerate(uploads)]

    return watch(visit.site.runs.start(_ingest(visit.say, form), put_files=put_files))


def _put_archived(document: Record, folder: Path) -> list[str]:
    with document["path"].open("rb") as original:
        return [_put(folder / "0", document["file_name"], original)]


@router.post("/add/files/{sha256}")
def read_again(visit: Visiting, form: Sent, sha256: str) -> Response:
    """With what the file lacked, and from the archive, so that it need not be sent twice."""
    put_file = partial(_put_archived, archived(visit, sha256))
    return watch(visit.site.runs.start(_ingest(visit.say, form), put_files=put_file))


@router.post("/add/benchmark")
def benchmark(visit: Visiting, form: Sent) -> Response:
    ico, options = typed_ico(visit.say, typed(form, "ico")), {name: typed(form, name) for name in ("nace", "sample")}
    typed_sector(visit.say, options["nace"])
    options |= {"lang": visit.say.language, "output": UNSEEN_REPORT}
    flags = ["ignore-robots"] if visit.site.ignores_robots else []
    return watch(visit.site.runs.start(Call("benchmark", options, [ico], flags), ico))
