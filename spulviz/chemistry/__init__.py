"""Which edges a reaction gives. docs/main-pairs.md explains the method."""

from spulviz.chemistry.build import build_network, currency_in_force
from spulviz.chemistry.currency import recognised_currency
from spulviz.chemistry.identity import compounds, merged_ids
from spulviz.chemistry.species import skeleton_carbons

__all__ = [
    "build_network",
    "compounds",
    "currency_in_force",
    "merged_ids",
    "recognised_currency",
    "skeleton_carbons",
]
