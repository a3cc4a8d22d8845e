"""What a table's columns hold: by the user's word, by their names or by their content."""

import re
from dataclasses import dataclass, field, replace
from itertools import combinations

from spulviz.formats.columns import Columns
from spulviz.formats.tables.directions import DirectionColumns
from spulviz.formats.tables.equations import Equation, arrow_direction, try_equation
from spulviz.formats.tables.headers import find, is_column_name, key
from spulviz.formats.tables.rows import Row, Table, number

_NOT_A_NAME = re.compile(
    r"""^[-+*/\\$<>.,:;"{]|^[\d.]+$|[;:,{("]$|==|!=|&&|\|\||//|::|\(\)|\(["']|[a-z]\.[a-z_]{2}"""
    r"|\b(?:the|is|are|was|we|you|then|if|this|that|def|return|var|let|const|import|int|self)\s"
    r"|[a-z][.?!] [A-Z]| [-*/] |^[a-z_.]+\([^)]*, "
)
_ALSO_IN_CODE = ("=", "==", "===", "<", ">", "<=", "<>", "<-")


@dataclass(frozen=True)
class Layout:
    """A table of reactions if it has an equation or `sides`, otherwise a table of edges."""

    table: Table
    reaction: int | None = None
    source: int | None = None
    target: int | None = None
    equation: int | None = None
    sides: bool = False
    """Whether `source` and `target` hold the two sides of an equation."""
    in_words: int | None = None
    """A second equation, which has names where the first has ids."""
    directions: DirectionColumns = field(default_factory=DirectionColumns)
    pairs: range | None = None
    remarks: tuple[str, ...] = ()

    @property
    def has_equations(self) -> bool:
        return self.sides or self.equation is not None


def find_layout(table: Table) -> Layout | None:
    """The layout that names or equations show beyond doubt."""
    header = table.header
    source, target = find(header, "source"), find(header, "target")
    if source is not None and target is not None and not _describe_equations(table, source, target):
        return _edge_layout(table, source, target)
    if equations := _equation_columns(table):
        return _equation_layout(table, equations)
    source, target = find(header, "left", "source"), find(header, "right", "target")
    if source is not None and target is not None:
        return _ends_layout(table, source, target)
    for column, cells in enumerate(table.columns()[1:-1], 1):
        if 2 * len(cells) > len(table.sample()) and all(map(arrow_direction, cells[1:] or cells)):
            table = _below_header(table, next(r for r in table.rows if arrow_direction(r[column])))
            return _sides_layout(table, column - 1, column + 1)
    return None


def chosen_layout(table: Table, columns: Columns) -> Layout | None:
    """The layout with the user's columns; None if the table lacks one of them."""
    wishes = {role: wish.strip() for role, wish in vars(columns).items() if wish}
    names = {wish.casefold() for wish in wishes.values() if not wish.isdecimal()}
    if names and table.header is None:
        for index, row in enumerate(table.rows[:50]):
            if names <= {cell.casefold() for cell in row.cells}:
                table = Table(row, table.rows[index + 1 :], table.comments)
                break
    found = {role: _column(table, wish) for role, wish in wishes.items()}
    if None in found.values() or not table.rows:
        return None
    source = found.get("source", find(table.header, "source", "left", but=found.values()))
    target = found.get("target", find(table.header, "target", "right", but=found.values()))
    layout: Layout | None = None
    if (equation := found.get("equation")) is not None:
        others = [column for column in _equation_columns(table) if column != equation]
        layout = _equation_layout(table, [equation, *others])
    elif not found.keys() & {"source", "target"}:
        layout = find_layout(table) or guess_edge_layout(table)
    elif source is not None and target is not None and source != target:
        table = _without_title(table, source, target)
        if table.header is None and _starts_with_header(table, source, target):
            table = Table(table.rows[0], table.rows[1:], table.comments)
        layout = _ends_layout(table, source, target)
    if layout and "reaction" in found:
        layout = replace(layout, reaction=found["reaction"], remarks=())
    return layout


def guess_edge_layout(table: Table) -> Layout | None:
    """Without a header, sources and targets are the two columns that share their values."""
    columns = table.columns()
    filled = [i for i, cells in enumerate(columns) if 2 * len(cells) > len(table.sample())]
    if table.header or not 2 <= len(filled) <= 6:
        return None
    table = _without_title(table, *filled[:2])
    rows = table.rows
    values = {i: {row[i] for row in rows} - {""} for i in filled}
    usable = [i for i in filled if _could_be_ids(columns[i])]
    shares = sorted(
        (len(values[a] & values[b]) / max(1, min(len(values[a]), len(values[b]))), a, b)
        for a, b in combinations(usable, 2)
        if 2 * sum(row[a] == row[b] for row in rows) < len(rows)
    )
    if not shares or shares[-1][0] < 0.25 or (shares[1:] and 2 * shares[-2][0] > shares[-1][0]):
        return None
    _, source, target = shares[-1]
    others = [i for i in filled if i not in (source, target)]
    labels = [i for i in others if i in usable]
    numeric = all(number(value) is not None for value in values[source])
    if (
        len(labels) > 1
        or (numeric and len(labels) < len(others))
        or any(values[i] <= {"0", "1"} for i in labels)
        or _starts_with_header(table, source, target)
        or 10 * sum(len(row.cells) != filled[-1] + 1 for row in rows) > len(rows) + 5
    ):
        return None
    remark = f"The table has no header: column {source + 1} was read as the source, "
    remark += f"{target + 1} as the target" + "".join(f", {i + 1} as the reaction" for i in labels)
    return Layout(table, labels[0] if labels else None, source, target, remarks=(remark + ".",))


