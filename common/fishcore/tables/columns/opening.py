"""Runs the three steps, and applies --missing, --ignore and --where."""

import collections
from collections.abc import Callable, Sequence

import numpy as np

from fishcore.errors import InputError, listed, quoted
from fishcore.tables.cells.delimited import text_grid
from fishcore.tables.cells.grid import Grid, Line
from fishcore.tables.cells.source import Source
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.values import DECLARED_MISSING, comparable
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
        same = [column for column, each in enumerate(table.headers) if each == header]
        found = None if same else table.find(header)
        table.ignored.update(same if found is None else [found])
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
    for header in [*_conditions(options), *_ignored_headers(tables, options)]:
        if not any(header in table.headers or table.find(header) is not None for table in tables):
            tables[0].require(header)
