import json
import socket
import webbrowser
from pathlib import Path
from queue import Queue
from types import SimpleNamespace
from urllib.request import ProxyHandler, build_opener

import psutil

from tests.processes import interrupt, posix_only, serving


def test_no_arguments_open_the_browser(cli, served, monkeypatch):
    opened = Queue()
    monkeypatch.setattr(webbrowser, "open", opened.put)
    monkeypatch.setenv("DISPLAY", ":0")
    text = cli.text()
    assert f"running at {opened.get(timeout=10)}" in text
    assert served[0].get("/download/json").json["source"] == "C00022"
    assert served[0].get("/", headers={"Host": "example.org"}).status_code == 403
    cli.text("--no-browser")
    assert opened.empty()


def test_a_file_and_its_options_are_the_first_view(cli, served):
    Path("mine.txt").write_text("R1: X <=> B + C\nR2: B -> D\nR3: D -> E\nR4: E -> C\n")
    cli.text("mine.txt", "--no-browser", "--port", 0, "--without", "R3")
    assert served[0].get("/download/json?source=B&target=C").json["verdict"] == "blocked"
    cli.text("--merge-compartments", "ecoli-core", "--no-browser", "--port", 0)
    assert served[1].get("/download/json?source=pyr_e&target=ac_c").json["source"] == "pyr"


def test_a_busy_port_gets_the_next(cli, served):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        text = cli.text("paper", "--no-browser", "--port", port)
    assert f"Port {port} is busy" in text and f":{port}/" not in text


def test_a_class_is_told_where_to_go_and_that_there_is_no_login(cli, served, monkeypatch):
    cards = {"lo": "127.0.0.1", "wifi": "192.0.2.7", "unplugged": "192.0.2.8", "no": "169.254.1.1"}
    addresses = {n: [SimpleNamespace(family=socket.AF_INET, address=a)] for n, a in cards.items()}
    states = {name: SimpleNamespace(isup=name != "unplugged") for name in cards}
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: addresses)
    monkeypatch.setattr(psutil, "net_if_stats", lambda: states)
    text = cli.text("paper", "--host", "0.0.0.0", "--port", 0, "--no-browser")
    assert "Tell the class to open http://192.0.2.7:" in text and " or " not in text
    assert "no login" in text
    assert served[0].get("/", headers={"Host": "192.0.2.7:8050"}).status_code == 200


@posix_only
def test_it_answers_until_ctrl_c():
    with serving("paper") as (process, url):
        with build_opener(ProxyHandler({})).open(f"{url}download/json") as response:
            assert json.load(response)["verdict"] == "detour"
        seconds, errors = interrupt(process)
    assert (process.returncode, errors) == (0, "") and seconds < 10
