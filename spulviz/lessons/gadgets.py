"""The picture of a formula's network, gadget by gadget."""

from collections.abc import Mapping, Sequence
from typing import Any

from spulviz.drawing.geometry import Frame, Point, control_point
from spulviz.drawing.labels import Label
from spulviz.drawing.panel import Panel, elements
from spulviz.drawing.scene import Line, Scene
from spulviz.formats.reduction import BULGE, Gadget, gadget_positions, gadgets_of, occurrence_of
from spulviz.lessons.formulas import Named
from spulviz.lessons.pictures import Picture, node_marks
from spulviz.model import Edge
from spulviz.network import Network

_UNIT = 80.0
_FONT = 18.0
_ASPECT = 3.3
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def occurrence_name(named: Named, label: str) -> str:
    """A literal with the number of its clause, such as ¬a₃."""
    literal, clause = occurrence_of(label)
    name = named.literal(literal)
    if clause is None:
        return name
    return f"{name}@{clause}" if name[-1].isdigit() else name + str(clause).translate(_SUBSCRIPTS)


def gadget_picture(
    named: Named,
    network: Network,
    titles: Sequence[str],
    marks: Mapping[Edge, Sequence[str]],
    newest: bool,
) -> Picture:
    """The first gadgets, one for each title. The frame has room for all."""
    gadgets = gadgets_of(named.formula)
    at = {n: (x * _UNIT, y * _UNIT) for n, (x, y) in gadget_positions(gadgets, _ASPECT).items()}
    shown = gadgets[: len(titles)]
    lines = [line for gadget in shown for line in _lines(named, gadget, at)]
    positions = {end: at[end] for line in lines for end in (line.source, line.target)}
    labels = dict.fromkeys(positions, Label())
    for end, neighbour in (("s", gadgets[0].end), ("t", gadgets[-1].start)):
        if end in labels:
            dx, dy = (24 * ((a > b) - (a < b)) for a, b in zip(at[end], at[neighbour], strict=True))
            labels[end] = Label(end, dx=dx, dy=dy, font=_FONT * 1.3, bold=True)
    corners = [corner for gadget in gadgets for corner in _box(gadget, at)]
    left, top = (min(values) - 44 for values in zip(*corners, strict=True))
    right, bottom = (max(values) + 44 for values in zip(*corners, strict=True))
    frame = Frame(right - left, bottom - top - 60)
    # The lines of a large formula stay visible from afar.
    radius = max(6.0, frame.height / 70)
    scene = Scene(network, frame, positions, radius, _FONT, labels, lines, [], False)
    boxes = [
        _box_element(number, gadget, title, at, newest and number == len(shown))
        for number, (gadget, title) in enumerate(zip(shown, titles, strict=True), 1)
    ]
    drawn = elements(Panel(scene, node_marks("s", "t"), marks))
    return {"elements": [*boxes, *drawn], "frame": [*frame, left, top + 24]}


def _lines(named: Named, gadget: Gadget, at: Mapping[str, Point]) -> list[Line]:
    start, end = at[gadget.start], at[gadget.end]
    upright = start[1] != end[1]
    # A bend counts to the right of the way; the sides of a gadget count down, or to the right.
    sense = 1 if control_point(start, end, 1)[not upright] > start[not upright] else -1
    lines = []
    for rank, branch in enumerate(gadget.branches):
        side = 2 * rank / (len(gadget.branches) - 1) - 1 if len(gadget.branches) > 1 else 0.0
        outwards = 1 if side > 0 else -1
        for index, edge in enumerate(branch):
            bend = sense * side * 2 * BULGE * _UNIT if len(branch) == 1 else 0.0
            text = occurrence_name(named, edge.reaction)
            # A sloping edge has its label on the outer side, towards the joint.
            slope = (index == len(branch) - 1) - (index == 0)
            along = slope * (1 if end[upright] > start[upright] else -1)
            if upright:
                dx, dy = outwards * (5 * len(text) + 6), along * 8
            else:
                dx, dy = along * 4 * len(text), outwards * 13
            lines.append(Line((edge,), bend, Label(text, dx=dx, dy=dy, font=_FONT)))
    return lines


def _box(gadget: Gadget, at: Mapping[str, Point]) -> tuple[Point, Point]:
    (left, right), (top, bottom) = map(sorted, zip(at[gadget.start], at[gadget.end], strict=True))
    reach = BULGE * _UNIT + 28
    if top == bottom:
        return (left + 3, top - reach - 24), (right - 3, bottom + reach)
    return (left - reach - 14, top + 3), (right + reach + 14, bottom - 3)


def _box_element(
    number: int, gadget: Gadget, title: str, at: Mapping[str, Point], newest: bool
) -> dict[str, Any]:
    (left, top), (right, bottom) = _box(gadget, at)
    data = {"id": f"g{number}", "title": title, "width": right - left, "height": bottom - top}
    return {
        "data": data | {"radius": 0},
        "position": {"x": (left + right) / 2, "y": (top + bottom) / 2},
        "classes": "gadget newest" if newest else "gadget",
    }
