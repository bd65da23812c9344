"""The ledger's tables, and the migrations that bring an older data folder up to date."""

import sqlite3
from pathlib import Path

from models.errors import RozvahaError

# The first that takes `ON CONFLICT DO UPDATE` with no column named. Python uses the system's SQLite on Linux.
_OLDEST_SQLITE = (3, 35)

# The script at position n turns format n into n + 1. Once released, a script never changes.
MIGRATIONS = [
    """
    CREATE TABLE identity AS SELECT lower(hex(randomblob(16))) AS id;
    CREATE TABLE companies (
        ico TEXT PRIMARY KEY, name TEXT, nace TEXT, legal_form TEXT, region TEXT, staff_category TEXT,
        founded TEXT, nace_2025 TEXT, dissolved TEXT
    );
    CREATE TABLE firms (ico TEXT PRIMARY KEY, subject_ids TEXT, described_at REAL);
    CREATE TABLE filings (
        ico TEXT, number TEXT, listing TEXT NOT NULL, years TEXT NOT NULL, state TEXT, visited_at REAL,
        PRIMARY KEY (ico, number)
    );
    CREATE TABLE downloads (
        ico TEXT, filing TEXT, file TEXT, sha256 TEXT NOT NULL, PRIMARY KEY (ico, filing, file)
    );
    CREATE TABLE documents (
        id INTEGER PRIMARY KEY AUTOINCREMENT, sha256 TEXT NOT NULL, ico TEXT NOT NULL, name TEXT NOT NULL,
        filing TEXT NOT NULL, url TEXT NOT NULL, arrived TEXT NOT NULL, UNIQUE (sha256, ico)
    );
    CREATE TABLE read_options (sha256 TEXT PRIMARY KEY, options TEXT NOT NULL);
    CREATE TABLE readings (
        id INTEGER PRIMARY KEY AUTOINCREMENT, sha256 TEXT NOT NULL UNIQUE, version INTEGER NOT NULL,
        body BLOB NOT NULL
    );
    CREATE TABLE corrections (subject TEXT PRIMARY KEY, sha256 TEXT, body TEXT NOT NULL);
    CREATE TABLE rates (currency TEXT, day TEXT, rate REAL NOT NULL, PRIMARY KEY (currency, day));
    CREATE TABLE sector_names (edition INTEGER, nace TEXT, name TEXT NOT NULL, PRIMARY KEY (edition, nace));
    CREATE TABLE listed_sectors (edition INTEGER, nace TEXT, PRIMARY KEY (edition, nace));
    CREATE TABLE queue (job TEXT, ico TEXT, progress TEXT NOT NULL, PRIMARY KEY (job, ico));
    CREATE TABLE blocks (source TEXT PRIMARY KEY, at REAL NOT NULL);
    CREATE TABLE failures (ico TEXT, step TEXT, message TEXT NOT NULL, at REAL NOT NULL, PRIMARY KEY (ico, step));
    CREATE TABLE requests (service TEXT NOT NULL, at REAL NOT NULL);
    CREATE INDEX requests_by_time ON requests (service, at);
    CREATE TABLE pauses (service TEXT PRIMARY KEY, until REAL NOT NULL);
    """,
    """
    -- A correction of a cell names its firm. Its file is read again, as it may have changed another firm's cell.
    UPDATE corrections SET body = json_set(CAST(body AS TEXT), '$.fix.ico', json_extract(CAST(body AS TEXT), '$.ico'))
        WHERE json_type(CAST(body AS TEXT), '$.fix') = 'object';
    UPDATE readings SET version = 0
        WHERE sha256 IN (SELECT sha256 FROM corrections WHERE json_type(CAST(body AS TEXT), '$.fix') = 'object');
    -- Sole traders are private persons. Files stay, and so does the record of the filings that they came from.
    CREATE TEMP TABLE persons AS SELECT ico FROM companies WHERE legal_form LIKE '10_' OR legal_form IN ('424', '425');
    DELETE FROM companies WHERE ico IN persons;
    DELETE FROM firms WHERE ico IN persons;
    DELETE FROM failures WHERE ico IN persons;
    DELETE FROM queue WHERE ico IN persons;
    DELETE FROM filings WHERE ico IN persons AND (ico, number) NOT IN (SELECT ico, filing FROM documents);
    DROP TABLE persons;
    -- Any 404 used to mean that ARES does not know a firm, so those are asked about again.
    UPDATE firms SET described_at = NULL WHERE ico NOT IN (SELECT ico FROM companies WHERE legal_form IS NOT NULL);
    CREATE TABLE listings (
        ico TEXT PRIMARY KEY, source TEXT NOT NULL, at REAL NOT NULL, last_label INTEGER, last_arrival TEXT
    );
    ALTER TABLE firms ADD COLUMN is_in_ares INTEGER;
    UPDATE firms SET is_in_ares = described_at IS NOT NULL;
    CREATE TABLE news (
        number INTEGER PRIMARY KEY, day TEXT, ico TEXT, kind TEXT NOT NULL, year INTEGER, english TEXT, czech TEXT,
        subject TEXT NOT NULL, url TEXT
    );
    -- What was here before the log is no news.
    INSERT INTO news (kind, subject) SELECT DISTINCT 'old_file', sha256 FROM documents;
    CREATE TABLE untold_news (job TEXT PRIMARY KEY, after INTEGER NOT NULL);
    CREATE TABLE samples (id INTEGER PRIMARY KEY, sector BLOB NOT NULL UNIQUE);
    CREATE TABLE sample_firms (sample_id INTEGER, ico TEXT, body BLOB NOT NULL, PRIMARY KEY (sample_id, ico));
    CREATE TABLE insolvency_checks (ico TEXT PRIMARY KEY, checked_at REAL, failed_at REAL);
    CREATE TABLE insolvencies (ico TEXT, key TEXT, body BLOB NOT NULL, PRIMARY KEY (ico, key));
    """,
]


