"""Puts labels where they cover no node and no other label, and as few edges as possible."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from spulviz.drawing.geometry import Frame, Point, Points
from spulviz.drawing.text import text_size

Way = tuple[int, int]
AROUND: tuple[Way, ...] = ((1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (1, 1), (-1, -1), (-1, 1))
ON_TOP: Way = (0, 0)

_PADDING = 1.5
_COST_OF_NEXT_WAY = 0.4
_COST_OF_NEXT_WORDING = 5.0


@dataclass(frozen=True)
class Label:
    """A text whose centre is (dx, dy) away from its node, or from the middle of its edge."""

    text: str = ""
    dx: float = 0.0
    dy: float = 0.0
    font: float = 12.0
    bold: bool = False
    align: str = "center"


class LabelSpace:
    """A raster of the picture: what is taken, and what it costs to cover the rest."""

    def __init__(self, frame: Frame) -> None:
        shape = (math.ceil(frame.height), math.ceil(frame.width))
        self._taken = np.zeros(shape, dtype=bool)
        self._cost = np.zeros(shape, dtype=np.uint8)

    def add_node(self, centre: Point, radius: float) -> None:
        x, y = centre
        rows = slice(max(0, round(y - radius)), round(y + radius))
        self._taken[rows, max(0, round(x - radius)) : round(x + radius)] = True

    def add_edge(self, points: Points, cost: int) -> None:
        columns, rows = np.clip(points, 0, np.array(self._cost.shape[::-1]) - 1).astype(int).T
        self._cost[rows, columns] = np.maximum(self._cost[rows, columns], cost)

    def place(
        self,
        anchor: Point,
        gap: float,
        wordings: Iterable[str],
        font: float,
        *,
        bold: bool = False,
        ways: Sequence[Way] = AROUND,
        most_cost: float = math.inf,
    ) -> Label | None:
        """Take the best free spot for one of the wordings; earlier ones and ways are preferred."""
        best = None
        for rank, text in enumerate(wordings):
            width, height = text_size(text, font, bold)
            half_x, half_y = width / 2 + _PADDING, height / 2 + _PADDING / 2
            for order, (right, down) in enumerate(ways):
                cost = rank * _COST_OF_NEXT_WORDING + order * _COST_OF_NEXT_WAY
                if cost >= most_cost:
                    break
                dx = right * (half_x + (gap * 0.4 if down else gap + 1))
                dy = down * (half_y + gap + 1)
                box = self._box(anchor[0] + dx, anchor[1] + dy, half_x, half_y)
                if box is None or self._taken[box].any():
                    continue
                cost += int(self._cost[box].sum())
                if cost < most_cost:
                    align = ("center", "left", "right")[right]
                    best, most_cost = (Label(text, dx, dy, font, bold, align), box), cost
        if best is None:
            return None
        self._taken[best[1]] = True
        return best[0]

    def _box(self, x: float, y: float, half_x: float, half_y: float) -> tuple[slice, slice] | None:
        height, width = self._taken.shape
        left, right, top, bottom = x - half_x, x + half_x, y - half_y, y + half_y
        if left < 0 or top < 0 or right > width or bottom > height:
            return None
        return slice(round(top), round(bottom)), slice(round(left), round(right))