def _describe_equations(table: Table, source: int, target: int) -> bool:
    """Beside equations, `source` may be a database. Nodes would be targets too, or be many."""
    if find(table.header, "equation") not in _equation_columns(table):
        return False
    sources, targets = ({row[end] for row in table.rows} for end in (source, target))
    return len(table.rows) > len(sources) + len(targets) - 1 and not sources & targets


def _column(table: Table, wish: str) -> int | None:
    cells = [cell.casefold() for cell in table.header.cells] if table.header else []
    if wish.casefold() in cells:
        return cells.index(wish.casefold())
    width = max(len(cells), len(table.columns()))
    return int(wish) - 1 if wish.isdecimal() and len(wish) < 9 and 0 < int(wish) <= width else None


def _could_be_ids(cells: list[str]) -> bool:
    odd = sum(not cell.isdigit() and bool(_NOT_A_NAME.search(cell[:200])) for cell in cells)
    return 10 * odd <= len(cells)


def _without_title(table: Table, *columns: int) -> Table:
    start = next((i for i, row in enumerate(table.rows) if all(row[c] for c in columns)), 0)
    return table if table.header else replace(table, rows=table.rows[start:])


def _starts_with_header(table: Table, source: int, target: int) -> bool:
    """Whether the first row is made of words that are no nodes."""
    first, rest = table.rows[0], table.rows[1:]
    ends = (first[source], first[target])
    if not rest or any(row[source] in ends or row[target] in ends for row in rest):
        return False
    words = all(
        re.fullmatch(r"[^\W\d][\w .-]{2,}", end) and not re.search(r"\d\d", end) for end in ends
    )
    shapes = [{_shape(row[column]) for row in rest} for column in range(len(first.cells))]
    unlike = any(_shape(cell) not in shape for cell, shape in zip(first.cells, shapes, strict=True))
    return (
        unlike or (words and not re.search(r"_[a-z]$", ends[0])) or any(map(is_column_name, ends))
    )


def _shape(cell: str) -> tuple[bool, bool]:
    return cell.isdigit(), bool(re.search(r"\d\d", cell))


def _edge_layout(table: Table, source: int, target: int) -> Layout:
    titles = [key(cell) for cell in table.header.cells] if table.header else []
    directions = DirectionColumns.named_in(table.header)
    kind = titles.index("type") if "type" in titles else None
    if directions.flag is None and table.rows[0][kind].lower() in ("directed", "undirected"):
        directions = replace(directions, flag=kind)  # as Gephi writes it
    columns = table.columns()
    used = {source, target, directions.flag, directions.lower, directions.upper}
    spare = [i for i, cells in enumerate(columns) if cells and i not in used]
    others = set(range(len(titles))) - set(spare)
    label = find(table.header, "reaction", "label", "id", "name", but=others)
    remarks: tuple[str, ...] = ()
    if label is None and spare:
        unknown = [
            i
            for i in spare
            if titles[i : i + 1] not in ([], [""], ["unnamed0"])
            and not is_column_name(titles[i])
            and _could_be_ids(columns[i])
        ]
        apt = [i for i in unknown if re.search("reaction|rxn", titles[i])] or unknown
        label = apt[0] if len(apt) == 1 else None
        read = "No column was" if label is None else f"Column {label + 1} was"
        remarks = (f"{read} read as the reaction. To name another, use --reaction-column.",)
    return Layout(table, label, source, target, directions=directions, remarks=remarks)


def _ends_layout(table: Table, source: int, target: int) -> Layout:
    """Columns of substrates and products hold either one each, or whole sides."""
    if any(" + " in row[end] or "; " in row[end] for row in table.rows for end in (source, target)):
        return _sides_layout(table, source, target)
    plural = table.header and key(table.header[source]) in ("substrates", "reactants", "educts")
    return (_sides_layout if plural else _edge_layout)(table, source, target)


def _sides_layout(table: Table, source: int, target: int) -> Layout:
    directions = DirectionColumns.named_in(table.header)
    reaction = _id_column(table, [source, source + 1, target], source)
    return Layout(table, reaction, source, target, sides=True, directions=directions)


def _is_chemical(equation: Equation) -> bool:
    """Prose and program code have arrows and equals signs too."""
    terms = equation.terms
    return bool(terms) and not any(
        len(term) > 400 or term.count(" ") > 12 or (_NOT_A_NAME.search(term) and not term.isdigit())
        for term in terms
    )


