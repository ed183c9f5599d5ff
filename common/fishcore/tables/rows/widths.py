"""Brings the rows of data to one width, without losing a number."""

from fishcore.errors import InputError, counted
from fishcore.tables.cells.grid import LimitError, Line
from fishcore.tables.numbers import is_number
from fishcore.tables.rows.header import names_on
from fishcore.tables.rows.headings import HeaderRows
from fishcore.tables.rows.shape import Shape

# The largest file cannot hold more. A wide header over many short rows would otherwise fill the memory.
_MAX_CELLS = 2**26


def has_row_names(header: Line, rows: list[Line], shape: Shape) -> bool:
    """R's write.table leaves the row names without a header, so each row has one cell more."""
    names = len(names_on(header, shape))
    if not len(header.cells) == names == rows[0].width - 1 or any(len(row.cells) <= names for row in rows):
        return False
    first = [row.cells[0] for row in rows]
    text = shape.grid.text
    is_quoted = text is not None and text.lines[rows[0].number - 1].lstrip().startswith('"')
    start = 0 if first[0] == "0" else 1  # pandas counts from 0
    counts_up = first == [str(number) for number in range(start, start + len(rows))]
    return len(set(first)) == len(first) and (is_quoted or counts_up or 0 not in shape.value_columns)


def table_width(top: HeaderRows | None, rows: list[Line], shape: Shape) -> int:
    """The number of columns. In text, a number beyond them may be half of one cut at its decimal comma."""
    if top is None:
        return max(rows[0].width, shape.value_columns[-1] + 1)
    if shape.grid.is_spaced:
        return len(names_on(top.header, shape))
    widest = max([len(row.cells) for row in rows])
    named = max(line.width for line in (top.header, *top.below))
    if not shape.grid.delimiter and not has_row_names(top.header, rows, shape):
        return max(named, widest)
    return max(named, min(len(top.header.cells), widest))


def _is_remark(surplus: list[str], last: str) -> bool:
    """`20 1 30 torn net`, or `20 1 30 # 2 lost`."""
    return surplus[0].startswith("#") or (is_number(last) and not any(map(is_number, surplus)))


def _fitted(row: Line, width: int, headed: bool, shape: Shape) -> Line:
    surplus = [cell for cell in row.cells[width:] if cell]
    is_too_long = bool(surplus) and not _is_remark(surplus, row.cell(width - 1))
    lacks_a_value = shape.grid.is_spaced and len(row.cells) <= min(width - 1, shape.value_columns[-1])
    if is_too_long or lacks_a_value:
        expected = f"the {'header names' if headed else 'table has'} {counted(width, 'column')}"
        hint = "; is a decimal comma unquoted?" if surplus and shape.grid.delimiter == "," else ""
        where = shape.grid.place(row.number)
        raise InputError(f"{where}: this row has {counted(row.width, 'value')}, but {expected}{hint}")
    return Line(row.number, (*row.cells[:width], *[""] * (width - len(row.cells))))


def evened(rows: list[Line], width: int, headed: bool, shape: Shape) -> list[Line]:
    """The rows, padded or cut to `width`. Only a remark may be cut off."""
    if len(rows) * width > _MAX_CELLS:
        raise LimitError(f"{shape.grid.name}: more than the limit of {_MAX_CELLS:,} cells")
    return [row if len(row.cells) == width else _fitted(row, width, headed, shape) for row in rows]
