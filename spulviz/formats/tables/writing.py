"""Edge tables for spreadsheets: no cell runs as a formula, and every id reads back as it was."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence

from spulviz.formats.tables.headers import is_column_name, known_names
from spulviz.formats.tables.rows import Row
from spulviz.model import Edge

_FORMULA = re.compile(r"[\t\r\n]|\s*[-=+@＝＋－＠]")
_ESCAPE = re.compile(r"_x([0-9A-F]{4}|0[0-9A-F]{5}|10[0-9A-F]{4})_")


def spreadsheet_safe(cell: str) -> str:
    """The cell, behind an apostrophe if a spreadsheet would run it.

    >>> spreadsheet_safe("=1+1"), spreadsheet_safe("pyr_c")
    ("'=1+1", 'pyr_c')
    """
    return f"'{cell}" if _FORMULA.match(cell) else cell


def write_edge_table(
    edges: Iterable[Edge], extra: Mapping[str, Sequence[object]] | None = None
) -> str:
    """TSV with the columns source, target and reaction, then those of `extra` (a value an edge)."""
    import pandas as pd

    table = pd.DataFrame([_protect_row(edge) for edge in edges], columns=Edge._fields, dtype=object)
    for name, values in (extra or {}).items():
        table[_protect(name)] = [_protect(str(value)) for value in values]
    return str(table.to_csv(sep="\t", index=False, lineterminator="\n"))


def unprotect(cell: str) -> str:
    """The id that was written as this cell. Other cells that start with an apostrophe keep it."""
    if not cell.startswith("'"):
        return cell
    text = _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), cell[1:])
    return text if _needs_protection(text) or is_column_name(text) else cell


def _protect_row(edge: Edge) -> list[str]:
    cells = [_protect(cell) for cell in edge]
    if known_names(Row(0, cells)):  # it would start another table
        return [_escaped(cell) if is_column_name(cell) else _protect(cell) for cell in edge]
    return cells


def _needs_protection(text: str) -> bool:
    return bool(
        _FORMULA.match(text)
        or text.startswith(("'", "#", ":", "```"))
        or text != text.strip()
        or not text.isprintable()
        or not unicodedata.is_normalized("NFC", text)
    )


def _protect(text: str) -> str:
    return _escaped(text) if _needs_protection(text) else text


def _escaped(text: str) -> str:
    """Behind an apostrophe, with Excel's `_x0009_` for what reading would trim or change."""
    composed = unicodedata.is_normalized("NFC", text)
    characters = ["'"]
    for index, character in enumerate(text):
        plain = character.isprintable() and (composed or character.isascii())
        last = index == len(text) - 1
        if not plain or text.startswith("_x", index) or (last and character in " '"):
            code = ord(character)
            character = f"_x{code:04X}_" if code <= 0xFFFF else f"_x{code:06X}_"
        characters.append(character)
    return "".join(characters)
