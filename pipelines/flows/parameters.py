"""Between the flows' parameters, which are typed as on the command line, and what the jobs take."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from models.errors import InvalidValueError
from models.firm_filter import FirmFilter, parse_legal_form, parse_region
from models.nace import format_nace, parse_nace
from pipelines.jobs.crawl.request import CrawlRequest
from pipelines.jobs.export import check_ending
from pipelines.settings.environment import Settings, settings_from_environment
from pipelines.settings.settings_file import load_catalogue
from warehouse.home import Home


def settings_for(data_folder: str | None) -> Settings:
    settings = settings_from_environment()
    if not data_folder:
        return settings
    return replace(settings, home=Home(Path(data_folder).expanduser().absolute()))


def existing_file(parameter: str, typed: str | None) -> str | None:
    if not typed:
        return None
    path = Path(typed).expanduser().resolve()
    if not path.is_file():
        raise InvalidValueError(f"{parameter} names {path}, but there is no such file.")
    return str(path)


def export_path(typed: str) -> Path:
    path = Path(typed).expanduser().resolve()
    check_ending(path)
    return path


def sector_filter(
    home: Home,
    nace: str,
    edition: int | None,
    regions: list[str] | None,
    legal_forms: list[str] | None,
    min_staff: int | None,
    max_staff: int | None,
) -> FirmFilter:
    return FirmFilter(
        nace=parse_nace(nace),
        edition=edition or load_catalogue(home).assumptions.nace_edition,
        regions=tuple(parse_region(region) for region in regions or ()),
        legal_forms=tuple(parse_legal_form(form) for form in legal_forms or ()),
        min_staff=min_staff,
        max_staff=max_staff,
    )


def crawl_parameters(request: CrawlRequest) -> dict[str, Any]:
    """Those from which the crawl flow makes this same request, and so goes on with the same crawl."""
    parameters: dict[str, Any] = {
        "icos": list(request.icos),
        "from_file": request.from_file,
        "res_file": request.res_file,
        "years": ",".join(str(year) for year in request.years) or None,
        "every_other_year": request.every_other_year,
        "source": request.source,
        "ignore_robots": request.ignore_robots,
        "insolvency": request.insolvency,
        "dask": request.dask,
        "exports": list(request.exports),
        "language": request.language,
    }
    if sector := request.sector:
        parameters |= {
            "nace": format_nace(sector.nace),
            "nace_edition": sector.edition,
            "regions": list(sector.regions),
            "legal_forms": list(sector.legal_forms),
            "min_staff": sector.min_staff,
            "max_staff": sector.max_staff,
            "sample": request.sample,
            "order": request.order,
        }
    return parameters
