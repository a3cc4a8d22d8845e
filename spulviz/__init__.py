"""Why a shortest path through metabolism can be wrong."""
