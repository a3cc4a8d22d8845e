"""Lesson 3: two searches side by side, move by move."""

from typing import Any, NamedTuple

from spulviz.analysis.reach import verdicts_from
from spulviz.analysis.results import edges_of
from spulviz.app.answer import answer
from spulviz.app.learn.slide import Pane, Request, Slide, ends_to_choose, segments, select
from spulviz.app.widgets import attributes, go_button
from spulviz.app.workload import QUICK_SECONDS
from spulviz.drawing.geometry import Frame
from spulviz.drawing.panel import Panel
from spulviz.drawing.positions import is_small
from spulviz.drawing.scene import Emphasis
from spulviz.drawing.side_by_side import WHOLE_FRAME
from spulviz.drawing.text import clip
from spulviz.lessons.examples import Example, examples, part_around
from spulviz.lessons.frames import Film
from spulviz.lessons.pictures import node_marks, picture, whole_scene
from spulviz.lessons.pseudocode import NAMES, PSEUDOCODE
from spulviz.lessons.replay import film_search
from spulviz.network import Network

_FRAMES = {7: Frame(660, 250), 16: Frame(660, 330)}
"""By the most nodes that fit."""
_MOST_EDGES = 2_000
_LARGEST_EXCERPT = 60


class Topic(NamedTuple):
    label: str
    left: str
    right: str
    title: str
    text: str


_TOPICS = {
    "paper": Topic(
        "BFS and A", "bfs", "a", "Search over paths, not over nodes",
        "BFS keeps one path to each node and never reads a label. Algorithm A keeps every "
        "feasible path. Press Play, or step with the arrow keys.",
    ),
    "trap": Topic(
        "Just skip?", "skip", "a", "Why not let BFS skip the labels it has used?",
        "It gets to node A by label 1 and never comes back. The longer way to A, which leaves "
        "label 1 free for the last step, is thrown away.",
    ),
    "parallel": Topic(
        "Parallel edges", "a", "b", "Three parallel edges, twice",
        "Algorithm A stores a path for every feasible choice of edges. Algorithm B stores one "
        "path for each sequence of nodes, with a set of labels for each step.",
    ),
    "backtrack": Topic(
        "Backtracking", "a", "b", "B saves memory, and pays with time",
        "To extend a path, B must pick one label from each set so that none repeats. When a "
        "later step needs a label, it goes back and changes an earlier pick.",
    ),
    "ring": Topic(
        "Preprocessing", "b", "b-pre", "Knowing when to stop",
        "B goes on until its queue is empty. A plain BFS beforehand solves the easy nodes, and "
        "says which others are worth waiting for.",
    ),
    "rounds": Topic(
        "Critical labels", "a", "exact", "Remember only the labels that matter",
        "The exact search starts out like BFS. Each label that its answer repeats becomes "
        "critical, and the next round keeps track of it.",
    ),
    "open": Topic("Open network", "bfs", "exact", "", ""),
}  # fmt: skip


