"""Whether a download is the file. Error pages come under HTTP 200 too, and must never be archived in its place."""

from extract.register.errors import TransientError
from extract.register.service import Reply, Service
from extract.sniff import Format, sniff
from models.register import FileLink


def checked_file(service: Service, reply: Reply, link: FileLink) -> bytes:
    file_format = sniff(reply.body)
    is_short = link.kilobytes is not None and len(reply.body) < 0.9 * 1000 * link.kilobytes
    is_a_filed_page = link.name.lower().endswith(("html", "htm")) or b"xbrl" in reply.body
    if reply.status != 200 or (file_format is Format.HTML and (is_short or not is_a_filed_page)):
        service.stop_at_a_challenge(reply)
        raise TransientError(f"{service.name} sent a page (HTTP {reply.status}) in place of {link.name}.")
    if not reply.body or (is_short and not (file_format is Format.PDF and b"%%EOF" in reply.body[-2048:])):
        raise TransientError(f"The download of {link.name} was cut off.")
    return reply.body
