"""Originals, kept once by their hash and never changed."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from warehouse.files import whole_file


def _hash_of(path: Path) -> str | None:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None


@dataclass(frozen=True)
class Archive:
    folder: Path
    scratch: Path  # so that a killed run leaves no half-written file among the originals

    def _subfolder(self, sha256: str) -> Path:
        """By the hash's first two digits, as file managers choke on one folder of a hundred thousand files."""
        return self.folder / sha256[:2]

    def add(self, content: bytes, suffix: str = "") -> str:
        """The suffix only lets people open the file; it is no part of its identity."""
        sha256 = hashlib.sha256(content).hexdigest()
        if not self.find_intact(sha256):
            with whole_file(self._subfolder(sha256) / f"{sha256}{suffix}", self.scratch) as draft:
                draft.write_bytes(content)
        return sha256

    def _named(self, sha256: str) -> list[Path]:
        return sorted(self._subfolder(sha256).glob(f"{sha256}*"))

    def find(self, sha256: str) -> Path | None:
        """The original, though it may be damaged. Someone's notes on it may bear its name too."""
        named = self._named(sha256)
        return named[0] if len(named) == 1 else self.find_intact(sha256)

    def find_intact(self, sha256: str) -> Path | None:
        return next((path for path in self._named(sha256) if _hash_of(path) == sha256), None)

    def remove_originals(self) -> None:
        """Only the files that are named by their own hash."""
        for path in list(self.folder.glob("??/*")):
            if path.stem == _hash_of(path):
                path.unlink()
