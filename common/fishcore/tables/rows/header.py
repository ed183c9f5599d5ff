"""Finds where the data begin, and which line above them names the columns."""

from collections.abc import Sequence

from fishcore.tables.cells.grid import Line
from fishcore.tables.names import is_unit
from fishcore.tables.numbers import is_excel_error, is_missing, is_number, is_text
from fishcore.tables.rows.shape import Shape
from fishcore.tables.rows.summaries import is_summary_label

# How far a header may stand above the data, or below a line that only looks like data.
_MOST_LINES_ABOVE = 100
_MOST_LINES_BELOW = 5
_SAMPLE_ROWS = 20


def starts_with_hash(line: Line) -> bool:
    """Whether the line may be a comment. `#12` and `#NAME?` are cells, not comments."""
    first = line.cells[0]
    return first.startswith("#") and not first[1:].isdigit() and not is_excel_error(first)


def names_on(line: Line, shape: Shape) -> list[str]:
    """A header line's names. `# length test control` has three."""
    cells = list(line.cells[: line.width])
    if not starts_with_hash(line):
        return cells
    first = cells[0].lstrip("# ")
    return [first, *cells[1:]] if first or not shape.grid.is_spaced else cells[1:]


def _known_names(line: Line, shape: Shape) -> int:
    return sum(map(shape.is_known, names_on(line, shape)))


def _is_label_and_value(line: Line, below: Sequence[Line], shape: Shape) -> bool:
    """`Haul,12`, above a wider header."""
    return shape.values(line) == 1 and any(
        other.width > line.width and (not shape.values(other) or any(map(shape.is_known, shape.texts(other))))
        for other in below
    )


def first_data(lines: list[Line], shape: Shape) -> int:
    """The index of the first line that is plainly data. Damaged or sparse rows may stand above it."""
    for allow_hash in (False, True):
        for index, line in enumerate(lines):
            if shape.is_like_data(line) and (allow_hash or not starts_with_hash(line)):
                below = lines[index + 1 : index + 1 + _MOST_LINES_BELOW]
                if not _is_label_and_value(line, below, shape):
                    return index
    return next((index for index, line in enumerate(lines) if is_number(line.cells[0])), 1)


def _data_width(data: list[Line], shape: Shape) -> int:
    if shape.grid.is_spaced:
        return len(data[0].cells)
    return max(len(data[0].cells), *(line.width for line in data))


def _likeness(line: Line, width: int, shape: Shape) -> tuple[int, int]:
    """How much a line looks like a header: a different name for each column, and few numbers."""
    names = names_on(line, shape)
    different = {name for name in names[:width] if not is_unit(name) and not is_missing(name)}
    too_many = max(0, len(names) - width)
    return len(different) + _known_names(line, shape) - 2 * too_many, -sum(map(is_number, names))


def _names_every_value(line: Line, width: int, shape: Shape) -> bool:
    return line.width <= width and all(is_text(line.cell(column)) for column in shape.value_columns if column)


def _without_damaged_rows(candidates: list[Line], width: int, shape: Shape) -> list[Line]:
    """Below a full line of names, `12a,East,1.2,3.4` is data; `length,80,100` may still be the header."""
    kept = []
    is_below_names = False
    for line in candidates:
        is_damaged_row = shape.is_mostly_values(line) and not any(map(shape.is_known, shape.texts(line)))
        is_summary = is_summary_label(line.cells[0]) and set(shape.texts(line)) <= {line.cells[0]}
        if not (is_below_names and is_damaged_row) and not is_summary:
            kept.append(line)
        is_below_names = is_below_names or _names_every_value(line, width, shape)
    return kept


def _can_be_header(line: Line, width: int, shape: Shape) -> bool:
    """False for a title of the wrong width, and for a first row with one bad value, as in `20,x,30`."""
    names = names_on(line, shape)
    if sum(map(is_number, names)) >= len(shape.value_columns) - 1 > 0 and (
        is_number(names[0]) or names[0][:1].isdigit()
    ):
        return False
    if starts_with_hash(line) and shape.is_like_data(line):
        return False
    is_wide_enough = len(names) >= min(width - 1, shape.value_columns[-1])
    is_too_wide = shape.grid.is_spaced and len(names) > width
    return (is_wide_enough and not is_too_wide) or _known_names(line, shape) > 1


def _is_header_of_numbers(data: list[Line], shape: Shape) -> bool:
    """`,80,100` has an empty corner, and `stock,87,88` a known name that the rows do not repeat."""
    corner = data[0].cells[0]
    if not corner:
        return shape.value_columns[0] == 0
    return (
        is_text(corner)
        and shape.is_known(corner)
        and not any(shape.is_known(line.cells[0]) for line in data[1:])
    )


def find_header(lines: list[Line], first: int, shape: Shape) -> int | None:
    """The index of the header, given that of the first data; None if the table has no header."""
    data = lines[first : first + _SAMPLE_ROWS]
    if not data:
        return None
    width = _data_width(data, shape)
    worded = [line for line in lines[:first] if any(map(is_text, line.cells))]
    if len(worded) > 2 * _MOST_LINES_ABOVE:
        worded = worded[:_MOST_LINES_ABOVE] + worded[-_MOST_LINES_ABOVE:]
    candidates = _without_damaged_rows(worded, width, shape)
    best = max(reversed(candidates), key=lambda line: _likeness(line, width, shape), default=None)
    if best is not None and _can_be_header(best, width, shape):
        return lines.index(best)
    return first if _is_header_of_numbers(data, shape) else None
