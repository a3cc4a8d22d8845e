"""Both panels, the verdict and a legend as one SVG or PNG figure."""

import io
import re
import threading
import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from spulviz.analysis.knockouts import Removed
from spulviz.analysis.results import Comparison
from spulviz.drawing.geometry import Point, control_point, midpoint
from spulviz.drawing.labels import Label
from spulviz.drawing.panel import Panel
from spulviz.drawing.scene import Line
from spulviz.drawing.side_by_side import LONGEST_DRAWN, Subject, side_by_side
from spulviz.drawing.text import clip, text_size, wrap
from spulviz.network import Network
from spulviz.report.sentences import (
    cheats,
    edges_in_words,
    panel_sizes,
    panel_titles,
    verdict_sentence,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The page's light theme; safe for colour-blind readers (Okabe and Ito).
_INK, _MUTED, _FAINT = "#17212b", "#566270", "#b9c2cc"
_BLUE, _GREEN, _ORANGE = "#0072b2", "#00855f", "#c44f00"
_EDGE_STYLES: dict[str, dict[str, Any]] = {
    "repeated": {"color": _ORANGE, "linewidth": 3.2, "linestyle": (0, (2.2, 1.2))},
    "bfs": {"color": _BLUE, "linewidth": 3},
    "spul": {"color": _GREEN, "linewidth": 3},
    "attempt": {"color": _MUTED, "linewidth": 1.8, "linestyle": (0, (1, 1.5))},
    "barred": {"color": _ORANGE, "linewidth": 1.8, "linestyle": (0, (1, 1.5))},
    "knocked-out": {"color": _FAINT, "linewidth": 1, "linestyle": (0, (1, 3))},
    "": {"color": _FAINT, "linewidth": 1},
}
_MARGIN = 16.0
_NOTHING = Removed()
_ARIAL_LIKE = ("Arial", "Helvetica", "Liberation Sans")
_NOT_XML = re.compile("[\x00-\x09\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_settings_lock = threading.Lock()  # Matplotlib's settings are global


def comparison_figure(
    network: Network, result: Comparison, extension: str, removed: Removed = _NOTHING, pick: int = 1
) -> bytes:
    """The figure as `svg`, with its text as text, or as `png` at 200 dots per inch."""
    from matplotlib import font_manager, rc_context
    from matplotlib.figure import Figure

    subject = Subject(
        result.source, result.target, result.bfs, result.showing(pick).spul, removed=removed
    )
    panels = side_by_side(network, subject)
    scene = panels[0].scene
    panel_height = max(scene.frame.height, *(y + 20 for _, y in scene.positions.values()), 0)
    width = 2 * scene.frame.width + 3 * _MARGIN
    sentence = wrap(verdict_sentence(network, result), (width - 2 * _MARGIN) / 1.1, 16)
    caption = wrap(_caption(network, result, subject), width - 2 * _MARGIN, 12)
    top = _MARGIN + text_size(sentence, 16)[1] + 40
    height = top + panel_height + 44 + text_size(caption, 12)[1] + _MARGIN
    installed = {font.name for font in font_manager.fontManager.ttflist}
    families = [name for name in _ARIAL_LIKE if name in installed][:1]
    settings = {
        "svg.fonttype": "none",
        "svg.hashsalt": "spulviz",
        "text.parse_math": False,
        "font.family": [*families, "DejaVu Sans"],
        # Labels were placed for Arial's widths, and DejaVu Sans is wider.
        "font.size": 1.0 if families else 0.86,
    }
    out = io.BytesIO()
    with _settings_lock, rc_context(settings), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=(width / 72, height / 72))
        axes = figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(height, 0))
        axes.set_axis_off()
        _write(axes, (_MARGIN, _MARGIN), sentence, 16, weight="bold", va="top")
        sizes, colours = panel_sizes(result.showing(pick)), (_BLUE, _GREEN)
        for i, title in enumerate(panel_titles(result.weight, pick)):
            left, heading = _MARGIN + i * (scene.frame.width + _MARGIN), f"{title}: {sizes[i]}"
            _write(axes, (left, top - 16), heading, 14, weight="bold", color=colours[i])
            axes.plot([left, left + scene.frame.width], [top - 4] * 2, color=_FAINT, linewidth=0.8)
            _draw_panel(axes, panels[i], (left, top))
        _draw_legend(axes, top + panel_height + 18)
        _write(axes, (_MARGIN, top + panel_height + 38), caption, 12, va="top", color=_MUTED)
        dateless = {"Date": None} if extension == "svg" else {}
        dots = min(200, 72 * 20_000 / height)  # a path of hundreds of steps is very tall
        figure.savefig(out, format=extension, dpi=dots, metadata={"Creator": "spulviz"} | dateless)
    return out.getvalue()


