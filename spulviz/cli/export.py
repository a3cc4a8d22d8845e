"""`spulviz export`."""

from typing import Annotated

from typer import Argument

from spulviz.cli import files, terminal
from spulviz.cli.options import Json, NetworkName, Reading, Without, mention_notes


def export(
    reading: Reading,
    name: NetworkName,
    out: Annotated[
        str, Argument(metavar="OUT", help="Ends in .tsv, .cyjs, .graphml, .sif or .net (Pajek).")
    ],
    without: Without = None,
    json: Json = False,
) -> None:
    """Write the searched graph, in the format of OUT's extension."""
    from spulviz.analysis.knockouts import knocked_out
    from spulviz.formats.writers import EXTENSIONS, format_of
    from spulviz.report.graphs import graph_text

    [file] = files.outputs([out], EXTENSIONS, name)
    [network] = knocked_out(without, reading.load(name))
    with terminal.working(f"Writing {file.name}"):
        files.save(file, graph_text(network, format_of(file)).encode(errors="replace"))
    nodes, edges = len(network.nodes), len(network.edges)
    if json:
        result = {"file": str(file), "format": format_of(file), "nodes": nodes, "edges": edges}
        terminal.write(terminal.as_json(result))
    else:
        terminal.say(f"Wrote {nodes:,} nodes and {edges:,} edges to {file}.")
        mention_notes(name, network)
