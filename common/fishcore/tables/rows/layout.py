"""Gives every line of a grid one label, and says which of those left out could have mattered."""

import enum
from collections.abc import Callable, Collection
from typing import NamedTuple

from fishcore.errors import InputError, listed, quoted
from fishcore.tables.cells.grid import Grid, Line
from fishcore.tables.rows import notes
from fishcore.tables.rows.header import find_header, first_data, names_on, starts_with_hash
from fishcore.tables.rows.headings import HeaderRows, Heading, header_rows, headings
from fishcore.tables.rows.shape import Shape, find_value_columns
from fishcore.tables.rows.summaries import find_summaries
from fishcore.tables.rows.totals import find_totals
from fishcore.tables.rows.widths import evened, has_row_names, table_width


class Label(enum.Enum):
    """What a line is, if it is not data. A line with nothing in it never reaches the grid."""

    TITLE = enum.auto()
    HEADER = enum.auto()
    UNITS = enum.auto()
    SUMMARY = enum.auto()
    NOTE = enum.auto()
    EMPTY = enum.auto()


class Labelled(NamedTuple):
    """A line that is not data."""

    label: Label
    doubt: str | None = None  # why it was left out, if it holds data or might


class Layout(NamedTuple):
    """The result of step 2. Each line of the grid is in `rows` or in `others`."""

    headings: list[Heading] | None
    rows: list[Line]  # all of one width
    others: dict[int, Labelled]  # by line number
    guesses: list[str]  # warnings about rows that were kept


def _first_cell(line: Line) -> str:
    return quoted(next(cell for cell in line.cells if cell))


def _title(line: Line, shape: Shape) -> Labelled:
    """A line above the table. One that has a value in every column of values may be a stray row."""
    if starts_with_hash(line):
        return Labelled(Label.NOTE)
    if shape.values(line) == len(shape.value_columns) > 1:
        return Labelled(Label.TITLE, "it holds numbers, but stands above the table")
    return Labelled(Label.TITLE)


def _start_without_header(lines: list[Line], first: int, shape: Shape) -> int:
    """A first row with one bad value is data, and no title."""
    needed = max(1, len(shape.value_columns) - 1)
    while first and shape.values(lines[first - 1]) >= needed:
        above = lines[first - 1]
        if len(shape.texts(above)) + (above.width > lines[first].width) > 1:
            break  # "Plaice 1988 155 mm"
        first -= 1
    return first


def _label_comments(body: list[Line], shape: Shape, others: dict[int, Labelled]) -> list[str]:
    """Label the lines that start with #. Returns a warning if some were taken for data."""
    hashed = [line for line in body if line.cells[0][:1] == "#" and starts_with_hash(line)]
    first_cells = {line.cells[0] for line in body} if hashed else set()
    kept = []
    for line in hashed:
        if notes.is_name_with_hash(line, shape, first_cells):
            kept.append(line)
        else:
            doubt = "it is commented out with #" if notes.hides_data(line, shape) else None
            others[line.number] = Labelled(Label.NOTE, doubt)
    if not kept or len(hashed) == len(body):
        return []
    lines = listed([str(line.number) for line in kept])
    remedy = "to leave a row out, put a space after its #"
    return [
        f"{shape.grid.name}: names such as {_first_cell(kept[0])} were read as data (lines {lines}); {remedy}"
    ]


def _label_repeated_headers(
    body: list[Line], top: HeaderRows, shape: Shape, others: dict[int, Labelled]
) -> None:
    """Files that were joined end to end repeat their header, and must all have one order of columns."""
    repeats = {_folded(line) for line in (top.above, top.header, *top.below) if line}
    names = sorted(_folded(top.header))
    starts = {cells[0] for cells in repeats} | {*names}
    for line in body:
        if line.cells[0].casefold() not in starts:
            continue
        if _folded(line) in repeats:
            others[line.number] = Labelled(Label.HEADER)
        elif sorted(_folded(line)) == names and shape.texts(line):
            cause = "the header comes again here, in another order; give all the rows one order of columns"
            raise InputError(f"{shape.grid.place(line.number)}: {cause}")


def _folded(line: Line) -> tuple[str, ...]:
    return tuple(cell.casefold() for cell in line.cells)


