"""Reactions that are a modeller's bookkeeping rather than chemistry."""

import re
from collections.abc import Mapping

from spulviz.chemistry.cache import per_model
from spulviz.model import Model, Reaction

EXCHANGE = "exchange, sink or demand"
BIOMASS = "biomass or lumped"

_BY_SBO = {
    "SBO:0000627": EXCHANGE,
    "SBO:0000628": EXCHANGE,
    "SBO:0000632": EXCHANGE,
    "SBO:0000629": BIOMASS,
}


@per_model
def pseudo_reactions(model: Model) -> Mapping[str, str]:
    """The kind of each pseudo-reaction, by reaction id."""
    return {r.id: kind for r in model.reactions.values() if (kind := _kind(r))}


def _kind(reaction: Reaction) -> str | None:
    if not reaction.pairs and not (reaction.substrates and reaction.products):
        return EXCHANGE
    if re.search("biomass|pseudoreaction", f"{reaction.id} {reaction.name}", re.IGNORECASE):
        return BIOMASS
    return _BY_SBO.get(reaction.sbo)
