"""A comparison as a file, in the format that an extension names."""

import json

from spulviz.analysis.knockouts import Removed
from spulviz.analysis.results import Comparison
from spulviz.errors import OptionError
from spulviz.formats.writers import format_of
from spulviz.network import Network
from spulviz.report.figure import comparison_figure
from spulviz.report.graphs import graph_text
from spulviz.report.steps import steps_csv

OF_COMPARISON = ("svg", "png", "csv", "json")
"""Any other extension is for the network, which needs no comparison."""


def export(
    network: Network, result: Comparison | None, extension: str, removed: Removed, pick: int = 1
) -> bytes:
    """`pick` is the rank of the alternative that a figure or a network shows."""
    if extension not in OF_COMPARISON:
        marked = result and result.showing(pick)
        text = graph_text(removed.rest_of(network), format_of(f"network.{extension}"), marked)
        return text.encode(errors="replace")
    if result is None:
        raise OptionError("Choose a source and a target first.")
    if extension == "json":
        return (json.dumps(result.to_dict(), indent=2) + "\n").encode()
    if extension == "csv":  # with a byte-order mark, or Excel misreads the arrows
        return steps_csv(network, result).encode("utf-8-sig", "replace")
    return comparison_figure(network, result, extension, removed, pick)
