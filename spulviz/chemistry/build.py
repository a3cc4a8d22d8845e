"""From a model's reactions to the labelled graph."""

from spulviz.chemistry.currency import recognised_currency
from spulviz.chemistry.identity import merged_ids
from spulviz.chemistry.merging import merged_model, merged_pairs
from spulviz.chemistry.pseudo import pseudo_reactions
from spulviz.model import Direction, Edge, Model
from spulviz.network import EdgeKind, EdgeOptions, Network


def build_network(model: Model, options: EdgeOptions = EdgeOptions()) -> Network:  # noqa: B008
    """The graph to search."""
    shown = merged_model(model) if options.merge_compartments else model
    if shown.edges is not None:
        return Network(shown, shown.edges, options, {}, model.notes)
    keys = merged_ids(model)
    pseudo = pseudo_reactions(model)
    currency = (recognised_currency(model) - options.drop_currency) | options.add_currency
    if options.kind == EdgeKind.ALL:
        currency = frozenset()
    edges, rules = [], {}
    for r in model.reactions.values():
        if r.id in pseudo:
            continue
        pairs = tuple(
            (s, p)
            for s, _ in r.substrates
            for p, _ in r.products
            if s != p and keys[s] not in currency and keys[p] not in currency
        )
        if r.pairs is not None and options.kind == EdgeKind.MAIN:
            pairs = r.pairs
        if options.merge_compartments:
            pairs = merged_pairs(pairs, keys)
        rules[r.id] = "every substrate to every product"
        if r.direction in (Direction.FORWARD, Direction.BOTH):
            edges += [Edge(s, p, r.id) for s, p in pairs]
        if r.direction in (Direction.BACKWARD, Direction.BOTH):
            edges += [Edge(p, s, r.id) for s, p in pairs]
    return Network(shown, tuple(edges), options, rules, model.notes)
