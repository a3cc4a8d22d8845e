"""Small networks that each make one point, and parts of larger ones."""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import NamedTuple

from spulviz.drawing.geometry import Point
from spulviz.loading import load
from spulviz.model import Edge, Metabolite, Model, Reaction
from spulviz.network import Network

_SMALLEST_PART = 8


class Example(NamedTuple):
    network: Network
    source: str
    target: str | None
    """None asks for every node, as the paper does."""


def graph_network(
    name: str,
    edges: Iterable[Edge],
    positions: Mapping[str, Point],
    reactions: Mapping[str, Reaction] | None = None,
) -> Network:
    """`positions` lists all the nodes."""
    edges = tuple(edges)
    metabolites = {node: Metabolite(node, position=point) for node, point in positions.items()}
    reactions = reactions or {edge.reaction: Reaction(edge.reaction) for edge in edges}
    return Network(Model(name, "edges", metabolites, reactions, edges), edges)


def both_ways(edge: Edge) -> tuple[Edge, Edge]:
    return edge, Edge(edge.target, edge.source, edge.reaction)


def part_around(network: Network, nodes: Iterable[str]) -> Network:
    """The edges among `nodes`, and among some that they lead to if they are few."""
    model, kept = network.model, list(nodes)
    for node in kept:  # which grows on the way
        onward = dict.fromkeys(e.target for e in network.edges if e.source == node)
        room = min(2, _SMALLEST_PART - len(kept))
        if room <= 0:
            break
        kept += [target for target in onward if target not in kept][:room]
    metabolites = {m: Metabolite(m, network.title(m), model.metabolites[m].formula) for m in kept}
    edges = tuple(e for e in network.edges if e.source in metabolites and e.target in metabolites)
    reactions = {label: Reaction(label, model.reactions[label].name) for _, _, label in edges}
    return Network(Model(model.name, model.format, metabolites, reactions, edges), edges)


def _drawn(name: str, steps: str, **positions: Point) -> Network:
    """In `steps`, S>A:1 is an edge from S to A with label 1, and S=A:1 runs both ways."""
    edges: list[Edge] = []
    for step in steps.split():
        edge = Edge(step[0], step[2], step[4:])
        edges += both_ways(edge) if step[1] == "=" else [edge]
    return graph_network(name, edges, positions)


@cache
def examples() -> dict[str, Example]:
    trap = _drawn(
        "A trap for skipping", "S>A:1 S>B:2 B>A:3 A>T:1", S=(0, 0), A=(4, 0), T=(8, 0), B=(2, 2)
    )
    parallel = _drawn(
        "Three parallel edges twice",
        "S>A:1 S>A:2 S>A:3 A>B:1 A>B:2 A>B:3",
        S=(0, 0), A=(1, 0), B=(2, 0),
    )  # fmt: skip
    backtrack = _drawn(
        "Labels in short supply",
        "S>A:1 S>A:2 S>A:3 A>B:1 A>B:2 B>T:1",
        S=(0, 0), A=(1, 0), B=(2, 0), T=(3, 0),
    )  # fmt: skip
    ring = _drawn(
        "One node worth waiting for",
        "S>A:1 A>T:1 S>B:2 B>A:3 B>C:4 A>C:5 C>T:6",
        S=(0, 0), A=(4, 0), T=(8, 0), B=(2, 2), C=(6, 2),
    )  # fmt: skip
    rounds = _drawn(
        "Two labels that matter",
        "S>A:1 A>B:2 B>T:1 B>C:3 B>C:4 B>C:5 C>T:2 C>D:6 C>D:7 C>D:8 D>T:9",
        S=(0, 0.7), A=(1.5, 0.7), B=(3, 0.7), C=(6, 0), D=(9, 0.7), T=(6, 3),
    )  # fmt: skip
    return {
        "paper": Example(load("paper"), "S", "T"),
        "trap": Example(trap, "S", "T"),
        "parallel": Example(parallel, "S", None),
        "backtrack": Example(backtrack, "S", "T"),
        "ring": Example(ring, "S", None),
        "rounds": Example(rounds, "S", "T"),
    }
