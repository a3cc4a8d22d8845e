"""The plain and the exact search on a labelled graph. Knows no files and no chemistry."""


def warm_up() -> None:
    """Compile the kernel, or load it from the cache, so that the first pair does not wait."""
    from spulviz.model import Edge
    from spulviz.search.budget import Budget
    from spulviz.search.graph import build_graph
    from spulviz.search.solver import Solver

    graph, _ = build_graph("ABC", [Edge("A", "B", "1"), Edge("B", "C", "1")])
    Solver(graph, Budget()).pair(0, 2)