def _equations_in(cells: list[str], named: bool) -> list[Equation]:
    """A column's equations, if it is a column of equations. An apt name lowers the bar."""
    parsed = [equation for cell in cells if (equation := try_equation(cell))]
    equations = [equation for equation in parsed if _is_chemical(equation)]
    if named:
        return equations if 5 * len(equations) >= len(cells) else []
    if 10 * sum(cell.endswith("{") or cell == "}" for cell in cells) > len(cells):
        return []
    if all(equation.arrow in _ALSO_IN_CODE for equation in equations):
        # As in `key = value`, `p < 0.05` or `x <- y + 1`.
        equations = [e for e in equations if not any(map(str.isdigit, e.terms))]
        chemical = any(len(e.terms) > 2 or e.arrow == "<-" for e in equations)
        if not chemical or len(equations) < max(0.9 * len(parsed), 0.6 * len(cells)):
            return []
    two_sided = any(equation.substrates and equation.products for equation in equations)
    return equations if two_sided and 2 * len(equations) >= len(cells) else []


def _equation_columns(table: Table) -> list[int]:
    """The columns of equations, the one to read first."""
    ranked = []
    for column, cells in enumerate(table.columns()):
        title = table.header[column] if table.header else "".join(filter(is_column_name, cells[:3]))
        title = key(title)
        named = bool(re.search("equation|formula|reaction|rxn|stoich|definition", title))
        if (named or 4 * len(cells) >= len(table.sample())) and (
            equations := _equations_in(cells, named)
        ):
            terms = [term for equation in equations for term in equation.terms]
            spaced = 50 * sum(" " in term for term in terms) > len(terms)
            wordy = bool(re.search("definition|name|description", title))
            # ModelSEED's `code` lacks protons and directions.
            rank = (title == "code", wordy, spaced, "equation" not in title, column)
            ranked.append((len(equations), rank))
    most = max((count for count, _ in ranked), default=0)
    return [rank[-1] for _, rank in sorted((count < 0.8 * most, rank) for count, rank in ranked)]


def _equation_layout(table: Table, equations: list[int]) -> Layout:
    equation = equations[0]
    first = next((row for row in table.rows if try_equation(row[equation])), table.rows[0])
    table = _below_header(table, first)
    header = table.header
    in_words = next((i for i in equations[1:] if not header or key(header[i]) != "code"), None)
    directions = DirectionColumns.named_in(header)
    remarks: tuple[str, ...] = ()
    if header is None and (lower := _unnamed_bounds(table, equation)) is not None:
        directions = DirectionColumns(lower, lower + 1)
        remarks = (f"Columns {lower + 1} and {lower + 2} were read as lower and upper bounds.",)
    reaction = _id_column(table, equations, equation)
    return Layout(
        table, reaction, None, None, equation, False, in_words, directions, remarks=remarks
    )


def _below_header(table: Table, first: Row) -> Table:
    """Take the widest row above the first equation as the header, whatever its names."""
    above = [row for row in table.rows[:50] if row.number < first.number]
    if table.header or not above:
        return table
    header = max(reversed(above), key=lambda row: len(row.filled))
    if 2 * len(header.filled) <= len(first.filled) or re.search(r" \+ |->|=", header.text):
        return table
    if len(header.filled) == 1 and not is_column_name(header.text):
        return table
    return Table(header, [row for row in table.rows if row.number > header.number], table.comments)


def _unnamed_bounds(table: Table, equation: int) -> int | None:
    rows = [row for row in table.sample() if row[equation]]
    for column in range(equation + 1, min(len(table.columns()) - 1, equation + 10)):
        pairs = [(number(row[column]), number(row[column + 1])) for row in rows]
        bounds = [(a, b) for a, b in pairs if a is not None and b is not None and a <= b]
        if rows and len(bounds) == len(rows) < 2 * sum(a <= 0 and b >= 100 for a, b in bounds):
            return column
    return None


def _id_column(table: Table, taken: list[int], before: int) -> int | None:
    columns = table.columns()
    size = len(columns[before]) if before < len(columns) else 0
    full = [i for i, cells in enumerate(columns) if cells and 2 * len(cells) >= size]
    empty = [i for i in range(len(table.header.cells) if table.header else 0) if i not in full]
    named = [find(table.header, role, but=taken + empty) for role in ("reaction", "id")]
    unique = [
        i
        for i in full
        if i not in taken
        and len(set(columns[i])) >= 0.8 * len(columns[i])
        and 5 * sum(" " in cell for cell in columns[i]) <= len(columns[i])
    ]
    if found := [i for i in named if i is not None]:
        return min(found, key=lambda i: (i not in unique, i))
    leading = [i for i in unique if i < before]
    if leading:  # a count of rows is the id only if nothing better follows
        return min(leading, key=lambda i: all(cell.isdigit() for cell in columns[i]))
    if table.header:
        return find(table.header, "name", but=[i for i in range(len(columns)) if i not in unique])
    return next(
        (
            i
            for i in unique
            if all(re.match(r"[A-Za-z]", c) for c in columns[i]) and len(columns[i]) > 2
        ),
        None,
    )
