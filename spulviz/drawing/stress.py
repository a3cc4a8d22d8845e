"""Lays a small graph out by stress majorisation, and snaps it to a grid to avoid overlaps."""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.sparse import coo_array
from scipy.sparse.csgraph import shortest_path
from scipy.spatial.distance import cdist

from spulviz.drawing.geometry import Points

Link = tuple[int, int]
_ROUNDS = 80


def stress_layout(count: int, links: Sequence[Link]) -> Points:
    """Positions in the unit square, the longer extent along x."""
    if count < 3:
        return np.array([[0.0, 0.5], [1.0, 0.5]] if count == 2 else [[0.5, 0.5]] * count)
    distance = _distances(count, links)
    with np.errstate(divide="ignore"):
        weight = np.where(distance > 0, distance**-2.0, 0.0)
    solver = np.linalg.pinv(np.diag(weight.sum(axis=1)) - weight, hermitian=True)
    points = _classical_scaling(distance)
    for _ in range(_ROUNDS):
        pull = weight * distance / np.maximum(cdist(points, points), 1e-9)
        points = solver @ (pull.sum(axis=1)[:, None] * points - pull @ points)
    points = points @ np.linalg.svd(points - points.mean(axis=0), full_matrices=False)[2].T
    # The first node goes left and up, so that the picture does not flip between machines.
    points *= np.where(points[0] > points.mean(axis=0), -1, 1)
    extent = np.ptp(points, axis=0)
    extent = np.maximum(extent, extent.max() / 3)  # a chain stays straight
    return (points - (points.min(axis=0) + points.max(axis=0)) / 2) / extent + 0.5


def snap(points: Points, columns: int, rows: int) -> Points:
    """For points in the unit square, a cell (column, row) each, moving them as little as can be."""
    cells = np.indices((columns, rows), dtype=float).reshape(2, -1).T
    wanted = points * np.array([columns - 1, rows - 1])
    return cells[linear_sum_assignment(cdist(wanted, cells, "sqeuclidean"))[1]]


def _distances(count: int, links: Sequence[Link]) -> Points:
    tails, heads = np.array(links, dtype=np.int32).reshape(-1, 2).T
    graph = coo_array((np.ones(len(tails)), (tails, heads)), shape=(count, count)).tocsr()
    distance: Points = shortest_path(graph, directed=False, unweighted=True)
    joined = np.isfinite(distance)
    distance[~joined] = distance[joined].max() * 0.7 + 1.5
    return distance


def _classical_scaling(distance: Points) -> Points:
    centring = np.eye(len(distance)) - 1 / len(distance)
    values, vectors = np.linalg.eigh(-0.5 * centring @ distance**2 @ centring)
    # The jitter parts nodes that have the same neighbours.
    jitter = np.random.default_rng(0).normal(0, 0.05, (len(distance), 2))
    start: Points = vectors[:, -2:] * np.sqrt(np.abs(values[-2:])) + jitter
    return start
