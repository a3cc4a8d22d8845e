"""Splits a large network into named modules that can each be drawn legibly."""

import re
from collections import Counter
from collections.abc import Sequence

import networkx as nx

from spulviz.drawing.text import clip
from spulviz.network import Network

LARGEST = 130
_SMALLEST = 30


def find_modules(graph: nx.Graph) -> list[list[int]]:
    """Louvain communities, the large ones split again and the small ones joined."""
    modules: list[list[int]] = []
    for component in nx.connected_components(graph):
        modules += _split(graph, sorted(component))
    return _pool_leftovers(_join_small(graph, modules))


def name_modules(network: Network, graph: nx.Graph, modules: Sequence[list[int]]) -> list[str]:
    """Each module's commonest subsystem or, if that is rare or taken, its hub."""
    module_of = {network.nodes[node]: m for m, members in enumerate(modules) for node in members}
    subsystems: list[Counter[str]] = [Counter() for _ in modules]
    for edge in network.edges:
        subsystem = network.model.reactions[edge.reaction].subsystem
        module = module_of[edge.source]
        # Transport is the commonest subsystem nearly everywhere, and so tells nothing apart.
        if subsystem and module == module_of[edge.target] and "transport" not in subsystem.lower():
            subsystems[module][subsystem] += 1
    names: dict[int, str] = {}
    tops = [(counts.most_common(1) or [("", 0)])[0] for counts in subsystems]
    for module in sorted(range(len(modules)), key=lambda m: -tops[m][1]):
        members, (name, edges) = modules[module], tops[module]
        pieces = nx.number_connected_components(graph.subgraph(members))
        if pieces > 3:
            name = "Small groups"
        elif edges < len(members) / 5 or name in names.values():
            hub = network.nodes[max(members, key=graph.degree)]
            name = network.model.metabolites[hub].title
            name = network.title(hub) if name in names.values() else name
        names[module] = name
    # Tiles are narrow, and this word tells nothing apart.
    return [clip(re.sub(r"(?i) metabolism$", "", names[m]), 60) for m in range(len(modules))]


def _split(graph: nx.Graph, members: list[int]) -> list[list[int]]:
    if len(members) <= LARGEST:
        return [members]
    inside = set(members)
    part = nx.Graph()
    part.add_nodes_from(members)
    part.add_edges_from((a, b) for a in members for b in graph[a] if b in inside)
    # A loose threshold saves most of the passes and changes the picture little.
    communities = nx.community.louvain_communities(part, seed=0, threshold=1e-3)
    if max(map(len, communities)) > 0.95 * len(members):  # a star or a clique has no parts
        return [members[i : i + LARGEST] for i in range(0, len(members), LARGEST)]
    return [piece for community in communities for piece in _split(graph, sorted(community))]


def _join_small(graph: nx.Graph, modules: list[list[int]]) -> list[list[int]]:
    module_of = {node: m for m, members in enumerate(modules) for node in members}
    for small in sorted(range(len(modules)), key=lambda m: len(modules[m])):
        members = modules[small]
        if len(members) >= _SMALLEST:
            continue
        linked = Counter(module_of[other] for node in members for other in graph[node])
        for host, _ in linked.most_common():
            if host != small and len(modules[host]) + len(members) <= LARGEST + _SMALLEST:
                modules[host], modules[small] = modules[host] + members, []
                module_of.update(dict.fromkeys(members, host))
                break
    return [members for members in modules if members]


def _pool_leftovers(modules: list[list[int]]) -> list[list[int]]:
    pools: list[list[int]] = []
    for members in modules:
        if len(members) < _SMALLEST / 2:
            if not pools or len(pools[-1]) + len(members) > LARGEST:
                pools.append([])
            pools[-1] += members
    return [members for members in modules if len(members) >= _SMALLEST / 2] + pools
