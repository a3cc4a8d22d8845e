"""A network as the arrays that the searches read."""

import threading
from collections.abc import Iterable
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from spulviz.model import Edge
from spulviz.network import Network

Route = tuple[int, ...]
"""A path, as the numbers of its edges in a Graph."""


class Graph(NamedTuple):
    """Numbered nodes, labels and edges. A node's edges are adjacent and keep the file's order."""

    first: np.ndarray
    """The edges out of node v are `range(first[v], first[v + 1])`."""
    tail: np.ndarray
    head: np.ndarray
    label: np.ndarray
    onward: np.ndarray
    """Where an edge's own label leads on from its head: a node, or with n nodes, n for nowhere
    and n + 1 for several places."""
    risky: np.ndarray
    """By label: whether a path that visits no node twice might use it twice."""
    toll: np.ndarray
    """By node: what a step to it costs."""
    weighted: bool
    """False if every toll is 1."""

    def subgraph(self, keep: np.ndarray) -> "Graph":
        """The same nodes and labels, with only the edges that `keep` selects."""
        # With fewer edges, `onward` and `risky` err on the safe side, so they can stay.
        tail = self.tail[keep]
        return self._replace(
            first=first_positions(tail, len(self.toll)),
            tail=tail,
            head=self.head[keep],
            label=self.label[keep],
            onward=self.onward[keep],
        )

    def ordered_by(self, rank: np.ndarray) -> "Graph":
        """Each node's edges by rising rank, which decides between paths of equal cost."""
        return self.subgraph(np.lexsort((rank, self.tail)))

    def with_tolls(self, toll: np.ndarray) -> "Graph":
        return self._replace(toll=toll.astype(np.int64), weighted=True)

    def degrees(self) -> np.ndarray:
        """Each node's number of distinct neighbours, in or out."""
        size = len(self.toll)
        links = np.unique(
            _keys(np.minimum(self.tail, self.head), np.maximum(self.tail, self.head), size)
        )
        return np.bincount(np.concatenate(np.divmod(links, size)), minlength=size)

    def cost(self, route: Route) -> int:
        return int(self.toll[self.head[list(route)]].sum()) if self.weighted else len(route)


class Names(NamedTuple):
    """The ids behind a Graph's numbers."""

    nodes: tuple[str, ...]
    labels: tuple[str, ...]
    node_number: dict[str, int]
    label_number: dict[str, int]

    def edge(self, graph: Graph, edge: int) -> Edge:
        return Edge(
            self.nodes[graph.tail[edge]],
            self.nodes[graph.head[edge]],
            self.labels[graph.label[edge]],
        )


def build_graph(nodes: Iterable[str], edges: Iterable[Edge]) -> tuple[Graph, Names]:
    """Number a graph. Self-loops and copies of an edge go: no shortest path needs them."""
    node_number = {node: number for number, node in enumerate(nodes)}
    label_number: dict[str, int] = {}
    rows = [
        (node_number[tail], node_number[head], label_number.setdefault(label, len(label_number)))
        for tail, head, label in dict.fromkeys(edges)
        if tail != head
    ]
    columns = np.array(rows, dtype=np.uint32).reshape(-1, 3).T
    names = Names(tuple(node_number), tuple(label_number), node_number, label_number)
    tail, head, label = columns
    return graph_from_arrays(tail, head, label, len(node_number), len(label_number)), names


def graph_from_arrays(
    tail: np.ndarray, head: np.ndarray, label: np.ndarray, node_count: int, label_count: int
) -> Graph:
    order = np.argsort(tail, kind="stable")
    tail, head, label = (column[order].astype(np.uint32) for column in (tail, head, label))
    leaving, entering = _keys(label, tail, node_count), _keys(label, head, node_count)

    def nodes_per_label(keys: np.ndarray) -> np.ndarray:
        return np.bincount(np.unique(keys) // max(node_count, 1), minlength=label_count)

    # Two edges of one path differ in their tails and in their heads, and span three nodes or more.
    risky = (
        (nodes_per_label(leaving) > 1)
        & (nodes_per_label(entering) > 1)
        & (nodes_per_label(np.concatenate([leaving, entering])) > 2)
    )
    onward = _onward(leaving, entering, head, node_count)
    toll = np.ones(node_count, np.int64)
    return Graph(first_positions(tail, node_count), tail, head, label, onward, risky, toll, False)


def _keys(major: np.ndarray, minor: np.ndarray, size: int) -> np.ndarray:
    return major.astype(np.int64) * size + minor


def first_positions(nodes: np.ndarray, node_count: int) -> np.ndarray:
    """Where each node's run starts in a sorted array of nodes, and where the last one ends."""
    first = np.zeros(node_count + 1, np.uint32)
    first[1:] = np.bincount(nodes, minlength=node_count).cumsum()
    return first


def _onward(leaving: np.ndarray, entering: np.ndarray, head: np.ndarray, size: int) -> np.ndarray:
    order = np.argsort(leaving)
    start = np.searchsorted(leaving[order], entering, "left")
    count = np.searchsorted(leaving[order], entering, "right") - start
    onward = np.where(count == 0, size, size + 1).astype(np.uint32)
    onward[count == 1] = head[order[start[count == 1]]]
    return onward


_graphs: WeakKeyDictionary[Network, tuple[Graph, Names]] = WeakKeyDictionary()
_graphs_lock = threading.Lock()


def graph_of(network: Network) -> tuple[Graph, Names]:
    """A network's graph, built once and kept for as long as the network lives."""
    with _graphs_lock:
        if network not in _graphs:
            _graphs[network] = build_graph(network.nodes, network.edges)
        return _graphs[network]
