"""`spulviz gaps`."""

from typing import TYPE_CHECKING, Annotated

from typer import Argument

from spulviz.cli import files, terminal
from spulviz.cli.conclusion import conclude
from spulviz.cli.options import (
    Budget,
    Json,
    NetworkName,
    Reading,
    Weight,
    Without,
    output_option,
)
from spulviz.cli.steps import print_steps
from spulviz.search.budget import DEFAULT_BUDGET

if TYPE_CHECKING:
    from spulviz.analysis.gaps import Gaps

_END_HELP = "A metabolite of either network, by id or name."
_OUTPUT_HELP = "Write the steps (.csv, .tsv, .xlsx) or the result (.json)."


def gaps(
    reading: Reading,
    name: NetworkName,
    reference: Annotated[str, Argument(metavar="REFERENCE", help="The network to borrow from.")],
    source: Annotated[str, Argument(metavar="SOURCE", help=_END_HELP)],
    target: Annotated[str, Argument(metavar="TARGET", help=_END_HELP)],
    output: Annotated[list[str] | None, output_option(_OUTPUT_HELP)] = None,
    weight: Weight = "steps",
    without: Without = None,
    budget: Budget = DEFAULT_BUDGET,
    json: Json = False,
) -> None:
    """Find the fewest reactions of REFERENCE that open a feasible path."""
    out = files.outputs(output, files.TABLE_SUFFIXES, name, reference)
    own, other = reading.load_together(name, reference)
    with terminal.working("Searching"):
        from spulviz import gaps
        from spulviz.report.steps import gap_rows

        result = gaps(
            own, other, source, target, weight=weight, without=without or (), budget=budget
        )
    conclude(
        result.to_dict(),
        {"steps": gap_rows(result)},
        out,
        json,
        describe=lambda: _print_gaps(result, weight),
        read=[(name, own), (reference, other)],
    )


def _print_gaps(result: "Gaps", weight: str) -> None:
    from spulviz.analysis.gaps import GapStatus
    from spulviz.report.sentences import counted, listed, size_of

    way = f"from {result.source} to {result.target}"
    needed = f"{counted(len(result.borrowed), 'reaction')}: {listed(result.borrowed, 20)}"
    sentence = {
        GapStatus.NO_GAP: f"The network has a feasible path of its own {way}.",
        GapStatus.BRIDGED: f"A feasible path {way} borrows {needed}.",
        GapStatus.IMPOSSIBLE: f"Even the whole reference opens no feasible path {way}.",
        GapStatus.UNDECIDED: f"The budget ran out before the best path {way} was proved.",
    }[result.status]
    terminal.say(f"{result.status}: {sentence}", "bold")
    for text in result.notes:
        terminal.say(text)
    if result.path:
        title = f"Feasible path: {size_of(result.path, weight)}"
        print_steps(result.bridged, title, result.path, result.borrowed, "borrowed")