def show(request: Request) -> Slide:
    parameters = request.parameters
    name = parameters.choice("example", tuple(_TOPICS))
    topic = _TOPICS[name]
    sides = {
        side: parameters.choice(side, tuple(dict.fromkeys([default, *NAMES])))
        for side, default in (("left", topic.left), ("right", topic.right))
    }
    title, text, script = topic.title, topic.text, {}
    if name == "open":
        whole = request.visit.opened.network
        example = _on_open_network(request)
        title, text = clip(whole.model.name, 60), _about(whole, example)
        ends = {"source": example.source, "target": example.target}
        script["ends"] = ends_to_choose(whole, whole.nodes, **ends)
    else:
        example = _with_target(request, examples()[name])
    network, source, target = example
    truth = verdicts_from(network, source, budget=QUICK_SECONDS)
    films = [film_search(algorithm, example, truth) for algorithm in sides.values()]
    steps = max(len(film.frames) for film in films)

    frame = next((f for most, f in _FRAMES.items() if len(network.nodes) <= most), WHOLE_FRAME)
    scene = whole_scene(network, frame, Emphasis(nodes=[source, target or source]))
    drawn = picture(Panel(scene, node_marks(source, target), dict.fromkeys(network.edges, ())))
    taps = {node: {"target": node, "step": None} for node in network.nodes}
    panes = [
        Pane(select(side, f"Algorithm on the {side}", NAMES, algorithm), drawn,
             f"{NAMES[algorithm]} at work. Each move is told below.", taps=taps)
        for side, algorithm in sides.items()
    ]  # fmt: skip
    fresh = dict.fromkeys(("left", "right", "source", "target", "step"))
    topics = {key: (each.label, fresh | {"example": key}) for key, each in _TOPICS.items()}
    changes = [None, *(change for _, change in topics.values()), None]
    at = list(topics).index(name)
    everywhere = go_button(
        "All targets",
        {"source": source, "target": "", "step": None},
        id="all-targets",
        title="Or click a metabolite to make it the target",
        **attributes({"aria-pressed": str(target is None).lower()}),
    )
    return Slide(
        title,
        text,
        panes,
        {"example": name, **sides, "source": source, "target": target or ""},
        min(parameters.number("step", 1, 1, 100_000), steps),
        steps,
        before=changes[at],
        after=changes[at + 2],
        controls=[segments("example", topics, name), *([] if name == "open" else [everywhere])],
        layout="films" if len(network.nodes) <= min(_FRAMES) else "films roomy",
        script=script | {"films": list(map(_film_data, sides.values(), films))},
    )


def _with_target(request: Request, example: Example) -> Example:
    asked = request.parameters.text("target")
    if asked in ("", example.source):
        return example._replace(target=None)
    if asked in example.network.nodes:
        return example._replace(target=asked)
    if asked is not None:
        request.visit.problems.append(f"This network has no metabolite '{clip(asked, 30)}'.")
    return example


def _on_open_network(request: Request) -> Example:
    """Of a large network, the part around both paths."""
    found = answer(request.site, request.visit)
    network, source, target = found.network, found.view.source, found.view.target
    if source not in network.nodes:
        if not network.edges:
            request.visit.problems.append("This network has no edges, so an example is shown.")
            return examples()["paper"]
        source = network.edges[0].source
    assert source is not None
    if target == source or target not in network.nodes:
        target = None
    if is_small(network):
        return _if_watchable(request, Example(network, source, target))
    paths = (found.result.bfs, found.result.spul) if found.result else ()
    nodes = {source: None, target or source: None}
    nodes |= {edge.target: None for path in paths for edge in edges_of(path)}
    if len(nodes) > _LARGEST_EXCERPT:
        request.visit.problems.append("That path is too long to watch, so only its start is shown.")
        nodes, target = {source: None}, None
    return _if_watchable(request, Example(part_around(network, nodes), source, target))


def _if_watchable(request: Request, example: Example) -> Example:
    if len(example.network.edges) <= _MOST_EDGES:
        return example
    limit = f"There are more than {_MOST_EDGES:,} edges to watch, so an example is shown."
    request.visit.problems.append(limit)
    return examples()["paper"]


def _about(whole: Network, example: Example) -> str:
    advice = "Choose any two searches, and click a metabolite to make it the target."
    if is_small(whole):
        return advice
    return (
        f"It is too large to watch whole, so they search a part with {len(example.network.nodes)} "
        f"metabolites. {advice}"
    )


def _film_data(algorithm: str, film: Film) -> dict[str, Any]:
    extents = {frame.root: frame.stored for frame in film.frames}
    shown = {at for root, stored in extents.items() for at in range(root, stored)}
    return {
        "code": list(PSEUDOCODE[algorithm].items()),
        "sets": algorithm in ("b", "b-pre"),
        "names": {node: film.name(node) for node in film.network.nodes},
        "paths": {at: film.paths[at]._asdict() for at in shown},
        "frames": [vars(frame) for frame in film.frames],
    }
