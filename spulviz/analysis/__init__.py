"""Questions put to the search: one pair, one source, all pairs, two networks."""
