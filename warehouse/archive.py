"""Originals, kept once by their hash and never changed."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from warehouse.files import whole_file


@dataclass(frozen=True)
class Archive:
    folder: Path
    scratch: Path  # so that a killed run leaves no half-written file among the originals

    def add(self, content: bytes, suffix: str = "") -> str:
        """The suffix only lets people open the file; it is no part of its identity."""
        sha256 = hashlib.sha256(content).hexdigest()
        path = self.find(sha256) or self.folder / sha256[:2] / f"{sha256}{suffix}"
        if not path.exists() or path.read_bytes() != content:
            with whole_file(path, self.scratch) as draft:
                draft.write_bytes(content)
        return sha256

    def find(self, sha256: str) -> Path | None:
        return next((self.folder / sha256[:2]).glob(f"{sha256}*"), None)
