"""Puzzles made from a seed, and the judging of a path that a student clicks together."""

import math
import random
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import NamedTuple

from spulviz.analysis.comparison import compare
from spulviz.analysis.results import Comparison, Path, Step, Verdict, edges_of
from spulviz.drawing.geometry import Frame, Point
from spulviz.drawing.panel import Panel
from spulviz.drawing.scene import Emphasis
from spulviz.lessons.examples import both_ways, graph_network
from spulviz.lessons.pictures import Picture, node_marks, picture, whole_scene
from spulviz.model import Direction, Edge, Reaction
from spulviz.network import Network
from spulviz.report.sentences import Cheat, cheats

_FRAME = Frame(720, 440)
_LETTERS = "ABCDEFGHJKLMN"


class Level(NamedTuple):
    rows: tuple[int, ...]
    """How many nodes each row of a triangular grid has."""
    cleavages: int
    double_agents: int
    """Reactions that make two separate steps, as a transaminase does."""
    least_detour: int


LEVELS = {
    "easy": Level((2, 3, 2), 2, 0, 1),
    "medium": Level((4, 4, 4), 3, 2, 2),
    "hard": Level((5, 5, 5), 8, 4, 3),
}


class Puzzle(NamedTuple):
    """To be solved from S to T. The plain path always cheats, and no feasible one is as short."""

    network: Network
    best: Comparison


@dataclass(frozen=True)
class Attempt:
    steps: tuple[Edge, ...] = ()
    """As far as the clicks were allowed."""
    repeat: Edge | None = None
    """The step that was refused because its reaction is spent."""
    stray: str | None = None
    """The node that was refused because no edge leads there."""

    @property
    def nodes(self) -> list[str]:
        return ["S", *(step.target for step in self.steps)]

    @property
    def spent(self) -> list[str]:
        return [step.reaction for step in self.steps]


def make_puzzle(level: str, seed: int) -> Puzzle:
    """About one in four has no solution, but never the first of a level."""
    chance = random.Random(f"{level} {seed}")
    solvable = chance.random() < 0.72 or seed == 1
    while True:
        network = _random_network(LEVELS[level], chance)
        best = compare(network, "S", "T")
        if _is_worthwhile(network, best, LEVELS[level], solvable):
            return Puzzle(network, best)


def follow(puzzle: Puzzle, clicks: Sequence[str]) -> Attempt:
    """Walk from S. A click on a node of the path so far goes back to it."""
    attempt = Attempt()
    for node in clicks:
        if node in attempt.nodes:
            attempt = Attempt(attempt.steps[: attempt.nodes.index(node)])
            continue
        if attempt.nodes[-1] == "T":
            break
        step = next((edge for edge in moves(puzzle, attempt) if edge.target == node), None)
        if step is None:
            return replace(attempt, stray=node)
        if step.reaction in attempt.spent:
            return replace(attempt, repeat=step)
        attempt = Attempt((*attempt.steps, step))
    return attempt


def moves(puzzle: Puzzle, attempt: Attempt) -> list[Edge]:
    """The edges to new nodes, spent or not."""
    nodes = attempt.nodes
    return [e for e in puzzle.network.edges if e.source == nodes[-1] and e.target not in nodes]


def explain_repeat(puzzle: Puzzle, attempt: Attempt, repeat: Edge) -> Cheat:
    steps = tuple(Step(*edge) for edge in (*attempt.steps, repeat))
    tried = replace(puzzle.best, bfs=Path(steps, len(steps)), repeated=(repeat.reaction,))
    return cheats(puzzle.network, tried)[0]


def puzzle_picture(puzzle: Puzzle, attempt: Attempt, reveal: bool) -> Picture:
    network = puzzle.network
    solution = edges_of(puzzle.best.spul) if reveal else []
    taken = {frozenset(edge[:2]) for edge in (*attempt.steps, *solution)}
    if attempt.repeat:
        taken.add(frozenset(attempt.repeat[:2]))
    edges = {
        edge: ["spent"]
        for edge in network.edges
        if edge.reaction in attempt.spent and frozenset(edge[:2]) not in taken
    }
    edges |= {edge: ["path", "bfs"] for edge in attempt.steps}
    edges |= {edge: ["optimum", "spul"] for edge in solution}
    if attempt.repeat:
        first_use = attempt.steps[attempt.spent.index(attempt.repeat.reaction)]
        edges |= {first_use: ["path", "repeated"], attempt.repeat: ["repeated"]}
    nodes = dict.fromkeys(attempt.nodes, "bfs") | {edge.target: "spul" for edge in solution}
    nodes[attempt.nodes[-1]] += " here"
    scene = whole_scene(network, _FRAME, Emphasis(nodes=network.nodes))
    return picture(Panel(scene, node_marks("S", "T", nodes), edges))


def _is_worthwhile(network: Network, best: Comparison, level: Level, solvable: bool) -> bool:
    if best.bfs is None or len({end for e in network.edges for end in e[:2]}) < sum(level.rows):
        return False
    if sum(edge.source == "S" for edge in network.edges) < 2:
        return False
    if solvable:
        return best.spul is not None and best.spul.length >= best.bfs.length + level.least_detour
    # It takes some exploring to see that there is no way.
    near = (compare(network, "S", node).spul for node in network.nodes)
    return best.verdict is Verdict.BLOCKED and sum(map(bool, near)) > 0.6 * len(network.nodes)


def _grid(rows: Sequence[int]) -> dict[str, Point]:
    points = [
        (column + (0.5 if row % 2 == len(rows) % 3 else 0.0), row * 0.72)
        for row, count in enumerate(rows)
        for column in range(count)
    ]
    source, target = min(points), max(points)
    letters = iter(_LETTERS)
    return {"S" if p == source else "T" if p == target else next(letters): p for p in points}


def _random_network(level: Level, chance: random.Random) -> Network:
    """Neighbours on the grid are joined by one reaction at most, so no two lines cross."""
    positions = _grid(level.rows)
    links = [
        p for p in combinations(positions, 2) if math.dist(*map(positions.__getitem__, p)) < 1.1
    ]
    links = chance.sample(links, round(0.8 * len(links)))
    groups = []
    for _ in range(level.cleavages):
        whole = chance.choice(list(positions))
        parts = [link for link in links if whole in link][:2]
        links = [link for link in links if link not in parts]
        groups.append(([(whole, a if b == whole else b) for a, b in parts], True))
    for _ in range(level.double_agents):
        apart = next((link for link in links if not {*link} & {*links[0]}), None)
        if apart:
            groups.append(([links.pop(0), links.pop(links.index(apart))], True))
    for a, b in links:
        groups.append(([chance.choice([(a, b), (a, b), (b, a)])], chance.random() < 0.5))
    chance.shuffle(groups)

    edges: list[Edge] = []
    reactions = {}
    for number, (pairs, reversible) in enumerate((group for group in groups if group[0]), 1):
        left, right = (
            tuple((m, 1.0) for m in dict.fromkeys(side)) for side in zip(*pairs, strict=True)
        )
        direction = Direction.BOTH if reversible else Direction.FORWARD
        reactions[str(number)] = Reaction(str(number), "", left, right, direction)
        for edge in (Edge(*pair, str(number)) for pair in pairs):
            edges += both_ways(edge) if reversible else [edge]
    return graph_network("Puzzle", edges, positions, reactions)
