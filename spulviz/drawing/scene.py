"""A picture of some metabolites with their edges and labels. Panels add paths and marks to it."""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from spulviz.drawing.geometry import Frame, Point, clear_bend, curve, midpoint
from spulviz.drawing.labels import AROUND, ON_TOP, Label, LabelSpace
from spulviz.drawing.text import abbreviate, clip, wrap
from spulviz.model import Edge
from spulviz.network import Network

_TINY = 16
"""With up to so many nodes, every reaction gets a line and a label of its own."""
_MOST_LINES = 600
_PARALLEL_GAP = 56.0
_SHORT_EDGE = 75.0
_LEFT_FIRST = (*AROUND[1::-1], *AROUND[2:])
_BENDS = (0.0, 26.0, -26.0, 44.0, -44.0, 70.0, -70.0)
# Labels with no room are set smaller, and appear when the user zooms in.
_SHRINKING = (1.0, 0.82, 0.45, 0.22)


@dataclass(frozen=True)
class Line:
    """One drawn edge. It stands for all of `edges`, which join the same two metabolites."""

    edges: tuple[Edge, ...]
    bend: float
    label: Label = field(default_factory=Label)

    @property
    def source(self) -> str:
        return self.edges[0].source

    @property
    def target(self) -> str:
        return self.edges[0].target

    @property
    def two_way(self) -> bool:
        return any(edge.source != self.source for edge in self.edges)


@dataclass(frozen=True)
class Scene:
    network: Network
    frame: Frame
    """What is in view at first."""
    positions: Mapping[str, Point]
    radius: float
    font: float
    labels: Mapping[str, Label]
    lines: Sequence[Line]
    captions: Sequence[Mapping[Edge, Label]]
    """For each panel, the labels of the edges on its path."""
    crowded: bool
    """Whether a name or mark that matters had to be set smaller."""


@dataclass(frozen=True)
class Emphasis:
    """What gets the best places for its labels."""

    paths: Sequence[Sequence[Edge]] = ()
    marks: Mapping[Edge, str] = field(default_factory=dict)
    """Texts that must appear on edges of the first path."""
    nodes: Sequence[str] = ()
    faint: Collection[str] = ()
    joiner: str = " of "
    """Between a mark and its reaction, where there is room for both."""


