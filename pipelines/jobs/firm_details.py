"""The names and sectors of ingested firms, from their tables and from the command line."""

from collections.abc import Iterable

from models.nace import format_nace
from models.register import Company
from models.statement import NamedFirm
from pipelines.progress import counted, log
from warehouse.ledger.companies import Companies

_FIRMS_NAMED = 5  # so that the warning stays a line or two


def _company(ico: str, name: str | None, nace: str | None, edition: int) -> Company:
    return Company(ico, name, nace_2025=nace) if edition == 2025 else Company(ico, name, nace)


def _contradict(one: str, other: str) -> bool:
    """16.2 and 16.24 do not."""
    return not one.startswith(other) and not other.startswith(one)


def _warn_of_overrides(nace: str, earlier_sectors: Iterable[tuple[str, str | None]]) -> None:
    replaced = {ico: earlier for ico, earlier in earlier_sectors if earlier and _contradict(earlier, nace)}
    if not replaced:
        return
    listed = ", ".join(f"{ico} (was {format_nace(replaced[ico])})" for ico in sorted(replaced)[:_FIRMS_NAMED])
    if len(replaced) > _FIRMS_NAMED:
        listed += f" and {len(replaced) - _FIRMS_NAMED:,} more"
    log.warning(
        f"--nace {format_nace(nace)} replaced the sector of {counted(len(replaced), 'firm')}: {listed}. "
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
        in_tables = [(firm.ico, firm.nace) for firm in named]
        in_ledger = [(ico, companies.get(ico).nace_in(edition)) for ico in icos]
        _warn_of_overrides(told.nace, in_tables + in_ledger)
    companies.save(_company(each.ico, each.name, each.nace, edition) for each in named)
    companies.save(_company(ico, name, told.nace, edition) for ico in icos)
