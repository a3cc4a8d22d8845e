"""Ways in which a path can use no reaction twice and still convert nothing."""

from spulviz.analysis.results import Path
from spulviz.chemistry import merged_ids
from spulviz.network import Network
from spulviz.report.steps import sides_as_walked


def caveats(network: Network, path: Path | None) -> list[str]:
    """At most one sentence for each kind."""
    if not path or not path.steps or network.model.edges is not None:
        return []
    keys, target = merged_ids(network.model), path.steps[-1].target
    walked: dict[tuple[frozenset[str], frozenset[str]], str] = {}
    twins = needs_target = ""
    for number, step in enumerate(path.steps, 1):
        taken, given = (frozenset(keys[m] for m in side) for side in sides_as_walked(network, step))
        if keys[step.source] == keys[step.target]:  # transport
            continue
        if twin := walked.get((given, taken)):
            twins = twins or f"{step.reaction} undoes {twin}: it is the same chemistry, backwards."
        walked[taken, given] = step.reaction
        if keys[target] in taken - {keys[step.source]}:  # in whatever compartment
            name = network.model.metabolites[target].title
            needs = f"Step {number} ({step.reaction}) consumes {name}, the target."
            needs_target = needs_target or needs
    return list(filter(None, [twins, needs_target]))
