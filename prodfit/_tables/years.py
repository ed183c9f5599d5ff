"""Reads the years of a table, and refuses layouts in which they do not run down the page."""

import re

import numpy as np

from fishcore.arrays import Floats, Indices
from fishcore.errors import InputError
from fishcore.tables.cells.grid import Grid
from fishcore.tables.columns import unused
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.values import read_numbers
from prodfit._models.series import first_duplicate

_SEASON = re.compile(r"([0-9]{2}|[0-9]{4}) ?[-–/_] ?([0-9]{1,2}|[0-9]{4})")
_LATEST_YEAR = 1e9
_LEAST_YEARS_ACROSS = 4
_TOP_LINES = 20


def _season_start(cell: str) -> float | None:
    """`1998/99` and `1999-2000` each count as their first year."""
    match = _SEASON.fullmatch(cell)
    if match is None or (int(match[1]) + 1 - int(match[2])) % 10 ** min(len(match[1]), len(match[2])):
        return None
    return float(match[1])


def read_years(table: Table, column: int, role: str = "year", within_year: bool = False) -> Floats:
    """Each row's year, or NaN. With `within_year`, as for a survey's timing, 1990.75 counts as 1990."""
    years = read_numbers(table, column, role, other_form=_season_start)
    if within_year:
        years = np.floor(years)
    table.refuse((years % 1 > 0) | (years > _LATEST_YEAR), column, "is not a whole year")
    return years


def with_centuries(years: Floats) -> Floats:
    """98, 99, 00, 01 as 1998 to 2001."""
    falls = np.flatnonzero(np.diff(years) < -50)
    if len(falls) != 1 or years.max() >= 100:
        return years
    return np.asarray(years + np.where(np.arange(len(years)) > falls[0], 2000, 1900))


def refuse_duplicates(table: Table, years: Floats, rows: Indices) -> None:
    """`years` are those of these rows. The error names a column that would tell the rows apart."""
    duplicate = first_duplicate(years)
    if duplicate is None:
        return
    earlier, later = (int(rows[each]) for each in duplicate)
    remedy = "give each year one row"
    for column in table.free_columns():
        cells = table.cells(column)
        if unused.is_grouping(table, column) and len({*zip(years, (cells[row] for row in rows))}) == len(
            rows
        ):
            typed, example = table.as_typed(column), unused.example_value(table, column)
            choices = f"--by {typed} fits each, and --where {typed}={example} keeps one"
            remedy = f"column {table.title(column)} tells them apart: {choices}"
            break
    cause = f"year {years[duplicate[0]]:.0f} is a duplicate of line {table.lines[earlier]}"
    raise InputError(f"{table.row_place(later)}: {cause}; {remedy}")


def refuse_years_across(grid: Grid) -> None:
    """A line such as `year,1995,1996,1997,1998` shows a table on its side."""
    for line in grid.lines[:_TOP_LINES]:
        starts = [re.fullmatch(r"X?([12][0-9]{3})(?:[-/.][0-9]{2,4})?", cell) for cell in line.cells if cell]
        years = [int(match[1]) for match in starts if match]
        steps = set(np.diff(years).tolist())
        if len(years) >= max(_LEAST_YEARS_ACROSS, len(starts) // 2) and steps in ({1}, {-1}, {1, 2}):
            remedy = "they must run down it, with a row a year. In Excel, use Paste Special, Transpose"
            raise InputError(f"{grid.place(line.number)}: the years run across the page; {remedy}")
