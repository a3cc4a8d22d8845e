"""The steps of a comparison as a table for a spreadsheet."""

import csv
import io
from collections.abc import Iterable

from spulviz.analysis.results import Comparison, Step
from spulviz.formats.tables import spreadsheet_safe
from spulviz.model import Edge
from spulviz.network import Network

_COLUMNS = (
    "path", "step", "source", "source_name", "target", "target_name",
    "reaction", "reaction_name", "equation", "repeated", "other_reactions",
)  # fmt: skip


def side_compounds(network: Network, step: Step) -> tuple[list[str], list[str]]:
    """What else the step takes and gives, by name, in the direction in which it is walked."""
    reaction = network.model.reactions[step.reaction]
    taken, given = ([m for m, _ in side] for side in (reaction.substrates, reaction.products))
    if not (step.source in taken and step.target in given):
        taken, given = given, taken
    metabolites = network.model.metabolites
    return (
        [metabolites[m].title for m in taken if m != step.source],
        [metabolites[m].title for m in given if m != step.target],
    )


def path_edges(result: Comparison) -> tuple[list[Edge], list[Edge]]:
    """The edges of the plain and of the feasible path."""
    bfs, spul = (
        [Edge(step.source, step.target, step.reaction) for step in (path.steps if path else ())]
        for path in (result.bfs, result.spul)
    )
    return bfs, spul


def csv_text(rows: Iterable[Iterable[object]], separator: str = ",") -> str:
    """A table in which no cell can run as a formula."""
    out = io.StringIO()
    writer = csv.writer(out, delimiter=separator, lineterminator="\n")
    writer.writerows(
        [spreadsheet_safe(c) if isinstance(c, str) else c for c in row] for row in rows
    )
    return out.getvalue()


def steps_csv(network: Network, result: Comparison) -> str:
    paths = {"bfs": result.bfs, "spul": result.spul}
    paths |= {f"alternative {rank}": path for rank, path in enumerate(result.alternatives, 1)}
    model = network.model
    rows = [
        (
            name, number,
            step.source, model.metabolites[step.source].name,
            step.target, model.metabolites[step.target].name,
            step.reaction, model.reactions[step.reaction].name, model.equation(step.reaction),
            "yes" if name == "bfs" and step.reaction in result.repeated else "no",
            "; ".join(step.choices),
        )
        for name, path in paths.items()
        for number, step in enumerate(path.steps if path else (), 1)
    ]  # fmt: skip
    return csv_text([_COLUMNS, *rows])
