"""Runs the three steps, and applies --missing, --ignore and --where."""

import collections
import contextlib
import gc
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from fishcore.errors import InputError, listed, quoted
from fishcore.tables.cells.delimited import text_grid
from fishcore.tables.cells.grid import Grid, Line
from fishcore.tables.cells.source import Source
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.values import DECLARED_MISSING, comparable
from fishcore.tables.names import full_key, key
from fishcore.tables.numbers import is_number
from fishcore.tables.options import TableOptions, pairs
from fishcore.tables.rows.headings import Heading
from fishcore.tables.rows.layout import Layout, find_layout


def _with_missing_words(grid: Grid, codes: Sequence[str]) -> Grid:
    """Words that --missing names must not be taken for text when the header is sought."""
    words = {code.strip().casefold() for code in codes if code.strip() and not is_number(code)}
    if not words:
        return grid
    lines = [
        Line(
            line.number, tuple(DECLARED_MISSING if cell.casefold() in words else cell for cell in line.cells)
        )
        for line in grid.lines
    ]
    return grid._replace(lines=lines)


def _conditions(options: TableOptions) -> dict[str, list[str]]:
    """The values that --where allows in each column."""
    allowed = collections.defaultdict(list)
    for header, value in pairs(options.where, "--where", "COLUMN=VALUE"):
        allowed[header].append(value)
    return allowed


def _ignored_headers(tables: Sequence[Table], options: TableOptions) -> list[str]:
    headers = []
    for typed in options.ignore:
        is_one_header = any(typed in table.headers for table in tables)
        headers += [typed] if is_one_header else [part.strip() for part in typed.split(",") if part.strip()]
    return headers


def _ignored_columns(table: Table, header: str) -> list[int]:
    """Stricter than `Table.find`, since the option may be meant for the command's other table.

    `Sr (edge)` must not drop `Sr (core)`, and a number drops only a column that cannot be named.
    """
    found = [column for column, each in enumerate(table.headers) if each.casefold() == header.casefold()]
    column = None if found else table.find(header)
    if column is None:
        return found
    is_loose_name = key(header) == full_key(header) == key(table.headers[column])
    is_position = header.isdigit() and not (table.options.has_two_tables and table.is_nameable(column))
    return [column] if is_loose_name or is_position else []


def _keep_rows(table: Table, column: int, values: list[str]) -> None:
    wanted = set(map(comparable, values))
    present = {cell: comparable(cell) for cell in dict.fromkeys(table.cells(column))}
    for value in values:
        if comparable(value) not in present.values():
            found = listed([quoted(cell) for cell in present])
            cause = f"no row has {quoted(value)} in column {table.title(column)}, which holds {found}"
            raise InputError(f"{table.name}: {cause}")
    kept = np.array([present[cell] in wanted for cell in table.cells(column)])
    table.select(kept, f"--where keeps only {table.headers[column] or column + 1} = {' or '.join(values)}")


@contextlib.contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """Rows hold no cycles, and the collector's passes over them would take a third of the reading time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_without_garbage_collection()
def open_table(
    source: Source, is_known: Callable[[str], bool], options: TableOptions, is_laid_out: bool = False
) -> Table:
    """The table in a source, less the rows and columns that the options set aside.

    An option applies to each of a command's tables that has its column, so the caller must then
    call `require_named_columns`. A grid that `is_laid_out` was made by us: a header, then only data.
    """
    grid = source if isinstance(source, Grid) else text_grid(source)
    conditions = _conditions(options)
    wanted = {value.casefold() for values in conditions.values() for value in values}
    if is_laid_out:
        top, *rows = grid.lines
        layout = Layout([Heading(name) for name in top.cells], rows, {}, [])
    else:
        grid = _with_missing_words(grid, options.missing)
        layout = find_layout(grid, is_known, wanted)
    table = Table(grid, layout, options)
    for header in _ignored_headers([table], options):
        table.ignored.update(_ignored_columns(table, header))
    by_column: dict[int, list[str]] = collections.defaultdict(list)
    for header, values in conditions.items():
        if (column := table.find(header)) is not None:
            by_column[column] += values
    for column, values in by_column.items():
        _keep_rows(table, column, values)
    table.selecting = set(by_column)
    return table


def require_named_columns(tables: Sequence[Table]) -> None:
    """Refuse a --where or an --ignore whose column is in none of a command's tables."""
    options = tables[0].options
    for header in _conditions(options):
        if all(table.find(header) is None for table in tables):
            tables[0].require(header)
    for header in _ignored_headers(tables, options):
        if not any(_ignored_columns(table, header) for table in tables):
            cause = f"no column is headed {quoted(header)}; {tables[0].described([header])}"
            raise InputError(f"{tables[0].name}: {cause}")
