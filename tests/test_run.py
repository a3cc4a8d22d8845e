"""run.py in a copy of the project, with pip's work only recorded."""

import importlib.util
import shutil
import threading
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]


@pytest.fixture
def script(tmp_path):
    for name in ("run.py", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    spec = importlib.util.spec_from_file_location("run", tmp_path / "run.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.fixture
def installs(script):
    done = []
    script.install, script.provide_pip = done.append, lambda: None
    return done


def test_it_installs_once_and_again_after_a_change(script, installs):
    for extras in ("", "", "[test]", "", "[test]"):
        script.prepare(extras)
    assert installs == ["", "[test]"] and script.PYTHON.exists()
    (script.HOME / "package").touch()
    with (script.ROOT / "pyproject.toml").open("a") as file:
        file.write("# changed\n")
    script.prepare("")
    assert len(installs) == 3 and (script.HOME / "package").exists()


def test_an_interrupted_install_starts_afresh(script, installs):
    def interrupted(extras):
        (script.HOME / "half").mkdir()
        raise KeyboardInterrupt

    script.install = interrupted
    with pytest.raises(SystemExit, match="again"):
        script.main([])
    script.install = installs.append
    script.prepare("")
    assert installs == [""] and not (script.HOME / "half").exists()


def test_an_environment_that_lost_its_python_is_made_again(script, installs):
    script.prepare("")
    script.PYTHON.unlink()
    script.prepare("")
    assert len(installs) == 2 and script.PYTHON.exists()


def test_two_runs_at_once_install_once(script, installs):
    runs = [threading.Thread(target=script.prepare, args=[""]) for _ in range(2)]
    for action in (threading.Thread.start, threading.Thread.join):
        list(map(action, runs))
    assert installs == [""]


def test_arguments_are_passed_on(script, installs, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    script.hand_over = list
    assert script.main(["path", "a b"])[-3:] == ["spulviz", "path", "a b"]
    assert script.main(["test", "-x"]) == ["-m", "pytest", "-x"]


def test_a_python_without_pip_is_told_how_to_get_it(script):
    script.succeeds = lambda *command: False
    with pytest.raises(SystemExit, match="python3-venv"):
        script.provide_pip()
