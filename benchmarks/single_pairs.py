"""Time `compare` against the integer program alone, on the reference pairs."""

import csv
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from statistics import median

from benchmarks.common import EDGE_LISTS, argument_parser, best_times, require, show
from spulviz.analysis.comparison import compare
from spulviz.loading import load
from spulviz.search.budget import Budget
from spulviz.search.graph import graph_of
from spulviz.search.program import solve_program


def measure(cases: Path, name: str) -> list[object]:
    network = load(cases / name)
    graph, names = graph_of(network)
    with (cases / "pairs.tsv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t") if row["network"] == name]
    ours, theirs, right, blocked = [], [], 0, 0
    for row in rows:
        ends = row["source"], row["target"]
        result = compare(network, *ends)
        length = str(result.spul.length) if result.spul else ""
        right += result.verdict in row["verdict"].split(" or ") and length == row["spul_length"]
        blocked += result.verdict == row["verdict"] == "blocked"
        numbers = [names.node_number[end] for end in ends]
        ours += best_times(partial(compare, network, *ends), repeats=3)
        theirs += best_times(partial(solve_program, graph, *numbers, Budget()), repeats=1)
    return [
        name,
        f"{right}/{len(rows)}",
        f"{blocked}/{sum(row['verdict'] == 'blocked' for row in rows)}",
        f"{1000 * median(ours):.2f}",
        f"{1000 * max(ours):.2f}",
        f"{1000 * median(theirs):.0f}",
        f"{median(slow / fast for slow, fast in zip(theirs, ours, strict=True)):.0f}x",
    ]


def report(cases: Path) -> None:
    header = ["network", "right", "blocked answered", "median ms", "slowest ms"]
    header += ["integer program, median ms", "median speed-up"]
    rows = [measure(cases, name) for name in EDGE_LISTS]
    show("Single pairs (aim: a median speed-up of at least 100x)", header, rows)


def main(arguments: Sequence[str] | None = None) -> None:
    report(require(argument_parser(__doc__).parse_args(arguments).cases))


if __name__ == "__main__":
    main()
