"""Where a service may send us on to."""

from ipaddress import ip_address
from urllib.parse import urlsplit

_PORTS = {"http": 80, "https": 443}


def _origin(url: str) -> tuple[str, str, int | None]:
    parts = urlsplit(url)
    return parts.scheme, parts.hostname or "", parts.port or _PORTS.get(parts.scheme)


def is_same_site(home: str, url: str) -> bool:
    """A move from HTTP to HTTPS counts as the same site."""
    scheme, host, port = _origin(home)
    is_plain_http = (scheme, port) == ("http", _PORTS["http"])
    return _origin(url) == (scheme, host, port) or (is_plain_http and _origin(url) == ("https", host, _PORTS["https"]))


def _reach(host: str) -> str:
    try:
        address = ip_address("127.0.0.1" if host == "localhost" else host)
    except ValueError:
        return "public"
    if address.is_loopback:
        return "this machine"
    return "public" if address.is_global else host


def is_safe_detour(home: str, url: str) -> bool:
    """Another host will do, unless that drops HTTPS or names an address inside the user's own network."""
    (home_scheme, home_host, _), (scheme, host, _) = _origin(home), _origin(url)
    return scheme in (home_scheme, "https") and _reach(host) in (_reach(home_host), "public")
