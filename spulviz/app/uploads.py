"""Takes a file from the browser into the library."""

from dataclasses import fields
from pathlib import PureWindowsPath
from urllib.parse import unquote

from flask import Flask, Response, jsonify, request
from werkzeug.exceptions import RequestEntityTooLarge

from spulviz.app.library import file_key
from spulviz.app.reading import read_apart
from spulviz.app.site import Site
from spulviz.drawing.text import clip
from spulviz.errors import AmbiguousColumns, SpulvizError
from spulviz.formats import read_bytes
from spulviz.formats.columns import Columns
from spulviz.formats.limits import MAX_FILE_BYTES
from spulviz.model import Model
from spulviz.network import EdgeOptions

_READ_HERE_BYTES = 100_000
_WAIT_SECONDS = 30.0


def add_upload_route(server: Flask, site: Site) -> None:
    @server.post("/upload")
    def upload() -> Response:
        # A refusal is an answer like any other, and not an error in the browser's console.
        try:
            return jsonify(_receive(site))
        except AmbiguousColumns as error:
            return jsonify(error=str(error), preview=error.preview)
        except SpulvizError as error:
            return jsonify(error=str(error))
        except RequestEntityTooLarge:
            return jsonify(
                error=f"The file is larger than the limit of {MAX_FILE_BYTES // 10**6} MB."
            )


def _receive(site: Site) -> dict[str, object]:
    # Another site's page cannot send this header without a permission that is never given.
    if "X-File-Name" not in request.headers:
        raise SpulvizError("An upload needs the header X-File-Name.")
    name = clip(PureWindowsPath(unquote(request.headers["X-File-Name"])).name, 120) or "file"
    chosen = {field.name: request.args.get(field.name) or None for field in fields(Columns)}
    columns = Columns(**chosen) if any(chosen.values()) else None
    request.max_content_length = MAX_FILE_BYTES
    # Text this short is read in a moment. Anything packed may be large inside.
    if (request.content_length or MAX_FILE_BYTES) <= _READ_HERE_BYTES and _is_text(
        request.get_data()
    ):
        key, model = _keep(site, name, columns, apart=False)
    else:
        with site.workload.place(_WAIT_SECONDS):
            key, model = _keep(site, name, columns, apart=True)
    if not site.library.open(key, EdgeOptions()).network.edges and not any(
        reaction.substrates and reaction.products for reaction in model.reactions.values()
    ):
        raise SpulvizError(f"{name} has no reaction that joins two metabolites.")
    return {"key": key, "name": model.name, "file": name}


def upload_key(data: bytes, name: str, columns: Columns | None) -> str:
    return file_key(data, name.encode(errors="replace"), repr(columns).encode())


def _keep(site: Site, name: str, columns: Columns | None, apart: bool) -> tuple[str, Model]:
    data = request.get_data()
    key = upload_key(data, name, columns)
    read = read_apart if apart else read_bytes
    return key, site.library.add(key, lambda: read(data, name, columns))


def _is_text(data: bytes) -> bool:
    return all(byte >= 32 or byte in b"\t\r\n" for byte in data[:256])
