"""The overview of a large network: modules as tiles, each metabolite on a grid cell of its own."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from scipy.sparse import coo_array
from scipy.spatial import KDTree

from spulviz.drawing.geometry import Points
from spulviz.drawing.modules import find_modules, name_modules
from spulviz.drawing.positions import links, links_among, own_positions, spread
from spulviz.drawing.stress import Link, snap, stress_layout
from spulviz.network import Network

PITCH = 30
"""The distance between two grid cells, and the least between two nodes is half of it."""

_ASPECT = 0.72  # width by height of the overview panel
_CELLS_PER_NODE = 1.5
_TITLE_ROWS = 2
_MOST_LINKS_PER_NODE = 4


class Tile(NamedTuple):
    """A rectangle of grid cells."""

    x: int
    y: int
    width: int
    height: int


@dataclass(frozen=True)
class Atlas:
    points: Points
    """One for each of `network.nodes`."""
    module_of: list[int]
    tiles: list[Tile]
    names: list[str]
    """Empty where the file's own coordinates are used: its modules then have no tiles to show."""
    links: list[Link]


def build_atlas(network: Network) -> Atlas:
    """The same network always gives the same atlas."""
    pairs = links(network)
    stated = own_positions(network)
    if stated is not None:
        return Atlas(_on_map(stated), [0] * len(stated), [], [], pairs)
    graph = nx.Graph()
    graph.add_nodes_from(range(len(network.nodes)))
    graph.add_edges_from(pairs)
    modules = find_modules(graph)
    module_of = np.zeros(len(graph), dtype=int)
    for module, members in enumerate(modules):
        module_of[members] = module
    tiles = _pack([len(members) for members in modules], _coupling(module_of, pairs))
    points = np.zeros((len(graph), 2))
    for members, tile in zip(modules, tiles, strict=True):
        points[members] = _inside(graph, members, tile) * PITCH
    return Atlas(points, module_of.tolist(), tiles, name_modules(network, graph, modules), pairs)


def atlas_data(network: Network, atlas: Atlas) -> dict[str, Any]:
    """The atlas in columns, which the browser turns into elements as modules are opened."""
    index = {node: i for i, node in enumerate(network.nodes)}
    reaction_of: dict[Link, str] = {}
    for edge in network.edges:
        a, b = sorted((index[edge.source], index[edge.target]))
        reaction_of.setdefault((a, b), edge.reaction)
    degree = np.bincount(np.array(atlas.links, dtype=int).ravel(), minlength=len(index))
    # In a dense network, links to hubs are the first to be left out of the picture.
    shown = sorted(atlas.links, key=lambda link: degree[link[0]] * degree[link[1]])
    shown = shown[: _MOST_LINKS_PER_NODE * len(index)]
    return {
        "pitch": PITCH,
        "ids": network.nodes,
        "names": [network.title(node) for node in network.nodes],
        "formulas": [network.model.metabolites[node].formula for node in network.nodes],
        "points": np.round(atlas.points).astype(int).tolist(),
        "degrees": degree.tolist(),
        "moduleOf": atlas.module_of,
        "modules": [
            {"name": name, "box": [side * PITCH for side in tile]}
            for name, tile in zip(atlas.names, atlas.tiles, strict=True)
        ],
        "links": [[a, b, reaction_of[a, b]] for a, b in shown],
        "linksLeftOut": len(atlas.links) - len(shown),
    }


def _on_map(points: Points) -> Points:
    distinct = np.unique(points, axis=0)
    nearest = float(np.median(KDTree(distinct).query(distinct, k=2)[0][:, 1]))
    nearest = max(nearest, float(np.ptp(points, axis=0).max()) / 2000)
    return spread(
        (points - points.min(axis=0)) * PITCH / nearest, np.full(len(points), PITCH * 0.6)
    )


def _coupling(module_of: np.ndarray, pairs: list[Link]) -> Any:
    """How many links join each two modules, as a sparse matrix."""
    a, b = module_of[np.array(pairs, dtype=int).reshape(-1, 2)].T
    size = module_of.max() + 1
    counts = coo_array(((a != b).astype(float), (a, b)), shape=(size, size)).tocsr()
    return counts + counts.T


def _pack(sizes: list[int], coupling: Any) -> list[Tile]:
    """A treemap in the panel's shape, made larger until every module has its cells."""
    needs = np.array([(math.sqrt(_CELLS_PER_NODE * size) + 2) ** 2 for size in sizes])
    area = needs.sum()
    while True:
        width = math.ceil(math.sqrt(area * _ASPECT))
        tiles: dict[int, Tile] = {}
        whole = Tile(0, 0, width, math.ceil(area / width))
        _bisect(np.arange(len(sizes)), whole, needs, coupling, tiles)
        if all(math.prod(_room(tiles[m])) >= size for m, size in enumerate(sizes)):
            return [tiles[m] for m in range(len(sizes))]
        area *= 1.15


def _bisect(
    modules: np.ndarray, tile: Tile, needs: Points, coupling: Any, tiles: dict[int, Tile]
) -> None:
    if len(modules) == 1:
        tiles[int(modules[0])] = tile
        return
    modules = modules[_spectral_order(coupling[modules][:, modules].toarray())]
    shares = np.cumsum(needs[modules])[:-1] / needs[modules].sum()
    cut = int(np.argmin(np.abs(shares - 0.5)))
    x, y, width, height = tile
    if width > 1.35 * height:  # tiles a little wide have room for their names
        first = round(width * shares[cut])
        halves = Tile(x, y, first, height), Tile(x + first, y, width - first, height)
    else:
        first = round(height * shares[cut])
        halves = Tile(x, y, width, first), Tile(x, y + first, width, height - first)
    _bisect(modules[: cut + 1], halves[0], needs, coupling, tiles)
    _bisect(modules[cut + 1 :], halves[1], needs, coupling, tiles)


def _spectral_order(weights: Points) -> np.ndarray:
    """An order in which linked modules are near each other: by the Fiedler vector."""
    weights = weights + 0.01  # joins the unlinked ones
    fiedler = np.linalg.eigh(np.diag(weights.sum(axis=1)) - weights)[1][:, 1]
    return np.argsort(np.round(fiedler * (-1 if fiedler[0] > 0 else 1), 9), kind="stable")


def _room(tile: Tile) -> tuple[int, int]:
    return max(0, tile.width - 1), max(0, tile.height - 1 - _TITLE_ROWS)


def _inside(graph: nx.Graph, members: list[int], tile: Tile) -> Points:
    points = stress_layout(len(members), links_among(graph, members))
    columns, rows = _room(tile)
    if rows > columns:
        points = points[:, ::-1]
    return snap(points, columns, rows) + np.array([tile.x + 1, tile.y + 1 + _TITLE_ROWS])
