"""The tree of walks that a search grows, and the queue that orders its growth.

A state is a walk from the source: its parent state plus one edge. State 0 is the empty walk. It
is nobody's child, sibling or repeat, so in those fields 0 also stands for "none".
"""

import numpy as np

from spulviz.search.bins import PASSING, add
from spulviz.search.compiled import compiled, inlined
from spulviz.search.graph import Graph, Route

STATE = np.dtype(
    [
        ("node", np.uint32),
        ("parent", np.uint32),
        ("edge", np.uint32),
        ("last", np.int32),  # the label that the next step may not have, or FREE
        ("sibling", np.uint32),  # the previous state at the same node
        ("repeat", np.uint32),  # the walk's latest state whose edge reuses a label
        ("cost", np.int64),
        ("mask", np.int64),  # the critical labels used, one bit each
        ("seen", np.int64),  # the risky labels used, hashed to 64 bits
    ],
    align=True,
)
FREE = -1
LINKS = np.dtype([("child", np.uint32), ("next", np.uint32)])


def route_to(states: np.ndarray, state: int) -> Route:
    parents, edges = states["parent"], states["edge"]
    route = []
    while state:
        route.append(edges.item(state))
        state = parents.item(state)
    return tuple(reversed(route))


@inlined
def plant(states: np.ndarray, heap: np.ndarray, source: int) -> None:
    root = states[0]
    root.node = source
    root.last = FREE
    root.parent = root.edge = root.sibling = root.repeat = 0
    root.cost = root.mask = root.seen = 0
    heap[0] = 0


@inlined
def _before(states: np.ndarray, a: int, b: int) -> bool:
    return states[a].cost < states[b].cost or (states[a].cost == states[b].cost and a < b)


@inlined
def push(states: np.ndarray, heap: np.ndarray, size: int, state: int) -> None:
    """Add to a binary heap of `size` states: cheapest first, then oldest first."""
    at = size
    while at and _before(states, state, heap[(at - 1) >> 1]):
        heap[at] = heap[(at - 1) >> 1]
        at = (at - 1) >> 1
    heap[at] = state


@inlined
def pop(states: np.ndarray, heap: np.ndarray, size: int) -> int:
    top, moved = heap[0], heap[size - 1]
    at, child = 0, 1
    while child < size - 1:
        if child + 2 < size and _before(states, heap[child + 1], heap[child]):
            child += 1
        if not _before(states, heap[child], moved):
            break
        heap[at] = heap[child]
        at, child = child, 2 * child + 1
    heap[at] = moved
    return top


@inlined
def complete_state(graph: Graph, states: np.ndarray, index: int, credit: int) -> int:
    """Work out a new walk's cost, and whether its last edge reuses a label.

    The latter takes a climb towards the root, which the hash spares most walks. Very long walks
    fill the hash, so each step of a climb costs credit. Returns what is left; once that is
    negative, there are no more climbs, and mark_repeats must be called when the tree is complete.
    """
    state = states[np.uint64(index)]
    parent = states[state.parent]
    label = graph.label[state.edge]
    flag, seen = np.int64(graph.risky[label]) << (label & 63), parent.seen
    state.cost = parent.cost + graph.toll[state.node]
    state.seen, state.repeat = seen | flag, parent.repeat
    if seen & flag and credit >= 0:
        above = state.parent
        while states[above].seen & flag:
            if graph.label[states[above].edge] == label:
                state.repeat = index
                break
            above = states[above].parent
            credit -= 1
    return credit


@compiled
def mark_repeats(
    graph: Graph, states: np.ndarray, count: int, links: np.ndarray, uses: np.ndarray
) -> None:
    """Find where walks reuse a label by one depth-first tour: slower, but linear at any depth."""
    for index in range(count):
        links[index].child = 0
    for index in range(1, count):
        above = links[states[index].parent]
        links[index].next, above.child = above.child, index
    at = 0
    while at or links[0].child:
        child = links[at].child
        if child:
            label = graph.label[states[child].edge]
            states[child].repeat = (
                child if uses[label] and graph.risky[label] else states[at].repeat
            )
            uses[label] += 1
            links[at].child, at = links[child].next, child
        else:
            uses[graph.label[states[at].edge]] -= 1
            at = states[at].parent


@inlined
def add_load(states: np.ndarray, count: int, chosen: np.ndarray, load: np.ndarray) -> None:
    """Move the walks counted in `chosen` (by last state) into `load` (by edge), in one sweep."""
    for index in range(count - 1, 0, -1):
        state, walks = states[np.uint64(index)], chosen[np.uint64(index)]
        if walks.pairs:
            add(load, state.edge, walks.pairs, walks.example | PASSING * (state.parent != 0))
            add(chosen, state.parent, walks.pairs, walks.example)
            walks.pairs = walks.example = 0
