"""Read any supported file into a Model. The content decides the format, not the name."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from spulviz.errors import FileError
from spulviz.formats import limits, packing, sbml
from spulviz.formats.columns import Columns
from spulviz.formats.source import Source
from spulviz.model import Model

__all__ = ["Columns", "read_bytes", "read_file"]


def _read_workbook(source: Source) -> Model:
    from spulviz.formats.tables import read_workbook

    return read_workbook(source.data, source.name, source.columns)


def _read_text_table(source: Source) -> Model:
    from spulviz.formats.tables import read_text_table

    return read_text_table(source.text, source.name, source.columns)


READERS: tuple[tuple[Callable[[Source], bool], Callable[[Source], Model]], ...] = (
    (lambda s: s.data.startswith(b"\xd0\xcf\x11\xe0") or packing.is_xlsx(s.data), _read_workbook),
    (lambda s: s.xml_root == "sbml", sbml.read_sbml),
    (lambda s: True, _read_text_table),
)
"""How to recognise a format, and its reader. The first row that fits is taken."""


def read_file(path: str | os.PathLike[str], columns: Columns | None = None) -> Model:
    path = Path(path)
    try:
        with path.open("rb") as file:
            limits.check_file_bytes(os.fstat(file.fileno()).st_size)
            data = file.read(limits.MAX_FILE_BYTES + 1)
    except OSError as error:
        raise FileError(f"Cannot open {path}: {error.strerror}.") from None
    return read_bytes(data, path.name, columns)


def read_bytes(data: bytes, name: str, columns: Columns | None = None) -> Model:
    limits.check_file_bytes(len(data))
    data, name, notes = packing.unpack(data, name)
    source = Source(data, name, columns, notes)
    model = next(read for fits, read in READERS if fits(source))(source)
    return replace(model, notes=(*source.notes, *model.notes))
