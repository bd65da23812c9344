"""A stand-in for the registers and ARES on loopback. Like the real business register, it ties downloads to a cookie."""

import json
import re
import secrets
import threading
from dataclasses import dataclass, field, replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from socketserver import TCPServer
from typing import Self
from urllib.parse import parse_qsl, urlsplit

from pipelines.demo import insolvency_xml, register_html
from pipelines.demo.register_html import MadeUpFirm
from pipelines.settings.environment import Settings
from warehouse.ledger.budget import Limits

_SECONDS_TO_NOTICE_SHUTDOWN = 0.02


@dataclass
class Response:
    body: bytes
    status: int = 200
    headers: dict[str, str] = field(default_factory=dict)


class Handler(BaseHTTPRequestHandler):
    def send(self, response: Response) -> None:
        self.send_response(response.status)
        for name, value in ({"Content-Length": str(len(response.body))} | response.headers).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(response.body)

    def log_message(self, *_: object) -> None:
        pass


class _LoopbackServer(ThreadingHTTPServer):
    def server_bind(self) -> None:
        """Without the look-up of its own host name, which on macOS can take half a minute."""
        TCPServer.server_bind(self)
        self.server_name, self.server_port = self.socket.getsockname()


class StandInRegister:
    def __init__(self, firms: list[MadeUpFirm]) -> None:
        self.firms = {firm.ico: firm for firm in firms}
        self.robots = "User-agent: *\nAllow: /\n"
        self._links: dict[str, tuple[str, bytes]] = {}
        register = self

        class RegisterHandler(Handler):
            def do_GET(self) -> None:
                register.serve(self)

            def do_POST(self) -> None:
                register.serve(self)

        self._server = _LoopbackServer(("127.0.0.1", 0), RegisterHandler)
        self.url = f"http://127.0.0.1:{self._server.server_port}"

    def __enter__(self) -> Self:
        threading.Thread(target=self._server.serve_forever, args=(_SECONDS_TO_NOTICE_SHUTDOWN,), daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._server.shutdown()
        self._server.server_close()

    def settings(self, settings: Settings) -> Settings:
        """Pointed at this server, which unlike the real register needs no sparing."""
        unlimited = Limits(per_minute=10**6, per_day=10**6)
        ares, isir = f"{self.url}/ares", f"{self.url}/isir"
        return replace(settings, justice_url=self.url, ares_url=ares, isir_url=isir, justice_limits=unlimited)

    def serve(self, request: Handler) -> None:
        request.send(self.answer(request))

    def answer(self, request: Handler) -> Response:
        url = urlsplit(request.path)
        query = dict(parse_qsl(url.query))
        firm = self.firms.get(query.get("ico") or query.get("subjektId", "")[1:] or url.path.rpartition("/")[2])
        cookie = request.headers.get("Cookie") or f"session={secrets.token_hex(8)}"
        match url.path.rpartition("/"):
            case _, _, "robots.txt":
                return Response(self.robots.encode())
            case "/ares/ekonomicke-subjekty-res", _, _ if firm and not firm.dissolved:
                return Response(json.dumps(register_html.ares_answer(firm)).encode())
            case "/ares/ekonomicke-subjekty-res", _, _:
                return Response(json.dumps({"kod": "NENALEZENO", "popis": "Subjekt nebyl nalezen."}).encode(), 404)
            case "", _, "isir":
                return self._cases(request.rfile.read(int(request.headers.get("Content-Length", 0))).decode())
            case "/ias/ui", _, "rejstrik-$firma":
                is_hidden = firm and firm.dissolved and query.get("jenPlatne") != "VSECHNY"
                return Response(register_html.page(register_html.search_page(None if is_hidden else firm)))
            case "/ias/ui", _, "vypis-sl-firma" if firm:
                return Response(register_html.page(register_html.list_page(firm)))
            case "/ias/ui", _, "vypis-sl-detail" if firm:
                return self._detail(firm, int(query["dokument"]), cookie)
            case "/ias/content", _, "download":
                owner, content = self._links.get(query["id"], ("", b""))
                return Response(content if owner == cookie else register_html.page(register_html.EXPIRED))
        return Response(register_html.page("<h1>Nenalezeno</h1>"), 404)

    def _cases(self, asked: str) -> Response:
        firms = (self.firms[ico] for ico in re.findall(r"<ic>(\d+)</ic>", asked) if ico in self.firms)
        rows = (insolvency_xml.row_of(firm.ico, firm.name, case) for firm in firms for case in firm.cases)
        return Response(insolvency_xml.answer(rows))

    def _detail(self, firm: MadeUpFirm, serial: int, cookie: str) -> Response:
        files = firm.filings[serial - 1].files
        tokens = {name: secrets.token_hex(16) for name in files}
        self._links |= {tokens[name]: (cookie, content) for name, content in files.items()}
        body = register_html.page(register_html.detail_page(firm, serial, tokens))
        return Response(body, headers={"Set-Cookie": f"{cookie}; Path=/"})
