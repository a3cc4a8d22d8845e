"""What stands between the network and the pages."""

import ipaddress
from collections.abc import Collection, Iterable
from urllib.parse import urlsplit
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from flask import Flask, Response, request

_LARGEST_CALLBACK = 1_000_000
_HEADERS = {
    # Dash and Plotly need inline scripts and styles. Nothing may come from another host.
    "Content-Security-Policy": "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",  # a URL holds the key to a user's file
}


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower().rstrip(".") == "localhost"


def guard(server: Flask, hosts: Collection[str]) -> None:
    """Answer only to loopback names and `hosts`, where `*` is any.

    Otherwise a web page could point its own name at 127.0.0.1 and read what is open here.
    """
    server.config["MAX_CONTENT_LENGTH"] = _LARGEST_CALLBACK
    allowed = {host.lower() for host in hosts}

    @server.before_request
    def refuse_foreign_host() -> Response | None:
        try:
            name = urlsplit(f"//{request.headers.get('Host', '')}").hostname or ""
        except ValueError:
            name = ""
        if "*" in allowed or name in allowed or is_loopback(name):
            return None
        return Response("spulviz does not answer to this host name.", 403, mimetype="text/plain")

    @server.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response


def under_prefix(app: WSGIApplication, prefix: str) -> WSGIApplication:
    """Serve under `prefix`, whether or not the proxy in front has taken it off already."""
    stem = prefix.rstrip("/")

    def stripped(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        if path == stem or path.startswith(prefix):
            environ["PATH_INFO"] = path[len(stem) :]
        environ["SCRIPT_NAME"] = stem
        return app(environ, start_response)

    return stripped
