"""Counts of pairs that each keep one of their pairs as an example.

A pair is packed into a key, and a bin keeps its largest key. That does not depend on the order
of counting, so any number of threads gives the same examples. Key 0 means that there is none.
"""

import numpy as np

from spulviz.search.compiled import compiled, inlined

BIN = np.dtype([("pairs", np.int64), ("example", np.int64)])

MAX_NODES = (1 << 20) - 1
SHORTCUT = 1 << 62
"""Added to a key to prefer a pair whose plain path repeats a label."""
PASSING = 1 << 61
"""Added to a key to prefer, for an edge, a path that does not start with it."""


@compiled
def example_key(length: int, source: int, target: int) -> int:
    """Largest for the shortest path, then the first source, then the first target."""
    return (1 << 60) - 1 - int(np.int64(length) << 40 | np.int64(source) << 20 | np.int64(target))


def example_pair(key: int) -> tuple[int, int]:
    packed = ~int(key)
    return packed >> 20 & MAX_NODES, packed & MAX_NODES


@inlined
def add(bins: np.ndarray, at: int, pairs: int, key: int) -> None:
    entry = bins[np.uint64(at)]
    entry.pairs += pairs
    entry.example = max(entry.example, key)


def merge(total: np.ndarray, part: np.ndarray) -> None:
    total["pairs"] += part["pairs"]
    np.maximum(total["example"], part["example"], out=total["example"])


def pooled(bins: np.ndarray, groups: np.ndarray, size: int) -> np.ndarray:
    """One bin for each of `size` groups, holding all the bins of that group."""
    total = np.zeros(size, BIN)
    np.add.at(total["pairs"], groups, bins["pairs"])
    np.maximum.at(total["example"], groups, bins["example"])
    return total
