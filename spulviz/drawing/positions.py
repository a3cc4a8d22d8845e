"""Positions for a whole network: the file's own where it has them."""

import math
from itertools import count

import numpy as np

from spulviz.drawing.geometry import Frame, Point, Points
from spulviz.drawing.stress import Link, snap, stress_layout
from spulviz.network import Network

SMALL = 150
"""Networks of up to so many nodes are shown whole in both panels."""

_MARGIN = (38.0, 16.0)
_LONGEST_EDGE = 170.0


def is_small(network: Network) -> bool:
    return len(network.nodes) <= SMALL


def links(network: Network) -> list[Link]:
    """Each pair of neighbours once, as indices into `network.nodes`."""
    index = {node: i for i, node in enumerate(network.nodes)}
    ends = ((index[edge.source], index[edge.target]) for edge in network.edges)
    return list(dict.fromkeys((min(a, b), max(a, b)) for a, b in ends if a != b))


def own_positions(network: Network) -> Points | None:
    """The file's coordinates, if most nodes have distinct ones; the rest sit by neighbours."""
    stated = [network.model.metabolites[node].position for node in network.nodes]
    if len({p for p in stated if p is not None}) < max(2, 0.6 * len(stated)):
        return None
    points = np.array([p or (np.nan, np.nan) for p in stated], dtype=float)
    points /= np.nanmax(np.abs(points))  # any finite coordinates are safe to add up after this
    known = ~np.isnan(points[:, 0])
    total, weight = np.zeros_like(points), np.zeros(len(points))
    for a, b in links(network):
        for node, neighbour in ((a, b), (b, a)):
            if known[neighbour]:
                total[node] += points[neighbour]
                weight[node] += 1
    guess = np.where(
        weight[:, None] > 0, total / np.maximum(weight, 1)[:, None], points[known].mean(axis=0)
    )
    return np.where(known[:, None], points, guess)


def whole_positions(network: Network, frame: Frame) -> dict[str, Point]:
    """A small network spread over the frame, with no two nodes on each other."""
    if not network.nodes:
        return {}
    room = np.array(frame) - 2 * np.array(_MARGIN)
    points = own_positions(network)
    if points is None:
        points = _computed(network, room)
    else:
        points = points * np.min(room / np.maximum(np.ptp(points, axis=0), 1e-12))
    points += np.array(frame) / 2 - (points.min(axis=0) + points.max(axis=0)) / 2
    stated = [network.model.metabolites[node].position is not None for node in network.nodes]
    points = spread(points, np.where(stated, 15.0, 30.0 if any(stated) else 15.0))
    return {node: (float(x), float(y)) for node, (x, y) in zip(network.nodes, points, strict=True)}


def spread(points: Points, gaps: Points) -> Points:
    """Move each point that is within its gap of another outwards, to the nearest free spot.

    Those with the smallest gap keep their place first.
    """
    size = float(gaps.max())
    buckets: dict[tuple[int, int], list[Point]] = {}
    turns: dict[tuple[int, int], int] = {}

    def bucket(spot: Point) -> tuple[int, int]:
        return int(spot[0] // size), int(spot[1] // size)

    def is_free(spot: Point, gap: float) -> bool:
        column, row = bucket(spot)
        near = (buckets.get((column + i, row + j), ()) for i in (-1, 0, 1) for j in (-1, 0, 1))
        return all(math.dist(spot, other) >= gap for others in near for other in others)

    moved = points.copy()
    for i in np.argsort(gaps, kind="stable"):
        x, y = spot = (float(points[i, 0]), float(points[i, 1]))
        home = bucket(spot)
        # A crowd resumes its spiral where it stopped, which keeps this linear.
        for turn in count(turns.get(home, 0) + 1):
            if is_free(spot, gaps[i]):
                break
            radius, angle = gaps[i] * 0.4 * math.sqrt(turn), turn * 2.4
            spot, turns[home] = (x + radius * math.cos(angle), y + radius * math.sin(angle)), turn
        buckets.setdefault(bucket(spot), []).append(spot)
        moved[i] = spot
    return moved


def _computed(network: Network, room: Points) -> Points:
    nodes = len(network.nodes)
    points = stress_layout(nodes, links(network))
    room = room - np.array([50.0, 14.0])  # names need room beside the outermost nodes
    if nodes <= 12:
        return points * np.minimum(room, _LONGEST_EDGE * max(1, nodes - 1))
    # Cells wider than high, as names are.
    columns = math.ceil(math.sqrt(2.6 * nodes * room[0] / room[1] / 1.7))
    rows = math.ceil(2.6 * nodes / columns)
    return snap(points, columns, rows) / np.array([columns - 1, rows - 1]) * room
