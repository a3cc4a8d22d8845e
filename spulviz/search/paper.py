"""The algorithms of Fekete, Kamphans and Stelzer: breadth-first search over feasible paths.

They take exponential time and memory, and are here for teaching and as baselines. They are plain
Python, so that a lesson can watch each move of the very code that answers `--algorithm`.
"""

import math
import time
from array import array
from collections.abc import Callable, Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from spulviz.search.budget import Budget
from spulviz.search.graph import Graph, Route
from spulviz.search.kernel import FEASIBLE, UNREACHABLE
from spulviz.search.solver import Solver
from spulviz.search.states import route_to

MAX_PATHS = 10_000_000
"""The memory budget. A stored path takes eight bytes."""
_WORK_BETWEEN_LOOKS = 5_000  # at the clock

Shortage = Literal["time", "memory", "work"]


class Event(NamedTuple):
    """One move. Stored paths are numbered as they are made; 0 is the empty one."""

    kind: Literal[
        "reachable",  # preprocessing: BFS reaches `nodes`
        "feasible",  # preprocessing: its paths to `nodes` repeat no label
        "take",  # `path` leaves the queue
        "used",  # `path` cannot go on by `edges`, for want of an unused label
        "visited",  # nor by these, which lead to a visited node (skip only)
        "clash",  # backtracking: the last edge of `choice` repeats a label
        "fit",  # backtracking: `choice` has distinct labels
        "keep",  # `path` plus `edges` is stored and queued
        "found",  # the stored `path` is the first to reach its end
    ]
    path: int = 0
    edges: Route = ()
    """One edge, or for B all the edges between two nodes."""
    choice: Route = ()
    nodes: tuple[int, ...] = ()


class Run(NamedTuple):
    lengths: dict[int, int]
    """By node found, the source included: the steps of its shortest feasible path."""
    progress: list[int]
    """How many paths were stored when each of those nodes was found."""
    route: Route | None
    """The path to the target, if there is a target and it was found."""
    stored: int
    shortage: Shortage | None
    """What ran out. If nothing did, a wanted node that was not found has no feasible path."""
    bound: int
    """A node that was not found has no feasible path with fewer steps."""


class _Stop(Exception):
    """Ends a search from any depth: it is done, or something ran out."""


class _Tree:
    """The paths stored so far, each as its parent plus a step. The newest ones are the queue."""

    def __init__(
        self,
        graph: Graph,
        source: int,
        target: int | None,
        budget: Budget,
        max_paths: int,
        max_work: float,
        watch: Callable[[Event], None] | None,
    ) -> None:
        self.graph, self.source, self.target = graph, source, target
        self.budget, self.max_paths, self.max_work, self.watch = budget, max_paths, max_work, watch
        self.first, self.head = graph.first.tolist(), graph.head.tolist()
        self.label = graph.label.tolist()
        self.parents, self.steps = array("I", [0]), array("I", [0])
        self.wanted = set(range(len(graph.toll))) if target is None else {target}
        self.lengths: dict[int, int] = {}
        self.progress: list[int] = []
        self.route: Route | None = None
        self.shortage: Shortage | None = None
        self.bound = self.work = self.next_look = self.preprocessed = 0

    @property
    def stored(self) -> int:
        return max(len(self.parents), self.preprocessed)

    def queue(self) -> Iterator[tuple[int, list[int], int]]:
        """Take each path in turn: its number, its steps, and the node where it ends."""
        parents, path = self.parents, 0
        while path < len(parents):
            steps, above = [], path
            while above:
                steps.append(self.steps[above])
                above = parents[above]
            steps.reverse()
            node = self.head[steps[-1]] if steps else self.source
            self.bound = len(steps) + 1
            self.spend(len(steps) + self.first[node + 1] - self.first[node])
            if self.watch:
                self.watch(Event("take", path))
            yield path, steps, node
            path += 1

    def keep(self, path: int, edges: Route, route: Sequence[int]) -> None:
        """Store `path` plus a step along `edges`. `route` is a feasible way to walk it."""
        if len(self.parents) >= self.max_paths:
            self.run_out("memory")
        self.parents.append(path)
        self.steps.append(edges[0])
        if self.watch:
            self.watch(Event("keep", path, edges))
        node = self.head[edges[0]]
        if node not in self.lengths:
            if self.watch:
                self.watch(Event("found", len(self.parents) - 1, choice=tuple(route)))
            self.report(node, len(route), route)
            self.stop_if_done()

    def report(self, node: int, length: int, route: Sequence[int]) -> None:
        self.lengths[node] = length
        self.progress.append(self.stored)
        self.wanted.discard(node)
        if node == self.target:
            self.route = tuple(route)

    def stop_if_done(self) -> None:
        # Told to find everything, only preprocessing knows when that is.
        if not self.wanted and (self.target is not None or self.preprocessed):
            raise _Stop

    def spend(self, work: int) -> None:
        self.work += work
        if self.work > self.max_work:
            self.run_out("work")
        if self.work >= self.next_look:
            self.next_look = self.work + _WORK_BETWEEN_LOOKS
            time.sleep(0)  # lets a server's other threads have the interpreter
            if not self.budget.left():
                self.run_out("time")

    def run_out(self, shortage: Shortage) -> None:
        self.shortage = shortage
        raise _Stop


