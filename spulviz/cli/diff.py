"""`spulviz diff`."""

from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from spulviz.cli import files, terminal
from spulviz.cli.conclusion import conclude
from spulviz.cli.options import (
    NETWORK_HELP,
    Budget,
    Json,
    Reading,
    StepsOnly,
    Threads,
    Top,
    Without,
    output_option,
)
from spulviz.search.budget import DEFAULT_BUDGET

if TYPE_CHECKING:
    from spulviz.analysis.diff import Diff

_OUTPUT_HELP = "Write the tables (.xlsx, or a .csv or .tsv for each), or the result (.json)."


def diff(
    reading: Reading,
    old: Annotated[str, Argument(metavar="OLD", help=NETWORK_HELP)],
    new: Annotated[str, Argument(metavar="NEW", help="The updated version.")],
    output: Annotated[list[str] | None, output_option(_OUTPUT_HELP)] = None,
    top: Top = 5,
    examples: Annotated[
        int, Option(metavar="N", help="How many pairs of each kind go into JSON and files.")
    ] = 100,
    threads: Threads = None,
    without: Without = None,
    budget: Budget = DEFAULT_BUDGET,
    weight: StepsOnly = "steps",
    json: Json = False,
) -> None:
    """Say what an update did to the feasible paths."""
    from spulviz.analysis.knockouts import knocked_out

    out = files.outputs(
        output, files.TABLE_SUFFIXES, old, new, tables=("counts", "reactions", "pairs")
    )
    before, after = knocked_out(without, *reading.load_together(old, new))
    with terminal.working("Comparing all pairs (Ctrl-C stops)") as progress:
        from spulviz.analysis.diff import Cause, ChangedPair, diff

        result = diff(before, after, threads, examples=examples, budget=budget, progress=progress)
    tables: dict[str, files.Rows] = {
        "counts": [("change", "pairs"), *result.counts.items()],
        "reactions": [Cause._fields, *result.causes],
        "pairs": [ChangedPair._fields, *result.examples],
    }
    conclude(
        result.to_dict(),
        tables,
        out,
        json,
        describe=lambda: _print_diff(result, top),
        read=[(old, before), (new, after)],
    )


def _print_diff(result: "Diff", top: int) -> None:
    from spulviz.analysis.diff import CHANGES
    from spulviz.report.sentences import counted

    changed = counted(sum(result.counts[change] for change in CHANGES), "pair")
    terminal.say(f"The update changed the feasible path of {changed}.", "bold")
    for text in result.notes:
        terminal.say(text)
    terminal.table("Pairs", ("change", "pairs"), result.counts.items())
    if causes := result.causes[:top]:
        rows = [(c.reaction, c.name, c.edit, c.pairs, f"{c.source} to {c.target}") for c in causes]
        title = f"Reactions responsible ({len(causes):,} of {len(result.causes):,})"
        terminal.table(title, ("reaction", "name", "edit", "pairs", "example"), rows)
    for change in CHANGES:
        if pairs := [pair[1:] for pair in result.examples if pair.change == change][:top]:
            header = ("source", "target", "old length", "new length")
            terminal.table(f"Examples: {change}", header, pairs)
