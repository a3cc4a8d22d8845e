"""The paper's Table 1: the targets that each algorithm finds from one source before it must stop.

The paper stopped when 16 GB were full. Here each algorithm stops at a number of stored paths, or
at the work that goes with it, so every count is the same on every machine.
"""

from benchmarks.common import EDGE_LISTS, argument_parser, require, show
from spulviz.lessons.growth import paper_table
from spulviz.loading import load

GLUCOSE = {
    EDGE_LISTS[0]: ("E. coli edges", "glc__D_c"),
    EDGE_LISTS[1]: ("Ma-Zeng edges", "C00031"),
    "files/sbml_l3/iJB1325_ATCC1015.xml.gz": ("A. niger iJB1325", "DGLC"),
    "files/sbml_l3/iML1515.xml.gz": ("E. coli iML1515", "glc__D_c"),
    "files/sbml_l3/Recon3D.xml.gz": ("H. sapiens Recon3D", "glc__D_c"),
}
"""By file: its title, and the id of the source."""
_SECONDS = 600.0


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--paths", type=int, default=100_000, help="the most paths to store")
    options = parser.parse_args()
    cases, rows = require(options.cases), []
    for file, (title, source) in GLUCOSE.items():
        network = load(cases / file)
        table = paper_table(network, source, options.paths, _SECONDS)
        found = [
            f"{len(run.lengths) - 1:,}"
            + ("" if run.shortage == "memory" else f" ({run.shortage or 'done'})")
            for run in table.runs.values()
        ]
        exact = table.exact_found, table.exact_blocked, table.exact_stored
        rows.append(
            [title, len(network.nodes), len(network.edges), table.reachable, *found, *exact]
        )
    show(
        f"Targets found from glucose with {options.paths:,} stored paths, unless noted otherwise",
        ["network", "nodes", "edges", "reachable", "A", "B", "B-pre", "exact", "blocked", "states"],
        rows,
    )


if __name__ == "__main__":
    main()
