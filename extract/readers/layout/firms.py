"""Whose each statement is, in a document that may hold those of several firms."""

from collections.abc import Mapping
from dataclasses import replace

from models.statement import Header

FirmsByPage = Mapping[int, str]  # the IČO on each cover


def with_their_firms(placed: list[tuple[int, Header]], covers: FirmsByPage) -> list[Header]:
    """Of headers with their pages, in order. One with no IČO is that of the firm last named before it."""
    if len({header.ico for _, header in placed if header.ico} | set(covers.values())) <= 1 or len(covers) <= 1:
        covers = {}  # a lone cover is asked only after the statements themselves
    ico = next((header.ico for _, header in placed if header.ico), None)
    headers, last_page = [], 0
    for page, header in placed:
        between = [covers[number] for number in sorted(covers) if last_page < number < page]
        ico = header.ico or (between[-1] if between else ico)
        headers.append(replace(header, ico=ico))
        last_page = page
    return headers
