"""The names and sectors of ingested firms, from their tables and from the command line."""

from collections.abc import Iterable

from models.nace import format_nace
from models.register import Company
from models.statement import NamedFirm
from pipelines.progress import counted, log
from warehouse.ledger.companies import Companies

_FIRMS_NAMED = 5


def _company(ico: str, name: str | None, nace: str | None, edition: int) -> Company:
    return Company(ico, name, nace_2025=nace) if edition == 2025 else Company(ico, name, nace)


def _warn_of_overrides(nace: str, sectors: Iterable[tuple[str, str | None]]) -> None:
    """16.2 and 16.24 do not contradict each other."""
    others = {ico: had for ico, had in sectors if had and not (had.startswith(nace) or nace.startswith(had))}
    if others:
        listed = ", ".join(f"{ico} (was {format_nace(others[ico])})" for ico in sorted(others)[:_FIRMS_NAMED])
        more = f" and {len(others) - _FIRMS_NAMED:,} more" if len(others) > _FIRMS_NAMED else ""
        log.warning(
            f"--nace {format_nace(nace)} replaced the sector of {counted(len(others), 'firm')}: {listed}{more}. "
            "To change it back, ingest the table without --nace, or a firm's file with its own."
        )


def describe_firms(companies: Companies, edition: int, icos: set[str], named: list[NamedFirm], told: Company) -> None:
    """`icos` are all the firms of one ingest. What the user has `told` goes before what tables have `named`."""
    name = told.name
    if name and len(icos) > 1:
        log.warning(
            f"--name was not applied, as the files are of {len(icos):,} firms. Add --ico to say whose name it is."
        )
        name = None
    if told.nace:
        held = [(each.ico, each.nace_2025 if edition == 2025 else each.nace) for each in map(companies.get, icos)]
        _warn_of_overrides(told.nace, [*((each.ico, each.nace) for each in named), *held])
    companies.save(_company(each.ico, each.name, each.nace, edition) for each in named)
    companies.save(_company(ico, name, told.nace, edition) for ico in icos)
