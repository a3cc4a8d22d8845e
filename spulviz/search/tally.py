"""Runs the kernel from many sources and counts its answers, without a return to Python."""

from typing import NamedTuple

import numpy as np

from spulviz.search.bins import BIN, SHORTCUT, add, example_key, merge
from spulviz.search.compiled import compiled, inlined
from spulviz.search.graph import Graph
from spulviz.search.kernel import (
    BLOCKED,
    DETOUR,
    TIE,
    UNDECIDED,
    UNREACHABLE,
    Search,
    begin,
    make_critical,
    refine,
)
from spulviz.search.solver import Solver, work_limit
from spulviz.search.states import add_load

LONGEST = 255
"""In the table of lengths, longer paths count as this long."""

_PILOTS = 32
_MOST_SEEDS = 24
_WORK_PER_CALL = 5_000_000  # some hundredths of a second, so that a cancel is seen in time

SOURCE = np.dtype(
    [(name, np.float64) for name in ("plain_closeness", "feasible_closeness")]
    + [
        (name, np.int64)
        for name in (
            *("reachable", "solved", "detours", "blocked"),
            *("detour_target", "detour_plain", "detour_cost", "blocked_target", "blocked_plain"),
        )
    ]
)


class Tally(NamedTuple):
    """One thread's counts. Without details, all but the first two arrays are empty."""

    verdicts: np.ndarray
    lengths: np.ndarray
    """How many feasible paths have each length."""
    cells: np.ndarray
    """By plain and feasible length; column 0 holds the blocked pairs."""
    causes: np.ndarray
    """By verdict, for each label that plain paths repeat, and then for each group of labels."""
    group: np.ndarray
    """By label: its group's row in `causes`."""
    last_counted: np.ndarray
    """By row of `causes`: the latest pair, so that none counts twice."""
    sources: np.ndarray
    plain_load: np.ndarray

    def merge(self, other: "Tally") -> None:
        """Add the counts that another thread made from other sources."""
        for name in ("verdicts", "cells", "causes", "plain_load"):
            merge(getattr(self, name), getattr(other, name))
        self.lengths[:] += other.lengths
        counted = other.sources["reachable"] > 0
        self.sources[counted] = other.sources[counted]


def new_tally(graph: Graph, groups: np.ndarray | None) -> Tally:
    """`groups` numbers each label's group. Without it, only verdicts and lengths are counted."""
    nodes, details = len(graph.toll), groups is not None
    group = np.zeros(0, np.int64) if groups is None else len(groups) + groups.astype(np.int64)
    rows = int(group.max(initial=-1)) + 1
    side = min(nodes, LONGEST + 1) * details

    return Tally(
        verdicts=np.zeros(UNDECIDED + 1, BIN),
        lengths=np.zeros(nodes + 1, np.int64),
        cells=np.zeros((side, side), BIN),
        causes=np.zeros((rows, UNDECIDED + 1), BIN),
        group=group,
        last_counted=np.zeros(rows, np.int64),
        sources=np.zeros(nodes * details, SOURCE),
        plain_load=np.zeros(len(graph.head) * details, BIN),
    )