def _without_second_table(body: list[Line], shape: Shape, others: dict[int, Labelled]) -> list[Line]:
    """A small table of means or settings often stands below the data."""
    start = notes.second_table_start(body, shape, others)
    if start is not None:
        doubt = f"another table starts at {_first_cell(body[start])}"
        for line in body[start:]:
            others[line.number] = Labelled(Label.NOTE, doubt)
    return body[:start]


def _label_notes(body: list[Line], shape: Shape, others: dict[int, Labelled]) -> None:
    """Below the data a note is harmless. Among them it may head another gear or stock."""
    end = len(body)
    while end and (body[end - 1].number in others or notes.is_closing_note(body[end - 1], shape)):
        end -= 1
        line = body[end]
        doubt = f"{_first_cell(line)} is not data" if notes.may_be_data(line, shape) else None
        others.setdefault(line.number, Labelled(Label.NOTE, doubt))
    for line in body[:end]:
        if not any(line.cells[1:]) and line.number not in others and notes.is_lone_remark(line, shape):
            others[line.number] = Labelled(Label.NOTE, f"{_first_cell(line)} is not data")


def _split_at_header(lines: list[Line], shape: Shape) -> tuple[list[Line], HeaderRows | None, list[Line]]:
    """The lines above the header, its own, and those below it."""
    first = first_data(lines, shape)
    index = find_header(lines, first, shape)
    if index is not None:
        top = header_rows(lines, index, shape)
        body = lines[index + 1 + len(top.below) :]
        if not _is_title_after_all(top, body, shape):
            return lines[: index - bool(top.above)], top, body
    start = _start_without_header(lines, first, shape) if first < len(lines) else first
    return lines[:start], None, lines[start:]


def _is_title_after_all(top: HeaderRows, body: list[Line], shape: Shape) -> bool:
    """`Plaice survey` over three columns names too few of them, and none that is known."""
    names = names_on(top.header, shape)
    if top.below or len(top.header.cells) > len(names) or any(map(shape.is_known, names)):
        return False
    rows = [line for line in body[:200] if shape.is_like_data(line)]
    return bool(rows) and len(names) <= shape.value_columns[-1] and not has_row_names(top.header, rows, shape)


def find_layout(grid: Grid, is_known: Callable[[str], bool], wanted: Collection[str] = ()) -> Layout:
    """`is_known` tells a header that the reader hopes to find. `wanted` holds the values of --where."""
    others = {line.number: Labelled(Label.EMPTY) for line in grid.lines if notes.is_rule(line)}
    lines = [line for line in grid.lines if line.number not in others]
    shape = Shape(grid, find_value_columns(lines, grid.is_spaced), is_known)
    if not shape.value_columns:
        cause = "it holds no rows of numbers" if lines else "the file is empty"
        raise InputError(f"{grid.place(lines[-1].number if lines else 1)}: {cause}")

    titles, top, body = _split_at_header(lines, shape)
    others |= {line.number: _title(line, shape) for line in titles}
    if top:
        others |= {line.number: Labelled(Label.HEADER) for line in (top.above, top.header) if line}
        others |= {line.number: Labelled(Label.UNITS) for line in top.below}
        _label_repeated_headers(body, top, shape, others)
    guesses = _label_comments(body, shape, others)
    body = [line for line in body if line.number not in others]
    body = _without_second_table(body, shape, others)
    for index, label in find_summaries(body, top.header if top else None, shape, wanted).items():
        doubt = f"{quoted(label)} marks a summary" if shape.values(body[index]) else None
        others[body[index].number] = Labelled(Label.SUMMARY, doubt)
    _label_notes(body, shape, others)
    rows = [line for line in body if line.number not in others]
    for number, statistic in find_totals(rows, shape).items():
        others[number] = Labelled(Label.SUMMARY, f"it holds the {statistic} of the rows above")
        rows = [line for line in rows if line.number != number]
    if not rows:
        raise InputError(f"{grid.place(lines[-1].number)}: no data follow the header")

    if top is None:
        return Layout(None, evened(rows, table_width(None, rows, shape), False, shape), others, guesses)
    row_names = [Heading("")] if has_row_names(top.header, rows, shape) else []
    named = row_names + headings(top, table_width(top, rows, shape), shape)
    return Layout(named, evened(rows, len(named), True, shape), others, guesses)
