"""SPUL as an integer program: one unit of flow from source to target, each label at most once."""

import math
import threading
from collections import deque
from concurrent.futures import Future, wait
from typing import Any, NamedTuple

import numpy as np

from spulviz.search.budget import Budget
from spulviz.search.graph import Graph, Route

MAX_EDGES = 500_000
"""A larger program is not built, and its pair stays undecided."""
_POLL = 0.05
_GRACE = 0.25  # seconds past the budget in which HiGHS may still report what it has


class Solution(NamedTuple):
    route: Route | None
    """The best feasible path found. It is proved best if it costs `bound`."""
    bound: int | None
    """No feasible path costs less; None if it is proved that there is none."""


_NOTHING_KNOWN = Solution(None, 0)


def solve_program(graph: Graph, source: int, target: int, budget: Budget) -> Solution:
    """Solve a pair of different nodes with HiGHS, for as long as the budget lasts.

    HiGHS looks at the clock only between its stages. So it gets a thread of its own, which is
    told to stop and left to do so if it is late, or on Ctrl-C.
    """
    if not budget.left() or len(graph.head) > MAX_EDGES:
        return _NOTHING_KNOWN
    future: Future[Solution] = Future()
    abandoned = threading.Event()

    def work() -> None:
        try:
            future.set_result(_solve(graph, source, target, budget, abandoned))
        except MemoryError:
            future.set_result(_NOTHING_KNOWN)
        except Exception as error:
            future.set_exception(error)

    with budget:
        try:
            threading.Thread(target=work, name="spulviz-highs").start()
            while budget.left() and not future.done():
                wait([future], _POLL)
            wait([future], 0 if budget.cancelled else _GRACE)
        finally:
            abandoned.set()
    return future.result() if future.done() else _NOTHING_KNOWN


def _solve(
    graph: Graph, source: int, target: int, budget: Budget, abandoned: threading.Event
) -> Solution:
    import highspy

    edges = np.flatnonzero((graph.head != source) & (graph.tail != target))
    if not len(edges):
        return Solution(None, None)
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("mip_rel_gap", 0.0)  # by default it stops within 0.01 % of the best
    highs.passModel(_program(graph, edges, source, target))
    highs.setOptionValue("time_limit", budget.left())
    highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(abandoned.is_set()))
    highs.run()
    return _read_result(highs, graph, edges, source, target)


def _read_result(highs: Any, graph: Graph, edges: np.ndarray, source: int, target: int) -> Solution:
    """HiGHS computes in floating point: its path is checked, and only its bound proves it best."""
    import highspy

    status, info = highs.getModelStatus(), highs.getInfo()
    statuses = highspy.HighsModelStatus
    # With every column between 0 and 1, the program cannot be unbounded.
    if status in (statuses.kInfeasible, statuses.kUnboundedOrInfeasible):
        return Solution(None, None)
    route = None
    if info.primal_solution_status == highspy.kSolutionStatusFeasible:
        flow = np.array(highs.getSolution().col_value)
        route = _route_within(graph, edges[flow > 0.5], source, target)
    bound = 0
    orderly = status in (statuses.kOptimal, statuses.kTimeLimit, statuses.kInterrupt)
    if orderly and 0 < info.mip_dual_bound < math.inf:
        bound = math.ceil(info.mip_dual_bound - 1e-3)  # costs are whole numbers
    # A bound above a path in hand is no bound at all.
    return Solution(route, 0 if route is not None and bound > graph.cost(route) else bound)


def _program(graph: Graph, edges: np.ndarray, source: int, target: int) -> Any:
    """A binary column per edge; a row per node (flow out minus in), then one per label."""
    import highspy

    nodes, labels, columns = len(graph.toll), len(graph.risky), len(edges)
    supply = np.zeros(nodes)
    supply[source], supply[target] = 1, -1
    program = highspy.HighsLp()
    program.num_col_, program.num_row_ = columns, nodes + labels
    program.col_cost_ = graph.toll[graph.head[edges]].astype(float)
    program.col_lower_, program.col_upper_ = np.zeros(columns), np.ones(columns)
    program.integrality_ = [highspy.HighsVarType.kInteger] * columns
    program.row_lower_ = np.concatenate([supply, np.full(labels, -np.inf)])
    program.row_upper_ = np.concatenate([supply, np.ones(labels)])
    rows = np.column_stack([graph.tail[edges], graph.head[edges], nodes + graph.label[edges]])
    program.a_matrix_.start_ = np.arange(0, 3 * columns + 1, 3)
    program.a_matrix_.index_ = rows.ravel().astype(np.int32)
    program.a_matrix_.value_ = np.tile([1.0, -1.0, 1.0], columns)
    return program


def _route_within(graph: Graph, edges: np.ndarray, source: int, target: int) -> Route | None:
    """The feasible path in a unit flow. One that is not yet optimal may hold cycles as well."""
    if len(np.unique(graph.label[edges])) < len(edges):
        return None
    leaving: dict[int, list[int]] = {}
    for edge in edges.tolist():
        leaving.setdefault(graph.tail.item(edge), []).append(edge)
    arrival = {source: -1}
    queue = deque([source])
    while target not in arrival:
        if not queue:
            return None
        for edge in leaving.get(queue.popleft(), ()):
            if (head := graph.head.item(edge)) not in arrival:
                arrival[head] = edge
                queue.append(head)
    route = []
    while target != source:
        route.append(arrival[target])
        target = graph.tail.item(arrival[target])
    return tuple(reversed(route))
