import re

import pytest

from models.errors import RozvahaError
from pipelines.settings.settings_file import load_catalogue


@pytest.mark.parametrize(
    ("toml", "said"),
    [
        ("days = 300", "days is 300. It must be 360 or 365."),
        ("[tax_rate]\n2021 = 19", "2021 in [tax_rate] is 19. It must be between -1 and 1, as rates are fractions"),
        ("[tax_rate]\ndays = 365", "The key days in [tax_rate] must be a year"),
        ("tax_rate = 0.19", "tax_rate is 0.19. It must be a table"),
        ("dayz = 365", "The key dayz is unknown (is it days?)"),
        ("base_year = 'x'", 'base_year is "x". It must be a year'),
        ("[exchange_rates.PLN]\n2021 = 5.4", "2021 in [exchange_rates.PLN] is 5.4. It must be a list of 2 values"),
        ("[indicators.roa]\nbetter = 'up'", 'It must be "higher", "lower" or "neither".'),
        ("[peer_groups.a]\nicos = '1'", "a list in square brackets, each text in quotes or a whole number"),
    ],
)
def test_a_bad_setting_is_named_with_what_it_must_be(app, toml, said):
    app.set(toml)
    with pytest.raises(RozvahaError, match=re.escape(said)):
        load_catalogue(app.home)
