"""Runs the kernel from many sources and counts its answers, without a return to Python."""

from typing import NamedTuple

import numpy as np

from spulviz.search.bins import BIN, SHORTCUT, add, example_key, merge
from spulviz.search.compiled import compiled, inlined
from spulviz.search.graph import Graph
from spulviz.search.kernel import (
    BLOCKED,
    DETOUR,
    FEASIBLE,
    TIE,
    UNDECIDED,
    UNREACHABLE,
    Search,
    begin,
    make_critical,
    refine,
)
from spulviz.search.plan import Plan
from spulviz.search.solver import Solver, work_limit
from spulviz.search.states import add_load

LONGEST = 255
"""In the table of lengths, longer paths count as this long."""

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
        lengths=np.zeros(nodes, np.int64),
        cells=np.zeros((side, side), BIN),
        causes=np.zeros((rows, UNDECIDED + 1), BIN),
        group=group,
        last_counted=np.zeros(rows, np.int64),
        sources=np.zeros(nodes * details, SOURCE),
        plain_load=np.zeros(len(graph.head) * details, BIN),
    )


def count_sources(solver: Solver, tally: Tally, plan: Plan, sources: range) -> None:
    """Add the pairs that start at these nodes, unless the solver's budget is cancelled first."""
    graph, search, source = solver.graph, solver.search, sources.start
    limit, resume = work_limit(graph), False
    while source < sources.stop and not solver.budget.cancelled:
        source = _count(graph, search, tally, plan, source, sources.stop, limit, resume)
        resume = bool(solver.meter["open"])
        if resume:
            solver.finish(source)


@compiled
def _count(
    graph: Graph,
    search: Search,
    tally: Tally,
    plan: Plan,
    source: int,
    stop: int,
    work_limit: int,
    resume: bool,
) -> int:
    """Count some sources, and return the next. If that has open targets, it outgrew the kernel:
    settle them, and call again with `resume` to have it counted."""
    meter, work = search.meter[0], 0
    meter.open = 0
    while source < stop and work < _WORK_PER_CALL:
        if plan.follows[source]:
            source += 1
            continue
        if not resume:
            begin(graph, search, source, len(graph.toll))
            search.bit[:] = 0
            meter.critical, meter.work_left = 0, work_limit
            for label in plan.seeds:
                make_critical(search, label)
            while meter.open and refine(graph, search, source):
                pass
            if meter.open:
                break
            work += len(graph.head) + work_limit - meter.work_left
        resume = False
        _count_verdicts(graph, search, tally, source)
        for at in range(plan.first[source], plan.first[source + 1]):
            _count_verdicts(graph, search, tally, plan.followers[at])
            work += meter.reached
        if len(tally.sources):
            _count_details(graph, search, tally, source)
        source += 1
    return source


@inlined
def _length(search: Search, target: int) -> int:
    """That of the feasible path, or without one, of the plain path."""
    answer = search.answers[target]
    return answer.cost if answer.verdict <= DETOUR else answer.plain


@inlined
def _count_verdicts(graph: Graph, search: Search, tally: Tally, source: int) -> None:
    """Count the pairs of the latest search's source, or of one of its followers."""
    tree, reached = search.tree, search.cover  # the latter is free for use between searches
    reached[:] = 0
    reached[source] = 1
    node, chain = source, 0
    while node != tree[0].node:
        node, chain = int(graph.head[graph.first[node]]), chain + 1
        reached[node] = 1
        add(tally.verdicts, FEASIBLE, 1, example_key(chain, source, node))
        tally.lengths[chain] += 1
    for index in range(1, search.meter[0].reached):
        target = tree[index].node
        if not reached[target]:
            reached[target] = 1
            verdict, length = search.answers[target].verdict, _length(search, target) + chain
            add(tally.verdicts, verdict, 1, example_key(length, source, target))
            tally.lengths[np.uint64(length)] += verdict <= DETOUR
    if example_key(0, source, 0) > tally.verdicts[UNREACHABLE].example:
        for target in range(len(graph.toll)):
            if not reached[target]:
                add(tally.verdicts, UNREACHABLE, 0, example_key(0, source, target))
                break


@inlined
def _count_details(graph: Graph, search: Search, tally: Tally, source: int) -> None:
    tree, reached, row = search.tree, search.meter[0].reached, tally.sources[source]
    solved_pairs, plain_closeness, feasible_closeness = 0, 0.0, 0.0
    for index in range(1, reached):
        target = tree[index].node
        answer = search.answers[target]
        verdict, plain, cost = answer.verdict, answer.plain, _length(search, target)
        key = example_key(cost, source, target)
        solved = verdict <= DETOUR
        solved_pairs += solved
        plain_closeness += 1 / plain
        feasible_closeness += solved / cost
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
    row.reachable, row.solved = reached - 1, solved_pairs
    row.plain_closeness, row.feasible_closeness = plain_closeness, feasible_closeness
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
