"""Joins a header with the row of groups above it, or the rows of units and sub-headings below it."""

import collections
from typing import NamedTuple

from fishcore.tables.cells.grid import Line
from fishcore.tables.names import is_unit
from fishcore.tables.numbers import BLANKS, is_number, is_text, is_value
from fishcore.tables.rows.header import names_on, starts_with_hash
from fishcore.tables.rows.shape import Shape

_MOST_ROWS_BELOW = 3


class Heading(NamedTuple):
    """What stands over one column."""

    name: str
    below: str = ""  # its unit or description
    above: str = ""  # the group that it seems to belong to


class HeaderRows(NamedTuple):
    """The header, with the lines that belong to it."""

    above: Line | None
    header: Line
    below: list[Line]


def _is_units_row(line: Line, header: Line, shape: Shape) -> bool:
    """`cm,fish,fish` or `-,-`: words where values should be. `East,x,x` is a damaged row."""
    if shape.values(line) or starts_with_hash(line):
        return False
    if len(line.cells) > 1 and set(line.cells) <= {"", "-"}:
        return True
    labels = [cell for column, cell in enumerate(line.cells) if column not in shape.value_columns]
    is_sub_heading = len(set(shape.texts(line))) > 1 and _has_gaps(header, line)
    is_plain = all(is_unit(cell) or cell in header.cells or shape.is_known(cell) for cell in labels)
    return bool(shape.texts(line)) and (is_plain or is_sub_heading)


def _has_gaps(upper: Line, lower: Line) -> bool:
    """Whether the upper row is empty over a cell of the lower, as it is beside a merged cell."""
    return any(cell and not upper.cell(column) for column, cell in enumerate(lower.cells) if column)


def _is_row_of_sizes(line: Line, header: Line, shape: Shape) -> bool:
    """`,80,100` under `Length,Mesh size,`."""
    corner = line.cell(shape.value_columns[0])
    return (corner in (*BLANKS, header.cell(shape.value_columns[0])) or is_unit(corner)) and (
        _has_gaps(header, line) and not is_value(corner)
    )


def _is_row_of_groups(line: Line, header: Line) -> bool:
    """`,Codend,,Cover,` just above the header. A title, or `Vessel:,Anna`, is not."""
    filled = [cell for cell in line.cells if cell]
    return (
        line.number == header.number - 1
        and not starts_with_hash(line)
        and line.width > 1
        and not any(cell.endswith(":") or is_number(cell) for cell in filled)
    )


def header_rows(lines: list[Line], index: int, shape: Shape) -> HeaderRows:
    """The header at this index, and its neighbours that are part of it."""
    header = lines[index]
    below: list[Line] = []
    for line in lines[index + 1 : index + 1 + _MOST_ROWS_BELOW]:
        if not (_is_units_row(line, header, shape) or (not below and _is_row_of_sizes(line, header, shape))):
            break
        below.append(line)
    has_groups = index > 0 and not shape.grid.is_spaced and _is_row_of_groups(lines[index - 1], header)
    return HeaderRows(lines[index - 1] if has_groups else None, header, below)


def _spread(line: Line, cells: list[str], shape: Shape) -> list[str]:
    """Each cell copied right over the empty ones that it spans. Only a worksheet records how far that is."""
    spread = list(cells)
    spans = [merge.columns for merge in shape.grid.merges if line.number in merge.lines]
    for column in range(1, len(cells)):
        if not cells[column] and (not spans or any(column in span[1:] for span in spans)):
            spread[column] = spread[column - 1]
    return spread


def _joined(*parts: str) -> str:
    return " ".join(dict.fromkeys(" ".join(part.split()) for part in parts if part not in BLANKS))


def headings(rows: HeaderRows, width: int, shape: Shape) -> list[Heading]:
    """A heading for each column. A name stays as typed, unless it needs another row to single it out."""
    names = (names_on(rows.header, shape) + [""] * width)[:width]
    lower = [""] * width
    if not shape.grid.is_spaced or all(line.width == width for line in rows.below):
        lower = [_joined(*(line.cell(column) for line in rows.below)) for column in range(width)]
    upper = [""] * width
    if rows.above:
        upper = _spread(rows.above, [rows.above.cell(column) for column in range(width)], shape)
    spanned = _spread(rows.header, names, shape)
    names = [name or (over if under else "") for name, over, under in zip(names, spanned, lower)]
    repeats = collections.Counter(names)
    found = []
    for column, (name, under, over) in enumerate(zip(names, lower, upper)):
        if name and repeats[name] == 1:
            found.append(Heading(" ".join(name.split()), "" if under == name else under, over))
        elif name or under:
            found.append(Heading(_joined(over, name, under)))
        else:
            own = rows.above.cell(column) if rows.above else ""
            found.append(Heading(_joined(own) if is_text(own) else ""))
    return found
