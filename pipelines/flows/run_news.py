"""The news of one run of the crawl flow, for its summary and as an event that an automation can act on."""

import re
from dataclasses import dataclass
from typing import Self

import msgspec
from duckdb import DuckDBPyConnection
from prefect.events import emit_event

from pipelines.progress import log
from pipelines.reports.language import Language
from pipelines.reports.news import News, kind_labels
from warehouse.database import Record

_MOST_LISTED = 100  # Prefect refuses a large event; `rozvaha news` has the rest


def _plain(text: str) -> str:
    """Names come from filings, and must not be taken for markup."""
    return re.sub(r"([\\`*_\[\]<>|&~])", r"\\\1", " ".join(text.split()))


@dataclass(frozen=True)
class RunNews:
    counts: dict[str, int]
    gravest: list[Record]

    @classmethod
    def of(cls, db: DuckDBPyConnection, after_number: int, language: str) -> Self:
        news = News(after_number=after_number, say=Language(language))
        return cls(news.counts(db), news.rows(db, _MOST_LISTED))

    @property
    def total(self) -> int:
        return sum(self.counts.values())

    @property
    def headline(self) -> str:
        labels = kind_labels(Language())
        return "; ".join(f"{labels[kind]}: {count:,}" for kind, count in self.counts.items())

    def markdown(self) -> list[str]:
        lines = ["## News", "", f"{self.headline or 'None in this run'}.", ""]
        for each in self.gravest:
            firm = f"{each['name']} ({each['ico']})" if each["name"] else each["ico"]
            lines.append(f"- **{_plain(firm)}**: {_plain(each['text'])}" if firm else f"- {_plain(each['text'])}")
        if self.total > len(self.gravest):
            lines.append(f"- And {self.total - len(self.gravest):,} more; see `rozvaha news`.")
        return lines

    def emit(self, job: str) -> None:
        """Each count is a label too, as a trigger can match labels but not the payload."""
        if not self.counts:
            return
        log.info(f"News. {self.headline}.")
        labels = {f"rozvaha.{kind}": str(count) for kind, count in self.counts.items()}
        payload = {"total": self.total, "counts": self.counts, "news": self.gravest}
        resource = {"prefect.resource.id": f"rozvaha.crawl.{job}", **labels}
        emit_event("rozvaha.news", resource, payload=msgspec.to_builtins(payload))
