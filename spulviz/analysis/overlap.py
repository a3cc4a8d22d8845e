"""Whether two networks speak of the same things by the same ids."""

from itertools import islice

from spulviz.analysis.setting import check_networks
from spulviz.errors import SpulvizError
from spulviz.network import Network


class NoSharedIds(SpulvizError):
    """Two networks have no metabolite id in common, so one says nothing about the other."""


def check_overlap(one: Network, other: Network) -> tuple[str, ...]:
    """Refuse networks that share no metabolite. Returns warnings about a poor match."""
    check_networks(one, other)
    first, second = one.model, other.model
    shared = len(first.metabolites.keys() & second.metabolites.keys())
    if not shared:
        ours, theirs = (", ".join(islice(m.metabolites, 3)) or "none" for m in (first, second))
        raise NoSharedIds(
            f"The two networks share no ids: the metabolites of {first.name} are called {ours}, "
            f"and so on, and those of {second.name} {theirs}. Both must take their ids from the "
            "same database, with the same compartment suffixes."
        )
    notes = []
    smaller = min(len(first.metabolites), len(second.metabolites))
    if shared < smaller / 2:
        notes.append(
            f"Only {shared:,} of the smaller network's {smaller:,} metabolite ids occur in both."
        )
    if first.reactions.keys().isdisjoint(second.reactions):
        notes.append(
            "The two networks share no reaction ids. "
            "A reaction that has a different id in each counts as two reactions."
        )
    return tuple(notes)
