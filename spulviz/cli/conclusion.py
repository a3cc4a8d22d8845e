"""How the commands that give tables end."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from spulviz.cli import files, terminal
from spulviz.cli.options import mention_notes
from spulviz.network import Network


def conclude(
    result: Mapping[str, Any],
    tables: Mapping[str, files.Rows],
    out: Iterable[Path],
    json: bool,
    *,
    describe: Callable[[], None],
    read: Iterable[tuple[str, Network]],
) -> None:
    """Save the files, then print the JSON, or else `describe` and the notes on what was `read`."""
    saved = files.save_tables(out, tables, result)
    if json:
        terminal.write(terminal.as_json(result))
    else:
        describe()
        for name, network in read:
            mention_notes(name, network)
        files.report_saved(saved)
