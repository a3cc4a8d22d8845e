"""What a list of knock-outs takes from a network."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from spulviz.analysis.names import Knockout, find_knockout
from spulviz.errors import UnknownName
from spulviz.model import Edge
from spulviz.network import Network


class Removed(NamedTuple):
    reactions: frozenset[str] = frozenset()
    metabolites: frozenset[str] = frozenset()

    @classmethod
    def by(cls, knockouts: Iterable[Knockout]) -> "Removed":
        items = list(knockouts)
        return cls(
            frozenset(item.id for item in items if item.kind == "reaction"),
            frozenset(item.id for item in items if item.kind == "metabolite"),
        )

    def takes(self, edge: Edge) -> bool:
        return edge.reaction in self.reactions or not self.metabolites.isdisjoint(edge[:2])

    def rest_of(self, network: Network) -> Network:
        if not any(self):
            return network
        return replace(network, edges=tuple(e for e in network.edges if not self.takes(e)))


def find_removed(without: Iterable[str] | None, *networks: Network) -> Removed:
    """Each name must occur in at least one of the networks."""
    found = []
    for name in without or ():
        errors = []
        for network in networks:
            try:
                found.append(find_knockout(network, name))
            except UnknownName as error:
                errors.append(error)
        if len(errors) == len(networks):
            raise errors[0]
    return Removed.by(found)


def knocked_out(without: Iterable[str] | None, *networks: Network) -> list[Network]:
    """The networks without the edges of those reactions and metabolites."""
    return list(map(find_removed(without, *networks).rest_of, networks))
