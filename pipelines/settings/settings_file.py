"""The indicator catalogue under the user's `settings.toml`."""

import tomllib

import msgspec

from extract.files.sniff import decode_text
from models.assumptions import Assumptions
from models.errors import RozvahaError
from pipelines.settings.environment import named_settings_file
from pipelines.settings.faults import faults_in
from transform.analysis import check_assumptions
from transform.indicators.catalogue import Catalogue
from warehouse.home import Home


def load_catalogue(home: Home) -> Catalogue:
    named = named_settings_file()
    path = named or home.settings_file
    if not named and not path.exists():
        return Catalogue()
    try:
        written = tomllib.loads(decode_text(path.read_bytes()))
        if fault := next(faults_in(written, Assumptions), None):
            raise RozvahaError(fault)
        catalogue = Catalogue(msgspec.convert(written, Assumptions, str_keys=True))
        check_assumptions(catalogue)
    except (OSError, ValueError, RecursionError, RozvahaError, msgspec.ValidationError) as error:
        raise RozvahaError(
            f"{path}: {str(error).rstrip('.')}. Mend the file; docs/settings.md has an example."
        ) from error
    return catalogue