def common_critical_labels(solver: Solver) -> np.ndarray:
    """The labels that prove critical for many of a few sources.

    Starting every source with them saves most repeated rounds. It changes no path that the
    kernel finds: that is the first of the shortest feasible ones, whatever is critical.
    """
    nodes = len(solver.graph.toll)
    votes, voters = np.zeros(len(solver.graph.risky), np.int64), 0
    for source in range(0, nodes, max(_PILOTS, nodes // _PILOTS)):
        solver.from_source(source, finish=False)
        if solver.meter["open"]:  # the kernel is stretched already
            return votes[:0]
        votes += solver.search.bit != 0
        voters += bool(solver.meter["critical"])
    best = np.argsort(-votes, kind="stable")[:_MOST_SEEDS]
    return best[votes[best] >= max(3, voters / 4)]


def count_sources(solver: Solver, tally: Tally, seeds: np.ndarray, sources: range) -> None:
    """Add the pairs that start at these nodes, unless the solver's budget is cancelled first."""
    graph, search, source = solver.graph, solver.search, sources.start
    limit, resume = work_limit(graph), False
    while source < sources.stop and not solver.budget.cancelled:
        source = _count(graph, search, tally, seeds, source, sources.stop, limit, resume)
        resume = bool(solver.meter["open"])
        if resume:
            solver.finish(source)


@compiled
def _count(
    graph: Graph,
    search: Search,
    tally: Tally,
    seeds: np.ndarray,
    source: int,
    stop: int,
    work_limit: int,
    resume: bool,
) -> int:
    """Count some sources, and return the next. If that has open targets, it outgrew the kernel:
    settle them, and call again with `resume` to have it counted."""
    meter, work = search.meter[0], 0
    while source < stop and work < _WORK_PER_CALL:
        if not resume:
            begin(graph, search, source, len(graph.toll))
            search.bit[:] = 0
            meter.critical, meter.work_left = 0, work_limit
            for label in seeds:
                make_critical(search, label)
            while meter.open and refine(graph, search, source):
                pass
            if meter.open:
                break
            work += len(graph.head) + work_limit - meter.work_left
        resume = False
        _count_verdicts(search, tally, source)
        if len(tally.sources):
            _count_details(graph, search, tally, source)
        source += 1
    return source


@inlined
def _count_verdicts(search: Search, tally: Tally, source: int) -> None:
    for index in range(1, search.meter[0].reached):
        target = search.tree[index].node
        answer = search.answers[target]
        add(tally.verdicts, answer.verdict, 1, example_key(answer.cost, source, target))
        tally.lengths[np.uint64(answer.cost)] += answer.verdict <= DETOUR
    if search.meter[0].reached < len(search.answers):
        key = example_key(0, source, 0)
        if key > tally.verdicts[UNREACHABLE].example:  # an earlier source than any so far
            add(tally.verdicts, UNREACHABLE, 0, example_key(0, source, _first_unreached(search)))


@inlined
def _first_unreached(search: Search) -> int:
    reached = search.latest  # free for use between searches
    reached[:] = 0
    for index in range(search.meter[0].reached):
        reached[search.tree[index].node] = 1
    node = 0
    while reached[node]:
        node += 1
    return node


@inlined
def _count_details(graph: Graph, search: Search, tally: Tally, source: int) -> None:
    tree, reached, row = search.tree, search.meter[0].reached, tally.sources[source]
    row.reachable = reached - 1
    for index in range(1, reached):
        target = tree[index].node
        answer = search.answers[target]
        verdict, plain, cost = answer.verdict, answer.plain, answer.cost
        key = example_key(cost, source, target)
        solved = verdict <= DETOUR
        row.solved += solved
        row.plain_closeness += 1 / plain
        row.feasible_closeness += solved / cost
        add(search.chosen, index, 1, key | SHORTCUT * (verdict >= TIE))
        if verdict != UNDECIDED:
            add(tally.cells[min(plain, LONGEST)], min(cost, LONGEST) * solved, 1, key)
        if verdict < TIE:
            continue
        _blame(graph, tree, tally, index, verdict, key)
        # Targets come nearest first, so of equally bad ones the nearest stays.
        row.detours += verdict == DETOUR
        if verdict == DETOUR and cost - plain > row.detour_cost - row.detour_plain:
            row.detour_target, row.detour_plain, row.detour_cost = target, plain, cost
        if verdict == BLOCKED:
            if not row.blocked:
                row.blocked_target, row.blocked_plain = target, plain
            row.blocked += 1
    add_load(tree, reached, search.chosen, tally.plain_load)


@inlined
def _blame(
    graph: Graph, tree: np.ndarray, tally: Tally, index: int, verdict: int, key: int
) -> None:
    """Count a pair once for each label that its plain path repeats, and once for each group."""
    repeat = tree[index].repeat
    while repeat:
        label = np.int64(graph.label[tree[repeat].edge])
        for row in (label, tally.group[label]):
            if tally.last_counted[row] != key:
                tally.last_counted[row] = key
                add(tally.causes[row], verdict, 1, key)
        repeat = tree[tree[repeat].parent].repeat
