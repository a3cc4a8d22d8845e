"""Runs the app under waitress."""

import errno
import logging
import os
import socket
import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from flask import Flask
from waitress.server import create_server

from spulviz.errors import OptionError
from spulviz.formats.limits import MAX_FILE_BYTES

DEFAULT_PORT = 8050
_PORTS_TRIED = 100
_THREADS = 48  # a class of thirty, each waiting for an answer, leaves some free
_EVERY_ADDRESS = ("0.0.0.0", "::")


@dataclass(frozen=True)
class Server:
    url: str
    run: Callable[[], None]
    """Answers requests until `stop` is called or Ctrl-C is pressed."""
    stop: Callable[[], None]

    def run_in_background(self) -> None:
        threading.Thread(target=self.run, name="spulviz", daemon=True).start()


def listen(app: Flask, host: str, port: int) -> Server:
    """Take `port`, or the next one that is free."""
    bound = _bind(host, port)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    channels: dict[int, Any] = {}
    server: Any = create_server(
        app,
        map=channels,
        sockets=[bound],
        threads=_THREADS,
        connection_limit=400,  # a browser opens six
        max_request_body_size=MAX_FILE_BYTES + 1_000_000,
        ident="spulviz",
    )

    def close_all() -> None:
        for channel in list(channels.values()):
            channel.close()

    def run() -> None:
        # Unlike server.run(), this does not wait for requests in progress after Ctrl-C.
        server.asyncore.loop(timeout=0.5, map=channels)

    def stop() -> None:
        server.task_dispatcher.set_thread_count(0)
        server.trigger.pull_trigger(close_all)

    name = "127.0.0.1" if host in _EVERY_ADDRESS else f"[{host}]" if ":" in host else host
    return Server(f"http://{name}:{bound.getsockname()[1]}/", run, stop)


def _bind(host: str, first: int) -> socket.socket:
    if not 0 <= first <= 65535:
        raise OptionError(f"The port must be from 0 to 65535, not {first}.")
    for port in range(first, min(first + _PORTS_TRIED, 65536)):
        try:
            return socket.create_server(
                (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
            )
        except OSError as error:
            reserved = os.name == "nt" and error.errno == errno.EACCES
            if error.errno != errno.EADDRINUSE and not reserved:
                raise OptionError(f"Cannot listen on {host}:{port}: {error.strerror}.") from None
    raise OptionError(f"No port is free from {first} to {port}. Choose another with --port.")
