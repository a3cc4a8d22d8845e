"""A view of the real searches at work, for teaching."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spulviz.model import Edge
from spulviz.network import Network
from spulviz.search import kernel
from spulviz.search.budget import Budget
from spulviz.search.graph import Graph, Names, graph_of
from spulviz.search.solver import Solver


class State(NamedTuple):
    node: str
    parent: int | None
    """The position of the state that this one extends; None for the source."""
    edge: Edge | None
    cost: int
    mask: tuple[str, ...]
    """The critical labels that the walk has used."""
    repeats: bool
    """Whether the walk has used some label twice."""


@dataclass(frozen=True)
class Round:
    critical: tuple[str, ...]
    """The labels that no walk of this round may repeat."""
    states: tuple[State, ...]
    """In order of creation; no more than were asked for."""
    stored: int


@dataclass(frozen=True)
class Trace:
    bfs: Round
    rounds: tuple[Round, ...]
    """None are needed if the plain path is feasible, or if there is no path."""
    settled: bool
    """False if the kernel gave up, which is where the integer program would take over."""

    @property
    def stored(self) -> int:
        """The most states that the search held at once."""
        return max(each.stored for each in (self.bfs, *self.rounds))


def trace(
    network: Network, source: str, target: str | None = None, *, max_states: int = 10_000
) -> Trace:
    """Run BFS and the kernel between two of `network.nodes`, or from one to all the others."""
    graph, names = graph_of(network)
    start = names.node_number[source]
    solver = Solver(graph, Budget())
    search, meter = solver.search, solver.meter

    def snapshot(states: np.ndarray, stored: int, bits: dict[str, int]) -> Round:
        shown = states[: min(stored, max_states)]
        return Round(tuple(bits), _describe(graph, names, shown, bits), int(stored))

    solver.begin(start, None if target is None else names.node_number[target])
    bfs = snapshot(search.tree, meter["reached"], {})
    solver.forget()
    rounds = []
    again = meter["open"] > 0
    while again:
        critical = sorted(np.flatnonzero(search.bit), key=search.bit.item)
        bits = {names.labels[label]: search.bit.item(label) for label in critical}
        again = kernel.refine(graph, search, start)
        rounds.append(snapshot(search.states, meter["stored"], bits))
    return Trace(bfs, tuple(rounds), settled=not meter["open"])


def _describe(
    graph: Graph, names: Names, states: np.ndarray, bits: dict[str, int]
) -> tuple[State, ...]:
    rows = states[["node", "parent", "edge", "cost", "mask", "repeat"]].tolist()
    return tuple(
        State(
            node=names.nodes[node],
            parent=parent if index else None,
            edge=names.edge(graph, edge) if index else None,
            cost=cost,
            mask=tuple(label for label, bit in bits.items() if mask & bit),
            repeats=bool(repeat),
        )
        for index, (node, parent, edge, cost, mask, repeat) in enumerate(rows)
    )
