"""Tables whose columns are not where their header says, as R and Cytoscape export them."""

from dataclasses import replace

from spulviz.formats.tables.equations import try_equation
from spulviz.formats.tables.headers import find, key
from spulviz.formats.tables.rows import Row, Table


def with_row_names(table: Table) -> Table:
    """R numbers the rows in a first column that has no cell in the header."""
    header, rows = table.header, table.sample()
    if header is None or not all(row[0].isdecimal() for row in rows):
        return table
    if max(len(row.cells) for row in rows) != len(header.cells) + 1:
        return table
    if (equation := find(header, "equation")) is not None:
        shifted = any(try_equation(row[equation + 1]) for row in rows) and not any(
            try_equation(row[equation]) for row in rows
        )
    else:
        # The numbers could also be nodes, or the ids of the edges.
        shifted = (
            len({row[0] for row in rows}) == len(rows)
            and find(header, "reaction", "id", "label") != 0
            and not any(row[1].isdecimal() for row in rows)
            and 2 * sum(len(row.cells) > len(header.cells) for row in rows) > len(rows)
        )
    return replace(table, header=replace(header, cells=["", *header.cells])) if shifted else table


def with_ends_from_names(rows: list[Row]) -> list[Row]:
    """Cytoscape's edge table has its ends only in a name: `source (interaction) target`."""
    titles = [key(cell) for cell in rows[0].cells] if len(rows) > 1 else []
    name = next((titles.index(t) for t in ("sharedname", "name") if t in titles), None)
    if name is None or "interaction" not in titles or find(rows[0], "source") is not None:
        return rows
    label = titles.index("interaction")
    ends = [row[name].split(f" ({row[label]}) ") for row in rows[1:]]
    if not all(len(pair) == 2 for pair in ends):
        return rows
    return [
        replace(row, cells=[*pair, *row.cells])
        for row, pair in zip(rows, [["source", "target"], *ends], strict=True)
    ]
