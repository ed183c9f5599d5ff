"""Runs the three steps, and applies --missing, --ignore and --where."""

import collections
import contextlib
import gc
from collections.abc import Callable, Iterator, Sequence

from fishcore.advice import message_of, option, remedy
from fishcore.errors import InputError, quoted
from fishcore.tables.cells.delimited import text_grid
from fishcore.tables.cells.grid import Grid, Line
from fishcore.tables.cells.source import Source, sheet_advice
from fishcore.tables.columns import selection
from fishcore.tables.columns.table import Table
from fishcore.tables.names import full_key, key
from fishcore.tables.numbers import DeclaredMissing, is_number
from fishcore.tables.options import TableOptions
from fishcore.tables.rows.headings import Heading
from fishcore.tables.rows.layout import Layout, find_layout
from fishcore.tables.rows.summaries import is_one_word_summary


def _with_missing_words(grid: Grid, codes: Sequence[str]) -> Grid:
    """Words that --missing names must not be taken for text when the header is sought."""
    words = {code.strip().casefold() for code in codes if code.strip() and not is_number(code)}
    if not words:
        return grid
    lines = [
        Line(number, tuple(DeclaredMissing(cell) if cell.casefold() in words else cell for cell in cells))
        for number, cells in grid.lines
    ]
    return grid._replace(lines=lines)


def _given_layout(grid: Grid) -> Layout:
    """A header and then only data, with nothing to guess."""
    top, *rows = grid.lines
    return Layout([Heading(name) for name in top.cells] if any(top.cells) else None, rows, {}, [])


def _found_layout(grid: Grid, is_known: Callable[[str], bool], options: TableOptions) -> Layout:
    wanted = selection.values_in(options.where)
    try:
        return find_layout(grid, is_known, wanted)
    except InputError as error:
        raise type(error)(message_of(error) + sheet_advice(grid, options)) from None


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
    column = None if found or "+" in header else table.find(header)
    if column is None:
        return found
    is_loose_name = key(header) == full_key(header) == key(table.headers[column])
    is_nameable = table.word(column) == table.headers[column]
    is_position = header.isdigit() and not (table.options.has_two_tables and is_nameable)
    return [column] if is_loose_name or is_position else []


def _doubt_summary_rows(table: Table) -> None:
    """Every row of a frame is data, but one that was read from a spreadsheet may still have its totals."""
    for column in range(min(len(table.headers), table.grid.index_columns + 1)):
        cells = table.cells(column)
        for label, times in collections.Counter(filter(str.isalpha, cells)).items():
            if is_one_word_summary(label) and times < len(table) / 2:
                doubt = f"{table.place(cells.index(label), column)}: {quoted(label)} was read as data"
                advice = remedy("--where", f"{table.word(column)}!={label}")
                table.warnings.append(f"{doubt}; if it marks a summary, leave it out with " + advice)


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
    if not is_laid_out:
        grid = _with_missing_words(grid, options.missing)
    is_given = is_laid_out or grid.is_frame
    layout = _given_layout(grid) if is_given else _found_layout(grid, is_known, options)
    table = Table(grid, layout, options)
    for header in _ignored_headers([table], options):
        table.ignored.update(_ignored_columns(table, header))
    selection.select_rows(table)
    if grid.is_frame and not is_laid_out:
        _doubt_summary_rows(table)
    return table


def _require_condition(tables: Sequence[Table], typed: str) -> None:
    """A != that drops no row is harmless, unless its value was mistyped."""
    found = [(table, each) for table in tables if (each := selection.condition_on(table, typed))]
    if not found:
        tables[0].require(selection.header_in(typed))
    absences = [selection.absence(table, condition) for table, condition in found]
    if absences and all(absences):
        table, _ = found[0]
        table.warn_once(typed, f"{absences[0]}; so " + option("--where") + f" {quoted(typed)} drops nothing")


def require_named_columns(tables: Sequence[Table]) -> None:
    """Refuse a --where or an --ignore whose column is in none of a command's tables."""
    options = tables[0].options
    for typed in options.where:
        _require_condition(tables, typed)
    for header in _ignored_headers(tables, options):
        if not any(_ignored_columns(table, header) for table in tables):
            cause = f"no column is headed {quoted(header)}; " + tables[0].described([header])
            raise InputError(f"{tables[0].name}: " + cause)