def _algorithm_a(tree: _Tree, *, revisit: bool = True) -> None:
    """Extend every feasible path by every edge whose label it has not used."""
    label, watch = tree.label, tree.watch
    for path, steps, node in tree.queue():
        used = {label[edge] for edge in steps}
        for edge in range(tree.first[node], tree.first[node + 1]):
            if label[edge] in used:
                if watch:
                    watch(Event("used", path, (edge,)))
            elif revisit or tree.head[edge] not in tree.lengths:
                tree.keep(path, (edge,), [*steps, edge])
            elif watch:
                watch(Event("visited", path, (edge,)))


def _skipping_bfs(tree: _Tree) -> None:
    """The tempting mistake: A with one path per node. It can miss paths, or find long ones."""
    _algorithm_a(tree, revisit=False)


def _algorithm_b(tree: _Tree) -> None:
    """A, with all the edges between two nodes as one step that has a set of labels."""
    leaving: dict[int, list[Route]] = {}
    parallel: dict[int, Route] = {}  # by the first of them, which is what the tree stores
    for path, steps, node in tree.queue():
        if node not in leaving:
            by_head: dict[int, list[int]] = {}
            for edge in range(tree.first[node], tree.first[node + 1]):
                by_head.setdefault(tree.head[edge], []).append(edge)
            leaving[node] = [tuple(edges) for edges in by_head.values()]
            parallel.update((edges[0], edges) for edges in leaving[node])
        sets = [parallel[step] for step in steps]
        for edges in leaving[node]:
            if choice := _backtrack(tree, path, [*sets, edges]):
                tree.keep(path, edges, choice)
            elif tree.watch:
                tree.watch(Event("used", path, edges))


def _backtrack(tree: _Tree, path: int, sets: list[Route]) -> list[int] | None:
    """The first choice of one edge from each set such that no label occurs twice."""
    label, watch = tree.label, tree.watch
    choice: list[int] = []
    used: set[int] = set()
    untried = [iter(sets[0])]
    while untried:
        for edge in untried[-1]:
            if label[edge] not in used:
                choice.append(edge)
                used.add(label[edge])
                break
            if watch:
                watch(Event("clash", path, sets[-1], (*choice, edge)))
        else:
            tree.spend(len(sets[len(choice)]))
            untried.pop()
            if choice:
                used.remove(label[choice.pop()])
            continue
        if len(choice) == len(sets):
            tree.spend(len(sets))
            if watch:
                watch(Event("fit", path, sets[-1], tuple(choice)))
            return choice
        untried.append(iter(sets[len(choice)]))
    return None


def _algorithm_b_with_preprocessing(tree: _Tree) -> None:
    """Plain BFS says which nodes are worth waiting for, and solves those that it can."""
    solver = Solver(tree.graph, tree.budget)
    solver.begin(tree.source)
    answers = solver.search.answers
    reachable = np.flatnonzero(answers["verdict"] != UNREACHABLE).tolist()
    feasible = np.flatnonzero(answers["verdict"] == FEASIBLE).tolist()
    tree.preprocessed = len(reachable)
    tree.wanted.intersection_update(reachable)
    for node in feasible:
        if node != tree.source:
            state = answers["state"].item(node)
            route = route_to(solver.search.tree, state) if node == tree.target else ()
            tree.report(node, answers["plain"].item(node), route)
    if tree.watch:
        tree.watch(Event("reachable", nodes=tuple(reachable)))
        tree.watch(Event("feasible", nodes=tuple(feasible)))
    tree.stop_if_done()
    _algorithm_b(tree)


_SEARCHES: dict[str, Callable[[_Tree], None]] = {
    "a": _algorithm_a,
    "b": _algorithm_b,
    "b-pre": _algorithm_b_with_preprocessing,
    "skip": _skipping_bfs,
}
PAPER_ALGORITHMS = ("a", "b", "b-pre")


def run_algorithm(
    algorithm: str,
    graph: Graph,
    source: int,
    target: int | None,
    budget: Budget,
    *,
    max_paths: int = MAX_PATHS,
    max_work: float = math.inf,
    watch: Callable[[Event], None] | None = None,
) -> Run:
    """Run one of PAPER_ALGORITHMS, or the faulty `skip`, to one target or else to all nodes.

    `max_work` counts the edges and labels looked at. Unlike time, it ends every run at one place.
    """
    with budget:
        tree = _Tree(graph, source, target, budget, max_paths, max_work, watch)
        try:
            tree.report(source, 0, ())
            tree.stop_if_done()
            _SEARCHES[algorithm](tree)
        except _Stop:
            pass
    return Run(tree.lengths, tree.progress, tree.route, tree.stored, tree.shortage, tree.bound)