def _caption(network: Network, result: Comparison, subject: Subject) -> str:
    parts = [
        " ".join(filter(None, [c.heading, c.equation and f"{clip(c.equation, 300)}.", c.why]))
        for c in cheats(network, result, 3)
    ]
    if gone := sorted(subject.removed.reactions | subject.removed.metabolites):
        parts.append(f"Without {clip(', '.join(gone), 200)}.")
    if any(path and path.length > LONGEST_DRAWN for path in (subject.bfs, subject.spul)):
        parts.append(f"Only the first {LONGEST_DRAWN} steps are drawn.")
    return " ".join(
        [*parts, f"Network: {clip(network.model.name, 100)}. {edges_in_words(network)}."]
    )


def _write(axes: "Axes", at: Point, text: str, font: float, **style: Any) -> None:
    from matplotlib import rcParams

    usual: dict[str, Any] = {"color": _INK, "va": "center", "linespacing": 1.1, "zorder": 5}
    axes.text(*at, _NOT_XML.sub(" ", text), fontsize=font * rcParams["font.size"], **usual | style)


def _write_label(axes: "Axes", anchor: Point, label: Label, colour: str) -> None:
    if label.text:
        backdrop = {"facecolor": "white", "edgecolor": "none", "alpha": 0.75, "pad": 0.5}
        _write(
            axes,
            (anchor[0] + label.dx, anchor[1] + label.dy),
            label.text,
            label.font,
            ha="center",
            multialignment=label.align,
            weight="bold" if label.bold else "normal",
            color=colour,
            bbox=backdrop,
        )


def _draw_panel(axes: "Axes", panel: Panel, corner: Point) -> None:
    scene = panel.scene
    at = {node: (corner[0] + x, corner[1] + y) for node, (x, y) in scene.positions.items()}
    for line, classes in panel.lines():
        _draw_line(axes, line, classes, at[line.source], at[line.target], scene.radius)
    for node, point in at.items():
        classes = panel.node_classes[node]
        _draw_node(axes, point, classes, scene.radius)
        _write_label(axes, point, panel.name(node), _MUTED if "aside" in classes else _INK)


def _draw_line(
    axes: "Axes", line: Line, classes: Sequence[str], start: Point, end: Point, radius: float
) -> None:
    from matplotlib.patches import FancyArrowPatch
    from matplotlib.path import Path

    style = next(style for name, style in _EDGE_STYLES.items() if name in classes or not name)
    control = control_point(start, end, line.bend)
    head = 6 + 2.4 * style["linewidth"]

    def short_of(tip: Point, distance: float) -> Point:
        dx, dy = control[0] - tip[0], control[1] - tip[1]
        share = min(0.95, distance / max((dx * dx + dy * dy) ** 0.5, 1e-9))
        return tip[0] + dx * share, tip[1] + dy * share

    gap = radius * 1.5
    shaft = [short_of(start, gap), control, short_of(end, gap + head * 0.5)]
    shape = Path(shaft, [Path.MOVETO, Path.CURVE3, Path.CURVE3])
    axes.add_patch(FancyArrowPatch(path=shape, arrowstyle="-", capstyle="butt", **style))
    for tip in [end, start] if line.two_way else [end]:
        arrow = FancyArrowPatch(
            short_of(tip, gap + head),
            short_of(tip, gap),
            arrowstyle="-|>,head_length=0.7,head_width=0.36",
            mutation_scale=head,
            shrinkA=0,
            shrinkB=0,
            linewidth=0,
            color=style["color"],
        )
        axes.add_patch(arrow)
    colour = _MUTED if style["color"] == _FAINT else style["color"]
    _write_label(axes, midpoint(start, end, line.bend), line.label, colour)


def _draw_node(axes: "Axes", point: Point, classes: Sequence[str], radius: float) -> None:
    fill = _BLUE if "bfs" in classes else _GREEN if "spul" in classes else _FAINT
    marker, size, edge = "o", 2 * radius, "none"
    if "source" in classes or "target" in classes:
        marker, size = "o" if "source" in classes else "s", 2.6 * radius
        fill, edge = "white" if "source" in classes else _INK, _INK
    elif "pivot" in classes:
        marker, size, fill = "D", 2.3 * radius, _ORANGE
    elif "knocked-out" in classes:
        marker, fill = "X", _MUTED
    axes.plot(*point, marker=marker, ms=size, mfc=fill, mec=edge, mew=radius * 0.45, zorder=4)


def _draw_legend(axes: "Axes", y: float) -> None:
    x = _MARGIN
    for name, text in (("source", "Source"), ("target", "Target"), ("pivot", "Turning point")):
        _draw_node(axes, (x + 6, y), [name], 4.2)
        _write(axes, (x + 18, y), text, 12)
        x += text_size(text, 12)[0] + 36
    lines = {
        "bfs": "Shortest path",
        "repeated": "Reaction used again",
        "spul": "Feasible path",
        "": "Other reactions",
    }
    for name, text in lines.items():
        axes.plot([x, x + 26], [y, y], **_EDGE_STYLES[name])
        _write(axes, (x + 32, y), text, 12)
        x += text_size(text, 12)[0] + 50
