"""Whose each statement is, in a document that may hold those of several firms."""

from collections.abc import Mapping
from dataclasses import replace

from models.statement import Header

FirmsByPage = Mapping[int, str]  # the IČO on each cover


def with_their_firms(placed: list[tuple[int, Header]], covers: FirmsByPage) -> list[Header]:
    """Of headers with their pages, in order. One with no IČO is that of the firm last named before it."""
    in_headers = [header.ico for _, header in placed if header.ico]
    has_several_firms = len({*in_headers, *covers.values()}) > 1
    if not has_several_firms or len(covers) <= 1:
        covers = {}  # a lone cover is asked only after the statements themselves
    ico = in_headers[0] if in_headers else None
    headers, last_page = [], 0
    for page, header in placed:
        on_covers_between = [covers[number] for number in sorted(covers) if last_page < number < page]
        if header.ico:
            ico = header.ico
        elif on_covers_between:
            ico = on_covers_between[-1]
        headers.append(replace(header, ico=ico))
        last_page = page
    return headers
