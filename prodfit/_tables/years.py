"""Reads the years of a table, and refuses layouts in which they do not run down the page."""

import re
from collections.abc import Sequence

import numpy as np

from fishcore.arrays import Floats, Indices
from fishcore.errors import InputError
from fishcore.tables.cells.grid import Grid, LimitError
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.values import read_numbers
from prodfit._tables.timing import decimal_year

MAX_STOCKS = 2_000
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


def read_times(table: Table, column: int, role: str = "year") -> Floats:
    """Each row's year, or NaN. A survey's may have a fraction, as in 1990.75, or be a date."""
    times = read_numbers(
        table, column, role, other_form=lambda cell: decimal_year(cell) or _season_start(cell)
    )
    table.refuse(times > _LATEST_YEAR, column, "is not a year")
    return times


def read_years(table: Table, column: int) -> Floats:
    """Each row's year, or NaN, in a table of catches."""
    years = read_numbers(table, column, "year", other_form=_season_start)
    table.refuse((years % 1 > 0) | (years > _LATEST_YEAR), column, "is not a whole year")
    return years


def rows_by_group(
    table: Table, groups: Sequence[str | None] | None, rows: Indices
) -> dict[str | None, Indices]:
    """Those rows, sorted by their labels. Without labels they are one group, named None."""
    found: dict[str | None, list[int]] = {}
    for row in rows.tolist():
        found.setdefault(None if groups is None else groups[row], []).append(row)
    if len(found) > MAX_STOCKS:
        raise LimitError(f"{table.name}: more than the limit of {MAX_STOCKS:,} stocks")
    return {group: np.array(each) for group, each in found.items()}


def with_centuries(years: Floats) -> Floats:
    """98, 99, 00, 01 as 1998 to 2001."""
    falls = np.flatnonzero(np.diff(years) < -50)
    if len(falls) != 1 or years.max() >= 100:
        return years
    return np.asarray(years + np.where(np.arange(len(years)) > falls[0], 2000, 1900))


def refuse_years_across(grid: Grid) -> None:
    """A line such as `year,1995,1996,1997,1998` shows a table on its side."""
    for line in grid.lines[:_TOP_LINES]:
        starts = [re.fullmatch(r"X?([12][0-9]{3})(?:[-/.][0-9]{2,4})?", cell) for cell in line.cells if cell]
        years = [int(match[1]) for match in starts if match]
        steps = set(np.diff(years).tolist())
        if len(years) >= max(_LEAST_YEARS_ACROSS, len(starts) // 2) and steps in ({1}, {-1}, {1, 2}):
            remedy = "they must run down it, with a row a year. In Excel, use Paste Special, Transpose"
            raise InputError(f"{grid.place(line.number)}: the years run across the page; {remedy}")
