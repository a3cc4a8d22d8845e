"""Small networks for tests, and brute force to check the searches against."""

import csv
import random
from collections import deque
from itertools import pairwise

from hypothesis import strategies as st

from spulviz.model import Edge, Metabolite, Model, Reaction
from spulviz.network import Network

PAPER = "S A 1, A B 2, B T 1, A C 2, C D 3, D T 4"


def network_of(edges, nodes=(), subsystems=None):
    """A network from (source, target, reaction) triples, or from text such as "A B 1, B C 2"."""
    if isinstance(edges, str):
        edges = [row.split() for row in edges.split(",")]
    edges = tuple(Edge(*edge) for edge in edges)
    ids = [*nodes, *(end for edge in edges for end in edge[:2])]
    reactions = {r: Reaction(r, subsystem=(subsystems or {}).get(r, "")) for _, _, r in edges}
    model = Model("test", "edges", {i: Metabolite(i) for i in ids}, reactions, edges)
    return Network(model, edges)


def read_rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file, delimiter="\t"))[1:]


def random_edges(chance, nodes=7, reactions=8):
    """Edges as reactions give them (cleavages, reversible ones), mixed with arbitrary ones."""
    names = "ABCDEFGHIJKLMNOP"[:nodes]
    edges = []
    for label in map(str, range(reactions)):
        left, right = (chance.choices(names, k=chance.choice([1, 1, 2])) for _ in range(2))
        pairs = [(a, b) for a in left for b in right]
        if chance.random() < 0.5:
            pairs += [(b, a) for a, b in pairs]
        while chance.random() < 0.3:
            pairs.append((chance.choice(names), chance.choice(names)))
        edges += [(a, b, label) for a, b in pairs]
    chance.shuffle(edges)
    return edges


def multigraphs():
    """Edge lists with parallel edges, self-loops and many shared labels."""
    node = st.sampled_from("ABCDEF")
    arbitrary = st.lists(st.tuples(node, node, st.sampled_from("12345")), min_size=1, max_size=16)
    seeds = st.integers(0, 2**32).map(random.Random)
    metabolic = st.builds(random_edges, seeds, st.integers(5, 10), st.integers(3, 8))
    return st.one_of(arbitrary, metabolic, metabolic)


def step_costs(edges, weight="steps"):
    """What a step to each node costs."""
    neighbours = {end: set() for edge in edges for end in edge[:2]}
    for a, b, _ in edges:
        if a != b:
            neighbours[a].add(b)
            neighbours[b].add(a)
    return {node: len(near) if weight == "degree" else 1 for node, near in neighbours.items()}


def simple_paths(edges, source, feasible=False):
    """Every path from source that visits no node twice: shortest first, then by edge order."""
    edges = list(dict.fromkeys(map(tuple, edges)))
    queue = deque([()])
    while queue:
        path = queue.popleft()
        yield path
        nodes = [source, *(edge[1] for edge in path)]
        used = {edge[2] for edge in path} if feasible else ()
        for edge in edges:
            if edge[0] == nodes[-1] and edge[1] not in nodes and edge[2] not in used:
                queue.append((*path, edge))


def best_paths(edges, source, weight="steps", feasible=False):
    """By target: (cost, the first path of that cost)."""
    costs, best = step_costs(edges, weight), {}
    for path in simple_paths(edges, source, feasible):
        target, cost = path[-1][1] if path else source, sum(costs[edge[1]] for edge in path)
        if target not in best or cost < best[target][0]:
            best[target] = cost, path
    return best


def triples(path):
    return tuple((step.source, step.target, step.reaction) for step in path.steps)


def assert_path(edges, path, source, target, feasible=True):
    steps = triples(path)
    nodes = [source, *(step[1] for step in steps)]
    assert set(steps) <= set(map(tuple, edges))
    assert [step[:2] for step in steps] == list(pairwise(nodes))
    assert nodes[-1] == target
    assert len(set(nodes)) == len(nodes)
    assert not feasible or len({step[2] for step in steps}) == len(steps)


def random_formula(variables, clauses, seed):
    chance = random.Random(seed)
    return [
        [v * chance.choice([1, -1]) for v in chance.sample(range(1, variables + 1), 3)]
        for _ in range(clauses)
    ]


def formula_edges(variables, formula):
    """A network with a feasible path from "s" to "t" exactly if the formula can be satisfied."""
    joints = ["s", *(f"j{at}" for at in range(1, variables + len(formula))), "t"]
    edges = []
    for variable in range(1, variables + 1):
        for literal in (variable, -variable):
            labels = [f"{literal}@{at}" for at, clause in enumerate(formula) if literal in clause]
            labels = labels or [f"{literal}@none"]
            nodes = [joints[variable - 1], *labels[1:], joints[variable]]
            edges += [(*step, label) for step, label in zip(pairwise(nodes), labels, strict=True)]
    for at, clause in enumerate(formula):
        step = joints[variables + at : variables + at + 2]
        edges += [(*step, f"{literal}@{at}") for literal in clause]
    return edges
