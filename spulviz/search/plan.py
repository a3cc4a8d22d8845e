"""Work that a search from every source can spare itself."""

from typing import NamedTuple

import numpy as np

from spulviz.search.graph import Graph, first_positions
from spulviz.search.solver import Solver

_PILOTS = 32
_MOST_SEEDS = 24
# These two bound the time that one source takes, and with it the wait for a cancel.
_LONGEST_CHAIN = 8
_MOST_FOLLOWERS = 128


class Plan(NamedTuple):
    seeds: np.ndarray
    """Labels that are critical from the start."""
    follows: np.ndarray
    """By node: whether it is a follower, which needs no search of its own.

    A follower's only way out is a chain of steps whose labels cannot be repeated. Its paths are
    that chain plus the paths of the chain's end, its leader, with the same verdicts.
    """
    first: np.ndarray
    followers: np.ndarray
    """Those of node v are `followers[first[v] : first[v + 1]]`."""


def make_plan(solver: Solver, *, with_followers: bool) -> Plan:
    nodes = len(solver.graph.toll)
    leader = _leaders(solver.graph) if with_followers else np.arange(nodes)
    followers = np.flatnonzero(leader != np.arange(nodes))
    followers = followers[np.argsort(leader[followers], kind="stable")]
    rank = np.arange(len(followers)) - np.searchsorted(leader[followers], leader[followers])
    followers = followers[rank < _MOST_FOLLOWERS]
    follows = np.zeros(nodes, np.bool_)
    follows[followers] = True
    first = first_positions(leader[followers], nodes)
    return Plan(_common_critical_labels(solver), follows, first, followers)


def _leaders(graph: Graph) -> np.ndarray:
    """By node: the end of the chain that is its only way out, or else the node itself."""
    nodes = np.arange(len(graph.toll))
    opening = graph.first[graph.tail]  # by edge: its tail's first edge, the one that BFS takes
    forks = (graph.head != graph.head[opening]) | graph.risky[graph.label[opening]]
    onward = nodes.copy()
    onward[graph.tail] = graph.head
    onward[graph.tail[forks]] = graph.tail[forks]
    end = nodes
    for _ in range(_LONGEST_CHAIN):
        end = onward[end]
    return np.where(onward[end] == end, end, nodes)


def _common_critical_labels(solver: Solver) -> np.ndarray:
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