def build_scene(
    network: Network,
    positions: Mapping[str, Point],
    frame: Frame,
    emphasis: Emphasis | None = None,
    *,
    full_names: bool = False,
) -> Scene:
    """Draw the edges among the given metabolites, and find room for the labels."""
    emphasis = emphasis or Emphasis()
    tiny = len(network.nodes) <= _TINY
    radius, font = (11.0, 19.0) if tiny else (5.5 if len(positions) <= 90 else 4.0, 12.0)
    if tiny and max((len(network.title(node)) for node in positions), default=0) > 12:
        radius, font = 8.0, 14.0
    if full_names and len(positions) <= 14:
        radius, font = 7.0, 13.5
    elif len(positions) > 55 and not full_names:
        font = 11.0
    # Where a pathway forks, its left is taken by the other branch.
    forked = full_names and len({tuple(path) for path in emphasis.paths}) > 1
    on_path = {edge for path in emphasis.paths for edge in path}
    lines = _lines(network, positions, on_path, tiny)
    rightmost = max((x for x, _ in positions.values()), default=0)
    bottom = max((y for _, y in positions.values()), default=0) + 14
    space = LabelSpace(Frame(frame.width, max(frame.height, bottom)))
    leading = [*emphasis.nodes, *(end for path in emphasis.paths for e in path for end in e[:2])]
    leading = list(dict.fromkeys(leading))
    gaps = {node: radius * (1.6 if node in leading else 1.15) for node in positions}
    for node, point in positions.items():
        space.add_node(point, gaps[node])
    middles = {}
    for line in lines:
        ends = positions[line.source], positions[line.target]
        space.add_edge(curve(*ends, line.bend), 12 if on_path.intersection(line.edges) else 1)
        middles.update(dict.fromkeys(line.edges, midpoint(*ends, line.bend)))

    def name(node: str, sizes: Sequence[float]) -> Label | None:
        # In a pathway, names stand in columns on its outer sides, however they must wrap.
        ways = _LEFT_FIRST if full_names and positions[node][0] < rightmost else AROUND
        for size in sizes:
            label = space.place(
                positions[node],
                gaps[node],
                _wordings(network.title(node)[:200], size, full_names),
                size,
                bold=node in leading,
                ways=ways,
                wording_cost=0.04 if full_names else 5.0,
            )
            if label:
                return label
        return None

    def caption(edge: Edge, wordings: list[str], size: float, bold: bool = False) -> Label | None:
        ways = (*_LEFT_FIRST, ON_TOP) if bold else AROUND if forked else _LEFT_FIRST
        limit = np.inf if bold or tiny else 14
        gap = radius * 1.6 if full_names and len(positions) > 14 else 4.5  # clear of close nodes
        return space.place(
            middles[edge], gap, wordings, size, bold=bold, ways=ways, most_cost=limit
        )

    # A short edge has few places for its mark, so it chooses before the names do.
    marks = {
        edge: caption(edge, [mark, mark.replace(" ", "\n")], font, bold=True)
        for edge, mark in emphasis.marks.items()
        if math.dist(positions[edge.source], positions[edge.target]) < _SHORT_EDGE
        and not full_names
    }
    labels = {node: name(node, [font]) for node in leading}
    for edge, mark in emphasis.marks.items():
        wordings = [mark + emphasis.joiner + clip(edge.reaction, 16), mark]
        marks[edge] = marks.get(edge) or caption(edge, wordings, font, bold=True)
    crowded = None in labels.values() or None in marks.values()
    for node in leading:
        labels[node] = labels[node] or name(node, [font * 0.8])
    labels |= {
        node: name(node, [font]) for node in positions if node not in labels and not full_names
    }
    reaction_font = font * 0.85
    captions: dict[Edge, Label] = {}
    for index, line in enumerate(lines):
        # Both panels share one spot per line, and may each put another reaction in it.
        used = [edge for edge in line.edges if edge in on_path] or (line.edges if tiny else ())
        unmarked = [edge for edge in used if edge not in marks or _on_later_path(edge, emphasis)]
        if unmarked or tiny:
            longest = max((clip(edge.reaction, 16) for edge in unmarked or used), key=len)
            spot = next((marks[e] for e in line.edges if marks.get(e)), None)
            label = spot or caption(line.edges[0], [longest], reaction_font)
            if label is None:
                continue
            captions |= {e: label.reworded(clip(e.reaction, 16), reaction_font) for e in unmarked}
            if tiny:
                lines[index] = replace(line, label=label.reworded(longest, reaction_font))
    for node in positions:
        base = font * 0.85 if node in emphasis.faint else font
        labels[node] = labels.get(node) or name(node, [base * share for share in _SHRINKING])
    # A mark that found no room goes on its edge all the same: it is the point of the picture.
    marked = {e: marks[e] or Label(emphasis.marks[e], font=font * 0.8, bold=True) for e in marks}
    per_panel = [captions | marked if i == 0 else captions for i in range(len(emphasis.paths))]
    placed = {node: label or Label() for node, label in labels.items()}
    return Scene(network, frame, positions, radius, font, placed, lines, per_panel, crowded)


def _on_later_path(edge: Edge, emphasis: Emphasis) -> bool:
    return any(edge in path for path in emphasis.paths[1:])


@lru_cache(maxsize=8192)
def _wordings(title: str, font: float, full: bool) -> tuple[str, ...]:
    name = clip(title, 120) if full else clip(abbreviate(title), 60)
    widths = (30, 24, 20, 17, 14, 12, 10, 8, 6) if full else (14, 10, 7)
    wordings = [wrap(name, width * font, font) for width in widths]
    if full and len(name) > 44:  # one such name must not make the whole picture small
        wordings = [w for w in wordings if w.count("\n") < 5] + [clip(name, n) for n in (38, 28)]
    return tuple(dict.fromkeys(wordings))


def _lines(
    network: Network, positions: Mapping[str, Point], on_path: Collection[Edge], tiny: bool
) -> list[Line]:
    between: dict[frozenset[str], list[Edge]] = defaultdict(list)
    for edge in network.edges:
        if edge.source in positions and edge.target in positions and edge.source != edge.target:
            between[frozenset(edge[:2])].append(edge)
    bundles = sorted(between.values(), key=lambda edges: not any(e in on_path for e in edges))
    points = np.array(list(positions.values()), dtype=float).reshape(-1, 2)
    lines = []
    for edges in bundles[: max(_MOST_LINES, len(on_path))]:
        first = edges[0]
        start, end = positions[first.source], positions[first.target]
        reactions = list(dict.fromkeys(edge.reaction for edge in edges))
        if tiny and 1 < len(reactions) <= 5:
            for rank, reaction in enumerate(reactions):
                own = tuple(edge for edge in edges if edge.reaction == reaction)
                bend = (rank - (len(reactions) - 1) / 2) * _PARALLEL_GAP
                lines.append(Line(own, bend if own[0].source == first.source else -bend))
        else:
            leftwards = 1 if end[1] >= start[1] else -1  # the names of a pathway are on the right
            bends = (bend * leftwards for bend in _BENDS)
            lines.append(Line(tuple(edges), clear_bend(start, end, points, bends)))
    return lines
