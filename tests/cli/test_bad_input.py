import os
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from tests.processes import SPULVIZ, endless_network, interrupt, posix_only, started

HOSTILE = "[bold]x[/red] :smile: \x1b]0;title\x07 \x9b2J \u202e"


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("info nowhere.xml", "no file or sample"),
        ("info ecoly", "Did you mean ecoli"),
        ("nowhere.xml", "no file or sample"),
        ("info .", "Cannot open"),
        ("info", "Missing argument"),
        ("pth paper S T", "Did you mean path"),
        ("--json path paper S T", "command comes first"),
        ("path paper S", "SOURCE and a TARGET"),
        ("path paper S T --pairs p.csv", "SOURCE and a TARGET"),
        ("path paper S T U", "in quotes"),
        ("path central-carbon pyruvat glucose --json", "Nearest: C00022 (Pyruvate)"),
        ("path paper S T --edges some", "no-currency"),
        ("path paper S T --weight heavy", "degree"),
        ("path paper S T --algorithm c", "b-pre"),
        ("path paper S T --alternatives -1", "alternatives"),
        ("path paper S T --alternatives many", "--alternatives"),
        ("path paper S T --budget nan", "budget"),
        ("path paper S T --without nothing", "nothing"),
        ("path paper S T --colour", "No such option"),
        ("path paper S T -o figure.pdf", ".svg"),
        ("path paper S T -o nowhere/figure.svg", "no folder"),
        ("path paper --pairs nowhere.csv", "Cannot read pairs"),
        ("info central-carbon --add-currency nothing", "no compound"),
        ("census paper --threads 0", "threads"),
        ("census paper --weight degree", "by steps"),
        ("census paper --without nothing", "nothing"),
        ("export paper out.xml", ".graphml"),
        (f"export paper {'x' * 300}.tsv", "Cannot write"),
        ("diff paper central-carbon", "share no ids"),
        ("gaps paper central-carbon S T", "share no ids"),
        ("paper --port 70000", "65535"),
        ("paper --host=", "host is empty"),
        ("paper --without nothing", "nothing"),
        ("paper --weight heavy", "degree"),
        ("paper --alternatives 99", "alternatives"),
    ],
)
def test_one_message_names_the_cause(cli, command, cause):
    assert cause in cli.refusal(*command.split())


def test_an_output_never_replaces_an_input_or_a_folder(cli):
    Path("mine.tsv").write_text("A -> B\n")
    assert "is an input" in cli.refusal("export", "mine.tsv", "./mine.tsv")
    assert Path("mine.tsv").read_text() == "A -> B\n"
    Path("folder.tsv").mkdir()
    assert "Cannot write" in cli.refusal("export", "paper", "folder.tsv")


def test_names_are_neither_markup_nor_escapes(cli):
    rows = [("S", "A", HOSTILE), ("A", HOSTILE, "2"), (HOSTILE, "T", HOSTILE)]
    text = "source\ttarget\treaction\n" + "".join("\t".join(row) + "\n" for row in rows)
    Path("net.tsv").write_text(text, encoding="utf-8")
    Path("pairs.tsv").write_text("S\tT\n")
    for command in (
        ["path", "net.tsv", "S", "T"],
        ["path", "net.tsv", "--pairs", "pairs.tsv"],
        ["census", "net.tsv"],
        ["diff", "paper", "net.tsv"],
        ["gaps", "net.tsv", "paper", "S", HOSTILE],
        ["info", HOSTILE],
        ["info", "paper", f"--{HOSTILE}"],
    ):
        done = cli(*command)
        shown = done.out + done.err
        assert "[bold]x[/red] :smile: \\x1b]0;title\\x07" in shown, command
        assert not set(shown) & set("\x1b\x07\x9b\u202e")
    assert cli.json("path", "net.tsv", "S", "T")["repeated"] == [HOSTILE]


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_a_terminal_without_unicode(tmp_path, encoding):
    (tmp_path / "net.txt").write_text("R1: α-X <=> B + C\n", encoding="utf-8")
    (tmp_path / "pairs.txt").write_text("B C\n")
    for arguments, expected in (
        (["path", "net.txt", "--pairs", "pairs.txt"], "α-X".encode()),
        (["path", "net.txt", "B", "C"], b"\\u03b1-X <=> B + C"),
        (["path", "--help"], b"--pairs"),
    ):
        done = subprocess.run(
            [*SPULVIZ, *arguments],
            capture_output=True,
            cwd=tmp_path,
            env=os.environ | {"PYTHONIOENCODING": encoding, "NO_COLOR": "1", "TERM": "dumb"},
        )
        assert done.returncode == 0 and expected in done.stdout


@posix_only
@pytest.mark.parametrize("options", [[], ["--json"]])
def test_a_closed_pipe_is_no_error_to_report(options):
    with started("info", "paper", *options) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == ("", 1)


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
@pytest.mark.parametrize("options", [[], ["--json"]])
def test_a_full_disk_behind_standard_output(options):
    with (
        Path("/dev/full").open("w") as full,
        started("info", "paper", *options, stdout=full) as run,
    ):
        assert run.stderr.read() == "spulviz: Cannot write the output: No space left on device.\n"
        assert run.wait() == 2


@posix_only
def test_a_census_shows_progress_and_stops_on_ctrl_c(tmp_path):
    import pty

    (tmp_path / "big.tsv").write_text(endless_network())
    screen, terminal = pty.openpty()
    environment = os.environ | {"TERM": "xterm"}
    with started("census", tmp_path / "big.tsv", stderr=terminal, env=environment) as process:
        os.close(terminal)
        shown, deadline = b"", time.monotonic() + 120
        while b"%" not in shown and time.monotonic() < deadline:
            shown += os.read(screen, 4096)
        assert b"Settling all pairs" in shown and psutil.Process(process.pid).num_threads() > 1
        seconds, _ = interrupt(process)
        shown = os.read(screen, 65536)
    os.close(screen)
    assert process.returncode == 130 and seconds < 10
    assert b"Traceback" not in shown and b"\x1b[?25h" in shown  # the cursor is back