def format_version() -> int:
    return len(MIGRATIONS)


def _stored_version(db: sqlite3.Connection) -> int:
    return int(db.execute("PRAGMA user_version").fetchone()[0])


def _migrate(db: sqlite3.Connection, path: Path) -> None:
    if (found := _stored_version(db)) > format_version():
        raise RozvahaError(
            f"{path.parent} has data format {found}, and this Rozvaha knows only up to {format_version()}. "
            "Upgrade Rozvaha; the data was not touched."
        )
    for version in range(found, format_version()):
        try:
            db.executescript(f"BEGIN IMMEDIATE; {MIGRATIONS[version]}; PRAGMA user_version = {version + 1}; COMMIT;")
        except sqlite3.OperationalError:
            db.rollback()
            if _stored_version(db) <= version:  # else another process got there first
                raise
    if 0 < found < format_version():
        # What a migration has erased must not linger in the file's free pages, nor in its log.
        db.executescript("VACUUM; PRAGMA wal_checkpoint(TRUNCATE);")


def _require_recent_sqlite() -> None:
    if sqlite3.sqlite_version_info < _OLDEST_SQLITE:
        found, needed = (".".join(map(str, version)) for version in (sqlite3.sqlite_version_info, _OLDEST_SQLITE))
        raise RozvahaError(
            f"This Python has SQLite {found}, and Rozvaha needs {needed} or later. Upgrade the system's SQLite, or "
            "install Rozvaha on a Python that brings its own, such as uv's or conda's. The data was not touched."
        )


def open_ledger_file(path: Path) -> sqlite3.Connection:
    _require_recent_sqlite()
    path.parent.mkdir(parents=True, exist_ok=True)
    db = sqlite3.connect(path, timeout=60, isolation_level="IMMEDIATE", check_same_thread=False)
    try:
        _migrate(db, path)
        db.execute("PRAGMA journal_mode = WAL")
        db.execute("PRAGMA synchronous = NORMAL")
    except BaseException:
        db.close()
        raise
    return db
