"""The searches that can be watched: their names, and their lines by the move that each makes."""

NAMES = {
    "bfs": "BFS",
    "skip": "BFS that skips used labels",
    "a": "Algorithm A",
    "b": "Algorithm B",
    "b-pre": "B with preprocessing",
    "exact": "Exact search",
}

_QUEUE = {
    "start": "queue the empty path at the source",
    "take": "while paths wait: take the first",
}
_EDGES = _QUEUE | {"each": "  for each edge from its end:"}
_USED = {"used": "    if its label is on the path: skip"}
_VISITED = {"visited": "    if it leads to a visited node: skip"}
_KEEP = {
    "keep": "    else store and queue the longer path",
    "found": "    if its end is new: report it",
}
_SETS = {
    "each": "  for each neighbour of its end:",
    "clash": "    backtrack for distinct labels",
    "used": "    if no choice works: skip",
}

PSEUDOCODE = {
    "bfs": _EDGES | _VISITED | _KEEP,
    "skip": _EDGES | _USED | _VISITED | _KEEP,
    "a": _EDGES | _USED | _KEEP,
    "b": _QUEUE | _SETS | _KEEP,
    "b-pre": {
        "reachable": "BFS: wait only for the nodes it reaches",
        "feasible": "report its paths that are feasible",
        "start": _QUEUE["start"],
        "take": "while nodes are missing: take a path",
    }
    | _SETS
    | _KEEP,
    "exact": {
        "plain": "BFS; done if no label repeats",
        "start": "each round: queue the source",
        "take": "  take the first path; for each edge:",
        "used": "    skip its last label, or a used critical one",
        "visited": "    skip if older paths do as well",
        **_KEEP,
        "critical": "  labels that repeat become critical",
    },
}
