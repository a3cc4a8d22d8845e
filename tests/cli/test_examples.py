"""Every Python and shell example in the README and the docs runs, page by page in an empty folder.

A block that follows a line ending in "`NAME`:" is saved as that file.
"""

import importlib.util
import os
import re
import shlex
import sys
import tomllib
import webbrowser
from contextlib import closing
from pathlib import Path

import pytest

from tests.app.client import Client
from tests.processes import started

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"(?:`([\w-]+\.\w+)`:\n\n)?^```(\w*)\n(.*?)^```", re.DOTALL | re.MULTILINE)
SHELLS = ("sh", "bash", "shell", "console")


def blocks(page):
    return BLOCK.findall(page.read_text(encoding="utf-8"))


def has_examples(page):
    return any(language in ("python", *SHELLS) for _, language, _ in blocks(page))


@pytest.mark.parametrize("page", [*filter(has_examples, PAGES)], ids=lambda page: page.name)
def test_the_examples_run(page, cli, served, monkeypatch):
    monkeypatch.setattr(webbrowser, "open", lambda url: True)
    names, variables = {}, {}
    for file, language, text in blocks(page):
        if language == "python":
            exec(compile(text, page.name, "exec"), names)
        elif language in SHELLS:
            for line in text.replace("\\\n", " ").splitlines():
                for command in line.removeprefix("$ ").split(" && "):
                    run_command(shlex.split(command, comments=True), cli, variables)
        elif file:
            Path(file).write_text(text, encoding="utf-8")


def run_command(words, cli, variables):
    """What installs, tests or measures is left to `.ci/run`; here it only has to exist."""
    match words:
        case [] | ["git", "clone", *_] | ["cd", _]:
            pass
        case ["python3" | "py", "run.py", "test", *_] | [".ci/run"] | ["bash", ".ci/run"]:
            assert (ROOT / "run.py").exists() and (ROOT / ".ci/run").exists()
        case ["spulviz", *arguments] | ["python3" | "py", "run.py", *arguments]:
            assert cli.text(*arguments) or "-o" in arguments or "--output" in arguments
        case [python, "-m", module, *_] if "python" in python and module.startswith("benchmarks"):
            assert importlib.util.find_spec(module if "." in module else f"{module}.__main__")
        case [*_, "pip" | ".venv/bin/pip", "install", _] | [*_, "install", "-e", _]:
            project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
            extras = re.findall(r"\w+", words[-1].partition("[")[2])
            assert set(extras) <= set(project["optional-dependencies"])
            assert words[-1].startswith((".", "git+")), "the project is installed by its path"
        case ["export", *settings]:
            variables.update(setting.split("=") for setting in settings)
        case ["waitress-serve", *arguments]:
            run_waitress(arguments, variables)
        case _:
            pytest.fail(f"There is no way yet to try: {shlex.join(words)}")


def run_waitress(arguments, variables):
    on_any_port = [re.sub("^--listen=.*", "--listen=127.0.0.1:0", word) for word in arguments]
    waitress = [sys.executable, "-m", "waitress"]
    with started(*on_any_port, command=waitress, env=os.environ | variables) as process:
        url = re.search(r"http://\S+", process.stderr.readline())[0]
        with closing(Client(url + variables["SPULVIZ_PREFIX"])) as client:
            assert client.visit("")["network"] == variables["SPULVIZ_NETWORK"]
