"""Time the census against igraph, run it on whole models, and set it beside the paper's tables."""

import json
import sys
import time
from collections import Counter
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from benchmarks.common import EDGE_LISTS, argument_parser, best_times, require, show
from spulviz.analysis.census import census
from spulviz.analysis.reach import verdicts_from
from spulviz.loading import load
from spulviz.network import Network

MODELS = {
    "A. niger (iMA871)": "files/sbml_l3/MODEL1507180047.xml",
    "A. niger (iJB1325)": "files/sbml_l3/iJB1325_ATCC1015.xml.gz",
    "E. coli (iML1515)": "files/sbml_l3/iML1515.xml.gz",
    "H. sapiens (Recon3D)": "files/sbml_l3/Recon3D.xml.gz",
    "M. pneumoniae (iJW145)": "files/sbml_l2/MODEL1301290000.xml",
    "M. genitalium (iPS189)": "files/sbml_l3/MODEL1507180052.xml",
}
UNIVERSE = "files/sbml_l3/bigg_universe.xml.gz"
EDGE_KINDS = ("main", "no-currency", "all")

# From Fekete, Kamphans and Stelzer. Table 1: nodes, edges, reachable from one source, and the most
# paths found (algorithm B with preprocessing) in so many minutes, when 16 GB ran out.
PAPER_TABLE_1 = {
    "A. niger": (2547, 7818, 1488, 1382, 23.6),
    "E. coli": (1895, 5525, 1111, 1021, 35.9),
    "H. sapiens": (2474, 7873, 1614, 1526, 20.5),
}
# Table 2: SP, correct SP, infeasible SP and SPUL, without and with currency metabolites.
PAPER_TABLE_2 = {
    "M. pneumoniae": {"no-currency": (2191, 1288, 903, 1601), "all": (6652, 3929, 2723, 4577)},
    "M. genitalium": {"no-currency": (6793, 2868, 3925, 3061), "all": (36246, 18460, 17786, 22281)},
}


def against_igraph(cases: Path, name: str) -> list[object]:
    try:
        import igraph
    except ImportError:
        sys.exit("This benchmark needs igraph: pip install -e '.[bench]'")

    network = load(cases / name)
    peer = igraph.Graph.TupleList((edge[:2] for edge in network.edges), directed=True).simplify()
    found = census(network, 1).to_dict()
    found["feasible_plus_tie"] = found["feasible"] + found["tie"]
    expected = json.loads((cases / "census.json").read_text())[name]
    plain, one, detailed, two = best_times(
        partial(peer.path_length_hist, directed=True),
        partial(census, network, 1),
        partial(census, network, 1, details=True),
        partial(census, network, 2),
        repeats=21,
    )
    return [
        name,
        "yes" if all(found[key] == value for key, value in expected.items()) else "NO",
        f"{plain:.3f}",
        f"{one:.3f}",
        f"{one / plain:.2f}x",
        f"{detailed / plain:.2f}x",
        f"{one / two:.2f}x",
    ]


def report(cases: Path) -> None:
    header = ["network", "right", "igraph s", "census s", "to igraph", "with details"]
    rows = [against_igraph(cases, name) for name in EDGE_LISTS]
    title = "All pairs on one thread (aims: at most 5x igraph, and a gain of at least 1.6x)"
    show(title, [*header, "gain of 2 threads"], rows)


def whole_models(networks: dict[tuple[str, str], Network]) -> None:
    rows = []
    for (name, kind), network in networks.items():
        start = time.perf_counter()
        counts = census(network, details=True).to_dict()
        seconds = f"{time.perf_counter() - start:.2f}"
        verdicts = [counts[key] for key in ("reachable", "detour", "blocked", "undecided")]
        rows.append([name, kind, len(network.nodes), len(network.edges), *verdicts, seconds])
    header = ["model", "kind", "nodes", "edges", "reachable", "detour", "blocked", "undecided"]
    show("Whole models, with details, on all cores", [*header, "seconds"], rows)


def beside_table_1(networks: dict[tuple[str, str], Network]) -> None:
    rows: list[list[object]] = []
    for organism, (nodes, edges, reachable, found, minutes) in PAPER_TABLE_1.items():
        left = reachable - found
        rows.append(
            [f"{organism} (paper)", nodes, edges, reachable, found, 0, left, f"{minutes} min"]
        )
        for name in (name for name in MODELS if name.startswith(organism)):
            network = networks[name, "main"]
            source = busiest_source(network)
            verdicts = [reach.verdict for reach in verdicts_from(network, source).values()]
            [seconds] = best_times(partial(verdicts_from, network, source))
            reachable = len(verdicts) - verdicts.count("unreachable")
            blocked, left = verdicts.count("blocked"), verdicts.count("undecided")
            sizes = len(network.nodes), len(network.edges), reachable, reachable - blocked - left
            rows.append([name, *sizes, blocked, left, f"{1000 * seconds:.0f} ms"])
    header = ["network", "nodes", "edges", "reachable", "paths", "proved blocked", "open", "time"]
    show("One source, beside the paper's Table 1 (the networks differ)", header, rows)


def busiest_source(network: Network) -> str:
    return Counter(edge.source for edge in network.edges).most_common(1)[0][0]


def beside_table_2(networks: dict[tuple[str, str], Network]) -> None:
    rows: list[list[object]] = []
    for organism, columns in PAPER_TABLE_2.items():
        name = next(name for name in MODELS if name.startswith(organism))
        for kind, printed in columns.items():
            currency = "with" if kind == "all" else "without"
            rows.append([f"{organism} (paper)", currency, *printed])
            rows.append([name, currency, *census(networks[name, kind]).paper_table().values()])
    header = ["network", "currency", "SP", "correct SP", "infeasible SP", "SPUL"]
    show("All pairs, beside the paper's Table 2 (the networks differ)", header, rows)


def universe(cases: Path, kind: str) -> None:
    import resource  # not on Windows

    whole_models({("BiGG universe", kind): load(cases / UNIVERSE, edges=kind)})
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    print(f"Peak memory, reading the file included: {megabytes:,.0f} MB")


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argument_parser(__doc__)
    parser.add_argument(
        "--universe",
        nargs="?",
        const="main",
        choices=EDGE_KINDS,
        help="run only the BiGG universe, with this kind of edges, and print its peak memory",
    )
    options = parser.parse_args(arguments)
    cases = require(options.cases)
    if options.universe:
        universe(cases, options.universe)
        return
    report(cases)
    networks = {
        (name, kind): load(cases / path, edges=kind)
        for name, path in MODELS.items()
        for kind in EDGE_KINDS
    }
    whole_models(networks)
    beside_table_1(networks)
    beside_table_2(networks)


if __name__ == "__main__":
    main()
