"""A path as text."""

from collections.abc import Collection

from spulviz.analysis.results import Path
from spulviz.cli import terminal
from spulviz.network import Network


def print_steps(
    network: Network, title: str, steps: Path, marked: Collection[str] = (), mark: str = ""
) -> None:
    """The steps whose reaction is in `marked` get the word `mark`, and a colour."""
    rows = [
        (
            number,
            network.title(step.source),
            network.title(step.target),
            " or ".join([step.reaction, *step.choices]) + f" ({mark})" * (step.reaction in marked),
            network.model.reactions[step.reaction].name,
        )
        for number, step in enumerate(steps.steps, 1)
    ]
    header = ["step", "from", "to", "reaction", "name"][: 4 + any(row[4] for row in rows)]
    styles = ["yellow" if step.reaction in marked else "" for step in steps.steps]
    if rows:
        terminal.table(title, header, (row[: len(header)] for row in rows), styles)


def route_of(steps: Path) -> str:
    """The ids of the metabolites, with each step's reaction between them."""
    start = [step.source for step in steps.steps[:1]]
    return " ".join(start + [f"-{step.reaction}-> {step.target}" for step in steps.steps])
