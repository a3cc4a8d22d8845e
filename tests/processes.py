"""The command line as a process of its own."""

import contextlib
import json
import os
import signal
import subprocess
import sys
import time

import pytest

SPULVIZ = [sys.executable, "-m", "spulviz"]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and devices")


@contextlib.contextmanager
def started(*arguments, command=SPULVIZ, **options):
    """A running process that Ctrl-C can reach, even if the tests run in the background."""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
    if os.name == "posix":
        options["preexec_fn"] = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen([*command, *map(str, arguments)], **options) as process:
        try:
            yield process
        finally:
            process.kill()


@contextlib.contextmanager
def serving(*arguments, **options):
    """The app on a free loopback port: its process and its URL."""
    with started(*arguments, "--port", 0, "--no-browser", "--json", **options) as process:
        text = ""
        while not text.endswith("}\n"):
            line = process.stdout.readline()
            assert line, process.communicate()[1]
            text += line
        yield process, json.loads(text)["url"]


def interrupt(process):
    """Press Ctrl-C. Gives the seconds until the process ended, and its standard error."""
    start = time.monotonic()
    process.send_signal(signal.SIGINT)
    _, errors = process.communicate(timeout=60)
    return time.monotonic() - start, errors


def endless_network():
    """An edge table whose census is long enough to interrupt."""
    size = 40_000
    rows = (f"n{i}\tn{(i * k + 1) % size}\tr{i}\n" for i in range(size) for k in (1, 7))
    return "source\ttarget\treaction\n" + "".join(rows)
