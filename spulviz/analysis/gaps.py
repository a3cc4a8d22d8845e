"""The fewest reactions of a reference network that open a feasible path."""

import threading
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Any, NamedTuple

import numpy as np

from spulviz.analysis.names import find_knockout, find_metabolite
from spulviz.analysis.overlap import check_overlap
from spulviz.analysis.results import Path, Step, edges_of
from spulviz.analysis.setting import Setting, Without, knockouts_of, prepare
from spulviz.analysis.workers import Initializer, Progress, share_out
from spulviz.errors import UnknownName
from spulviz.model import Edge
from spulviz.network import Network
from spulviz.search.budget import DEFAULT_BUDGET, Budget
from spulviz.search.graph import Graph, graph_from_arrays
from spulviz.search.kernel import UNDECIDED
from spulviz.search.solver import Solver


class GapStatus(StrEnum):
    NO_GAP = "no-gap"
    """The network has a feasible path of its own."""
    BRIDGED = "bridged"
    IMPOSSIBLE = "impossible"
    """It is proved that even the whole reference opens no feasible path."""
    UNDECIDED = "undecided"


@dataclass(frozen=True)
class Gaps:
    source: str
    target: str
    status: GapStatus
    path: Path | None
    """If undecided, any feasible path that was found; it may not be the best."""
    borrowed: tuple[str, ...]
    """The reactions of the borrowed steps, in the path's order. Each makes exactly one step."""
    bridged: Network = field(repr=False, compare=False)
    """The network with the borrowed steps added, which has the names and equations of all."""
    notes: tuple[str, ...] = ()
    joined: bool = True
    """Whether the two networks together have any path, feasible or not."""

    def to_dict(self) -> dict[str, Any]:
        path = self.path.to_dict() if self.path else None
        for step in path["steps"] if path else ():
            step["borrowed"] = step["reaction"] in self.borrowed
        return {
            "source": self.source,
            "target": self.target,
            "status": self.status.value,
            "borrowed": list(self.borrowed),
            "path": path,
            "notes": list(self.notes),
        }


class _Found(NamedTuple):
    path: Path | None
    settled: bool = True
    joined: bool = True


def gaps(
    network: Network,
    reference: Network,
    source: str,
    target: str,
    *,
    weight: str = "steps",
    without: Without = (),
    budget: float = DEFAULT_BUDGET,
    progress: Progress | None = None,
    cancel: threading.Event | None = None,
    initializer: Initializer | None = None,
) -> Gaps:
    """The feasible path that borrows the fewest reactions, and among those the shortest.

    A step is borrowed if only the reference has it, be it just the other direction of one of the
    network's reactions. Knock-outs apply to both networks, and degrees count both together.
    """
    clock = Budget(budget)
    notes = check_overlap(network, reference)
    own = set(network.edges)
    union = _extended(network, reference, [edge for edge in reference.edges if edge not in own])
    source, target = (_prefer_own(find_metabolite, network, union, end) for end in (source, target))
    knockouts = [_prefer_own(find_knockout, network, union, text) for text in knockouts_of(without)]

    def work(chunks: Iterator[range]) -> _Found:
        found = _Found(None, settled=False)
        for _ in chunks:
            found = _search(prepare(union, weight, knockouts), own, source, target, clock)
        return found

    [(path, settled, joined)] = share_out(work, 1, 1, clock, progress, cancel, initializer)
    borrowed = [step for step in edges_of(path) if step not in own]
    if not settled:
        status = GapStatus.UNDECIDED
    elif path is None:
        status = GapStatus.IMPOSSIBLE
    else:
        status = GapStatus.BRIDGED if borrowed else GapStatus.NO_GAP
    reactions = tuple(edge.reaction for edge in borrowed)
    bridged = _extended(network, reference, borrowed, only_needed=True) if borrowed else network
    return Gaps(source, target, status, path, reactions, bridged, notes, joined)


def _prefer_own(find: Any, network: Network, union: Network, text: Any) -> Any:
    """A name that is clear in the user's network stays clear, whatever the reference holds."""
    try:
        return find(network, text)
    except UnknownName:
        return find(union, text)


def _extended(
    network: Network, reference: Network, edges: list[Edge], *, only_needed: bool = False
) -> Network:
    ours, theirs = network.model, reference.model
    reactions = {edge.reaction: theirs.reactions[edge.reaction] for edge in edges}
    needed = {end for edge in edges for end in edge[:2]}
    needed |= {m for each in reactions.values() for m, _ in each.substrates + each.products}
    metabolites = {
        key: metabolite
        for key, metabolite in theirs.metabolites.items()
        if key not in ours.metabolites and (key in needed or not only_needed)
    }
    model = replace(
        ours,
        metabolites={**ours.metabolites, **metabolites},
        reactions={**({} if only_needed else theirs.reactions), **ours.reactions, **reactions},
        compartments={**theirs.compartments, **ours.compartments},
        edges=None if ours.edges is None else (*ours.edges, *edges),
    )
    rules = {**network.rules, **{r: reference.rules[r] for r in reactions if r in reference.rules}}
    return replace(network, model=model, edges=(*network.edges, *edges), rules=rules)


def _search(setting: Setting, own: set[Edge], source: str, target: str, budget: Budget) -> _Found:
    graph, names, removed = setting
    if source == target:
        return _Found(None, joined=False) if source in removed else _Found(Path((), 0))
    if source not in names.node_number or target not in names.node_number:
        return _Found(None, joined=False)
    ends = zip(graph.tail.tolist(), graph.head.tolist(), graph.label.tolist(), strict=True)
    borrowed = [(names.nodes[t], names.nodes[h], names.labels[r]) not in own for t, h, r in ends]
    size = len(names.nodes)
    layered = _with_borrowing_tolls(graph, np.array(borrowed, bool), names.node_number[target])
    outcome = Solver(layered, budget).pair(names.node_number[source], 2 * size)
    if outcome.route is None:
        return _Found(None, outcome.verdict != UNDECIDED, outcome.plain is not None)

    steps: list[Step] = []
    for edge in outcome.route[:-1]:
        tail, head = (names.nodes[end[edge] % size] for end in (layered.tail, layered.head))
        steps.append(Step(tail, head, names.labels[layered.label[edge]]))
        # Only a path that is not yet the best can pass both copies of a node. Cut that loop.
        del steps[next((at for at, step in enumerate(steps) if step.source == head), len(steps)) :]
    cost = sum(graph.toll.item(names.node_number[step.target]) for step in steps)
    return _Found(Path(tuple(steps), cost), outcome.verdict != UNDECIDED)


def _with_borrowing_tolls(graph: Graph, borrowed: np.ndarray, target: int) -> Graph:
    """A graph in which one borrowed step costs more than any whole path.

    The kernel charges by node, so each of the n nodes gets a dear copy, n further on, where the
    borrowed edges arrive. Both copies of the target lead to one last node, number 2n.
    """
    size, labels = len(graph.toll), len(graph.risky)
    head = graph.head + size * borrowed
    copied = np.isin(graph.tail, graph.head[borrowed])
    layered = graph_from_arrays(
        np.concatenate([graph.tail, graph.tail[copied] + size, [target, target + size]]),
        np.concatenate([head, head[copied], [2 * size] * 2]),
        np.concatenate([graph.label, graph.label[copied], [labels] * 2]),
        2 * size + 1,
        labels + 1,
    )
    return layered.with_tolls(np.concatenate([graph.toll, graph.toll + graph.toll.sum(), [1]]))
