"""One pair under each choice of edges."""

import random
from collections.abc import Collection, Mapping, Sequence

from spulviz.analysis.reach import verdicts_from
from spulviz.chemistry import merged_ids, recognised_currency
from spulviz.drawing.geometry import Frame
from spulviz.drawing.panel import Panel, elements
from spulviz.drawing.scene import Emphasis, build_scene
from spulviz.lessons.pictures import Picture, node_marks
from spulviz.model import Edge, Model
from spulviz.network import EdgeKind, Network

KINDS = (EdgeKind.ALL, EdgeKind.NO_CURRENCY, EdgeKind.MAIN)
_LONGEST_DRAWN = 40
_SOURCES_TRIED = 6
_TOP, _TIGHTEST_ROW, _WIDEST_ROW = 22.0, 28.0, 90.0


def currency_metabolites(model: Model) -> set[str]:
    currency = recognised_currency(model)
    return {metabolite for metabolite, key in merged_ids(model).items() if key in currency}


def telling_pair(networks: Mapping[EdgeKind, Network], seed: int) -> tuple[str, str] | None:
    """A pair whose path gets longer with each stricter choice, or as near to that as is found."""
    chance = random.Random(seed)
    strictest = networks[EdgeKind.MAIN]
    currency = currency_metabolites(strictest.model)
    sources = sorted({edge.source for edge in strictest.edges} - currency)
    scored = []
    for source in chance.sample(sources, min(len(sources), _SOURCES_TRIED)):
        reaches = [verdicts_from(networks[kind], source, budget=0.02) for kind in KINDS]
        for target in reaches[-1]:
            costs = [reach[target].spul_cost if target in reach else None for reach in reaches]
            loose, middle, strict = (cost or 0 for cost in costs)
            if loose and middle and strict and target not in currency:
                merit = (loose < middle) + (middle < strict) + (strict <= 9)
                scored.append((merit, chance.random(), source, target))
    return max(scored)[2:] if scored else None


def path_picture(
    network: Network,
    ends: tuple[str, str],
    path: Sequence[Edge],
    currency: Collection[str],
    side_steps: Collection[Edge],
    frame: Frame,
) -> Picture:
    """A path by itself, from top to bottom, with its faults marked. Without one, the two ends."""
    (source, target), path = ends, path[:_LONGEST_DRAWN]
    nodes = [source, *(edge.target for edge in path)] if path else [*dict.fromkeys(ends)]
    pitch = min(_WIDEST_ROW, max(_TIGHTEST_ROW, (frame.height - 2 * _TOP) / max(len(nodes) - 1, 1)))
    positions = {node: (0.28 * frame.width, _TOP + row * pitch) for row, node in enumerate(nodes)}
    alone = Network(network.model, tuple(path))
    scene = build_scene(alone, positions, frame, Emphasis([path], nodes=nodes), full_names=True)
    marks = {node: "currency" if node in currency else "spul" for node in nodes[1:-1]}
    edges = {edge: ["path", "side-pair" if edge in side_steps else "spul"] for edge in path}
    panel = Panel(scene, node_marks(source, target, marks), edges, scene.captions[0])
    # Not cropped, so that the three pictures have one scale.
    height = max(frame.height, 2 * _TOP + pitch * (len(nodes) - 1))
    return {"elements": elements(panel), "frame": [frame.width, height]}
