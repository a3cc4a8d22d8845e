"""Positions for an excerpt of a large network, from top to bottom as in a textbook."""

from collections.abc import Iterable, Sequence
from itertools import islice, pairwise

from spulviz.drawing.geometry import Frame, Point
from spulviz.network import Network

_TOP = 26.0
_TIGHTEST_ROW, _WIDEST_ROW = 23.0, 120.0
_SPINE, _BYPASS = 0.53, 0.33  # shares of the frame's width
_MOST_NEIGHBOURS = 4


def pathway_positions(
    spine: Sequence[str], bypass: Sequence[str], frame: Frame
) -> dict[str, Point]:
    """One path straight down the page, and what the other does differently to the left of it.

    A path too long for the frame runs on below it.
    """
    rows = _spine_rows(spine, bypass)
    lanes = dict.fromkeys(rows, _SPINE)
    shared = [i for i, node in enumerate(bypass) if node in rows]
    taken: list[float] = []
    for start, end in pairwise(shared):
        top, bottom = rows[bypass[start]], rows[bypass[end]]
        for i in range(start + 1, end):
            row = top + (bottom - top) * (i - start) / (end - start)
            while any(abs(row - other) < 0.7 for other in taken):  # only if the paths cross
                row += 0.35
            taken.append(row)
            rows[bypass[i]], lanes[bypass[i]] = row, _BYPASS
    last = max(rows.values())
    pitch = min(_WIDEST_ROW, max(_TIGHTEST_ROW, (frame.height - 2 * _TOP) / max(last, 1)))
    top = max(_TOP, (frame.height - pitch * last) / 2)
    shift = 0.0 if taken else -0.12
    return {node: ((lanes[node] + shift) * frame.width, top + rows[node] * pitch) for node in rows}


def neighbour_positions(
    network: Network, placed: dict[str, Point], bypass: Sequence[str], frame: Frame
) -> dict[str, Point]:
    """A few side branches, in the rows where the left of the picture is empty."""
    spine_x = max(x for x, _ in placed.values())
    spine = [node for node, (x, _) in placed.items() if x == spine_x]
    busy = [
        sorted((placed[a][1], placed[b][1]))
        for a, b in pairwise(bypass)
        if min(placed[a][0], placed[b][0]) < spine_x
    ]
    free = {
        node
        for node in spine
        if (y := placed[node][1]) < frame.height - 50
        and not any(a - 45 < y < b + 5 for a, b in busy)
    }
    # Level with the source and the target there is room even where the other path runs.
    level = {spine[0], spine[-1]} - free
    found: dict[str, Point] = {}
    for edge in network.edges:
        for node, other in (edge[:2], edge[1::-1]):
            if (node in free or node in level) and other not in placed and other not in found:
                left, down = (0.14, 22) if node in free else (0.2, 0)
                spot = (spine_x - left * frame.width, placed[node][1] + down)
                if all(abs(spot[1] - y) > 45 for _, y in found.values()):
                    found[other] = spot
        if len(found) >= _MOST_NEIGHBOURS:
            break
    return found


def fan_positions(
    network: Network, source: str | None, target: str | None, frame: Frame
) -> dict[str, Point]:
    """The source with what it becomes, above the target with what it comes from."""
    ends = [end for end in dict.fromkeys((source, target)) if end is not None]
    positions: dict[str, Point] = {}
    for part, end in enumerate(ends):
        height = frame.height / len(ends)
        middle = (part + 0.5) * height
        near: Iterable[str] = dict.fromkeys(
            edge.target if end == source else edge.source
            for edge in network.edges
            if end == (edge.source if end == source else edge.target)
        )
        fresh = (node for node in near if node not in positions and node not in ends)
        leaves = list(islice(fresh, int(height // 34)))
        positions[end] = (0.27 * frame.width, middle)
        pitch = min(60.0, (height - 20) / max(len(leaves), 1))
        for i, leaf in enumerate(leaves):
            positions[leaf] = (0.5 * frame.width, middle + (i - (len(leaves) - 1) / 2) * pitch)
    return positions


def _spine_rows(spine: Sequence[str], bypass: Sequence[str]) -> dict[str, float]:
    """A row for each node of the spine, stretched where the bypass has more steps."""
    order = {node: i for i, node in enumerate(spine)}
    gaps = [1.0] * len(spine)
    shared = [(i, order[node]) for i, node in enumerate(bypass) if node in order]
    for (start, top), (end, bottom) in pairwise(shared):
        for gap in range(top, bottom):
            gaps[gap] = max(gaps[gap], (end - start) / (bottom - top))
    rows, row = {}, 0.0
    for node, gap_below in zip(spine, gaps, strict=True):
        rows[node] = row
        row += gap_below
    return rows
