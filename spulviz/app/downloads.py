"""The current view as a file: a figure, the steps, the result or the network."""

import json
import re
from io import BytesIO
from pathlib import Path
from typing import Any

from dash import html
from flask import Flask, Response, abort, request, send_file

from spulviz.app.answer import Answer, answer
from spulviz.app.shell import attributes
from spulviz.app.site import Site
from spulviz.app.view import Parameters
from spulviz.errors import SpulvizError
from spulviz.formats.writers import format_of
from spulviz.report.figure import comparison_figure
from spulviz.report.graphs import graph_text
from spulviz.report.steps import steps_csv

_OF_COMPARISON = {
    "svg": "Figure (SVG)",
    "png": "Figure (PNG)",
    "csv": "Steps (CSV)",
    "json": "Result (JSON)",
}
_OF_NETWORK = {
    "cyjs": "Network (Cytoscape JSON)",
    "graphml": "Network (GraphML)",
    "sif": "Network (SIF)",
    "net": "Network (Pajek)",
    "tsv": "Network (TSV)",
}


def download_menu() -> Any:
    items = [
        html.Button(
            label,
            className="needs-pair" if extension in _OF_COMPARISON else "",
            **attributes({"data-download": f"download/{extension}"}),
        )
        for extension, label in (_OF_COMPARISON | _OF_NETWORK).items()
    ]
    return html.Details([html.Summary("Export"), html.Div(items)], id="export", className="menu")


def add_download_route(server: Flask, site: Site) -> None:
    @server.get("/download/<extension>")
    def download(extension: str) -> Response:
        if extension not in _OF_COMPARISON | _OF_NETWORK:
            abort(404)
        try:
            visit = site.visit(Parameters(request.query_string.decode(errors="replace")))
            found = answer(site, visit)
            if visit.problems:  # never a file of something else than was asked for
                raise SpulvizError(visit.problems[0])
            content = site.workload.run(lambda: _content(found, extension))
        except SpulvizError as error:
            return Response(str(error), 400, mimetype="text/plain")
        ends = [found.view.source, found.view.target] if extension in _OF_COMPARISON else []
        return attachment(content, [found.network.model.name, *ends], extension)


def attachment(content: bytes, name_parts: list[Any], extension: str) -> Response:
    """A download whose name keeps only the harmless characters of a user's names."""
    stem = re.sub(r"[^A-Za-z0-9_]+", "-", " ".join(map(str, name_parts)))[:100].strip("-")
    name = f"{stem or 'network'}.{extension}"
    return send_file(BytesIO(content), as_attachment=True, download_name=name)


def _content(found: Answer, extension: str) -> bytes:
    result = found.shown
    if extension in _OF_NETWORK:
        return graph_text(found.network, format_of(Path(f"network.{extension}")), result).encode()
    if result is None or found.result is None:
        raise SpulvizError("Choose a source and a target first.")
    if extension == "json":
        return json.dumps(found.result.to_dict(), indent=2).encode()
    if extension == "csv":  # with a byte-order mark, or Excel misreads the arrows
        return steps_csv(found.network, found.result).encode("utf-8-sig")
    return comparison_figure(found.network, found.result, extension, found.subject())
