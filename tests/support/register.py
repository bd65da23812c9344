"""The demo's stand-in register, with faults and a log."""

import socket
import struct
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date

from models.clock import Clock
from pipelines.demo import register_html as pages
from pipelines.demo.printer import print_statements
from pipelines.demo.register import Response, StandInRegister
from pipelines.demo.register_html import MadeUpFiling, MadeUpFirm
from pipelines.demo.sector import made_up_ico
from pipelines.demo.tax_xml import write_tax_xml
from tests.support import other_services
from tests.support.statements import simple_statements

EXPIRED_200 = Response(pages.page(pages.EXPIRED))
EXPIRED_404 = Response(pages.page(pages.EXPIRED), 404)
MAINTENANCE = Response(pages.page("<h1>Probíhá údržba systému</h1>"))
CAPTCHA = Response(pages.page("<form>Opište kód CAPTCHA</form>"))
FORBIDDEN = Response(b"no", 403)
SERVER_ERROR = Response(b"error", 503)
TOO_MANY = Response(b"slow down", 429, {"Retry-After": "40"})
OTHER_HOST = Response(b"", 302, {"Location": "http://localhost:9/elsewhere"})


def reset(_register, request):
    request.connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    request.connection.close()


def cut_off(register, request):
    body = register.answer(request).body
    request.send(Response(body[: len(body) // 2], headers={"Content-Length": str(len(body))}))


def cut_off_unannounced(register, request):
    body = register.answer(request).body
    request.wfile.write(b"HTTP/1.0 200 OK\r\n\r\n" + body[: len(body) // 2])


def stall(_register, request):
    """Until the client gives up, however long that takes it."""
    with suppress(OSError):
        request.connection.recv(1)


@dataclass
class Fault:
    path: str
    reply: object  # a Response, or a function that answers by itself
    times: int
    after: int


class FaultyRegister(StandInRegister):
    def __init__(self, firms, clock=None):
        super().__init__(firms)
        self.clock = clock or Clock()
        self.faults, self.log, self.downloads, self.agents = [], [], [], set()

    @property
    def addresses(self):
        paths = {"justice": "", "ares": "/ares", "portal": "", "res": "/res.csv", "cnb": "/cnb", "isir": "/isir"}
        return {f"{service}_url": self.url + path for service, path in paths.items()}

    def settings(self, settings):
        return replace(super().settings(settings), **self.addresses)

    def point_commands_here(self, monkeypatch):
        for name, address in self.addresses.items():
            monkeypatch.setenv(f"ROZVAHA_{name.upper()}", address)

    def answer(self, request):
        return other_services.answer(self, request) or super().answer(request)

    def fail(self, path, reply, times=1, after=0):
        self.faults.append(Fault(path, reply, times, after))

    def requests(self, path=""):
        return [asked for _, asked in self.log if path in asked]

    def serve(self, request):
        self.log.append((self.clock.now(), request.path))
        self.agents.add(request.headers["User-Agent"])
        fault = next((f for f in self.faults if f.times and f.path in request.path), None)
        if fault and fault.after:
            fault.after, fault = fault.after - 1, None
        if not fault:
            response = self.answer(request)
            if ("download" in request.path or "/dokumenty/" in request.path) and b"<html" not in response.body[:50]:
                self.downloads.append(response.body)
            request.send(response)
            return
        fault.times -= 1
        if isinstance(fault.reply, Response):
            request.send(fault.reply)
        else:
            fault.reply(self, request)


def filing(year, files, kind="účetní závěrka", note="", received=None):
    return MadeUpFiling([f"{kind} [{year}]"], files, received or date(year + 1, 6, 30), note)


def pdf(ico, year, **changes):
    return print_statements(simple_statements(year, ico=ico, **changes))


def xml(year, **changes):
    return write_tax_xml(simple_statements(year, **changes))


def firm(number, years=(2021,), **facts):
    """A firm that files one XML a year."""
    filings = [filing(year, {f"UZ-{year}.xml": xml(year, scale=10 * number + year % 10)}) for year in years]
    return MadeUpFirm(made_up_ico(number), f"Zkušební {number} s.r.o.", filings=filings, **facts)
