"""The indicator catalogue under the user's `settings.toml`."""

import msgspec

from models.assumptions import Assumptions
from models.errors import RozvahaError
from pipelines.settings.faults import faults_in
from pipelines.settings.written import LanguageCode, mistake_in, written_settings
from transform.analysis import check_assumptions
from transform.indicators.catalogue import Catalogue
from warehouse.home import Home


class _SettingsFile(Assumptions, frozen=True):
    """The language is kept out of the assumptions, as any change in those builds the whole analysis again."""

    language: LanguageCode = "en"


def load_catalogue(home: Home) -> Catalogue:
    try:
        if not (written := written_settings(home)):
            return Catalogue()
        if fault := next(faults_in(written, _SettingsFile), None):
            raise RozvahaError(fault)
        written.pop("language", None)
        catalogue = Catalogue(msgspec.convert(written, Assumptions, str_keys=True))
        check_assumptions(catalogue)
    except (OSError, ValueError, RecursionError, RozvahaError, msgspec.ValidationError) as error:
        raise mistake_in(home, str(error)) from error
    return catalogue
