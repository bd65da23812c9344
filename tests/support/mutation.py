"""Damaged copies of good input: the fields and delimiters that a parser meets, swapped for hostile ones."""

import re
from types import SimpleNamespace

from hypothesis import strategies as st

from extract.services.http.client import Reply

HOSTILE = [
    "", " ", "0", "-0", "-1", "NaN", "inf", "1e99", "1e999", "-999999999", "999999", "9" * 30, "9" * 400, "9" * 5000,
    "1" + ".000" * 120, "0." + "0" * 400 + "1", "1,234", "²", "٣٤", "①", "\0", "\ufeff", "\r", "\n", "\t",
    "1.1.0001", "31.12.9999", "0001-01-01", "9999-12-31", "1.1.99999999999999999999", "29.2.2021", "2021-13-45",
    "2021", "2019/20", "1900", "1.1", "<", ">", "</", '"', "'", "&", "&#0;", "&#xD800;", "<![", "<!x", "<?",
    "http://[", "//[x", "../..", "%", "null", "[]", "{}", "true", "brutto", "Aktiva celkem", "běžné", "item",
    "(", ")", "*", ";", ",", "=",
]  # fmt: skip

hostile_text = st.lists(st.sampled_from(HOSTILE) | st.text(max_size=4), min_size=1, max_size=2).map("".join)

_FIELD = re.compile(r"[\w.\-/:]+|.", re.DOTALL)


@st.composite
def mutated(draw, original):
    random = draw(st.randoms(use_true_random=True))  # evenly over the text; hypothesis would favour its start
    parts = _FIELD.findall(original)
    numbers = [at for at, part in enumerate(parts) if part[0].isdigit()] or [0]
    for _ in range(draw(st.integers(1, 3))):
        at, how = random.randrange(len(parts)), random.random()
        if how < 0.5:
            parts[random.choice(numbers)] = random.choice(HOSTILE)
        elif how < 0.75:
            parts[at] = draw(hostile_text)
        elif how < 0.85:
            parts[at] = random.choice(parts)
        elif how < 0.93:
            parts[at] = "".join(parts[at : at + random.randrange(60)]) * 2
        else:
            end = min(len(parts), at + random.choice([3, 30, len(parts)]))
            parts[at:end] = [""] * (end - at)
    return "".join(parts)


@st.composite
def with_flipped_bytes(draw, original):
    random, content = draw(st.randoms(use_true_random=True)), bytearray(original)
    for _ in range(draw(st.integers(1, 4))):
        content[random.randrange(len(content))] = random.choice([0, 255, random.randrange(256)])
    return bytes(content)


def answering(body):
    """A service that gives this reply to every request."""
    reply = Reply("", 200, body)
    return SimpleNamespace(
        url=str, fetch=lambda _, understand, **__: understand(reply), stop_at_a_challenge=lambda _: None
    )
