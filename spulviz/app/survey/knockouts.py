"""The knock-outs in a URL, for one network or for two at once."""

import contextlib
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from dash import html

from spulviz.analysis.names import Knockout, find_knockout
from spulviz.app.answer import answer
from spulviz.app.site import Site, Visit
from spulviz.app.view import MOST_VALUES, View
from spulviz.app.widgets import knockout_chip
from spulviz.errors import UnknownName
from spulviz.network import Network


def read_knockouts(
    site: Site, visit: Visit, networks: Sequence[Network], is_complete: bool = True
) -> tuple[tuple[Knockout, ...], tuple[str, ...]]:
    """The knock-outs that any of the networks knows, and the values of `without` to keep.

    An unknown name is reported, or kept while a network is yet to be chosen that may have it.
    """
    found: list[Knockout] = []
    unknown = []
    for text in visit.view.without:
        before = len(found)
        for network in networks:
            with contextlib.suppress(UnknownName):
                found.append(find_knockout(network, text))
        if len(found) == before:
            unknown.append(text)
    if unknown and is_complete:
        # The compare page follows ids across a merge of compartments, and reports the rest.
        rest = View(visit.view.network, visit.view.options, source="", without=tuple(unknown))
        found += answer(site, replace(visit, view=rest)).knockouts
        unknown = []
    knockouts = tuple(dict.fromkeys(found))
    if len(knockouts) > MOST_VALUES:
        visit.problems.append(f"Only the first {MOST_VALUES} knock-outs are used.")
        knockouts = knockouts[:MOST_VALUES]
    return knockouts, (*map(str, knockouts), *unknown)


def known_to(network: Network, knockouts: Sequence[Knockout]) -> tuple[str, ...]:
    ids = {"metabolite": network.model.metabolites, "reaction": network.model.reactions}
    return tuple(str(knockout) for knockout in knockouts if knockout.id in ids[knockout.kind])


def chips(knockouts: Sequence[Knockout], networks: Sequence[Network]) -> list[Any]:
    def name(knockout: Knockout) -> str:
        if knockout.kind == "reaction":
            return knockout.id
        return next(n for n in networks if knockout.id in n.model.metabolites).title(knockout.id)

    buttons = [knockout_chip(knockout, name(knockout)) for knockout in knockouts]
    return ["Without", *buttons] if buttons else []


def chip_holder() -> Any:
    return html.Div(id="knockouts", className="chips")
